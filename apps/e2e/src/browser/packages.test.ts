import { expect, test } from 'vitest';
import { describeInBrowser, expectAccessible, useBrowser } from '../support/browser';
import { expectNoOverflow, finish, MARKUP, PHONE, press, rowWith } from '../support/pages';
import { useServer } from '../support/server';
import { tarballOf } from '../support/tarballs';

describeInBrowser('packages', () => {
  const lab = useServer();
  const browser = useBrowser(lab);

  test('a package is uploaded, listed, and deleted once no instance uses it', async () => {
    const page = await browser.open('/packages');
    const dialog = page.getByRole('dialog');
    const choose = (buffer: Buffer) =>
      dialog.locator('input[type=file]').setInputFiles({ name: 'kiln.tgz', mimeType: 'application/gzip', buffer });
    await rowWith(page, 'Bundled').waitFor();
    expect(await rowWith(page, 'Bundled').getByRole('button').count()).toBe(0);

    await press(page, 'Upload package');
    await choose(tarballOf('kiln', { driver: { main: 'gone.js' } }));
    await press(dialog, 'Upload');
    await dialog.getByText('The tarball has no gone.js').waitFor();
    await choose(tarballOf('kiln', { driver: { name: MARKUP } }));
    await finish(page, 'Upload');
    const row = rowWith(page, 'labwatch-plugin-kiln');
    await row.getByText(MARKUP).waitFor();
    await expectAccessible(page);
    await page.setViewportSize(PHONE);
    await expectNoOverflow(page);

    const { public_id } = await lab.admin.post('/plugins', { plugin_id: 'kiln', instance_name: 'Big kiln' });
    await press(row, 'Delete');
    await press(dialog, 'Delete package');
    await dialog.getByText('"Big kiln"').waitFor();
    await lab.admin.delete(`/plugins/${public_id}`);
    await finish(page, 'Delete package');
    await row.waitFor({ state: 'detached' });
  });
});

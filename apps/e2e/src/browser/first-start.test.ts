import { readFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { describeInBrowser, expectAccessible, signIn, strokesOf, useBrowser } from '../support/browser';
import { ADMIN, useServer } from '../support/server';

describeInBrowser('a first start', () => {
  const lab = useServer({ LOCAL_AGENT: 'true' });
  const browser = useBrowser(lab);

  test('signing in shows this machine on a chart that moves', async () => {
    const page = await browser.visit();
    await signIn(page, { ...ADMIN, password: 'not the password' });
    await page
      .getByRole('alert')
      .filter({ hasText: /password/i })
      .waitFor();
    await expectAccessible(page);

    await signIn(page, ADMIN);
    await page.getByRole('heading', { name: 'Overview' }).waitFor();
    const chart = page
      .getByRole('region')
      .filter({ has: page.getByRole('list') })
      .first();
    const drawn = async () => (await strokesOf(chart)).reduce((sum, { left, right }) => sum + right - left, 0);
    await expect.poll(drawn).toBeGreaterThan(0);
    // The axis scrolls even without data, so only a line that grows shows new samples.
    const before = await drawn();
    await expect.poll(drawn).toBeGreaterThan(before + 0.01);
    await expect.poll(() => chart.getByRole('list').innerText()).toMatch(/\d/);
    await expectAccessible(page);

    await page.getByRole('button', { name: 'Use the dark theme' }).click();
    await expectAccessible(page);
  });

  test('the first page needs under 400 KB of gzipped JavaScript', async () => {
    const page = await browser.open();
    await page.locator('canvas').first().waitFor();
    const loaded = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
    const scripts = [...new Set(loaded)].filter((url) => url.endsWith('.js'));
    let bytes = 0;
    for (const url of scripts) bytes += gzipSync(await (await fetch(url)).arrayBuffer()).length;
    expect(scripts).not.toEqual([]);
    expect(bytes).toBeLessThan(400_000);
  });

  test('an experiment is started, stopped, downloaded and deleted', async () => {
    const name = 'Δp / 試験 <b>"1"</b>';
    const probe = await lab.admin.pushEvent('Probe');
    const page = await browser.open('/experiments');
    await page.getByText('No experiments yet').waitFor();
    const dialog = page.getByRole('dialog');
    const start = async (text: string) => {
      await dialog.getByLabel('Name').fill(text);
      await dialog.getByRole('button', { name: 'Start' }).click();
    };

    await page.getByRole('button', { name: 'Start experiment' }).click();
    await start('  ');
    await dialog.getByText('Must not be blank', { exact: true }).waitFor();
    expect(await dialog.getByLabel('Name').getAttribute('aria-invalid')).toBe('true');
    await expectAccessible(page);
    await start(name);
    const running = page.getByRole('banner').getByRole('link', { name: `Running: ${name}` });
    await running.waitFor();
    await dialog.waitFor({ state: 'detached' });
    await expectAccessible(page);

    await lab.admin.post('/datapoints', { event_public_id: probe, value: 21.125 });
    const row = page.getByRole('row').filter({ hasText: name });
    await row.getByRole('button', { name: 'Stop' }).click();
    await running.waitFor({ state: 'detached' });

    const [download] = await Promise.all([
      page.waitForEvent('download'),
      row.getByRole('button', { name: 'Download CSV' }).click(),
    ]);
    expect(download.suggestedFilename()).toMatch(/\.csv$/);
    const rows = parse(await readFile(await download.path()), { columns: true, bom: true });
    expect(rows).toContainEqual(expect.objectContaining({ event_name: 'Probe', value: '21.125' }));

    await row.getByRole('button', { name: 'Delete' }).click();
    await dialog.getByText('The measurements stay').waitFor();
    await dialog.getByRole('button', { name: 'Delete experiment' }).click();
    await page.getByText('No experiments yet').waitFor();
  });

  test('a viewer on a phone sees an experiment start, and cannot change it', async () => {
    const { user } = await lab.userWithRole('viewer');
    const page = await browser.open('/', { user, viewport: { width: 375, height: 700 } });
    await page.getByRole('button', { name: 'Navigation' }).click();
    await page.getByRole('link', { name: 'Experiments' }).click();
    await page.getByRole('heading', { name: 'Experiments' }).waitFor();

    await lab.admin.post('/experiments', { name: 'Started by a script' });
    const row = page.getByRole('row').filter({ hasText: 'Started by a script' });
    await row.getByRole('button', { name: 'Download CSV' }).waitFor();
    expect(await page.getByRole('button', { name: /^(Start experiment|Stop|Delete)$/ }).count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  });
});

import { statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { expect, test } from 'vitest';
import { describeInBrowser, expectAccessible, useBrowser } from '../support/browser';
import { describeWithCurl, expectErrorAt, finish, MARKUP, press, rowWith, runSnippet } from '../support/pages';
import { ADMIN, useServer } from '../support/server';

describeInBrowser('administration', () => {
  // The disk counts as nearly full below four times this, and as full below it.
  const { bavail, bsize } = statfsSync(tmpdir());
  const lab = useServer({ DISK_MIN_FREE_MB: String(Math.floor((bavail * bsize) / 2 ** 20 / 2)) });
  const browser = useBrowser(lab);

  test('a user is added, changes their profile and password, and is promoted and deleted', async () => {
    const user = { email: 'new@lab.local', password: 'first password' };
    const page = await browser.open('/users');
    const dialog = page.getByRole('dialog');
    await press(page, 'New user');
    await dialog.getByLabel('Username').fill('newcomer');
    await dialog.getByLabel('E-mail').fill(ADMIN.email);
    await dialog.getByLabel(/^Password/).fill(user.password);
    await press(dialog, 'Create');
    await expectErrorAt(dialog.getByLabel('E-mail'), /already in use/);
    await expectAccessible(page);
    await dialog.getByLabel('E-mail').fill(user.email);
    await finish(page, 'Create');

    const own = await browser.open('/profile', { user });
    await own.getByLabel('Username').fill(MARKUP);
    await press(own, 'Save');
    await own.getByText('Profile saved').waitFor();
    await own.getByLabel('New password').fill('second password');
    await own.getByLabel('Repeat it').fill('second passwort');
    await press(own, 'Change password');
    await expectErrorAt(own.getByLabel('Repeat it'), /Differs/);
    await expectAccessible(own);
    await own.getByLabel('Repeat it').fill('second password');
    await press(own, 'Change password');
    await own.getByText('Password changed').waitFor();
    expect((await lab.api().call('POST', '/auth/login', user)).status).toBe(401);
    await own.getByRole('link', { name: 'Logs' }).click();
    await lab.admin.post('/logging', { content: 'Still signed in, and live' });
    await own.getByText('Still signed in, and live').waitFor();

    await press(rowWith(page, ADMIN.email), 'Delete');
    await press(dialog, 'Delete user');
    await dialog.getByText('The last admin cannot be deleted').waitFor();
    await finish(page, 'Cancel');
    await press(rowWith(page, user.email), 'Edit');
    await dialog.getByLabel('Operator').check();
    await finish(page, 'Save');
    await rowWith(page, MARKUP).getByText('Operator').waitFor();
    await expectAccessible(page);
    await press(rowWith(page, MARKUP), 'Delete');
    await finish(page, 'Delete user');
    await own.getByRole('heading', { name: 'Sign in' }).waitFor();
  });

  describeWithCurl('with a shell', () => {
    test('a token is shown once with lines that work, and is revoked', async () => {
      const page = await browser.open('/tokens', { permissions: ['clipboard-read', 'clipboard-write'] });
      const dialog = page.getByRole('dialog');
      await press(page, 'New token');
      await dialog.getByLabel('Name').fill(MARKUP);
      await dialog.getByLabel('Full').check();
      await dialog.getByLabel('Expires').selectOption('In 30 days');
      await expectAccessible(page);
      await finish(page, 'Create');
      await press(page.getByRole('group', { name: 'Token', exact: true }), 'Copy');
      await page.getByText('Copied').waitFor();
      const token = await page.evaluate(() => navigator.clipboard.readText());
      expect((await lab.api(token).get('/tokens')).data).toMatchObject([
        { scope: 'full', expires_at: expect.any(String) },
      ]);
      await runSnippet(page, 'Send line protocol');
      expect(JSON.parse(await runSnippet(page, 'Read the latest values'))).toMatchObject([{ value: 21.5 }]);
      await expectAccessible(page);

      // As on a server that speaks plain HTTP.
      await page.evaluate(() => void Object.defineProperty(window, 'isSecureContext', { value: false }));
      await press(page.getByRole('group', { name: 'Read the latest values' }), 'Copy');
      await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toMatch(/^curl .*\n.*Bearer wm_/);

      await press(page, 'Done');
      await page.getByText(token).first().waitFor({ state: 'detached' });
      await press(rowWith(page, MARKUP), 'Revoke');
      await finish(page, 'Revoke token');
      await page.getByText('No tokens yet').waitFor();
      expect((await lab.api(token).call('GET', '/tokens')).status).toBe(401);
    });
  });

  test('log entries are written, filtered and marked read', async () => {
    const page = await browser.open('/logs');
    const entries = () => page.locator('tbody td:nth-child(2)').allInnerTexts();
    await press(page, 'Write an entry');
    await page.getByRole('dialog').getByLabel('Text').fill(MARKUP);
    await page.getByRole('dialog').getByLabel('Level').selectOption('Error');
    await expectAccessible(page);
    await finish(page, 'Write');
    await lab.admin.post('/logging', { content: 'Pump tripped', logging_type: 'error' });
    await rowWith(page, 'Pump tripped').waitFor();
    await expectAccessible(page);

    await page.getByLabel('Filter by level').selectOption('Error');
    await page.getByLabel('Unread only').check();
    await press(rowWith(page, 'Pump tripped'), 'Mark read');
    await expect.poll(entries).toEqual([expect.stringContaining(MARKUP)]);
    await press(page, 'Mark all read');
    await page.getByText('No log entries match').waitFor();
    await page.getByLabel('Unread only').uncheck();
    await page.getByRole('searchbox').fill('pump');
    await expect.poll(entries).toEqual(['Pump tripped']);
  });

  test('a filling disk is shown on every page, and a shorter retention says what it deletes', async () => {
    const event_public_id = await lab.admin.pushEvent('Old');
    await lab.admin.post('/datapoints', { event_public_id, value: 1, timestamp: '2020-06-01T10:00:00Z' });
    const page = await browser.open('/channels');
    const dialog = page.getByRole('dialog');
    await page.getByRole('status').filter({ hasText: 'The disk has' }).getByRole('link').click();
    await page.getByRole('region', { name: 'Health' }).getByText('Warning').waitFor();
    const storage = page.getByRole('region', { name: 'Storage' });
    await storage.getByText('1 Jun 2020').waitFor();
    await expectAccessible(page);

    await press(page, 'Change retention');
    await dialog.getByLabel('Retention (days)').fill('-1');
    await press(dialog, 'Save');
    await expectErrorAt(dialog.getByLabel('Retention (days)'), /at least 0/);
    await dialog.getByLabel('Retention (days)').fill('30');
    await dialog.getByText('Up to 1 sample will be lost').waitFor();
    await expectAccessible(page);
    await dialog.getByLabel('Delete the older samples').check();
    await finish(page, 'Save');
    await storage.getByText('30 days').waitFor();
  });

  test('/docs and /redoc render without loading from another host', async () => {
    for (const path of ['/docs', '/redoc']) {
      const page = await browser.visit(path);
      await page.getByRole('heading', { name: 'Labwatch API' }).waitFor();
      await page.getByText('/api/v1/datapoints/batch').first().waitFor({ state: 'attached' });
      await page.waitForLoadState('networkidle');
    }
  });
});

import { expect, test } from 'vitest';
import { describeInBrowser, expectAccessible, useBrowser } from '../support/browser';
import {
  describeWithCurl,
  expectErrorAt,
  expectNoOverflow,
  finish,
  MARKUP,
  PHONE,
  press,
  rowWith,
  runSnippet,
} from '../support/pages';
import { useServer } from '../support/server';

describeInBrowser('channels and datapoints', () => {
  const lab = useServer();
  const browser = useBrowser(lab);
  const daysAgo = (days: number) => new Date(Date.now() - days * 86_400_000).toISOString();

  describeWithCurl('with a shell', () => {
    test('a channel is created, fed by its curl line, given a retention and deleted', async () => {
      await lab.admin.pushEvent('Taken');
      const page = await browser.open('/channels');
      const dialog = page.getByRole('dialog');
      await press(page, 'New channel');
      await dialog.getByLabel('Name').fill('Taken');
      await dialog.getByLabel('Unit').fill('mbar');
      await dialog.getByLabel('Minimum').fill('1e-9');
      await dialog.getByLabel('Group').fill('Lab 2/Chamber');
      await dialog.getByRole('combobox', { name: 'Tags' }).fill('vacuum');
      await page.keyboard.press('Enter');
      await press(dialog, 'Create');
      await expectErrorAt(dialog.getByLabel('Name'), /already in use/);
      await expectAccessible(page);
      // The field at fault has the focus, so the keyboard alone mends it.
      await page.keyboard.press('ControlOrMeta+a');
      await page.keyboard.insertText(MARKUP);
      await page.keyboard.press('Enter');

      await page.getByRole('heading', { name: MARKUP }).waitFor();
      const id = page.url().split('/').at(-1);
      const stored = () => lab.admin.get(`/events/${id}`);
      expect(await stored()).toMatchObject({ min_value: 1e-9, group: 'Lab 2/Chamber', tags: ['vacuum'] });
      await runSnippet(page, 'Send a value', { LABWATCH_TOKEN: lab.admin.token! });
      await page.getByRole('region', { name: 'Chart' }).getByText('50 mbar').waitFor();
      await expectAccessible(page);

      await lab.admin.post('/datapoints', { event_public_id: id, value: 1, timestamp: daysAgo(10) });
      await page.getByRole('link', { name: 'Channels' }).click();
      await page.getByRole('searchbox').fill('<img');
      await rowWith(page, 'Taken').waitFor({ state: 'detached' });
      const row = rowWith(page, MARKUP);
      await lab.admin.post('/datapoints', { event_public_id: id, value: 7.5 });
      await row.getByText('7.5 mbar').waitFor();
      await expectAccessible(page);
      await press(row, 'Delete');
      await dialog.getByText('Its 3 samples will be lost').waitFor();
      await expectAccessible(page);
      await finish(page, 'Cancel');

      await press(row, 'Edit');
      await dialog.getByLabel('Retention').fill('5');
      await dialog.getByText('Up to 1 sample will be lost').waitFor();
      await press(dialog, 'Save');
      await expect.poll(() => dialog.locator('input:focus:invalid').getAttribute('type')).toBe('checkbox');
      await expectAccessible(page);
      await lab.admin.put(`/events/${id}`, { unit: 'Pa' });
      await dialog.getByLabel('Delete the older samples').check();
      await finish(page, 'Save');
      expect(await stored()).toMatchObject({ retention_days: 5, unit: 'Pa' });

      await press(row, 'Delete');
      await finish(page, 'Delete channel');
      await page.getByText('No channels match').waitFor();
    });
  });

  test('datapoints are filtered through the address, paged, added and deleted', async () => {
    const id = await lab.admin.pushEvent('Probe', { unit: 'K' });
    const point = (value: number) => ({ event_public_id: id, value, timestamp: `2020-06-01T10:00:${10 + value}Z` });
    await lab.admin.post('/datapoints/batch', { datapoints: Array.from({ length: 30 }, (_, value) => point(value)) });
    const page = await browser.open('/datapoints', { timezoneId: 'Europe/Berlin' });
    const dialog = page.getByRole('dialog');
    const values = () => page.locator('tbody td:nth-child(3)').allInnerTexts();
    await page.getByRole('combobox', { name: 'Channel' }).click();
    await page.getByRole('option', { name: 'Probe' }).click();
    await page.reload();
    await page.getByText('1–25 of 30').waitFor();

    // A sample that arrives meanwhile must not shift the pages.
    await lab.admin.post('/datapoints', point(40));
    await press(page, 'next page');
    await expect.poll(values).toEqual(['4 K', '3 K', '2 K', '1 K', '0 K']);

    await page.getByLabel('From').fill('2020-06-01T12:00:11');
    await page.getByLabel('To', { exact: true }).fill('2020-06-01T12:00:14');
    await expect.poll(values).toEqual(['3 K', '2 K', '1 K']);
    expect(new URL(page.url()).searchParams.get('from')).toBe('2020-06-01T10:00:11.000Z');
    await expectAccessible(page);

    await press(page, 'Add datapoint');
    await dialog.getByLabel('Value').fill('0.123456789');
    await dialog.getByLabel('Time').fill('2140-01-01T00:00');
    await press(dialog, 'Add');
    await expectErrorAt(dialog.getByLabel('Time'), /5 minutes/);
    await expectAccessible(page);
    await dialog.getByLabel('Time').fill('2020-06-01T12:00:12');
    await finish(page, 'Add');
    await press(rowWith(page, '0.123456789 K'), 'Delete');
    await finish(page, 'Delete datapoint');
    await expect.poll(values).toEqual(['3 K', '1 K']);
  });

  test('an admin lets a channel without a source accept values', async () => {
    const id = await lab.admin.pushEvent('Unlinked', { push: false });
    const page = await browser.open(`/channels/${id}`);
    await press(page, 'Accept values from scripts');
    await page.getByRole('group', { name: 'Send a value' }).waitFor();
    expect((await lab.admin.call('POST', '/datapoints', { event_public_id: id, value: 1 })).status).toBe(201);
  });

  test('a viewer on a phone sees a stale value, and nothing that changes the lab', async () => {
    const name = 'W'.repeat(80);
    const id = await lab.admin.pushEvent(name);
    await lab.admin.post('/datapoints', { event_public_id: id, value: 3, timestamp: daysAgo(2) });
    const { user } = await lab.userWithRole('viewer');
    const page = await browser.open('/channels', { user, viewport: PHONE, colorScheme: 'dark' });
    await rowWith(page, name).getByText('Stale for 2 d').waitFor();
    await expectAccessible(page);

    const contents = {
      Channels: name,
      Datapoints: name,
      Logs: 'Unread:',
      Plugins: 'Connected',
      System: 'Oldest sample',
    };
    for (const [link, content] of Object.entries(contents)) {
      await press(page, 'Navigation');
      await page.getByRole('navigation').getByRole('link', { name: link, exact: true }).click();
      await page.getByRole('heading', { name: link, exact: true }).waitFor();
      await page.getByRole('main').getByText(content).first().waitFor();
      const changes = page.getByRole('button', { name: /^(New|Add|Edit|Delete|Disable|Mark|Write|Change)/ });
      expect(await changes.count()).toBe(0);
      await expectNoOverflow(page);
    }
    await page.goto(`${lab.url}/users`);
    await page.getByText('This page needs the admin role').waitFor();
  });
});

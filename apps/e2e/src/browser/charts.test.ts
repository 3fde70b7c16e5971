import { readFile } from 'node:fs/promises';
import type { Locator, Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { describeInBrowser, expectAccessible, strokesOf, useBrowser } from '../support/browser';
import { csvRows, DAY, iso, MINUTE, pushSamples, samplesOf } from '../support/samples';
import { useServer } from '../support/server';

const START = Date.UTC(2024, 5, 1);
const HOUR = 60 * MINUTE;

describeInBrowser('charts, Explore and experiments', () => {
  const lab = useServer();
  const browser = useBrowser(lab);

  const button = (within: Page | Locator, name: string) => within.getByRole('button', { name, exact: true });
  const region = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
  const legendOf = async (chart: Locator) => (await chart.getByRole('list').innerText()).replace(/\s+/g, ' ');
  const searchOf = (page: Page) => Object.fromEntries(new URL(page.url()).searchParams);
  const expectFits = async (page: Page) =>
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(page.viewportSize()!.width);

  /** The point on the screen at a share of a chart's time axis. */
  async function pointAt(chart: Locator, share: number): Promise<[number, number]> {
    const area = chart.locator('.u-over');
    await area.hover();
    const { x, y, width, height } = (await area.boundingBox())!;
    return [x + width * share, y + height / 2];
  }

  async function drag(chart: Locator, from: number, to: number) {
    const page = chart.page();
    const [before, start, end] = [page.url(), await pointAt(chart, from), await pointAt(chart, to)];
    await page.mouse.move(...start);
    await page.mouse.down();
    await page.mouse.move(...end, { steps: 2 });
    await page.mouse.up();
    await page.mouse.move(0, 0);
    await expect.poll(() => page.url()).not.toBe(before);
  }

  test('one spike in a day at 1 Hz is drawn, and is the maximum at every zoom down to microseconds', async () => {
    const [spiky, other] = [await lab.admin.pushEvent('Spiky'), await lab.admin.pushEvent('Other', { unit: 'bar' })];
    const noon = START + 12 * HOUR;
    await pushSamples(
      lab.admin,
      spiky,
      samplesOf(86_400, START, 1000, (second) => (second === 43_200 ? 987.5 : 20 + (second % 2))),
    );
    await pushSamples(
      lab.admin,
      other,
      samplesOf(1440, START, MINUTE, () => 3),
    );
    await lab.admin.post('/datapoints', {
      event_public_id: spiky,
      value: 555,
      timestamp: '2024-06-01T12:00:00.000007Z',
    });
    const page = await browser.open(`/explore?channels=${spiky},${other}&from=${iso(START)}&to=${iso(START + DAY)}`);
    const chart = region(page, 'Spiky');
    await expect.poll(() => legendOf(chart)).toBe('Spiky min 20 max 987.5 mean 20.52');
    await expect.poll(async () => (await strokesOf(chart))[0]?.top).toBeLessThan(0.2);

    // The other chart follows the cursor, in the zone that was chosen.
    await button(page, 'Time zone: UTC').click();
    await page.getByRole('dialog').getByRole('combobox').fill('Tokyo');
    await page.getByRole('option', { name: 'Asia/Tokyo' }).click();
    await button(page, '1 Jun 2024, 09:00:00 – 2 Jun 2024, 09:00:00').waitFor();
    await page.mouse.move(...(await pointAt(chart, 0.27)));
    await expect.poll(() => region(page, 'Other').locator('time').innerText()).toMatch(/^1 Jun 2024, 15:\d\d:\d\d$/);
    await expect.poll(() => legendOf(region(page, 'Other'))).toContain('3 bar');

    for (let level = 0; level < 9; level++) {
      const [from, to] = [searchOf(page).from, searchOf(page).to].map(
        (time) => Date.parse(time) - noon + Number(`0.${time.slice(23, -1)}0`),
      );
      const share = -from / (to - from);
      await drag(chart, share - 0.04, share + 0.06);
      await expect.poll(() => legendOf(chart)).toContain('max 987.5');
    }
    await page.reload();
    await expect.poll(() => legendOf(chart)).toBe('Spiky min 555 max 987.5 mean 771.25');
    await expect
      .poll(async () => (await strokesOf(chart)).map(({ left, right }) => right - left > 0.03))
      .toEqual([true]);
    await page.mouse.move(...(await pointAt(chart, 0.8)));
    await expect.poll(() => chart.locator('time').innerText()).toMatch(/21:00:00\.0000\d\d$/);

    await page.getByRole('button', { name: /^1 Jun 2024/ }).click();
    await page.getByRole('menuitem', { name: 'Custom range…' }).click();
    const dialog = page.getByRole('dialog');
    await dialog.getByLabel('From').fill('2024-06-01T21:00:10');
    await button(dialog, 'Apply').click();
    await dialog.getByText('Must be after the start').waitFor();
    await expectAccessible(page);
    await dialog.getByLabel('To', { exact: true }).fill('2024-06-01T21:00:40');
    await button(dialog, 'Apply').click();
    await expect.poll(() => legendOf(chart)).toBe('Spiky min 20 max 21 mean 20.5');
    await button(page, 'Zoom out').click();
    await expect.poll(() => legendOf(chart)).toContain('max 987.5');
    expect(searchOf(page)).toMatchObject({ tz: 'Asia/Tokyo', from: iso(noon - 5000), to: iso(noon + 55_000) });

    // Live figures keep up, and one request serves every chart.
    await button(page, 'Back to live').click();
    await expect.poll(() => legendOf(chart)).toContain('max –');
    await lab.admin.post('/datapoints', { event_public_id: spiky, value: 42 });
    const request = await page.waitForRequest(/rollup/);
    expect(request.postDataJSON().event_public_ids.sort()).toEqual([spiky, other].sort());
    await expect.poll(() => legendOf(chart)).toBe('Spiky 42 °C min 42 max 42 mean 42');
  });

  test('channels are found among 5,000, downloaded, and marked as an experiment that is then edited and annotated', async () => {
    const inlet = await lab.admin.pushEvent('Inlet <b>', { group: 'Lab 2/Reactor' });
    await lab.admin.pushEvent('Outlet', { group: 'Lab 2/Reactor' });
    await lab.sql(
      `INSERT INTO events (name, type, unit, min_value, max_value, group_path)
       SELECT 'Cell ' || n, 'sensor', 'V', 0, 5, 'Racks/Rack ' || n / 100 FROM generate_series(0, 4999) n`,
    );
    await pushSamples(lab.admin, inlet, samplesOf(200, START, 1000));
    const { user } = await lab.userWithRole('operator');
    const page = await browser.open(`/explore?from=${iso(START)}&to=${iso(START + 100_000)}&tz=Europe/Berlin`, {
      user,
    });
    const box = (name: string) => page.getByRole('checkbox', { name, exact: true });
    await page.getByText('Choose channels to plot').waitFor();
    await page.getByRole('searchbox').fill('cell');
    await page.getByText(/^5,000 of 5,00\d match$/).waitFor();
    expect(await page.getByRole('checkbox').count()).toBeLessThan(100);
    await box('Cell 0').hover();
    await page.mouse.wheel(0, 1e6);
    await box('Cell 4999').waitFor();
    await page.getByRole('searchbox').fill('');
    await page.getByRole('button', { name: /^Lab 2/ }).click();
    await box('All in Lab 2/Reactor').click();
    await expect.poll(() => legendOf(region(page, 'Inlet <b>, Outlet'))).toContain('Inlet <b> min 0 max 99 mean 49.5');
    await expectAccessible(page);

    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download CSV').click()]);
    const rows = csvRows(await readFile(await download.path(), 'utf8'));
    expect(rows.map(({ value }) => Number(value))).toEqual([...Array(100).keys()]);

    const dialog = page.getByRole('dialog');
    await button(page, 'Mark as experiment').click();
    await dialog.getByLabel('Name').fill('Marked');
    await button(dialog, 'Mark').click();
    const statistics = region(page, 'Statistics').getByRole('cell');
    await expect.poll(() => statistics.allInnerTexts()).toEqual(['Inlet <b>', '0 °C', '99 °C', '49.5 °C', '100']);
    await region(page, 'Details').getByText('1 Jun 2024, 02:00:00').waitFor();
    await dialog.waitFor({ state: 'detached' });

    await button(page, 'Edit').click();
    await dialog.getByLabel('Name').fill('Renamed');
    await dialog.getByLabel('End').fill('2024-06-01T02:03:20');
    await button(dialog, 'Add entry').click();
    await dialog.getByLabel('Value 1').fill('1.5');
    await button(dialog, 'Save').click();
    await dialog.getByText('Every value needs a key').waitFor();
    await expectAccessible(page);
    await dialog.getByLabel('Key 1').fill('Flow');
    await button(dialog, 'Save').click();
    await expect.poll(() => statistics.allInnerTexts()).toContain('200');
    const path = new URL(page.url()).pathname;
    expect(await lab.admin.get(path)).toMatchObject({
      name: 'Renamed',
      metadata: { Flow: 1.5 },
      event_public_ids: [inlet, expect.any(String)],
    });

    const chart = region(page, 'Inlet <b>');
    await expect.poll(() => legendOf(chart)).toContain('max 199');
    const picture = () => chart.locator('canvas').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
    await page.mouse.dblclick(...(await pointAt(chart, 0.325)));
    await dialog.getByLabel('Text').fill('Valve <i>opened</i>');
    await button(dialog, 'Add').click();
    await region(page, 'Notes')
      .getByText(/02:01:0[45]/)
      .waitFor();
    await dialog.waitFor({ state: 'detached' });
    await expectAccessible(page);
    const withNote = await picture();
    await button(page, 'Delete note').click();
    await button(dialog, 'Delete note').click();
    await page.getByText('No notes yet').waitFor();
    await expect.poll(async () => (await picture()) === withNote).toBe(false);

    await button(page, 'Delete').click();
    await button(dialog, 'Delete experiment').click();
    await page.getByText('No experiments yet').waitFor();
    await lab.sql(`DELETE FROM events WHERE name LIKE 'Cell %'`);
  });

  test('a viewer on a phone reads a run and overlays another on elapsed time, but changes nothing', async () => {
    const probe = await lab.admin.pushEvent('Probe');
    const run = async (name: string, start: number, minutes: number, value: number) => {
      await pushSamples(
        lab.admin,
        probe,
        samplesOf(minutes * 6, start, 10_000, (index) => value + index),
      );
      const times = { started_on: iso(start), stopped_on: iso(start + minutes * MINUTE) };
      const { public_id } = await lab.admin.post('/experiments', { name, ...times, event_public_ids: [probe] });
      return public_id as string;
    };
    const short = await run('Short', START + 2 * DAY, 10, 1000);
    await run('Long', START + 9 * DAY, 20, 0);
    await lab.admin.post(`/experiments/${short}/notes`, { text: 'Lid on', time: iso(START + 2 * DAY + MINUTE) });
    const { user } = await lab.userWithRole('viewer');
    const page = await browser.open(`/experiments/${short}`, {
      user,
      viewport: { width: 375, height: 700 },
      colorScheme: 'dark',
    });
    await page.getByText('Lid on').waitFor();
    await region(page, 'Statistics').waitFor();
    expect(await page.getByRole('button', { name: /^(Edit|Stop|Delete|Add note|Delete note)$/ }).count()).toBe(0);
    await expectFits(page);

    await page.getByRole('link', { name: 'Compare' }).click();
    await page.getByRole('combobox', { name: 'Runs' }).fill('Lo');
    await page.getByRole('option', { name: 'Long' }).click();
    await page.keyboard.press('Escape');
    const chart = region(page, 'Probe');
    await expect
      .poll(() => legendOf(chart))
      .toBe('Short min 1,000 max 1,059 mean 1,029.5 Long min 0 max 119 mean 59.5');
    await page.mouse.move(...(await pointAt(chart, 0.25)));
    await expect.poll(() => legendOf(chart)).toMatch(/Short 1,030 °C .* Long 30 °C/);
    await expectAccessible(page);
    await expectFits(page);

    await drag(chart, 0.6, 0.9);
    await expect.poll(() => legendOf(chart)).toMatch(/^Short min – max – mean – Long min 7\d max 10\d/);
    await expect.poll(async () => (await strokesOf(chart)).length).toBe(1);
    await button(page, 'Whole runs').click();
    await expect.poll(() => legendOf(chart)).toContain('max 119');
  });
});

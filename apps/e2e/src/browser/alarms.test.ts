import type { Locator, Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { describeInBrowser, expectAccessible, useBrowser } from '../support/browser';
import { button, input } from '../support/locators';
import { useServer } from '../support/server';

const MINUTE = 60_000;

describeInBrowser('rules and alarms', () => {
  const lab = useServer();
  const browser = useBrowser(lab);

  const bannerOf = (page: Page) => page.getByRole('region', { name: 'Unacknowledged alarms' });

  /** Pushes values a minute apart, the last one `minutesAgo`. */
  const push = (event_public_id: string, values: number[], minutesAgo = 0) =>
    lab.admin.post('/datapoints/batch', {
      datapoints: values.map((value, index) => ({
        event_public_id,
        value,
        timestamp: new Date(Date.now() - (minutesAgo + values.length - 1 - index) * MINUTE),
      })),
    });

  /** What a chart has drawn in red: how many stretches are shaded, and whether a line runs across it. */
  const redOf = (chart: Locator) =>
    chart.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
      const { width, height } = canvas;
      if (width * height === 0) return undefined;
      const { data } = canvas.getContext('2d')!.getImageData(0, 0, width, height);
      const [columns, rows] = [new Array<number>(width).fill(0), new Array<number>(height).fill(0)];
      for (let at = 0; at < width * height; at++) {
        const [red, green, , alpha] = data.subarray(4 * at, 4 * at + 4);
        if (alpha === 0 || red < green + 40) continue;
        columns[at % width]++;
        if (alpha > 60) rows[Math.floor(at / width)]++;
      }
      const shaded = columns.map((count) => count > height / 3);
      return {
        // A line of the grid makes a narrow break.
        spans: shaded.filter((is, x) => is && !shaded.slice(x - 6, x).includes(true)).length,
        line: rows.some((count) => count > width / 3),
      };
    });

  test('a rule is tried on history, saved, raised, changed, disabled and deleted', async () => {
    const name = 'Warm <b>"1"</b> 試験';
    const freezer = await lab.admin.pushEvent('Freezer', { unit: '°C', min_value: -100 });
    await push(freezer, [-80, -80, -69, -71, -69, -80, -80, -65, -65, -65, -80, -80], 20);
    const page = await browser.open('/rules');
    await page.getByRole('link', { name: 'Write the first rule' }).click();
    await input(page, 'Name *').fill(name);
    await button(page, 'Create rule').click();
    await page.getByRole('group', { name: 'When' }).getByText('Choose a channel').waitFor();
    await page.getByPlaceholder('Search channels').fill('Free');
    await page.getByRole('option', { name: 'Freezer' }).click();
    await input(page, 'Severity').selectOption('Critical');

    const preview = page.getByRole('region', { name: 'Preview' });
    await input(page, 'Threshold').fill('-7e1');
    await preview.getByText('raised 3 alarms').waitFor();
    await input(page, 'Deadband').fill('2');
    await preview.getByText('raised 2 alarms').waitFor();
    await expect.poll(() => redOf(preview)).toMatchObject({ line: true });
    await input(page, 'Delay before the alarm').fill('1.5');
    await input(page, 'Unit of delay before the alarm').selectOption('minutes');
    await preview.getByText('raised 1 alarm and fired 1 time').waitFor();
    await expect.poll(() => redOf(preview)).toEqual({ spans: 1, line: true });

    await input(page, 'Action').selectOption('send to webhooks');
    await page.getByText('No enabled webhook takes “Threshold exceeded”').waitFor();
    await input(page, 'Condition').selectOption('is between');
    await input(page, 'Upper threshold').fill('-90');
    await button(page, 'Create rule').click();
    await expect.poll(() => input(page, 'Upper threshold').getAttribute('aria-invalid')).toBe('true');
    await expectAccessible(page);
    await input(page, 'Condition').selectOption('is above');
    await button(page, 'Create rule').click();

    const row = page.getByRole('row', { name });
    await row.getByText('Freezer is above -70 °C for 1 min 30 s').waitFor();
    const state = (label: string) => row.getByText(label).filter({ visible: true });
    await state('Normal').waitFor();
    await push(freezer, [-60, -60, -60]);
    await state('Active').waitFor();
    await row.getByText('Never').waitFor({ state: 'detached' });
    await expectAccessible(page);

    await button(row, 'Edit').click();
    await input(page, 'Threshold').fill('-75');
    await button(page, 'Save').click();
    await row.getByText('is above -75 °C').waitFor();
    expect((await lab.admin.get('/rules')).data).toMatchObject([
      { name, threshold: -75, threshold_high: null, deadband: 2, for_seconds: 90, action_type: 'webhook' },
    ]);

    await row.locator('label').click();
    await state('Disabled').waitFor();
    await button(row, 'Delete').click();
    await page.getByText('Its past alarms stay in the history').waitFor();
    await button(page, 'Delete rule').click();
    await page.getByText('No rules yet').waitFor();
    await button(bannerOf(page), 'Acknowledge').click();
    await bannerOf(page).waitFor({ state: 'detached' });
  });

  test('an alarm reaches the wall and its charts, and an operator shelves and acknowledges it', async () => {
    const oven = await lab.admin.pushEvent('Oven');
    const others = await Promise.all(Array.from({ length: 19 }, (_, index) => lab.admin.pushEvent(`Probe ${index}`)));
    const rule = { event_public_id: oven, operator: 'gt', threshold: 50, severity: 'critical', action_type: 'log' };
    await lab.admin.post('/rules', { name: 'Oven hot', ...rule });
    const widgets = [oven, ...others].map((event_public_id, index) => {
      const place = { x: 6 * (index % 2), y: 4 * (index >> 1), w: 6, h: 4 };
      return { widget_type: 'line_chart', title: `Chart ${index}.`, event_public_id, ...place };
    });
    const dashboard = await lab.admin.post('/dashboards', { name: 'Wall', is_global: true, widgets });
    await push(oven, [40, 60, 60, 40, 40], 5);

    const viewer = (await lab.userWithRole('viewer')).user;
    const wall = await browser.open(`/dashboards/${dashboard.public_id}/kiosk?last=900`, { user: viewer });
    const chart = wall.getByRole('region', { name: 'Chart 0.' });
    await expect.poll(() => redOf(chart)).toEqual({ spans: 1, line: true });
    await bannerOf(wall).getByText('Cleared, but not yet acknowledged').waitFor();
    await push(oven, [70], 2);
    await bannerOf(wall).getByText('Oven is above 50').waitFor();
    await expect.poll(() => redOf(chart)).toEqual({ spans: 2, line: true });
    expect(await wall.title()).toBe('⚠ 1 alarm · Wall · Labwatch');
    await expect.poll(() => redOf(wall.getByRole('region', { name: 'Chart 1.' }))).toEqual({ spans: 0, line: false });
    const asked = await wall.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
    const forCharts = asked.filter((url) => /\/alarms\?.*start=|\/thresholds/.test(url));
    expect(forCharts.length).toBeGreaterThan(1);
    expect(forCharts.length).toBeLessThan(widgets.length);

    await wall.goto(`${lab.url}/alarms`);
    await wall.getByRole('row', { name: 'Oven hot' }).waitFor();
    expect(await wall.getByRole('button', { name: /Acknowledge|helve/ }).count()).toBe(0);

    const page = await browser.open('/alarms', { user: (await lab.userWithRole('operator')).user });
    const row = page.getByRole('row', { name: 'Oven hot' });
    await button(row, 'Shelve').waitFor();
    await expectAccessible(page);
    await button(row, 'Shelve').click();
    const dialog = page.getByRole('dialog');
    await input(page, 'Duration').fill('1000');
    await button(dialog, 'Shelve').click();
    await dialog.getByText('Must be at most 30 days').waitFor();
    await button(dialog, '8 h').click();
    await button(dialog, 'Shelve').click();
    await bannerOf(wall).waitFor({ state: 'detached' });
    await expect.poll(() => wall.title()).toBe('Alarms · Labwatch');
    await button(row, 'Unshelve').click();
    await bannerOf(wall).waitFor();
    await button(row, 'Acknowledge').click();
    await bannerOf(wall).waitFor({ state: 'detached' });
    await push(oven, [40]);
    await page.getByText('No open alarms').waitFor();

    await button(page, 'Show the history').click();
    await expect.poll(() => row.count()).toBe(2);
    await input(page, 'Severity').selectOption('Info');
    await page.waitForURL(/view=history.*severity=info/);
    await page.reload();
    await page.getByText('No alarms match').waitFor();
    await input(page, 'Severity').selectOption('Critical');

    // A noisy rule's alarms fill the page that all charts share, and must not hide the oven's.
    await lab.admin.post('/rules', { ...rule, name: 'Noisy', event_public_id: others[0], severity: 'warning' });
    const { raised_at } = (await lab.admin.get('/alarms')).data[1];
    const datapoints = Array.from({ length: 241 }, (_, index) => ({
      event_public_id: others[0],
      value: index % 2 ? 40 : 60,
      timestamp: new Date(Date.parse(raised_at) + index),
    }));
    await lab.admin.post('/datapoints/batch', { datapoints });
    await bannerOf(page).getByText('Warning: Noisy').waitFor();
    await button(row.last(), 'Show on a chart').click();
    await expect.poll(() => redOf(page.getByRole('region', { name: 'Oven' }))).toEqual({ spans: 1, line: true });
    await expectAccessible(page);
  });
});

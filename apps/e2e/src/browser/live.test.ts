import type { Locator, Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { describeInBrowser, signIn, strokesOf, useBrowser } from '../support/browser';
import { ADMIN, useServer } from '../support/server';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;

describeInBrowser('a dashboard that stays open', () => {
  const lab = useServer();
  const browser = useBrowser(lab);

  /** A new channel, and a dashboard with a chart of it. */
  async function chartOf(name: string) {
    const event_public_id = await lab.admin.pushEvent(name);
    const widgets = [{ widget_type: 'line_chart', title: name, event_public_id, w: 12, h: 4 }];
    const { public_id } = await lab.admin.post('/dashboards', { name, widgets });
    return {
      id: event_public_id,
      path: `/dashboards/${public_id}`,
      on: (page: Page) => page.getByRole('region', { name }),
      push: (samples: [time: number, value: number][]) =>
        lab.admin.post('/datapoints/batch', {
          datapoints: samples.map(([time, value]) => ({ event_public_id, value, timestamp: new Date(time) })),
        }),
    };
  }

  const steady = (from: number, count: number, value: number) =>
    Array.from({ length: count }, (_, second): [number, number] => [from + second * 1000, value + (second % 2)]);

  const widthsOf = async (chart: Locator) => (await strokesOf(chart)).map(({ left, right }) => right - left);

  const tokenOf = (page: Page) =>
    page.evaluate(() => JSON.parse(localStorage.getItem('labwatch.session:/')!).token as string);

  test('an hour of silence is a gap, the last value is stale, and dragging zooms in', async () => {
    const chart = await chartOf('Silent sensor');
    const now = Date.now();
    await chart.push([...steady(now - 4 * HOUR, 3600, 20), ...steady(now - 2 * HOUR, 3600, 30)]);
    const page = await browser.open(`${chart.path}?last=21600`);
    await expect.poll(() => strokesOf(chart.on(page))).toHaveLength(2);
    await chart.on(page).getByText('Stale for 1 h').waitFor();

    const [{ left, right }] = await strokesOf(chart.on(page));
    const box = (await chart.on(page).locator('canvas').boundingBox())!;
    await page.mouse.move(box.x + box.width * left + 20, box.y + 100);
    await page.mouse.down();
    await page.mouse.move(box.x + box.width * right - 20, box.y + 100, { steps: 4 });
    await page.mouse.up();
    await page.waitForURL(/from=.*to=/);
    await expect.poll(() => widthsOf(chart.on(page))).toEqual([expect.closeTo(0.94, 1)]);
  });

  test('a backlog that arrives in one burst is drawn whole', async () => {
    const chart = await chartOf('Backlog');
    const page = await browser.open(`${chart.path}?last=3600`);
    await chart.on(page).getByText('No samples in this range').waitFor();
    await chart.push(steady(Date.now() - 50 * MINUTE, 2400, 20));
    await expect.poll(() => widthsOf(chart.on(page))).toEqual([expect.closeTo(0.62, 1)]);
  });

  test('a lost connection is shown, and what was missed is filled in', async () => {
    const chart = await chartOf('Flaky network');
    const page = await browser.open('/experiments');
    let cut = false;
    const sockets: { close(): Promise<void> }[] = [];
    await page.routeWebSocket(/stream/, (socket) => {
      if (cut) return socket.close();
      sockets.push(socket);
      socket.connectToServer();
    });
    await page.goto(`${lab.url}${chart.path}?last=3600`);
    await chart.push(steady(Date.now() - 40 * MINUTE, 300, 20));
    await expect.poll(() => strokesOf(chart.on(page))).toHaveLength(1);

    cut = true;
    await Promise.all(sockets.map((socket) => socket.close()));
    await page.getByText('Connection lost').waitFor();
    await chart.push(steady(Date.now() - 5 * MINUTE, 300, 40));
    cut = false;
    await page.getByText('Connection lost').waitFor({ state: 'detached' });
    await expect.poll(() => strokesOf(chart.on(page))).toHaveLength(2);
    await chart.on(page).getByText('41 °C').waitFor();
  });

  test('the login is renewed for all tabs, and values stay fresh although this clock is hours ahead', async () => {
    const chart = await chartOf('Wall');
    const first = await browser.open(chart.path);
    const second = await first.context().newPage();
    await second.goto(lab.url + chart.path);
    await chart.on(second).waitFor();
    const old = await tokenOf(first);

    await first.clock.setSystemTime(Date.now() + 13 * HOUR);
    await expect.poll(() => tokenOf(first)).not.toBe(old);
    expect((await lab.api(old).call('GET', '/auth/me')).status).toBe(401);
    await chart.push([[Date.now(), 77.5]]);
    for (const page of [first, second]) {
      await expect.poll(() => chart.on(page).getByRole('list').innerText()).toMatch(/77\.5 °C\s+min/);
      await expect.poll(() => strokesOf(chart.on(page))).toHaveLength(1);
    }
  });

  test('memory stays level while half a million samples stream in', async () => {
    const chart = await chartOf('Endless');
    const page = await browser.open('/experiments');
    await page.addInitScript(() => {
      window.WebSocket = class extends WebSocket {
        constructor(url: string) {
          super(url);
          Object.assign(window, { socket: this });
        }
      };
    });
    await page.goto(lab.url + chart.path);
    await chart.push([[Date.now(), 1]]);
    await chart.on(page).getByText('1 °C').waitFor();
    // Ahead of the clock, since late samples would make the chart start afresh.
    const start = Date.now() + 2 * MINUTE;
    const devtools = await page.context().newCDPSession(page);

    // The server thins fast channels, so hours' worth of frames are played into the page's socket instead.
    async function heapAfter(batches: number, value: number) {
      await page.evaluate(
        ({ event_public_id, batches, value, start }) => {
          const { socket } = window as unknown as { socket: WebSocket };
          for (let batch = 0; batch < batches; batch++) {
            const datapoints = Array.from({ length: 1000 }, (_, micro) => {
              const timestamp = new Date(value * 1000 + start + batch).toISOString();
              return { event_public_id, value, timestamp: timestamp.replace('Z', `${micro}`.padStart(3, '0') + 'Z') };
            });
            const data = JSON.stringify({ type: 'datapoints_batch', datapoints });
            socket.dispatchEvent(new MessageEvent('message', { data }));
          }
        },
        { event_public_id: chart.id, batches, value, start },
      );
      await chart.on(page).getByText(`${value} °C`).waitFor();
      await devtools.send('HeapProfiler.collectGarbage');
      return (await devtools.send('Runtime.getHeapUsage')).usedSize;
    }
    const before = await heapAfter(20, 2.5);
    // Kept whole, their times and values alone would take 8 MB.
    expect((await heapAfter(500, 3.5)) - before).toBeLessThan(3_000_000);
  });

  test('a revoked login leads to sign-in and back to the same page, and signing out revokes it', async () => {
    const chart = await chartOf('Wanted');
    const page = await browser.open(`${chart.path}?last=900`);
    await chart.on(page).waitFor();
    await lab.api(await tokenOf(page)).post('/auth/logout');
    await signIn(page, ADMIN);
    await page.getByRole('button', { name: 'Last 15 min' }).waitFor();

    const token = await tokenOf(page);
    await page.getByRole('button', { name: 'Account' }).click();
    await page.getByRole('menuitem', { name: 'Sign out' }).click();
    await page.getByRole('heading', { name: 'Sign in' }).waitFor();
    await expect.poll(async () => (await lab.api(token).call('GET', '/auth/me')).status).toBe(401);
  });
});

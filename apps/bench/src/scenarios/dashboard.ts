import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import type { CDPSession, Page } from 'playwright-core';
import type { Scenario } from '../support/bench';
import { openSignedIn } from '../support/browser';
import { percentile, verify, waitFor } from '../support/measure';
import { atMost, figure, under } from '../support/report';
import { seededRandom } from '../support/walks';
import { Labwatch } from '../systems/labwatch';

const CHARTS = 20;
const SAMPLE_MS = 10;
const WRITE_MS = 100;
/** The dashboard's default range. It is filled beforehand, so that the charts are as full at the start as at the end. */
const RANGE_MS = 300_000;
const WARM_UP_MS = 10_000;
const POINTER_MS = 100;
/** Large enough for every chart, since one that is scrolled out of sight is not drawn. */
const SCREEN = { width: 1920, height: 1080 };

interface Delays {
  frames: number[];
  inputs: number[];
}

declare const window: Window & { delays: Delays };

/** A noisy wave on every channel, at 100 Hz. */
class Sensors {
  samples = 0;
  private next = Date.now() - RANGE_MS;
  private readonly random = seededRandom();

  constructor(private readonly lab: Labwatch) {}

  async catchUp(): Promise<void> {
    for (const now = Date.now(); this.next <= now;) {
      const lines: string[] = [];
      for (; this.next <= now && lines.length < 20_000; this.next += SAMPLE_MS) {
        for (let channel = 0; channel < CHARTS; channel++) {
          const value = 50 + 20 * Math.sin(this.next / 20_000 + channel) + 4 * this.random();
          lines.push(`lab,channel=c${channel} value=${value.toFixed(2)} ${this.next}000000\n`);
        }
      }
      await this.lab.write(Buffer.from(lines.join('')));
      this.samples += lines.length;
    }
  }

  async during<T>(work: () => Promise<T>): Promise<T> {
    let working = true;
    const write = async (): Promise<void> => {
      for (; working; await sleep(WRITE_MS)) await this.catchUp();
    };
    return (await Promise.all([work().finally(() => (working = false)), write()]))[0];
  }
}

async function createDashboard(lab: Labwatch): Promise<void> {
  const widgets = (await lab.eventIds()).map((event_public_id, index) => {
    const place = { x: (index % 4) * 3, y: (index >> 2) * 2, w: 3, h: 2 };
    return { widget_type: 'line_chart', title: `Chart ${index + 1}`, event_public_id, ...place };
  });
  await lab.http.post('/api/v1/dashboards', { name: 'Twenty charts', widgets });
}

async function gzippedScriptKb(page: Page): Promise<number> {
  const loaded = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
  const scripts = [...new Set(loaded)].filter((url) => url.endsWith('.js'));
  verify('The page loaded scripts', scripts.length > 0, true);
  let bytes = 0;
  for (const url of scripts) bytes += gzipSync(await (await fetch(url)).arrayBuffer()).length;
  return bytes / 1000;
}

/** Runs in the page. Notes the time between frames, and from each move of the pointer to the frame after it. */
function recordDelays(): void {
  window.delays = { frames: [], inputs: [] };
  let last = performance.now();
  requestAnimationFrame(function onFrame() {
    const now = performance.now();
    window.delays.frames.push(now - last);
    last = now;
    requestAnimationFrame(onFrame);
  });
  window.addEventListener('pointermove', ({ timeStamp }) =>
    requestAnimationFrame(() => setTimeout(() => window.delays.inputs.push(performance.now() - timeStamp))),
  );
}

const takeDelays = (page: Page): Promise<Delays> =>
  page.evaluate(() => ({ frames: window.delays.frames.splice(0), inputs: window.delays.inputs.splice(0) }));

async function heapMb(session: CDPSession): Promise<number> {
  await session.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
  return (usedSize + backingStorageSize) / 1e6;
}

async function busySeconds(session: CDPSession): Promise<number> {
  const { metrics } = await session.send('Performance.getMetrics');
  return metrics.find(({ name }) => name === 'TaskDuration')?.value ?? NaN;
}

/** Sweeps the pointer over the first chart, which moves the cursor of all, and then reads the heap. */
async function use(page: Page, session: CDPSession, ms: number): Promise<Delays & { busy: number; heap: number }> {
  const box = await page.locator('.u-over').first().boundingBox();
  if (!box) throw new Error('No chart is on screen.');
  // What a forced collection held up is not the page's doing.
  await takeDelays(page);
  const [start, busyBefore] = [performance.now(), await busySeconds(session)];
  for (let move = 0; performance.now() - start < ms; move++, await sleep(POINTER_MS)) {
    await page.mouse.move(box.x + (box.width * (1 + (move % 50))) / 52, box.y + box.height / 2);
  }
  const busy = (((await busySeconds(session)) - busyBefore) * 1000) / (performance.now() - start);
  return { busy, ...(await takeDelays(page)), heap: await heapMb(session) };
}

/** A page that had stopped drawing would do well on every figure. */
async function verifyLive(page: Page): Promise<void> {
  await page.mouse.move(0, 0);
  const pictures = (): Promise<string[]> =>
    page.evaluate(() => Array.from(document.querySelectorAll('canvas'), (canvas) => canvas.toDataURL()));
  const before = await pictures();
  verify('Charts', before.length, CHARTS);
  await waitFor('every chart to move', async () => (await pictures()).every((now, index) => now !== before[index]));
  verify('Warnings on the page', await page.getByText(/Stale for|Connection lost|No samples/).count(), 0);
}

export const dashboard: Scenario = async (bench) => {
  const lab = await Labwatch.start(bench);
  const sensors = new Sensors(lab);
  await sensors.catchUp();
  await createDashboard(lab);
  const minutes = bench.size(10, 1);

  const { scriptKb, start, halves } = await sensors.during(async () => {
    const page = await openSignedIn(bench, lab, SCREEN);
    const charts = page.locator('canvas');
    await charts.nth(CHARTS - 1).waitFor();
    const scriptKb = await gzippedScriptKb(page);
    const session = await page.context().newCDPSession(page);
    await session.send('Performance.enable');
    await page.evaluate(recordDelays);
    const start = await use(page, session, WARM_UP_MS);
    const halves = [await use(page, session, minutes * 30_000), await use(page, session, minutes * 30_000)];
    await verifyLive(page);
    return { scriptKb, start, halves };
  });
  verify('Stored samples', await lab.count(), sensors.samples);

  const [middle, end] = halves;
  const p99 = (kind: keyof Delays): number => percentile([...middle[kind], ...end[kind]], 99);
  const name = `${CHARTS} charts at 100 Hz for ${minutes} min`;
  return [
    figure(`${name}, heap at the start`, start.heap, 'MB'),
    figure(`${name}, heap in the middle`, middle.heap, 'MB'),
    figure(`${name}, heap at the end`, end.heap, 'MB'),
    figure(`${name}, heap growth in the second half`, 100 * (end.heap / middle.heap - 1), '%', atMost(10)),
    figure(`${name}, main thread busy`, (100 * (middle.busy + end.busy)) / 2, '%'),
    figure(`${name}, time between frames, p99`, p99('frames'), 'ms'),
    figure(`${name}, pointer to frame, p99`, p99('inputs'), 'ms', atMost(200)),
    figure('JavaScript of the first page, gzipped', scriptKb, 'KB', under(400)),
  ];
};

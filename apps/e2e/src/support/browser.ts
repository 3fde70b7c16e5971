import axe from 'axe-core';
import { chromium, type Browser, type BrowserContextOptions, type Locator, type Page } from 'playwright-core';
import { afterEach, beforeAll, expect } from 'vitest';
import { describeWith, findProgram } from './programs';
import { ADMIN, type Lab } from './server';

const CHROMIUM = findProgram(
  'chromium',
  'chromium-browser',
  'google-chrome',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
);

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-domain-reliability',
  '--disable-sync',
  '--no-pings',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

export const describeInBrowser = describeWith(CHROMIUM ?? 'chromium', 'install it, as with `apt install chromium`');

interface Credentials {
  email: string;
  password: string;
}

export interface Visitor {
  /** Opens a path in a fresh profile, where nobody is signed in. */
  visit(path?: string, options?: BrowserContextOptions): Promise<Page>;
  /** Opens a path in a fresh profile and signs in, as the admin unless `user` is given. */
  open(path?: string, options?: BrowserContextOptions & { user?: Credentials }): Promise<Page>;
}

/** Chromium for the surrounding suite. A test fails if a page throws, breaks its CSP or asks another host. */
export function useBrowser(lab: Pick<Lab, 'url'>): Visitor {
  let browser: Browser;
  const faults: string[] = [];

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: CHROMIUM, args: QUIET });
    return () => browser.close();
  });

  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(faults.splice(0)).toEqual([]);
  });

  const visit: Visitor['visit'] = async (path = '/', options) => {
    const viewport = { width: 1280, height: 800 };
    const context = await browser.newContext({ viewport, locale: 'en-GB', timezoneId: 'UTC', ...options });
    context.setDefaultTimeout(60_000);
    context.on('weberror', (event) => faults.push(event.error().stack ?? event.error().message));
    context.on('console', (message) => {
      if (message.text().includes('Content Security Policy')) faults.push(message.text());
    });
    context.on('request', (request) => {
      const { protocol, origin } = new URL(request.url());
      if (protocol.startsWith('http') && origin !== new URL(lab.url).origin) faults.push(`Asked for ${request.url()}`);
    });
    const page = await context.newPage();
    await page.goto(lab.url + path);
    return page;
  };

  return {
    visit,
    async open(path, { user = ADMIN, ...options } = {}) {
      const page = await visit(path, options);
      await signIn(page, user);
      await page.getByRole('heading', { name: 'Sign in' }).waitFor({ state: 'detached' });
      return page;
    },
  };
}

export async function signIn(page: Page, { email, password }: Credentials): Promise<void> {
  await page.getByRole('textbox', { name: 'E-mail' }).fill(email);
  await page.locator('input[type=password]').fill(password);
  await page.getByRole('button', { name: 'Sign in' }).click();
}

/** Fails on what axe rates serious or critical. Polls, because colours are wrong while something fades in. */
export async function expectAccessible(page: Page): Promise<void> {
  await page.evaluate(axe.source);
  const violations = async () => {
    const results = await page.evaluate<axe.AxeResults>(`axe.run({ resultTypes: ['violations'] })`);
    return results.violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
  };
  await expect.poll(violations).toEqual([]);
}

/** An unbroken stretch of a chart's line. Its bounds are shares of the canvas, from the top left. */
export interface Stroke {
  left: number;
  right: number;
  top: number;
}

/** Reads the lines of the chart inside an element from its pixels. Axes and labels are grey, and so left out. */
export function strokesOf(chart: Locator): Promise<Stroke[]> {
  return chart.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
    const { width, height } = canvas;
    const strokes: Stroke[] = [];
    if (width * height === 0) return strokes;
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, width, height);
    let stroke: Stroke | undefined;
    for (let x = 0; x < width; x++) {
      let y = 0;
      for (; y < height; y++) {
        const at = 4 * (y * width + x);
        const [red, green, blue, alpha] = [data[at], data[at + 1], data[at + 2], data[at + 3]];
        if (alpha > 80 && Math.max(red, green, blue) - Math.min(red, green, blue) > 80) break;
      }
      if (y === height) stroke = undefined;
      else if (stroke) Object.assign(stroke, { right: x / width, top: Math.min(stroke.top, y / height) });
      else strokes.push((stroke = { left: x / width, right: x / width, top: y / height }));
    }
    return strokes;
  });
}

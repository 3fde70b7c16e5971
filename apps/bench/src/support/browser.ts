import type { Page, ViewportSize } from 'playwright-core';
import { ADMIN, type Labwatch } from '../systems/labwatch';
import type { Bench } from './bench';
import { pathOf } from './program';

const QUIET = [
  '--disable-background-networking',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** Labwatch's first page in a fresh Chromium, as its admin. */
export async function openSignedIn(bench: Bench, lab: Labwatch, viewport: ViewportSize): Promise<Page> {
  const executablePath = ['chromium', 'chromium-browser', 'google-chrome'].map(pathOf).find(Boolean);
  if (!executablePath) throw new Error('Chromium is not on PATH. On Debian: apt install chromium');
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({ executablePath, args: QUIET });
  bench.defer(() => browser.close());
  const page = await browser.newPage({ viewport });
  await page.goto(lab.url);
  await page.getByRole('textbox', { name: 'E-mail' }).fill(ADMIN.email);
  await page.locator('input[type=password]').fill(ADMIN.password);
  await page.getByRole('button', { name: 'Sign in' }).click();
  return page;
}

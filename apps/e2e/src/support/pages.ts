import { exec } from 'node:child_process';
import { promisify } from 'node:util';
import type { Locator, Page } from 'playwright-core';
import { expect } from 'vitest';
import { describeWith } from './programs';

export const describeWithCurl = describeWith('curl', 'install it, as with `apt install curl`');

/** A name that throws in the page, and so fails the test, if it is ever taken for markup. */
export const MARKUP = `<img src=x onerror="throw 'ran'">`;

export const PHONE = { width: 375, height: 700 };

export const press = (within: Page | Locator, name: string) =>
  within.getByRole('button', { name, exact: true }).click();

export const rowWith = (page: Page, hasText: string | RegExp) => page.getByRole('row').filter({ hasText });

/** Presses a button of the open dialog, and waits until that has closed. */
export async function finish(page: Page, name: string): Promise<void> {
  await press(page.getByRole('dialog'), name);
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

/** Checks that an error is tied to an input, as a screen reader would find it. */
export async function expectErrorAt(input: Locator, error: RegExp): Promise<void> {
  const description = () =>
    input.evaluate((element) => element.ariaDescribedByElements?.map(({ textContent }) => textContent).join() ?? '');
  await expect.poll(description).toMatch(error);
}

export async function expectNoOverflow(page: Page): Promise<void> {
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBe(0);
}

/** Runs a snippet of the page in a shell, as a user who pastes it would, and gives its output. */
export async function runSnippet(page: Page, name: string, variables: Record<string, string> = {}): Promise<string> {
  const command = await page.getByRole('group', { name }).locator('pre').innerText();
  return (await promisify(exec)(command, { env: { PATH: process.env.PATH, ...variables } })).stdout;
}

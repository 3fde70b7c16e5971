import type { Locator, Page } from 'playwright-core';

export const button = (within: Page | Locator, name: string) => within.getByRole('button', { name, exact: true });

export const input = (within: Page | Locator, label: string) => within.getByLabel(label, { exact: true });

/** Keeps every text that the page adds from now on, since a notification may be gone before a stalled test looks. */
export async function recordTexts(page: Page): Promise<() => Promise<string>> {
  const texts = await page.evaluateHandle(() => {
    const seen: (string | null)[] = [];
    new MutationObserver((changes) => {
      for (const { addedNodes } of changes) addedNodes.forEach((node) => seen.push(node.textContent));
    }).observe(document.body, { childList: true, subtree: true });
    return seen;
  });
  return () => texts.evaluate((seen) => seen.join('\n'));
}

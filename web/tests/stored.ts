// What the tests of stored programs share.

import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";

export const fixture = (name: string): unknown =>
  JSON.parse(readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), "utf8"));

export const store = (page: Page, items: Record<string, string>) =>
  page.evaluate((items) => Object.entries(items).forEach(([key, text]) => localStorage.setItem(key, text)), items);

export async function listed(page: Page): Promise<string[]> {
  await page.click("#programs");
  const names = await page.locator("#shelf .entry strong").allTextContents();
  await page.keyboard.press("Escape");
  return names;
}

export async function choose(page: Page, name: string): Promise<void> {
  await page.click("#programs");
  await page.locator("#shelf").getByText(name, { exact: true }).click();
}

export async function fillStorage(page: Page): Promise<void> {
  await page.evaluate(() => {
    for (let size = 1 << 23; size > 0; size >>= 1) {
      try {
        localStorage.setItem(`ballast ${size}`, "x".repeat(size));
      } catch {
        continue;
      }
    }
  });
}

/** Types at the program's end. */
export async function append(page: Page, text: string): Promise<void> {
  await page.locator("#editor .cm-content").press("Control+End");
  await page.keyboard.insertText(text);
}

/** From within, since the browser's own reload can overtake a change that the page has just made to its history. */
export async function reload(page: Page): Promise<void> {
  await Promise.all([page.waitForEvent("load"), page.evaluate("void setTimeout(() => location.reload())")]);
  await page.locator("body:not(.loading)").waitFor();
}

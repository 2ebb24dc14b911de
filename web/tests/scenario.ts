// What the page's tests share: a visitor for each, and the things that a visitor does.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import type { BrowserContextOptions, Page } from "playwright-core";
import { linkTo, openSite, type Site } from "./browser";

export let site: Site;

before(async () => (site = await openSite()));
after(() => site.close());

/** Every test also fails on an uncaught error, and on a request to any other address. */
export function scenario(name: string, steps: (page: Page) => Promise<void>, options?: BrowserContextOptions): void {
  test(name, async () => {
    const page = await site.visitor(options);
    const context = page.context();
    const mishaps: string[] = [];
    context.on("weberror", (event) => mishaps.push(event.error().message));
    context.on("request", (request) => request.url().includes(site.address) || mishaps.push(request.url()));
    try {
      await steps(page);
    } finally {
      await context.close();
    }
    assert.deepEqual(mishaps, []);
  });
}

export const open = (page: Page, language: string, source: string, input = "") =>
  site.visit(page, linkTo({ language, source, input }));

export const shows = (page: Page, selector: string, text: string | RegExp) =>
  page.locator(selector).filter({ hasText: text }).first().waitFor();

export const program = async (page: Page) => (await page.locator(".cm-line").allTextContents()).join("\n");

export const printed = async (page: Page) => (await page.locator("#output .printed").allTextContents()).join("");

export async function run(page: Page): Promise<string> {
  await page.click("#run");
  await shows(page, "#status", "Finished");
  return printed(page);
}

export async function answer(page: Page, line: string): Promise<void> {
  await page.locator("#answer").fill(line);
  await page.keyboard.press("Enter");
}

/** Replaces the whole program. */
export async function write(page: Page, source: string): Promise<void> {
  await page.locator("#editor .cm-content").click();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(source);
}

export async function downloaded(page: Page, selector: string): Promise<{ name: string; bytes: Buffer }> {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

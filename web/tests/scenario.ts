// What the page's tests share: a visitor for each, and the things that a visitor does.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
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

/** Waits until `get` gives what is expected. */
export async function eventually<Value>(get: () => Promise<Value>, expected: Value): Promise<void> {
  const deadline = performance.now() + 30_000;
  while (!isDeepStrictEqual(await get(), expected) && performance.now() < deadline) await setTimeout(20);
  assert.deepEqual(await get(), expected);
}

export const shows = (page: Page, selector: string, text: string | RegExp) =>
  page.locator(selector).filter({ hasText: text }).first().waitFor();

export const program = async (page: Page) => (await page.locator("#editor .cm-line").allTextContents()).join("\n");

/** Follows a link to the program. A page that is there already is not loaded again. */
export async function open(page: Page, language: string, source: string, input = "", options = {}): Promise<void> {
  const link = linkTo({ language, source, input, options });
  if (page.url() === "about:blank") return site.visit(page, link);
  await page.evaluate(() => ((document.getElementById("name") as HTMLInputElement).value = ""));
  await page.goto(site.address + link);
  await eventually(() => page.inputValue("#name"), "Shared program");
}

/** The terminal's rows in sight, once it has caught up, without white space at their ends. */
export async function screen(page: Page): Promise<string> {
  await page.locator('#terminal[aria-busy="false"]').waitFor();
  await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))));
  const rows = await page.locator(".xterm-rows > div").allTextContents();
  return rows
    .map((row) => row.replaceAll("\u00a0", " ").trimEnd())
    .join("\n")
    .trimEnd();
}

/** The value in one of the tape's cells that are in sight. */
export const cell = (page: Page, index: number) =>
  page
    .locator("#tape .cell", { has: page.getByText(String(index), { exact: true }).and(page.locator(".label")) })
    .locator(".value")
    .textContent();

/** A Bologna program that prints these bytes. */
export const printing = (text: string | Buffer) => [...Buffer.from(text)].map((byte) => `_+${byte}.`).join("");

export async function run(page: Page): Promise<string> {
  await page.click("#run");
  await shows(page, "#status", "Finished");
  return screen(page);
}

export async function answer(page: Page, line: string): Promise<void> {
  await page.locator("#ask.waiting").waitFor();
  await page.keyboard.type(`${line}\n`);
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

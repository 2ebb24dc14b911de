// The site as a whole: its size, its manual, its licences, and whether everyone can use it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import axe from "axe-core";
import type { Page } from "playwright-core";
import { gzippedSize } from "./browser";
import { scenario, shows, site } from "./scenario";

async function assertUsable(page: Page): Promise<void> {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>("axe.run({ resultTypes: ['violations'] })");
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(
    serious.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target.join()}`)),
    [],
  );
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), page.viewportSize()?.width);
}

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 340],
] as const) {
  scenario(
    `axe-core finds nothing serious and nothing overflows, ${colorScheme} and ${width} pixels wide`,
    async (page) => {
      await site.visit(page);
      await page.selectOption("#examples", "pyramid.bologna");
      await page.click("#run");
      await shows(page, "#state-caption", "Waiting for input");
      await page.click("#find");
      await assertUsable(page);

      await page.selectOption("#examples", "hello.bx");
      await page.click("#profile");
      await shows(page, "#status", "Finished");
      await assertUsable(page);

      await page.selectOption("#examples", "full-adder.bfu");
      await shows(page, ".schematic", "carry");
      await assertUsable(page);

      await page.selectOption("#examples", "not.bsh");
      await page.click("#tab-history");
      await page.click("#options summary");
      await page.locator('#view-history[aria-busy="false"]').waitFor();
      await assertUsable(page);

      await page.fill("#name", "Mine");
      await page.click("#programs");
      await page.setInputFiles("#backup-file", fileURLToPath(new URL("fixtures/backup-1.json", import.meta.url)));
      await page.getByRole("button", { name: /^Earlier versions/ }).click();
      await assertUsable(page);

      await page.goto(`${site.address}manual/boolshit.html`);
      await assertUsable(page);
    },
    { colorScheme, viewport: { width, height: 720 } },
  );
}

scenario("nothing overflows at the widths between", async (page) => {
  await site.visit(page);
  for (const width of [819, 820, 1129, 1130]) {
    await page.setViewportSize({ width, height: 720 });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
  }
});

const text = async (address: URL) => (await fetch(address)).text();

test("every link and picture of the manual leads somewhere", async () => {
  const pages = new Set([`${site.address}manual/index.html`]);
  for (const page of pages) {
    for (const [, target = ""] of (await text(new URL(page))).matchAll(/ (?:href|src)="(?!https?:)([^"]+)"/g)) {
      const address = new URL(target, page);
      assert.ok((await fetch(address)).ok, `${target} in ${page}`);
      if (address.hash) assert.ok((await text(address)).includes(` id="${address.hash.slice(1)}"`), target);
      else if (/manual\/.*html$/.test(address.href)) pages.add(address.href);
    }
  }
  assert.ok(pages.size > 10);
});

test("the licences of the libraries come along", async () => {
  const licences = await text(new URL("licences.txt", site.address));
  for (const name of ["@xterm/xterm", "@dagrejs/dagre", "@codemirror/search"])
    assert.ok(licences.includes(`${name}\n\n`));
  for (const holder of ["Niels Lohmann", "Victor Zverovich", "Rich Felker", "Emscripten Authors", "LLVM"])
    assert.ok(licences.includes(holder), holder);
});

test("gzipped, the first load is at most 800 KiB and the site at most 2 MiB", async (context) => {
  const [first, whole] = [await site.firstLoad(), gzippedSize()];
  context.diagnostic(`${Math.ceil(first / 1024)} KiB and ${Math.ceil(whole / 1024)} KiB`);
  assert.ok(first <= 800 << 10 && whole <= 2 << 20);
});

// The circuit, the proof, the tape over time and the compiled program.

import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { cell, downloaded, eventually, open, run, scenario, shows, site, write } from "./scenario";

scenario("a circuit's inputs can be flipped, its wires light up, and it exports", async (page) => {
  await open(page, "booleanfu", "([a]i) ([b]i) [both] ([a]^[b]) o", "1 0");
  const lit = async () => [await page.locator(".wire.lit").count(), await page.locator(".part.output.lit").count()];
  await eventually(lit, [1, 0]);
  await page.getByRole("switch", { name: "b" }).click();
  await eventually(lit, [3, 1]);
  assert.equal(await page.inputValue("#input"), "1 1");
  assert.equal(await page.textContent(".truth tbody"), "000010100111");
  assert.equal(await page.textContent(".truth .current"), "111");
  await page.getByRole("switch", { name: "a" }).press("Space");
  assert.equal(await run(page), "0");

  assert.match((await downloaded(page, "#export-verilog")).bytes.toString(), /module [^]*\bboth\b[^]*endmodule/);
  assert.match((await downloaded(page, "#export-dot")).bytes.toString(), /^digraph [^]*AND/);
  const drawing = (await downloaded(page, "#export-svg")).bytes.toString();
  assert.match(drawing, /^<svg xmlns=[^]*class="wire lit"[^>]* stroke="rgb\(76, 76, 200\)"/);

  await write(page, `i${"¬".repeat(500)}o`);
  await shows(page, "#drawing", "too large to draw");
  await write(page, "^");
  await shows(page, "#no-picture", "There is no picture");
});

scenario("a circuit is compared with a stored one by trying every input", async (page) => {
  const compare = (label: string) => page.selectOption("#compare", { label });
  const all = (inputs: number) => `i${"i^".repeat(inputs - 1)}o`;
  await site.visit(page);
  await page.selectOption("#examples", "full-adder.bfu");
  await compare("Full adder of NAND gates");
  await shows(page, "#comparison", "Equal: they print the same for every input, of 8 tried");

  await write(page, all(12));
  await page.fill("#name", "All twelve");
  await open(page, "booleanfu", `${"i".repeat(12)}[0]o`);
  await shows(page, ".truth th", "in12");
  await compare("All twelve");
  await shows(page, "#comparison", `Different: for ${"1".repeat(12)} this prints 0, and “All twelve” prints 1.`);
  await page.getByRole("button", { name: "Set this input" }).click();
  assert.equal(await page.inputValue("#input"), "1".repeat(12));
  await compare("Multiplexer");
  await shows(page, "#comparison", "this reads 12 bits, and “Multiplexer” reads 3");

  await write(page, all(25));
  await open(page, "booleanfu", `[first]${all(25)}`);
  await shows(page, ".truth th", "first");
  await compare("Untitled");
  await shows(page, "#comparison", "25 inputs are too many to try");
});

/** Points at a place in the picture, as a share of its cells' width and height, and gives the dye there. */
async function pointAt(page: Page, across: number, down: number): Promise<string> {
  const canvas = page.locator("#history");
  const { width, height } = (await canvas.boundingBox()) ?? assert.fail();
  const position = { x: 58 + across * (width - 70), y: 18 + down * (height - 26) };
  await canvas.hover({ position });
  const [red = 0, green = 0, blue = 0] = await canvas.evaluate(
    (picture: HTMLCanvasElement, { x, y }) => [...(picture.getContext("2d")?.getImageData(x, y, 1, 1).data ?? [])],
    position,
  );
  return blue > green ? "indigo" : red > green ? "saffron" : "green";
}

scenario("the tape over time marks settled cells, and a click goes to that moment", async (page) => {
  await open(page, "bologna", "+5 >+7 <+1 >>");
  await page.click("#tab-history");
  await shows(page, "#history-caption", "Steps 0 to 7, the end");
  assert.equal(await pointAt(page, 0.5 / 3, 3.5 / 8), "indigo");
  await shows(page, "#history-caption", /^After 3 steps, cell 0 is 5$/);
  assert.equal(await pointAt(page, 1.5 / 3, 3.5 / 8), "saffron");
  assert.equal(await pointAt(page, 1.5 / 3, 4.5 / 8), "green");
  await shows(page, "#history-caption", "After 4 steps, cell 1 is 7, and settled");
  await page.mouse.down();
  await page.mouse.up();
  await shows(page, "#status", "Paused after 4 steps");
  await page.click("#tab-state");
  await eventually(() => cell(page, 1), "7");

  await open(page, "boolshit", ">~[[<]>[>]~]");
  await page.click("#tab-history");
  await shows(page, "#history-caption", "Steps 0 to 1,000.");
  assert.deepEqual([await pointAt(page, 0.06, 0.2), await pointAt(page, 0.98, 0.2)], ["green", "indigo"]);
  await page.click("#later");
  await shows(page, "#history-caption", "Steps 1,000 to 2,000.");
});

scenario(
  "Boolshit shows its proof and its settled cells, and the compiled program follows the source",
  async (page) => {
    await site.visit(page);
    await page.selectOption("#examples", "reverse.bsh");
    assert.equal(await run(page), "1011");
    await shows(page, ".proof.found", "Settled");
    await page.locator(".cell.shaded.starts").first().waitFor();
    assert.equal(await page.isVisible("#tab-listing"), false);
    await page.selectOption("#examples", "not.bsh");
    assert.equal(await run(page), "1");
    await page.click("#back");
    await shows(page, "#status", /Paused after \d+ steps/);

    await open(page, "bologna", ",+123.");
    await page.click("#tab-listing");
    await shows(page, "#listing", /\b123\b/);
    await write(page, ",+101.");
    await shows(page, "#listing", /\b101\b/);
  },
);

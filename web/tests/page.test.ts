// The page as a visitor meets it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { gzippedSize, linkTo } from "./browser";
import "./keeping";
import { answer, open, printed, run, scenario, shows, site, write } from "./scenario";

const letterA = "^+_+_+_+_+_+^]";

scenario("an example is ready on first load, and runs from the keyboard", async (page) => {
  await site.visit(page);
  await page.keyboard.press("Control+Enter");
  await shows(page, "#status", "Finished");
  assert.notEqual(await printed(page), "");
});

scenario("each language runs", async (page) => {
  await site.visit(page);
  for (const [title, source, input, output] of [
    ["BoolX", letterA, "", "A"],
    ["Bologna", ",{.+}3", "65", "ABC"],
    ["brainfuck", ",+.", "a", "b"],
    ["BooleanFu", "iixo", "10", "1\n"],
    ["Boolshit", "~", "1", "\n"],
  ] as const) {
    await write(page, source);
    await page.getByRole("radio", { name: title }).check();
    await page.fill("#input", input);
    assert.equal(await run(page), output, title);
  }
});

for (const suspends of [true, false]) {
  scenario(`input is typed when asked for, ${suspends ? "with" : "without"} suspension`, async (page) => {
    if (!suspends) await page.addInitScript("delete WebAssembly.Suspending");
    await site.visit(page, linkTo({ language: "bologna", source: "+63. ,[.,]", options: { eof: "0" } }));
    await page.click("#run");
    await answer(page, "65");
    await shows(page, "#output", /A/);
    await answer(page, "66 67");
    await shows(page, "#output", /BC/);
    await page.click("#end-input");
    await shows(page, "#status", "Finished");
    assert.equal(await page.textContent("#output"), "?65\nA66 67\nBC");
  });
}

scenario("stepping back restores the state and the output, and asks for no input again", async (page) => {
  await open(page, "brainfuck", ",.+.");
  await page.click("#forward");
  await answer(page, "a");
  await shows(page, "#output", /ab$/);
  await page.click("#back");
  await page.click("#back");
  await shows(page, "#status", "Paused after 2 steps");
  assert.equal(await page.textContent(".next-command"), "+");
  assert.equal(await page.textContent(".cell.current .value"), "97");
  await shows(page, "#output .printed", /^a$/);
  await page.click("#reverse");
  await page.click("#forward");
  await shows(page, "#status", "Finished after 4 steps");
  assert.equal(await printed(page), "ab");
});

scenario("a breakpoint in the gutter stops there, forwards and backwards", async (page) => {
  await open(page, "boolx", "^+_+^\n#\n>^");
  await page.locator(".cm-gutterElement", { hasText: "2" }).click();
  await page.click("#forward");
  await shows(page, "#status", "At a breakpoint after 5 steps");
  assert.equal(await page.textContent(".next-line"), "#");
  assert.deepEqual(await page.locator(".row.current .bit").allTextContents(), ["1", "0", "1"]);
  await page.click("#forward");
  await shows(page, "#status", "Finished");
  await page.click("#reverse");
  await shows(page, "#status", "At a breakpoint after 5 steps");
});

scenario("play steps by itself, and it and continue can be paused", async (page) => {
  await open(page, "brainfuck", "+[]");
  for (const control of ["#play", "#forward"]) {
    await page.click(control);
    await shows(page, "#status", /Running: [\d,]+ steps/);
    await page.getByRole("button", { name: "Pause" }).click();
    await shows(page, "#status", "Paused after");
  }
});

scenario("Stop ends an endless program and a flood, and the next run works", async (page) => {
  await open(page, "bologna", "+65.[]");
  await page.click("#run");
  await shows(page, "#output", "A");
  await page.click("#stop");
  await shows(page, "#status", /^Stopped$/);
  await write(page, "+10[.1000]");
  await page.click("#run");
  await shows(page, "#output .omitted", /\d,\d{3},\d{3} earlier bytes/);
  await page.click("#stop");
  await shows(page, "#status", /^Stopped$/);
  await write(page, "+66.");
  assert.equal(await run(page), "B");
});

scenario("errors are shown at their place, while typing and after a run", async (page) => {
  await open(page, "bologna", '"🧵"\n"é🧵" +[');
  await shows(page, "#problems .error .place", "2:7");
  assert.equal(await page.textContent(".cm-lintRange-error"), "[");
  await write(page, '"🧵" +.>/#');
  await page.click("#run");
  await shows(page, "#problems .error", "1:8division by zero");
  assert.equal(await page.textContent(".fault-command"), "/#");
});

scenario("colours and brackets follow the language's own rules", async (page) => {
  await open(page, "bologna", '["]"+12]');
  await shows(page, ".token-operand", "12");
  await page.locator(".cm-content").press("Control+Home");
  assert.equal(await page.textContent(".token-comment"), '"]"');
  assert.deepEqual(await page.locator(".matched-bracket").allTextContents(), ["[", "]"]);
  assert.equal(await page.locator(".token-comment .matched-bracket").count(), 0);
});

scenario("BooleanFu has its sign and its table, and Boolshit its proof and settled cells", async (page) => {
  await open(page, "booleanfu", "");
  await write(page, "[a]i");
  await page.click("#not");
  await page.keyboard.type("o");
  await shows(page, ".truth tbody", /^0110$/);
  await page.selectOption("#examples", "reverse.bsh");
  assert.equal(await run(page), "1011\n");
  await shows(page, ".proof.found", "Settled");
  assert.ok((await page.locator(".cell.shaded.starts").count()) > 0);
});

scenario("markup stays text", async (page) => {
  const markup = "<img src=x onerror=alert(1)><b>bold</b>";
  await open(page, "brainfuck", ",[.[-],]", markup);
  assert.equal(await run(page), markup);
  assert.equal(await page.locator("main :is(img[src=x], b)").count(), 0);
  await open(page, "booleanfu", `[${markup.slice(-11)}]io`);
  await shows(page, ".truth th", "<b>bold</b>");
  await write(page, `[${markup.slice(-11)}]`);
  await shows(page, "#problems", "<b>bold</b>");
  assert.equal(await page.locator("main b").count(), 0);
});

scenario(
  "nothing overflows a phone's width",
  async (page) => {
    await open(page, "bologna", "+".repeat(300));
    await page.click("#step");
    await shows(page, "#status", "Paused");
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340);
  },
  { viewport: { width: 340, height: 700 } },
);

test("the page is at most 1 MiB gzipped", () => assert.ok(gzippedSize() <= 1 << 20));

// Writing a program, and finding the way: colours, problems, search, examples, options and languages.

import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { eventually, open, program, run, scenario, screen, shows, site, write } from "./scenario";

async function paste(page: Page, text: string): Promise<void> {
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await page.locator("#editor .cm-content").press("Control+a");
  await page.keyboard.press("Control+v");
}

scenario("an example is ready on first load, and then each language runs", async (page) => {
  await site.visit(page);
  await page.keyboard.press("Control+Enter");
  await eventually(() => screen(page), "Hello, loom!");
  for (const [title, source, input, output] of [
    ["BoolX", "^+_+_+_+_+_+^]", "", "A"],
    ["Bologna", ",{.+}3", "65", "ABC"],
    ["brainfuck", ",+.", "a", "b"],
    ["BooleanFu", "iixo", "10", "1"],
    ["Boolshit", "~>~", "\n", "1"],
  ] as const) {
    await write(page, source);
    await page.getByRole("radio", { name: title }).check();
    await page.fill("#input", input);
    assert.equal(await run(page), output, title);
  }
});

scenario("errors, colours and brackets follow the language's own rules", async (page) => {
  await open(page, "bologna", '"🧵"\n"é🧵" +[');
  await shows(page, "#problems .error .place", "2:7");
  assert.equal(await page.textContent(".cm-lintRange-error"), "[");
  await write(page, '"🧵" +.>/#');
  await page.click("#run");
  await shows(page, "#problems .error", "1:8division by zero");
  assert.equal(await page.textContent(".fault-command"), "/#");

  await open(page, "bologna", '["]"+12]');
  await shows(page, ".token-operand", "12");
  await page.locator("#editor .cm-content").press("Control+Home");
  assert.equal(await page.textContent(".token-comment"), '"]"');
  assert.deepEqual(await page.locator(".matched-bracket").allTextContents(), ["[", "]"]);
  assert.equal(await page.locator(".token-comment .matched-bracket").count(), 0);
});

scenario("search takes commands literally, and closing it does not stop the debugger", async (page) => {
  await open(page, "boolx", ":^\\n+\n:_\\n");
  await page.click("#step");
  await shows(page, "#status", "Paused");
  await page.click("#find");
  await page.keyboard.type("\\n");
  await eventually(() => page.locator(".cm-searchMatch").allTextContents(), ["\\n", "\\n"]);
  await page.keyboard.press("Escape");
  assert.equal(await page.locator(".cm-search").count(), 0);
  assert.equal(await page.textContent("#status"), "Paused at the start");
});

scenario("options and hints are in words, not flags", async (page) => {
  await open(page, "bologna", ",.", "x");
  await page.click("#run");
  await shows(page, "#problems", "the option “Input is read as: bytes” reads bytes instead");
  await page.click("#options summary");
  await page.getByLabel("Input is read as").selectOption("bytes");
  assert.equal(await run(page), "x");

  await open(page, "brainfuck", ">>>,.");
  await page.click("#options summary");
  await page.getByLabel("Cells on the tape").fill("3");
  await page.click("#run");
  await shows(page, "#problems", "“Cells on the tape” gives more cells; the option “Leaving the tape: wraps round”");
  assert.doesNotMatch(await page.locator(".program").innerText(), /--|tape-|cell-bits|eof/);

  await open(page, "brainfuck", ",#.!A", "", { bang: "", hash: "" });
  assert.match(await run(page), /\[65\][^]*\nA$/);
});

scenario(
  "a pasted program gets an offer of its language, and none of the example's input",
  async (page) => {
    await site.visit(page);
    await page.selectOption("#examples", { label: "Reverse a line by recursion" });
    assert.equal(await page.inputValue("#input"), "stressed");
    await paste(page, "++++++++[>++++++++<-]>+.");
    assert.equal(await page.inputValue("#input"), "");
    await page.getByRole("button", { name: "Switch to brainfuck" }).click();
    assert.equal(await run(page), "A");

    await page.fill("#input", "my own");
    await paste(page, "+65. +1. _+10.");
    await shows(page, "#offer", "This looks like Bologna");
    await page.click("#decline");
    assert.equal(await page.isVisible("#offer"), false);
    assert.equal(await page.inputValue("#input"), "my own");
    assert.ok(await page.getByRole("radio", { name: "brainfuck" }).isChecked());
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);

scenario("every example has a title, and every language an introduction and a manual", async (page) => {
  await site.visit(page);
  const titles = await page.locator("#examples optgroup option").allTextContents();
  assert.deepEqual(
    titles.filter((title) => /\.\w+$/.test(title)),
    [],
  );
  await page.selectOption("#examples", { label: "Bubble sort, pass by pass" });
  assert.match(await run(page), /\nagdlnopruy\nadglnopruy\n/);

  for (const [title, author] of [
    ["BoolX", "Andrea Calligaris"],
    ["Bologna", "Trevin Small"],
    ["brainfuck", "Urban Müller"],
    ["BooleanFu", "Zachary Smith"],
    ["Boolshit", "Hakerh400"],
  ] as const) {
    await page.getByRole("radio", { name: title }).check();
    await shows(page, "#introduction", author);
    const manual = await page.getByRole("link", { name: `The ${title} manual` }).getAttribute("href");
    assert.match(await (await fetch(site.address + String(manual))).text(), new RegExp(`<h1[^>]*>[^<]*${title}`));
  }
  await page.getByRole("radio", { name: "BooleanFu" }).check();
  await write(page, "i");
  await page.click("#not");
  assert.equal(await program(page), "i¬");
});

scenario("markup stays text", async (page) => {
  const markup = "<img src=x onerror=alert(1)><b>bold</b>";
  await open(page, "brainfuck", ",[.[-],]", markup);
  assert.equal(await run(page), markup);
  await open(page, "booleanfu", `[${markup.slice(-11)}]io`);
  await shows(page, ".truth th", "<b>bold</b>");
  await shows(page, ".schematic text", "<b>bold</b>");
  await write(page, `[${markup.slice(-11)}]`);
  await shows(page, "#problems", "<b>bold</b>");
  assert.equal(await page.locator("main :is(img[src=x], b)").count(), 0);
});

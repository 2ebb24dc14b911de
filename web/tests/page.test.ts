// The page as a visitor meets it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import type { BrowserContextOptions, Page } from "playwright-core";
import type { Work } from "../src/work/formats";
import { gzippedSize, linkTo, openSite, type Site } from "./browser";

const letterA = "^+_+_+_+_+_+^]";
let site: Site;

before(async () => (site = await openSite()));
after(() => site.close());

/** Every test also fails on an uncaught error, and on a request to any other address. */
function scenario(name: string, steps: (page: Page) => Promise<void>, options?: BrowserContextOptions): void {
  test(name, async () => {
    const page = await site.visitor(options);
    const mishaps: string[] = [];
    page.on("pageerror", (error) => mishaps.push(error.message));
    page.on("request", (request) => request.url().includes(site.address) || mishaps.push(request.url()));
    try {
      await steps(page);
    } finally {
      await page.context().close();
    }
    assert.deepEqual(mishaps, []);
  });
}

const open = (page: Page, language: string, source: string, input = "") =>
  site.visit(page, linkTo({ language, source, input }));
const shows = (page: Page, selector: string, text: string | RegExp) =>
  page.locator(selector).filter({ hasText: text }).first().waitFor();
const printed = async (page: Page) => (await page.locator("#output .printed").allTextContents()).join("");
const program = async (page: Page) => (await page.locator(".cm-line").allTextContents()).join("\n");

async function run(page: Page): Promise<string> {
  await page.click("#run");
  await shows(page, "#status", "Finished");
  return printed(page);
}

async function answer(page: Page, line: string): Promise<void> {
  await page.locator("#answer").fill(line);
  await page.keyboard.press("Enter");
}

async function write(page: Page, source: string): Promise<void> {
  await page.locator(".cm-content").click();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(source);
}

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

scenario("a link makes a round trip, without running or touching the draft", async (page) => {
  await site.visit(page);
  await write(page, ',. "¬🧵"');
  await page.getByRole("radio", { name: "Bologna" }).check();
  await page.getByLabel("read").selectOption("byte");
  await page.fill("#input", "7");
  await page.click("#share");
  await shows(page, ".notice", /link/i);
  const link = new URL(page.url()).hash;

  await write(page, "my draft");
  await site.visit(page, link);
  assert.equal(await program(page), ',. "¬🧵"');
  assert.deepEqual([await page.textContent("#status"), await printed(page)], ["Ready", ""]);
  assert.equal(await run(page), "7");

  await write(page, "an edit to the shared program");
  await page.waitForURL((url) => url.hash !== link);
  await site.visit(page, new URL(page.url()).hash);
  assert.equal(await program(page), "an edit to the shared program");
  await site.visit(page);
  assert.equal(await program(page), "my draft");
});

scenario("a damaged link gets a message", async (page) => {
  const link = linkTo({ language: "boolx", source: letterA });
  await site.visit(page, link.slice(0, -3));
  await shows(page, ".notice.bad", "damaged");
  const shown = await program(page);
  for (const [fragment, message] of [
    ["#v2.abc", "newer version"],
    [linkTo({ language: "boolx" }), "damaged"],
    [linkTo({ language: "cobol", source: "" }), "does not have"],
    [linkTo({ language: "boolx", source: " ".repeat(17 << 20) }), "16 MiB"],
  ] as const) {
    await page.goto(site.address + fragment);
    await shows(page, ".notice.bad", message);
  }
  assert.equal(await program(page), shown);
});

scenario("links and drafts of version 1 still open", async (page) => {
  const file = readFileSync(new URL("fixtures/version-1.json", import.meta.url), "utf8");
  const fixtures = JSON.parse(file) as { link: string; key: string; draft: string; work: Work; output: string }[];
  for (const { link, key, draft, work, output } of fixtures) {
    for (const fragment of [link, ""]) {
      await site.visit(page, fragment);
      assert.equal(await program(page), work.source);
      assert.equal(await run(page), output);
      assert.equal(await page.locator("#options :checked:is(input)").count(), Number("unsigned" in work.options));
      await page.evaluate(([name = "", text = ""]) => localStorage.setItem(name, text), [key, draft]);
    }
  }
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

scenario("files open in their own language and encoding, and save", async (page) => {
  await site.visit(page);
  await page.setInputFiles("#file", {
    name: "not.bfu",
    mimeType: "text/plain",
    buffer: Buffer.from("[0]¬o", "latin1"),
  });
  await shows(page, ".cm-line", "[0]¬o");
  assert.equal(await run(page), "1\n");
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
  assert.deepEqual([download.suggestedFilename(), readFileSync(await download.path(), "utf8")], ["not.bfu", "[0]¬o"]);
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

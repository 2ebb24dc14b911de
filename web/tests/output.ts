// The terminal, its input, and the panes round it.

import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { answer, downloaded, eventually, open, printing, run, scenario, screen, shows, write } from "./scenario";

const box = async (page: Page, selector: string) =>
  (await page.locator(selector).boundingBox()) ?? assert.fail(selector);

async function terminalFor(page: Page, output: string | Buffer): Promise<string> {
  await open(page, "bologna", printing(output));
  return run(page);
}

scenario("wide text scrolls instead of wrapping, and can be made to fit", async (page) => {
  await open(page, "bologna", "+120.300 _+10. +111.");
  assert.equal(await run(page), `${"x".repeat(300)}\ny`);
  const overflows = () => page.locator("#terminal").evaluate((box) => box.scrollWidth > box.clientWidth + 8);
  assert.equal(await overflows(), true);
  await page.click("#fit");
  await eventually(overflows, false);
});

scenario("escapes move the cursor and set colours, even below a small pane", async (page) => {
  const rows = (await terminalFor(page, "old\x1b[H\x1b[2J\x1b[30;5Hlow\x1b[2;100Hfar\x1b[1;1H\x1b[41mred")).split("\n");
  assert.deepEqual([rows[0], rows[1], rows[29]], ["red", `${" ".repeat(99)}far`, "    low"]);
  assert.equal(await page.textContent(".xterm-rows .xterm-bg-1"), "red");
});

scenario("no mode or colour that one run sets is left for the next", async (page) => {
  const plain = "\x1b[41mred\x1b[m\tq\nnext";
  const looks = async () => [
    await terminalFor(page, plain),
    await page.evaluate(() =>
      [".xterm-bg-1", ".xterm-rows", ".xterm-scrollable-element"].map((selector) => {
        const drawn = document.querySelector<HTMLElement>(selector) ?? document.body;
        const { color, backgroundColor } = getComputedStyle(drawn);
        return [color, backgroundColor, drawn.style.backgroundColor];
      }),
    ),
  ];
  const first = await looks();
  assert.equal(first[0], "red     q\nnext");
  for (const [csi, osc] of [
    ["\x1b[", "\x1b]"],
    ["\x9b", "\x9d"],
  ]) {
    await terminalFor(page, `${osc}4;1;#00ff00\x07${osc}10;#ff00ff\x07${osc}11;#000080\x07`);
    await terminalFor(page, "between");
    assert.deepEqual(await looks(), first);
    await terminalFor(page, `${csi}20l${csi}3g${csi}4h${csi}?1049h${osc}0;never ended`);
    assert.deepEqual(await looks(), first);
  }
});

scenario("every byte can be told from every other, in the terminal, in hex and in the download", async (page) => {
  const bytes = Buffer.concat([Buffer.from("é€"), Buffer.from([0xe9, 0x80, 0x41, 0xff, 0x90, 0, 0xc3])]);
  assert.equal(await terminalFor(page, bytes), "é€é€Aÿ\\x90\\x00Ã");
  await page.click("#show-hex");
  await shows(page, "#hex", "c3 a9 e2 82 ac e9 80 41");
  assert.deepEqual((await downloaded(page, "#download")).bytes, bytes);
});

scenario(
  "escapes reach neither the clipboard, the title nor the input, and make no links",
  async (page) => {
    await open(page, "bologna", "");
    await page.evaluate(() => navigator.clipboard.writeText("mine"));
    const title = await page.title();
    const link = `\x1b]8;;${page.url()}\x07link\x1b]8;;\x07`;
    const escapes = `\x1b]52;c;dGhlaXJz\x07\x1b]0;theirs\x07\x1b[21t\x1b[6n\x1b[c\x1b[2000000000S${link}`;
    await open(page, "bologna", `${printing(escapes)} _+10. ,.`);
    await page.click("#run");
    assert.equal(await page.locator("#ask.waiting textarea").inputValue(), "");
    await answer(page, "65");
    await eventually(() => screen(page), "link\n65\nA");

    const dialogs: string[] = [];
    page.on("dialog", (dialog) => void (dialogs.push(dialog.message()), dialog.dismiss()));
    const { x, y } = await box(page, ".xterm-screen");
    await page.mouse.move(x + 10, y + 8, { steps: 3 });
    await page.mouse.click(x + 12, y + 8, { delay: 100 });
    assert.deepEqual([dialogs, page.context().pages().length], [[], 1]);
    assert.deepEqual([await page.title(), await page.evaluate(() => navigator.clipboard.readText())], [title, "mine"]);
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);

for (const suspends of [true, false]) {
  scenario(`input is typed in place, ${suspends ? "with" : "without"} suspension`, async (page) => {
    if (!suspends) await page.addInitScript("delete WebAssembly.Suspending");
    await open(page, "bologna", "+10.40 _+63. ,[.,]", "", { eof: "0" });
    await page.click("#run");
    await page.locator("#ask.waiting").waitFor();
    await screen(page);
    const [field, pane] = [await box(page, "#answer"), await box(page, "#terminal")];
    const question = await box(page, '.xterm-rows span:text("?")');
    assert.ok(Math.abs(field.y - question.y) < 2 && Math.abs(field.x - question.x - question.width) < 2);
    assert.ok(field.y + field.height <= pane.y + pane.height + 1);

    await answer(page, "65");
    await answer(page, "66 67");
    await page.locator("#ask.waiting").waitFor();
    await page.click("#end-input");
    await shows(page, "#status", "Finished");
    assert.equal((await screen(page)).trimStart(), "?65\nA66 67\nBC");
  });
}

scenario("a long output scrolls back, downloads whole, and ends at a limit; Stop ends a run", async (page) => {
  await open(page, "bologna", "+65. >+10 { . <+. > }25");
  assert.match(await run(page), /Y\nZ$/);
  await page.locator("#terminal").hover();
  await page.mouse.wheel(0, -2000);
  await eventually(async () => (await screen(page)).slice(0, 3), "A\nB");

  await write(page, "+65. _+10.3000000 _+90.");
  assert.match(await run(page), /Z$/);
  await shows(page, "#printed", "3,000,002 bytes; the start is only in Hex and the download");
  assert.equal((await downloaded(page, "#download")).bytes.toString(), `A${"\n".repeat(3e6)}Z`);

  await write(page, "+65[.100000]");
  await page.click("#run");
  await shows(page, "#problems", "output limit reached (the playground allows 128 MiB)");
  await write(page, "+66.[]");
  await page.click("#run");
  await eventually(() => screen(page), "B");
  await page.click("#stop");
  await shows(page, "#status", /^Stopped$/);
});

scenario("panes are resized by pointer and by key, keep their size, and can be maximised", async (page) => {
  await open(page, "bologna", "+65.");
  const before = await box(page, "#console");
  await page.locator("#divide-console").hover();
  await page.mouse.down();
  await page.mouse.move(300, before.y - 106);
  await page.mouse.up();
  await page.locator("#divide-side").press("ArrowLeft");
  const after = await box(page, "#console");
  assert.ok(Math.abs(after.height - before.height - 100) < 3 && after.width < before.width);
  await page.reload();
  assert.ok(Math.abs((await box(page, "#console")).height - after.height) < 1);

  await page.click("#maximise-console");
  assert.deepEqual(await box(page, "#console"), await box(page, "#panes"));
  assert.equal(await page.isVisible("#editor"), false);
  assert.equal(await run(page), "A");
});

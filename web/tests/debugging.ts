// The debugger, and the state during it and after a run.

import assert from "node:assert/strict";
import { answer, cell, eventually, open, run, scenario, screen, shows } from "./scenario";

scenario("after a fault and at the end, State is the real one, and Back goes on from there", async (page) => {
  await open(page, "bologna", "+65. >+3 /#5");
  await page.click("#run");
  await shows(page, "#state-caption", "At the error, after 4 steps");
  await eventually(async () => [await cell(page, 0), await cell(page, 1)], ["65", "3"]);
  assert.equal(await page.textContent(".fault-command"), "/#5");
  await page.click("#back");
  await eventually(() => cell(page, 1), "0");
  assert.equal(await page.textContent(".next-command"), "+3");

  await open(page, "boolx", "^+_+^#");
  await run(page);
  await shows(page, "#state-caption", "At the end, after 6 steps");
  await eventually(() => page.locator(".row.current .bit").allTextContents(), ["1", "0", "1"]);
  await page.click("#step");
  await shows(page, "#status", "Paused at the start");
});

scenario("while a run waits for input, State is the real one, and Back goes on from there", async (page) => {
  await open(page, "bologna", "+7 >,. >,.");
  await page.click("#run");
  await shows(page, "#state-caption", "Waiting for input, after 2 steps");
  await answer(page, "65");
  await shows(page, "#state-caption", "Waiting for input, after 5 steps");
  await eventually(async () => [await cell(page, 0), await cell(page, 1)], ["7", "65"]);
  await page.click("#back");
  await shows(page, "#status", "Paused after 4 steps");
  await page.click("#forward");
  await shows(page, "#status", "Waiting for input");
  await page.click("#back");
  await shows(page, "#status", "Paused after 4 steps");
  await page.click("#forward");
  await answer(page, "66");
  await shows(page, "#status", "Finished after 7 steps");
  assert.equal(await screen(page), "65\nA66\nB");
});

scenario("a long replay shows its progress, and can be cancelled and resumed", async (page) => {
  await open(page, "brainfuck", "-[-]", "", { "cell-bits": "32" });
  await run(page);
  await shows(page, "#state-caption", /Replaying the run: [\d,]+ steps/);
  assert.equal(await page.isVisible("progress"), true);
  await page.getByRole("button", { name: "Cancel" }).click();
  await shows(page, "#state-caption", "Not known");
  assert.match(String(await page.textContent("#status")), /^Finished/);
  assert.equal(await page.getAttribute("#back", "aria-disabled"), "true");
  await page.getByRole("button", { name: "Resume" }).click();
  await shows(page, "#state-caption", "Replaying");
});

scenario("stepping back restores the state and the output, and asks for no input again", async (page) => {
  await open(page, "brainfuck", ",.+.");
  await page.click("#forward");
  await answer(page, "a");
  await shows(page, "#status", "Finished");
  await page.click("#back");
  await page.click("#back");
  await shows(page, "#status", "Paused after 2 steps");
  assert.equal(await page.textContent(".next-command"), "+");
  await eventually(() => cell(page, 0), "97");
  assert.equal(await screen(page), "a\na");
  await page.click("#reverse");
  await page.click("#forward");
  await shows(page, "#status", "Finished after 4 steps");
  assert.equal(await screen(page), "a\nab");
});

scenario("breakpoints on a line and on one command stop there, forwards and backwards", async (page) => {
  await open(page, "boolx", "^+_+^\n#\n{🧵}>^>_");
  await page.locator(".cm-gutterElement", { hasText: "2" }).click();
  await page
    .locator(".token-change", { hasText: "_" })
    .last()
    .click({ modifiers: ["Alt"] });
  await page.click("#forward");
  await shows(page, "#status", "At a breakpoint after 5 steps");
  assert.equal(await page.textContent(".next-line"), "#");
  await page.click("#forward");
  await shows(page, "#status", "At a breakpoint after 9 steps");
  await page.click("#reverse");
  await shows(page, "#status", "At a breakpoint after 5 steps");

  await open(page, "brainfuck", "+++++");
  await shows(page, ".token-change", "+++++");
  await page.locator("#editor .cm-content").press("End");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("ArrowLeft");
  await page.click("#break");
  await page.click("#forward");
  await shows(page, "#status", "At a breakpoint after 3 steps");
});

scenario("a watch shows its value and stops at a change, and a wrong name gets the reason", async (page) => {
  await open(page, "bologna", "+ > > +65 < + > _");
  await page.locator("#tape .cell").nth(2).click();
  await page.fill("#watch-name", "30000");
  await page.keyboard.press("Enter");
  await shows(page, "#watch-list .wrong", "the cells are 0 to 29999");
  await page.click("#forward");
  await shows(page, "#status", "Watch 2: 0 → 65 'A'");
  await shows(page, "#watch-list .value", "65 'A'");
  await page.getByRole("button", { name: "Stop watching 2" }).click();
  await page.click("#forward");
  await shows(page, "#status", "Finished after 8 steps");
});

scenario("the whole tape can be reached, and so can what a panel leaves out", async (page) => {
  await open(page, "bologna", ":29999+9 :12345+5 :0");
  await run(page);
  await shows(page, "#state-caption", "At the end");
  await page.locator("#tape-cells").evaluate((box) => (box.scrollTop = box.scrollHeight));
  await eventually(() => cell(page, 29999), "9");
  await page.fill("#go-to-cell", "12345");
  await eventually(() => cell(page, 12345), "5");
  await page.click("#to-pointer");
  await shows(page, "#tape .cell.current .label", /^0$/);

  await open(page, "brainfuck", `${"<".repeat(300)}++${">".repeat(300)}`);
  await run(page);
  await shows(page, "#state-caption", "At the end");
  await page.fill("#go-to-cell", "-300");
  await eventually(() => cell(page, -300), "2");

  await open(page, "boolx", "^>".repeat(100));
  await run(page);
  await page.getByRole("button", { name: "Show more" }).click();
  await eventually(() => page.locator(".bits .row").count(), 101);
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

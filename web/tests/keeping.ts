// Nothing typed is ever lost: stored programs, links and files.

import assert from "node:assert/strict";
import type { Work } from "../src/work/formats";
import { linkTo } from "./browser";
import { downloaded, open, program, run, scenario, shows, site, write } from "./scenario";
import { append, choose, fillStorage, fixture, listed, reload, store } from "./stored";

scenario("what is written over an example is in the list, behind Back, and can still be undone", async (page) => {
  await site.visit(page);
  await write(page, "my first");
  await page.fill("#name", "First");
  await page.selectOption("#examples", "nim.bologna");
  await write(page, "my second");
  await page.selectOption("#examples", "hello.b");
  assert.deepEqual(await listed(page), ["Untitled", "First"]);

  await page.goBack();
  await shows(page, ".cm-line", "my second");
  await page.locator("#editor .cm-content").press("Control+z");
  await shows(page, ".cm-line", "Nim, against the computer");
  await page.keyboard.press("Control+y");

  await choose(page, "First");
  await append(page, "!");
  await site.visit(page);
  assert.equal(await program(page), "my first!");
  assert.deepEqual(await listed(page), ["First", "Untitled"]);
  await choose(page, "Untitled");
  await reload(page);
  await shows(page, ".cm-line", "my second");
});

scenario("a program keeps its breakpoints, and a deleted one can be restored", async (page) => {
  await open(page, "brainfuck", "");
  await write(page, "+>\n-<");
  await shows(page, ".token-move", "<");
  await page.keyboard.press("Shift+F9");
  await page.locator(".cm-gutterElement", { hasText: "1" }).click();
  await page.click("#programs");
  await page.getByRole("button", { name: "Delete Untitled" }).click();
  assert.notEqual(await program(page), "+>\n-<");
  await page.getByRole("button", { name: "Restore Untitled" }).click();
  await site.visit(page);
  assert.equal(await page.textContent(".cm-gutterElement.breakpoint"), "1");
  assert.equal(await page.textContent(".breakpoint-command"), "<");
});

scenario("two tabs that edit one program both keep their work", async (page) => {
  await site.visit(page);
  await write(page, "common");
  const other = await page.context().newPage();
  await site.visit(other);
  await append(other, " from the second tab");
  await page.waitForFunction(() => JSON.stringify(localStorage).includes("second tab"));
  await append(page, " from the first tab");
  await shows(page, ".notice", "Another tab");
  assert.deepEqual(await listed(page), ["Untitled (copy)", "Untitled"]);
  await Promise.all([reload(page), reload(other)]);
  await shows(page, ".cm-line", "from the first tab");
  await shows(other, ".cm-line", "from the second tab");
});

scenario("full storage is said aloud, and the work is stored once there is room", async (page) => {
  await site.visit(page);
  await write(page, "old ".repeat(500));
  await fillStorage(page);
  await page.selectOption("#examples", "hello.b");
  await write(page, "precious");
  await shows(page, "#storage-trouble", "storage is full");
  await page.selectOption("#examples", "hello.b");
  await page.click("#programs");
  await shows(page, "#shelf .entry", /Untitled 2.*only in this tab/);
  await page.getByRole("button", { name: "Delete Untitled", exact: true }).click();
  assert.equal(await page.textContent("#storage-trouble"), "");
  await site.visit(page);
  assert.equal(await program(page), "precious");
});

scenario("forbidden storage is said aloud, and the tab keeps the work and warns before it closes", async (page) => {
  await page.addInitScript(`Object.defineProperty(window, "localStorage", {
    get() { throw new DOMException("denied", "SecurityError"); } })`);
  await site.visit(page);
  await shows(page, "#storage-trouble", "does not let the page store");
  await write(page, "precious");
  await page.selectOption("#examples", "hello.b");
  await choose(page, "Untitled");
  assert.equal(await program(page), "precious");
  const [dialog] = await Promise.all([page.waitForEvent("dialog"), page.close({ runBeforeUnload: true })]);
  assert.equal(dialog.type(), "beforeunload");
  await dialog.dismiss();
});

scenario("typing does not write the history", async (page) => {
  await open(page, "brainfuck", "+");
  await page.evaluate(`window.calls = 0;
    for (const how of ["replaceState", "pushState"]) {
      const original = history[how];
      history[how] = (...given) => (++calls, original.apply(history, given));
    }`);
  await page.locator("#editor .cm-content").pressSequentially("+".repeat(20));
  assert.equal(await page.evaluate("calls"), 1);
});

scenario("a link makes a round trip without running, and editing it makes a new program", async (page) => {
  await site.visit(page);
  await write(page, ',. "¬🧵"');
  await page.getByRole("radio", { name: "Bologna" }).check();
  await page.click("#options summary");
  await page.getByLabel("Input is read as").selectOption("bytes");
  await page.fill("#input", "7");
  await page.click("#share");
  await shows(page, ".notice", /link/i);
  const link = new URL(page.url()).hash;

  await append(page, " my own");
  await site.visit(page, link);
  assert.equal(await program(page), ',. "¬🧵"');
  assert.equal(await page.textContent("#status"), "Ready");
  assert.equal(await run(page), "7");
  assert.deepEqual(await listed(page), ["Untitled"]);

  await append(page, ".");
  await reload(page);
  await shows(page, ".cm-line", '🧵".');
  assert.deepEqual(await listed(page), ["Shared program (edited)", "Untitled"]);
});

scenario("a damaged link gets a message", async (page) => {
  await site.visit(page, linkTo({ language: "boolx", source: "^+_+^]" }).slice(0, -3));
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

scenario("links and drafts of version 1 open whole, and a draft is migrated once and left in place", async (page) => {
  const fixtures = fixture("version-1") as { link: string; key: string; draft: string; work: Work; output: string }[];
  for (const { link, key, draft, work, output } of fixtures) {
    for (const fragment of [link, ""]) {
      await site.visit(page, fragment);
      assert.equal(await program(page), work.source);
      assert.equal(await run(page), output.trimEnd());
      const saved = fragment
        ? work
        : await page.evaluate(`JSON.parse(localStorage["bitloom.program.v2." + history.state.id])`);
      assert.deepEqual({ ...(saved as Work), ...work }, saved);
      assert.equal(await page.locator("#options :checked:is(input)").count(), Number("unsigned" in work.options));
      if (fragment) await store(page, { [key]: draft });
    }
    assert.equal(await page.evaluate((key) => localStorage.getItem(key), key), draft);
  }
  await page.click("#programs");
  await page.getByRole("button", { name: "Delete My draft 2" }).click();
  await site.visit(page);
  assert.deepEqual(await listed(page), ["My draft"]);
});

scenario("programs of version 2 open whole, and what cannot be read is left alone", async (page) => {
  const damaged = { "bitloom.program.v2.torn": '{"name":', "bitloom.draft.v1": "[" };
  await site.visit(page);
  await store(page, { ...(fixture("version-2") as Record<string, string>), ...damaged });
  await site.visit(page);
  await shows(page, ".notice.bad", "cannot be read");
  assert.deepEqual(await listed(page), ["Né <b>", "The fewest fields"]);
  assert.equal(await run(page), "A");
  assert.equal(await page.textContent(".cm-gutterElement.breakpoint"), "2");
  assert.equal(await page.textContent(".breakpoint-command"), "+");
  await shows(page, "#watch-list", /^065/);
  await write(page, "an edit");
  const left = await page.evaluate((keys) => keys.map((key) => localStorage.getItem(key)), Object.keys(damaged));
  assert.deepEqual(left, Object.values(damaged));
});

scenario("files open in their own language and encoding, and save", async (page) => {
  await site.visit(page);
  const buffer = Buffer.from("[0]¬o", "latin1");
  await page.setInputFiles("#file", { name: "not.bfu", mimeType: "text/plain", buffer });
  await shows(page, ".cm-line", "[0]¬o");
  assert.equal(await run(page), "1");
  assert.deepEqual(await downloaded(page, "#save"), { name: "not.bfu", bytes: Buffer.from("[0]¬o") });
  assert.deepEqual(await listed(page), ["not"]);
});

// Getting work back: after it has been replaced or edited away, and after the browser has erased it.

import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { downloaded, eventually, program, run, scenario, shows, site, write } from "./scenario";
import { append, choose, fillStorage, fixture, listed, reload, store } from "./stored";

async function begin(page: Page, name: string, source: string): Promise<void> {
  await site.visit(page);
  await write(page, source);
  await page.fill("#name", name);
}

/** Leaves the list open, with the versions in sight. */
async function versionsOf(page: Page, name: string): Promise<string[]> {
  await page.click("#programs");
  await page.getByRole("button", { name: `Earlier versions of ${name}`, exact: true }).click();
  return page.locator(".versions code").allTextContents();
}

async function restore(page: Page, text: string | Buffer, report: string): Promise<void> {
  await page.click("#programs");
  await page.setInputFiles("#backup-file", { name: "all.json", mimeType: "text/plain", buffer: Buffer.from(text) });
  await shows(page, "#restored", report);
  await page.keyboard.press("Escape");
}

scenario("a program that is replaced stays in the list, however many more are tried", async (page) => {
  await begin(page, "Mine", "my own work");
  await page.fill("#input", "its input");
  for (const letter of "abcdefghijkl") await write(page, letter.repeat(9));
  await shows(page, ".notice", "“Untitled 11” is kept in My programs");
  await page.goBack();
  await shows(page, ".cm-line", "kkkkkkkkk");
  await reload(page);
  assert.equal((await listed(page)).length, 13);
  await choose(page, "Mine");
  assert.deepEqual([await program(page), await page.inputValue("#input")], ["my own work", "its input"]);
});

scenario("undoing a replacement returns to the program, and a slip leaves nothing behind", async (page) => {
  await begin(page, "Mine", "my own work");
  await reload(page);
  const shown = async () => [await page.inputValue("#name"), await program(page)];
  await page.locator("#editor .cm-content").press("Control+a");
  await page.keyboard.press("Delete");
  await page.keyboard.press("Control+z");
  assert.deepEqual([await shown(), await listed(page)], [["Mine", "my own work"], ["Mine"]]);

  await write(page, "pasted text");
  await page.keyboard.press("Control+z");
  assert.deepEqual(await shown(), ["Mine", "my own work"]);
  await page.keyboard.press("Control+y");
  assert.deepEqual(
    [await shown(), await listed(page)],
    [
      ["Untitled", "pasted text"],
      ["Untitled", "Mine"],
    ],
  );
});

scenario("a version is kept at a new sitting, a large deletion and after a while, and can come back", async (page) => {
  const line = "a line that is long enough for anyone to miss it";
  await begin(page, "Mine", "what it was on the first day");
  await reload(page);
  await append(page, `\n${line}`);
  await append(page, ".");
  await write(page, "what it was on the first day");
  await append(page, "1");
  await page.clock.setFixedTime(Date.now() + 6 * 60_000);
  await append(page, "2");
  await append(page, "3");
  await reload(page);
  const ends = async () => (await versionsOf(page, "Mine")).map((text) => text.replace(/^….*day/, ""));
  assert.deepEqual(await ends(), ["1", `\n${line}.`, ""]);

  await page.locator(".versions .entry").nth(1).click();
  assert.equal(await program(page), `what it was on the first day\n${line}.`);
  assert.deepEqual(await ends(), ["123", "1", ""]);
  await page.getByRole("button", { name: "Delete Mine" }).click();
  assert.equal(await page.evaluate(() => JSON.stringify(localStorage).includes("first day")), false);
  await page.getByRole("button", { name: "Restore Mine" }).click();
  await reload(page);
  assert.deepEqual(await ends(), ["123", "1", ""]);
});

scenario("earlier versions give their room to a program, unless that cannot help", async (page) => {
  await site.visit(page);
  await store(page, fixture("earlier-1") as Record<string, string>);
  await site.visit(page);
  await fillStorage(page);
  await append(page, "x".repeat(1000));
  await shows(page, "#storage-trouble", "storage is full");
  assert.equal((await versionsOf(page, "Né <b>")).length, 2);
  await page.keyboard.press("Escape");
  await page.locator("#editor .cm-content").press("Control+z");
  await append(page, "x".repeat(100));
  assert.equal(await page.textContent("#storage-trouble"), "");
  await reload(page);
  await shows(page, ".cm-line", "x".repeat(100));
});

for (const granted of [true, false]) {
  scenario(
    `persistent storage is asked for once there is a program, and is ${granted ? "granted" : "refused"}`,
    async (page) => {
      await page.addInitScript(`window.asked = 0; navigator.storage.persist = async () => (++asked, ${granted})`);
      await site.visit(page);
      assert.equal(await page.evaluate("asked"), 0);
      await write(page, "mine");
      await append(page, "!");
      await eventually(() => page.evaluate("asked"), 1);
      assert.equal(await page.isVisible("#risk"), !granted);
      if (!granted) await page.click("#accept-risk");

      await reload(page);
      await eventually(() => page.evaluate("asked"), 1);
      assert.equal(await page.isVisible("#risk"), false);
      await page.click("#programs");
      assert.equal(await page.isVisible("#shelf-risk"), !granted);
    },
  );
}

scenario("all programs download, and come back whole into an empty browser, once", async (page) => {
  const stored = () =>
    page.evaluate(() => Object.values<string>(localStorage).map((text): unknown => JSON.parse(text)));
  await site.visit(page);
  await store(page, fixture("earlier-1") as Record<string, string>);
  await site.visit(page);
  await write(page, "another");
  const { name, bytes } = await downloaded(page, "#back-up-now");
  assert.match(name, /^bitloom-programs-[-\d]{10}\.json$/);
  const programs = async () => new Set((await stored()).filter((item) => !Array.isArray(item)));
  const before = await programs();

  await page.evaluate(() => localStorage.clear());
  await site.visit(page);
  await restore(page, bytes, "Restored 2 programs.");
  await restore(page, bytes, "Restored 0 programs; 2 were here already.");
  assert.deepEqual(await programs(), before);
  assert.equal((await versionsOf(page, "Né <b>")).length, 2);
});

scenario("a backup of version 1 opens whole and overwrites nothing, and a bad one changes nothing", async (page) => {
  const backup = fixture("backup-1") as { programs: object[] };
  const [first] = backup.programs;
  await begin(page, "Né <b>", "its namesake");
  for (const [text, report] of [
    [JSON.stringify(backup).slice(0, -9), "its end is cut off"],
    ["null", "It is not a file that “Download all” made"],
    [JSON.stringify({ ...backup, version: 2 }), "newer version"],
    [JSON.stringify({ ...backup, programs: 7 }), "list of programs is damaged"],
    [JSON.stringify({ ...backup, programs: [first, { ...first, edited: 1e300 }] }), "number 2 is damaged"],
  ] as const) {
    await restore(page, text, report);
  }
  assert.deepEqual(await listed(page), ["Né <b>"]);

  await restore(page, JSON.stringify(backup), "Restored 2 programs.");
  assert.deepEqual((await listed(page)).sort(), ["Né <b>", "Né <b> 2", "The fewest fields"]);
  await choose(page, "Né <b> 2");
  assert.equal(await run(page), "A");
  assert.equal(await page.textContent(".cm-gutterElement.breakpoint"), "2");
  await versionsOf(page, "Né <b> 2");
  await page.locator(".versions .entry").last().click();
  assert.equal(await run(page), "z");
  assert.equal(await page.inputValue("#name"), "Né <b> 2");
});

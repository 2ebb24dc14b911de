// What the page draws over the source: hints, the extent of a problem, and a profile's heat.

import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { eventually, open, program, scenario, screen, shows, write } from "./scenario";

const hints = (page: Page) => page.locator(".inlay-hint").evaluateAll((all) => all.map((hint) => hint.dataset.text));

const heat = (page: Page) =>
  page
    .locator('#editor [class^="heat-"]')
    .evaluateAll((all) =>
      all.map((mark) => `${mark.textContent} ${mark.classList.value} ${mark.getAttribute("title")}`),
    );

scenario("hints follow the text without being part of it, and a problem is marked to its end", async (page) => {
  await open(page, "bologna", '"🧵" >2\n>');
  await eventually(() => hints(page), ["cell 2", "cell 3"]);
  assert.equal(await program(page), '"🧵" >2\n>');
  await write(page, ">5");
  await eventually(() => hints(page), ["cell 5"]);

  // It is longer than the excerpt that a terminal gets.
  const command = `/${"0".repeat(300)}`;
  await write(page, `"🧵" +${command} +`);
  await page.click("#run");
  await eventually(async () => (await page.locator(".fault-command").allTextContents()).join(""), command);
});

scenario("Profile shows heat after an end, a fault or Stop, until the next edit", async (page) => {
  await open(page, "brainfuck", "🧵 ++++++++[>++++++++<-]>+.>[+]");
  await page.click("#profile");
  await shows(page, "#status", "Finished");
  assert.equal(await screen(page), "A");
  assert.deepEqual(await heat(page), [
    "++++++++[ heat-1 Ran 1 time",
    ">++++++++<-] heat-4 Ran 8 times",
    ">+.>[ heat-1 Ran 1 time",
    "+] heat-0 Never ran",
  ]);
  await write(page, "+[]");
  assert.deepEqual(await heat(page), []);
  await page.click("#profile");
  await shows(page, ".heat-4", "]");
  await page.click("#stop");
  assert.equal((await heat(page)).length, 2);

  await open(page, "bologna", "+2 >/# +3");
  await page.click("#profile");
  await shows(page, "#status", "Stopped by an error");
  assert.equal((await heat(page)).at(-1), "+3 heat-0 Never ran");
});

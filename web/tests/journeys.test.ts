// The page's main journeys, and the language cases, in Chromium, Firefox and WebKit. BROWSERS=WebKit tries only one.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { after, before, describe, test } from "node:test";
import { fileURLToPath } from "node:url";
import type { Outcome, Run } from "../src/core/protocol";
import { linkTo, serve } from "./browser";
import { assertOutcome, caseFiles, casesIn, loadFor, sourceOf } from "./cases";
import { keys, Tab } from "./tab";
import { browsers, openSession, type Session } from "./webdriver";

const screen = ".xterm-rows > div";
const example = (path: string) => readFileSync(new URL(`../../examples/${path}`, import.meta.url), "utf8");
const open = (tab: Tab, language: string, source: string, input = "", options = {}) =>
  tab.visit(linkTo({ language, source, input, options }));

async function run(tab: Tab, output: RegExp): Promise<void> {
  await tab.click("#run");
  await tab.shows("#status", /^Finished/);
  await tab.shows(screen, output);
}

async function answer(tab: Tab, line: string): Promise<void> {
  await tab.shows("#status", /^Waiting for input/);
  await tab.type(line + keys.enter);
}

async function write(tab: Tab, source: string): Promise<void> {
  await tab.click("#editor .cm-content");
  await tab.type("a", keys.control);
  await tab.type(source);
}

/** A run in a worker of the page's. Bytes stand as code units. */
const runInWorker = `const [core, script, request, source, input] = arguments;
  const bytesOf = (text) => Uint8Array.from(text, (unit) => unit.charCodeAt(0));
  window.compiled ??= fetch(core).then((file) => file.arrayBuffer()).then(WebAssembly.compile);
  return window.compiled.then((module) => new Promise((resolve, reject) => {
    const worker = new Worker(script, { type: "module" });
    let output = "";
    worker.onmessage = ({ data }) => {
      if (data.type === "output") for (const byte of data.bytes) output += String.fromCharCode(byte);
      if (data.type === "reply") resolve(JSON.stringify([data.reply, output]));
      if (data.type === "failure") reject(new Error(data.message));
      if (data.type === "reply" || data.type === "failure") worker.terminate();
    };
    worker.postMessage({ type: "module", module, suspend: "Suspending" in WebAssembly });
    for (const bytes of [bytesOf(input), null]) worker.postMessage({ type: "input", bytes });
    worker.postMessage({ type: "call", kind: "run", request, bytes: bytesOf(source) });
  }));`;

const journeys: Record<string, (tab: Tab) => Promise<void>> = {
  async "each language's first example is checked, shown and run"(tab) {
    await tab.visit();
    for (const [language, output] of [
      ["boolx", /^Hello, loom!$/],
      ["bologna", /^Hello, deli!$/],
      ["brainfuck", /^Hi, tape!$/],
      ["booleanfu", /^0\n1$/],
      ["boolshit", /^[01]+$/],
    ] as const) {
      await tab.click(`label:has(#language-${language})`);
      await run(tab, output);
      assert.deepEqual(await tab.mishaps(), []);
    }
  },

  async "a mistake, a fault and a wrong name each get their reason"(tab) {
    await open(tab, "bologna", "+[");
    await tab.shows("#problems .error .place", /^1:2$/);
    await open(tab, "bologna", "+65. >+3 /#5");
    await tab.click("#run");
    await tab.shows("#problems .error", /division by zero/);
    await tab.shows("#state-caption", /^At the error, after 4 steps$/);
    await tab.click("#watch-name");
    await tab.type(`30000${keys.enter}`);
    await tab.shows("#watch-list .wrong", /the cells are 0 to 29999/);
  },

  async "a run takes typed input, and the debugger goes back from there"(tab) {
    await open(tab, "bologna", "+7 >,. >,.");
    await tab.click("#run");
    await answer(tab, "65");
    await tab.shows("#state-caption", /^Waiting for input, after 5 steps$/);
    await tab.shows("#tape .cell .value", /^7\n65\n0\n/);
    await tab.click("#back");
    await tab.shows("#status", /^Paused after 4 steps$/);
    await tab.click("#forward");
    await answer(tab, "66");
    await tab.shows("#status", /^Finished after 7 steps$/);
    await tab.shows(screen, /^65\nA66\nB$/);
  },

  async "hot code is compiled, profiled, stopped, and ended by a limit"(tab) {
    await open(tab, "boolx", example("boolx/pi.bx"), "100\n");
    await run(tab, /^3\.14159265358979/);
    await open(tab, "brainfuck", ",[>-[>-[>++[-->+<]<-]<-]<.,]", "loom", { eof: "0" });
    await run(tab, /^loom$/);
    await tab.click("#profile");
    await tab.shows("#editor [class*=heat]", /\[/);
    await open(tab, "bologna", "+66.[]");
    await tab.click("#run");
    await tab.shows(screen, /^B$/);
    await tab.click("#stop");
    await tab.shows("#status", /^Stopped$/);
    await open(tab, "brainfuck", `+[${">".repeat(1000)}+]`);
    await tab.click("#run");
    await tab.shows("#problems .error", /the playground allows 512 MiB/);
  },

  async "hot loops can be nested deeply"(tab) {
    const nest = `>>${"+".repeat(42)}[[>+<-]++>-]<[<]>${"[>".repeat(42)}${"<-]".repeat(42)}<<`;
    await open(tab, "brainfuck", `++++[>-[>-[${nest}-]<-]<-]${"+".repeat(65)}.`);
    await run(tab, /^A$/);
  },

  async "the pictures are drawn"(tab) {
    await open(tab, "booleanfu", "([a]i) ([b]i) [both] ([a]^[b]) o", "1 0");
    await tab.shows(".schematic", /both/);
    await tab.shows(".truth tbody", /^000010100111$/);
    await open(tab, "bologna", "+123. >,");
    await tab.click("#tab-listing");
    await tab.shows("#listing", /\b123\b/);
    await tab.click("#tab-history");
    await tab.shows("#history-caption", /^Steps 0 to 3\b/);
    await open(tab, "boolshit", ">~[[<]>[>]~]");
    await tab.click("#tab-history");
    await tab.shows("#history-caption", /^Steps 0 to 1,000\./);
  },

  async "one run's modes are not the next one's"(tab) {
    await open(tab, "brainfuck", ",[.,]", "\x1b[20la\nb", { eof: "0" });
    await run(tab, /^a\n b$/);
    await tab.click("#input");
    await tab.type("a", keys.control);
    await tab.type(`c${keys.enter}d`);
    await run(tab, /^c\nd$/);
  },

  async "programs are stored, kept when replaced, shared and restored"(tab) {
    await tab.visit();
    await write(tab, "my first");
    await write(tab, "another");
    await tab.click("#share");
    await tab.shows(".notice", /link/i);
    await tab.visit(String(await tab.evaluate("return location.hash")));
    await tab.shows(".cm-line", /^another$/);
    await tab.click("#programs");
    await tab.shows("#shelf strong", /^Untitled 2\nUntitled$/);
    await tab.click("#shelf li:last-child .entry");
    await tab.shows(".cm-line", /^my first$/);
    const persists = await tab.evaluate("return navigator.storage?.persist() ?? false");
    await tab.shows("#risk:not([hidden])", persists ? /^$/ : /may erase/);
    await tab.click("#programs");
    await tab.chooseFile("#backup-file", fileURLToPath(new URL("fixtures/backup-1.json", import.meta.url)));
    await tab.shows("#restored", /^Restored 2 programs\.$/);
  },

  async "the language cases pass, compiled"(tab) {
    const assets = readdirSync(new URL("../dist/assets/", import.meta.url));
    const files = ["core-", "worker-"].map((prefix) => `assets/${assets.find((name) => name.startsWith(prefix))}`);
    await tab.visit();
    for (const given of caseFiles.flatMap(casesIn)) {
      // A long program makes a larger unit than browsers take, and only the default engine does without one.
      const request: Run = { ...loadFor(given), engine: given.source.length < 10_000 ? "eager" : undefined };
      const reply = await tab.evaluate(runInWorker, ...files, request, sourceOf(given).toString("latin1"), given.stdin);
      assertOutcome(given, request.engine, ...(JSON.parse(String(reply)) as [Outcome, string]));
    }
  },
};

const wanted = process.env.BROWSERS?.split(",") ?? Object.keys(browsers);
for (const browser of wanted) {
  void describe(browser, () => {
    let site: Awaited<ReturnType<typeof serve>> | undefined;
    let session: Session | undefined;
    before(async () => {
      assert.ok(browser in browsers, `BROWSERS may name ${Object.keys(browsers).join()}`);
      site = await serve();
      session = await openSession(browser as keyof typeof browsers);
    });
    after(async () => {
      await session?.close();
      site?.server.close();
    });
    for (const [name, journey] of Object.entries(journeys)) {
      test(name, async () => {
        assert.ok(session && site);
        const tab = new Tab(session.send, site.address);
        await session.send("Navigate", { url: `${site.address}manual/index.html` });
        await tab.evaluate("localStorage.clear()");
        await journey(tab);
        assert.deepEqual(await tab.mishaps(), []);
      });
    }
  });
}

// The parts of the page that need no browser, on more cases than a browser has time for.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { extname } from "node:path";
import { test } from "node:test";
import { Core } from "../src/core/core";
import { OutputDecoder } from "../src/output/decoder";
import { Extent } from "../src/output/extent";
import { replaces, withVersion } from "../src/work/earlier";
import { programOf, type StoredProgram } from "../src/work/formats";
import { guessExtension } from "../src/work/guess";
import { reworded } from "../src/work/wording";

const examples = new URL("../../examples/", import.meta.url);
const example = (path: string) => readFileSync(new URL(path, examples), "utf8");
const module = new WebAssembly.Module(readFileSync(new URL("../../build/web/bin/core.wasm", import.meta.url)));

let printed = "";
const ignore = () => undefined;
const write = (bytes: Uint8Array) => void (printed += Buffer.from(bytes).toString());
const core = new Core(
  module,
  { read: () => new Uint8Array(), write, remark: ignore, heat: ignore, tick: ignore },
  false,
);

async function brainfuck(source: string, input = ""): Promise<string> {
  printed = "";
  await core.call("run", { language: "brainfuck", options: { bang: "" } }, Buffer.from(`${source}!${input}`));
  return printed;
}

test("the brainfuck examples print what they say", async () => {
  const entries = (row: number) => Array.from({ length: row + 1 }, (_, k) => ((row & k) === k ? "* " : "  "));
  const triangle = Array.from({ length: 32 }, (_, row) => `${" ".repeat(31 - row)}${entries(row).join("")}\n`);
  assert.equal(await brainfuck(example("brainfuck/sierpinski.b")), triangle.join(""));

  assert.equal(await brainfuck(example("brainfuck/sort.b"), "dcbb\nrest"), "dcbb\ncbbd\nbbcd\nbbcd\n");
  assert.equal(await brainfuck(example("brainfuck/sort.b")), "");

  const patch = (x: number, y: number) => `\x1b[48;2;${String(10 * x).padStart(3, "0")};${100 + 10 * y};200m   `;
  const row = (y: number) => `${Array.from({ length: 20 }, (_, x) => patch(x, y)).join("")}\x1b[m\n`;
  assert.equal(await brainfuck(example("brainfuck/colours.b")), Array.from({ length: 10 }, (_, y) => row(y)).join(""));
});

test("every example's language is guessed, and prose has none", () => {
  const expected: Record<string, string> = { bx: ".bx", bologna: ".bf", b: ".bf", bfu: ".bfu", bsh: ".bsh" };
  for (const path of readdirSync(examples, { recursive: true, encoding: "utf8" })) {
    const extension = expected[extname(path).slice(1)];
    if (extension) assert.equal(guessExtension(example(path)), extension, path);
  }
  for (const text of ["", "+.", "Well, is this - or that - a program? No."])
    assert.equal(guessExtension(text), undefined);
});

/** For each cell, the step of its last flip, by the language's definition. */
function lastFlips(source: string, steps: number): number[] {
  const code = source.replace(/[^<>~[\]]/g, "");
  const [partners, opened, tape, flips]: [number[], number[], boolean[], number[]] = [[], [], [], []];
  for (let at = 0; at < code.length; ++at) {
    if (code[at] === "[") opened.push(at);
    if (code[at] === "]") partners[(partners[at] = opened.pop() ?? 0)] = at;
  }
  for (let [step, at, pointer] = [1, 0, 0]; step <= steps && at < code.length; ++step, ++at) {
    const command = code[at];
    if (command === "~") [tape[pointer], flips[pointer]] = [!tape[pointer], step];
    else if (command === "<" || command === ">") pointer += command === "<" ? -1 : 1;
    else if ((command === "]") === !!tape[pointer]) at = partners[at] ?? 0;
  }
  return flips;
}

test("a Boolshit cell is shown as settled from its last flip, and one that flips for ever is not", async () => {
  for (const [source, first] of [
    [">~[[<]>[>]~]", [0, 2]],
    ["~>~[>~~<]", [1, 3, null]],
    ["~[>~]", [1, 4]],
    [">~[[<]>~~[>]~]", [0, null]],
    [example("boolshit/counter.bsh"), []],
    [example("boolshit/first-bit.bsh"), []],
    [example("boolshit/identity.bsh"), []],
    [example("boolshit/unary.bsh"), []],
  ] as const) {
    const request = { language: "boolshit", options: {}, input: { text: "", ended: true }, from: 0, stride: 10 };
    const { settled } = await core.call("history", request, Buffer.from(source));
    const flips = lastFlips(source, 4e6);
    assert.deepEqual(settled.slice(0, first.length), first, source);
    assert.notEqual(settled[0], null, source);
    settled.forEach((since, cell) => assert.ok(since === null || since === (flips[cell] ?? 0), `${cell} in ${source}`));
  }
});

test("output decodes alike wherever it is cut", () => {
  const bytes = Buffer.concat([Buffer.from("a€🧵"), Buffer.from([0xe2, 0x41, 0xed, 0xb0, 0xb1, 0xf0, 0xb1])]);
  for (let cut = 0; cut <= bytes.length; ++cut) {
    const decoder = new OutputDecoder();
    const text = decoder.decode(bytes.subarray(0, cut)) + decoder.decode(bytes.subarray(cut)) + decoder.flush();
    assert.equal(text, "a€🧵âAí°±ð±");
  }
});

test("the terminal's size allows for tabs, wide letters and moves of the cursor, but not for colours", () => {
  for (const [text, columns, rows] of [
    ["abc\nde\rf", 3, 0],
    ["a\tb漢─", 12, 0],
    ["\x1b[38;5;200mab\x1b[m", 2, 0],
    ["\x1b[40;90Hx\x1b[5Cy", 96, 41],
    ["\x1b[99999;99999H", 1000, 200],
  ] as const) {
    const extent = new Extent();
    for (const character of text) extent.add(character);
    assert.deepEqual([extent.columns, extent.rows], [columns, rows], text);
  }
});

test("a text replaces a program if little of that is left", () => {
  for (const [before, after, expected] of [
    ["+++[->+<]", ",[.,]", true],
    ["+++[->+<]", "", true],
    ["one\n\n\n\n\n\ntwo", "un\n\n\n\n\n\ndeux", true],
    ["+", "", false],
    ["", "anything", false],
    ["+++", `+++${"-".repeat(99)}`, false],
    ["first\nthe long middle\nlast", "1st\nthe long middle\nend", false],
  ] as const) {
    assert.equal(replaces(before, after), expected, before);
  }
});

test("a busy hour pushes out neither the last few versions nor yesterday's", () => {
  const blank = programOf({ language: "", source: "", input: "", options: {} }, "");
  const minutes = [0, 1440, ...Array.from({ length: 60 }, (_, minute) => 2880 + minute)];
  const add = (versions: StoredProgram[], minute: number) => withVersion(versions, { ...blank, edited: minute * 6e4 });
  const kept = minutes.reduce(add, []).map(({ edited }) => edited / 6e4);
  assert.deepEqual([kept.length, kept.slice(0, 4), kept.slice(-2)], [8, [2939, 2938, 2937, 2936], [1440, 0]]);
});

test("flags become words, except in the visitor's own text", async () => {
  const { languages } = await core.call("languages", {});
  const bologna = languages.find(({ name }) => name === "bologna") ?? assert.fail();
  assert.equal(reworded("`--read` --unsigned makes", bologna), "`--read` the option “Cells are 0 to 255” makes");
  assert.equal(reworded("limit (--max-memory 512M)", bologna), "limit (the playground allows 512 MiB)");
  assert.equal(
    reworded("this is a bug in Bitloom, not in the program; --engine step may work", bologna),
    "this is a bug in Bitloom, not in the program; Continue runs it without compiling, which may work",
  );
});

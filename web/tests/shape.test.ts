// Shapes that WebKit takes badly, which neither the core nor its units may have. No journey could reach every place.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { Core } from "../src/core/core";

const core = fileURLToPath(new URL("../../build/web/bin/core.wasm", import.meta.url));
const output = (tool: string, ...words: string[]) =>
  execFileSync(tool, [...words, core], { encoding: "latin1", maxBuffer: Infinity });
const text = output("wasm2wat", "--enable-exceptions", "--no-debug-names");

test("no call comes just before an edge of a try block", () => {
  const edge = / +(?:try|catch|catch_all|delegate)\b/.source;
  const count = (pattern: string) => text.match(new RegExp(pattern, "g"))?.length ?? 0;
  assert.ok(count(`\n${edge}`) > 1000);
  assert.equal(count(`\n +call.*\n${edge}`), 0);
});

test("few functions use up WebKit's budget for inlining", (context) => {
  // Its maximumWasmCalleeSizeForInlining, maximumWasmDepthForInlining and maximumWasmCallerSizeForInlining.
  const [largestCallee, deepest, budget] = [200, 8, 10_000];
  const listed = output("wasm-objdump", "--details", "--section=Code").matchAll(/func\[(\d+)\] size=(\d+)/g);
  const sizes = new Map(Array.from(listed, ([, index, size]) => [Number(index), Number(size)]));
  const callees = new Map<number, number[]>();
  for (const body of text.split("\n  (func (;").slice(1)) {
    const calls = Array.from(body.matchAll(/ call (\d+)/g), ([, index]) => Number(index));
    callees.set(parseInt(body), calls);
  }
  const spend = (caller: number, depth: number, spent: number): number => {
    for (const callee of callees.get(caller) ?? []) {
      const size = sizes.get(callee) ?? Infinity;
      if (size < largestCallee && depth < deepest && spent < budget) spent = spend(callee, depth + 1, spent + size);
    }
    return spent;
  };
  const costly = [...sizes.keys()].filter((index) => spend(index, 0, 0) >= budget).length;
  context.diagnostic(`${costly} of ${sizes.size}`);
  assert.ok(callees.size === sizes.size && sizes.size > 1000 && costly < sizes.size / 10);
});

test("a unit nests few loops, however many the program does", async (context) => {
  const printed: number[] = [];
  const ignore = () => undefined;
  const write = (bytes: Uint8Array) => void printed.push(...bytes);
  const host = { read: () => new Uint8Array(), write, remark: ignore, heat: ignore, tick: ignore };
  const { Module } = WebAssembly;
  const instance = new Core(new Module(readFileSync(core)), host, false);
  let deepest = 0;
  context.mock.method(WebAssembly, "Module", function (input: Uint8Array) {
    const open: string[] = [];
    const unit = execFileSync("wasm2wat", ["-"], { input, encoding: "latin1", maxBuffer: Infinity });
    for (const [, word = ""] of unit.matchAll(/^ +(loop|block|if|end)\b/gm)) {
      if (word === "end") open.pop();
      else open.push(word);
      deepest = Math.max(deepest, open.filter((each) => each === "loop").length);
    }
    return new Module(input);
  });
  // It sets 60 cells to 2, and then each loop counts one of them down.
  const source = `>${"+".repeat(60)}[[>+<-]++>-]<[<]>${"[>".repeat(60)}${"<.-]".repeat(60)}`;
  await instance.call("run", { language: "brainfuck", options: {}, engine: "eager" }, Buffer.from(source));
  assert.equal(printed.join(""), "21".repeat(60));
  assert.ok(deepest > 10 && deepest < 30, `${deepest} loops deep`);
});

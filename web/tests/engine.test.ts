// The WebAssembly engine against random IR, in Node.js. tests/wasm/random_ir.cpp is the other side.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { link, type SystemExports } from "../src/core/imports";

interface Exports extends SystemExports {
  try_seed(seed: number): number;
}

const module = new WebAssembly.Module(readFileSync(new URL("../../build/web/bin/random_ir.wasm", import.meta.url)));
const count = Number(process.env.RANDOM_FUNCTIONS ?? 1000);

test("the engines compute what random IR means", (context) => {
  const exports = link(module, {}, () => performance.now()) as Exports;
  const table = exports.__indirect_function_table;
  const functions = table.length;
  const census = new Map<string, number>();
  for (let seed = 0; seed < count; ++seed) {
    const address = exports.try_seed(seed);
    const memory = Buffer.from(exports.memory.buffer);
    const [tried = "", ...failure] = memory.toString("utf8", address, memory.indexOf(0, address)).split("\n");
    assert.equal(failure.join("\n"), "", `seed ${seed}: ${failure.join("\n")}`);
    for (const word of new Set(tried.trim().split(" "))) census.set(word, (census.get(word) ?? 0) + 1);
  }
  context.diagnostic([...census].join(" "));
  const share = (word: string) => (census.get(word) ?? 0) / count;
  assert.equal(share("WebAssembly"), 1);
  assert.ok(share("spilled") > 0.2 && share("refuelled") > 0.2 && share("irreducible") > 0.01);
  assert.equal(table.length, functions + 1, "each function leaves its place in the table to the next");
});

test("an import that is not listed fails to link", () => {
  const core = new WebAssembly.Module(readFileSync(new URL("../../build/web/bin/core.wasm", import.meta.url)));
  assert.throws(() => link(core, {}, () => 0), WebAssembly.LinkError);
});

// The WebAssembly build against the language cases, on each engine, in Node.js.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { Core } from "../src/core/core";
import type { Load, Run } from "../src/core/protocol";

interface Case {
  name: string;
  file: string;
  source: string;
  encoding?: string;
  args: string[];
  stdin: string;
  stdout: string;
  exit: number;
  at?: string;
}

const folder = new URL("../../tests/cases/", import.meta.url);
const module = new WebAssembly.Module(readFileSync(new URL("../../build/web/bin/core.wasm", import.meta.url)));
const statuses = ["ok", "fault", "usage", "limit", "never"];

// The cases name their encodings as Python does.
function encoded(source: string, encoding = "utf-8"): Buffer {
  const text = /^utf-(8-sig|16|32)$/.test(encoding) ? `\uFEFF${source}` : source;
  if (encoding.startsWith("utf-8")) return Buffer.from(text);
  if (encoding === "utf-16-be") return Buffer.from(text, "utf16le").swap16();
  if (encoding.startsWith("utf-16")) return Buffer.from(text, "utf16le");
  assert.match(encoding, /^(cp1252|latin-?1)$/);
  return Buffer.from(text, "latin1");
}

function loadFor({ file, args }: Case): Load {
  const load: Load = { name: file, language: "", options: {} };
  const words = args.flatMap((word) => word.split("="));
  for (const [index, word] of words.entries()) {
    if (!word.startsWith("--")) continue;
    const value = words[index + 1]?.replace(/^--.*/, "") ?? "";
    if (word === "--lang") load.language = value;
    else if (word === "--timeout") load.timeout = Number(value);
    else if (word === "--max-output") load.maxOutput = Number(value);
    else if (word === "--max-memory") load.maxMemory = parseInt(value) << 20;
    else load.options[word.slice(2)] = value;
  }
  return load;
}

async function check(given: Case, engine: Run["engine"]): Promise<void> {
  let input = Buffer.from(given.stdin, "latin1");
  let output = "";
  const host = {
    read(size: number) {
      const part = input.subarray(0, size);
      input = input.subarray(size);
      return part;
    },
    write: (bytes: Uint8Array) => void (output += Buffer.from(bytes).toString("latin1")),
    remark: () => undefined,
    heat: () => undefined,
    tick: () => undefined,
  };
  const core = new Core(module, host, false);
  const { status, error } = await core.call(
    "run",
    { ...loadFor(given), engine },
    encoded(given.source, given.encoding),
  );
  const at = given.at && error ? `${error.line}:${error.column}` : undefined;
  assert.deepEqual(
    { name: given.name, engine, status, output, at },
    { name: given.name, engine, status: statuses[given.exit], output: given.stdout, at: given.at },
  );
}

for (const file of readdirSync(folder)) {
  test(`the cases in ${file}`, async () => {
    const lines = readFileSync(new URL(file, folder), "utf8").trim().split("\n");
    for (const line of lines) {
      for (const engine of [undefined, "eager", "portable"] as const) await check(JSON.parse(line) as Case, engine);
    }
  });
}

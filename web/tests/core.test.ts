// The WebAssembly build against the language cases, on each engine, in Node.js.

import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Core } from "../src/core/core";
import type { Run } from "../src/core/protocol";
import { assertOutcome, caseFiles, casesIn, loadFor, sourceOf, type Case } from "./cases";

const module = new WebAssembly.Module(readFileSync(new URL("../../build/web/bin/core.wasm", import.meta.url)));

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
  const outcome = await core.call("run", { ...loadFor(given), engine }, sourceOf(given));
  assertOutcome(given, engine, outcome, output);
}

for (const file of caseFiles) {
  test(`the cases in ${file}`, async () => {
    for (const given of casesIn(file)) {
      for (const engine of [undefined, "eager", "portable"] as const) await check(given, engine);
    }
  });
}

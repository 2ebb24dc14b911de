// The language server, driven by headless Neovim.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { LspConformance } from "./lsp-types";
import { bitloom, root, saved, scratch } from "./support";

interface Seen {
  messages: { method: string; value: unknown }[];
}

test("Neovim finds a mistake, mends it, follows a call and renames its label", () => {
  const file = saved("a program.bx", "{😀} $/@{echo} $\r\n:{end} ~\r\n{é} :{echo} []\r\n");
  const SEEN = join(scratch, "seen.json");
  const setUp = ["--cmd", "let &runtimepath ..= ',' .. $VIM_FILES", "-c", "lua dofile(vim.env.SCRIPT)"];
  execFileSync("nvim", ["--headless", "--clean", "-n", ...setUp, file], {
    env: {
      ...process.env,
      BITLOOM: bitloom,
      SCRIPT: join(__dirname, "neovim.lua"),
      SEEN,
      VIM_FILES: join(root, "editors/vim"),
      XDG_CACHE_HOME: scratch,
      XDG_STATE_HOME: scratch,
    },
    stdio: "pipe",
    timeout: 120_000,
  });

  const { messages, ...seen } = JSON.parse(readFileSync(SEEN, "utf8")) as Seen;
  assert.deepEqual(seen, {
    marked: "’",
    hover: "It calls the selected label, as a function with cells of its own.",
    definition: [3, 5],
    outline: ["label 0 (end)", "label 1 (echo)"],
    exit: 0,
  });
  assert.equal(readFileSync(file, "utf8"), "{😀} $/@{échos} $'\r\n:{end} ~\r\n{é} :{échos} []\r\n");

  const conformance = new LspConformance();
  for (const { method, value } of messages) conformance.record(method, value);
  conformance.assertAllHold(8);
});

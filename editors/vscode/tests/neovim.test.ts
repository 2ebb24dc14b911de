// The language server, driven by headless Neovim.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { test } from "node:test";

import { LspConformance } from "./lsp-types";
import { bitloom, root, saved, scratch } from "./support";

interface Seen {
  messages: { method: string; value: unknown }[];
}

/** Runs one of the scripts beside this file, and gives what it has saved. */
function neovim(script: string, file: string, ...words: string[]): unknown {
  const SEEN = join(scratch, `${script}.json`);
  const setUp = ["--cmd", "let &runtimepath ..= ',' .. $VIM_FILES", ...words, "-c", "lua dofile(vim.env.SCRIPT)"];
  execFileSync("nvim", ["--headless", "--clean", "-n", ...setUp, file], {
    cwd: scratch,
    env: {
      ...process.env,
      PATH: [dirname(bitloom), process.env.PATH].join(delimiter),
      SCRIPT: join(__dirname, script),
      SEEN,
      VIM_FILES: join(root, "editors/vim"),
      XDG_CACHE_HOME: scratch,
      XDG_STATE_HOME: scratch,
    },
    stdio: "pipe",
    timeout: 120_000,
  });
  return JSON.parse(readFileSync(SEEN, "utf8"));
}

test("with the manual's set-up, one server checks all files", () => {
  const snippet = /```lua\n([^]*?)```/.exec(readFileSync(join(root, "docs/editors.md"), "utf8"))?.[1];
  saved("init.lua", snippet ?? "");
  saved("second.bx", "{");
  const seen = neovim("neovim-set-up.lua", saved("first.b", "["), "--cmd", "luafile init.lua");
  assert.deepEqual(seen, { errors: 2, servers: 1 });
});

test("Neovim finds a mistake, mends it, follows a call and renames its label", () => {
  const file = saved("a program.bx", "{😀} $/@{echo} $\r\n:{end} ~\r\n{é} :{echo} []\r\n");
  const { messages, ...seen } = neovim("neovim.lua", file) as Seen;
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

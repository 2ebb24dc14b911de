// The parts of the extension that need no VS Code, and its package.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";

import { complaintAbout, runArguments } from "../src/tool";
import { bitloom, build, saved, scratch } from "./support";

test("a missing or unusable command gets advice", async () => {
  assert.equal(await complaintAbout(bitloom), undefined);
  assert.match((await complaintAbout(join(scratch, "nothing"))) ?? "", /was not found.*PATH.*"bitloom.path"/);
  assert.match((await complaintAbout("")) ?? "", /was not found/);
  assert.match((await complaintAbout("false")) ?? "", /too old/);
});

test("a file runs with its options, whatever it is called", () => {
  saved("-e $(x).txt", ",+2.");
  const words = runArguments("-e $(x).txt", "bologna", { eof: -1, unsigned: true, bang: false });
  assert.equal(execFileSync(bitloom, words, { cwd: scratch, input: "", encoding: "utf8" }), "\x01");
});

test("the package has every file that its manifest names, its notices, and the command's version", () => {
  const read = (file: string) =>
    execFileSync("unzip", ["-p", join(build, "bitloom.vsix"), join("extension", file)], { encoding: "utf8" });
  const manifest = read("package.json");
  const files = manifest.match(/(?<=")\.\/[^"]+/g) ?? [];
  assert.ok(files.length > 5);
  for (const file of files) assert.notEqual(read(file), "", file);
  assert.match(read("dist/licences.txt"), /vscode-languageclient\n\n[^]*Microsoft/);
  const { version } = JSON.parse(manifest) as { version: string };
  assert.equal(execFileSync(bitloom, ["--version"], { encoding: "utf8" }), `bitloom ${version}\n`);
});

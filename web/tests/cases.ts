// The language cases, as requests to the core.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import type { Load, Outcome, Run } from "../src/core/protocol";

export interface Case {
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
const statuses = ["ok", "fault", "usage", "limit", "never"];

// The cases name their encodings as Python does.
export function sourceOf({ source, encoding = "utf-8" }: Case): Buffer {
  const text = /^utf-(8-sig|16|32)$/.test(encoding) ? `\uFEFF${source}` : source;
  if (encoding.startsWith("utf-8")) return Buffer.from(text);
  if (encoding === "utf-16-be") return Buffer.from(text, "utf16le").swap16();
  if (encoding.startsWith("utf-16")) return Buffer.from(text, "utf16le");
  assert.match(encoding, /^(cp1252|latin-?1)$/);
  return Buffer.from(text, "latin1");
}

export function loadFor({ file, args }: Case): Load {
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

export const caseFiles = readdirSync(folder);

/** A long text is given as pieces, each with how often it repeats. */
function spelledOut(key: string, value: unknown): unknown {
  if (!["source", "stdin", "stdout"].includes(key) || !Array.isArray(value)) return value;
  return (value as [string, number][]).map(([piece, count]) => piece.repeat(count)).join("");
}

export function casesIn(file: string): Case[] {
  const lines = readFileSync(new URL(file, folder), "utf8").trim().split("\n");
  return lines.map((line) => JSON.parse(line, spelledOut) as Case);
}

/** The output has a code unit for each byte. */
export function assertOutcome(given: Case, engine: Run["engine"], { status, error }: Outcome, output: string): void {
  const at = given.at && error ? `${error.line}:${error.column}` : undefined;
  assert.deepEqual(
    { name: given.name, engine, status, output, at },
    { name: given.name, engine, status: statuses[given.exit], output: given.stdout, at: given.at },
  );
}

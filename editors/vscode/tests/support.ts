// What all these tests share: the built command, scratch files, and a check of messages against their specification.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

import typescript from "typescript";

export const root = resolve(__dirname, "../../..");
export const build = process.env.BITLOOM_BUILD ?? join(root, "build");
export const bitloom = join(build, "bin/bitloom");

export const scratch = mkdtempSync(join(tmpdir(), "bitloom-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

export function saved(name: string, text: string): string {
  const path = join(scratch, name);
  writeFileSync(path, text);
  return path;
}

/**
 * Each protocol's authors publish it as TypeScript types. So a message conforms if the compiler accepts it as a literal
 * of its type, which also rules out any field that the specification lacks.
 */
export class Conformance {
  private readonly claims = new Set<string>();

  /** `imports` brings the types into scope. */
  constructor(private readonly imports: string) {}

  claim(value: unknown, type: string): void {
    this.claims.add(`(${JSON.stringify(value)}) satisfies ${type};`);
  }

  /** What the compiler objects to, each with its message. */
  violations(): string[] {
    const lines = [this.imports, ...this.claims];
    const name = join(__dirname, "messages.ts");
    const options = { strict: true, skipLibCheck: true, types: [], lib: ["lib.es2022.d.ts"] };
    const host = typescript.createCompilerHost(options);
    const readFile = host.readFile.bind(host);
    host.readFile = (file) => (file === name ? lines.join("\n") : readFile(file));
    return typescript.getPreEmitDiagnostics(typescript.createProgram([name], options, host)).map((found) => {
      const line = found.file?.getLineAndCharacterOfPosition(found.start ?? 0).line ?? 0;
      return `${typescript.flattenDiagnosticMessageText(found.messageText, " ")} in ${lines[line] ?? ""}`;
    });
  }

  /** A wrong message goes in too, to show that the check can fail. */
  assertHolds(least: number, wrongValue: unknown, itsType: string): void {
    assert.ok(this.claims.size >= least, `only ${this.claims.size} messages`);
    this.claim(wrongValue, itsType);
    const violations = this.violations();
    assert.deepEqual(violations.slice(0, -1), []);
    assert.ok(violations.at(-1)?.includes(JSON.stringify(wrongValue)));
  }
}

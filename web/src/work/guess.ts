// Notices pasted text that is plainly in another language. Nearly any text is valid in several of them, since they all
// ignore what they do not know. So the punctuation makes a guess, and the core must then accept the program.

import { sourceBytes, type Client } from "../core/client";
import { button, byId } from "../dom";
import type { Workbench } from "./workbench";

/** The extension that a file of this text would have, if that is plain. */
export function guessExtension(text: string): string | undefined {
  const sample = text.slice(0, 1 << 16);
  const code = sample.replace(/[A-Za-z]{2,}[-.,;:!?']*/g, "w");
  const count = (pattern: RegExp, within = code) => within.match(pattern)?.length ?? 0;
  const moves = count(/[<>]/g);
  const sums = count(/[-+]/g);
  const flips = count(/~/g);
  const gates = count(/\]\s*[i^vx¬oU]|¬|\[[01]\]/g);
  const operands = count(/[-+<>:*}]\d/g);
  // BoolX keeps its prose between braces, and outside them has next to nothing but its own punctuation.
  const bare = sample.replace(/\{(?:[^{}]|\{[^{}]*\})*\}|\s/g, "");
  const onlyInBoolx = count(/[\^;'@$&|\\]/g, bare);

  if (onlyInBoolx >= 2 && 12 * onlyInBoolx > bare.length && 10 * count(/[a-z\d.,()]/gi, bare) < bare.length)
    return ".bx";
  if (gates >= 2 && 2 * gates > moves + sums) return ".bfu";
  if (flips >= 2 && moves >= 2 && flips > 4 * sums) return ".bsh";
  // The core tells Bologna from brainfuck.
  return operands >= 2 || (sums >= 6 && count(/[[\].]/g) > 0) ? ".bf" : undefined;
}

export class LanguageOffer {
  private readonly bar = byId("offer");

  constructor(
    private readonly client: Client,
    private readonly bench: Workbench,
  ) {
    button("decline").onclick = () => this.withdraw();
  }

  withdraw(): void {
    this.bar.hidden = true;
  }

  async consider(): Promise<void> {
    const { bench } = this;
    const { source } = bench.work;
    const extension = guessExtension(source);
    if (extension === undefined) return;
    const request = { language: "", options: {}, name: `pasted${extension}`, timeout: 3 };
    const { language: name, diagnostics } = await this.client.call("analyse", request, sourceBytes(source));
    const language = bench.languageNamed(name);
    const loads = diagnostics.every(({ severity }) => severity !== "error");
    if (!language || !loads || language === bench.language || source !== bench.work.source) return;
    byId("offer-text").textContent = `This looks like ${language.title}.`;
    button("accept").textContent = `Switch to ${language.title}`;
    button("accept").onclick = () => bench.readAs(language);
    this.bar.hidden = false;
  }
}

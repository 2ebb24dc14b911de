// Compares the circuit with another of the visitor's, or with an example, by trying every input.

import { sourceBytes } from "../core/client";
import type { Comparison } from "../core/protocol";
import { actionButton, byId, counted, element, messageOf, withCode, type Child } from "../dom";
import { examplesOf } from "../work/examples";
import type { Program } from "../work/formats";
import type { Workbench } from "../work/workbench";
import type { Studio } from "./inspector";

export class Comparer {
  private readonly picker = byId("compare", HTMLSelectElement);
  private readonly result = byId("comparison");
  private others: Program[] = [];

  /** `stored` gives the visitor's other programs, and `tryBits` sets the circuit's inputs. */
  constructor(
    private readonly bench: Workbench,
    private readonly studio: Studio,
    private readonly stored: () => Program[],
    private readonly tryBits: (bits: string) => void,
  ) {
    this.picker.onchange = () => void this.compare();
    // Another tab may have stored a program since.
    this.picker.onfocus = () => this.picker.value === "" && this.reset();
  }

  /** Forgets the result, which was another circuit's. */
  reset(): void {
    const { language } = this.bench;
    const mine = this.stored().filter((program) => program.language === language.name);
    const examples = examplesOf(language).map(({ program }) => program);
    this.others = [...mine, ...examples];
    const group = (label: string, programs: Program[]) => {
      const items = programs.map((program) => new Option(program.name, String(this.others.indexOf(program))));
      return items.length > 0 ? [Object.assign(element("optgroup", "", ...items), { label })] : [];
    };
    this.picker.replaceChildren(
      new Option("Compare with…", ""),
      ...group("My programs", mine),
      ...group("Examples", examples),
    );
    this.show("");
  }

  private async compare(): Promise<void> {
    const other = this.picker.value === "" ? undefined : this.others[Number(this.picker.value)];
    if (!other) return this.show("");
    const { language, options, source } = this.bench.work;
    this.show("", "Trying every input…");
    try {
      const request = { language, options, other: `\uFEFF${other.source}` };
      const comparison = await this.studio.call("compare", request, sourceBytes(source));
      this.show(comparison.verdict, ...this.inWords(comparison, `“${other.name}”`));
    } catch (error) {
      this.show("unlike", `“${other.name}” has an error: `, ...withCode(messageOf(error)), ".");
    }
  }

  private inWords(comparison: Comparison, other: string): Child[] {
    const code = (text: string) => element("code", "", text.trimEnd().replaceAll("\n", " ").slice(0, 200) || "nothing");
    switch (comparison.verdict) {
      case "equal":
        return [
          `Equal: they print the same for every input, of ${(2 ** comparison.inputs).toLocaleString("en")} tried.`,
        ];
      case "unlike":
        return [
          `Different: this reads ${counted(comparison.inputs, "bit")}, and ${other} reads ${comparison.otherInputs}.`,
        ];
      case "untried":
        return withCode(
          `${comparison.inputs} inputs are too many to try, and ${comparison.most} is the most. \`bitloom equiv\` has no such limit.`,
        );
      case "different": {
        const { input, ours, theirs } = comparison;
        const show = actionButton("link", "Set this input", () => this.tryBits(input));
        return [
          "Different: for ",
          code(input),
          " this prints ",
          code(ours),
          `, and ${other} prints `,
          code(theirs),
          ". ",
          show,
        ];
      }
    }
  }

  private show(verdict: string, ...words: Child[]): void {
    this.result.dataset.verdict = verdict;
    this.result.replaceChildren(...words.filter((word) => word !== false));
  }
}

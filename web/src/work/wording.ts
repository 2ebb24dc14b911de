// The core speaks of command-line flags. These are the page's words for them.

import type { Diagnostic, Language, LanguageOption } from "../core/protocol";

interface Words {
  label: string;
  choices?: Record<string, string>;
  /** What a number means while it is left out. */
  unset?: string;
}

const vocabulary: Record<string, Words> = {
  unsigned: { label: "Cells are 0 to 255" },
  read: { label: "Input is read as", choices: { number: "numbers", byte: "bytes" } },
  eof: { label: "At the end of input", choices: { unchanged: "keep the cell", 0: "store 0", "-1": "store −1" } },
  "cell-bits": { label: "Bits in a cell" },
  "tape-size": { label: "Cells on the tape", unset: "no end" },
  "tape-edge": { label: "Leaving the tape", choices: { fault: "is an error", wrap: "wraps round" } },
  overflow: { label: "Overflowing a cell", choices: { fault: "is an error", wrap: "wraps round" } },
  bang: { label: "The text after ! is the input" },
  hash: { label: "# shows the cells, and is a breakpoint" },
  list: { label: "Inputs to list with their answers", unset: "none" },
};

/** An option that is newer than the vocabulary goes by its help. */
export function wordsFor({ name, help }: LanguageOption): Words {
  return vocabulary[name] ?? { label: help.replaceAll("`", "").replace(/^./, (first) => first.toUpperCase()) };
}

/** The visitor cannot change the limits, or choose an engine. */
const fixed: [RegExp, string][] = [
  [/\(--timeout ([\d.]+)\)/, "(the playground allows $1 seconds)"],
  [/\(--max-\w+ (\d+)M\)/, "(the playground allows $1 MiB)"],
  [/\(--max-\w+ (\w+)\)/, "(the playground allows $1)"],
  [/^raise --max-memory.*/, "the bitloom command can use more memory than a page"],
  [/--max-memory/, "the playground's memory"],
  [/--engine step may work/, "Continue runs it without compiling, which may work"],
];

/** What stands between backquotes is the visitor's own text, and stays as it is. */
export function reworded(text: string, { options }: Language): string {
  const flags = text.replace(/`[^`]*`|--([a-z-]+)(?: ([\w-]+))?/g, (whole, name?: string, next?: string) => {
    const option = options.find((each) => each.name === name);
    if (!option) return whole;
    const { label, choices } = wordsFor(option);
    if (next !== undefined && option.choices.includes(next)) return `the option “${label}: ${choices?.[next] ?? next}”`;
    return `the option “${label}”${next === undefined ? "" : ` ${next}`}`;
  });
  return fixed.reduce((words, [flag, replacement]) => words.replace(flag, replacement), flags);
}

export function inPageWords(diagnostic: Diagnostic, language: Language): Diagnostic {
  return { ...diagnostic, message: reworded(diagnostic.message, language), hint: reworded(diagnostic.hint, language) };
}

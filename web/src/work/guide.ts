// A language in a few words, with its commands and the way to its manual.

import type { Language } from "../core/protocol";
import { byId, element, withCode } from "../dom";

const guides: Record<string, { manual: string; introduction: string }> = {
  boolx: {
    manual: "boolx.html",
    introduction:
      "Andrea Calligaris's BoolX computes with binary numbers of any length, one bit at a time. Each call has cells " +
      "of its own, a queue carries values between them, and a jump goes to whichever label is selected.",
  },
  bologna: {
    manual: "bologna.html",
    introduction:
      "Trevin Small's Bologna is brainfuck with numbers: `+65.` prints an A. It adds multiplication, for loops and " +
      "comparisons, on 30,000 cells of one signed byte.",
  },
  brainfuck: {
    manual: "bologna.html#brainfuck",
    introduction:
      "Urban Müller's brainfuck has a row of cells, a pointer and eight commands, and that is enough to compute " +
      "anything. Every other character is a comment.",
  },
  booleanfu: {
    manual: "booleanfu.html",
    introduction:
      "Zachary Smith's BooleanFu is logic gates on a stack of bits. It has no loops and no branches, so every " +
      "program is a circuit: `iixo` reads two bits and prints their XOR.",
  },
  boolshit: {
    manual: "boolshit.html",
    introduction:
      "Hakerh400's Boolshit cannot read or print. A program writes a table of strings on a tape of bits, perhaps for " +
      "ever, and the input picks one from the cells that will never change again. Run answers only with a proof.",
  },
};

export function showGuide({ name, title, commands }: Language): void {
  const { manual = "index.html", introduction = "" } = guides[name] ?? {};
  byId("guide-title").textContent = `About ${title}`;
  byId("introduction").replaceChildren(...withCode(introduction));
  Object.assign(byId("manual"), { href: `manual/${manual}`, textContent: `The ${title} manual` });
  byId("reference").replaceChildren(
    ...commands.map(({ command, meaning }) =>
      element("div", "", element("dt", "", command), element("dd", "", ...withCode(meaning))),
    ),
  );
}

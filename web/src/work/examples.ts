// The project's examples, which the build takes from examples/.

import type { Language } from "../core/protocol";
import { programOf, type Program } from "./formats";

const sources = import.meta.glob<string>("../../../examples/*/*.{bx,bologna,b,bfu,bsh}", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** In the menu's order. An example without a sample input asks for what it needs. */
const catalogue: Record<string, [title: string, input?: string]> = {
  "hello.bx": ["Hello, loom"],
  "alphabet.bx": ["The alphabet"],
  "echo.bx": ["Echo"],
  "reverse.bx": ["Reverse a line by recursion", "stressed"],
  "factorial.bx": ["Factorials"],
  "primes.bx": ["Prime numbers"],
  "pi.bx": ["Digits of pi"],
  "hello.bologna": ["Hello, deli"],
  "pyramid.bologna": ["A pyramid"],
  "nim.bologna": ["The game of Nim"],
  "hello.b": ["Hi, tape"],
  "reverse.b": ["Reverse a line", "stressed"],
  "sierpinski.b": ["Sierpinski's triangle"],
  "sort.b": ["Bubble sort, pass by pass", "playground"],
  "colours.b": ["Colours in the terminal"],
  "full-adder.bfu": ["Full adder", "101"],
  "full-adder-nand.bfu": ["Full adder of NAND gates", "101"],
  "adder-4.bfu": ["4-bit adder", "0110 0111"],
  "multiplexer.bfu": ["Multiplexer", "101"],
  "greeting.bfu": ["A greeting, soft or loud", "0"],
  "identity.bsh": ["Copy the input", "1101"],
  "invert.bsh": ["Invert every bit", "1101"],
  "reverse.bsh": ["Reverse the bits", "1101"],
  "first-bit.bsh": ["The first bit", "1101"],
  "not.bsh": ["NOT of one bit", "0"],
  "unary.bsh": ["Count in unary", "1101"],
  "counter.bsh": ["A counter that never answers", "1101"],
};

export interface Example {
  file: string;
  program: Program;
}

/** Any that the catalogue lacks come last, under their files' names. */
export function examplesOf(language: Language): Example[] {
  const byFile = new Map(Object.entries(sources).map(([path, source]) => [path.replace(/.*\//, ""), source]));
  return [...new Set([...Object.keys(catalogue), ...byFile.keys()])].flatMap((file) => {
    const source = byFile.get(file);
    if (source === undefined || !language.extensions.some((extension) => file.endsWith(extension))) return [];
    const [title, input = ""] = catalogue[file] ?? [file];
    const program = programOf({ language: language.name, source, input, options: {} }, title);
    return [{ file, program: { ...program, sampleInput: true } }];
  });
}

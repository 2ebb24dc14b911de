// The project's examples, which the build takes from examples/.

import type { Work } from "./formats";
import type { Language } from "../core/protocol";

const files = import.meta.glob<string>("../../../examples/*/*.{bx,bologna,b,bfu,bsh}", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** By file or by language. Other examples ask for what they need. */
const sampleInputs: Record<string, string> = {
  boolshit: "1101",
  "not.bsh": "0",
  "greeting.bfu": "0",
  "reverse.b": "stressed",
  "reverse.bx": "stressed",
};

export interface Example {
  name: string;
  work: Work;
}

/** A greeting, or the nearest that the language has to one, comes first. */
export function examplesOf(language: Language): Example[] {
  const greets = ({ name }: Example) => Number(/^(hello|greet|identity)/.test(name));
  return Object.entries(files)
    .filter(([path]) => language.extensions.some((extension) => path.endsWith(extension)))
    .map(([path, source]) => {
      const name = path.slice(path.lastIndexOf("/") + 1);
      const input = sampleInputs[name] ?? sampleInputs[language.name] ?? "";
      return { name, work: { language: language.name, source, input, options: {} } };
    })
    .sort((a, b) => greets(b) - greets(a) || a.name.localeCompare(b.name));
}

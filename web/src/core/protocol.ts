// The requests that the core answers, and the shapes of its replies. web/core/ is the other side of this file.

export interface LanguageOption {
  name: string;
  help: string;
  /** The first is the default; none for a switch or a number. */
  choices: string[];
  number: boolean;
}

export type PictureName = "circuit" | "history" | "listing";

export interface Language {
  name: string;
  title: string;
  extensions: string[];
  options: LanguageOption[];
  commands: { command: string; meaning: string }[];
  pictures: PictureName[];
}

/** In UTF-16 code units. */
export interface Span {
  from: number;
  to: number;
}

/** On a whole line, unless it has a column. Both count from 1, and columns count characters. */
export interface Breakpoint {
  line: number;
  column?: number;
}

export interface Diagnostic {
  severity: "note" | "warning" | "error";
  message: string;
  hint: string;
  line: number;
  column: number;
  span: Span | null;
}

/** Text to show inside a line, before this position. */
export interface Hint {
  at: number;
  text: string;
}

export interface Item {
  label: string;
  value: string;
  note: string;
  /** Which character of the value a cursor selects. */
  mark: number | null;
  current: boolean;
  shaded: boolean;
}

export interface Panel {
  title: string;
  shape: "bits" | "tape" | "list";
  items: Item[];
  /** How many more items there are on either side. */
  before: number;
  after: number;
}

/** How much of the state is wanted: these cells of a tape, so many items of any other panel, and these values. */
export interface Look {
  first: number;
  count: number;
  most: number;
  watches: string[];
}

export interface Tape {
  /** Its items are labelled with their cells' numbers, and are in no order. */
  panel: Panel;
  /** The first and the last cell; null on a side that has no end. */
  low: number | null;
  high: number | null;
}

export interface WatchValue {
  name: string;
  value: string;
  /** Why there is nothing of that name. */
  error: Diagnostic | null;
}

export interface State {
  tape: Tape | null;
  /** The other panels. */
  view: Panel[];
  /** Null where there is no machine to ask. */
  watches: WatchValue[] | null;
}

export interface Proof {
  text: string;
  /** The tape comes first. */
  view: Panel[];
}

export interface History {
  /** The steps from one row to the next, and from one picture to the next. */
  stride: number;
  pageSteps: number;
  /** For each row, the steps taken and the pointer's cell. */
  moments: number[];
  pointers: number[];
  firstCell: number;
  /** For each column, the step from which its cell never changes; null if that is not known. */
  settled: (number | null)[];
  /** What comes after the last row. */
  stop: "more" | "end" | "fault" | "input";
}

/** A wire is the index of the gate that drives it. Wires 0 and 1 carry those constants. */
export interface Gate {
  kind: "constant" | "input" | "not" | "and" | "or" | "xor";
  /** The wires that it reads; for an input, `left` says which it is. */
  left: number;
  right: number;
  name: string;
}

export interface Schematic {
  gates: Gate[];
  /** The wires of each, lowest first: one for a bit, and seven for a character. */
  outputs: number[][];
}

export interface Circuit {
  inputs: number;
  /** The names of the inputs, and then of the outputs. */
  ports: string[];
  /** These are null if they would be too large. The table has only its first rows. */
  schematic: Schematic | null;
  table: string[][] | null;
}

export type Comparison =
  | { verdict: "equal"; inputs: number }
  | { verdict: "different"; input: string; ours: string; theirs: string }
  | { verdict: "unlike"; inputs: number; otherInputs: number }
  | { verdict: "untried"; inputs: number; most: number };

export interface Outcome {
  status: "ok" | "fault" | "usage" | "limit" | "never" | "cancelled" | "internal";
  error: Diagnostic | null;
}

export interface Moment {
  steps: number;
  printed: number;
  depth: number;
  prompt: string;
  next: Span | null;
}

export interface Snapshot extends Outcome {
  reason: "busy" | "input" | "arrived" | "trapped" | "ended" | "failed";
  /** Null if the program did not load. */
  moment: Moment | null;
  /** Of the watches that stopped the motion. */
  changes: { name: string; before: string; after: string }[];
}

export type Motion = "step" | "next" | "finish" | "forward" | "back" | "reverse";

/** How to load the source that comes with a request. Without a language, the name decides. */
export interface Load {
  language: string;
  options: Record<string, string>;
  name?: string;
  timeout?: number;
  maxMemory?: number;
  maxOutput?: number;
}

export interface Run extends Load {
  /** Counts the steps, and sends heat. */
  profile?: boolean;
  /** For tests and benchmarks, in place of the fastest. "eager" compiles whatever runs, and may not fall back. */
  engine?: "portable" | "eager";
}

export interface Traps {
  breakpoints: Breakpoint[];
  watches: string[];
}

/** All of it so far. */
export interface Input {
  text: string;
  ended: boolean;
}

/** What has happened since the debugger's last slice. Any new input comes as the request's bytes. */
export interface News extends Partial<Traps> {
  motion?: Motion;
  count?: number;
  endInput?: boolean;
}

export interface Calls {
  languages: { request: object; reply: { languages: Language[] } };
  /** From a file's bytes to UTF-8. */
  decode: { request: object; reply: object };
  /** The reply's bytes are the tokens: from, to and kind, in 32 bits each. */
  analyse: { request: Load; reply: { language: string; diagnostics: Diagnostic[]; hints: Hint[] } };
  /** `endless` says that the outcome came by proof, and that a machine which takes steps may never stop. */
  run: { request: Run; reply: Outcome & { proof: Proof | null; endless: boolean } };
  debug: { request: Load; reply: Snapshot };
  advance: { request: News; reply: Snapshot };
  /** At the debugger's machine. */
  look: { request: Look; reply: State };
  /** The reply's bytes are the IR, as text. */
  listing: { request: Load; reply: object };
  /** A stride of 0 leaves the choice to the core. The reply's bytes are the values, row by row, each with a space. */
  history: { request: Load & { input: Input; from: number; stride: number }; reply: History };
  circuit: { request: Load; reply: Circuit };
  /** The reply's bytes are the file. */
  export: { request: Load & { form: "verilog" | "dot"; title: string }; reply: object };
  compare: { request: Load & { other: string }; reply: Comparison };
}

export type Kind = keyof Calls;
export type Request<K extends Kind> = Calls[K]["request"];
export type Reply<K extends Kind> = Calls[K]["reply"] & { bytes: Uint8Array };

export const tokenKinds = ["comment", "move", "change", "io", "control", "open", "close", "operand", "name"] as const;
export const remarkKinds = ["prompt", "progress", "explanation"] as const;
export type RemarkKind = (typeof remarkKinds)[number];

export type ToWorker =
  | { type: "module"; module: WebAssembly.Module; suspend: boolean }
  | { type: "call"; kind: Kind; request: object; bytes: Uint8Array }
  /** For a run. Null ends the input. */
  | { type: "input"; bytes: Uint8Array | null };

export type WorkerEvent =
  /** `at` bytes came before these. */
  | { type: "output"; at: number; bytes: Uint8Array }
  | { type: "remark"; kind: RemarkKind; text: string }
  /** For each stretch of commands: from, to, a level from 0 to 4, and how often each ran. */
  | { type: "heat"; heat: Float64Array }
  | { type: "wantsInput" };

export type FromWorker = WorkerEvent | { type: "reply"; reply: object } | { type: "failure"; message: string };

// The requests that the core answers, and the shapes of its replies. web/core/ is the other side of this file.

export interface LanguageOption {
  name: string;
  help: string;
  /** The first is the default; none for a switch or a number. */
  choices: string[];
  number: boolean;
}

export interface Language {
  name: string;
  title: string;
  extensions: string[];
  options: LanguageOption[];
  commands: { command: string; meaning: string }[];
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

export interface TruthTable {
  inputs: number;
  names: string[];
  rows: string[][];
}

export interface Outcome {
  status: "ok" | "fault" | "usage" | "limit" | "never" | "cancelled";
  error: Diagnostic | null;
}

export interface Moment {
  steps: number;
  printed: number;
  depth: number;
  prompt: string;
  next: Span | null;
  view: Panel[];
}

export interface Snapshot extends Outcome {
  reason: "busy" | "input" | "arrived" | "trapped" | "ended" | "failed";
  /** Null if the program did not load. */
  moment: Moment | null;
}

export interface Analysis {
  language: string;
  diagnostics: Diagnostic[];
  /** The state before the first command. */
  view: Panel[];
  table: TruthTable | null;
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

/** What has happened since the debugger's last slice. Any new input comes as the request's bytes. */
export interface News {
  motion?: Motion;
  count?: number;
  breakpoints?: Breakpoint[];
  endInput?: boolean;
}

export interface Calls {
  languages: { request: object; reply: { languages: Language[] } };
  /** From a file's bytes to UTF-8. */
  decode: { request: object; reply: object };
  /** The reply's bytes are the tokens: from, to and kind, in 32 bits each. */
  analyse: { request: Load; reply: Analysis };
  run: { request: Load; reply: Outcome & { view: Panel[] } };
  debug: { request: Load; reply: Snapshot };
  advance: { request: News; reply: Snapshot };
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
  /** `skipped` bytes came before these, too quickly for anyone to read. */
  | { type: "output"; bytes: Uint8Array; skipped: number }
  | { type: "remark"; kind: RemarkKind; text: string }
  | { type: "wantsInput" };

export type FromWorker = WorkerEvent | { type: "reply"; reply: object } | { type: "failure"; message: string };

/** How much of the output's end is kept. */
export const keptOutputBytes = 1 << 17;

// What visitors keep for years: links, backups, and the programs in their browser's storage. Every version must stay
// readable for ever, so a change of format is a new version beside the old. docs/playground.md specifies them, and
// tests/fixtures holds examples that must never be edited.

import type { Breakpoint } from "../core/protocol";

/** All that a run needs, and all that a link or a draft of version 1 holds. */
export interface Work {
  language: string;
  source: string;
  input: string;
  options: Record<string, string>;
}

/** Work, with what else the page shows of it. */
export interface Program extends Work {
  name: string;
  breakpoints: Breakpoint[];
  watches: string[];
  /** The input came with an example, and nobody has touched it. */
  sampleInput: boolean;
}

export interface StoredProgram extends Program {
  /** In milliseconds since 1970. It grows with every edit. */
  edited: number;
}

export interface BackedUpProgram extends StoredProgram {
  /** The newest first. */
  earlier: StoredProgram[];
}

const backupFormat = "bitloom-programs";
const largestLinkBytes = 16 << 20;

export function programOf(work: Work, name: string): Program {
  return { ...work, name, breakpoints: [], watches: [], sampleInput: false };
}

export function encodeWork({ language, source, input, options }: Work): string {
  return JSON.stringify({ language, source, input, options });
}

/** Reads version 1, or throws. Fields that it does not know are ignored. */
export function decodeWork(text: string): Work {
  return workIn(JSON.parse(text) as Fields);
}

/** Reads version 2, or throws. */
export function decodeProgram(text: string): StoredProgram {
  return programIn(JSON.parse(text) as Fields);
}

/** Reads version 1 of a program's earlier versions, or throws. */
export function decodeEarlier(text: string): StoredProgram[] {
  return listIn(JSON.parse(text)).map(programIn);
}

export function encodeBackup(programs: BackedUpProgram[]): string {
  return `${JSON.stringify({ format: backupFormat, version: 1, programs }, null, 2)}\n`;
}

/** Throws an error whose message is meant for the visitor. */
export function decodeBackup(text: string): BackedUpProgram[] {
  const explained = <Value>(message: string, read: () => Value): Value => {
    try {
      return read();
    } catch (cause) {
      throw new Error(message, { cause });
    }
  };
  const foreign = "It is not a file that “Download all” made, or its end is cut off.";
  const backup = explained(foreign, (): unknown => JSON.parse(text));
  if (!isFields(backup) || backup.format !== backupFormat) throw new Error(foreign);
  if (backup.version !== 1) throw new Error("It was made by a newer version of the playground.");
  return explained("Its list of programs is damaged.", () => listIn(backup.programs)).map((fields, index) =>
    explained(`Its program number ${index + 1} is damaged.`, () => ({
      ...programIn(fields),
      earlier: listIn(fields.earlier ?? []).map(programIn),
    })),
  );
}

type Fields = Record<string, unknown>;

function listIn(value: unknown): Fields[] {
  if (!isList(value, isFields)) throw new TypeError("it is not a list of objects");
  return value;
}

function programIn(fields: Fields): StoredProgram {
  const { name, edited, breakpoints = [], watches = [], sampleInput } = fields;
  if (!isText(name) || !isTime(edited) || !isList(breakpoints, isBreakpoint) || !isList(watches, isText)) {
    throw new TypeError("a field is missing or has the wrong type");
  }
  return { ...workIn(fields), name, edited, breakpoints, watches, sampleInput: sampleInput === true };
}

function workIn({ language, source, input = "", options = {} }: Fields): Work {
  if (!isText(language) || !isText(source) || !isText(input) || !isOptions(options)) {
    throw new TypeError("a field is missing or has the wrong type");
  }
  return { language, source, input, options };
}

function isText(value: unknown): value is string {
  return typeof value === "string";
}

function isTime(value: unknown): value is number {
  return typeof value === "number" && !Number.isNaN(new Date(value).getTime());
}

function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isList<Item>(value: unknown, isItem: (item: unknown) => item is Item): value is Item[] {
  return Array.isArray(value) && value.every(isItem);
}

function isOptions(value: unknown): value is Work["options"] {
  return isFields(value) && Object.values(value).every(isText);
}

function isBreakpoint(value: unknown): value is Breakpoint {
  return isFields(value) && [value.line, value.column ?? 1].every((each) => Number.isInteger(each) && Number(each) > 0);
}

/** The fragment, with its `#`. */
export async function encodeLink(work: Work): Promise<string> {
  const packed = await transform(new TextEncoder().encode(encodeWork(work)), new CompressionStream("deflate"));
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  return `#v1.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Throws an error whose message is meant for the visitor. */
export async function decodeLink(fragment: string): Promise<Work> {
  const [, version, payload = ""] = /^#v(\d+)\.(.*)$/.exec(fragment) ?? [];
  if (Number(version) > 1) throw new Error("This link was made by a newer version of the playground.");
  try {
    if (version !== "1") throw new SyntaxError("no version");
    const binary = atob(payload.replaceAll("-", "+").replaceAll("_", "/"));
    const packed = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    const json = await transform(packed, new DecompressionStream("deflate"));
    return decodeWork(new TextDecoder("utf-8", { fatal: true }).decode(json));
  } catch (cause) {
    if (cause instanceof RangeError) throw cause;
    throw new Error("This link is damaged. Perhaps its end was cut off when it was copied.", { cause });
  }
}

async function transform(bytes: Uint8Array, stream: CompressionStream | DecompressionStream): Promise<Uint8Array> {
  const reader = new Blob([bytes]).stream().pipeThrough<Uint8Array>(stream).getReader();
  const parts: Uint8Array[] = [];
  let size = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    size += part.value.length;
    if (size > largestLinkBytes) throw new RangeError("A link cannot hold more than 16 MiB.");
    parts.push(part.value);
  }
  return new Uint8Array(await new Blob(parts).arrayBuffer());
}

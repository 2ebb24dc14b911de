// Links and drafts. People keep both for years, so version 1 must stay readable for ever: a change of format is a new
// version beside it. docs/playground.md specifies them, and tests/fixtures holds examples that must never be edited.

/** All that a link or a draft holds. */
export interface Work {
  language: string;
  source: string;
  input: string;
  options: Record<string, string>;
}

export const draftKey = "bitloom.draft.v1";
const largestLinkBytes = 16 << 20;

export function encodeDraft({ language, source, input, options }: Work): string {
  return JSON.stringify({ language, source, input, options });
}

/** Throws unless the text is a draft. Fields that it does not know are ignored. */
export function decodeDraft(text: string): Work {
  const { language, source, input = "", options = {} } = JSON.parse(text) as Record<string, unknown>;
  if (typeof language !== "string" || typeof source !== "string" || typeof input !== "string" || !isOptions(options)) {
    throw new TypeError("a field is missing or has the wrong type");
  }
  return { language, source, input, options };
}

function isOptions(value: unknown): value is Work["options"] {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return false;
  return Object.values(value).every((option) => typeof option === "string");
}

/** The fragment, with its `#`. */
export async function encodeLink(work: Work): Promise<string> {
  const packed = await transform(new TextEncoder().encode(encodeDraft(work)), new CompressionStream("deflate"));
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
    return decodeDraft(new TextDecoder("utf-8", { fatal: true }).decode(json));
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

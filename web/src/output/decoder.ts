// From a program's bytes to text for the terminal, in which every byte can be told from every other. What is valid
// UTF-8 is read as that, and any other byte as Windows-1252, as Bitloom reads sources.

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
const windows1252 = new TextDecoder("windows-1252");

/** A character of several bytes, by the table in RFC 3629, or else one byte over 127. Bytes stand as code units. */
const highBytes =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|\xf4[\x80-\x8f]|[\xf1-\xf3][\x80-\xbf])[\x80-\xbf]{2}|[\x80-\xff]/g;
const unfinished = /(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/;
/** Those that mean nothing to a terminal. */
// eslint-disable-next-line no-control-regex
const idleControls = /[\x00-\x06\x0e-\x1a\x1c-\x1f\x7f]/g;

function spelledOut(unit: string): string {
  return `\\x${unit.charCodeAt(0).toString(16).padStart(2, "0")}`;
}

function character(units: string): string {
  const bytes = Uint8Array.from(units, (unit) => unit.charCodeAt(0));
  if (bytes.length > 1) return utf8.decode(bytes);
  const letter = windows1252.decode(bytes);
  return /[\p{C}\p{Z}]/u.test(letter) ? spelledOut(units) : letter;
}

export class OutputDecoder {
  private held = "";

  /** Takes a few thousand bytes at a time. What may be the start of a character waits for the rest of it. */
  decode(bytes: Uint8Array): string {
    const units = this.held + String.fromCharCode(...bytes);
    this.held = unfinished.exec(units.slice(-3))?.[0] ?? "";
    const whole = units.slice(0, units.length - this.held.length);
    return whole.replace(idleControls, spelledOut).replace(highBytes, character);
  }

  /** The bytes that were waiting, each by itself. */
  flush(): string {
    const text = this.held.replace(highBytes, character);
    this.held = "";
    return text;
  }
}

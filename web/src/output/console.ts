// The output pane. It keeps every byte that the program has printed, and what was typed in between. The terminal is
// only a view of that record: it catches up at its own pace, and starts afresh when the debugger goes back.

import { ByteBuffer } from "../bytes";
import { button, byId, counted, download, notify, onToggle } from "../dom";
import { OutputDecoder } from "./decoder";
import { HexView } from "./hex";
import { Question, type Answer } from "./question";
import type { Screen } from "./screen";

const sliceBytes = 1 << 14;
/** A terminal that falls further behind than this skips ahead. */
const backlogBytes = 2 << 20;

/** Text that stands in the terminal after so many bytes, but is no part of the output. */
interface Aside {
  at: number;
  text: string;
}

export class Console {
  /** xterm.js is large, so it is fetched only once there is something to show. */
  private screen?: Screen;
  private needsScreen = false;
  private shrinks = false;
  private readonly question = new Question();
  private readonly hex = new HexView(() => this.bytes);
  private readonly output = new ByteBuffer();
  private asides: Aside[] = [];
  private until = Infinity;
  /** More bytes may be on their way, to complete a character. */
  private flowing = false;
  /** How far the terminal has come; nothing if it must start afresh. */
  private shown?: { from: number; to: number; asides: number; decoder: OutputDecoder };
  private drawing?: Promise<void>;

  constructor(fileName: () => string) {
    onToggle("show-hex", (pressed) => {
      byId("hex").hidden = !pressed;
      byId("terminal").hidden = pressed;
      this.hex.draw();
    });
    onToggle("fit", (pressed) => {
      this.shrinks = pressed;
      this.screen?.shrinkToFit(pressed);
    });
    button("download").onclick = () => download(fileName(), this.bytes);
  }

  /** How many bytes the program has printed, at its furthest. */
  get size(): number {
    return this.output.length;
  }

  clear(): void {
    this.output.take();
    this.asides = [];
    this.until = Infinity;
    this.shown = undefined;
    this.draw();
  }

  /** The bytes start at offset `at` of the output. A replay brings some that are here already. */
  add(at: number, bytes: Uint8Array): void {
    if (at + bytes.length <= this.output.length) return;
    this.output.add(bytes.subarray(this.output.length - at));
    this.flowing = this.needsScreen = true;
    this.draw();
  }

  /** Shows what a terminal would get on standard error. */
  remark(text: string): void {
    this.asides.push({ at: this.output.length, text: `\x1b[3m${text}\x1b[23m` });
    this.needsScreen = true;
    this.draw();
  }

  /** Shows only what had been printed at an earlier moment. */
  showUntil(printed: number): void {
    this.until = printed;
    this.draw();
  }

  /** The program has stopped, so nothing is held back or asked for any more. */
  settle(): void {
    this.question.withdraw();
    this.flowing = false;
    this.draw();
  }

  async ask(prompt: string): Promise<Answer> {
    if (!byId("hex").hidden) button("show-hex").click();
    this.flowing = false;
    this.needsScreen = true;
    this.draw();
    void this.drawing?.then(() => this.screen?.revealCursor());
    const answer = await this.question.ask(prompt);
    if (answer) {
      this.asides.push({ at: this.output.length, text: `${prompt}\x1b[1m${answer}\x1b[22m` });
      this.draw();
    }
    return answer;
  }

  private get bytes(): Uint8Array {
    return this.output.view(0, this.until);
  }

  private draw(): void {
    byId("terminal").setAttribute("aria-busy", "true");
    this.drawing ??= this.catchUp();
  }

  private async catchUp(): Promise<void> {
    await Promise.resolve(); // so that changes made together are drawn together
    if (!this.screen && this.needsScreen) await this.fetchScreen();
    for (let piece; this.screen && (piece = this.nextPiece());) {
      await this.screen.write(piece.text, piece.afresh);
      this.describe();
    }
    this.describe();
    this.drawing = undefined;
    byId("terminal").setAttribute("aria-busy", "false");
  }

  private async fetchScreen(): Promise<void> {
    try {
      const { Screen } = await import("./screen");
      this.screen = new Screen();
      this.screen.shrinkToFit(this.shrinks);
    } catch {
      notify("The terminal could not be fetched, so the output is only in Hex. Reload the page to try again.", "bad");
    }
  }

  private nextPiece(): { text: string; afresh: boolean } | undefined {
    const { bytes, asides } = this;
    const afresh = !this.shown || this.shown.to > bytes.length || this.shown.to < bytes.length - backlogBytes;
    if (!this.shown || afresh) {
      const from = bytes.length > backlogBytes ? bytes.length - backlogBytes / 2 : 0;
      const skipped = asides.filter(({ at }) => at < from).length;
      this.shown = { from, to: from, asides: skipped, decoder: new OutputDecoder() };
    }
    const { shown } = this;
    const aside = asides[shown.asides];
    const to = Math.min(shown.to + sliceBytes, bytes.length, aside?.at ?? Infinity);
    const advances = to > shown.to;
    let text = shown.decoder.decode(bytes.subarray(shown.to, to));
    shown.to = to;
    if (aside?.at === to) {
      text += shown.decoder.flush() + aside.text;
      ++shown.asides;
    } else if (to === this.output.length && !this.flowing) {
      text += shown.decoder.flush();
    }
    return afresh || advances || text !== "" ? { text, afresh } : undefined;
  }

  private describe(): void {
    const { length } = this.bytes;
    const partial = !!this.shown?.from || this.screen?.overflowed;
    const size = length === 0 ? "Nothing printed yet" : counted(length, "byte");
    byId("printed").textContent = partial ? `${size}; the start is only in Hex and the download` : size;
    this.hex.draw();
  }
}

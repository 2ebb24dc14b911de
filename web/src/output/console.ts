// The output, with typed input woven in as on a terminal. It shows only the end of a long output, and redraws no more
// often than leaves the page most of its time.

import { button, byId, counted, element } from "../dom";
import { keptOutputBytes } from "../core/protocol";
import { Tail } from "./tail";

const shownLines = 2000;
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Control codes become their pictures, so that every byte can be seen. */
function visibleText(bytes: Uint8Array): string {
  const picture = (code: string) => String.fromCharCode(0x2400 + Math.min(code.charCodeAt(0), 0x21));
  // eslint-disable-next-line no-control-regex
  return decoder.decode(bytes).replace(/(?!\r\n)[\x00-\x08\x0b-\x1f\x7f]/g, picture);
}

export class Console {
  private readonly screen = byId("output");
  private readonly form = byId("ask", HTMLFormElement);
  private readonly field = byId("answer", HTMLInputElement);
  private readonly tail = new Tail(keptOutputBytes);
  private typed: { at: number; text: string }[] = [];
  private until = Infinity;
  private timer?: number;
  private nextDraw = 0;

  clear(): void {
    this.tail.clear();
    this.typed = [];
    this.until = Infinity;
    this.draw();
  }

  add(bytes: Uint8Array, skipped: number): void {
    this.tail.add(bytes, skipped);
    this.drawSoon();
  }

  /** Shows only what had been printed at an earlier moment. */
  showUntil(printed: number): void {
    if (Math.min(printed, this.tail.total) !== Math.min(this.until, this.tail.total)) this.drawSoon();
    this.until = printed;
  }

  /** A line with its newline, or null for the end of input. */
  ask(prompt: string): Promise<string | null> {
    this.draw();
    this.form.hidden = false;
    this.field.placeholder = prompt.replace(/:?\s*$/, "") || "Type a line of input";
    this.field.focus();
    return new Promise((resolve) => {
      const answer = (line: string | null) => {
        if (line !== null) this.typed.push({ at: this.tail.total, text: prompt + line });
        this.stopAsking();
        this.draw();
        resolve(line);
      };
      this.form.onsubmit = (event) => {
        event.preventDefault();
        answer(`${this.field.value}\n`);
      };
      this.field.onkeydown = (event) => {
        if (!event.ctrlKey || event.key !== "d") return;
        event.preventDefault();
        answer(null);
      };
      button("end-input").onclick = () => answer(null);
    });
  }

  stopAsking(): void {
    if (this.form.contains(document.activeElement)) this.screen.focus({ preventScroll: true });
    this.form.hidden = true;
    this.field.value = "";
  }

  draw(): void {
    const began = performance.now();
    clearTimeout(this.timer);
    this.timer = undefined;
    const { screen, tail } = this;
    const following = screen.scrollTop + screen.clientHeight >= screen.scrollHeight - 24;

    const end = Math.min(this.until, tail.total);
    const slice = (from: number, to: number) => tail.bytes().subarray(from - tail.dropped, to - tail.dropped);
    const start = end <= tail.dropped ? end : tail.dropped + startOfLastLines(slice(tail.dropped, end));
    const parts: HTMLElement[] = [];
    if (start > 0) parts.push(element("span", "omitted", `${counted(start, "earlier byte")} not shown\n`));
    let from = start;
    for (const { at, text } of [...this.typed.filter(({ at }) => at >= start && at <= end), { at: end, text: "" }]) {
      if (at > from) parts.push(element("span", "printed", visibleText(slice(from, at))));
      if (text) parts.push(element("span", "typed", text));
      from = at;
    }
    screen.replaceChildren(...parts);
    const height = screen.scrollHeight;
    if (following) screen.scrollTop = height;
    this.nextDraw = performance.now() + 16 + 5 * (performance.now() - began);
  }

  private drawSoon(): void {
    this.timer ??= window.setTimeout(() => this.draw(), this.nextDraw - performance.now());
  }
}

function startOfLastLines(bytes: Uint8Array): number {
  let lines = 0;
  for (let at = bytes.length; at > 0; --at) if (bytes[at - 1] === 10 && ++lines > shownLines) return at;
  return 0;
}

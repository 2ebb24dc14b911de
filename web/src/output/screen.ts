// The terminal: xterm.js, only ever as a display. It is as wide as its widest line, inside a box that the browser
// scrolls both ways. The roll in that box is as long as all the lines, and the terminal sticks to the part in sight.
//
//     #terminal (scrolls) ─► #roll (as large as the text) ─► #screen (sticky; xterm.js) and #ask (at the cursor)

import { Terminal } from "@xterm/xterm";
import { byId } from "../dom";
import { colour, onThemeChange } from "../theme";
import { Extent } from "./extent";

const scrollback = 5000;
const fontSize = 13;
/** More lines than this are read by scrolling, even where the letters shrink. */
const tallestPicture = 64;
/** The room to the left and the right of the text. */
const margin = 16;
/** What begins a sequence: ESC, or one of the C1 controls. */
// eslint-disable-next-line no-control-regex
const escapes = /[\x1b\x80-\x9f]/;

function theme() {
  const [background, foreground] = [colour("card"), colour("ink")];
  return { background, foreground, cursor: background, cursorAccent: foreground, selectionBackground: "#8888f055" };
}

/** No add-on gives escapes the clipboard or the title, and nothing listens to replies. This closes what is left. */
function confine({ parser }: Terminal): void {
  const hyperlink = 8;
  parser.registerOscHandler(hyperlink, () => true);
  // These repeat an action as often as they are told, which could hold the page up for minutes.
  for (const final of "bSTLMIZ") parser.registerCsiHandler({ final }, ([count]) => Number(count) > 1000);
}

function openTerminal(parent: HTMLElement): Terminal {
  const terminal = new Terminal({
    scrollback,
    fontSize,
    fontFamily: getComputedStyle(parent).fontFamily,
    lineHeight: 1.05,
    theme: theme(),
    minimumContrastRatio: 4.5,
    convertEol: true,
    disableStdin: true,
    cursorInactiveStyle: "none",
    screenReaderMode: true,
    logLevel: "off",
  });
  terminal.open(parent);
  confine(terminal);
  // Keys are for the browser.
  terminal.attachCustomKeyEventHandler(() => false);
  terminal.textarea?.setAttribute("tabindex", "-1");
  return terminal;
}

export class Screen {
  private readonly box = byId("terminal");
  private readonly roll = byId("roll");
  private terminal = openTerminal(byId("screen"));
  /** Whether the terminal has had an escape sequence. */
  private escaped = false;
  private extent = new Extent();
  private shrinks = false;
  /** Whether the newest lines are in sight, and where the box is scrolled to when they are. */
  private following = true;
  private bottom = 0;

  constructor() {
    const { box } = this;
    // The wheel and fingers are for the browser too.
    for (const type of ["wheel", "touchstart", "touchmove"]) {
      box.addEventListener(type, (event) => event.stopPropagation(), { capture: true, passive: true });
    }
    box.onscroll = () => this.scrolled();
    new ResizeObserver(() => this.arrange()).observe(box);
    onThemeChange(() => (this.terminal.options.theme = theme()));
  }

  /** Whether lines have gone off the top for good. */
  get overflowed(): boolean {
    return this.terminal.buffer.normal.baseY >= scrollback;
  }

  /** One write must end before the next begins. With `afresh`, the text takes the place of all that was there. */
  async write(text: string, afresh: boolean): Promise<void> {
    if (afresh) this.startAfresh();
    this.escaped ||= escapes.test(text);
    this.extent.add(text);
    this.resize();
    // RIS clears the terminal in the same frame as the text is drawn.
    await new Promise<void>((resolve) => this.terminal.write(afresh ? `\x1bc${text}` : text, resolve));
    this.arrange();
  }

  /** Whether the letters get smaller until the text fits. */
  shrinkToFit(shrinks: boolean): void {
    this.shrinks = shrinks;
    this.arrange();
  }

  /** Brings the cursor into sight, with some room after it. */
  revealCursor(): void {
    this.following = true;
    this.arrange();
    const { box, cell } = this;
    const { baseY, cursorX, cursorY } = this.terminal.buffer.active;
    box.scrollTop = Math.max(this.bottom, (baseY + cursorY + 1) * cell.height - box.clientHeight);
    box.scrollLeft = Math.max(0, (cursorX + 12) * cell.width + margin - box.clientWidth);
  }

  // No reset of xterm.js undoes all that escapes can set: the palette and some modes outlast it. A new one does.
  private startAfresh(): void {
    this.extent = new Extent();
    this.following = true;
    if (!this.escaped) return;
    this.escaped = false;
    this.terminal.dispose();
    this.terminal = openTerminal(byId("screen"));
  }

  private get cell(): { width: number; height: number } {
    const { cols, rows, element } = this.terminal;
    const style = element?.querySelector<HTMLElement>(".xterm-screen")?.style;
    return { width: parseFloat(style?.width ?? "") / cols || 8, height: parseFloat(style?.height ?? "") / rows || 18 };
  }

  // A letter of the page's monospaced font is 0.6 em wide, and its line a little under 1.4 em high.
  private fittingFontSize(): number {
    const { box, extent } = this;
    const { baseY, cursorY } = this.terminal.buffer.active;
    const lines = Math.max(extent.rows, baseY + cursorY + 1);
    const byWidth = (box.clientWidth - 2 * margin) / (0.6 * extent.columns);
    const byHeight = lines <= tallestPicture ? Math.floor(box.clientHeight / lines) / 1.4 : Infinity;
    return Math.max(Math.floor(4 * Math.min(byWidth, byHeight, fontSize)) / 4, 2);
  }

  private resize(): void {
    const { terminal, box, extent } = this;
    const shown = box.clientHeight > 0;
    if (shown) terminal.options.fontSize = this.shrinks ? this.fittingFontSize() : fontSize;
    const rows = shown ? Math.floor(box.clientHeight / this.cell.height) : terminal.rows;
    // Widths come in steps, since each change goes through every line.
    terminal.resize(80 * Math.ceil((extent.columns + 1) / 80), Math.max(rows, extent.rows, 1));
  }

  private arrange(): void {
    this.resize();
    const { box, roll, terminal, cell } = this;
    const { baseY, cursorX, cursorY } = terminal.buffer.active;
    this.bottom = baseY * cell.height;
    roll.style.width = `${Math.floor(this.extent.columns * cell.width) + 2 * margin}px`;
    roll.style.height = `${this.bottom + Math.max(terminal.rows * cell.height, box.clientHeight)}px`;
    roll.style.setProperty("--cursor-x", `${margin + cursorX * cell.width}px`);
    roll.style.setProperty("--cursor-y", `${(baseY + cursorY) * cell.height}px`);
    roll.style.setProperty("--line-height", `${cell.height}px`);
    if (!this.following) return;
    box.scrollTop = Math.max(box.scrollTop, this.bottom);
    terminal.scrollToBottom();
  }

  private scrolled(): void {
    const { box, terminal, cell } = this;
    if (box.clientHeight === 0) return;
    this.following = box.scrollTop >= this.bottom - cell.height / 2;
    if (this.following) terminal.scrollToBottom();
    else terminal.scrollToLine(Math.round(box.scrollTop / cell.height));
  }
}

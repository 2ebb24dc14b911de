// The whole tape, in rows to scroll through. It follows the pointer, and asks for whichever cells come into sight.

import type { Item, Tape } from "../core/protocol";
import { button, byId, element } from "../dom";
import { RowScroller } from "../scroller";
import { tapeCell } from "./panels";

const rowHeight = 68;
/** A side without an end has this many cells beyond any that have been in sight, and so grows as it is scrolled to. */
const margin = 2000;

export class TapeView {
  private readonly box = byId("tape-cells");
  private readonly scroller = new RowScroller(this.box, rowHeight, () => this.draw());
  private tape?: Tape;
  private cells = new Map<number, Item>();
  private watched: string[] = [];
  private pointer?: number;
  private columns = 1;
  private reach = { low: 0, high: 0 };
  /** The cell that the visitor went to. */
  private sought?: number;

  /** `onLack` hears when cells in sight are missing, and `onPick` of a click on one. */
  constructor(
    private readonly onLack: () => void,
    private readonly onPick: (label: string) => void,
  ) {
    const field = byId("go-to-cell", HTMLInputElement);
    field.oninput = () => {
      this.sought = Number.isSafeInteger(field.valueAsNumber) ? field.valueAsNumber : undefined;
      this.draw(this.sought);
    };
    button("to-pointer").onclick = () => this.draw(this.pointer);
  }

  get inSight(): { first: number; count: number } {
    return { first: this.scroller.top * this.columns, count: this.scroller.height * this.columns };
  }

  /** The next tape is another run's, and is shown from its pointer. */
  forget(): void {
    this.pointer = undefined;
    this.reach = { low: 0, high: 0 };
  }

  show(tape: Tape | null, watched: string[]): void {
    byId("tape").hidden = !tape;
    this.tape = tape ?? undefined;
    if (!tape) return;
    const { title, items } = tape.panel;
    byId("tape-title").textContent = title;
    this.cells = new Map(items.map((item) => [Number(item.label), item]));
    this.watched = watched;
    const pointer = Number(items.find(({ current }) => current)?.label ?? 0);
    const moved = pointer !== this.pointer;
    this.pointer = pointer;
    this.draw(moved ? pointer : undefined);
  }

  private draw(reveal?: number): void {
    const { tape, box, scroller, cells } = this;
    if (!tape || box.clientWidth === 0) return;
    this.arrange(tape, reveal);
    const { first, count } = this.inSight;
    const indices = Array.from({ length: count }, (_, offset) => first + offset);
    const exists = (index: number) => index >= (tape.low ?? index) && index <= (tape.high ?? index);
    scroller.content.style.gridTemplateColumns = `repeat(${this.columns}, 1fr)`;
    scroller.content.replaceChildren(...indices.map((index) => (exists(index) ? this.cell(index) : element("div"))));
    if (indices.some((index) => exists(index) && !cells.has(index))) this.onLack();
  }

  private arrange({ panel, low, high }: Tape, reveal?: number): void {
    const { scroller, reach } = this;
    const before = this.inSight.first;
    // Rows of a round length make a cell's number easy to find.
    const digits = Math.max(...panel.items.map(({ value, label }) => Math.max(value.length, 0.75 * label.length)));
    const bits = panel.items.some(({ note }) => note.startsWith("#"));
    const fitting = Math.floor(this.box.clientWidth / Math.max(bits ? 28 : 40, 8 * digits + 10));
    const columns = (this.columns = Math.max(1, fitting < 10 ? fitting : fitting - (fitting % 5)));
    const rowOf = (cell: number) => Math.floor(cell / columns);

    let top = rowOf(before);
    if (reveal !== undefined && (rowOf(reveal) < top || rowOf(reveal) >= top + scroller.height)) {
      top = Math.max(rowOf(reveal) - Math.floor((scroller.height - 1) / 2), Math.min(rowOf(reveal), 0));
    }
    if (top * columns - margin / 2 < reach.low) reach.low = top * columns - margin;
    if (top * columns + margin / 2 > reach.high) reach.high = top * columns + margin;
    scroller.place(rowOf(low ?? reach.low), rowOf(high ?? reach.high) + 1, top);
  }

  private cell(index: number): HTMLElement {
    const label = String(index);
    const blank = { label, value: "\u00a0", note: "", mark: null, current: false, shaded: false };
    const cell = tapeCell(this.cells.get(index) ?? blank);
    cell.classList.toggle("watched", this.watched.includes(label));
    cell.classList.toggle("sought", index === this.sought);
    cell.title = `Watch cell ${label}`;
    cell.onclick = () => this.onPick(label);
    return cell;
  }
}

// The output byte by byte.

import { byId, element } from "../dom";
import { RowScroller } from "../scroller";

const hex = (number: number, digits: number) => number.toString(16).padStart(digits, "0");
const letter = (byte: number) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : "·");

export class HexView {
  private readonly box = byId("hex");
  private readonly scroller = new RowScroller(this.box, 18, () => this.draw());

  constructor(private readonly output: () => Uint8Array) {}

  draw(): void {
    const { box, scroller } = this;
    if (box.hidden) return;
    const bytes = this.output();
    const width = box.clientWidth < 620 ? 8 : 16;
    const rows = Math.ceil(bytes.length / width);
    scroller.place(0, rows);
    const lines = Array.from({ length: Math.min(scroller.height, rows - scroller.top) }, (_, index) => {
      const at = (scroller.top + index) * width;
      const row = [...bytes.subarray(at, at + width)];
      const digits = row.map((byte) => hex(byte, 2)).join(" ");
      const letters = element("span", "", row.map(letter).join(""));
      return element("div", "", element("span", "", hex(at, 7)), `  ${digits.padEnd(3 * width)} `, letters);
    });
    scroller.content.replaceChildren(...lines);
  }
}

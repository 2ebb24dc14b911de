// The Circuit tab: the drawing, the truth table and the exports. The inputs' values are the bits in the Input box.

import { sourceBytes } from "../core/client";
import type { Circuit } from "../core/protocol";
import { button, byId, download, element, messageOf, notify } from "../dom";
import type { Workbench } from "../work/workbench";
import type { Picture, Studio } from "./inspector";
import { Drawing, placeParts, stopPlacing } from "./schematic";

export class CircuitPicture implements Picture {
  private readonly frame = byId("drawing");
  private source?: string;
  private circuit?: Circuit;
  private drawing?: Drawing;
  /** Relative to the size that fits. */
  private zoom = 1;

  /** `onNew` hears when another circuit is shown. */
  constructor(
    private readonly bench: Workbench,
    private readonly studio: Studio,
    private readonly onNew: () => void,
  ) {
    button("zoom-in").onclick = () => this.resize(Math.min(this.zoom * 1.4, 8));
    button("zoom-out").onclick = () => this.resize(Math.max(this.zoom / 1.4, 0.25));
    new ResizeObserver(() => this.resize(this.zoom)).observe(byId("view-circuit"));
    button("export-svg").onclick = () => download(`${bench.stem}.svg`, this.drawing?.standalone() ?? "");
    button("export-verilog").onclick = () => void this.export("verilog", ".v");
    button("export-dot").onclick = () => void this.export("dot", ".dot");
  }

  async draw(): Promise<void> {
    const { language, options, source } = this.bench.work;
    if (source !== this.source) {
      this.source = undefined;
      stopPlacing();
      const circuit = await this.studio.call("circuit", { language, options }, sourceBytes(source));
      const { schematic } = circuit;
      const parts = schematic && (await placeParts(circuit, schematic));
      [this.source, this.circuit] = [source, circuit];
      this.drawing =
        schematic && parts ? new Drawing(schematic.gates, parts, (input) => this.toggle(input)) : undefined;
      this.frame.replaceChildren(this.drawing?.element ?? element("p", "", "This circuit is too large to draw here."));
      for (const id of ["export-svg", "zoom-in", "zoom-out"]) button(id).disabled = !schematic;
      this.resize(1);
      this.drawTable(circuit);
      this.onNew();
    }
    this.light();
  }

  /** Puts these in the place of the Input box's bits, and leaves the rest of its text. */
  setBits(bits: string): void {
    let used = 0;
    const text = this.bench.work.input.replace(/[01]/g, (bit) => bits[used++] ?? bit);
    this.bench.tryInput(text + bits.slice(used));
    this.light();
  }

  /** Those that the Input box lacks are 0. */
  private get bits(): string {
    const inputs = this.circuit?.inputs ?? 0;
    return this.bench.work.input.replace(/[^01]/g, "").padEnd(inputs, "0").slice(0, inputs);
  }

  private toggle(input: number): void {
    this.setBits(Array.from(this.bits, (bit, index) => (index === input ? 1 - Number(bit) : bit)).join(""));
  }

  private light(): void {
    const { bits } = this;
    this.drawing?.light(Array.from(bits, (bit) => bit === "1"));
    const current = bits === "" ? -1 : parseInt(bits, 2);
    [...byId("truth-rows").children].forEach((row, index) => row.classList.toggle("current", index === current));
  }

  // A large circuit scrolls rather than become too small to read.
  private resize(zoom: number): void {
    const { drawing, frame } = this;
    this.zoom = zoom;
    if (!drawing) return;
    const view = byId("view-circuit");
    // On a narrow screen the view is as tall as what it holds, so only the width counts.
    const height = getComputedStyle(frame).maxHeight.endsWith("%") ? 0.8 * view.clientHeight : Infinity;
    const fitting = Math.min((view.clientWidth - 16) / drawing.width, height / drawing.height);
    const scale = zoom * Math.min(Math.max(fitting, 0.6), 1.5);
    Object.assign(drawing.element.style, {
      width: `${scale * drawing.width}px`,
      height: `${scale * drawing.height}px`,
    });
  }

  private drawTable({ inputs, ports, table }: Circuit): void {
    byId("truth").hidden = !table;
    if (!table) return;
    const cells = (tag: "th" | "td", texts: string[]) =>
      texts.map((text, column) =>
        element(tag, { output: column >= inputs, divide: column === inputs, one: text === "1" }, text),
      );
    const rows = table.map((texts) => {
      const row = element("tr", "", ...cells("td", texts));
      row.onclick = () => this.setBits(texts.slice(0, inputs).join(""));
      return row;
    });
    const all = 2 ** inputs;
    byId("truth-extent").textContent =
      rows.length < all ? `the first ${rows.length} of ${all.toLocaleString("en")} rows` : "";
    byId("truth-head").replaceChildren(...cells("th", ports));
    byId("truth-rows").replaceChildren(...rows);
  }

  private async export(form: "verilog" | "dot", extension: string): Promise<void> {
    const { work, stem } = this.bench;
    const { language, options, source } = work;
    try {
      const { bytes } = await this.studio.call("export", { language, options, form, title: stem }, sourceBytes(source));
      download(stem + extension, bytes);
    } catch (error) {
      notify(`The circuit cannot be exported: ${messageOf(error)}.`, "bad");
    }
  }
}

// The tape over time: a column for each cell, and a row for each moment.

import { sourceBytes } from "../core/client";
import type { History, Input } from "../core/protocol";
import { button, byId, counted, messageOf, notify } from "../dom";
import { colour, onThemeChange } from "../theme";
import type { Workbench } from "../work/workbench";
import type { Picture, Studio } from "./inspector";

/** The room for the numbers of the steps, and for those of the cells. */
const [left, top] = [58, 18];

const endings: Record<History["stop"], string> = {
  more: "",
  end: ", the end",
  fault: ", where it faults",
  input: ", where it needs input",
};

export class HistoryPicture implements Picture {
  private readonly canvas = byId("history", HTMLCanvasElement);
  private readonly box = byId("history-box");
  private readonly stride = byId("stride", HTMLSelectElement);
  private history?: History & { values: string[] };
  /** The run that is drawn, and the page of it. */
  private run = "";
  private from = 0;
  private drawn = "";
  private cell = { width: 1, height: 1 };
  private now?: number;

  /** `onPick` hears of a click on the moment after so many steps. */
  constructor(
    private readonly bench: Workbench,
    private readonly studio: Studio,
    private readonly input: () => Input,
    onPick: (steps: number) => void,
  ) {
    const { canvas } = this;
    this.stride.onchange = () => this.turnTo(this.stride.value === "0" ? 0 : (this.now ?? this.from));
    button("earlier").onclick = () => this.turnTo(Math.max(0, this.from - (this.history?.pageSteps ?? 0)));
    button("later").onclick = () => this.turnTo(this.from + (this.history?.pageSteps ?? 0));
    canvas.onpointermove = (event) => this.describe(this.placeOf(event));
    canvas.onpointerleave = () => this.describe();
    canvas.onclick = (event) => {
      const steps = this.history?.moments[this.placeOf(event).row];
      if (steps !== undefined) onPick(steps);
    };
    new ResizeObserver(() => this.paint()).observe(this.box);
    onThemeChange(() => this.paint());
  }

  async draw(): Promise<void> {
    const { language, options, source } = this.bench.work;
    const input = this.input();
    const run = JSON.stringify([language, options, source]);
    if (run !== this.run) this.from = 0;
    this.run = run;
    const request = { language, options, input, from: this.from, stride: Number(this.stride.value) };
    const wanted = run + JSON.stringify(request);
    if (wanted === this.drawn) return;
    this.drawn = "";

    const history = await this.studio.call("history", request, sourceBytes(source));
    this.history = { ...history, values: new TextDecoder().decode(history.bytes).split(" ") };
    this.drawn = wanted;
    button("earlier").disabled = this.from === 0;
    button("later").disabled = history.stop !== "more";
    this.paint();
    this.describe();
  }

  /** Marks the debugger's moment. */
  showMoment(steps?: number): void {
    this.now = steps;
    const { moments = [], stride = 1 } = this.history ?? {};
    const [first = 0, last = -1] = [moments[0], moments.at(-1)];
    const marker = byId("now");
    marker.hidden = steps === undefined || steps < first || steps > last;
    const row = steps === last ? moments.length - 1 : Math.floor(((steps ?? 0) - first) / stride);
    const y = top + row * this.cell.height;
    const width = (this.history?.settled.length ?? 0) * this.cell.width;
    marker.style.cssText = `left: ${left}px; top: ${y}px; width: ${width}px; height: ${this.cell.height}px`;
    const { scrollTop, clientHeight } = this.box;
    if (!marker.hidden && (y < scrollTop || y > scrollTop + clientHeight - 8))
      this.box.scrollTop = y - clientHeight / 3;
  }

  private turnTo(from: number): void {
    this.from = from;
    this.box.scrollTop = 0;
    byId("history-caption").textContent = "Running the program…";
    this.draw().catch((error: unknown) => notify(`There is no picture: ${messageOf(error)}`, "bad"));
  }

  private placeOf({ offsetX, offsetY }: MouseEvent): { row: number; column: number } {
    const { width, height } = this.cell;
    return { row: Math.floor((offsetY - top) / height), column: Math.floor((offsetX - left) / width) };
  }

  /** Says what is at a place, or else what the picture holds. */
  private describe({ row, column } = { row: -1, column: -1 }): void {
    if (!this.history) return;
    const { moments, settled, values, firstCell, stop } = this.history;
    const [first = "", last = ""] = [moments[0], moments.at(-1)].map((steps) => steps?.toLocaleString("en"));
    const whole = `Steps ${first} to ${last}${endings[stop]}`;
    const [steps, since] = [moments[row], settled[column]];
    this.canvas.setAttribute("aria-label", `The tape over time, ${counted(settled.length, "cell")} wide. ${whole}.`);
    byId("history-caption").textContent =
      steps === undefined || since === undefined
        ? `${whole}. Click a row to go there.`
        : `After ${counted(steps, "step")}, cell ${firstCell + column} is ${values[row * settled.length + column] ?? ""}` +
          (since !== null && since <= steps ? ", and settled" : "");
  }

  private paint(): void {
    const { canvas, history, box } = this;
    const pen = canvas.getContext("2d");
    if (!history || !pen || box.clientWidth === 0) return;
    const [columns, rows] = [history.settled.length, history.moments.length];
    const width = Math.min(Math.max(Math.floor((box.clientWidth - left - 12) / columns), 2), 28);
    const height = Math.min(Math.max(Math.floor((box.clientHeight - top - 8) / rows), 2), 14);
    this.cell = { width, height };
    const size = { width: left + columns * width + 12, height: top + rows * height + 8 };
    const scale = Math.ceil(devicePixelRatio);
    Object.assign(canvas, { width: size.width * scale, height: size.height * scale });
    Object.assign(canvas.style, { width: `${size.width}px`, height: `${size.height}px` });
    pen.scale(scale, scale);
    pen.translate(left, top);
    paintCells(pen, history, width, height);
    paintAxes(pen, history, width, height);
    this.showMoment(this.now);
  }
}

/** A cell's dye is the stronger the further its value is from 0. */
function paintCells(pen: CanvasRenderingContext2D, history: History & { values: string[] }, w: number, h: number) {
  const { moments, pointers, settled, firstCell } = history;
  const sizes = history.values.map((value) => Math.log2(1 + Math.abs(Number(value))));
  const largest = sizes.reduce((a, b) => Math.max(a, b), 1);
  const [live, done, pointer] = [colour("indigo"), colour("green"), colour("saffron")];
  const gap = w > 6 ? 1 : 0;
  moments.forEach((steps, row) => {
    settled.forEach((since, column) => {
      const size = sizes[row * settled.length + column] ?? 0;
      const isSettled = since !== null && since <= steps;
      pen.fillStyle = isSettled ? done : live;
      pen.globalAlpha = size > 0 ? 0.3 + (0.4 * size) / largest : isSettled ? 0.13 : 0.05;
      pen.fillRect(column * w, row * h, w - gap, h);
    });
    const column = (pointers[row] ?? 0) - firstCell;
    const inset = Math.floor(w / 4);
    pen.fillStyle = pointer;
    pen.globalAlpha = 1;
    if (column >= 0 && column < settled.length) pen.fillRect(column * w + inset, row * h, w - gap - 2 * inset, h);
  });
}

function paintAxes(pen: CanvasRenderingContext2D, { moments, settled, firstCell }: History, w: number, h: number) {
  const every = (room: number) => [1, 2, 5, 10, 25].find((count) => count >= room) ?? 50;
  pen.font = `10px ${getComputedStyle(pen.canvas).fontFamily}`;
  pen.fillStyle = colour("ink-faint");
  pen.textAlign = "center";
  settled.forEach((_, column) => {
    if ((firstCell + column) % every(26 / w) === 0) pen.fillText(String(firstCell + column), (column + 0.5) * w, -5);
  });
  pen.textAlign = "right";
  pen.textBaseline = "middle";
  moments.forEach((steps, row) => {
    if (row % every(40 / h) === 0) pen.fillText(steps.toLocaleString("en"), -6, (row + 0.5) * h, left - 8);
  });
}

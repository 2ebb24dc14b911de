// A circuit as a drawing. layout.ts places the gates and routes the wires; this gives them shapes, and lights them.

import type { Point } from "@dagrejs/dagre";
import type { Circuit, Gate, Schematic } from "../core/protocol";
import { svg } from "../dom";
import type { LayoutNode, Placement } from "./layout";

const margin = 12;

/** The usual symbols, round their centres, in a box of 40 by 32. */
const outlines: Partial<Record<Gate["kind"], string>> = {
  and: "M-20-16H4a16 16 0 0 1 0 32H-20z",
  or: "M-20-16H-8Q11-16 20 0Q11 16-8 16H-20Q-10 0-20-16z",
  xor: "M-14-16H-6Q11-16 20 0Q11 16-6 16H-14Q-4 0-14-16zM-20-16Q-10 0-20 16Q-10 0-20-16",
  not: "M-20-13L12 0L-20 13zM12 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
};

/** A gate, an input or an output, which has the wires that it reads and perhaps one that it drives. */
interface Part {
  reads: number[];
  drives?: number;
  kind: Gate["kind"] | "output";
  name: string;
  /** Which input it is. */
  input?: number;
}

type PlacedPart = Part & Placement;

function partsOf({ inputs, ports }: Circuit, { gates, outputs }: Schematic): Part[] {
  const parts = gates.map(({ kind, left, right, name }, wire): Part => {
    const part = { reads: [], drives: wire, kind, name };
    if (kind === "input") return { ...part, input: left, name: ports[left] ?? "" };
    return kind === "constant" ? { ...part, name: "" } : { ...part, reads: kind === "not" ? [left] : [left, right] };
  });
  outputs.forEach((reads, n) => parts.push({ reads, kind: "output", name: ports[inputs + n] ?? "" }));
  const read = new Set(parts.flatMap(({ reads }) => reads));
  return parts.filter(({ kind, drives }) => kind !== "constant" || read.has(drives ?? 0));
}

const shortened = (name: string) => (name.length > 14 ? `${name.slice(0, 13)}…` : name);

function sizeOf({ kind, name, reads }: Part): { width: number; height: number } {
  if (kind in outlines) return { width: 40, height: name ? 44 : 32 };
  const width = name ? 7.3 * shortened(name).length + (reads.length > 1 ? 54 : 38) : 26;
  return { width, height: Math.max(26, 6 * reads.length) };
}

function nodesOf(parts: Part[]): LayoutNode[] {
  const columns: Partial<Record<Part["kind"], LayoutNode["column"]>> = { input: "first", output: "last" };
  return parts.map((part) => ({
    // Parts of one kind line up if they are equally wide.
    width: Math.max(...parts.filter(({ kind }) => kind === part.kind).map((peer) => sizeOf(peer).width)),
    height: sizeOf(part).height,
    sources: part.reads.map((wire) => parts.findIndex(({ drives }) => drives === wire)),
    column: columns[part.kind],
  }));
}

let layoutWorker: Worker | undefined;

/** The promise of a call that is under way then never settles. */
export function stopPlacing(): void {
  layoutWorker?.terminate();
}

export async function placeParts(circuit: Circuit, schematic: Schematic): Promise<PlacedPart[]> {
  const worker = (layoutWorker = new Worker(new URL("./layout.ts", import.meta.url), { type: "module" }));
  const parts = partsOf(circuit, schematic);
  worker.postMessage(nodesOf(parts));
  const { data } = await new Promise<MessageEvent<Placement[]>>((resolve, reject) => {
    worker.onmessage = resolve;
    worker.onerror = () => reject(new Error("the circuit could not be laid out"));
  }).finally(() => worker.terminate());
  return parts.map((part, index) => ({ ...part, ...(data[index] as Placement) }));
}

/** Level at every point, as wires in a schematic are. */
function curveThrough(points: Point[]): string {
  return points
    .map(({ x, y }, index) => {
      const before = points[index - 1];
      const middle = (x + (before?.x ?? x)) / 2;
      return before ? `C${middle} ${before.y} ${middle} ${y} ${x} ${y}` : `M${x} ${y}`;
    })
    .join("");
}

function valuesOf(gates: Gate[], input: boolean[]): boolean[] {
  const values: boolean[] = [];
  for (const { kind, left, right } of gates) {
    const [a = false, b = false] = [values[left], values[right]];
    const sources = { constant: values.length === 1, input: input[left] ?? false };
    values.push({ ...sources, not: !a, and: a && b, or: a || b, xor: a !== b }[kind]);
  }
  return values;
}

function outputText(bits: boolean[]): string {
  const code = bits.reduce((sum, bit, place) => sum + (Number(bit) << place), 0);
  return bits.length > 1 && code > 32 && code < 127 ? `'${String.fromCharCode(code)}'` : String(code);
}

export class Drawing {
  readonly element = svg("svg", { class: "schematic", role: "group", "aria-label": "The circuit" });
  readonly width: number;
  readonly height: number;
  /** Each shows some wires' values. */
  private readonly lights: ((values: boolean[]) => void)[] = [];

  constructor(
    private readonly gates: Gate[],
    private readonly parts: PlacedPart[],
    private readonly onToggle: (input: number) => void,
  ) {
    this.element.append(...parts.flatMap((part) => this.wiresInto(part)), ...parts.map((part) => this.symbol(part)));
    const points = parts.flatMap(({ box: { x, y, width, height }, routes }) => [
      { x: x - width / 2, y: y - height / 2 },
      { x: x + width / 2, y: y + height / 2 },
      ...routes.flat(),
    ]);
    const range = (axis: "x" | "y") => {
      const sorted = points.map((point) => point[axis]).sort((a, b) => a - b);
      const [low = 0, high = 0] = [sorted[0], sorted.at(-1)];
      return [low - margin, high - low + 2 * margin] as const;
    };
    const [[left, width], [top, height]] = [range("x"), range("y")];
    [this.width, this.height] = [width, height];
    this.element.setAttribute("viewBox", `${left} ${top} ${width} ${height}`);
  }

  light(input: boolean[]): void {
    const values = valuesOf(this.gates, input);
    for (const light of this.lights) light(values);
  }

  /** A file that looks the same without the page's style sheet. */
  standalone(): string {
    const copy = this.element.cloneNode(true) as SVGElement;
    const originals = this.element.querySelectorAll("*");
    copy.querySelectorAll("*").forEach((shape, index) => {
      const style = getComputedStyle(originals.item(index));
      for (const name of ["fill", "stroke", "stroke-width", "font-family", "font-size", "text-anchor"]) {
        shape.setAttribute(name, style.getPropertyValue(name));
      }
    });
    copy.setAttribute("style", `background: ${getComputedStyle(this.element).backgroundColor}`);
    return new XMLSerializer().serializeToString(copy);
  }

  private litBy<Shape extends Element>(wire: number | undefined, shape: Shape): Shape {
    this.lights.push((values) => shape.classList.toggle("lit", values[wire ?? 0]));
    return shape;
  }

  private wiresInto({ reads, kind, box, routes }: PlacedPart): SVGElement[] {
    const wires = reads.map((wire, index) => {
      const source = this.parts.find(({ drives }) => drives === wire)?.box ?? box;
      const passes = (routes[index] ?? []).flatMap(({ x, y }) => [-20, 20].map((reach) => ({ x: x + reach, y })));
      return { wire, points: [{ x: source.x + source.width / 2, y: source.y }, ...passes] };
    });
    // A character has its highest bit at the top. The order of a gate's operands does not matter, so they do not cross.
    if (kind === "output") wires.reverse();
    else wires.sort((a, b) => (a.points.at(-1)?.y ?? 0) - (b.points.at(-1)?.y ?? 0));
    const edge = box.x - box.width / 2;
    return wires.map(({ wire, points }, pin) => {
      const y = box.y + (pin - (wires.length - 1) / 2) * (kind === "output" ? 6 : 16);
      const path = `${curveThrough([...points, { x: edge - 3, y }])}H${edge + 10}`;
      return this.litBy(wire, svg("path", { class: "wire", d: path }));
    });
  }

  private symbol(part: PlacedPart): SVGElement {
    const { kind, name } = part;
    const { x, y, width, height } = part.box;
    const group = svg("g", { class: `part ${kind}`, transform: `translate(${x} ${y})` });
    group.append(svg("title", {}, kind in outlines ? `${kind.toUpperCase()} ${name}` : name));
    const outline = kind !== "output" && outlines[kind];
    if (outline) {
      group.append(svg("path", { d: outline }), svg("text", { class: "gate-name", y: -20 }, shortened(name)));
      return this.litBy(part.drives, group);
    }

    const wires = part.drives === undefined ? part.reads : [part.drives];
    const value = svg("text", { class: "port-value", x: width / 2 - 9, y: 4 });
    group.append(
      svg("rect", { x: -width / 2, y: -height / 2, width, height, rx: kind === "output" ? 13 : 6 }),
      svg("text", { x: 10 - width / 2, y: 4 }, shortened(name)),
      value,
    );
    this.lights.push((values) => (value.textContent = outputText(wires.map((wire) => values[wire] ?? false))));
    if (part.input !== undefined) this.makeSwitch(group, part, part.input);
    return wires.length === 1 ? this.litBy(wires[0], group) : group;
  }

  private makeSwitch(group: SVGElement, { name, drives = 0 }: Part, input: number): void {
    group.setAttribute("role", "switch");
    group.setAttribute("aria-label", name);
    group.tabIndex = 0;
    group.onclick = () => this.onToggle(input);
    group.onkeydown = (event) => {
      if ((event.key !== " " && event.key !== "Enter") || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      this.onToggle(input);
    };
    this.lights.push((values) => group.setAttribute("aria-checked", String(values[drives])));
  }
}

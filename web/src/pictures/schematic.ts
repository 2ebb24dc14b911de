// A circuit as a drawing. dagre places the gates and routes the wires; this gives them their shapes and lights them.

import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel, type Point } from "@dagrejs/dagre";
import type { Circuit, Gate, Schematic } from "../core/protocol";
import { svg } from "../dom";

/** The usual symbols, round their centres, in a box of 40 by 32. */
const outlines: Partial<Record<Gate["kind"], string>> = {
  and: "M-20-16H4a16 16 0 0 1 0 32H-20z",
  or: "M-20-16H-8Q11-16 20 0Q11 16-8 16H-20Q-10 0-20-16z",
  xor: "M-14-16H-6Q11-16 20 0Q11 16-6 16H-14Q-4 0-14-16zM-20-16Q-10 0-20 16Q-10 0-20-16",
  not: "M-20-13L12 0L-20 13zM12 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
};

/** A gate, an input or an output, which has the wires that it reads and perhaps one that it drives. */
interface Part {
  id: string;
  reads: number[];
  drives?: number;
  kind: Gate["kind"] | "output";
  name: string;
  /** Which input it is. */
  input?: number;
}

function partsOf({ inputs, ports }: Circuit, { gates, outputs }: Schematic): Part[] {
  const parts = gates.map(({ kind, left, right, name }, wire): Part => {
    const part = { id: `w${wire}`, reads: [], drives: wire, kind, name };
    if (kind === "input") return { ...part, input: left, name: ports[left] ?? "" };
    return kind === "constant" ? { ...part, name: "" } : { ...part, reads: kind === "not" ? [left] : [left, right] };
  });
  outputs.forEach((reads, n) => parts.push({ id: `o${n}`, reads, kind: "output", name: ports[inputs + n] ?? "" }));
  const read = new Set(parts.flatMap(({ reads }) => reads));
  return parts.filter(({ kind, drives }) => kind !== "constant" || read.has(drives ?? 0));
}

const shortened = (name: string) => (name.length > 14 ? `${name.slice(0, 13)}…` : name);

function sizeOf({ kind, name, reads }: Part): { width: number; height: number } {
  if (kind in outlines) return { width: 40, height: name ? 44 : 32 };
  const width = name ? 7.3 * shortened(name).length + (reads.length > 1 ? 54 : 38) : 26;
  return { width, height: Math.max(26, 6 * reads.length) };
}

/** Two unseen nodes draw the inputs into the first column, and the outputs into the last. */
function arranged(parts: Part[]): Graph<GraphLabel, NodeLabel, EdgeLabel> {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: "LR", ranksep: 42, nodesep: 14, edgesep: 9 });
  for (const end of ["first", "last"]) graph.setNode(end, { width: 0, height: 0 });
  for (const part of parts) {
    const width = Math.max(...parts.filter(({ kind }) => kind === part.kind).map((peer) => sizeOf(peer).width));
    graph.setNode(part.id, { ...sizeOf(part), width });
    for (const wire of part.reads) graph.setEdge(`w${wire}`, part.id, {});
    if (part.kind === "input") graph.setEdge("first", part.id, { weight: parts.length });
    if (part.kind === "output") graph.setEdge(part.id, "last", { weight: parts.length });
  }
  layout(graph);

  // Upside down is as good to dagre, but a reader expects the first input at the top.
  const heights = parts.filter(({ kind }) => kind === "input").map(({ id }) => graph.node(id).y ?? 0);
  if ((heights[0] ?? 0) > (heights.at(-1) ?? 0)) {
    const bends = graph.edges().flatMap((edge) => graph.edge(edge).points ?? []);
    for (const place of [...bends, ...parts.map(({ id }) => graph.node(id))]) {
      place.y = (graph.graph().height ?? 0) - (place.y ?? 0);
    }
  }
  return graph;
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
  private readonly graph: Graph<GraphLabel, NodeLabel, EdgeLabel>;
  /** Each shows some wires' values. */
  private readonly lights: ((values: boolean[]) => void)[] = [];

  constructor(
    circuit: Circuit,
    private readonly schematic: Schematic,
    private readonly onToggle: (input: number) => void,
  ) {
    const parts = partsOf(circuit, schematic);
    this.graph = arranged(parts);
    this.element.append(...parts.flatMap((part) => this.wiresInto(part)), ...parts.map((part) => this.symbol(part)));

    const boxes = parts.map(({ id }) => this.box(id));
    const left = Math.min(...boxes.map(({ x, width }) => x - width / 2), this.graph.graph().width ?? 0) - 12;
    this.width = Math.max(...boxes.map(({ x, width }) => x + width / 2), left) + 12 - left;
    this.height = (this.graph.graph().height ?? 0) + 24;
    this.element.setAttribute("viewBox", `${left} -12 ${this.width} ${this.height}`);
  }

  light(input: boolean[]): void {
    const values = valuesOf(this.schematic.gates, input);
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

  private box(id: string): Point & { width: number; height: number } {
    const { x = 0, y = 0, width, height } = this.graph.node(id);
    return { x, y, width, height };
  }

  private litBy<Shape extends Element>(wire: number | undefined, shape: Shape): Shape {
    this.lights.push((values) => shape.classList.toggle("lit", values[wire ?? 0]));
    return shape;
  }

  private wiresInto({ id, reads, kind }: Part): SVGElement[] {
    const target = this.box(id);
    const routes = reads.map((wire) => ({ wire, bends: this.graph.edge(`w${wire}`, id).points?.slice(1, -1) ?? [] }));
    // The order of a gate's operands does not matter, so they come in whichever way does not cross.
    if (kind === "output") routes.reverse();
    else routes.sort((a, b) => (a.bends.at(-1)?.y ?? 0) - (b.bends.at(-1)?.y ?? 0));
    return routes.map(({ wire, bends }, pin) => {
      const source = this.box(`w${wire}`);
      const y = target.y + (pin - (routes.length - 1) / 2) * (kind === "output" ? 6 : 16);
      const edge = target.x - target.width / 2;
      // dagre bends a wire between the columns too, which would only make it wobble.
      const passes = bends
        .filter((_, index) => index % 2 === 1)
        .flatMap(({ x, y }) => [-20, 20].map((dx) => ({ x: x + dx, y })));
      const points = [{ x: source.x + source.width / 2, y: source.y }, ...passes, { x: edge - 3, y }];
      return this.litBy(wire, svg("path", { class: "wire", d: `${curveThrough(points)}H${edge + 10}` }));
    });
  }

  private symbol(part: Part): SVGElement {
    const { id, kind, name } = part;
    const { x, y, width, height } = this.box(id);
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

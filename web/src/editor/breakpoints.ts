// Breakpoints: on a line, in the gutter, or on one command, in the text. They stay in place through edits.

import { MapMode, RangeSet, StateEffect, StateField, type EditorState, type Extension } from "@codemirror/state";
import { Decoration, EditorView, GutterMarker, keymap, lineNumberMarkers, lineNumbers } from "@codemirror/view";
import type { Breakpoint, Span } from "../core/protocol";
import { isCommandAt } from "./highlight";

/** Where lines start, and where commands do. */
type Places = Record<"lines" | "commands", number[]>;

const setPlaces = StateEffect.define<Places>();
const ordered = (positions: number[]) => [...new Set(positions)].sort((a, b) => a - b);

const dot = new (class extends GutterMarker {
  override elementClass = "breakpoint";
})();
const ring = Decoration.mark({ class: "breakpoint-command" });

const places = StateField.define<Places>({
  create: () => ({ lines: [], commands: [] }),
  update(before, { changes, effects, newDoc, docChanged }) {
    for (const effect of effects) if (effect.is(setPlaces)) return effect.value;
    if (!docChanged) return before;
    return {
      lines: ordered(before.lines.map((start) => newDoc.lineAt(changes.mapPos(start, 1)).from)),
      commands: before.commands.flatMap((start) => changes.mapPos(start, 1, MapMode.TrackAfter) ?? []),
    };
  },
  provide: (field) => [
    lineNumberMarkers.from(field, ({ lines }) => RangeSet.of(lines.map((start) => dot.range(start)))),
    EditorView.decorations.from(field, ({ commands }) => Decoration.set(commands.map((at) => ring.range(at, at + 1)))),
  ],
});

function toggle(view: EditorView, kind: keyof Places, position: number): boolean {
  const before = view.state.field(places);
  const others = before[kind].filter((each) => each !== position);
  const after = others.length < before[kind].length ? others : ordered([...others, position]);
  view.dispatch({ effects: setPlaces.of({ ...before, [kind]: after }) });
  return true;
}

function toggleLine(view: EditorView, position: number): boolean {
  return toggle(view, "lines", view.state.doc.lineAt(position).from);
}

/** On the command after the position, or else the one before it. Returns whether there is one. */
export function toggleCommand(view: EditorView, position = view.state.selection.main.from): boolean {
  const { commands } = view.state.field(places);
  const command = [position, position - 1].find((at) => commands.includes(at) || isCommandAt(view.state, at));
  return command !== undefined && toggle(view, "commands", command);
}

function onMouseDown(event: MouseEvent, view: EditorView): boolean {
  const between = event.altKey ? view.posAtCoords(event) : null;
  if (between === null) return false;
  const leftOfIt = event.clientX < (view.coordsAtPos(between)?.left ?? 0);
  return toggleCommand(view, leftOfIt ? between - 1 : between);
}

export function breakpointsIn(state: EditorState): Breakpoint[] {
  const { lines, commands } = state.field(places);
  const onCommand = (position: number) => {
    const { number, from } = state.doc.lineAt(position);
    return { line: number, column: Array.from(state.sliceDoc(from, position)).length + 1 };
  };
  return [...lines.map((start) => ({ line: state.doc.lineAt(start).number })), ...commands.map(onCommand)];
}

/** Any that lie outside the text are dropped. */
export function setBreakpoints({ doc }: EditorState, breakpoints: Breakpoint[]): StateEffect<Places> {
  const lines: number[] = [];
  const commands: number[] = [];
  for (const { line, column } of breakpoints.filter(({ line }) => line <= doc.lines)) {
    const { from, to, text } = doc.line(line);
    const before = column ? Array.from(text).slice(0, column - 1) : [];
    const position = from + before.join("").length;
    if (!column) lines.push(from);
    else if (position < to) commands.push(position);
  }
  return setPlaces.of({ lines: ordered(lines), commands: ordered(commands) });
}

export function hasBreakpoint(state: EditorState, { from, to }: Span): boolean {
  const { lines, commands } = state.field(places);
  return lines.includes(state.doc.lineAt(from).from) || commands.some((at) => at >= from && at < to);
}

export function breakpoints(onToggle: () => void): Extension {
  return [
    places,
    lineNumbers({ domEventHandlers: { click: (view, line) => toggleLine(view, line.from) } }),
    EditorView.domEventHandlers({ mousedown: onMouseDown }),
    keymap.of([{ key: "F9", run: (view) => toggleLine(view, view.state.selection.main.head), shift: toggleCommand }]),
    EditorView.updateListener.of(({ transactions }) => {
      if (transactions.some(({ effects }) => effects.some((effect) => effect.is(setPlaces)))) onToggle();
    }),
  ];
}

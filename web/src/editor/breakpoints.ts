// Breakpoints in the gutter. They stay with their lines through edits.

import { RangeSet, StateEffect, StateField, type EditorState, type Extension } from "@codemirror/state";
import { EditorView, GutterMarker, keymap, lineNumberMarkers, lineNumbers } from "@codemirror/view";

const toggle = StateEffect.define<number>();

const dot = new (class extends GutterMarker {
  override elementClass = "breakpoint";
})();

/** The start of each line that has one. */
const lineStarts = StateField.define<number[]>({
  create: () => [],
  update(before, { changes, effects, newDoc, docChanged }) {
    if (!docChanged && !effects.some((effect) => effect.is(toggle))) return before;
    const starts = new Set(before.map((start) => newDoc.lineAt(changes.mapPos(start, 1)).from));
    for (const effect of effects) if (effect.is(toggle) && !starts.delete(effect.value)) starts.add(effect.value);
    return [...starts].sort((a, b) => a - b);
  },
  provide: (field) => lineNumberMarkers.from(field, (starts) => RangeSet.of(starts.map((start) => dot.range(start)))),
});

function toggleAt(view: EditorView, position: number): boolean {
  view.dispatch({ effects: toggle.of(view.state.doc.lineAt(position).from) });
  return true;
}

export function breakpointLines(state: EditorState): number[] {
  return state.field(lineStarts).map((start) => state.doc.lineAt(start).number);
}

export const breakpoints: Extension = [
  lineStarts,
  lineNumbers({ domEventHandlers: { click: (view, line) => toggleAt(view, line.from) } }),
  keymap.of([{ key: "F9", run: (view) => toggleAt(view, view.state.selection.main.head) }]),
];

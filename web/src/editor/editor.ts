// The editor: CodeMirror, with what the core and the debugger have to show in it.

import { defaultKeymap, history, historyKeymap, redoDepth, undoDepth } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { openSearchPanel } from "@codemirror/search";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  drawSelection,
  EditorView,
  highlightSpecialChars,
  keymap,
  placeholder,
  type ViewUpdate,
} from "@codemirror/view";
import { breakpoints, breakpointsIn, hasBreakpoint, setBreakpoints, toggleCommand } from "./breakpoints";
import { heat, setHeat } from "./heat";
import { highlighting, setTokens } from "./highlight";
import { hints, setHints } from "./hints";
import { searching } from "./search";
import type { Breakpoint, Diagnostic, Hint, Span } from "../core/protocol";

type Mark = { span: Span; tone: "next" | "fault" } | null;

const setMark = StateEffect.define<Mark>();

const markField = StateField.define({
  create: () => Decoration.none,
  update(marks, { effects, docChanged, newDoc }) {
    for (const effect of effects) {
      if (!effect.is(setMark)) continue;
      if (!effect.value) return Decoration.none;
      const { span, tone } = effect.value;
      const line = Decoration.line({ class: `${tone}-line` }).range(newDoc.lineAt(span.from).from);
      const command = Decoration.mark({ class: `${tone}-command` });
      return Decoration.set(span.from < span.to ? [line, command.range(span.from, span.to)] : [line]);
    }
    return docChanged ? Decoration.none : marks;
  },
  provide: (field) => EditorView.decorations.from(field),
});

export interface Edit {
  /** Little or nothing is left of the text before. */
  rewrites: boolean;
  pastes: boolean;
  /** Or redoes. */
  undoes: boolean;
}

function describe({ changes, startState, state, transactions }: ViewUpdate): Edit {
  let kept = 0;
  changes.iterGaps((_before, _after, length) => (kept += length));
  return {
    rewrites: 4 * kept <= Math.max(startState.doc.length, state.doc.length),
    pastes: transactions.some((each) => each.isUserEvent("input.paste") || each.isUserEvent("input.drop")),
    undoes: transactions.some((each) => each.isUserEvent("undo") || each.isUserEvent("redo")),
  };
}

export class Editor {
  private readonly view: EditorView;
  /** The texts that were edited and then put away, so that undo still works when one comes back. */
  private readonly putAway = new Map<string, EditorState>();
  onEdit?: (edit: Edit) => void;
  onBreakpoint?: () => void;

  constructor(parent: HTMLElement) {
    this.view = new EditorView({ parent, state: this.stateFor("") });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get breakpoints(): Breakpoint[] {
    return breakpointsIn(this.view.state);
  }

  open(text: string, breakpoints: Breakpoint[]): void {
    if (undoDepth(this.view.state) + redoDepth(this.view.state) > 0) this.putAway.set(this.text, this.view.state);
    const state = this.putAway.get(text) ?? this.stateFor(text);
    this.putAway.delete(text);
    this.view.setState(state.update({ effects: setBreakpoints(state, breakpoints) }).state);
    this.view.scrollDOM.scrollTop = 0;
  }

  focus(): void {
    this.view.focus();
  }

  search(): void {
    openSearchPanel(this.view);
  }

  /** On the command at the cursor. Returns whether there is one. */
  toggleBreakpoint(): boolean {
    this.view.focus();
    return toggleCommand(this.view);
  }

  hasBreakpoint(command: Span): boolean {
    return hasBreakpoint(this.view.state, command);
  }

  insert(text: string): void {
    this.view.dispatch(this.view.state.replaceSelection(text));
    this.view.focus();
  }

  select({ from, to }: Span): void {
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  showAnalysis(tokens: Uint32Array, diagnostics: Diagnostic[], hints: Hint[]): void {
    const placed = diagnostics.flatMap(({ span, severity, message, hint }) =>
      span && severity !== "note" ? [{ ...span, severity, message: hint ? `${message}\n${hint}` : message }] : [],
    );
    this.view.dispatch(
      { effects: [setTokens.of(tokens), setHints.of(hints)] },
      setDiagnostics(this.view.state, placed),
    );
  }

  showHeat(heat: Float64Array | null): void {
    this.view.dispatch({ effects: setHeat.of(heat) });
  }

  /** Marks the next command, or the one at fault. Only the editor scrolls to it, never the page. */
  mark(mark: Mark): void {
    this.view.dispatch({ effects: setMark.of(mark) });
    if (!mark) return;
    const margin = 48;
    const scroller = this.view.scrollDOM;
    const drawn = this.view.coordsAtPos(mark.span.from);
    const top = drawn ? drawn.top - this.view.documentTop : this.view.lineBlockAt(mark.span.from).top;
    if (top < scroller.scrollTop || top > scroller.scrollTop + scroller.clientHeight - margin) {
      scroller.scrollTop = top - scroller.clientHeight / 3;
    }
    const frame = scroller.getBoundingClientRect();
    if (drawn && (drawn.left < frame.left + margin || drawn.right > frame.right - margin)) {
      scroller.scrollLeft += drawn.left - frame.left - frame.width / 2;
    }
  }

  private stateFor(text: string): EditorState {
    return EditorState.create({
      doc: text,
      extensions: [
        history(),
        drawSelection(),
        highlightSpecialChars(),
        placeholder("Write a program here, or choose an example."),
        breakpoints(() => this.onBreakpoint?.()),
        searching,
        highlighting,
        hints,
        heat,
        markField,
        keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
        EditorView.updateListener.of((update) => {
          if (update.docChanged) this.onEdit?.(describe(update));
        }),
      ],
    });
  }
}

// The editor: CodeMirror, with what the core and the debugger have to show in it.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, drawSelection, EditorView, highlightSpecialChars, keymap, placeholder } from "@codemirror/view";
import { breakpointLines, breakpoints } from "./breakpoints";
import { highlighting, setTokens } from "./highlight";
import type { Diagnostic, Span } from "../core/protocol";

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

export class Editor {
  private readonly view: EditorView;
  onEdit?: () => void;

  constructor(parent: HTMLElement) {
    this.view = new EditorView({ parent, state: this.stateFor("") });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get breakpoints(): number[] {
    return breakpointLines(this.view.state);
  }

  /** Shows another program, with no history and no breakpoints. */
  open(text: string): void {
    this.view.setState(this.stateFor(text));
    this.view.scrollDOM.scrollTop = 0;
  }

  insert(text: string): void {
    this.view.dispatch(this.view.state.replaceSelection(text));
    this.view.focus();
  }

  select({ from, to }: Span): void {
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  lineOf(position: number): number {
    return this.view.state.doc.lineAt(position).number;
  }

  showAnalysis(tokens: Uint32Array, diagnostics: Diagnostic[]): void {
    const placed = diagnostics.flatMap(({ span, severity, message, hint }) =>
      span && severity !== "note" ? [{ ...span, severity, message: hint ? `${message}\n${hint}` : message }] : [],
    );
    this.view.dispatch({ effects: setTokens.of(tokens) }, setDiagnostics(this.view.state, placed));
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
        breakpoints,
        highlighting,
        markField,
        keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Program" }),
        EditorView.updateListener.of((update) => {
          if (update.docChanged) this.onEdit?.();
        }),
      ],
    });
  }
}

// Colours and bracket matching, from the core's tokens. The editor has no grammar of its own.

import {
  RangeSetBuilder,
  StateEffect,
  StateField,
  type ChangeDesc,
  type EditorState,
  type Extension,
} from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";
import { tokenKinds } from "../core/protocol";

type TokenKind = (typeof tokenKinds)[number];

/** The tokens of the last analysis, seen through the edits made since. */
class Tokens {
  constructor(
    private readonly numbers: Uint32Array = new Uint32Array(),
    private readonly edits?: ChangeDesc,
  ) {}

  get count(): number {
    return this.numbers.length / 3;
  }

  from(index: number): number {
    const position = this.numbers[3 * index] ?? 0;
    return this.edits?.mapPos(position, 1) ?? position;
  }

  to(index: number): number {
    const position = this.numbers[3 * index + 1] ?? 0;
    return this.edits?.mapPos(position, -1) ?? position;
  }

  kind(index: number): TokenKind | undefined {
    return tokenKinds[this.numbers[3 * index + 2] ?? -1];
  }

  after(edits: ChangeDesc): Tokens {
    return new Tokens(this.numbers, this.edits?.composeDesc(edits) ?? edits);
  }

  /** The first token that ends at or after the position. */
  reaching(position: number): number {
    let [low, high] = [0, this.count];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.to(middle) < position) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  partner(bracket: number): number | undefined {
    const direction = this.kind(bracket) === "open" ? 1 : -1;
    let depth = 0;
    for (let index = bracket; index >= 0 && index < this.count; index += direction) {
      depth += Number(this.kind(index) === "open") - Number(this.kind(index) === "close");
      if (depth === 0) return index;
    }
    return undefined;
  }
}

export const setTokens = StateEffect.define<Uint32Array>();

const tokensField = StateField.define<Tokens>({
  create: () => new Tokens(),
  update(tokens, transaction) {
    for (const effect of transaction.effects) if (effect.is(setTokens)) return new Tokens(effect.value);
    return transaction.docChanged ? tokens.after(transaction.changes.desc) : tokens;
  },
});

export function isCommandAt(state: EditorState, position: number): boolean {
  const tokens = state.field(tokensField);
  const index = tokens.reaching(position + 1);
  return index < tokens.count && tokens.from(index) <= position && tokens.kind(index) !== "comment";
}

const colours = new Map(tokenKinds.map((kind) => [kind, Decoration.mark({ class: `token-${kind}` })]));
const matched = Decoration.mark({ class: "matched-bracket" });

// Only what is on the screen is coloured, so a program of megabytes costs no more than a short one.
function visibleColours(view: EditorView): DecorationSet {
  const tokens = view.state.field(tokensField);
  const builder = new RangeSetBuilder<Decoration>();
  let index = 0;
  for (const range of view.visibleRanges) {
    index = Math.max(index, tokens.reaching(range.from));
    for (; index < tokens.count && tokens.from(index) <= range.to; ++index) {
      const colour = colours.get(tokens.kind(index) ?? "comment");
      if (colour && tokens.from(index) < tokens.to(index)) builder.add(tokens.from(index), tokens.to(index), colour);
    }
  }
  return builder.finish();
}

const matchedBrackets = EditorView.decorations.compute([tokensField, "selection"], (state) => {
  const tokens = state.field(tokensField);
  const cursor = state.selection.main.head;
  const first = tokens.reaching(cursor);
  const bracket = [first, first + 1].find(
    (index) => tokens.from(index) <= cursor && (tokens.kind(index) === "open" || tokens.kind(index) === "close"),
  );
  const partner = bracket === undefined ? undefined : tokens.partner(bracket);
  if (bracket === undefined || partner === undefined) return Decoration.none;
  const pair = [bracket, partner].filter((index) => tokens.from(index) < tokens.to(index));
  return Decoration.set(
    pair.map((index) => matched.range(tokens.from(index), tokens.to(index))),
    true,
  );
});

export const highlighting: Extension = [tokensField, EditorView.decorations.of(visibleColours), matchedBrackets];

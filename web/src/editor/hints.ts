// The hints that stand inside lines. A style draws their text, so that it is never copied or found with the program's.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, WidgetType } from "@codemirror/view";
import type { Hint } from "../core/protocol";
import { element } from "../dom";

class HintWidget extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  override eq(other: HintWidget): boolean {
    return other.text === this.text;
  }

  override ignoreEvent(): boolean {
    return false;
  }

  toDOM(): HTMLElement {
    const hint = element("span", "inlay-hint");
    hint.dataset.text = this.text;
    return hint;
  }
}

export const setHints = StateEffect.define<Hint[]>();

const decorate = ({ at, text }: Hint) => Decoration.widget({ widget: new HintWidget(text), side: 1 }).range(at);

export const hints = StateField.define({
  create: () => Decoration.none,
  update(shown, { effects, changes }) {
    for (const effect of effects) if (effect.is(setHints)) return Decoration.set(effect.value.map(decorate));
    return shown.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

// A profile, as heat behind the commands. It describes one text, so an edit takes it away.

import { RangeSetBuilder, StateEffect, StateField, type Extension } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";
import { counted } from "../dom";

export const setHeat = StateEffect.define<Float64Array | null>();

const heatField = StateField.define<Float64Array | null>({
  create: () => null,
  update(heat, { effects, docChanged }) {
    for (const effect of effects) if (effect.is(setHeat)) return effect.value;
    return docChanged ? null : heat;
  },
});

function visibleHeat({ state, viewport }: EditorView): DecorationSet {
  const heat = state.field(heatField) ?? new Float64Array();
  const builder = new RangeSetBuilder<Decoration>();
  for (let index = 0; (heat[index] ?? Infinity) <= viewport.to; index += 4) {
    if ((heat[index + 1] ?? 0) < viewport.from) continue;
    const [from = 0, to = 0, level = 0, count = 0] = heat.subarray(index, index + 4);
    const title = count === 0 ? "Never ran" : `Ran ${counted(count, "time")}`;
    builder.add(from, to, Decoration.mark({ class: `heat-${level}`, attributes: { title } }));
  }
  return builder.finish();
}

export const heat: Extension = [heatField, EditorView.outerDecorations.of(visibleHeat)];

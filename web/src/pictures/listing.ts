// The compiled program: the IR that the engines run.

import { EditorState } from "@codemirror/state";
import { Decoration, EditorView, MatchDecorator, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { sourceBytes } from "../core/client";
import { byId } from "../dom";
import { searching } from "../editor/search";
import type { Workbench } from "../work/workbench";
import type { Picture, Studio } from "./inspector";

/** A label, a register or a number. This needs to know nothing of the instructions. */
const words = new MatchDecorator({
  regexp: /(^\S+:)|\b([a-zA-Z]\d+)\b|-?\b(?:0x[\da-f]+|\d+)\b/g,
  decoration: ([, label, register]) =>
    Decoration.mark({ class: label ? "token-control" : register ? "token-move" : "token-operand" }),
});

const colours = ViewPlugin.define(
  (view) => ({
    decorations: words.createDeco(view),
    update(update: ViewUpdate) {
      this.decorations = words.updateDeco(update, this.decorations);
    },
  }),
  { decorations: (plugin) => plugin.decorations },
);

export class Listing implements Picture {
  private readonly view = new EditorView({
    parent: byId("listing"),
    extensions: [
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ "aria-label": "Compiled program", inputmode: "none", tabindex: "0" }),
      colours,
      searching,
    ],
  });

  constructor(
    private readonly bench: Workbench,
    private readonly studio: Studio,
  ) {}

  async draw(): Promise<void> {
    const { language, options, source } = this.bench.work;
    const { bytes } = await this.studio.call("listing", { language, options }, sourceBytes(source));
    const { doc } = this.view.state;
    const text = new TextDecoder().decode(bytes);
    if (text !== doc.toString()) this.view.dispatch({ changes: { from: 0, to: doc.length, insert: text } });
  }
}

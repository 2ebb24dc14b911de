// The State tab. It asks a source for as much of the state as is in sight, and again whenever more comes into sight.

import type { Look, Proof, State, WatchValue } from "../core/protocol";
import { actionButton, button, byId, counted, element, withCode } from "../dom";
import type { Workbench } from "../work/workbench";
import { drawPanels, proofSection } from "./panels";
import { TapeView } from "./tape";

export type StateSource = (look: Look) => Promise<State>;

const usualItems = 64;

export class StatePane {
  private readonly body = byId("state");
  private readonly tape = new TapeView(
    () => this.refresh(),
    (label) => this.toggleWatch(label),
  );
  private source?: StateSource;
  /** The source that has been asked and has not answered. A worker that is stopped never does. */
  private asked?: StateSource;
  private outdated = false;
  private most = usualItems;

  constructor(private readonly bench: Workbench) {
    const field = byId("watch-name", HTMLInputElement);
    byId("watch-form").onsubmit = (event) => {
      event.preventDefault();
      const name = field.value.trim();
      if (name !== "" && !bench.watches.includes(name)) this.toggleWatch(name);
      field.value = "";
    };
  }

  /** Without a source, the program does not load. */
  show(source: StateSource | undefined, caption: string): void {
    if (source !== this.source) {
      this.tape.forget();
      this.most = usualItems;
      byId("proof").replaceChildren();
    }
    this.source = source;
    this.setCaption(source ? caption : "There is no state until the program loads.");
    this.body.hidden = !source;
    this.refresh();
  }

  /** The proof's own picture is all there is of its tape, and has nothing to watch. */
  showProof({ text, view: [panel, ...view] }: Proof): void {
    const tape = panel ? { panel, low: panel.before, high: panel.before + panel.items.length - 1 } : null;
    this.show(() => Promise.resolve({ tape, view, watches: null }), "The tape as the search for a proof left it");
    byId("proof").replaceChildren(proofSection(text));
  }

  /** What is drawn is not the present state, and fades. */
  showStale(caption: string, action?: { label: string; perform: () => void }): void {
    this.source = undefined;
    this.setCaption(caption);
    this.body.inert = true;
    if (!action) return;
    const control = button("state-action");
    control.hidden = false;
    control.onclick = action.perform;
    if (control.textContent !== action.label) control.textContent = action.label;
  }

  /** The steps still to come are not known, so `done` is the share of the output that has come again, if there is any. */
  showReplay(steps: number, done: number, cancel: () => void): void {
    this.showStale(`Replaying the run: ${counted(steps, "step")}`, { label: "Cancel", perform: cancel });
    const bar = byId("replaying", HTMLProgressElement);
    bar.hidden = false;
    if (done > 0 && done < 1) bar.value = done;
    else bar.removeAttribute("value");
  }

  showUnknown(resume: () => void): void {
    this.showStale("Not known: the replay was cancelled", { label: "Resume", perform: resume });
  }

  private setCaption(caption: string): void {
    byId("state-caption").textContent = caption;
    byId("replaying").hidden = button("state-action").hidden = true;
  }

  private toggleWatch(name: string): void {
    const { watches } = this.bench;
    this.bench.setWatches(watches.includes(name) ? watches.filter((each) => each !== name) : [...watches, name]);
    this.refresh();
  }

  private refresh(): void {
    this.outdated = true;
    if (this.source && this.source !== this.asked) void this.ask(this.source);
  }

  private async ask(source: StateSource): Promise<void> {
    this.asked = source;
    while (this.outdated && source === this.source) {
      this.outdated = false;
      // The checker refuses while the program does not load, which the page is about to hear.
      const state = await source({ ...this.tape.inSight, most: this.most, watches: this.bench.watches }).catch(
        () => undefined,
      );
      if (state && source === this.source) this.draw(state);
    }
    if (this.asked === source) this.asked = undefined;
  }

  private draw({ tape, view, watches }: State): void {
    const showMore = () => {
      this.most *= 4;
      this.refresh();
    };
    this.body.inert = false;
    this.tape.show(tape, this.bench.watches);
    drawPanels(byId("panels"), view, watches ? showMore : undefined);
    byId("watches").hidden = !watches;
    byId("watch-list").replaceChildren(...(watches ?? []).map((watch) => this.watchRow(watch)));
  }

  private watchRow({ name, value, error }: WatchValue): HTMLElement {
    const shown = error
      ? element("span", "wrong", ...withCode([error.message, error.hint].filter(Boolean).join("; ")))
      : element("span", "value", value);
    const remove = actionButton("quiet", "×", () => this.toggleWatch(name), `Stop watching ${name}`);
    return element("li", "", element("span", "name", name), shown, remove);
  }
}

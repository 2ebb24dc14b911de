// Everything that shows what a program is doing: the status, the problems, the pictures and the mark in the editor.

import { Console } from "../output/console";
import { byId, element, withCode } from "../dom";
import type { Editor } from "../editor/editor";
import { drawScene, type Scene } from "../pictures/pictures";
import type { Analysis, Diagnostic, Outcome } from "../core/protocol";

export type Tone = "idle" | "busy" | "paused" | "good" | "bad";

const verdicts: Record<Outcome["status"], string> = {
  ok: "Finished",
  fault: "Stopped by an error",
  usage: "Cannot run",
  limit: "Stopped by a limit",
  never: "Never answers: proved",
  cancelled: "Stopped",
};

export class Stage {
  readonly console = new Console();
  private analysis?: Analysis;
  private scene: Partial<Scene> = {};
  private failure: Diagnostic | null = null;

  constructor(readonly editor: Editor) {}

  /** Forgets the last run, all but its output. */
  reset(): void {
    this.console.stopAsking();
    this.editor.mark(null);
    this.showFailure(null);
    this.showScene({});
    this.status("idle", "Ready");
  }

  status(tone: Tone, text: string): void {
    const status = byId("status");
    status.dataset.tone = tone;
    // A status that changes many times a second is not for reading aloud.
    status.setAttribute("aria-live", tone === "busy" ? "off" : "polite");
    status.textContent = text;
  }

  showOutcome({ status, error }: Outcome, detail: string): void {
    this.console.draw();
    this.status(status === "ok" ? "good" : "bad", `${verdicts[status]} ${detail}`);
    this.showFailure(error);
    if (error?.span) this.editor.mark({ span: error.span, tone: "fault" });
  }

  showAnalysis(analysis: Analysis, tokens: Uint32Array): void {
    this.analysis = analysis;
    this.editor.showAnalysis(tokens, analysis.diagnostics);
    this.drawProblems();
    this.showScene(this.scene);
  }

  /** Without a view of its own, the stage shows the state before the first command. */
  showScene(scene: Partial<Scene>): void {
    this.scene = scene;
    byId("state-hint").hidden = scene.view !== undefined;
    drawScene(byId("state"), { view: this.analysis?.view ?? [], table: this.analysis?.table, ...scene });
  }

  showFailure(failure: Diagnostic | null): void {
    if (failure === this.failure) return;
    this.failure = failure;
    this.drawProblems();
  }

  private drawProblems(): void {
    const { failure } = this;
    const others = (this.analysis?.diagnostics ?? []).filter(({ message }) => message !== failure?.message);
    byId("problems").replaceChildren(...(failure ? [failure, ...others] : others).map((each) => this.problem(each)));
  }

  private problem({ severity, message, hint, line, column, span }: Diagnostic): HTMLElement {
    const place = element("button", "place", `${line}:${column}`);
    place.title = "Go to this command";
    if (span) place.onclick = () => this.editor.select(span);
    const text = element("span", "text", ...withCode(message), hint !== "" && element("small", "", ...withCode(hint)));
    return element("li", severity, element("span", "severity", severity), span !== null && place, text);
  }
}

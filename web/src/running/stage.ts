// Everything that shows what a program is doing: the status, the problems, the output, the state and the mark in the
// editor. It also holds the input so far, which a run, its replay and the pictures share.

import type { Diagnostic, Input, Moment, Outcome, Proof, Reply, Snapshot, Traps } from "../core/protocol";
import { byId, counted, element, withCode } from "../dom";
import type { Editor } from "../editor/editor";
import { Console } from "../output/console";
import type { Answer } from "../output/question";
import { StatePane, type StateSource } from "../pictures/state";
import { inPageWords } from "../work/wording";
import type { Workbench } from "../work/workbench";

export type Tone = "idle" | "busy" | "paused" | "good" | "bad";

const verdicts: Record<Outcome["status"], string> = {
  ok: "Finished",
  fault: "Stopped by an error",
  usage: "Cannot run",
  limit: "Stopped by a limit",
  never: "Never answers: proved",
  cancelled: "Stopped",
  internal: "Stopped by a bug in Bitloom",
};

const occasions: Partial<Record<Snapshot["reason"], string>> = {
  ended: "At the end, after",
  failed: "At the error, after",
  input: "Waiting for input, after",
};

export class Stage {
  readonly editor: Editor;
  readonly console: Console;
  readonly state: StatePane;
  /** A new object whenever it changes. */
  input: Input = { text: "", ended: false };

  /** The program or its input may have changed. */
  onChange?: () => void;
  /** The visitor has begun to debug. */
  onDebug?: () => void;
  /** The debugger is at the moment after so many steps, or at none. */
  onMoment?: (steps?: number) => void;

  private diagnostics: Diagnostic[] = [];
  private failure: Diagnostic | null = null;
  /** Gives the state before the first command, if the program loads. */
  private start?: StateSource;
  private atStart = true;

  constructor(private readonly bench: Workbench) {
    this.editor = bench.editor;
    this.console = new Console(() => `${bench.stem}.out`);
    this.state = new StatePane(bench);
  }

  get traps(): Traps {
    return { breakpoints: this.editor.breakpoints, watches: this.bench.watches };
  }

  /** Forgets the last run, all but its output. */
  reset(): void {
    const { input } = this.bench.work;
    this.input = { text: input, ended: input !== "" };
    this.console.settle();
    this.editor.mark(null);
    this.showFailure(null);
    this.showStart();
    this.status("idle", "Ready");
    this.onChange?.();
  }

  async ask(prompt: string): Promise<Answer> {
    const answer = await this.console.ask(prompt);
    if (answer === undefined) return answer;
    this.input = { text: this.input.text + (answer ?? ""), ended: answer === null };
    this.onChange?.();
    return answer;
  }

  status(tone: Tone, text: string): void {
    const status = byId("status");
    status.dataset.tone = tone;
    // A status that changes many times a second is not for reading aloud.
    status.setAttribute("aria-live", tone === "busy" ? "off" : "polite");
    status.textContent = text;
  }

  showOutcome({ status, error }: Outcome, detail: string): void {
    this.console.settle();
    this.status(status === "ok" ? "good" : "bad", `${verdicts[status]} ${detail}`);
    this.showFailure(error);
    if (error?.span) this.editor.mark({ span: error.span, tone: "fault" });
  }

  showAnalysis({ diagnostics, hints, bytes }: Reply<"analyse">, start?: StateSource): void {
    this.diagnostics = diagnostics.map((each) => inPageWords(each, this.bench.language));
    this.editor.showAnalysis(new Uint32Array(bytes.buffer), this.diagnostics, hints);
    this.drawProblems();
    this.start = start;
    if (this.atStart) this.showStart();
  }

  showStart(): void {
    this.atStart = true;
    this.state.show(this.start, "At the start");
    this.onMoment?.();
  }

  showRunning(): void {
    this.atStart = false;
    this.editor.mark(null);
    this.state.showStale("Shown when the program ends or waits");
    this.onMoment?.();
  }

  showProof(proof: Proof): void {
    this.state.showProof(proof);
  }

  showMoment({ steps, next }: Moment, reason: Snapshot["reason"], source: StateSource): void {
    this.atStart = false;
    if (reason !== "failed") this.editor.mark(next && { span: next, tone: "next" });
    const occasion = occasions[reason] ?? (steps > 0 ? "After" : undefined);
    this.state.show(source, occasion ? `${occasion} ${counted(steps, "step")}` : "At the start");
  }

  showFailure(failure: Diagnostic | null): void {
    if (!failure && !this.failure) return;
    this.failure = failure && inPageWords(failure, this.bench.language);
    this.drawProblems();
  }

  private drawProblems(): void {
    const { failure } = this;
    const others = this.diagnostics.filter(({ message }) => message !== failure?.message);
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

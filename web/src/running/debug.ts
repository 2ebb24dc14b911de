// A debugging session. The core works in slices, and this asks for one after another until the motion stops, so a
// pause, a new breakpoint or typed input takes effect between two of them.

import { sourceBytes, type Client } from "../core/client";
import { counted } from "../dom";
import type { Work } from "../work/formats";
import type { Moment, Motion, News, Snapshot } from "../core/protocol";
import type { Stage } from "./stage";

const encoder = new TextEncoder();
const framesPerSecond = 30;

export class Debugging {
  /** What is under way. A short motion does not count, so that quick key presses queue up instead of being lost. */
  activity: "paused" | "playing" | "running" | "asking" = "paused";
  moment: Moment | null = null;

  private queue: Promise<void>;
  private pausing = false;
  private input: string;
  private sentBreakpoints = "";
  private fresh = true;

  /** `onChange` hears of every change of `activity` or `moment`, and `onCrash` of a worker that has failed. */
  constructor(
    private readonly client: Client,
    work: Work,
    private readonly stage: Stage,
    private readonly onChange: () => void,
    private readonly onCrash: (error: unknown) => void,
  ) {
    this.input = work.input;
    client.onEvent = (event) => {
      if (event.type === "output") stage.console.add(event.bytes, event.skipped);
    };
    this.queue = this.start(work).catch(onCrash);
  }

  move(motion: Motion): void {
    this.enqueue(async () => {
      if (motion === "forward" && this.startsOnBreakpoint()) return;
      if (motion === "finish" && this.moment?.depth === 0) return;
      await this.perform(motion, 1);
    });
  }

  play(stepsPerSecond: () => number): void {
    this.setActivity("playing");
    this.enqueue(async () => {
      this.setActivity("playing"); // again, since a step that was still queued ends in a pause
      while (!this.pausing) {
        const began = performance.now();
        const count = Math.max(1, Math.round(stepsPerSecond() / framesPerSecond));
        if ((await this.perform("step", count)) !== "arrived") break;
        const due = () => performance.now() >= began + (1000 * count) / stepsPerSecond();
        while (!this.isPausing() && !due()) await new Promise((resolve) => setTimeout(resolve, 8));
      }
    });
  }

  pause(): void {
    this.pausing = true;
  }

  /** After this, the session shows nothing more. */
  stop(): void {
    this.pause();
    this.moment = null;
    this.client.stop();
  }

  private isPausing(): boolean {
    return this.pausing;
  }

  private async start({ language, options, source, input }: Work): Promise<void> {
    let snapshot = await this.client.call("debug", { language, options }, sourceBytes(source));
    if (snapshot.moment && input !== "") {
      snapshot = await this.client.call("advance", { motion: "step", count: 0, endInput: true }, encoder.encode(input));
    }
    this.show(snapshot);
  }

  private enqueue(action: () => Promise<void>): void {
    this.pausing = false;
    this.queue = this.queue
      .then(async () => {
        if (this.moment) await action();
        this.fresh = false;
        const interrupted = this.activity !== "paused" && this.isPausing();
        this.setActivity("paused");
        if (interrupted) this.showPaused();
      })
      .catch(this.onCrash);
  }

  // A breakpoint springs on arrival, and the first command is never arrived at.
  private startsOnBreakpoint(): boolean {
    const next = this.moment?.next;
    return this.fresh && !!next && this.stage.editor.hasBreakpoint(next);
  }

  private async perform(motion: Motion, count: number): Promise<Snapshot["reason"]> {
    let snapshot = await this.advance({ motion, count });
    for (;;) {
      if (snapshot.reason === "input") {
        snapshot = await this.ask(snapshot.moment?.prompt ?? "");
      } else if (snapshot.reason === "busy" && !this.pausing) {
        snapshot = await this.advance({});
      } else {
        return snapshot.reason;
      }
    }
  }

  private async ask(prompt: string): Promise<Snapshot> {
    const before = this.activity;
    this.setActivity("asking");
    const line = await this.stage.console.ask(prompt);
    this.setActivity(before);
    this.input += line ?? "";
    return this.advance({ endInput: line === null }, line ?? "");
  }

  private async advance(news: News, input = ""): Promise<Snapshot> {
    const { breakpoints } = this.stage.editor;
    const changed = JSON.stringify(breakpoints) !== this.sentBreakpoints;
    this.sentBreakpoints = JSON.stringify(breakpoints);
    const snapshot = await this.client.call(
      "advance",
      changed ? { ...news, breakpoints } : news,
      encoder.encode(input),
    );
    if (snapshot.reason === "busy" && this.activity === "paused") this.activity = "running";
    this.show(snapshot);
    return snapshot;
  }

  private show(snapshot: Snapshot): void {
    const { stage } = this;
    const { moment, reason } = snapshot;
    const steps = counted(moment?.steps ?? 0, "step");
    this.moment = moment;
    if (moment) {
      stage.console.showUntil(moment.printed);
      stage.editor.mark(moment.next && { span: moment.next, tone: "next" });
      stage.showScene({ view: moment.view, input: this.input });
      stage.showFailure(null);
    }
    if (reason === "ended" || reason === "failed") stage.showOutcome(snapshot, `after ${steps}`);
    else if (reason === "trapped") stage.status("paused", `At a breakpoint after ${steps}`);
    else if (reason === "input") stage.status("paused", "Waiting for input");
    else if (this.activity === "paused") this.showPaused();
    else stage.status("busy", `Running: ${steps}`);
    this.onChange();
  }

  private showPaused(): void {
    if (!this.moment) return;
    const { steps } = this.moment;
    this.stage.status("paused", steps === 0 ? "Paused at the start" : `Paused after ${counted(steps, "step")}`);
  }

  private setActivity(activity: Debugging["activity"]): void {
    this.activity = activity;
    this.onChange();
  }
}

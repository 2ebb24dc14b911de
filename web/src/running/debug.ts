// A debugging session. The core works in slices, and this asks for one after another until the motion stops, so a
// pause, a new breakpoint or typed input takes effect between two of them.

import { sourceBytes, type Client } from "../core/client";
import type { Input, Look, Moment, Motion, News, Proof, Snapshot, Traps } from "../core/protocol";
import { counted } from "../dom";
import type { Work } from "../work/formats";
import type { Stage } from "./stage";

const encoder = new TextEncoder();
const framesPerSecond = 30;
const noTraps: Traps = { breakpoints: [], watches: [] };

export class Debugging {
  /** What is under way. A short motion does not count, so that quick key presses queue up instead of being lost. */
  activity: "paused" | "playing" | "running" | "asking" | "replaying" = "paused";
  moment: Moment | null = null;
  /** The session has only replayed a run so far, and the visitor has made no move in it. */
  followsRun = false;
  /** A replay has not arrived, so the moment is none that the visitor knows of. */
  lost = false;

  private queue: Promise<void>;
  private pausing = false;
  private sentInput = 0;
  private sentTraps = "";
  private fresh = true;

  /** `onChange` hears of every change of the fields above, and `onCrash` of a worker that has failed. */
  constructor(
    private readonly client: Client,
    { language, options, source }: Work,
    private readonly stage: Stage,
    private readonly onChange: () => void,
    private readonly onCrash: (error: unknown) => void,
  ) {
    client.onEvent = (event) => {
      if (event.type === "output") stage.console.add(event.at, event.bytes);
    };
    const started = client.call("debug", { language, options }, sourceBytes(source));
    this.queue = started.then((snapshot) => this.begin(snapshot)).catch(onCrash);
  }

  move(motion: Motion): void {
    this.enqueueMove(async () => {
      if (motion === "forward" && this.startsOnBreakpoint()) return;
      if (motion === "finish" && this.moment?.depth === 0) return;
      await this.perform({ motion });
    });
  }

  /** To the moment after so many steps, past any breakpoints. */
  goTo(steps: number): void {
    this.enqueueMove(async () => {
      const ahead = steps - (this.moment?.steps ?? 0);
      await this.perform({ motion: ahead < 0 ? "back" : "step", count: Math.abs(ahead) }, noTraps);
    });
  }

  play(stepsPerSecond: () => number): void {
    this.setActivity("playing");
    this.enqueueMove(async () => {
      this.setActivity("playing"); // again, since a step that was still queued ends in a pause
      while (!this.pausing) {
        const began = performance.now();
        const count = Math.max(1, Math.round(stepsPerSecond() / framesPerSecond));
        if ((await this.perform({ motion: "step", count })) !== "arrived") break;
        const due = () => performance.now() >= began + (1000 * count) / stepsPerSecond();
        while (!this.isPausing() && !due()) await new Promise((resolve) => setTimeout(resolve, 8));
      }
    });
  }

  /**
   * Goes as far as a run went on this input, and shows the state there, or else the run's proof. The status and the
   * output stay the run's.
   */
  replay(input: Input, proof?: Proof): void {
    this.followsRun = true;
    this.enqueue(async () => {
      this.setActivity("replaying");
      let snapshot: Snapshot;
      do {
        snapshot = await this.advance({ motion: "forward" }, noTraps, input);
        // Only a stop that the program itself asks for can still trap it.
        this.lost = snapshot.reason === "busy" || snapshot.reason === "trapped";
        const { steps = 0, printed = 0 } = snapshot.moment ?? {};
        if (this.lost) this.stage.state.showReplay(steps, printed / this.stage.console.size, () => this.cancelReplay());
      } while (this.lost && !this.pausing);
      if (this.lost) this.stage.state.showUnknown(() => this.replay(this.stage.input, proof));
      else if (proof) this.stage.showProof(proof);
      else if (input === this.stage.input) this.showMoment(snapshot);
    });
  }

  cancelReplay(): void {
    if (this.activity === "replaying") this.pause();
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

  private readonly look = (look: Look) => this.client.call("look", look);

  private isPausing(): boolean {
    return this.pausing;
  }

  private begin(snapshot: Snapshot): void {
    this.moment = snapshot.moment;
    if (!this.followsRun) this.show(snapshot);
    else if (!this.moment) this.stage.showStart();
  }

  private enqueue(action: () => Promise<void>): void {
    this.pausing = false;
    this.queue = this.queue
      .then(async () => {
        if (this.moment) await action();
        this.fresh = false;
        this.setActivity("paused");
      })
      .catch(this.onCrash);
  }

  private enqueueMove(move: () => Promise<void>): void {
    this.followsRun = this.lost = false;
    if (this.activity === "asking") this.stage.console.settle();
    this.enqueue(async () => {
      await move();
      if (this.activity !== "paused" && this.isPausing()) this.showPaused();
    });
  }

  // A breakpoint springs on arrival, and the first command is never arrived at.
  private startsOnBreakpoint(): boolean {
    const next = this.moment?.next;
    return this.fresh && !!next && this.stage.editor.hasBreakpoint(next);
  }

  private async perform(motion: News, traps?: Traps): Promise<Snapshot["reason"]> {
    for (let news = motion; ; news = {}) {
      const snapshot = await this.advance(news, traps ?? this.stage.traps, this.stage.input);
      const { reason, moment } = snapshot;
      if (reason === "busy" && this.activity === "paused") this.activity = "running";
      this.show(snapshot);
      const goesOn = reason === "input" ? await this.ask(moment?.prompt ?? "") : reason === "busy" && !this.pausing;
      if (!goesOn) return reason;
    }
  }

  /** Returns whether there was an answer. */
  private async ask(prompt: string): Promise<boolean> {
    const before = this.activity;
    this.setActivity("asking");
    const answer = await this.stage.ask(prompt);
    this.setActivity(before);
    return answer !== undefined;
  }

  /** Only what is new in the traps and the input is sent. */
  private async advance(news: News, traps: Traps, { text, ended }: Input): Promise<Snapshot> {
    const changed = JSON.stringify(traps) !== this.sentTraps;
    const unsent = encoder.encode(text.slice(this.sentInput));
    this.sentTraps = JSON.stringify(traps);
    this.sentInput = text.length;
    const snapshot = await this.client.call("advance", { ...news, ...(changed && traps), endInput: ended }, unsent);
    this.moment = snapshot.moment;
    return snapshot;
  }

  private show(snapshot: Snapshot): void {
    const { stage } = this;
    const { moment, reason, changes } = snapshot;
    const steps = counted(moment?.steps ?? 0, "step");
    const changed = changes.map(({ name, before, after }) => `${name}: ${before} → ${after}`).join(", ");
    if (moment) stage.console.showUntil(moment.printed);
    stage.showFailure(null);
    this.showMoment(snapshot);
    stage.onMoment?.(moment?.steps);
    if (reason === "ended" || reason === "failed") stage.showOutcome(snapshot, `after ${steps}`);
    else if (reason === "trapped")
      stage.status("paused", changed ? `Watch ${changed}` : `At a breakpoint after ${steps}`);
    else if (reason === "input") stage.status("paused", "Waiting for input");
    else if (this.activity === "paused") this.showPaused();
    else stage.status("busy", `Running: ${steps}`);
    this.onChange();
  }

  private showMoment({ moment, reason }: Snapshot): void {
    if (moment) this.stage.showMoment(moment, reason, this.look);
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

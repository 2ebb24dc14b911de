// The toolbar and its keys. At most one run and one debugging session exist, and this starts and ends them. They exist
// together only while the session replays the run.

import { Client } from "../core/client";
import type { Motion } from "../core/protocol";
import { button, byId, messageOf, notify } from "../dom";
import type { Work } from "../work/formats";
import { Debugging } from "./debug";
import { runProgram } from "./run";
import type { Stage } from "./stage";

/** Each has a button of that name. */
const motions: Motion[] = ["reverse", "back", "step", "next", "finish", "forward"];
const speeds = [1, 2, 5, 10, 20, 60, 200, 1000, 10000];
const keys: Record<string, string> = {
  "Control+Enter": "run",
  Escape: "stop",
  F10: "step",
  "Shift+F10": "back",
  F8: "forward",
  "Shift+F8": "reverse",
};

export class Controls {
  private running?: Client;
  private debugging?: Debugging;
  /** Started ahead of need, since that takes longer than most runs. */
  private spare: Client;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly stage: Stage,
    private readonly work: () => Work,
  ) {
    this.spare = new Client(module);
    this.onPress("run", () => this.run(false));
    this.onPress("profile", () => this.run(true));
    this.onPress("stop", () => {
      if (!this.running && this.debugging?.activity === "replaying") return this.debugging.cancelReplay();
      this.stop();
      stage.status("idle", "Stopped");
    });
    this.onPress("play", () => this.playOrPause());
    for (const motion of motions) this.onPress(motion, () => this.move(motion));
    byId("speed").oninput = () => this.refresh();
    window.addEventListener("keydown", (event) => this.onKey(event));
    this.refresh();
  }

  stop(): void {
    this.endRun();
    this.debugging?.stop();
    this.debugging = undefined;
    this.stage.reset();
    this.refresh();
  }

  /** Shows the moment after so many steps, on the input so far. */
  goTo(steps: number): void {
    const { input } = this.stage;
    if (this.debugging?.activity === "paused" || this.debugging?.activity === "asking") {
      this.takeOver();
    } else {
      this.restart();
      this.stage.input = input;
    }
    this.session().goTo(steps);
  }

  // A disabled button would lose the keyboard's focus, so these only say that they are.
  private onPress(id: string, action: () => void): void {
    button(id).onclick = () => {
      if (button(id).getAttribute("aria-disabled") !== "true") action();
    };
  }

  private onKey(event: KeyboardEvent): void {
    const id = keys[(event.ctrlKey || event.metaKey ? "Control+" : "") + (event.shiftKey ? "Shift+" : "") + event.key];
    if (id === undefined || event.defaultPrevented || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    button(id).click();
  }

  private restart(): void {
    this.stop();
    this.stage.console.clear();
    this.stage.editor.showHeat(null);
  }

  private takeClient(): Client {
    const client = this.spare;
    this.spare = new Client(this.module);
    return client;
  }

  private run(profile: boolean): void {
    this.restart();
    this.running = this.takeClient();
    this.refresh();
    byId("console").scrollIntoView({ block: "nearest" });
    runProgram(this.running, this.work(), profile, this.stage, (input, proof) =>
      this.session().replay(input, proof),
    ).then(
      () => {
        this.endRun();
        this.refresh();
      },
      (error: unknown) => this.crash(error),
    );
  }

  private endRun(): void {
    this.running?.stop();
    this.running = undefined;
  }

  /** The debugger goes on from where its replay is, in the run's place. */
  private takeOver(): void {
    if (this.running) this.stage.console.settle();
    this.endRun();
  }

  private session(): Debugging {
    this.debugging ??= new Debugging(
      this.takeClient(),
      this.work(),
      this.stage,
      () => this.refresh(),
      (error) => this.crash(error),
    );
    return this.debugging;
  }

  /** After a run there is nothing ahead, so going forwards begins again. Returns whether it does. */
  private beginUnlessDebugging(): boolean {
    if (this.debugging && !this.debugging.followsRun) return false;
    this.restart();
    this.stage.onDebug?.();
    return true;
  }

  // The first step only shows where the program starts.
  private move(motion: Motion): void {
    if (motion === "back" || motion === "reverse") {
      this.takeOver();
      return this.session().move(motion);
    }
    const begins = this.beginUnlessDebugging();
    const session = this.session();
    if (!begins || motion === "forward") session.move(motion);
  }

  private playOrPause(): void {
    this.beginUnlessDebugging();
    const session = this.session();
    if (session.activity === "paused") session.play(() => this.speed());
    else session.pause();
  }

  private speed(): number {
    return speeds[byId("speed", HTMLInputElement).valueAsNumber] ?? 1;
  }

  private crash(error: unknown): void {
    this.stop();
    notify(`The program could not go on: ${messageOf(error)}`, "bad");
  }

  private refresh(): void {
    const { activity = "paused", moment, followsRun = false, lost = false } = this.debugging ?? {};
    const debugging = this.debugging !== undefined && !followsRun;
    const moving = activity === "playing" || activity === "running";
    const ahead = !this.running && (!debugging || (activity === "paused" && !!moment?.next));
    const behind = (activity === "paused" || activity === "asking") && !lost && !!moment?.steps;
    const enabled = {
      run: true,
      stop: this.running !== undefined || debugging || activity === "replaying",
      reverse: behind,
      back: behind,
      step: ahead,
      next: ahead,
      finish: ahead && debugging && !!moment?.depth,
      forward: ahead,
      play: ahead || moving,
    };
    for (const [id, usable] of Object.entries(enabled)) button(id).setAttribute("aria-disabled", String(!usable));
    document.body.classList.toggle("debugging", debugging);
    button("play").classList.toggle("pauses", moving);
    byId("play-label").textContent = moving ? "Pause" : "Play";
    byId("speed-label").textContent = `${this.speed().toLocaleString("en")}/s`;
    byId("speed").setAttribute("aria-valuetext", `${this.speed()} steps a second`);
  }
}

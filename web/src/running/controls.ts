// The toolbar and its keys. At most one run or debugging session exists, and this starts and ends it.

import { Client } from "../core/client";
import { Debugging } from "./debug";
import { button, byId, messageOf, notify } from "../dom";
import type { Work } from "../work/formats";
import type { Motion } from "../core/protocol";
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
    this.onPress("run", () => this.run());
    this.onPress("stop", () => {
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
    this.running?.stop();
    this.debugging?.stop();
    this.running = this.debugging = undefined;
    this.stage.reset();
    this.refresh();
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

  private freshClient(): Client {
    this.stop();
    this.stage.console.clear();
    const client = this.spare;
    this.spare = new Client(this.module);
    return client;
  }

  private run(): void {
    const client = this.freshClient();
    this.running = client;
    this.refresh();
    byId("output").scrollIntoView({ block: "nearest" });
    runProgram(client, this.work(), this.stage).then(
      () => {
        client.stop();
        this.running = undefined;
        this.refresh();
      },
      (error: unknown) => this.crash(error),
    );
  }

  private session(): Debugging {
    this.debugging ??= new Debugging(
      this.freshClient(),
      this.work(),
      this.stage,
      () => this.refresh(),
      (error) => this.crash(error),
    );
    return this.debugging;
  }

  // The first step only shows where the program starts.
  private move(motion: Motion): void {
    const starting = !this.debugging;
    const session = this.session();
    if (!starting || motion === "forward") session.move(motion);
  }

  private playOrPause(): void {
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
    const { activity = "paused", moment } = this.debugging ?? {};
    const resting = activity === "paused" && !this.running;
    const moving = activity === "playing" || activity === "running";
    const ahead = resting && (!this.debugging || !!moment?.next);
    const behind = resting && !!moment?.steps;
    const enabled = {
      run: true,
      stop: !!(this.running ?? this.debugging),
      reverse: behind,
      back: behind,
      step: ahead,
      next: ahead,
      finish: ahead && !!moment?.depth,
      forward: ahead,
      play: ahead || moving,
    };
    for (const [id, usable] of Object.entries(enabled)) button(id).setAttribute("aria-disabled", String(!usable));
    document.body.classList.toggle("debugging", this.debugging !== undefined);
    button("play").classList.toggle("pauses", moving);
    byId("play-label").textContent = moving ? "Pause" : "Play";
    byId("speed-label").textContent = `${this.speed().toLocaleString("en")}/s`;
    byId("speed").setAttribute("aria-valuetext", `${this.speed()} steps a second`);
  }
}

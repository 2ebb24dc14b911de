// A run at full speed. It has a worker to itself, so that Stop never has to ask.

import { sourceBytes, type Client } from "../core/client";
import type { Input, Proof } from "../core/protocol";
import type { Work } from "../work/formats";
import type { Stage } from "./stage";

type Replay = (input: Input, proof?: Proof) => void;

/**
 * The engine keeps no state that could be shown, so whenever it comes to rest, `replay` is asked to find that. It gets
 * the input so far. If the page withdraws a question, the run waits for ever.
 */
export async function runProgram(
  client: Client,
  work: Work,
  profile: boolean,
  stage: Stage,
  replay: Replay,
): Promise<void> {
  const { language, options, source } = work;
  let prompt = "";
  let waited = 0;

  const ask = async () => {
    const began = performance.now();
    stage.status("paused", "Waiting for input");
    replay(stage.input);
    const answer = await stage.ask(prompt);
    if (answer === undefined) return;
    waited += performance.now() - began;
    stage.status("busy", "Running");
    stage.showRunning();
    client.give(answer);
  };
  client.onEvent = (event) => {
    if (event.type === "output") stage.console.add(event.at, event.bytes);
    else if (event.type === "wantsInput") void ask();
    else if (event.type === "heat") stage.editor.showHeat(event.heat);
    else if (event.kind === "prompt") prompt = event.text;
    else if (event.kind === "progress") stage.status("busy", event.text || "Running");
    else stage.console.remark(event.text);
  };
  if (stage.input.ended) {
    client.give(stage.input.text);
    client.give(null);
  }

  stage.status("busy", "Running");
  stage.showRunning();
  const began = performance.now();
  const outcome = await client.call("run", { language, options, profile }, sourceBytes(source));
  const milliseconds = performance.now() - began - waited;
  const duration = milliseconds < 1000 ? `${Math.ceil(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(2)} s`;
  stage.showOutcome(outcome, `after ${duration}`);
  if (outcome.proof) stage.showProof(outcome.proof);
  if (!outcome.endless) replay(stage.input, outcome.error?.span ? undefined : (outcome.proof ?? undefined));
  else if (!outcome.proof) stage.showStart();
}

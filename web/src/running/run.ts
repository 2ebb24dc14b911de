// A run at full speed. It has a worker to itself, so that Stop never has to ask.

import { sourceBytes, type Client } from "../core/client";
import type { Work } from "../work/formats";
import type { Stage } from "./stage";

export async function runProgram(client: Client, work: Work, stage: Stage): Promise<void> {
  const { language, options, source } = work;
  let { input } = work;
  let prompt = "";
  let proof = "";
  let waited = 0;

  const ask = async () => {
    const began = performance.now();
    stage.status("paused", "Waiting for input");
    const line = await stage.console.ask(prompt);
    waited += performance.now() - began;
    input += line ?? "";
    stage.status("busy", "Running");
    client.give(line);
  };
  client.onEvent = (event) => {
    if (event.type === "output") stage.console.add(event.bytes, event.skipped);
    else if (event.type === "wantsInput") void ask();
    else if (event.kind === "prompt") prompt = event.text;
    else if (event.kind === "progress") stage.status("busy", event.text || "Running");
    else proof += event.text;
  };
  if (input !== "") {
    client.give(input);
    client.give(null);
  }

  stage.status("busy", "Running");
  const began = performance.now();
  const outcome = await client.call("run", { language, options }, sourceBytes(source));
  const milliseconds = performance.now() - began - waited;
  const duration = milliseconds < 1000 ? `${Math.ceil(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(2)} s`;
  stage.showOutcome(outcome, `after ${duration}`);
  stage.showScene(outcome.view.length > 0 ? { view: outcome.view, proof } : { input, proof });
}

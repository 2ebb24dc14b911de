// Checks the program as it is typed, and keeps a machine at its first command, whose state the page shows until it runs.

import { sourceBytes, type Client } from "../core/client";
import type { Look } from "../core/protocol";
import { messageOf, notify } from "../dom";
import type { Workbench } from "../work/workbench";
import type { Stage } from "./stage";

/** Returns a function to call after each edit. One check runs at a time, and a stale one is not shown. */
export function liveChecker(client: Client, bench: Workbench, stage: Stage): () => void {
  const start = (look: Look) => client.call("look", look);
  let edits = 0;
  let busy = false;
  const check = async () => {
    for (let seen = 0; seen !== edits;) {
      seen = edits;
      const { language, options, source } = bench.work;
      const bytes = sourceBytes(source);
      const analysis = await client.call("analyse", { language, options, timeout: 3 }, bytes);
      const { moment } = await client.call("debug", { language, options }, bytes);
      if (seen !== edits) continue;
      stage.showAnalysis(analysis, moment ? start : undefined);
    }
  };
  return () => {
    ++edits;
    if (busy) return;
    busy = true;
    check()
      .catch((error: unknown) => notify(`The program could not be checked: ${messageOf(error)}`, "bad"))
      .finally(() => (busy = false));
  };
}

// Loads the core, and joins the parts of the page.

import coreUrl from "../../build/web/bin/core.wasm?url";
import { Client, sourceBytes, warmUp } from "./core/client";
import { Controls } from "./running/controls";
import { button, byId, notify } from "./dom";
import { Editor } from "./editor/editor";
import { offerFiles } from "./work/files";
import { Keeper } from "./work/keeper";
import { Library } from "./work/library";
import { offerShelf } from "./work/shelf";
import { Stage } from "./running/stage";
import { Workbench } from "./work/workbench";

const themeKey = "bitloom.theme";

// The system's choice holds until the visitor makes their own. Storage may be switched off.
function offerThemes(): void {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  let chosen: string | null = null;
  const apply = () => (root.dataset.theme = chosen ?? (system.matches ? "dark" : "light"));
  system.onchange = apply;
  button("theme").onclick = () => {
    chosen = root.dataset.theme === "dark" ? "light" : "dark";
    apply();
    localStorage.setItem(themeKey, chosen);
  };
  try {
    chosen = localStorage.getItem(themeKey);
  } catch {
    chosen = null;
  }
  apply();
}

/** Returns a function to call after each edit. One analysis runs at a time, and a stale one is not shown. */
function liveAnalysis(client: Client, bench: Workbench, stage: Stage): () => void {
  let edits = 0;
  let busy = false;
  const analyse = async () => {
    for (let seen = 0; seen !== edits;) {
      seen = edits;
      const { language, options, source } = bench.work;
      const analysis = await client.call("analyse", { language, options, timeout: 3 }, sourceBytes(source));
      if (seen === edits) stage.showAnalysis(analysis, new Uint32Array(analysis.bytes.buffer));
    }
  };
  return () => {
    ++edits;
    if (busy) return;
    busy = true;
    analyse()
      .catch((error: unknown) => notify(`The program could not be checked: ${String(error)}`, "bad"))
      .finally(() => (busy = false));
  };
}

async function main(): Promise<void> {
  // Not compileStreaming(), which fails on a host that does not know the type of a .wasm file.
  const module = await WebAssembly.compile(await (await fetch(coreUrl)).arrayBuffer());
  const client = new Client(module);
  const warm = warmUp(module);
  const { languages } = await client.call("languages", {});

  const editor = new Editor(byId("editor"));
  const stage = new Stage(editor);
  const bench = new Workbench(editor, languages);
  const analyse = liveAnalysis(client, bench, stage);
  const library = new Library();
  const keeper = new Keeper(bench, library, () => {
    controls.stop();
    stage.console.clear();
    analyse();
  });
  bench.onChoose = (example) => keeper.open({ example });
  bench.onChange = (change) => {
    keeper.save(change);
    if (change === "rename" || change === "aside") return;
    controls.stop();
    analyse();
  };
  const controls = new Controls(module, stage, () => bench.work);
  offerShelf(library, keeper, bench);
  offerFiles(client, bench, keeper);
  await Promise.all([keeper.openAddress(), warm]);
  document.body.classList.remove("loading");
}

offerThemes();
main().catch((error: unknown) => {
  notify(`The playground could not start: ${String(error)}. It needs a current browser, and a web server.`, "bad");
});

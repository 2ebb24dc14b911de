// Loads the core, and joins the parts of the page.

import coreUrl from "../../build/web/bin/core.wasm?url";
import { Client, warmUp } from "./core/client";
import { byId, messageOf, notify } from "./dom";
import { Editor } from "./editor/editor";
import { offerPanes } from "./panes";
import { CircuitPicture } from "./pictures/circuit";
import { Comparer } from "./pictures/compare";
import { HistoryPicture } from "./pictures/history";
import { Inspector, Studio } from "./pictures/inspector";
import { Listing } from "./pictures/listing";
import { liveChecker } from "./running/checker";
import { Controls } from "./running/controls";
import { Stage } from "./running/stage";
import { offerThemes } from "./theme";
import { offerFiles } from "./work/files";
import type { Program } from "./work/formats";
import { LanguageOffer } from "./work/guess";
import { Keeper } from "./work/keeper";
import { Library } from "./work/library";
import { offerShelf } from "./work/shelf";
import { Workbench } from "./work/workbench";

function offerPictures(studio: Studio, bench: Workbench, stage: Stage, controls: Controls, others: () => Program[]) {
  const circuit = new CircuitPicture(bench, studio, () => comparer.reset());
  const comparer: Comparer = new Comparer(bench, studio, others, (bits) => circuit.setBits(bits));
  const history = new HistoryPicture(
    bench,
    studio,
    () => stage.input,
    (steps) => controls.goTo(steps),
  );
  const inspector = new Inspector(bench, { circuit, history, listing: new Listing(bench, studio) });
  stage.onChange = () => inspector.update();
  stage.onDebug = () => inspector.showSteps();
  stage.onMoment = (steps) => history.showMoment(steps);
}

async function main(): Promise<void> {
  // The terminal measures its font once, so that must be there first.
  const font = document.fonts.load('13px "JetBrains Mono"').catch(() => undefined);
  // Not compileStreaming(), which fails on a host that does not know the type of a .wasm file.
  const module = await WebAssembly.compile(await (await fetch(coreUrl)).arrayBuffer());
  const client = new Client(module);
  const warm = warmUp(module);
  const [{ languages }] = await Promise.all([client.call("languages", {}), font]);

  const bench = new Workbench(new Editor(byId("editor")), languages);
  const stage = new Stage(bench);
  const controls = new Controls(module, stage, () => bench.work);
  const check = liveChecker(client, bench, stage);
  const offer = new LanguageOffer(client, bench);
  const startOver = () => {
    controls.stop();
    bench.editor.showHeat(null);
    offer.withdraw();
    check();
  };
  const library = new Library();
  const keeper = new Keeper(bench, library, () => {
    startOver();
    stage.console.clear();
  });
  bench.onChoose = (example) => keeper.open({ example });
  bench.onPaste = () => void offer.consider();
  bench.onChange = (change) => {
    keeper.save(change);
    if (change !== "rename" && change !== "trap") startOver();
  };

  const others = () => library.list().flatMap(({ id, program }) => (id === keeper.id ? [] : [program]));
  offerPictures(new Studio(module), bench, stage, controls, others);
  offerShelf(library, keeper, bench);
  offerFiles(client, bench, keeper);
  await Promise.all([keeper.openAddress(), warm]);
  document.body.classList.remove("loading");
}

offerThemes();
offerPanes();
main().catch((error: unknown) => {
  notify(`The playground could not start: ${messageOf(error)}. It needs a current browser, and a web server.`, "bad");
});

// Opening and saving files. The core decodes them and tells their language, as on the command line.

import type { Client } from "../core/client";
import { button, byId, download, notify } from "../dom";
import { programOf } from "./formats";
import type { Keeper } from "./keeper";
import type { Workbench } from "./workbench";

const largestSourceBytes = 64 << 20;

export function offerFiles(client: Client, bench: Workbench, keeper: Keeper): void {
  const chooser = byId("file", HTMLInputElement);

  const open = async (file: File) => {
    if (file.size > largestSourceBytes) return notify(`${file.name} is over 64 MiB, too large for a program.`, "bad");
    const bytes = new Uint8Array(await file.arrayBuffer());
    const { language, diagnostics } = await client.call(
      "analyse",
      { language: "", options: {}, name: file.name },
      bytes,
    );
    const source = new TextDecoder().decode((await client.call("decode", {}, bytes)).bytes);
    const remark = diagnostics.find(({ span }) => span === null)?.message;
    if (remark?.includes("binary")) return notify(`${file.name}: ${remark}.`, "bad");
    if (!language)
      notify(`The name ${file.name} does not tell its language, so it is taken for ${bench.language.title}.`);
    const work = { language: language || bench.language.name, source, input: "", options: {} };
    keeper.adopt(programOf(work, file.name.replace(/(.)\.[^.]*$/, "$1")));
  };

  button("open").onclick = () => chooser.click();
  chooser.onchange = () => {
    const file = chooser.files?.[0];
    if (file) open(file).catch(() => notify(`${file.name} cannot be read.`, "bad"));
    chooser.value = "";
  };
  button("save").onclick = () => download(bench.stem + (bench.language.extensions[0] ?? ""), bench.work.source);
}

// Against a browser that erases its storage: a request that it should not, and a file of all the programs.

import { button, byId, counted, download, messageOf } from "../dom";
import { preference, setPreference, storage } from "../storage";
import { decodeBackup, encodeBackup } from "./formats";
import type { Library } from "./library";

const largestBackupBytes = 256 << 20;

/** Returns a function to call whenever there is something to lose. It asks once, since Firefox asks the visitor. */
export function persistence(): () => void {
  let asked = false;
  button("accept-risk").onclick = () => {
    byId("risk").hidden = true;
    setPreference("risk", "accepted");
  };
  const ask = async () => {
    const granted = await requestPersistence();
    byId("shelf-risk").hidden = granted;
    byId("risk").hidden = granted || preference("risk") === "accepted";
  };
  return () => {
    if (storage && !asked) void ask();
    asked = true;
  };
}

async function requestPersistence(): Promise<boolean> {
  try {
    return (await navigator.storage.persisted()) || (await navigator.storage.persist());
  } catch {
    // A page served over plain HTTP has no way to ask.
    return false;
  }
}

/** `onRestore` hears when the library may have more programs. */
export function offerBackup(library: Library, onRestore: () => void): void {
  const chooser = byId("backup-file", HTMLInputElement);
  // The list is modal, so a notice behind it could be neither read nor dismissed.
  const report = (text: string, tone = "") => Object.assign(byId("restored"), { textContent: text, className: tone });

  const restore = async (file: File) => {
    if (file.size > largestBackupBytes) throw new Error("It is over 256 MiB.");
    const programs = decodeBackup(await file.text());
    const added = library.restore(programs);
    const present = programs.length - added;
    const others = present > 0 ? `; ${present} ${present === 1 ? "was" : "were"} here already` : "";
    const outcome = `Restored ${counted(added, "program")}${others}.`;
    if (library.precarious) report(`${outcome} Those that could not be stored are only in this tab.`, "bad");
    else report(outcome);
    onRestore();
  };

  button("back-up").onclick = button("back-up-now").onclick = () => {
    const programs = library.list().map(({ id, program }) => ({ ...program, earlier: library.earlier(id) }));
    download(`bitloom-programs-${new Date().toISOString().slice(0, 10)}.json`, encodeBackup(programs));
  };
  button("restore").onclick = () => chooser.click();
  chooser.onchange = () => {
    const file = chooser.files?.[0];
    if (file)
      restore(file).catch((error: unknown) =>
        report(`Nothing was restored from ${file.name}. ${messageOf(error)}`, "bad"),
      );
    chooser.value = "";
  };
  byId("shelf").addEventListener("close", () => report(""));
}

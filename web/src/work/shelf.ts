// The list of the visitor's programs, and of their earlier versions.

import { actionButton, button, byId, counted, element } from "../dom";
import { offerBackup } from "./backup";
import { excerpt } from "./earlier";
import { programOf, type StoredProgram } from "./formats";
import type { Keeper } from "./keeper";
import type { Entry, Library } from "./library";
import type { Workbench } from "./workbench";

const dates = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeStyle: "short" });

export function offerShelf(library: Library, keeper: Keeper, bench: Workbench): void {
  const dialog = byId("shelf", HTMLDialogElement);
  /** They keep their rows until the list is closed, so that a slip can be undone. */
  const deleted = new Map<string, Entry & { earlier: StoredProgram[] }>();
  /** The program whose earlier versions are in sight. */
  let unfolded: string | undefined;

  const toggle = (entry: Entry) => {
    const { id, program } = entry;
    const gone = deleted.get(id);
    if (gone) {
      deleted.delete(id);
      library.put(id, program, gone.earlier);
    } else {
      deleted.set(id, { ...entry, earlier: library.earlier(id) });
      library.remove(id);
      if (keeper.id === id) keeper.openLatest();
    }
    keeper.showStorage();
    draw();
    document.getElementById(`toggle-${id}`)?.focus();
  };

  const versionRow = (id: string, version: StoredProgram, next: StoredProgram) => {
    const details = `${dates.format(version.edited)} · ${counted(version.source.length, "character")}`;
    const revert = actionButton("entry", element("code", "", excerpt(version.source, next.source)), () => {
      dialog.close();
      library.revert(id, version);
      keeper.open({ id });
    });
    revert.append(element("small", "", details));
    revert.title = "Go back to this version. The present one is kept.";
    return element("li", "", revert);
  };

  const unfolder = ({ id, program }: Entry) => {
    const unfold = () => {
      unfolded = unfolded === id ? undefined : id;
      draw();
      document.getElementById(`earlier-${id}`)?.focus();
    };
    const made = actionButton("quiet", "Earlier", unfold, `Earlier versions of ${program.name}`);
    made.id = `earlier-${id}`;
    made.setAttribute("aria-expanded", String(unfolded === id));
    return made;
  };

  const row = (entry: Entry) => {
    const { id, program, stored } = entry;
    const gone = deleted.has(id);
    const state = gone ? "deleted" : stored ? dates.format(program.edited) : "only in this tab";
    const details = `${bench.languageNamed(program.language)?.title ?? program.language} · ${state}`;
    const open = actionButton("entry", element("strong", "", program.name), () => {
      dialog.close();
      keeper.open({ id });
    });
    open.append(element("small", "", details));
    open.disabled = gone;
    open.setAttribute("aria-current", String(id === keeper.id));
    const verb = gone ? "Restore" : "Delete";
    const action = actionButton("quiet", verb, () => toggle(entry), `${verb} ${program.name}`);
    action.id = `toggle-${id}`;
    const earlier = library.earlier(id);
    const versions =
      unfolded === id &&
      element("ul", "versions", ...earlier.map((each, index) => versionRow(id, each, earlier[index - 1] ?? program)));
    return element("li", "", open, earlier.length > 0 && unfolder(entry), action, versions);
  };

  const draw = () => {
    const entries = [...library.list(), ...deleted.values()].sort((a, b) => b.program.edited - a.program.edited);
    byId("shelf-list").replaceChildren(...entries.map(row));
    byId("shelf-empty").hidden = entries.length > 0;
    button("back-up").disabled = entries.length === deleted.size;
  };

  button("programs").onclick = () => {
    deleted.clear();
    unfolded = undefined;
    draw();
    dialog.showModal();
  };
  button("new").onclick = () => {
    dialog.close();
    keeper.adopt(programOf({ language: bench.language.name, source: "", input: "", options: {} }, "Untitled"));
    bench.editor.focus();
  };
  button("close-shelf").onclick = () => dialog.close();
  // A click on the backdrop is one on the dialog itself, whose contents cover all the rest of it.
  dialog.onclick = ({ target }) => target === dialog && dialog.close();
  offerBackup(library, () => {
    keeper.showStorage();
    keeper.askToPersist();
    draw();
  });
  window.addEventListener("storage", () => dialog.open && draw());
}

// The list of the visitor's programs.

import { actionButton, button, byId, element } from "../dom";
import { programOf } from "./formats";
import type { Keeper } from "./keeper";
import type { Entry, Library } from "./library";
import type { Workbench } from "./workbench";

const dates = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeStyle: "short" });

export function offerShelf(library: Library, keeper: Keeper, bench: Workbench): void {
  const dialog = byId("shelf", HTMLDialogElement);
  /** They keep their rows until the list is closed, so that a slip can be undone. */
  const deleted = new Map<string, Entry>();

  const toggle = (entry: Entry) => {
    const { id, program } = entry;
    if (deleted.delete(id)) {
      library.put(id, program);
    } else {
      deleted.set(id, entry);
      library.remove(id);
      if (keeper.id === id) keeper.openLatest();
    }
    keeper.showStorage();
    draw();
    document.getElementById(`toggle-${id}`)?.focus();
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
    return element("li", "", open, action);
  };

  const draw = () => {
    const entries = [...library.list(), ...deleted.values()].sort((a, b) => b.program.edited - a.program.edited);
    byId("shelf-list").replaceChildren(...entries.map(row));
    byId("shelf-empty").hidden = entries.length > 0;
  };

  button("programs").onclick = () => {
    deleted.clear();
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
  window.addEventListener("storage", () => dialog.open && draw());
}

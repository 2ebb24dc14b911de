// Decides what is on the page, and sees that nothing typed is lost. An example or a link is a guest, which can always
// be had again; the first edit makes it one of the visitor's programs, and those are stored at every change. Text
// that replaces a program wholesale is a new program. Whatever is opened gets an entry in the tab's history, so Back
// and a reload both find it.

import { button, byId, messageOf, notify } from "../dom";
import { persistence } from "./backup";
import { replaces } from "./earlier";
import { decodeLink, encodeLink, encodeWork, programOf, type Program } from "./formats";
import type { Library } from "./library";
import type { Change, Workbench } from "./workbench";

/** The state of an entry in the history. Without one, the address decides. */
export type Place = { id: string } | { example: string };

type Recording = "pushState" | "replaceState";

const troubles = {
  forbidden: "This browser does not let the page store anything. Use Save or Share to keep your work.",
  full: "The browser's storage is full, so your latest changes are only in this tab. Use Save, or delete a program.",
};

export class Keeper {
  /** Of the program on the page; none for a guest. */
  id?: string;
  readonly askToPersist = persistence();
  private guestName = "";
  private openings = 0;
  /** The text as it was last opened or stored. */
  private source = "";
  /** The program that this one has taken the page from, by replacing its text. */
  private replaced?: { id: string; source: string };

  /** `onOpen` hears when another program has taken the page. */
  constructor(
    private readonly bench: Workbench,
    private readonly library: Library,
    private readonly onOpen: () => void,
  ) {
    button("share").onclick = () => void this.share();
    window.onpopstate = () => void this.openAddress();
    window.onbeforeunload = (event) => {
      if (library.precarious) event.preventDefault();
    };
    try {
      library.migrate();
    } catch {
      notify("The draft that an earlier version stored cannot be read. It has been left as it is.", "bad");
    }
  }

  async openAddress(): Promise<void> {
    const place = history.state as Place | null;
    if (place && this.show(place)) return;
    if (location.hash.length <= 1) return this.openLatest();
    const opening = this.openings;
    try {
      const work = await decodeLink(location.hash);
      if (opening === this.openings) this.present(programOf(work, "Shared program"));
    } catch (error) {
      if (this.openings === 0) this.openLatest();
      notify(messageOf(error), "bad");
    }
  }

  /** The program that was edited last, or for a newcomer an example. */
  openLatest(): void {
    const places: Place[] = [...this.library.list().map(({ id }) => ({ id })), { example: this.bench.welcome.file }];
    const shown = places.find((place) => this.show(place));
    if (shown) record("replaceState", shown);
  }

  open(place: Place): void {
    if (this.show(place)) record("pushState", place);
  }

  /** Stores and opens a program, unless the same work is stored already. */
  adopt(program: Program): void {
    const work = encodeWork(program);
    const twin = this.library.list().find((entry) => encodeWork(entry.program) === work);
    this.open({ id: twin?.id ?? this.library.add({ ...program, name: this.library.freeName(program.name) }) });
  }

  save(change: Change): void {
    const { bench, library, id, source, replaced } = this;
    this.source = bench.work.source;
    const isEdit = change !== "trap" && change !== "trial";
    if (id === undefined) {
      if (!isEdit) return;
      const renamed = bench.name !== this.guestName;
      this.saveAs(renamed ? bench.name : change === "rewrite" ? "Untitled" : `${bench.name} (edited)`);
    } else if (replaced?.source === this.source && library.open(replaced.id)?.source === this.source) {
      // The replacement has been undone, or what was cut has been pasted back.
      if (source === "" && library.earlier(id).length === 0 && !library.changedElsewhere(id)) library.remove(id);
      this.open({ id: replaced.id });
      this.replaced = { id, source };
    } else if (change !== "undo" && replaces(source, this.source)) {
      notify(`“${bench.name}” is kept in My programs, and this is a new one.`);
      this.saveAs("Untitled", "pushState");
      this.replaced = { id, source };
    } else if (library.changedElsewhere(id)) {
      this.saveAs(`${bench.name} (copy)`);
      notify(`Another tab has changed this program too, so this one goes on as “${bench.name}”.`);
    } else {
      library.update(id, bench.program, isEdit);
      // A link in the address no longer says what is on the page.
      if (location.hash && isEdit) record("replaceState", { id });
    }
    this.showStorage();
  }

  showStorage(): void {
    const { trouble } = this.library;
    const text = trouble ? troubles[trouble] : "";
    if (byId("storage-trouble").textContent !== text) byId("storage-trouble").textContent = text;
    byId("kept").textContent = this.id === undefined ? "Editing makes a copy" : trouble ? "" : "Stored in this browser";
    if (this.id !== undefined) this.askToPersist();
  }

  private saveAs(name: string, how: Recording = "replaceState"): void {
    this.bench.name = this.library.freeName(name);
    this.id = this.library.add(this.bench.program);
    ++this.openings;
    record(how, { id: this.id });
  }

  /** Returns whether it is there, and could be shown. */
  private show(place: Place): boolean {
    const id = "id" in place ? place.id : undefined;
    const program = "id" in place ? this.library.open(place.id) : this.bench.exampleIn(place.example);
    try {
      if (program) this.present(program, id);
      return program !== undefined;
    } catch (error) {
      notify(messageOf(error), "bad");
      return false;
    }
  }

  private present(program: Program, id?: string): void {
    this.bench.open(program);
    this.id = id;
    this.guestName = program.name;
    this.source = this.bench.work.source;
    this.replaced = undefined;
    ++this.openings;
    this.showStorage();
    this.onOpen();
  }

  private async share(): Promise<void> {
    const holds = "It holds the program, its input and its options.";
    let link: string;
    try {
      link = plainAddress() + (await encodeLink(this.bench.work));
    } catch (error) {
      return notify(messageOf(error), "bad");
    }
    record("replaceState", history.state as Place | null, link);
    try {
      await navigator.clipboard.writeText(link);
      notify(`Link copied. ${holds}`);
    } catch {
      notify(`The link is in the address bar. ${holds}`);
    }
  }
}

function plainAddress(): string {
  return location.origin + location.pathname + location.search;
}

function record(how: Recording, place: Place | null, address = plainAddress()): void {
  try {
    history[how](place, "", address);
  } catch {
    // Safari refuses more than 100 calls in 30 seconds. The program is stored all the same.
  }
}

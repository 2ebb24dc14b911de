// Keeps the visitor's work. Their own draft lives in the browser's storage. Anything that would push it aside, be it a
// link, an example or a file, is only a guest until they say otherwise, and edits to a guest live in the address.

import { button, byId, notify } from "../dom";
import { decodeDraft, decodeLink, draftKey, encodeDraft, encodeLink, type Work } from "./formats";
import type { Workbench } from "./workbench";

const origins = { link: "A shared program", example: "An example", file: "An opened file" };

function setFragment(fragment: string): void {
  history.replaceState(null, "", location.pathname + location.search + fragment);
}

export class Keeper {
  private guest = false;
  private revision = 0;
  private warned = false;

  /** `onOpen` hears when other work has taken the page. */
  constructor(
    private readonly bench: Workbench,
    private readonly onOpen: () => void,
  ) {
    button("to-draft").onclick = () => this.openDraft();
    button("keep").onclick = () => {
      this.showGuest(undefined);
      this.save();
    };
    button("share").onclick = () => void this.share();
    window.onhashchange = () => void this.openAddress();
  }

  async openAddress(): Promise<void> {
    if (location.hash.length <= 1) return this.openDraft();
    try {
      this.open(await decodeLink(location.hash), "link");
    } catch (error) {
      if (this.revision === 0) this.openDraft();
      notify(error instanceof Error ? error.message : String(error), "bad");
    }
  }

  open(work: Work, origin: keyof typeof origins): void {
    this.bench.open(work);
    const draft = this.storedDraft();
    const displaces = draft === null ? origin === "link" : draft !== encodeDraft(this.bench.work);
    this.showGuest(displaces ? origins[origin] : undefined);
    ++this.revision;
    if (origin === "example") setFragment("");
    if (origin === "file") this.save();
    this.onOpen();
  }

  save(): void {
    const revision = ++this.revision;
    if (this.guest) {
      void encodeLink(this.bench.work).then((fragment) => revision === this.revision && setFragment(fragment));
      return;
    }
    if (location.hash) setFragment("");
    try {
      localStorage.setItem(draftKey, encodeDraft(this.bench.work));
    } catch {
      if (!this.warned) notify("The browser will not store this draft. Use Save to keep it.", "bad");
      this.warned = true;
    }
  }

  private storedDraft(): string | null {
    try {
      return localStorage.getItem(draftKey);
    } catch {
      return null;
    }
  }

  private openDraft(): void {
    const draft = this.storedDraft();
    const welcome = this.bench.firstWork(this.bench.language);
    try {
      this.bench.open(draft === null ? welcome : decodeDraft(draft));
    } catch {
      this.bench.open(welcome);
      notify("The stored draft cannot be read. Your next edit will replace it.", "bad");
    }
    this.showGuest(undefined);
    ++this.revision;
    setFragment("");
    this.onOpen();
  }

  private showGuest(origin: string | undefined): void {
    const hasDraft = this.storedDraft() !== null;
    this.guest = origin !== undefined;
    byId("guest").hidden = !this.guest;
    byId("guest-text").textContent = `${origin ?? ""}. ${hasDraft ? "Your own draft is untouched." : ""}`;
    button("to-draft").hidden = !hasDraft;
  }

  private async share(): Promise<void> {
    setFragment(await encodeLink(this.bench.work));
    try {
      await navigator.clipboard.writeText(location.href);
      notify("Link copied. It holds the program, its input and its options.");
    } catch {
      notify("The link is in the address bar. It holds the program, its input and its options.");
    }
  }
}

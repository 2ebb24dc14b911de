// The tabs beside the program: the state, and whichever pictures its language has. Only the picture in sight is drawn.

import { Client } from "../core/client";
import type { Kind, PictureName, Reply, Request } from "../core/protocol";
import { button, byId, messageOf, withCode } from "../dom";
import { reworded } from "../work/wording";
import type { Workbench } from "../work/workbench";

export interface Picture {
  /** Brings it up to date with the workbench, or throws the reason why there is none. */
  draw(): Promise<void>;
}

/** A worker for pictures. A new call drops one that is still under way, whose promise then never settles. */
export class Studio {
  private client?: Client;
  private busy = false;

  constructor(private readonly module: WebAssembly.Module) {}

  async call<K extends Kind>(kind: K, request: Request<K>, bytes: Uint8Array): Promise<Reply<K>> {
    if (this.busy) this.client?.stop();
    if (this.busy || !this.client) this.client = new Client(this.module);
    this.busy = true;
    try {
      return await this.client.call(kind, request, bytes);
    } finally {
      this.busy = false;
    }
  }
}

type Tab = PictureName | "state";

const tabs: Tab[] = ["circuit", "state", "history", "listing"];
/** So that a picture is not made for every key that is typed. */
const delay = 150;

export class Inspector {
  private chosen: Tab = "state";
  private offered: Tab[] = [];
  private timer?: number;

  constructor(
    private readonly bench: Workbench,
    private readonly pictures: Record<PictureName, Picture>,
  ) {
    for (const tab of tabs) button(`tab-${tab}`).onclick = () => this.choose(tab);
    byId("tabs").onkeydown = ({ key }) => {
      const move = { ArrowLeft: -1, ArrowRight: 1 }[key];
      const next = move && this.offered.at((this.offered.indexOf(this.chosen) + move) % this.offered.length);
      if (!next) return;
      this.choose(next);
      button(`tab-${next}`).focus();
    };
  }

  /** The program, its language or its input has changed. */
  update(): void {
    const offered = tabs.filter((tab) => tab === "state" || this.bench.language.pictures.includes(tab));
    if (offered.join() !== this.offered.join()) {
      this.offered = offered;
      for (const tab of tabs) button(`tab-${tab}`).hidden = !offered.includes(tab);
      const keeps = this.chosen !== "state" && offered.includes(this.chosen);
      return this.choose(keeps ? this.chosen : (offered[0] ?? "state"));
    }
    clearTimeout(this.timer);
    byId(`view-${this.chosen}`).setAttribute("aria-busy", String(this.chosen !== "state"));
    this.timer = window.setTimeout(() => void this.draw(), delay);
  }

  /** Only the state and the history follow the debugger. */
  showSteps(): void {
    if (this.chosen !== "history") this.choose("state");
  }

  private choose(chosen: Tab): void {
    this.chosen = chosen;
    for (const tab of tabs) {
      button(`tab-${tab}`).setAttribute("aria-selected", String(tab === chosen));
      button(`tab-${tab}`).tabIndex = tab === chosen ? 0 : -1;
      byId(`view-${tab}`).hidden = tab !== chosen;
    }
    byId("no-picture").replaceChildren();
    void this.draw();
  }

  private async draw(): Promise<void> {
    const { chosen } = this;
    if (chosen === "state") return;
    const view = byId(`view-${chosen}`);
    view.setAttribute("aria-busy", "true");
    const failure = await this.pictures[chosen].draw().then(
      () => "",
      (error: unknown) => `There is no picture: ${reworded(messageOf(error), this.bench.language)}.`,
    );
    view.setAttribute("aria-busy", "false");
    view.inert = failure !== "";
    if (chosen === this.chosen) byId("no-picture").replaceChildren(...(failure ? withCode(failure) : []));
  }
}

// A worker round the core. It takes calls one at a time, and passes the output on some thirty times a second.
//
// A run that needs typed input must wait, and a static host gives a worker no way to block. Where the browser can
// suspend WebAssembly, the run is suspended. Elsewhere it is given up, and begun again once there is more input:
// programs are deterministic, so it comes back to the same place, and only its new output is passed on.

import { ByteBuffer } from "../bytes";
import { Core, type Host } from "./core";
import { type FromWorker, type Kind, type Load, type RemarkKind, type ToWorker } from "./protocol";

/** A program can make a remark in every round of a loop, far more than a page can show. */
const mostExplanations = 1000;

function post(message: FromWorker, transfer: Transferable[] = []): void {
  self.postMessage(message, { transfer });
}

class Streams implements Host {
  private readonly input = new ByteBuffer();
  private inputEnded = false;
  private taken = 0;
  private onInput?: () => void;

  private readonly unsent = new ByteBuffer();
  private replayed = 0;
  private printed = 0;
  private explanations = { replayed: 0, sent: 0 };

  canWait = false;

  read(size: number): Uint8Array | null | Promise<Uint8Array> {
    const take = () => this.input.view(this.taken, (this.taken = Math.min(this.taken + size, this.input.length)));
    if (this.inputEnded || this.taken < this.input.length) return take();
    return this.canWait ? this.moreInput().then(take) : null;
  }

  write(bytes: Uint8Array): void {
    this.unsent.add(bytes.subarray(this.printed - this.replayed));
    this.replayed += bytes.length;
    this.printed = Math.max(this.printed, this.replayed);
  }

  remark(kind: RemarkKind, text: string): void {
    if (kind === "explanation") {
      const { explanations } = this;
      if (++explanations.replayed <= explanations.sent || explanations.sent === mostExplanations) return;
      if (++explanations.sent === mostExplanations) text += "Any more of these are left out.\n";
      this.tick();
    }
    post({ type: "remark", kind, text });
  }

  heat(heat: Float64Array): void {
    post({ type: "heat", heat }, [heat.buffer]);
  }

  tick(): void {
    const bytes = this.unsent.take();
    if (bytes.length > 0) post({ type: "output", at: this.printed - bytes.length, bytes }, [bytes.buffer]);
  }

  give(bytes: Uint8Array | null): void {
    if (bytes) this.input.add(bytes);
    else this.inputEnded = true;
    this.onInput?.();
  }

  moreInput(): Promise<void> {
    this.tick();
    post({ type: "wantsInput" });
    return new Promise((resolve) => (this.onInput = resolve));
  }

  rewind(): void {
    this.taken = this.replayed = this.explanations.replayed = 0;
  }
}

const streams = new Streams();
let core: Core;
let calls = Promise.resolve();

async function run(request: Load, source: Uint8Array): Promise<object> {
  for (;;) {
    const reply = await core.call("run", request, source);
    if (reply.status !== "cancelled") return reply;
    await streams.moreInput();
    streams.rewind();
  }
}

async function answer(kind: Kind, request: object, bytes: Uint8Array): Promise<void> {
  try {
    const reply = await (kind === "run" ? run(request as Load, bytes) : core.call(kind, request, bytes));
    streams.tick();
    post({ type: "reply", reply });
  } catch (error) {
    streams.tick();
    post({ type: "failure", message: error instanceof Error ? error.message : String(error) });
  }
}

self.onmessage = ({ data }: MessageEvent<ToWorker>) => {
  switch (data.type) {
    case "module":
      streams.canWait = data.suspend;
      core = new Core(data.module, streams, data.suspend);
      break;
    case "input":
      streams.give(data.bytes);
      break;
    case "call":
      calls = calls.then(() => answer(data.kind, data.request, data.bytes));
  }
};

// The page's handle on a worker.

import { canSuspend } from "./core";
import type { FromWorker, Kind, Reply, Request, ToWorker, WorkerEvent } from "./protocol";

const encoder = new TextEncoder();

/** The mark tells the core that this is UTF-8, whatever the text looks like. */
export function sourceBytes(source: string): Uint8Array {
  return encoder.encode(`\uFEFF${source}`);
}

export class Client {
  private readonly worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  private readonly pending: { resolve: (reply: never) => void; reject: (error: Error) => void }[] = [];
  onEvent?: (event: WorkerEvent) => void;

  constructor(module: WebAssembly.Module) {
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (data.type === "reply") this.pending.shift()?.resolve(data.reply as never);
      else if (data.type === "failure") this.pending.shift()?.reject(new Error(data.message));
      else this.onEvent?.(data);
    };
    this.worker.onerror = () => {
      for (const call of this.pending.splice(0)) call.reject(new Error("its worker could not be started"));
    };
    this.post({ type: "module", module, suspend: canSuspend });
  }

  call<K extends Kind>(kind: K, request: Request<K>, bytes: Uint8Array = new Uint8Array()): Promise<Reply<K>> {
    this.post({ type: "call", kind, request, bytes });
    return new Promise((resolve, reject) => this.pending.push({ resolve, reject }));
  }

  /** Input for a run. Null ends it. */
  give(text: string | null): void {
    this.post({ type: "input", bytes: text === null ? null : encoder.encode(text) });
  }

  /** Ends the worker wherever it is. Calls that are under way never settle. */
  stop(): void {
    this.worker.onmessage = null;
    this.worker.terminate();
  }

  private post(message: ToWorker): void {
    this.worker.postMessage(message);
  }
}

/**
 * Browsers compile a WebAssembly function when it is first called, and optimise it for later calls once it has proved
 * hot. So short endless runs take the compiler through that first, or each form of the portable engine where that has
 * to stand in. All workers share the result.
 */
export async function warmUp(module: WebAssembly.Module): Promise<void> {
  const client = new Client(module);
  const heat = (language: string, source: string, options = {}) =>
    client.call("run", { language, options, timeout: 0.025 }, sourceBytes(source));
  await heat("boolx", ":^_'");
  for (const bits of ["8", "16", "32"]) await heat("brainfuck", "+[>+[>+<-]>[<+>-]<<]", { "cell-bits": bits });
  client.stop();
}

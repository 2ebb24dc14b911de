// The C++ core, as one WebAssembly instance. It needs nothing but a clock and a host, so it runs in Node.js too.

import { link, type SystemExports } from "./imports";
import { remarkKinds, type Kind, type RemarkKind, type Reply, type Request } from "./protocol";

export interface Host {
  /**
   * At most `size` bytes of input, and none at its end. Null gives the run up, as cancelled. Only a core that can
   * suspend may be given a promise.
   */
  read(size: number): Uint8Array | null | Promise<Uint8Array | null>;
  /** The bytes are only lent. */
  write(bytes: Uint8Array): void;
  remark(kind: RemarkKind, text: string): void;
  heat(heat: Float64Array): void;
  tick(): void;
}

interface Exports extends SystemExports {
  room(size: number): number;
  call: (jsonSize: number) => unknown;
}

// JavaScript Promise Integration, which lets an import wait without any cost to the code beneath it.
const integration = WebAssembly as unknown as {
  Suspending?: new (call: (...values: number[]) => unknown) => WebAssembly.ImportValue;
  promising?: (call: Exports["call"]) => Exports["call"];
};
export const canSuspend = integration.Suspending !== undefined;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

export class Core {
  private readonly exports: Exports;
  private readonly enter: Exports["call"];
  private reply = {};
  /** The clock stands still while the program waits for a person, so that no time limit counts that. */
  private waited = 0;

  constructor(
    module: WebAssembly.Module,
    private readonly host: Host,
    suspend: boolean,
  ) {
    const { Suspending, promising } = suspend ? integration : {};
    const read = (address: number, size: number) => this.read(address, size);
    const page = {
      read: Suspending ? new Suspending(read) : read,
      write: (address: number, size: number) => host.write(this.bytes(address, size)),
      remark: (kind: 0 | 1 | 2, address: number, size: number) =>
        host.remark(remarkKinds[kind], decoder.decode(this.bytes(address, size))),
      heat: (address: number, count: number) =>
        host.heat(new Float64Array(this.exports.memory.buffer, address, count).slice()),
      tick: () => host.tick(),
      reply: (json: number, jsonSize: number, address: number, size: number) => {
        const fields = JSON.parse(decoder.decode(this.bytes(json, jsonSize))) as object;
        this.reply = { ...fields, bytes: this.bytes(address, size).slice() };
      },
    };
    this.exports = link(module, page, () => performance.now() - this.waited) as Exports;
    this.enter = promising ? promising(this.exports.call) : this.exports.call;
  }

  /** One call must end before the next begins. */
  async call<K extends Kind>(kind: K, request: Request<K>, bytes: Uint8Array = new Uint8Array()): Promise<Reply<K>> {
    const json = encoder.encode(JSON.stringify({ ...request, kind }));
    const address = this.exports.room(json.length + bytes.length);
    this.bytes(address, json.length).set(json);
    this.bytes(address + json.length, bytes.length).set(bytes);
    await this.enter(json.length);
    if ("refused" in this.reply) throw new Error(String(this.reply.refused));
    return this.reply as Reply<K>;
  }

  private bytes(address: number, size: number): Uint8Array {
    return new Uint8Array(this.exports.memory.buffer, address, size);
  }

  private read(address: number, size: number): number | Promise<number> {
    const began = performance.now();
    const deliver = (input: Uint8Array | null) => {
      this.waited += performance.now() - began;
      if (input) this.bytes(address, size).set(input);
      return input ? input.length : -1;
    };
    const input = this.host.read(size);
    return input instanceof Promise ? input.then(deliver) : deliver(input);
  }
}

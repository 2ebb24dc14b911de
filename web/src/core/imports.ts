// What any module that is built from Bitloom's C++ imports. One that asks for anything else fails to link.

export interface SystemExports {
  memory: WebAssembly.Memory;
  __indirect_function_table: WebAssembly.Table;
  _initialize(): void;
}

/** For the C library. There is a clock, an empty environment, and no files. */
function libraryImports(exports: () => SystemExports, milliseconds: () => number): WebAssembly.Imports {
  const memory = () => new DataView(exports().memory.buffer);
  const success = 0;
  return {
    // No view of the memory is kept, so none needs renewing.
    env: { emscripten_notify_memory_growth: () => undefined },
    wasi_snapshot_preview1: {
      clock_time_get(_clock: number, _precision: bigint, address: number) {
        memory().setBigUint64(address, BigInt(Math.round(milliseconds() * 1e6)), true);
        return success;
      },
      environ_sizes_get(count: number, size: number) {
        for (const address of [count, size]) memory().setUint32(address, 0, true);
        return success;
      },
      environ_get: () => success,
      proc_exit(status: number) {
        throw new Error(`the core gave up, with status ${status}`);
      },
    },
  };
}

/** For src/engines/wasm/. To C++, an index in the table of functions is a pointer to one, and 0 is null. */
function engineImports(exports: () => SystemExports): WebAssembly.ModuleImports {
  const vacant: number[] = [];
  return {
    install(address: number, size: number, serve: number): number {
      const { memory, __indirect_function_table: table } = exports();
      try {
        const module = new WebAssembly.Module(new Uint8Array(memory.buffer, address, size));
        const core = { memory, serve: table.get(serve) as WebAssembly.ImportValue };
        const { run } = new WebAssembly.Instance(module, { core }).exports;
        const index = vacant.pop() ?? table.grow(1);
        table.set(index, run);
        return index;
      } catch {
        // A policy or a limit of the host's forbids it, so the portable engine takes over.
        return 0;
      }
    },
    release(index: number): void {
      exports().__indirect_function_table.set(index, null);
      vacant.push(index);
    },
  };
}

/** Instantiates and initialises the module. `page` has the imports that are its own. */
export function link(
  module: WebAssembly.Module,
  page: WebAssembly.ModuleImports,
  milliseconds: () => number,
): SystemExports {
  const imports = { ...libraryImports(() => exports, milliseconds), engine: engineImports(() => exports), page };
  const exports = new WebAssembly.Instance(module, imports).exports as unknown as SystemExports;
  exports._initialize();
  return exports;
}

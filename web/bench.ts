// Compiled programs in Chromium, against the portable engine there and native code outside; and the page's size.
// After `make web`, with any brainfuck programs. One reads NAME.in, if that is beside it.
//
//     npm --prefix web run --silent bench -- build/bin/bitloom Mandelbrot.b Factor.b Collatz.b

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { FromWorker, Run, ToWorker } from "./src/core/protocol";
import { gzippedSize, openSite } from "./tests/browser";

interface Job {
  file: string;
  language: string;
  input: Buffer;
}

const rounds = Number(process.env.ROUNDS ?? 3);
const [bitloom = "", ...programs] = process.argv.slice(2).map((path) => resolve(process.env.INIT_CWD ?? ".", path));
if (bitloom === "") throw new Error("give the bitloom command, and any brainfuck programs");

const fromRoot = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const median = (seconds: number[]) => seconds.sort((a, b) => a - b)[seconds.length >> 1] ?? NaN;

function brainfuckJob(file: string): Job {
  const input = file.replace(/\.\w+$/, ".in");
  return { file, language: "brainfuck", input: existsSync(input) ? readFileSync(input) : Buffer.of() };
}

// With the input that bench/boolx.py gives it.
function boolxJob(name: string): Job {
  const script = `import sys, boolx; job = boolx.JOBS["${name}"]; sys.stdout.buffer.write(job.input(job.large))`;
  const input = execFileSync("python3", ["-B", "-c", script], { cwd: fromRoot("bench"), maxBuffer: Infinity });
  return { file: fromRoot(`bench/boolx/${name}.bx`), language: "boolx", input };
}

const site = await openSite();
const page = await site.visitor();
await site.visit(page);
const assets = readdirSync(new URL("dist/assets/", import.meta.url));
const asset = (prefix: string) => `assets/${assets.find((name) => name.startsWith(prefix))}`;
const core = await page.evaluateHandle(
  async (address) => WebAssembly.compile(await (await fetch(address)).arrayBuffer()),
  asset("core-"),
);

/** In a new worker of the page's, from the request to the reply. Drawing the output is no part of it. */
function inChromium(request: Run, source: string): Promise<{ seconds: number; digest: string }> {
  return page.evaluate(
    async ([module, script, request, source]) => {
      const bytes = new Uint8Array(await (await fetch("input")).arrayBuffer());
      const worker = new Worker(script, { type: "module" });
      const output: Uint8Array[] = [];
      let seconds = 0;
      const calls: ToWorker[] = [
        { type: "call", kind: "languages", request: {}, bytes: new Uint8Array() },
        { type: "call", kind: "run", request, bytes: new TextEncoder().encode(source) },
      ];
      worker.postMessage({ type: "module", module, suspend: "Suspending" in WebAssembly } satisfies ToWorker);
      for (const input of [bytes, null]) worker.postMessage({ type: "input", bytes: input } satisfies ToWorker);
      for (const call of calls) {
        const began = performance.now();
        await new Promise((replied, failed) => {
          worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
            if (data.type === "output") output.push(data.bytes);
            if (data.type === "reply") replied(data.reply);
            if (data.type === "failure") failed(new Error(data.message));
          };
          worker.postMessage(call);
        });
        seconds = (performance.now() - began) / 1000;
      }
      worker.terminate();
      const digest = await crypto.subtle.digest("SHA-256", await new Blob(output).arrayBuffer());
      return { seconds, digest: btoa(String.fromCharCode(...new Uint8Array(digest))) };
    },
    [core, asset("worker-"), request, source] as const,
  );
}

async function measure({
  file,
  language,
  input,
}: Job): Promise<{ native: number; compiled: number; portable: number }> {
  await page.route("**/input", (route) => route.fulfill({ body: input }));
  const times = { native: [] as number[], compiled: [] as number[], portable: [] as number[] };
  for (let round = 0; round < rounds; ++round) {
    const began = performance.now();
    const options = { input, maxBuffer: Infinity };
    const output = execFileSync(bitloom, ["run", "--lang", language, "--engine", "native", file], options);
    times.native.push((performance.now() - began) / 1000);
    for (const engine of [undefined, "portable"] as const) {
      const { seconds, digest } = await inChromium({ language, options: {}, engine }, readFileSync(file, "utf8"));
      assert.equal(digest, createHash("sha256").update(output).digest("base64"), file);
      times[engine ?? "compiled"].push(seconds);
    }
  }
  return { native: median(times.native), compiled: median(times.compiled), portable: median(times.portable) };
}

function row(name: string, ...cells: (string | number)[]): void {
  const texts = cells.map((cell) => (typeof cell === "number" ? cell.toFixed(3) : cell).padStart(14));
  console.log(name.padEnd(16) + texts.join(""));
}

function show(what: string, figure: string, target: string, met: boolean): void {
  console.log(`${what.padEnd(44)}${figure.padStart(22)}   ${target.padEnd(18)}${met ? "met" : "MISSED"}`);
}

const boolx = ["fibonacci", "rule30", "counter", "recursion", "upper", "sort"];
const overNative: number[] = [];
const overPortable: number[] = [];
row("seconds", "native", "compiled", "portable", "over native", "over portable");
for (const job of [...programs.map(brainfuckJob), ...boolx.map(boolxJob)]) {
  const { native, compiled, portable } = await measure(job);
  overNative.push(compiled / native);
  overPortable.push(compiled / portable);
  row(basename(job.file), native, compiled, portable, compiled / native, compiled / portable);
}
const hello = await measure({ file: fromRoot("examples/boolx/hello.bx"), language: "boolx", input: Buffer.of() });
row("hello.bx", hello.native, hello.compiled, hello.portable);
const [first, whole] = [await site.firstLoad(), gzippedSize()];
await site.close();

const mean = overNative.reduce((product, ratio) => product * ratio) ** (1 / overNative.length);
const worst = Math.max(...overPortable);
const spread = `${mean.toFixed(3)}, worst ${Math.max(...overNative).toFixed(3)}`;
show("over native, geometric mean", spread, "at most 2", mean <= 2);
show("over portable, the worst", worst.toFixed(3), "at most 1", worst <= 1);
show("the first load, gzipped", `${Math.ceil(first / 1024)} KiB`, "at most 800 KiB", first <= 800 << 10);
show("web/dist, gzipped", `${Math.ceil(whole / 1024)} KiB`, "at most 2 MiB", whole <= 2 << 20);

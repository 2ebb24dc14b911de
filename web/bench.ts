// A brainfuck program in the page against the portable engine outside it, and the page's size. After `make web`:
//
//     npm --prefix web run --silent bench -- build/bin/bitloom Mandelbrot.b

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { gzippedSize, linkTo, openSite } from "./tests/browser";

const rounds = 3;
const [bitloom, file] = process.argv.slice(2).map((path) => resolve(process.env.INIT_CWD ?? ".", path));
if (bitloom === undefined || file === undefined) throw new Error("give the bitloom command and a brainfuck program");

function show(what: string, figure: string, target = "", met = true): void {
  console.log(`${what.padEnd(52)}${figure.padStart(12)}   ${target.padEnd(16)}${target && (met ? "met" : "MISSED")}`);
}

const median = (seconds: number[]) => seconds.sort((a, b) => a - b)[seconds.length >> 1] ?? NaN;
const outside: number[] = [];
const inside: number[] = [];

const site = await openSite();
for (let round = 0; round < rounds; ++round) {
  let began = performance.now();
  const output: Buffer = execFileSync(bitloom, ["run", "--lang", "brainfuck", "--engine", "portable", file], {
    input: "",
  });
  outside.push((performance.now() - began) / 1000);

  // A new visitor each time, timed from the click to the last of the output.
  const page = await site.visitor();
  await site.visit(page, linkTo({ language: "brainfuck", source: readFileSync(file, "utf8") }));
  began = performance.now();
  await page.click("#run");
  await page.waitForFunction(() => document.getElementById("status")?.dataset.tone === "good", null, { timeout: 0 });
  inside.push((performance.now() - began) / 1000);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  assert.deepEqual(readFileSync(await download.path()), output);
  await page.context().close();
}
const firstLoad = await site.firstLoad();
await site.close();

const ratio = median(inside) / median(outside);
show("the portable engine, outside the page", `${median(outside).toFixed(2)} s`);
show("in the page", `${median(inside).toFixed(2)} s`);
show("in the page, against outside", `${ratio.toFixed(2)} times`, "at most 3", ratio <= 3);
show("the first load, gzipped", `${Math.ceil(firstLoad / 1024)} KiB`, "at most 800 KiB", firstLoad <= 800 << 10);
show("web/dist, gzipped", `${Math.ceil(gzippedSize() / 1024)} KiB`, "at most 2 MiB", gzippedSize() <= 2 << 20);

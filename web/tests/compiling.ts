// Compiled programs in the page's workers: they wait for input, meet the limits, and do without a compiler.

import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { answer, eventually, open, run, scenario, screen, shows } from "./scenario";

/** Has each worker note on the console when it makes a module, and refuse to if that is forbidden. */
async function watchCompiling(page: Page, forbidden: boolean): Promise<() => Promise<boolean>> {
  const spy = `WebAssembly.Module = new Proxy(WebAssembly.Module, {
    construct(Module, [bytes]) {
      if (${forbidden}) { console.log("compiling"); throw new WebAssembly.CompileError("forbidden"); }
      const module = new Module(bytes);
      console.log("compiling");
      return module;
    },
  });`;
  await page.context().route(/worker-.*\.js$/, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: spy + (await response.text()) });
  });
  await open(page, "brainfuck", "");
  let compiled = false;
  page.on("console", (message) => (compiled ||= message.text() === "compiling"));
  return () => Promise.resolve(compiled);
}

// Its inner loop is too hot to stay with the plain machine. Then it prints the byte that it has read, and reads another.
const busyEcho = ",[>-[>-[>++[-->+<]<-]<-]<.,]";

scenario("compiled code waits for typed input, and stops at the memory limit", async (page) => {
  const compiled = await watchCompiling(page, false);
  await open(page, "brainfuck", busyEcho, "", { eof: "0" });
  await page.click("#run");
  await answer(page, "one");
  await answer(page, "two");
  await eventually(() => screen(page), "one\none\ntwo\ntwo");
  await eventually(compiled, true);
  await page.click("#stop");
  await shows(page, "#status", "Stopped");

  await open(page, "brainfuck", `+[${">".repeat(1000)}+]`);
  await page.click("#run");
  await shows(page, "#problems .error", "the playground allows 512 MiB");
});

scenario("where compiling is forbidden, the portable engine takes over", async (page) => {
  const tried = await watchCompiling(page, true);
  await open(page, "brainfuck", busyEcho, "loom", { eof: "0" });
  assert.equal(await run(page), "loom");
  await eventually(tried, true);
});

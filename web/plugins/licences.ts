// The page carries packages whose licences ask for their notices to come along.

import { readFileSync } from "node:fs";
import type { Plugin } from "vite";
import lock from "../package-lock.json";

/** What is compiled into the core, by its file in licences/. */
const inCore = ["fmt", "json", "emscripten", "musl", "llvm"];

export const licences: Plugin = {
  name: "licences",
  generateBundle() {
    const shipped = Object.entries(lock.packages).filter(([, entry]) => !("dev" in entry));
    const notices = shipped.map(([folder]) => {
      const name = folder.replace("node_modules/", "") || "Bitloom";
      return `${name}\n\n${readFileSync(`${folder || ".."}/LICENSE`, "utf8")}`;
    });
    notices.push(...inCore.map((name) => readFileSync(`../licences/${name}.txt`, "utf8")));
    this.emitFile({ type: "asset", fileName: "licences.txt", source: notices.join("\n\n") });
  },
};

import { readFileSync } from "node:fs";
import { defineConfig, type Plugin } from "vite";
import lock from "./package-lock.json";

// The page carries these packages, whose licences ask for their notices to come along.
const licences: Plugin = {
  name: "licences",
  generateBundle() {
    const shipped = Object.entries(lock.packages).filter(([, entry]) => !("dev" in entry));
    const notices = shipped.map(([folder]) => {
      const name = folder.replace("node_modules/", "") || "Bitloom";
      return `${name}\n\n${readFileSync(`${folder || ".."}/LICENSE`, "utf8")}`;
    });
    this.emitFile({ type: "asset", fileName: "licences.txt", source: notices.join("\n\n") });
  },
};

export default defineConfig({
  // Relative addresses, so that the page works under any path.
  base: "./",
  plugins: [licences],
  build: { target: "es2022", assetsInlineLimit: 0, modulePreload: false },
  preview: { host: "127.0.0.1" },
});

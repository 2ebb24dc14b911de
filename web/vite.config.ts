import { defineConfig } from "vite";
import { licences } from "./plugins/licences";
import { manual } from "./plugins/manual";

export default defineConfig({
  // Relative addresses, so that the page works under any path.
  base: "./",
  plugins: [licences, manual],
  build: {
    target: "es2022",
    assetsInlineLimit: 0,
    modulePreload: false,
    // The tests hold the page to its size as it travels, gzipped.
    chunkSizeWarningLimit: Infinity,
    rollupOptions: { input: ["index.html", "manual/index.html"] },
  },
  preview: { host: "127.0.0.1" },
});

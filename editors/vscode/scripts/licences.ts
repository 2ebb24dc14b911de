// The bundle contains packages whose licences ask for their notices to come along.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const lock = JSON.parse(readFileSync("package-lock.json", "utf8")) as { packages: Record<string, { dev?: true }> };
const bundled = Object.entries(lock.packages).filter(([folder, { dev }]) => folder !== "" && !dev);
const notices = bundled.map(([folder]) => {
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|thirdpartynotices)/i.test(file));
  if (files.length === 0) throw new Error(`${folder} has no licence`);
  const texts = files.map((file) => readFileSync(`${folder}/${file}`, "utf8"));
  return [folder.replace(/.*node_modules\//, ""), ...texts].join("\n\n");
});
writeFileSync("dist/licences.txt", notices.join("\n\n"));

// Builds docs/ into the site. manual/index.html goes through the build like any page, and is then the template for all.

import { readdirSync, readFileSync } from "node:fs";
import { Marked } from "marked";
import type { Plugin } from "vite";

const docs = "../docs/";
const template = "manual/index.html";

const escaped = (text: string) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

const markdown = new Marked({
  renderer: {
    // The anchors are those that the pages' own links expect.
    heading({ tokens, depth, text }) {
      const anchor = text
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-");
      return `<h${depth} id="${anchor}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
    },
    // The rest of the repository is not on the site, so a link to it is left as its words.
    link({ href, tokens }) {
      const words = this.parser.parseInline(tokens);
      const target = href.replace(/^([\w-]+)\.md/, "$1.html");
      return /^(#|https?:|[\w-]+\.html)/.test(target) ? `<a href="${escaped(target)}">${words}</a>` : words;
    },
    html: ({ text }) => escaped(text),
  },
});

function titleOf(page: string): string {
  return /^# (.*)/.exec(page)?.[1]?.replaceAll("`", "") ?? "Manual";
}

function fill(frame: string, page: string): string {
  // What may scroll must be within the keyboard's reach.
  const content = markdown.parse(page, { async: false }).replace(/<(pre|table)>/g, '<$1 tabindex="0">');
  return frame.replace("{{title}}", () => escaped(titleOf(page))).replace("{{content}}", () => content);
}

export const manual: Plugin = {
  name: "manual",
  enforce: "post",
  generateBundle(_options, bundle) {
    const index = bundle[template];
    if (index?.type !== "asset") return this.error(`${template} was not built`);
    const frame = String(index.source);
    const emit = (name: string, source: string | Buffer) =>
      this.emitFile({ type: "asset", fileName: `manual/${name}`, source });
    const contents = ["# The manual\n"];
    for (const file of readdirSync(docs)) {
      if (/\.(png|svg)$/.test(file)) emit(file, readFileSync(docs + file));
      if (!file.endsWith(".md")) continue;
      const page = readFileSync(docs + file, "utf8");
      emit(file.replace(/md$/, "html"), fill(frame, page));
      contents.push(`- [${titleOf(page)}](${file})`);
    }
    index.source = fill(frame, contents.join("\n"));
  },
};

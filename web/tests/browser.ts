// The built page in a real Chromium, served as the plainest static host would: under a sub-path, with no headers but
// the files' types.

import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { deflateSync, gzipSync } from "node:zlib";
import { chromium, type BrowserContextOptions, type Page } from "playwright-core";
import type { Work } from "../src/work/formats";

const dist = new URL("../dist/", import.meta.url);
const prefix = "/some/folder/";
const types: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

/** By the variable that can say where each is. */
const programs = {
  CHROMIUM: ["chromium", "chromium-browser", "google-chrome"],
  CHROMEDRIVER: ["chromedriver"],
  FIREFOX: ["firefox-esr", "firefox"],
  WEBKITDRIVER: ["WebKitWebDriver"],
  XVFB: ["Xvfb"],
};

export function findProgram(variable: keyof typeof programs): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = programs[variable].flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env[variable] ?? candidates.find((path) => existsSync(path));
  if (found === undefined)
    throw new Error(`${programs[variable][0]} is not on PATH; set ${variable} to its executable`);
  return found;
}

/** Of some of the site's files, or of all, each by itself. */
export function gzippedSize(files = readdirSync(dist, { recursive: true, encoding: "utf8" })): number {
  const paths = files.map((file) => new URL(file, dist)).filter((path) => statSync(path).isFile());
  return paths.reduce((sum, path) => sum + gzipSync(readFileSync(path)).length, 0);
}

/** Written from the format's description, apart from the page's own encoder. */
export function linkTo(work: Partial<Work>): string {
  return `#v1.${deflateSync(JSON.stringify(work)).toString("base64url")}`;
}

export interface Site {
  address: string;
  /** A new visitor's tab, still blank. */
  visitor(options?: BrowserContextOptions): Promise<Page>;
  /** Loads the page afresh, and waits until it is ready. */
  visit(page: Page, fragment?: string): Promise<void>;
  /** The gzipped size of all that a new visitor fetches until the page is ready. */
  firstLoad(): Promise<number>;
  close(): Promise<void>;
}

/** `served` has the files that have been asked for. */
export async function serve(): Promise<{ address: string; served: Set<string>; server: Server }> {
  const served = new Set<string>();
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://127.0.0.1");
    const file = pathname.startsWith(prefix) ? pathname.slice(prefix.length) || "index.html" : "missing";
    served.add(file);
    readFile(new URL(`./${file}`, dist)).then(
      (bytes) =>
        response.writeHead(200, { "Content-Type": types[extname(file)] ?? "application/octet-stream" }).end(bytes),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}${prefix}`;
  return { address, served, server };
}

export async function openSite(): Promise<Site> {
  const { address, served, server } = await serve();
  const browser = await chromium.launch({
    executablePath: findProgram("CHROMIUM"),
    args: ["--disable-gpu", "--disable-quic"],
  });
  const site: Site = {
    address,
    visitor: async (options) => (await browser.newContext(options)).newPage(),
    async visit(page, fragment = "") {
      if (page.url() !== "about:blank") await page.goto("about:blank");
      await page.goto(address + fragment);
      await page.locator("body:not(.loading)").waitFor();
    },
    async firstLoad() {
      served.clear();
      const page = await site.visitor();
      await site.visit(page);
      await page.waitForLoadState("networkidle");
      await page.context().close();
      return gzippedSize([...served]);
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
  return site;
}

// Chromium, Firefox and WebKit as Debian has them, which Playwright cannot drive: it needs builds of its own. All three
// take the commands of W3C WebDriver. Two have a driver that takes them over HTTP, and Firefox a socket, Marionette.

import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { connect, createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { findProgram } from "./browser";

/** By Marionette's names for them. */
const routes = {
  Navigate: "POST /url",
  ExecuteScript: "POST /execute/sync",
  FindElement: "POST /element",
  ElementClick: "POST /element/{id}/click",
  ElementSendKeys: "POST /element/{id}/value",
  PerformActions: "POST /actions",
  SetTimeouts: "POST /timeouts",
  SetWindowRect: "POST /window/rect",
  TakeScreenshot: "GET /screenshot",
};

export type Send = (command: keyof typeof routes, parameters?: Record<string, unknown>) => Promise<unknown>;

export interface Session {
  send: Send;
  close(): Promise<void>;
}

/** The programs of one session, with a home that goes when they do. */
class Processes {
  readonly home = mkdtempSync(join(tmpdir(), "bitloom-browser-"));
  private readonly groups: ChildProcess[] = [];
  private readonly interrupted = () => process.exit(130);
  private readonly kill = () => {
    for (const { pid } of this.groups.splice(0)) {
      try {
        if (pid) process.kill(-pid, "SIGTERM");
      } catch {
        // It has ended by itself.
      }
    }
  };

  constructor() {
    process.on("exit", this.kill).on("SIGINT", this.interrupted).on("SIGTERM", this.interrupted);
  }

  start(program: string, words: string[], variables = {}, output: "pipe" | "ignore" = "ignore"): ChildProcess {
    const env = { ...process.env, HOME: this.home, TMPDIR: this.home, ...variables };
    const child = spawn(program, words, { env, detached: true, stdio: ["ignore", output, "ignore"] });
    this.groups.push(child);
    return child;
  }

  async end(): Promise<void> {
    const running = this.groups.filter(({ exitCode, signalCode }) => exitCode === null && signalCode === null);
    this.kill();
    await Promise.all(running.map((child) => once(child, "exit")));
    process.off("exit", this.kill).off("SIGINT", this.interrupted).off("SIGTERM", this.interrupted);
    rmSync(this.home, { recursive: true, force: true, maxRetries: 10 });
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Tries until it no longer throws, for up to a minute. */
export async function patiently<Value>(attempt: () => Promise<Value>): Promise<Value> {
  for (const deadline = performance.now() + 60_000; performance.now() < deadline; await setTimeout(50)) {
    try {
      return await attempt();
    } catch {
      continue;
    }
  }
  return attempt();
}

async function overHttp(port: number, capabilities: object): Promise<Send> {
  const request = async (route: string, parameters?: object) => {
    const [method, path = ""] = route.split(" ");
    const body = method === "POST" ? JSON.stringify(parameters ?? {}) : undefined;
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body });
    const { value } = (await response.json()) as { value: unknown };
    if (!response.ok) throw new Error(`${route}: ${JSON.stringify(value)}`);
    return value;
  };
  await patiently(() => request("GET /status"));
  const session = await request("POST /session", { capabilities: { alwaysMatch: capabilities } });
  const base = ` /session/${(session as { sessionId: string }).sessionId}`;
  return (command, parameters) =>
    request(routes[command].replace(" ", base).replace("{id}", String(parameters?.id)), parameters);
}

/** Each message is its length, a colon, and JSON. The first is a greeting; the others answer a command each. */
async function overMarionette(port: number): Promise<Send> {
  const socket = await patiently(async () => {
    const socket = connect(port, "127.0.0.1");
    await once(socket, "connect");
    return socket;
  });
  const chunks = socket[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  let unread = Buffer.of();
  const receive = async (): Promise<unknown> => {
    for (;;) {
      const start = unread.indexOf(":") + 1;
      const end = start + parseInt(unread.toString("latin1", 0, start));
      if (unread.length >= end) {
        const text = unread.toString("utf8", start, end);
        unread = unread.subarray(end);
        return JSON.parse(text);
      }
      const { value } = await chunks.next();
      if (!value) throw new Error("Firefox has gone");
      unread = Buffer.concat([unread, value]);
    }
  };
  let commands = 0;
  const send = async (command: string, parameters = {}) => {
    const text = JSON.stringify([0, ++commands, `WebDriver:${command}`, parameters]);
    socket.write(`${Buffer.byteLength(text)}:${text}`);
    const [, , error, result] = (await receive()) as [number, number, unknown, { value?: unknown } | null];
    if (error) throw new Error(`${command}: ${JSON.stringify(error)}`);
    return result?.value;
  };
  await receive();
  await send("NewSession");
  return send;
}

function startChromium(processes: Processes, port: number): Promise<Send> {
  const binary = findProgram("CHROMIUM");
  const args = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"];
  args.push("--disable-background-networking", "--disable-component-update");
  args.push("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
  if (process.getuid?.() === 0) args.push("--no-sandbox");
  processes.start(findProgram("CHROMEDRIVER"), [`--port=${port}`]);
  return overHttp(port, { "goog:chromeOptions": { binary, args } });
}

function startFirefox(processes: Processes, port: number): Promise<Send> {
  const preferences = {
    "marionette.port": port,
    // It asks no other host for anything.
    "network.dns.disabled": true,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    // Otherwise it asks the visitor, and waits.
    "permissions.default.persistent-storage": 2,
  };
  const lines = Object.entries(preferences).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`);
  writeFileSync(join(processes.home, "user.js"), lines.join(""));
  const words = ["--headless", "--marionette", "--no-remote", "--profile", processes.home];
  processes.start(findProgram("FIREFOX"), words, { MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" });
  return overMarionette(port);
}

/** It has no headless mode, so it gets a display of its own. */
async function startWebKit(processes: Processes, port: number): Promise<Send> {
  const words = ["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1400x1000x24"];
  let display = "";
  for await (const text of processes.start(findProgram("XVFB"), words, {}, "pipe").stdout ?? []) {
    if ((display += String(text)).endsWith("\n")) break;
  }
  const variables = { DISPLAY: `:${display.trim()}`, GDK_BACKEND: "x11", WEBKIT_DISABLE_COMPOSITING_MODE: "1" };
  processes.start(findProgram("WEBKITDRIVER"), [`--port=${port}`], variables);
  return overHttp(port, {});
}

export const browsers = { Chromium: startChromium, Firefox: startFirefox, WebKit: startWebKit };

export async function openSession(browser: keyof typeof browsers): Promise<Session> {
  const processes = new Processes();
  try {
    const send = await browsers[browser](processes, await freePort());
    await send("SetTimeouts", { script: 120_000 });
    await send("SetWindowRect", { width: 1360, height: 900 });
    return { send, close: () => processes.end() };
  } catch (error) {
    await processes.end();
    throw error;
  }
}

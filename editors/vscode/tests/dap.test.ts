// The debug adapter, driven by the client that VS Code's authors test their own adapters with.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test, type TestContext } from "node:test";

import { DebugClient } from "@vscode/debugadapter-testsupport";
import type { DebugProtocol as dap } from "@vscode/debugprotocol";
import { StreamMessageReader } from "vscode-languageserver-protocol/node";

import { runArguments } from "../src/tool";
import { bitloom, Conformance, root, saved } from "./support";

const conformance = new Conformance('import { DebugProtocol as dap } from "@vscode/debugprotocol";');
const thread = { threadId: 1 };

function typeOf(message: dap.Event & dap.Response): string {
  const capitalised = (name: string) => name.charAt(0).toUpperCase() + name.slice(1);
  if (message.type === "event") return `dap.${capitalised(message.event)}Event`;
  return message.success ? `dap.${capitalised(message.command)}Response` : "dap.ErrorResponse";
}

class Client extends DebugClient {
  readonly output: Record<string, string> = {};
  program = "";

  constructor(t: TestContext) {
    super(bitloom, "dap", "bitloom");
    this.defaultTimeout = 60_000;
    const adapter = spawn(bitloom, ["dap"], { stdio: ["pipe", "pipe", "inherit"] });
    this.connect(adapter.stdout, adapter.stdin);
    let seq = 0;
    new StreamMessageReader(adapter.stdout).listen((data) => {
      const message = data as unknown as dap.Event & dap.Response;
      conformance.claim(message, `${typeOf(message)} & { seq: ${++seq} }`);
    });
    this.on("output", ({ body: { category = "", output } }: dap.OutputEvent) => {
      this.output[category] = (this.output[category] ?? "") + output;
    });
    t.after(async () => {
      const exited = once(adapter, "exit");
      await this.disconnectRequest();
      assert.deepEqual(await exited, [0, null]);
    });
  }

  /** Stops before the first command. */
  static async stoppedIn(t: TestContext, name: string, text: string, settings = {}): Promise<Client> {
    const client = new Client(t);
    client.program = saved(name, text);
    await Promise.all([
      client.configurationSequence(),
      client.launch({ program: client.program, stopOnEntry: true, ...settings }),
      client.assertStoppedLocation("entry", {}),
    ]);
    return client;
  }

  async begin(name: string, text: string, settings = {}): Promise<void> {
    await Promise.all([this.configurationSequence(), this.launch({ program: saved(name, text), ...settings })]);
  }

  async shown(category: string, text: string): Promise<void> {
    while (!this.output[category]?.includes(text)) await this.waitForEvent("output");
  }

  type(expression: string): Promise<unknown> {
    return this.evaluateRequest({ expression, context: "repl" });
  }

  /** Makes a request that moves the program, and says why and where it stops. */
  async go(request: string, settings = {}): Promise<string> {
    const [stopped] = await Promise.all([
      this.waitForEvent("stopped"),
      this.customRequest(request, { ...thread, ...settings }),
    ]);
    const [top] = await this.frames();
    return `${(stopped as dap.StoppedEvent).body.reason} ${top?.line ?? 0}:${top?.column ?? 0}`;
  }

  async exitCode(request: Promise<unknown>): Promise<number> {
    const [exited] = await Promise.all([this.waitForEvent("exited"), this.waitForEvent("terminated"), request]);
    return (exited as dap.ExitedEvent).body.exitCode;
  }

  async breakAt(...breakpoints: dap.SourceBreakpoint[]): Promise<dap.Breakpoint[]> {
    return (await this.setBreakpointsRequest({ source: { path: this.program }, breakpoints })).body.breakpoints;
  }

  async frames(): Promise<dap.StackFrame[]> {
    return (await this.stackTraceRequest(thread)).body.stackFrames;
  }

  async scope(name: string, frameId = 1): Promise<{ variablesReference: number }> {
    const found = (await this.scopesRequest({ frameId })).body.scopes.find((scope) => scope.name === name);
    return { variablesReference: found?.variablesReference ?? 0 };
  }

  async values(scope: string, frameId = 1): Promise<string[]> {
    const { variables } = (await this.variablesRequest(await this.scope(scope, frameId))).body;
    return variables.map(({ name, value }) => `${name} = ${value}`);
  }

  async value(expression: string, frameId = 1): Promise<string> {
    return (await this.evaluateRequest({ expression, frameId })).body.result;
  }
}

for (const [name, text, settings, output] of [
  ["echo.bx", ":[\"~;]'", { input: "é😀" }, "é😀"],
  ["p.txt", ",.", { language: "bologna", input: "65" }, "A"],
  ["p.b", ",+.", { input: "", options: { eof: -1, bang: false } }, "\0"],
  ["number.b", ",.,.", { input: 25 }, "25"],
  ["p.bfu", "iixo", { input: "10" }, "1\n"],
  ["p.bsh", "~>~", {}, undefined],
] as const) {
  test(`${name} runs to its end`, async (t) => {
    const client = new Client(t);
    assert.equal(await client.exitCode(client.begin(name, text, settings)), 0);
    assert.equal(client.output.stdout, output);
  });
}

test("a breakpoint on the very first command is hit", async (t) => {
  const path = saved("first.b", "prose\n+\n+");
  await new Client(t).hitBreakpoint({ program: path }, { path, line: 2 });
});

test("a breakpoint that is set before the launch is verified by it", async (t) => {
  const client = new Client(t);
  client.program = saved("early.b", "+\n\n+");
  await client.initializeRequest();
  const [pending] = await client.breakAt({ line: 2 });
  assert.equal(pending?.verified, false);
  const [changed] = await Promise.all([
    client.waitForEvent("breakpoint"),
    client.customRequest("launch", { program: client.program }),
  ]);
  const { id, verified, line } = (changed as dap.BreakpointEvent).body.breakpoint;
  assert.deepEqual([id, verified, line], [pending.id, true, 3]);
  assert.equal(await client.go("configurationDone"), "breakpoint 3:1");
});

test("line and column breakpoints stop a run in both directions, and columns are UTF-16", async (t) => {
  const client = await Client.stoppedIn(t, "stops.bologna", '+2\n[\n"😀" >+65.<-\n]\n.');
  const verdicts = await client.breakAt({ line: 3, column: 11 }, { line: 5 }, { line: 9 });
  assert.deepEqual(
    verdicts.map(({ verified, column, message }) => [verified, column, message]),
    [
      [true, 11, undefined],
      [true, undefined, undefined],
      [false, undefined, "there is no line 9"],
    ],
  );
  const offered = await client.customRequest("breakpointLocations", { source: { path: client.program }, line: 3 });
  assert.deepEqual(
    (offered as dap.BreakpointLocationsResponse).body.breakpoints.map(({ column }) => column),
    [6, 7, 10, 11, 12],
  );
  assert.equal(await client.go("continue"), "breakpoint 3:11");
  assert.equal(await client.go("continue"), "breakpoint 3:11");
  assert.deepEqual(await client.values("Loops"), ["2:1 = round 2"]);
  assert.equal(await client.go("reverseContinue"), "breakpoint 3:11");
  assert.equal(await client.value("1"), "65 'A'");
  assert.equal(await client.go("reverseContinue"), "entry 1:1");
  await client.breakAt();
  assert.equal(await client.exitCode(client.continueRequest(thread)), 0);
  assert.equal(client.output.stdout, "A\ufffd\0");
});

test("steps go in, over, out and back, by commands or by lines", async (t) => {
  const client = await Client.stoppedIn(t, "steps.bx", "@@^\n~\n:{f} ^+^");
  assert.equal(await client.go("next"), "step 1:2");
  assert.equal(await client.go("stepIn"), "step 3:1");
  assert.equal(await client.go("stepOut"), "step 1:3");
  assert.equal(await client.go("stepBack"), "step 3:8");
  assert.equal(await client.go("stepBack", { granularity: "line" }), "step 1:2");
  assert.equal(await client.go("next", { granularity: "line" }), "step 2:1");
  assert.equal(await client.exitCode(client.stepOutRequest(thread)), 0);
});

test("each call has its own variables", async (t) => {
  const client = await Client.stoppedIn(t, "frames.bx", "^+^#@~\n:{f} >_+^\n~");
  await client.breakAt({ line: 3 });
  await client.go("continue");
  assert.deepEqual(
    (await client.frames()).map(({ id, name, line, column }) => `${id} ${name} ${line}:${column}`),
    ["1 label 0 (f) 3:1", "2 program 1:5"],
  );
  assert.deepEqual(await client.values("Cells", 1), ["0 = [·]  null", "1 = [1]0  2  ←"]);
  assert.deepEqual(await client.values("Cells", 2), ["0 = [1]1  3  ←"]);
  assert.deepEqual([await client.value("0", 1), await client.value(" 0 ", 2)], ["null", "11 (3)"]);
  await assert.rejects(client.value("x"), /there is no cell `x`/);
  await assert.rejects(client.value("0", 3), /there is no frame 3/);
  const queued = await client.dataBreakpointInfoRequest({ ...(await client.scope("Queue")), name: "0" });
  assert.equal(queued.body.dataId, null);
  const outer = { ...(await client.scope("Cells", 2)), name: "0", value: "1" };
  await assert.rejects(client.setVariableRequest(outer), /only the running call/);
});

test("a data breakpoint stops after a change, and before it when going back", async (t) => {
  const client = await Client.stoppedIn(t, "watch.b", "+>>+<+>+");
  const { dataId } = (await client.dataBreakpointInfoRequest({ ...(await client.scope("Cells")), name: "1" })).body;
  const set = await client.setDataBreakpointsRequest({ breakpoints: [{ dataId: dataId ?? "" }, { dataId: "?" }] });
  assert.deepEqual(
    set.body.breakpoints.map(({ verified }) => verified),
    [true, false],
  );
  assert.equal(await client.go("continue"), "data breakpoint 1:7");
  assert.equal(await client.go("reverseContinue"), "data breakpoint 1:6");
  assert.equal(await client.value("1"), "0");
});

test("a program that never ends can be paused and terminated", async (t) => {
  const client = await Client.stoppedIn(t, "endless.b", "+[]");
  await client.continueRequest(thread);
  assert.equal(await client.go("pause"), "pause 1:3");
  assert.equal((await client.threadsRequest()).body.threads.length, 1);
  await client.continueRequest(thread);
  await Promise.all([client.waitForEvent("terminated"), client.terminateRequest()]);
  await assert.rejects(client.nextRequest(thread), /has ended/);
});

test("a fault stops the program, which can be mended or left to end", async (t) => {
  const client = await Client.stoppedIn(t, "fault.bologna", "+65. /#1 /#2");
  assert.equal(await client.go("continue"), "exception 1:6");
  assert.equal((await client.exceptionInfoRequest(thread)).body.description, "division by zero");
  assert.match(client.output.stderr ?? "", /fault.bologna:1:6: error: division by zero/);
  assert.equal(await client.go("stepBack"), "step 1:4");
  assert.equal(await client.go("continue"), "exception 1:6");
  await client.setVariableRequest({ ...(await client.scope("Cells")), name: "1", value: "5" });
  assert.equal(await client.go("continue"), "exception 1:10");
  assert.equal(await client.value("0"), "13");
  assert.equal(await client.exitCode(client.continueRequest(thread)), 1);
  assert.equal(client.output.stdout, "A");
});

test("without debugging, nothing stops the program", async (t) => {
  const client = new Client(t);
  const settings = { options: { hash: true, "tape-size": 1 }, noDebug: true, stopOnEntry: true };
  assert.equal(await client.exitCode(client.begin("plain.b", "+#<", settings)), 1);
  assert.match(client.output.stderr ?? "", /Cells[^]*plain.b:1:3: error: `<` leaves the tape/);
});

for (const [name, text, options] of [
  ["answer.bsh", readFileSync(join(root, "examples/boolshit/counter.bsh"), "utf8"), {}],
  ["too-long-to-step.b", "-[->+<]>.", { "cell-bits": 64 }],
] as const) {
  test(`without debugging, ${name} does what it does under run`, async (t) => {
    const client = new Client(t);
    assert.equal(await client.exitCode(client.begin(name, text, { options, input: "", noDebug: true })), 0);
    const expected = execFileSync(bitloom, runArguments(saved(name, text), undefined, options), { encoding: "utf8" });
    assert.equal(client.output.stdout, expected);
  });
}

for (const text of ["+.[]", "+[.]", "+.,"]) {
  test(`without debugging, ${text} can be terminated`, async (t) => {
    const client = new Client(t);
    await client.begin("endless.b", text, { noDebug: true });
    await client.shown("stdout", "\x01");
    await assert.rejects(client.nextRequest(thread), /runs without debugging/);
    await Promise.all([client.waitForEvent("terminated"), client.terminateRequest()]);
  });
}

for (const noDebug of [false, true]) {
  test(`input is typed in the console, ${noDebug ? "without" : "with"} debugging`, async (t) => {
    const client = new Client(t);
    await client.begin("echo.b", ",[.,]", { options: { eof: 0 }, noDebug });
    await client.shown("console", "waits for input");
    await client.type(" é 1");
    await client.shown("stdout", "\n");
    assert.equal(await client.exitCode(client.type("end^D")), 0);
    assert.equal(client.output.stdout, " é 1\nend");
  });

  test(`a program's prompt is shown, ${noDebug ? "without" : "with"} debugging`, async (t) => {
    const client = new Client(t);
    await client.begin("ask.bfu", "[a]i o", { noDebug });
    await client.shown("console", "a (0 or 1)");
    assert.equal(await client.exitCode(client.type("1")), 0);
  });
}

test("a step that waits for input ends once it is typed, and a pause meanwhile shows the state", async (t) => {
  const client = await Client.stoppedIn(t, "wait.b", ",>,>,+");
  await client.nextRequest(thread);
  await client.shown("console", "waits for input");
  await Promise.all([client.waitForEvent("stopped"), client.type("A")]);
  assert.equal(await client.value("0"), "65 'A'");
  await client.continueRequest(thread);
  assert.equal(await client.go("pause"), "pause 1:5");
  assert.equal((await client.evaluateRequest({ expression: "0", context: "hover" })).body.result, "65 'A'");
  await client.evaluateRequest({ expression: "B" });
  assert.equal(await client.go("next"), "step 1:6");
  assert.equal(await client.value("2"), "66 'B'");
});

test("a data breakpoint may be set before the launch", async (t) => {
  const client = new Client(t);
  await client.initializeRequest();
  const [pending] = (await client.setDataBreakpointsRequest({ breakpoints: [{ dataId: "0/1" }] })).body.breakpoints;
  const [changed] = await Promise.all([
    client.waitForEvent("breakpoint"),
    client.customRequest("launch", { program: saved("early.b", "+>+>+") }),
  ]);
  assert.deepEqual((changed as dap.BreakpointEvent).body.breakpoint, { id: pending?.id, verified: true });
  assert.equal(await client.go("configurationDone"), "data breakpoint 1:4");
});

test("replies are as Helix needs them", async (t) => {
  const client = new Client(t);
  client.program = saved("helix.b", "+[\n>+<]");
  await client.initializeRequest();
  const lines = async () => (await client.breakAt({ line: 7 })).map(({ line, verified }) => [line, verified]);
  assert.deepEqual(await lines(), [[7, false]]);
  await client.customRequest("launch", { program: client.program, stopOnEntry: true });
  assert.deepEqual(await lines(), [[7, false]]);
  for (const request of ["configurationDone", "stepIn", "next", "pause", "stepOut", "pause"]) {
    assert.equal((await client.customRequest(request, thread)).body, undefined, request);
  }
  assert.deepEqual((await client.continueRequest(thread)).body, { allThreadsContinued: true });
});

test("a request that cannot be met says why, and the adapter goes on", async (t) => {
  const client = new Client(t);
  await client.initializeRequest();
  for (const [request, settings, reason] of [
    ["launch", {}, /`program` is missing/],
    ["launch", { program: "missing.b" }, /cannot read .*missing.b: no such file/],
    ["launch", { program: saved("bad.b", "\n [") }, /bad.b:2:2: error: this loop is never closed/],
    ["launch", { program: saved("good.b", "+"), options: { unsigned: true } }, /no option of brainfuck/],
    ["launch", { program: "good.b", options: ["--bang"] }, /`options` must be an object/],
    ["stackTrace", thread, /no program has been launched/],
    ["next", thread, /starts after `launch`/],
    ["fly", {}, /no request `fly`/],
  ] as const) {
    await assert.rejects(client.customRequest(request, settings), reason);
  }
});

test("every message above is as the specification has it", () => {
  conformance.assertHolds(100, { seq: 1, type: "event", event: "exited", body: {} }, "dap.ExitedEvent");
});

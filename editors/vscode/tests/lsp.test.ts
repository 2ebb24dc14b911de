// Each of the language server's features, through the JSON-RPC library that VS Code uses.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { test, type TestContext } from "node:test";

import * as lsp from "vscode-languageserver-protocol/node";

import { LspConformance } from "./lsp-types";
import { bitloom } from "./support";

const conformance = new LspConformance();

const at = (line: number, character: number) => ({ line, character });
const range = (line: number, start: number, end: number) => ({ start: at(line, start), end: at(line, end) });
const everything = { start: at(0, 0), end: at(1000, 0) };

/** A server with one document open. */
class Editor {
  private readonly server = spawn(bitloom, ["lsp"], { stdio: ["pipe", "pipe", "inherit"] });
  private readonly connection = lsp.createMessageConnection(this.server.stdout, this.server.stdin);
  private published: (params: lsp.PublishDiagnosticsParams) => void = () => undefined;
  private version = 1;
  diagnostics: lsp.Diagnostic[] = [];
  capabilities: lsp.ServerCapabilities = {};
  asked: lsp.WorkspaceEdit | undefined;

  private constructor(readonly uri: string) {
    this.connection.onNotification((method, params) => {
      conformance.record(method, params);
      if (method === "textDocument/publishDiagnostics") this.published(params as lsp.PublishDiagnosticsParams);
    });
    this.connection.onRequest(lsp.ApplyWorkspaceEditRequest.type, (params) => {
      conformance.claim(params, "lsp.ApplyWorkspaceEditParams");
      this.asked = params.edit;
      return { applied: true };
    });
    this.connection.listen();
  }

  static async open(t: TestContext, name: string, text: string, languageId = "", setUp = {}): Promise<Editor> {
    const editor = new Editor(`file:///programs/${name}`);
    t.after(() => editor.quit());
    const codeActionLiteralSupport = { codeActionKind: { valueSet: ["quickfix"] } };
    const capabilities = { textDocument: { codeAction: { codeActionLiteralSupport } } };
    const result = await editor.send<lsp.InitializeResult>("initialize", { capabilities, ...setUp });
    editor.capabilities = result.capabilities;
    await editor.notify("didOpen", { textDocument: { uri: editor.uri, languageId, version: 1, text } });
    return editor;
  }

  ask<T>(method: string, params = {}): Promise<T> {
    return this.send(`textDocument/${method}`, { textDocument: { uri: this.uri }, ...params });
  }

  change(...contentChanges: lsp.TextDocumentContentChangeEvent[]): Promise<void> {
    return this.notify("didChange", { textDocument: { uri: this.uri, version: ++this.version }, contentChanges });
  }

  /** Waits for the diagnostics that follow. */
  async notify(method: string, params: object): Promise<void> {
    const published = new Promise<lsp.PublishDiagnosticsParams>((resolve) => (this.published = resolve));
    await this.connection.sendNotification(`textDocument/${method}`, params);
    this.diagnostics = (await published).diagnostics;
  }

  async apply(edit: lsp.WorkspaceEdit | undefined): Promise<void> {
    const edits = edit?.changes?.[this.uri] ?? [];
    await this.change(...edits.map(({ range, newText }) => ({ range, text: newText })).reverse());
  }

  async hints(): Promise<string[]> {
    const hints = await this.ask<lsp.InlayHint[]>("inlayHint", { range: everything });
    return hints.map(({ position, label }) => `${position.line}:${position.character} ${label as string}`);
  }

  actions(where: lsp.Range, only?: string[]): Promise<lsp.CodeAction[]> {
    return this.ask("codeAction", { range: where, context: { diagnostics: this.diagnostics, only } });
  }

  async send<T>(method: string, params: object): Promise<T> {
    const result = await this.connection.sendRequest<T>(method, params);
    conformance.record(method, result);
    return result;
  }

  private async quit(): Promise<void> {
    const exited = once(this.server, "exit");
    conformance.record("shutdown", await this.connection.sendRequest("shutdown"));
    await this.connection.sendNotification("exit");
    assert.deepEqual(await exited, [0, null]);
    this.connection.dispose();
  }
}

for (const [name, text, start, end, message] of [
  ["p.bx", "{😀} {", 5, 6, /never closed\nhint: comments nest/],
  ["p.bologna", '"😀" :99999', 5, 11, /no cell 99999/],
  ["p.b", "😀 ]", 3, 4, /has no `\[`/],
  ["p.bfu", "😀 [😀]", 3, 7, /has no value/],
  ["p.bsh", "😀 [", 3, 4, /never closed/],
] as const) {
  test(`${name} gets diagnostics in UTF-16, until it is mended`, async (t) => {
    const editor = await Editor.open(t, name, `\r\n${text}`);
    assert.deepEqual(
      editor.diagnostics.map((found) => found.range),
      [range(1, start, end)],
    );
    assert.match(editor.diagnostics[0]?.message ?? "", message);
    await editor.change({ range: range(1, start, end), text: "" });
    assert.deepEqual(editor.diagnostics, []);
  });
}

test("the editor's language outranks the name, and closing clears the diagnostics", async (t) => {
  const editor = await Editor.open(t, "p.b", "+ 72.", "bologna");
  assert.equal(editor.diagnostics[0]?.severity, lsp.DiagnosticSeverity.Warning);
  await editor.notify("didClose", { textDocument: { uri: editor.uri } });
  assert.deepEqual(editor.diagnostics, []);
});

test("a language's options apply, even where the text decides the language", async (t) => {
  const initializationOptions = { options: { brainfuck: { bang: true, "cell-bits": 16 } } };
  assert.deepEqual((await Editor.open(t, "p.bf", ",.!]", "", { initializationOptions })).diagnostics, []);
  assert.equal((await Editor.open(t, "p.bf", ",.!]")).diagnostics.length, 1);
});

test("a quick fix mends what its diagnostic is about", async (t) => {
  const editor = await Editor.open(t, "p.bologna", '"😀" + 72.\n\n.');
  assert.deepEqual(await editor.actions(range(2, 0, 1)), []);
  assert.deepEqual(await editor.actions(everything, ["refactor"]), []);
  const [fix] = await editor.actions(range(0, 7, 7));
  assert.deepEqual(fix?.diagnostics, editor.diagnostics);
  assert.deepEqual(fix.edit, { changes: { [editor.uri]: [{ range: range(0, 6, 7), newText: "" }] } });
  await editor.apply(fix.edit);
  assert.deepEqual(editor.diagnostics, []);
});

test("a code action recounts named jumps after a label is added", async (t) => {
  const editor = await Editor.open(t, "p.bx", ":{a} /'{b}\n:{b} ~");
  assert.deepEqual(await editor.actions(everything), []);
  await editor.change({ range: range(1, 0, 0), text: ":{new}\n" });
  assert.deepEqual(await editor.hints(), ["0:4 0", "0:10 → 1 new", "1:6 1", "2:4 2"]);
  await editor.apply((await editor.actions(everything))[0]?.edit);
  assert.deepEqual(await editor.hints(), ["0:4 0", "0:11 → 2", "1:6 1", "2:4 2"]);
});

test("hints give cells and the depth of the stack", async (t) => {
  assert.deepEqual(await (await Editor.open(t, "p.b", ">>+ 😀\n[>]")).hints(), ["0:6 cell 2"]);
  assert.deepEqual(await (await Editor.open(t, "p.bfu", "ii\n^o")).hints(), ["0:2 stack 2", "1:2 stack 3"]);
});

test("tokens are cut at the ends of lines, and survive an error", async (t) => {
  const editor = await Editor.open(t, "p.bologna", '"😀\nb" +12\n[');
  const types = editor.capabilities.semanticTokensProvider?.legend.tokenTypes ?? [];
  const [comment, operator, number, keyword] = ["comment", "operator", "number", "keyword"].map((type) =>
    types.indexOf(type),
  );
  assert.deepEqual(await editor.ask("semanticTokens/full"), {
    data: [0, 0, 3, comment, 0, 1, 0, 2, comment, 0, 0, 3, 1, operator, 0, 0, 1, 2, number, 0, 1, 0, 1, keyword, 0],
  });
  assert.deepEqual(await editor.ask("semanticTokens/range", { range: range(2, 0, 1) }), {
    data: [2, 0, 1, keyword, 0],
  });
});

test("comments, labels and branches fold", async (t) => {
  const editor = await Editor.open(t, "p.bx", "{ a\n}\n:?\n^\n!\n_\n;\n:~");
  assert.deepEqual(await editor.ask("foldingRange"), [
    { startLine: 0, endLine: 1, kind: "comment" },
    { startLine: 2, endLine: 6 },
    { startLine: 2, endLine: 3 },
    { startLine: 4, endLine: 5 },
  ]);
});

test("the outline is a tree for a client that can show one, however deep the program", async (t) => {
  const capabilities = { textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true } } };
  const shape = (symbols: lsp.DocumentSymbol[]): string =>
    symbols.map(({ name, children }) => `${name}(${shape(children ?? [])})`).join("");
  const editor = await Editor.open(t, "p.bfu", "[A]i([B]i([A]x[B]))o", "", { capabilities });
  assert.equal(shape(await editor.ask("documentSymbol")), "A()scope(B()scope())");
  await editor.change({ text: "(".repeat(40) + ")".repeat(40) });
  assert.equal(shape(await editor.ask("documentSymbol")).match(/scope/g)?.length, 40);

  const flat = await (await Editor.open(t, "p.bx", ":{a}^:~")).ask<lsp.SymbolInformation[]>("documentSymbol");
  assert.deepEqual(
    flat.map(({ name, location }) => [name, location.range]),
    [
      ["label 0 (a)", range(0, 0, 5)],
      ["label 1", range(0, 5, 7)],
    ],
  );
});

test("hover explains a command, and nothing else", async (t) => {
  const editor = await Editor.open(t, "p.bologna", '"😀+" *#3');
  assert.deepEqual(await editor.ask("hover", { position: at(0, 8) }), {
    contents: { kind: "plaintext", value: "It multiplies the cell by the value of cell 3." },
    range: range(0, 6, 9),
  });
  assert.equal(await editor.ask("hover", { position: at(0, 3) }), null);
  assert.equal(await editor.ask("hover", { position: at(9, 9) }), null);
});

test("a call leads to its label, with a name or without", async (t) => {
  const editor = await Editor.open(t, "p.bx", "/@ @{f} ~\n:~\n:{f}");
  const { uri } = editor;
  assert.deepEqual(await editor.ask("definition", { position: at(0, 1) }), { uri, range: range(2, 0, 4) });
  assert.deepEqual(await editor.ask("references", { position: at(2, 2), context: { includeDeclaration: false } }), [
    { uri, range: range(0, 1, 2) },
    { uri, range: range(0, 3, 7) },
  ]);
  assert.equal((await editor.ask<unknown[]>("documentHighlight", { position: at(2, 0) })).length, 3);
  assert.equal(await editor.ask("definition", { position: at(0, 9) }), null);
});

test("rename changes a name everywhere, or says why not", async (t) => {
  const editor = await Editor.open(t, "p.bfu", "[😀]i[B]i([😀]x[B])o");
  const position = at(0, 1);
  assert.deepEqual(await editor.ask("prepareRename", { position }), { range: range(0, 0, 4), placeholder: "😀" });
  assert.deepEqual(await editor.ask("rename", { position, newName: "A" }), {
    changes: { [editor.uri]: [range(0, 1, 3), range(0, 11, 13)].map((range) => ({ range, newText: "A" })) },
  });
  const code = lsp.LSPErrorCodes.RequestFailed;
  await assert.rejects(editor.ask("rename", { position, newName: "B" }), { code, message: /is taken/ });
  await editor.change({ text: "[A]i(" });
  await assert.rejects(editor.ask("rename", { position, newName: "C" }), { code, message: /has an error/ });
});

test("a client that takes no code actions gets commands, if it can apply their edits", async (t) => {
  const text = "$@{b} :{a} :{b}";
  const bare = await Editor.open(t, "p.bx", text, "", { capabilities: {} });
  assert.deepEqual([bare.capabilities.codeActionProvider, await bare.actions(everything)], [false, []]);

  const editor = await Editor.open(t, "p.bx", text, "", { capabilities: { workspace: { applyEdit: true } } });
  const [fix] = (await editor.actions(everything)) as unknown as lsp.Command[];
  assert.deepEqual([fix?.command], editor.capabilities.executeCommandProvider?.commands);
  const execute = () => editor.send("workspace/executeCommand", { command: fix?.command, arguments: fix?.arguments });
  await execute();
  assert.equal(editor.diagnostics.length, 1);
  await editor.apply(editor.asked);
  assert.deepEqual(editor.diagnostics, []);
  await assert.rejects(execute(), /the text has changed/);
});

test("every message above is as the specification has it", () => conformance.assertAllHold(40));

// Which of the specification's types each of the language server's messages must have.

import assert from "node:assert/strict";

import * as lsp from "vscode-languageserver-protocol";

import { Conformance } from "./support";

export class LspConformance extends Conformance {
  constructor() {
    super(
      'import * as lsp from "vscode-languageserver-protocol";' +
        "type Result<T> = T extends lsp.ProtocolRequestType<any, infer R, any, any, any> ? R : null;" +
        "type Params<T> = T extends lsp.ProtocolNotificationType<infer P, any> ? P : never;",
    );
  }

  /** The result of a request, or the parameters of a notification. */
  record(method: string, value: unknown): void {
    const name = Object.entries(lsp).find(([, entry]) => (entry as { method?: string }).method === method)?.[0];
    assert.ok(name, `the protocol has no ${method}`);
    this.claim(value, `${name.endsWith("Request") ? "Result" : "Params"}<typeof lsp.${name}.type>`);
  }

  assertAllHold(least: number): void {
    this.assertHolds(least, { contents: "", rang: null }, "Result<typeof lsp.HoverRequest.type>");
  }
}

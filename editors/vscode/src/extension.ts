// Connects VS Code to `bitloom lsp` and `bitloom dap`. All that is known about the languages is known there.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { debugAdapters, debugConfigurations, debugFile, runFile } from "./running";
import { modes, optionsByLanguage, workingCommand } from "./settings";

/** Each change of server waits for the one before, so there are never two. */
let server = Promise.resolve<LanguageClient | undefined>(undefined);

async function startServer(): Promise<LanguageClient | undefined> {
  const command = await workingCommand();
  if (command === undefined) return undefined;
  const client = new LanguageClient(
    "bitloom",
    "Bitloom",
    { command, args: ["lsp"] },
    {
      documentSelector: modes.map((language) => ({ language })),
      initializationOptions: { options: optionsByLanguage() },
    },
  );
  await client.start();
  return client;
}

// The client shows its own failures to the user.
async function replaceServer(next: () => Promise<LanguageClient | undefined>): Promise<void> {
  server = server
    .then((client) => client?.dispose())
    .then(next, next)
    .catch(() => undefined);
  await server;
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  context.subscriptions.push(
    vscode.commands.registerCommand("bitloom.run", runFile),
    vscode.commands.registerCommand("bitloom.debug", debugFile),
    vscode.commands.registerCommand("bitloom.restart", () => replaceServer(startServer)),
    vscode.debug.registerDebugConfigurationProvider("bitloom", debugConfigurations),
    vscode.debug.registerDebugAdapterDescriptorFactory("bitloom", debugAdapters),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("bitloom")) await replaceServer(startServer);
    }),
  );
  await replaceServer(startServer);
}

export function deactivate(): Promise<void> {
  return replaceServer(() => Promise.resolve(undefined));
}

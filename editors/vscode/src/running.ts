// Runs and debugs the file in the active editor.

import { dirname } from "node:path";

import * as vscode from "vscode";

import { languageOf, optionsFor, workingCommand } from "./settings";
import { type Options, runArguments } from "./tool";

interface Launch extends vscode.DebugConfiguration {
  program?: string;
  language?: string;
  options?: Options;
}

/** Bitloom reads the file from disk, so it is saved first. */
async function savedDocument(): Promise<vscode.TextDocument | undefined> {
  const document = vscode.window.activeTextEditor?.document;
  if (document === undefined || document.isUntitled) {
    void vscode.window.showErrorMessage("Bitloom runs files. Open one, or save this program first.");
    return undefined;
  }
  if (document.fileName.includes("${")) {
    void vscode.window.showErrorMessage('VS Code would take the "${" in this path for a variable. Rename the file.');
    return undefined;
  }
  return !document.isDirty || (await document.save()) ? document : undefined;
}

/** A task gives the program a terminal without a shell in between, so no file's name is ever read as code. */
export async function runFile(): Promise<void> {
  const document = await savedDocument();
  const command = document && (await workingCommand());
  if (!document || !command) return;
  const language = languageOf(document);
  const words = runArguments(document.fileName, language, optionsFor(language));
  const execution = new vscode.ProcessExecution(command, words, { cwd: dirname(document.fileName) });
  const scope = vscode.workspace.getWorkspaceFolder(document.uri) ?? vscode.TaskScope.Workspace;
  const task = new vscode.Task({ type: "bitloom", file: document.uri.toString() }, scope, "run", "bitloom", execution);
  task.presentationOptions = { focus: true, clear: true };
  await vscode.tasks.executeTask(task);
}

const currentFile = { type: "bitloom", request: "launch", name: "Debug the current file", program: "${file}" };

export async function debugFile(): Promise<void> {
  const document = await savedDocument();
  if (!document) return;
  const folder = vscode.workspace.getWorkspaceFolder(document.uri);
  await vscode.debug.startDebugging(folder, { ...currentFile, stopOnEntry: true });
}

export const debugConfigurations: vscode.DebugConfigurationProvider = {
  // Without a launch.json, F5 gives a configuration that has no type.
  async resolveDebugConfiguration(_folder, launch) {
    if (!(await workingCommand())) return undefined;
    if (launch.type) return launch;
    return (await savedDocument()) && { ...currentFile, ...launch };
  },

  resolveDebugConfigurationWithSubstitutedVariables(_folder, launch: Launch) {
    const document = vscode.workspace.textDocuments.find(({ fileName }) => fileName === launch.program);
    const language = launch.language ?? (document && languageOf(document));
    return { ...launch, language, options: launch.options ?? optionsFor(language) };
  },
};

export const debugAdapters: vscode.DebugAdapterDescriptorFactory = {
  async createDebugAdapterDescriptor() {
    const command = await workingCommand();
    return command === undefined ? undefined : new vscode.DebugAdapterExecutable(command, ["dap"]);
  },
};

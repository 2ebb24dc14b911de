// What the user has set, and which language a document is in.

import * as vscode from "vscode";

import { complaintAbout, type Options } from "./tool";

const languages = ["boolx", "bologna", "brainfuck", "booleanfu", "boolshit"];

/** Two languages share `.bf`, so that has a mode of its own in which Bitloom decides. */
export const modes = [...languages, "bologna-or-brainfuck"];

export function languageOf(document: vscode.TextDocument): string | undefined {
  return languages.find((language) => language === document.languageId);
}

export function optionsByLanguage(): Record<string, Options> {
  return vscode.workspace.getConfiguration("bitloom").get("options", {});
}

export function optionsFor(language: string | undefined): Options {
  return optionsByLanguage()[language ?? ""] ?? {};
}

/** The command, if it works. Otherwise the user is told what to do. */
export async function workingCommand(): Promise<string | undefined> {
  const command = vscode.workspace.getConfiguration("bitloom").get("path", "bitloom");
  const complaint = await complaintAbout(command);
  if (complaint === undefined) return command;
  void vscode.window.showErrorMessage(complaint, "Open the Setting").then(async (choice) => {
    if (choice) await vscode.commands.executeCommand("workbench.action.openSettings", "bitloom.path");
  });
  return undefined;
}

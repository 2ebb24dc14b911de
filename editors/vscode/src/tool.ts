// The `bitloom` command: whether it is there, and what to say to it. Nothing here needs VS Code.

import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** One language's own options, as the settings and launch.json have them. */
export type Options = Record<string, string | number | boolean>;

/** Says what the user must do before the command can be used, or nothing if it works. */
export async function complaintAbout(command: string): Promise<string | undefined> {
  try {
    await promisify(execFile)(command, ["lsp", "--help"], { timeout: 10_000 });
    return undefined;
  } catch (error) {
    const cause =
      (error as NodeJS.ErrnoException).code === "ENOENT" || command === ""
        ? "was not found"
        : "cannot be run, or is too old to have a language server";
    return (
      `The bitloom command ${cause}. Install Bitloom and put it on your PATH, ` +
      `or set "bitloom.path" to its full path. That setting is now "${command}".`
    );
  }
}

/** The words after `bitloom` that run a file. Without a language, the file's name and text decide. */
export function runArguments(file: string, language: string | undefined, options: Options): string[] {
  const flags = Object.entries(options)
    .filter(([, value]) => value !== false)
    .map(([name, value]) => (value === true ? `--${name}` : `--${name}=${String(value)}`));
  return ["run", ...(language ? ["--lang", language] : []), ...flags, "--", file];
}

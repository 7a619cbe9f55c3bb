// Finds the `tilelp` executable.

import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import which from "which";

export const PATH_SETTING = "tilelp.server.path";

/** The executable's path, or why there is none and what to do about it. */
export type Lookup = { found: string } | { problem: string };

const NAME = process.platform === "win32" ? "tilelp.exe" : "tilelp";

const HOW_TO_GET = "To get the server, run “cargo install --locked --path .” in a checkout of tilelp.";

/** Takes the executable that the user chose; or else the one inside the extension, or the one on `PATH`. */
export async function findExecutable(extensionPath: string): Promise<Lookup> {
  const chosen = vscode.workspace.getConfiguration().get(PATH_SETTING, "").trim();
  const candidates = chosen ? [expand(chosen)] : [path.join(extensionPath, "server", NAME), NAME];
  for (const candidate of candidates) {
    const found = await which(candidate, { nothrow: true });
    if (found) return { found };
  }
  const problem = chosen
    ? `The tilelp server was not found at ${chosen}. Correct or clear the setting ${PATH_SETTING}.`
    : "The tilelp server was not found in the extension or on PATH.";
  return { problem: `${problem} ${HOW_TO_GET}` };
}

function expand(chosen: string): string {
  if (path.basename(chosen) === chosen) return chosen;
  if (/^~[/\\]/.test(chosen)) return path.join(os.homedir(), chosen.slice(2));
  return path.resolve(vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? os.homedir(), chosen);
}

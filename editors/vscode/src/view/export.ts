// Saves a tile or a derivation as SVG or LaTeX.

import * as path from "node:path";
import * as vscode from "vscode";
import type { Export } from "./protocol";

/** Asks where to, and suggests the program's folder. */
export async function save({ text, fileName }: Export, program: vscode.TextDocument): Promise<void> {
  const folder = program.isUntitled
    ? vscode.workspace.workspaceFolders?.[0]?.uri
    : vscode.Uri.joinPath(program.uri, "..");
  const defaultUri = folder && vscode.Uri.joinPath(folder, fileName);
  const file = await vscode.window.showSaveDialog({ defaultUri, saveLabel: "Export" });
  if (!file) return;
  await vscode.workspace.fs.writeFile(file, Buffer.from(text));
  void vscode.window.showInformationMessage(`Wrote ${path.basename(file.fsPath)}.`, "Open").then(async (choice) => {
    if (choice) await vscode.commands.executeCommand("vscode.open", file);
  });
}

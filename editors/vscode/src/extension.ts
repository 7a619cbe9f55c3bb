// The extension's entry point: ties the language server and the tile view to VS Code's commands and settings.

import * as vscode from "vscode";
import { Server } from "./server";
import type { ViewParams } from "./view/protocol";
import { TileView } from "./view/view";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("tilelp", { log: true });
  const own = new Server(context.extensionPath, log);
  const view = new TileView(context.extensionPath, own);
  server = own;
  context.subscriptions.push(
    log,
    view,
    vscode.commands.registerCommand("tilelp.restartServer", () => own.restart()),
    vscode.commands.registerCommand("tilelp.showLog", () => log.show()),
    vscode.commands.registerCommand("tilelp.showTile", (lens: ViewParams) => view.openLens(lens)),
    vscode.commands.registerCommand("tilelp.openView", () => view.open()),
    vscode.commands.registerCommand("tilelp.stepByHand", () => view.open({ page: "hand" })),
    vscode.commands.registerCommand("tilelp.showSemantics", () => view.open({ page: "semantics" })),
    vscode.commands.registerCommand("tilelp.compareGoals", () => compareGoals(view)),
    vscode.commands.registerCommand("tilelp.exportSvg", () => view.export("svg")),
    vscode.commands.registerCommand("tilelp.exportLatex", () => view.export("latex")),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("tilelp")) await own.restart();
    }),
  );
  await own.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}

async function compareGoals(view: TileView): Promise<void> {
  // As the palette closes, an open webview takes the focus back, which would dismiss the box.
  const box = { title: "Compare Two Goals", ignoreFocusOut: true };
  const first = await vscode.window.showInputBox({ ...box, prompt: "The first goal", placeHolder: "p(X)" });
  if (!first) return;
  const second = await vscode.window.showInputBox({ ...box, prompt: "The second goal", placeHolder: "q(X)" });
  if (second) await view.open({ page: "equiv", goals: [first, second] });
}

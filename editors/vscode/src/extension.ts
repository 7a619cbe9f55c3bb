// The extension's entry point: ties the language server and the views to VS Code's commands and settings.

import * as vscode from "vscode";
import { Asker } from "./ask";
import { claimAll, Detector } from "./detect";
import { Server } from "./server";
import { Testing } from "./testing";
import type { ViewParams } from "./view/protocol";
import { TileView } from "./view/view";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("tilelp", { log: true });
  const own: Server = new Server(context.extensionPath, log, (command) => asker.run(command));
  const asker = new Asker(own);
  const detector = new Detector();
  const view = new TileView(context.extensionPath, own);
  const opened = (document: vscode.TextDocument): void => {
    own.opened(document);
    void detector.claim(document);
  };
  server = own;
  context.subscriptions.push(
    log,
    asker,
    view,
    new Testing(own, detector),
    vscode.commands.registerCommand("tilelp.askGoal", () => asker.ask()),
    vscode.commands.registerCommand("tilelp.moreAnswers", () => asker.goFurther("more")),
    vscode.commands.registerCommand("tilelp.runLonger", () => asker.goFurther("longer")),
    vscode.commands.registerCommand("tilelp.stopGoals", () => asker.stop()),
    vscode.commands.registerCommand("tilelp.openExample", () => openExample(context.extensionUri)),
    vscode.commands.registerCommand("tilelp.claimPl", claimAll),
    vscode.commands.registerCommand("tilelp.restartServer", () => own.restart()),
    vscode.commands.registerCommand("tilelp.showLog", () => log.show()),
    vscode.commands.registerCommand("tilelp.showTile", (lens: ViewParams) => view.openLens(lens)),
    vscode.commands.registerCommand("tilelp.openView", () => view.open()),
    vscode.commands.registerCommand("tilelp.stepByHand", () => view.open({ page: "hand" })),
    vscode.commands.registerCommand("tilelp.showSemantics", () => view.open({ page: "semantics" })),
    vscode.commands.registerCommand("tilelp.compareGoals", () => compareGoals(view)),
    vscode.commands.registerCommand("tilelp.exportSvg", () => view.export("svg")),
    vscode.commands.registerCommand("tilelp.exportLatex", () => view.export("latex")),
    vscode.workspace.onDidOpenTextDocument(opened),
    vscode.workspace.onDidCloseTextDocument((document) => detector.closed(document)),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("tilelp")) await own.configure(change);
    }),
  );
  vscode.workspace.textDocuments.forEach(opened);
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}

async function openExample(extension: vscode.Uri): Promise<void> {
  const bytes = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extension, "walkthrough", "example.tlp"));
  const content = new TextDecoder().decode(bytes);
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: "tilelp", content }));
}

async function compareGoals(view: TileView): Promise<void> {
  // As the palette closes, an open webview takes the focus back, which would dismiss the box.
  const box = { title: "Compare Two Goals", ignoreFocusOut: true };
  const first = await vscode.window.showInputBox({ ...box, prompt: "The first goal", placeHolder: "p(X)" });
  if (!first) return;
  const second = await vscode.window.showInputBox({ ...box, prompt: "The second goal", placeHolder: "q(X)" });
  if (second) await view.open({ page: "equiv", goals: [first, second] });
}

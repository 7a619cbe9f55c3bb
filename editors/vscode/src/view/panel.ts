// The tile view's webview: shows a view, and reports which action the user chose.

import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import * as path from "node:path";
import * as vscode from "vscode";
import type { FromPage, ToPage } from "./messages";
import type { Action, View } from "./protocol";

const TITLE = "Tile View";

export interface Listener {
  choose(action: Action): Promise<void>;
  /** The user wants to go back to the program. */
  leave(): Promise<void>;
  closed(): void;
}

export class Panel {
  private readonly panel: vscode.WebviewPanel;
  private actions = new Map<string, Action>();
  /** Kept because VS Code discards a hidden page, and loads it afresh. */
  private content: ToPage = { kind: "sentence", text: "Drawing…" };

  constructor(extensionPath: string, listener: Listener) {
    const options = { enableScripts: true, enableForms: false, enableFindWidget: true, localResourceRoots: [] };
    this.panel = vscode.window.createWebviewPanel("tilelp.view", TITLE, vscode.ViewColumn.Beside, options);
    this.panel.onDidDispose(() => listener.closed());
    this.panel.webview.onDidReceiveMessage(async (message: FromPage) => {
      if (message.kind === "ready") this.post(this.content);
      if (message.kind === "leave") await listener.leave();
      const action = message.kind === "choose" && this.actions.get(message.id);
      if (action) await listener.choose(action);
    });
    this.panel.webview.html = page(path.join(extensionPath, "webview"));
  }

  reveal(): void {
    this.panel.reveal();
  }

  show(view: View, document: vscode.Uri): void {
    this.actions = new Map(Object.entries(view.actions));
    const titles = Object.fromEntries([...this.actions].map(([id, action]) => [id, action.title]));
    const subject = `${document.toString()}:${view.range.start.line}`;
    this.post({ kind: "view", subject, html: view.html, css: view.css, titles });
  }

  /** Shows a sentence in place of a view. */
  say(text: string): void {
    this.actions.clear();
    this.post({ kind: "sentence", text });
  }

  dispose(): void {
    this.panel.dispose();
  }

  private post(content: ToPage): void {
    this.content = content;
    void this.panel.webview.postMessage(content);
  }
}

/** The page runs its own script and no other, and loads nothing. */
function page(folder: string): string {
  const read = (file: string): string => readFileSync(path.join(folder, file), "utf8");
  const nonce = randomUUID();
  const own = `'nonce-${nonce}'`;
  const policy = `default-src 'none'; script-src ${own}; style-src ${own}; base-uri 'none'; form-action 'none'`;
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <title>${TITLE}</title>
    <style nonce="${nonce}">${read("page.css")}</style>
  </head>
  <body>
    <main tabindex="-1" aria-label="${TITLE}"></main>
    <script nonce="${nonce}">${read("page.js")}</script>
  </body>
</html>`;
}

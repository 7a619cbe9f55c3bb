// Asks goals, takes them further and stops them. What comes of it is written in an output channel, as by a top level.

import * as vscode from "vscode";
import { type ExecuteCommandParams, RequestType } from "vscode-languageclient/node";
import { isOvertaken, isServed, type Server } from "./server";

type Command = ExecuteCommandParams;

/** As docs/protocol.md specifies it. */
interface Transcript {
  goal: string;
  text: string;
  next: (Command & { title: string }) | null;
}

const EXECUTE = new RequestType<Command, Transcript | null, void>("workspace/executeCommand");
const ASK = "tilelp.goal.ask";

export class Asker implements vscode.Disposable {
  private channel: vscode.OutputChannel | undefined;
  private lastGoal = "";

  constructor(private readonly server: Server) {}

  /** Prompts for a goal, which is the selection or the last one at first. */
  async ask(): Promise<void> {
    const editor = programEditor();
    if (!editor) return;
    const goal = await vscode.window.showInputBox({
      title: "Ask a Goal",
      prompt: "The file is not changed.",
      placeHolder: "append(X, Y, [a, b])",
      value: editor.document.getText(editor.selection) || this.lastGoal,
      // As the palette closes, an open webview takes the focus back, which would dismiss the box.
      ignoreFocusOut: true,
    });
    if (!goal?.trim()) return;
    this.lastGoal = goal;
    await this.run({ command: ASK, arguments: [{ ...about(editor), goal }] });
  }

  /** Takes the goal at the cursor further. */
  async goFurther(way: "more" | "longer"): Promise<void> {
    const editor = programEditor();
    if (!editor) return;
    const { line, character } = editor.selection.active;
    await this.run({ command: `tilelp.goal.${way}`, arguments: [{ ...about(editor), position: { line, character } }] });
  }

  async stop(): Promise<void> {
    const editor = programEditor();
    if (editor) await this.run({ command: "tilelp.goal.stop", arguments: [about(editor)] });
  }

  /** Runs one of the server's commands, and shows what comes of it. */
  async run({ command, arguments: targets }: Command): Promise<void> {
    const send = (token?: vscode.CancellationToken): Promise<Transcript | null> =>
      this.server.request(EXECUTE, { command, arguments: targets }, token);
    // The server reports the progress of the file's own goals.
    const asking = { location: vscode.ProgressLocation.Notification, title: "Solving the goal", cancellable: true };
    try {
      const transcript = await (command === ASK ? vscode.window.withProgress(asking, (_, stop) => send(stop)) : send());
      if (transcript) this.write(transcript);
    } catch (error) {
      if (!isOvertaken(error)) void vscode.window.showWarningMessage(`tilelp: ${(error as Error).message}`);
    }
  }

  dispose(): void {
    this.channel?.dispose();
  }

  private write({ goal, text, next }: Transcript): void {
    this.channel ??= vscode.window.createOutputChannel("tilelp Answers", "plaintext");
    this.channel.appendLine(`?- ${goal}.\n${text}\n`);
    this.channel.show(true);
    // A goal of the file has a code action for this.
    if (next?.command !== ASK) return;
    void vscode.window.showInformationMessage(`${goal} may have more answers.`, next).then((taken) => {
      if (taken) void this.run(taken);
    });
  }
}

/** The editor of the program that the user means, which need not have the focus. If there is none, they are told. */
function programEditor(): vscode.TextEditor | undefined {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const editor = editors.find((it) => it && isServed(it.document));
  if (!editor) void vscode.window.showWarningMessage("Open a Prolog program first.");
  return editor;
}

function about(editor: vscode.TextEditor): { textDocument: { uri: string } } {
  return { textDocument: { uri: editor.document.uri.toString() } };
}

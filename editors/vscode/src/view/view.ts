// The tile view: decides what to ask the server for as the cursor moves, the program changes and the user chooses.

import * as vscode from "vscode";
import type { Range } from "vscode-languageclient/node";
import { isServed, type Server } from "../server";
import { save } from "./export";
import { Panel } from "./panel";
import { type Action, EXPORT, type Format, VIEW, type ViewParams } from "./protocol";

const PAUSE_MS = 60;
const NOTHING = "Move the cursor to a clause, a goal or a claim.";

/** What a view is of. */
interface Subject {
  document: vscode.TextDocument;
  offset: number;
  state: unknown;
}

export class TileView implements vscode.Disposable {
  private panel: Panel | undefined;
  /** What the panel shows. Its offset moves with the text. */
  private shown: Subject | undefined;
  /** What a jump selected. The view stays as it is until the selection changes. */
  private landed: { document: vscode.TextDocument; selection: vscode.Selection } | undefined;
  /** Withdraws the request that is awaited, or about to be sent. */
  private cancel: (() => void) | undefined;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly extensionPath: string,
    private readonly server: Server,
  ) {
    this.listeners = vscode.Disposable.from(
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.moved(textEditor)),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.moved(editor)),
      vscode.workspace.onDidChangeTextDocument((change) => this.edited(change)),
      server.onDidStart(() => this.follow()),
    );
  }

  /** Opens the view at the cursor, in a starting state. */
  async open(state?: object): Promise<void> {
    const subject = atCursor(state) ?? (this.shown && { ...this.shown, state });
    await this.openAt(subject);
  }

  /** Opens the view where a code lens says. */
  async openLens({ textDocument, position, state }: ViewParams): Promise<void> {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(textDocument.uri));
    const offset = document.offsetAt(new vscode.Position(position.line, position.character));
    await this.openAt({ document, offset, state });
  }

  /** Exports what the view shows or, while it is closed, what it would show. */
  async export(format: Format): Promise<void> {
    const subject = this.shown ?? atCursor(undefined);
    const exported = subject && (await this.server.request(EXPORT, { ...params(subject), format }));
    if (exported) await save(exported, subject.document);
    else void vscode.window.showWarningMessage("There is no tile or derivation here to export.");
  }

  dispose(): void {
    this.listeners.dispose();
    this.panel?.dispose();
  }

  private async openAt(subject: Subject | undefined): Promise<void> {
    this.panel?.reveal();
    this.panel ??= new Panel(this.extensionPath, {
      choose: (action) => this.choose(action),
      leave: async () => {
        if (this.shown) await reveal(this.shown.document);
      },
      closed: () => {
        this.cancel?.();
        this.panel = this.shown = this.landed = undefined;
      },
    });
    if ((await this.ask(subject)) !== "nothing") return;
    this.shown = undefined;
    this.panel.say(subject?.state ? `That does not apply at the cursor. ${NOTHING}` : NOTHING);
  }

  private moved(editor: vscode.TextEditor | undefined): void {
    if (!editor || editor !== vscode.window.activeTextEditor || !isServed(editor.document)) return;
    if (editor.document === this.landed?.document && editor.selection.isEqual(this.landed.selection)) return;
    this.landed = undefined;
    this.follow();
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (!isServed(document) || contentChanges.length === 0) return;
    if (this.shown?.document === document) {
      for (const { rangeOffset, rangeLength, text } of contentChanges) {
        const past = this.shown.offset - rangeOffset;
        if (past >= 0)
          this.shown.offset = past < rangeLength ? rangeOffset : this.shown.offset + text.length - rangeLength;
      }
    }
    this.follow();
  }

  /** Shows what is at the cursor. If nothing is, draws what is shown again, as an edit may have changed it. */
  private follow(): void {
    if (!this.panel) return;
    const redraw = async (): Promise<void> => {
      const subject = this.landed ? undefined : atCursor(this.shown?.state);
      if ((await this.ask(subject)) === "nothing") await this.ask(this.shown);
    };
    this.cancel?.();
    const timer = setTimeout(() => void redraw(), PAUSE_MS);
    this.cancel = () => clearTimeout(timer);
  }

  private async ask(subject: Subject | undefined): Promise<"done" | "nothing"> {
    this.cancel?.();
    if (!subject || subject.document.isClosed) return "nothing";
    const request = new vscode.CancellationTokenSource();
    const { token } = request;
    this.cancel = () => request.cancel();
    try {
      const view = await this.server.request(VIEW, { ...params(subject), only: "html" }, token);
      if (token.isCancellationRequested) return "done";
      if (!view) return "nothing";
      this.shown = { ...subject, state: view.state };
      this.panel?.show(view, subject.document.uri);
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      if (!token.isCancellationRequested) this.panel?.say(`The view could not be drawn: ${reason}`);
    }
    return "done";
  }

  private async choose(action: Action): Promise<void> {
    if (!this.shown || this.shown.document.isClosed) {
      void vscode.window.showWarningMessage("The program of this view is no longer open.");
    } else if (action.kind === "jump") {
      await this.jump(this.shown.document, action.range);
    } else if (action.kind === "state") {
      await this.ask({ ...this.shown, state: action.state });
    } else {
      await this.export(action.format);
    }
  }

  private async jump(document: vscode.TextDocument, { start, end }: Range): Promise<void> {
    const range = document.validateRange(new vscode.Range(start.line, start.character, end.line, end.character));
    // Backwards, so that the cursor is at the start.
    const selection = new vscode.Selection(range.end, range.start);
    const editor = await reveal(document);
    this.cancel?.();
    this.landed = { document, selection };
    editor.selection = selection;
    editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }
}

function atCursor(state: unknown): Subject | undefined {
  const editor = vscode.window.activeTextEditor;
  if (!editor || !isServed(editor.document)) return undefined;
  return { document: editor.document, offset: editor.document.offsetAt(editor.selection.active), state };
}

function params({ document, offset, state }: Subject): ViewParams {
  const { line, character } = document.positionAt(offset);
  return { textDocument: { uri: document.uri.toString() }, position: { line, character }, state };
}

/** Focuses the editor that shows `document`, so that no second one opens over the view. */
function reveal(document: vscode.TextDocument): Thenable<vscode.TextEditor> {
  const visible = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
  return vscode.window.showTextDocument(document, visible?.viewColumn ?? vscode.ViewColumn.One);
}

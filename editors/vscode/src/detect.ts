// Claims the `.pl` and `.pro` files that are plainly Prolog, and leaves the others to Perl and to the user's choice.

import * as vscode from "vscode";
import { isPlainlyProlog } from "./prolog";

/** The language that VS Code gives to each extension when nothing else claims it. */
const GUESSES = { ".pl": "perl", ".pro": "plaintext" };

export class Detector {
  /** If one of these opens again in its old language while it still shows, the user has changed it back. */
  private readonly claimed = new Set<string>();

  /** Changes the document's language, if it is to be claimed. */
  async claim(document: vscode.TextDocument): Promise<void> {
    const { uri, languageId } = document;
    const guessed = Object.entries(GUESSES).some(
      ([ending, guess]) => uri.path.endsWith(ending) && languageId === guess,
    );
    const wanted = guessed && vscode.workspace.getConfiguration("tilelp", uri).get<boolean>("detectProlog");
    if (!wanted || this.claimed.has(uri.toString()) || isAssociated(document)) return;
    if (!isPlainlyProlog(document.getText())) return;
    this.claimed.add(uri.toString());
    await vscode.languages.setTextDocumentLanguage(document, "tilelp");
  }

  /** A change of language closes a document too, but only for the moment. */
  closed(document: vscode.TextDocument): void {
    if (document.isClosed) this.claimed.delete(document.uri.toString());
  }
}

/** Makes every `.pl` file Prolog: in the workspace, or everywhere if none is open. */
export async function claimAll(): Promise<void> {
  const files = vscode.workspace.getConfiguration("files");
  const everywhere = !vscode.workspace.workspaceFolders;
  const known = files.inspect<Record<string, string>>("associations");
  const own = everywhere ? known?.globalValue : known?.workspaceValue;
  await files.update("associations", { ...own, "*.pl": "tilelp" }, everywhere);
}

function isAssociated(document: vscode.TextDocument): boolean {
  const patterns = Object.keys(vscode.workspace.getConfiguration("files", document.uri).get("associations", {}));
  const selectors = patterns.map((pattern) => ({ pattern: pattern.includes("/") ? pattern : `**/${pattern}` }));
  return vscode.languages.match(selectors, document) > 0;
}

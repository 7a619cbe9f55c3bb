// Shows pinned answers, claims and plunit tests in the Testing view. The server has their results already, so to run a
// file's tests is to ask for them.

import * as vscode from "vscode";
import { type Range, RequestType } from "vscode-languageclient/node";
import type { Detector } from "./detect";
import { isPlainlyProlog } from "./prolog";
import { isOvertaken, isServed, type Server } from "./server";

/** As docs/protocol.md specifies it. */
interface Test {
  kind: string;
  name: string;
  range: Range;
  status: "passed" | "failed" | "unknown" | "skipped";
  message: string | null;
}

const TESTS = new RequestType<{ textDocument: { uri: string } }, Test[] | null, void>("tilelp/tests");
const SOURCES = "**/*.{tlp,plt,prolog,pl,pro}";
const PAUSE_MS = 400;

/** Whether a file is worth opening for its tests. To open every file would solve every goal of the workspace. */
const SIGNS = /^%@|^%\s*@(equiv|tile)\b|^:-\s*begin_tests\(|^\?-.*\.\r?\n[ \t]+\S/m;

export class Testing implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController("tilelp", "tilelp");
  private readonly pauses = new Map<vscode.TextDocument, NodeJS.Timeout>();
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly detector: Detector,
  ) {
    const { controller } = this;
    controller.refreshHandler = () => this.discover();
    controller.resolveHandler = async (file) => {
      await (file ? this.open(file) : this.discover());
    };
    controller.createRunProfile("Run", vscode.TestRunProfileKind.Run, (request, stop) => this.run(request, stop), true);
    const watcher = vscode.workspace.createFileSystemWatcher(SOURCES);
    this.listeners = vscode.Disposable.from(
      watcher,
      watcher.onDidCreate((uri) => this.consider(uri)),
      watcher.onDidChange((uri) => this.consider(uri)),
      watcher.onDidDelete((uri) => controller.items.delete(uri.toString())),
      server.onDidStart(() => vscode.workspace.textDocuments.forEach((document) => this.follow(document))),
      vscode.workspace.onDidOpenTextDocument((document) => this.follow(document)),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) this.follow(document);
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri, isUntitled }) => {
        if (isUntitled) controller.items.delete(uri.toString());
      }),
    );
  }

  dispose(): void {
    this.pauses.forEach((pause) => clearTimeout(pause));
    this.listeners.dispose();
    this.controller.dispose();
  }

  private async discover(): Promise<void> {
    for (const uri of await vscode.workspace.findFiles(SOURCES)) await this.consider(uri);
  }

  /** Lists a file that is not open, if it seems to have tests. */
  private async consider(uri: vscode.Uri): Promise<void> {
    if (vscode.workspace.textDocuments.some((it) => it.uri.toString() === uri.toString() && isServed(it))) return;
    const text = await vscode.workspace.fs.readFile(uri).then(
      (bytes) => new TextDecoder().decode(bytes),
      () => "",
    );
    if (SIGNS.test(text) && (!/\.(pl|pro)$/.test(uri.path) || isPlainlyProlog(text))) this.itemOf(uri);
    else this.controller.items.delete(uri.toString());
  }

  /** Lists an open document's tests, once the user has paused. */
  private follow(document: vscode.TextDocument): void {
    if (!isServed(document)) return;
    const file = this.controller.items.get(document.uri.toString());
    if (file) this.controller.invalidateTestResults(file);
    clearTimeout(this.pauses.get(document));
    const list = (): void => {
      this.pauses.delete(document);
      // The next edit or start of the server lists them again.
      this.list(document).catch(() => undefined);
    };
    this.pauses.set(document, setTimeout(list, PAUSE_MS));
  }

  private async open(file: vscode.TestItem, stop?: vscode.CancellationToken): Promise<Map<vscode.TestItem, Test>> {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(file.id));
    await this.detector.claim(document);
    for (;;) {
      try {
        return await this.list(document, stop);
      } catch (error) {
        if (!isOvertaken(error) || stop?.isCancellationRequested) throw error;
      }
    }
  }

  private async list(
    document: vscode.TextDocument,
    stop?: vscode.CancellationToken,
  ): Promise<Map<vscode.TestItem, Test>> {
    const { uri } = document;
    const tests = await this.server.request(TESTS, { textDocument: { uri: uri.toString() } }, stop);
    if (!tests) throw new Error(`The file's language is ${document.languageId}, which tilelp does not serve.`);
    const results = new Map<vscode.TestItem, Test>();
    const file = this.itemOf(uri);
    const namesakes = new Map<string, number>();
    for (const [index, test] of tests.entries()) {
      // The id outlives an edit, so that the view keeps the last result.
      const name = `${test.kind} ${test.name}`;
      namesakes.set(name, (namesakes.get(name) ?? 0) + 1);
      const id = `${namesakes.get(name)} ${name}`;
      const item = file.children.get(id) ?? this.controller.createTestItem(id, test.name, uri);
      const { start, end } = test.range;
      item.range = new vscode.Range(start.line, start.character, end.line, end.character);
      item.sortText = String(index).padStart(9, "0");
      results.set(item, test);
    }
    file.children.replace([...results.keys()]);
    if (tests.length === 0) this.controller.items.delete(file.id);
    return results;
  }

  private itemOf(uri: vscode.Uri): vscode.TestItem {
    const known = this.controller.items.get(uri.toString());
    if (known) return known;
    const file = this.controller.createTestItem(uri.toString(), vscode.workspace.asRelativePath(uri), uri);
    file.canResolveChildren = true;
    this.controller.items.add(file);
    return file;
  }

  private async run(request: vscode.TestRunRequest, stop: vscode.CancellationToken): Promise<void> {
    const run = this.controller.createTestRun(request);
    const chosen = new Set(request.include ?? [...this.controller.items].map(([, file]) => file));
    const excluded = new Set(request.exclude);
    for (const file of new Set([...chosen].map((item) => item.parent ?? item))) {
      if (excluded.has(file) || stop.isCancellationRequested) continue;
      try {
        for (const [item, test] of await this.open(file, stop)) {
          if ((chosen.has(file) || chosen.has(item)) && !excluded.has(item)) report(run, item, test);
        }
      } catch (error) {
        if (!isOvertaken(error)) run.errored(file, new vscode.TestMessage((error as Error).message));
      }
    }
    run.end();
  }
}

/** A test whose result is unknown has not failed, and so counts as skipped. */
function report(run: vscode.TestRun, item: vscode.TestItem, { name, status, message }: Test): void {
  run.appendOutput(`${status}: ${name}${message ? `: ${message}` : ""}\n`.replaceAll("\n", "\r\n"), undefined, item);
  if (status === "passed") run.passed(item);
  else if (status === "failed") run.failed(item, new vscode.TestMessage(message ?? ""));
  else run.skipped(item);
}

// Starts and stops the language server, and tells the user when it cannot run.

import * as vscode from "vscode";
import { LanguageClient, type RequestParam, type RequestType } from "vscode-languageclient/node";
import { findExecutable, PATH_SETTING } from "./executable";

// Other schemes, such as the old side of a diff, hold text that the user is not working on.
const DOCUMENTS = ["tilelp", "prolog"].flatMap((language) =>
  ["file", "untitled"].map((scheme) => ({ language, scheme })),
);

export function isServed(document: vscode.TextDocument): boolean {
  return vscode.languages.match(DOCUMENTS, document) > 0;
}

export class Server {
  private readonly started = new vscode.EventEmitter<void>();
  readonly onDidStart = this.started.event;
  private client: LanguageClient | undefined;
  /** Starts and stops take turns, so that two quick restarts leave one process. */
  private turn: Promise<void> = Promise.resolve();

  constructor(
    private readonly extensionPath: string,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  restart(): Promise<void> {
    void this.stop();
    return this.inTurn(() => this.start());
  }

  stop(): Promise<void> {
    return this.inTurn(async () => {
      const client = this.client;
      this.client = undefined;
      await client?.dispose();
    });
  }

  /** Waits for a start that is under way, and fails if there is no server. */
  async request<Params, Result>(
    type: RequestType<Params, Result, void>,
    params: RequestParam<Params>,
    token?: vscode.CancellationToken,
  ): Promise<Result> {
    await this.turn;
    if (!this.client) throw new Error("The tilelp server is not running.");
    return this.client.sendRequest(type, params, token);
  }

  private inTurn(action: () => Promise<void>): Promise<void> {
    this.turn = this.turn.then(action).catch((error: unknown) => this.log.error(String(error)));
    return this.turn;
  }

  private async start(): Promise<void> {
    const lookup = await findExecutable(this.extensionPath);
    if ("problem" in lookup) {
      // Not awaited: the message may stay open for ever, and must not hold up the next restart.
      void this.report(lookup.problem);
      return;
    }
    this.log.info(`Starting ${lookup.found}`);
    const settings = vscode.workspace.getConfiguration("tilelp");
    this.client = new LanguageClient(
      "tilelp",
      "tilelp",
      { command: lookup.found, args: ["lsp"] },
      {
        documentSelector: DOCUMENTS,
        outputChannel: this.log,
        initializationOptions: {
          hoverImages: true,
          timeout: settings.get<number>("timeout"),
          doubleQuotes: settings.get<string>("doubleQuotes"),
        },
        middleware: settings.get<boolean>("codeLens") ? {} : { provideCodeLenses: () => [] },
      },
    );
    await this.client.start();
    this.started.fire();
  }

  private async report(problem: string): Promise<void> {
    this.log.error(problem);
    const choice = await vscode.window.showErrorMessage(problem, "Try Again", "Open Setting");
    if (choice === "Try Again") await this.restart();
    if (choice === "Open Setting") await vscode.commands.executeCommand("workbench.action.openSettings", PATH_SETTING);
  }
}

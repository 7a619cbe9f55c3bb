// Starts and stops the language server, and tells the user when it cannot run.

import * as vscode from "vscode";
import {
  CodeLensRequest,
  DidChangeConfigurationNotification,
  type ExecuteCommandParams,
  LanguageClient,
  LSPErrorCodes,
  type RequestParam,
  type RequestType,
  ResponseError,
} from "vscode-languageclient/node";
import { findExecutable, PATH_SETTING } from "./executable";

// Other schemes, such as the old side of a diff, hold text that the user is not working on.
const DOCUMENTS = ["tilelp", "prolog"].flatMap((language) =>
  ["file", "untitled"].map((scheme) => ({ language, scheme })),
);

export function isServed(document: vscode.TextDocument): boolean {
  return vscode.languages.match(DOCUMENTS, document) > 0;
}

/** Whether a request failed only because of an edit, or because it was withdrawn. */
export function isOvertaken(error: unknown): boolean {
  const codes: number[] = [LSPErrorCodes.ContentModified, LSPErrorCodes.RequestCancelled];
  return error instanceof ResponseError && codes.includes(error.code);
}

/** The server takes those that it knows. */
function settings(): object {
  return vscode.workspace.getConfiguration().get("tilelp", {});
}

export class Server {
  private readonly started = new vscode.EventEmitter<void>();
  readonly onDidStart = this.started.event;
  private wanted = false;
  private client: LanguageClient | undefined;
  /** Starts and stops take turns, so that two quick restarts leave one process. */
  private turn: Promise<void> = Promise.resolve();

  constructor(
    private readonly extensionPath: string,
    private readonly log: vscode.LogOutputChannel,
    /** Runs the command of a code action, whose reply VS Code would drop. */
    private readonly execute: (command: ExecuteCommandParams) => Promise<void>,
  ) {}

  /** Starts it for the first program. The extension is also woken for files that turn out to be Perl. */
  opened(document: vscode.TextDocument): void {
    if (!this.wanted && isServed(document)) void this.restart();
  }

  /** Applies the settings as they are now. */
  configure(change: vscode.ConfigurationChangeEvent): Promise<void> {
    if (this.wanted && change.affectsConfiguration(PATH_SETTING)) return this.restart();
    return this.inTurn(async () => {
      await this.client?.sendNotification(DidChangeConfigurationNotification.type, { settings: settings() });
      const lenses = this.client?.getFeature(CodeLensRequest.method);
      for (const document of vscode.workspace.textDocuments) {
        lenses?.getProvider(document)?.onDidChangeCodeLensEmitter.fire();
      }
    });
  }

  restart(): Promise<void> {
    this.wanted = true;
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
    this.client = new LanguageClient(
      "tilelp",
      "tilelp",
      { command: lookup.found, args: ["lsp"] },
      {
        documentSelector: DOCUMENTS,
        outputChannel: this.log,
        initializationOptions: { ...settings(), hoverImages: true },
        middleware: {
          provideCodeLenses: (document, token, next) =>
            vscode.workspace.getConfiguration("tilelp").get("codeLens") ? next(document, token) : [],
          executeCommand: (command, targets) => this.execute({ command, arguments: targets }),
        },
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

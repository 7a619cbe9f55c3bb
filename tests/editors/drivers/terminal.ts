// A program in a real terminal: a tmux server of its own.

import { execFileSync } from "node:child_process";
import path from "node:path";
import xterm, { type IBufferCell } from "@xterm/headless";
import { temporaryFolder } from "./sandbox.ts";

export interface Size {
  columns: number;
  rows: number;
}

/** CTRL-W and CTRL-U. */
export const WINDOW = "\x17";
export const CLEAR_LINE = "\x15";

const CONFIGURATION = "set -g status off\nset -g escape-time 0\nset -g remain-on-exit on\n";

export class Terminal {
  private readonly folder = temporaryFolder({ "tmux.conf": CONFIGURATION });
  readonly close = (): void => {
    process.off("exit", this.close);
    this.tmux("kill-server");
  };

  constructor(
    command: string[],
    directory: string,
    private readonly environment: NodeJS.ProcessEnv,
    public size: Size,
  ) {
    this.tmux("new-session", "-d", "-c", directory, "-x", `${size.columns}`, "-y", `${size.rows}`, ...command);
    process.prependListener("exit", this.close);
  }

  /** Types `keys`, in which `\r` is Enter. */
  send(keys: string): void {
    // As bytes, since tmux would read a `;` in an argument as the end of its command.
    this.tmux("send-keys", "-H", ...[...Buffer.from(keys)].map((byte) => byte.toString(16)));
  }

  resize(size: Size): void {
    this.size = size;
    this.tmux("resize-window", "-x", `${size.columns}`, "-y", `${size.rows}`);
  }

  text(): string {
    return this.tmux("capture-pane", "-p");
  }

  /** The screen with its colours, as the escape sequences that draw it. */
  drawing(): string {
    return this.tmux("capture-pane", "-p", "-e", "-N").replace(/\n$/, "").replaceAll("\n", "\r\n");
  }

  /** The screen's rows of cells. */
  async cells(): Promise<IBufferCell[][]> {
    const { columns, rows } = this.size;
    const screen = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
    await new Promise<void>((resolve) => screen.write(this.drawing(), resolve));
    const row = (y: number): IBufferCell[] =>
      Array.from({ length: columns }, (_, x) => screen.buffer.active.getLine(y)?.getCell(x) ?? []).flat();
    return Array.from({ length: rows }, (_, y) => row(y));
  }

  private tmux(...command: string[]): string {
    const own = ["-u", "-S", path.join(this.folder, "socket"), "-f", path.join(this.folder, "tmux.conf")];
    return execFileSync("tmux", [...own, ...command], { env: this.environment, encoding: "utf8" });
  }
}

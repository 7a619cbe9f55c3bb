// Drives Neovim in a terminal, as a user would: by keys and by its screen.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import type { IBufferCell } from "@xterm/headless";
import { assertShows, Editor, type Emphasis, type List, type Options, type Position, positionIn } from "./editor.ts";
import { eventually, GESTURE } from "./eventually.ts";
import { NeovimView } from "./neovim-view.ts";
import { newUser, type Program, REPOSITORY, temporaryFolder, tool } from "./sandbox.ts";
import { CLEAR_LINE, type Size, Terminal, WINDOW } from "./terminal.ts";

// CTRL-\ CTRL-N. Escape would be read together with the next key, as Alt.
const NORMAL_MODE = "\x1c\x0e";

/** The keys that go to where `text` first is in the current window. */
function search(text: string): string {
  return `:call cursor(1, 1) | call search('\\V${text.replaceAll("'", "''")}', 'c')\r`;
}

/**
 * Nothing here concerns the plugin. It shows the cursor's position, lets the cursor stand after a line's end,
 * colours numbers, which the default scheme leaves plain, underlines errors only, and gives uses and the
 * selection backgrounds that nothing else has.
 */
const INIT = `
vim.o.termguicolors = true
vim.cmd.highlight('Number guifg=Orange')
for _, level in ipairs({ 'Warn', 'Info', 'Hint' }) do vim.cmd.highlight('DiagnosticUnderline' .. level, 'gui=italic') end
vim.cmd.highlight('LspReferenceText guibg=#000001')
vim.cmd.highlight('Visual guibg=#000002')
vim.o.guicursor = 'a:ver25'
vim.o.completeopt = 'menuone'
vim.o.swapfile = false
vim.o.statusline = ' %t %m%=Ln %l, Col %{charcol(".")} '
vim.o.cmdheight = 3
vim.o.virtualedit = 'onemore'
`;

const DRAWN: Record<Emphasis, (cell: IBufferCell) => boolean> = {
  error: (cell) => cell.isUnderline() !== 0,
  use: (cell) => cell.isBgRGB() && cell.getBgColor() === 1,
  selection: (cell) => cell.isBgRGB() && cell.getBgColor() === 2,
};

const LISTS: Record<List, string> = { references: "grr", callers: "grc", outline: "gO", symbols: "grsparent\r" };

/** A new user's home folder, after `scripts/install-neovim`. */
export function installPlugin(): string {
  const home = temporaryFolder();
  const env = { ...newUser(home), TILELP_NVIM: tool("TILELP_NVIM"), TILELP_SERVER: tool("TILELP_SERVER") };
  execFileSync(path.join(REPOSITORY, "scripts/install-neovim"), { env });
  return home;
}

export interface Setup extends Options {
  /** More of the user's init.lua. */
  init?: string;
  size?: Size;
}

/** The options, by the plugin's names for them. */
function optionsOf(options: Options): Record<string, string | number | boolean | undefined> {
  const { timeout, server, lenses, maxAnswers, doubleQuotes, inlineAnswers } = options;
  return {
    timeout,
    server,
    lenses,
    max_answers: maxAnswers,
    double_quotes: doubleQuotes,
    inline_answers: inlineAnswers,
  };
}

export class Neovim extends Editor {
  readonly view: NeovimView = new NeovimView(this);

  private constructor(
    file: string,
    readonly terminal: Terminal,
  ) {
    super(file);
  }

  static async open(home: string, program: Program, setup: Setup = {}): Promise<Neovim> {
    const options = JSON.stringify(optionsOf(setup));
    const init = [INIT, `vim.g.tilelp = vim.json.decode([[${options}]])`, setup.init].join("\n");
    const folder = temporaryFolder({ ...program.others, [program.name]: program.text, "init.lua": init });
    const command = [tool("TILELP_NVIM"), "-i", "NONE", "-u", "init.lua", program.name];
    const terminal = new Terminal(command, folder, newUser(home), setup.size ?? { columns: 130, rows: 50 });
    const neovim = new Neovim(path.join(folder, program.name), terminal);
    await eventually(() => neovim.cursor());
    return neovim;
  }

  /** Presses `keys` in Normal mode. */
  press(keys: string): Promise<void> {
    this.terminal.send(keys);
    return Promise.resolve();
  }

  command(line: string): Promise<void> {
    return this.press(`:${line}\r`);
  }

  screen(): Promise<string> {
    return Promise.resolve(this.terminal.text());
  }

  async stretches(emphasis: Emphasis): Promise<string[]> {
    const drawn = (cell: IBufferCell): string => (DRAWN[emphasis](cell) ? cell.getChars() || " " : "\n");
    const rows = await this.terminal.cells();
    return rows.flatMap((row) => row.map(drawn).join("").split("\n").filter(Boolean));
  }

  async lenses(): Promise<string[]> {
    return [...(await this.screen()).matchAll(/ {2}(\S+(?: \S+)*) {2}\(grx\)/g)].map((match) => match[1] ?? "");
  }

  async cursor(): Promise<Position> {
    return positionIn(await this.screen());
  }

  async colourOf(text: string): Promise<string> {
    for (const row of await this.terminal.cells()) {
      const cell =
        row[
          row
            .map((cell) => cell.getChars() || " ")
            .join("")
            .indexOf(text)
        ];
      if (cell) return cell.getFgColor().toString(16) + (cell.isBold() ? " bold" : "");
    }
    assert.fail(`“${text}” is not on the screen`);
  }

  type(text: string, replacing = 0): Promise<void> {
    // Leaving Insert mode moves the cursor back, so the next text would go before the last character of this.
    const stay = "`^";
    return this.press((replacing ? `${replacing}s` : "i") + text.replaceAll("\n", "\r") + NORMAL_MODE + stay);
  }

  goToDefinition(): Promise<void> {
    return this.press("gd");
  }

  goToImplementation(): Promise<void> {
    return this.press("gri");
  }

  async followRelated(message: string): Promise<void> {
    await this.see("related place", "(grl)");
    await this.press("grl");
    await this.see(`| ${message}`);
    await this.press(`${WINDOW}j${search(message)}\r`);
  }

  async applyFix(title: string): Promise<void> {
    await this.press("gra");
    const number = await eventually(async () => {
      const screen = await this.screen();
      const entry = screen.split("\n").find((line) => line.includes(`: ${title}`));
      return /^\d+/.exec(entry ?? "")?.[0] ?? assert.fail(`“${title}” is not offered in:\n${screen}`);
    });
    await this.press(`${number}\r`);
  }

  async rename(name: string): Promise<void> {
    await this.press("grn");
    await this.see("New Name:");
    await this.press(`${CLEAR_LINE}${name}\r`);
  }

  openFile(name: string): Promise<void> {
    return this.command(`edit ${name}`);
  }

  followLink(): Promise<void> {
    return this.press("gf");
  }

  async complete(label: string, ...values: string[]): Promise<void> {
    await this.press("i\x18\x0f");
    await this.see(`${label}/`);
    await this.press("\x19");
    for (const [index, value] of values.entries()) {
      await this.see("-- SELECT --");
      await this.press(value);
      await this.see("-- INSERT --");
      await this.press(index + 1 < values.length ? "\t" : NORMAL_MODE);
    }
  }

  format(): Promise<void> {
    return this.press("grf");
  }

  async ask(goal: string): Promise<void> {
    await this.press(`${WINDOW}tgrq${goal}\r`);
  }

  async takeOffer(title: string): Promise<void> {
    await this.see(`; ${title}`);
    await this.press(";");
  }

  moreAnswers(): Promise<void> {
    return this.press("grm");
  }

  stopGoals(): Promise<void> {
    return this.command("TilelpStop");
  }

  async configure(options: Options): Promise<void> {
    for (const [name, value] of Object.entries(optionsOf(options))) {
      if (value !== undefined) await this.command(`TilelpSet ${name} ${value}`);
    }
  }

  restartServer(): Promise<void> {
    return this.command("TilelpRestart");
  }

  close(): Promise<void> {
    this.terminal.close();
    return Promise.resolve();
  }

  protected async transcript(): Promise<string> {
    return (await this.screen()).split("a ask   q close")[1] ?? "";
  }

  protected messages(): Promise<string> {
    return this.screen();
  }

  protected progress(): Promise<string> {
    return this.screen();
  }

  protected async tests(): Promise<Record<string, string>> {
    const rows = (await this.list(":TilelpTests\r")).matchAll(/\| (\w+): \S+ (.*?)(: .*)?$/gm);
    return Object.fromEntries([...rows].map(([, status = "", name = ""]) => [name, status]));
  }

  protected async tryList(list: List, texts: string[]): Promise<void> {
    assertShows(await this.list(LISTS[list]), texts);
  }

  protected async trySignature(text: string): Promise<void> {
    await this.press("i\x13");
    try {
      await eventually(async () => assertShows(await this.screen(), [text]), GESTURE);
    } finally {
      await this.press(`${NORMAL_MODE}\`^`);
    }
  }

  protected async growSelection(): Promise<void> {
    await this.press((await this.screen()).includes("-- VISUAL --") ? "an" : "van");
  }

  /** Reads the quickfix or location list that `keys` open, and closes it. */
  private async list(keys: string): Promise<string> {
    await this.press(keys);
    await this.see(" List]");
    const list = (await this.screen()).split("\n").filter((row) => /\|[\d-]+ col /.test(row));
    await this.command("cclose | lclose");
    await this.seeNo(" List]");
    return list.join("\n");
  }

  protected jump({ line, column }: Position): Promise<void> {
    return this.press(`${NORMAL_MODE}${line}G${column}|`);
  }

  protected async hover(): Promise<string> {
    // Until the server is attached, `K` looks for a manual page; and a second `K` enters an open hover.
    await this.command("lua if vim.fn.maparg('K') ~= '' and vim.fn.winnr('$') == 1 then vim.cmd.normal('K') end");
    return this.screen();
  }

  protected diagnostic(): Promise<string> {
    return this.screen();
  }
}

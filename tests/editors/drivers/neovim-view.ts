// Drives the tile view's side window in Neovim.

import assert from "node:assert/strict";
import { type Format, View } from "./editor.ts";
import { eventually } from "./eventually.ts";
import type { Neovim } from "./neovim.ts";
import { CLEAR_LINE, WINDOW } from "./terminal.ts";

const BACKSPACE = "\x7f";
const KEYS = "g? help";

export class NeovimView extends View {
  private tabs = 0;

  constructor(private readonly neovim: Neovim) {
    super();
  }

  /** The part of the screen whose top left corner has the view's keys. */
  async text(): Promise<string> {
    const screen = await this.neovim.screen();
    const rows = screen.split("\n");
    const top = rows.findIndex((row) => row.includes(KEYS));
    assert(top >= 0, `the view is not open in:\n${screen}`);
    const left = rows[top]?.indexOf(KEYS);
    return rows
      .slice(top)
      .map((row) => row.slice(left))
      .join("\n");
  }

  async openByLens(title: string): Promise<void> {
    await this.neovim.see(`${title} (grx)`);
    await this.neovim.press("grx");
  }

  open(): Promise<void> {
    return this.neovim.command("TilelpView");
  }

  stepByHand(): Promise<void> {
    return this.neovim.command("TilelpStep");
  }

  showSemantics(): Promise<void> {
    return this.neovim.command("TilelpSemantics");
  }

  compare(first: string, second: string): Promise<void> {
    return this.neovim.command(`TilelpEquiv ${first} ~ ${second}`);
  }

  async export(format: Format, file: string): Promise<void> {
    await this.neovim.command(`TilelpExport ${format}`);
    await this.neovim.see("Export to:");
    await this.neovim.press(`${CLEAR_LINE}${file}\r`);
    await this.neovim.see(`Wrote ${file}`);
  }

  async choose(title: string): Promise<void> {
    await eventually(async () => {
      // The echo shows that the key has been dealt with, and that the status line is not an earlier one.
      const echo = `tab ${++this.tabs}.`;
      await this.neovim.press("\t");
      await this.neovim.command(`redraw | echo 'tab' ${this.tabs} .. '.'`);
      await this.neovim.see(echo);
      const text = await this.text();
      assert(/Enter: (.*)/.exec(text)?.[1]?.includes(title), `no choice is “${title}” in:\n${text}`);
    });
    await this.neovim.press("\r");
  }

  back(): Promise<void> {
    return this.neovim.press(BACKSPACE);
  }

  leave(): Promise<void> {
    return this.neovim.press(`${WINDOW}p`);
  }
}

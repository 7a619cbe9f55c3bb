// Drives the tile view's webview in VS Code.

import assert from "node:assert/strict";
import path from "node:path";
import type { Locator } from "playwright-core";
import { assertShows, type Format, View } from "./editor.ts";
import { eventually, GESTURE } from "./eventually.ts";
import type { VSCode } from "./vscode.ts";

export class VSCodeView extends View {
  constructor(private readonly code: VSCode) {
    super();
  }

  /** What the webview's page draws in. */
  get main(): Locator {
    return this.code.page.frameLocator("iframe.webview").frameLocator("#active-frame").locator("main");
  }

  text(): Promise<string> {
    return this.main.innerText();
  }

  async openByLens(title: string): Promise<void> {
    const lens = this.code.page.locator(".codelens-decoration a", { hasText: title }).first();
    // VS Code replaces a lens as it resolves it, and a click on the old one is lost.
    await eventually(async () => {
      await lens.click({ delay: 100 });
      await this.code.page.locator(".tab", { hasText: "Tile View" }).waitFor(GESTURE);
    });
  }

  async open(): Promise<void> {
    await this.code.page.keyboard.press("Control+k");
    await this.code.page.keyboard.press("v");
  }

  stepByHand(): Promise<void> {
    return this.code.command("tilelp: Step Through Goal by Hand");
  }

  showSemantics(): Promise<void> {
    return this.code.command("tilelp: Show Semantics of Predicate");
  }

  async compare(first: string, second: string): Promise<void> {
    await this.code.command("tilelp: Compare Two Goals…");
    await this.answer("The first goal", first);
    await this.answer("The second goal", second);
  }

  async export(format: Format, file: string): Promise<void> {
    await this.code.command(`tilelp: Export as ${format === "svg" ? "SVG" : "LaTeX"}…`);
    const input = this.code.page.locator(".quick-input-widget input");
    await eventually(async () => assert.match(await input.inputValue(), /\.(svg|tex)$/));
    // The dialog lists the folder of what is typed, and ignores Enter until it has.
    await eventually(async () => {
      if (await input.isVisible()) {
        if ((await input.inputValue()) !== file) await input.fill(file);
        else await this.code.page.keyboard.press("Enter");
      }
      assertShows(await this.code.page.locator(".monaco-workbench").innerText(), [`Wrote ${path.basename(file)}`]);
    });
  }

  async choose(title: string): Promise<void> {
    await this.entered();
    const titles = (): Promise<string[]> =>
      this.main.locator("[data-action]").evaluateAll((all) => all.map((choice) => choice.ariaDescription ?? ""));
    const wanted = await eventually(async () => {
      const all = await titles();
      const index = all.findIndex((it) => it.includes(title));
      return index >= 0 ? index : assert.fail(`no choice is “${title}” among:\n${all.join("\n")}`);
    });
    await eventually(async () => {
      const focused = await this.main
        .locator("[data-action]")
        .evaluateAll((all) => all.findIndex((choice) => choice === document.activeElement));
      if (focused === wanted) return;
      await this.code.page.keyboard.press(focused < wanted ? "Tab" : "Shift+Tab");
      assert.fail(`Tab does not reach “${title}”`);
    });
    await this.code.page.keyboard.press("Enter");
  }

  async back(): Promise<void> {
    await this.entered();
    await this.code.page.keyboard.press("Backspace");
  }

  async leave(): Promise<void> {
    await this.entered();
    await this.code.page.keyboard.press("Escape");
    await this.code.page.locator(".editor-instance .monaco-editor.focused").waitFor();
  }

  private async entered(): Promise<void> {
    await eventually(async () =>
      assert(await this.main.evaluate(() => document.hasFocus()), "the view lacks the focus"),
    );
  }

  /** Types `text` into the input box that asks `question`. */
  private async answer(question: string, text: string): Promise<void> {
    const input = this.code.page
      .locator(".quick-input-widget", { hasText: question })
      .locator(".quick-input-box input");
    await input.waitFor();
    await eventually(async () => {
      if (!(await input.isVisible())) return;
      await input.fill(text, GESTURE);
      await input.press("Enter", GESTURE);
      await input.waitFor({ ...GESTURE, state: "hidden" });
    });
  }
}

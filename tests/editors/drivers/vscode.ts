// Drives a window of VS Code, as a user would: by keys and by what the page shows.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import type { BrowserContextOptions, Locator, Page } from "playwright-core";
import type { CodeServer } from "./code-server.ts";
import { assertShows, Editor, type Emphasis, type List, type Options, type Position, positionIn } from "./editor.ts";
import { eventually, GESTURE, PATIENCE_MS } from "./eventually.ts";
import { type Program, temporaryFolder } from "./sandbox.ts";
import { VSCodeView } from "./vscode-view.ts";

export interface Setup extends Options {
  /** The workspace's settings. */
  settings?: Record<string, unknown>;
  window?: BrowserContextOptions;
}

/** One character on the screen. */
interface Glyph {
  text: string;
  colour: string;
  marked: boolean;
}

const BOXES: Record<Emphasis, string> = {
  error: ".squiggly-error",
  use: ".wordHighlight, .wordHighlightStrong, .wordHighlightText",
  selection: ".selected-text",
};

const SETTINGS = ".vscode/settings.json";

/** The options that are given, by the extension's names for them. */
function settingsOf({ timeout, maxAnswers, doubleQuotes, inlineAnswers, server, lenses }: Options): object {
  const all = Object.entries({
    timeout,
    maxAnswers,
    doubleQuotes,
    inlineAnswers,
    "server.path": server,
    codeLens: lenses,
  });
  return Object.fromEntries(all.flatMap(([name, value]) => (value === undefined ? [] : [[`tilelp.${name}`, value]])));
}

export class VSCode extends Editor {
  readonly view: VSCodeView = new VSCodeView(this);

  private constructor(
    file: string,
    readonly page: Page,
  ) {
    super(file);
  }

  static async open({ address, browser }: CodeServer, program: Program, setup: Setup = {}): Promise<VSCode> {
    const settings = JSON.stringify({ ...settingsOf(setup), ...setup.settings });
    const folder = temporaryFolder({ ...program.others, [program.name]: program.text, [SETTINGS]: settings });
    const file = path.join(folder, program.name);
    const page = await browser.newPage({ viewport: { width: 1500, height: 1000 }, ...setup.window });
    page.setDefaultTimeout(PATIENCE_MS);
    const payload = JSON.stringify([["openFile", `vscode-remote://${address}${file}`]]);
    await page.goto(`http://${address}/?${new URLSearchParams({ folder, payload }).toString()}`);
    await page.locator(".editor-instance .monaco-editor.focused .view-line").first().waitFor();
    return new VSCode(file, page);
  }

  /** The hover, when it is open. */
  get hoverBox(): Locator {
    return this.page.locator(".editor-instance .monaco-hover:visible");
  }

  /** Runs a command from the palette, by its whole title. */
  command(title: string): Promise<void> {
    return this.choose(`>${title}`, title, "F1");
  }

  /** Types `text` into the quick pick, which `key` opens if it is closed, and takes the first entry with `entry` in it. */
  async choose(text: string, entry: string, key?: string): Promise<void> {
    const picker = this.page.locator(".quick-input-widget");
    const input = picker.locator(".quick-input-box input");
    const row = picker.locator(".monaco-list-row", { hasText: entry }).first();
    // All inside the loop: one quick pick may be giving way to the next, and each closes when it loses the focus.
    await eventually(async () => {
      if (key && !(await input.isVisible())) await this.page.keyboard.press(key);
      await input.waitFor(GESTURE);
      if ((await input.inputValue(GESTURE)) !== text) await input.fill(text, GESTURE);
      assert(await row.isVisible(), `the quick pick has no entry “${entry}”`);
      await row.click(GESTURE);
    });
  }

  async openFile(name: string): Promise<void> {
    await eventually(async () => {
      await this.page.locator(".explorer-item", { hasText: name }).click(GESTURE);
      await this.page.locator(".tab.active", { hasText: name }).waitFor(GESTURE);
    });
  }

  /** Waits for texts in a part of the workbench, such as `.statusbar`. */
  async seeIn(selector: string, ...texts: string[]): Promise<void> {
    await eventually(async () => assertShows(await this.textOf(this.page.locator(selector)), texts));
  }

  seeLanguage(name: string): Promise<void> {
    return this.seeIn('[id="status.editor.mode"]', name);
  }

  async screen(): Promise<string> {
    return (await this.glyphs()).map((glyph) => glyph.text).join("");
  }

  async stretches(emphasis: Emphasis): Promise<string[]> {
    const marked = (await this.glyphs(emphasis)).map((glyph) => (glyph.marked ? glyph.text : "\n"));
    return marked.join("").split("\n").filter(Boolean);
  }

  lenses(): Promise<string[]> {
    return this.page.locator(".codelens-decoration a").allInnerTexts();
  }

  async cursor(): Promise<Position> {
    return positionIn(await this.textOf(this.page.locator(".statusbar")));
  }

  async colourOf(text: string): Promise<string> {
    const glyphs = await this.glyphs();
    const glyph =
      glyphs[
        glyphs
          .map((glyph) => glyph.text)
          .join("")
          .indexOf(text)
      ];
    return glyph?.colour ?? assert.fail(`“${text}” is not on the screen`);
  }

  async type(text: string, replacing = 0): Promise<void> {
    for (let selected = 0; selected < replacing; selected++) await this.page.keyboard.press("Shift+ArrowRight");
    await this.page.keyboard.type(text);
  }

  goToDefinition(): Promise<void> {
    return this.page.keyboard.press("F12");
  }

  goToImplementation(): Promise<void> {
    // In a browser, its key goes to the definition.
    return this.command("Go to Implementations");
  }

  async followRelated(message: string): Promise<void> {
    await eventually(async () => {
      assertShows(await this.hover(), [message]);
      await this.hoverBox.locator("div:has(> a)", { hasText: message }).last().locator("a").click(GESTURE);
    });
  }

  async applyFix(title: string): Promise<void> {
    const fix = this.page.locator(".action-widget .monaco-list-row", { hasText: title });
    // VS Code withdraws the request when the marks change, and then opens no menu.
    await eventually(async () => {
      if (!(await fix.isVisible())) {
        await this.page.keyboard.press("Escape");
        await this.page.keyboard.press("Control+.");
      }
      if (await fix.evaluate((row) => row.classList.contains("focused"), null, GESTURE)) return;
      await this.page.keyboard.press("ArrowDown");
      assert.fail(`“${title}” does not take the focus`);
    });
    await this.page.keyboard.press("Enter");
  }

  async rename(name: string): Promise<void> {
    const input = this.page.locator(".rename-box input:focus");
    await eventually(async () => {
      if (!(await input.isVisible())) await this.page.keyboard.press("F2");
      await input.fill(name, GESTURE);
    });
    await this.page.keyboard.press("Enter");
  }

  async followLink(): Promise<void> {
    const tab = this.page.locator(".tab.active", { hasText: path.basename(this.file) });
    await eventually(async () => {
      if (await tab.isVisible()) await this.command("Open Link");
      await tab.waitFor({ ...GESTURE, state: "hidden" });
    });
  }

  async complete(label: string, ...values: string[]): Promise<void> {
    const { keyboard } = this.page;
    const row = this.page.locator(".suggest-widget.visible .monaco-list-row.focused", { hasText: `${label}/` });
    await eventually(async () => {
      await keyboard.press("Escape");
      await keyboard.press("Control+Space");
      await row.waitFor(GESTURE);
    });
    await keyboard.press("Enter");
    await this.see(`${label}(`);
    for (const value of values) {
      await keyboard.type(value);
      await keyboard.press("Tab");
    }
  }

  format(): Promise<void> {
    return this.command("Format Document");
  }

  async ask(goal: string): Promise<void> {
    const box = this.page.locator(".quick-input-widget:visible", { hasText: "The file is not changed" });
    await eventually(async () => {
      if (!(await box.isVisible())) await this.command("tilelp: Ask a Goal…");
      await box.locator("input[type=text]").fill(goal, GESTURE);
      await box.locator("input[type=text]").press("Enter", GESTURE);
      await box.waitFor({ ...GESTURE, state: "hidden" });
    });
  }

  async takeOffer(title: string): Promise<void> {
    await this.showNotifications();
    await this.page.locator(".notifications-center .monaco-button", { hasText: title }).click();
  }

  moreAnswers(): Promise<void> {
    return this.command("tilelp: More Answers");
  }

  stopGoals(): Promise<void> {
    return this.command("tilelp: Stop Goals");
  }

  configure(options: Options): Promise<void> {
    const file = path.join(path.dirname(this.file), SETTINGS);
    const settings = JSON.parse(fs.readFileSync(file, "utf8")) as object;
    fs.writeFileSync(file, JSON.stringify({ ...settings, ...settingsOf(options) }));
    return Promise.resolve();
  }

  restartServer(): Promise<void> {
    return this.command("tilelp: Restart Server");
  }

  close(): Promise<void> {
    return this.page.close();
  }

  protected transcript(): Promise<string> {
    // A line that is drawn again comes last in the page.
    return this.page.locator(".output-view .view-line").evaluateAll((lines: HTMLElement[]) =>
      lines
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((line) => line.innerText)
        .join("\n"),
    );
  }

  protected async messages(): Promise<string> {
    await this.showNotifications();
    return this.textOf(this.page.locator(".notifications-center"));
  }

  protected progress(): Promise<string> {
    return this.textOf(this.page.locator(".statusbar"));
  }

  protected async tests(): Promise<Record<string, string>> {
    const tree = this.page.locator(".test-explorer");
    await this.command("Test: Run All Tests");
    await this.command("Testing: Focus on Test Explorer View");
    const file = tree.locator('.monaco-list-row[aria-level="1"]', { hasText: path.basename(this.file) });
    if ((await file.getAttribute("aria-expanded", GESTURE)) === "false") {
      await file.locator(".monaco-tl-twistie").click(GESTURE);
    }
    const rows = await tree
      .locator('.monaco-list-row[aria-level="2"]')
      .evaluateAll((all) => all.map((it) => it.ariaLabel));
    await this.command("View: Focus First Editor Group");
    const parts = rows.map((row) => /^(.*) \((\w+)\)/.exec(row ?? "") ?? assert.fail(`a test's row says ${row}`));
    return Object.fromEntries(parts.map(([, name = "", status = ""]) => [name, status.toLowerCase()]));
  }

  protected async tryList(list: List, texts: string[]): Promise<void> {
    const see = (selector: string): Promise<void> =>
      eventually(async () => assertShows(await this.textOf(this.page.locator(selector)), texts), GESTURE);
    try {
      if (list === "references" || list === "callers") {
        await this.command(list === "references" ? "References: Find All References" : "Calls: Show Call Hierarchy");
        await see(".sidebar .customview-tree:visible");
      } else {
        await this.page.keyboard.press("F1");
        await this.page.locator(".quick-input-box input").fill(list === "outline" ? "@" : "#parent", GESTURE);
        await see(".quick-input-widget:visible");
      }
    } finally {
      await this.page.keyboard.press("Escape");
      await this.command("View: Focus First Editor Group");
    }
  }

  protected async trySignature(text: string): Promise<void> {
    await this.page.keyboard.press("Control+Shift+Space");
    await this.page.locator(".parameter-hints-widget.visible", { hasText: text }).waitFor(GESTURE);
  }

  protected growSelection(): Promise<void> {
    return this.page.keyboard.press("Shift+Alt+ArrowRight");
  }

  /** A toast goes after some seconds. Its notification stays in this list. */
  private async showNotifications(): Promise<void> {
    const list = this.page.locator(".notifications-center.visible");
    await eventually(async () => {
      if (!(await list.isVisible())) await this.command("Notifications: Show Notifications");
      await list.waitFor(GESTURE);
    });
  }

  protected async jump({ line, column }: Position): Promise<void> {
    await this.page.keyboard.press("Escape");
    await this.choose(`:${line}:${column}`, "Press 'Enter' to go to line", "Control+g");
    await this.page.locator(".editor-instance .monaco-editor.focused").waitFor();
  }

  protected async hover(): Promise<string> {
    if (!(await this.hoverBox.isVisible())) {
      await this.page.keyboard.press("Control+k");
      await this.page.keyboard.press("Control+i");
    }
    return this.textOf(this.hoverBox);
  }

  protected diagnostic(): Promise<string> {
    return this.hover();
  }

  private async textOf(locator: Locator): Promise<string> {
    return (await locator.allInnerTexts()).join("\n");
  }

  /** The editor's text from top to bottom. An emphasis is a box of its own, laid over the text. */
  private glyphs(emphasis: Emphasis = "error"): Promise<Glyph[]> {
    return this.page.locator(".editor-instance .lines-content").evaluate((editor, selector) => {
      const boxes = [...editor.querySelectorAll(selector)].map((box) => box.getBoundingClientRect());
      const lines = [...editor.querySelectorAll<HTMLElement>(".view-line")].sort((a, b) => a.offsetTop - b.offsetTop);
      const glyphs: Glyph[] = [];
      const range = document.createRange();
      for (const line of lines) {
        const nodes = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
        for (let node = nodes.nextNode(); node; node = nodes.nextNode()) {
          const colour = getComputedStyle(node.parentElement ?? line).color;
          for (const [index, text] of (node.textContent ?? "").replaceAll("\u00a0", " ").split("").entries()) {
            range.setStart(node, index);
            range.setEnd(node, index + 1);
            const { left, top, width, height } = range.getBoundingClientRect();
            const [x, y] = [left + width / 2, top + height / 2];
            const marked = boxes.some((box) => box.left < x && x < box.right && box.top < y && y < box.bottom);
            glyphs.push({ text, colour, marked });
          }
        }
        glyphs.push({ text: "\n", colour: "", marked: false });
      }
      return glyphs;
    }, BOXES[emphasis]);
  }
}

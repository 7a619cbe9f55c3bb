// Retakes docs/images from the real editors, and draws the extension's icon. scripts/screenshots runs this.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import type * as xterm from "@xterm/xterm";
import type { Browser } from "playwright-core";
import { type CodeServer, startCodeServer } from "./drivers/code-server.ts";
import type { Editor } from "./drivers/editor.ts";
import { eventually } from "./drivers/eventually.ts";
import { installPlugin, Neovim } from "./drivers/neovim.ts";
import { programAt, REPOSITORY } from "./drivers/sandbox.ts";
import type { Size } from "./drivers/terminal.ts";
import { VSCode } from "./drivers/vscode.ts";

// It ends with the clause to hover, so that the hover hides nothing.
const PROGRAM = { ...programAt("docs/images/pictured.tlp"), name: "example.tlp" };
const IMAGES = path.join(REPOSITORY, "docs/images");
const SCALE = 2;

async function pose(editor: Editor): Promise<void> {
  await editor.seeMarks("p(A, B)");
  await editor.see("N = s(s(0))", "X = s(0), Y = 0");
  // Until its parser is built, Neovim gives a whole goal one colour.
  await editor.seeColours(["sum(s(0)"], ["N)."]);
  await editor.seeHover("$0p(f(X1)", "effect");
}

/** The refutation of a goal, with a step opened. */
async function poseView(editor: Editor): Promise<void> {
  await editor.see("N = s(s(0))");
  await editor.seeColours(["sum(s(0)"], ["N)."]);
  await editor.moveTo("?- $0sum(s(0)");
  await editor.view.open();
  await editor.view.choose("Open step 2");
  await editor.view.see("folded:");
}

/** The driver needs a command line to choose with, which the picture is better without. */
async function poseNeovimView(neovim: Neovim): Promise<void> {
  await neovim.command("set cmdheight=1");
  await poseView(neovim);
  await neovim.command("set cmdheight=0 | mode");
  await eventually(async () => assert.match(await neovim.screen(), /Enter: Close step 2.*\n$/));
}

async function openVSCode(server: CodeServer, theme: string, width: number, lenses: boolean): Promise<VSCode> {
  const settings = {
    "workbench.colorTheme": process.env.TILELP_THEME ?? theme,
    "editor.hover.above": false,
    "breadcrumbs.enabled": false,
    "editor.occurrencesHighlight": "off",
    "workbench.activityBar.location": "hidden",
  };
  const window = { viewport: { width, height: 850 }, deviceScaleFactor: SCALE };
  const code = await VSCode.open(server, PROGRAM, { settings, window, lenses });
  await code.command("View: Toggle Primary Side Bar Visibility");
  return code;
}

/** Without the title bar, which names the temporary folder, and what is below `height`. */
async function capture(code: VSCode, height: number, name: string): Promise<void> {
  const clip = { x: 0, y: 35, width: code.page.viewportSize()?.width ?? 0, height };
  // Off whatever the palette covered, which would be drawn as pointed at.
  await code.page.mouse.move(0, 0);
  await code.page.screenshot({ clip, path: path.join(IMAGES, name) });
  await code.close();
}

async function photographVSCode(server: CodeServer): Promise<void> {
  const code = await openVSCode(server, "Dark Modern", 900, false);
  await code.command("View: Toggle Problems");
  await code.seeIn(".markers-panel", "no answer");
  await code.command("View: Focus First Editor Group");
  await pose(code);
  await capture(code, 665, "vscode.png");

  const beside = await openVSCode(server, "Light Modern", 1300, true);
  await poseView(beside);
  await capture(beside, 790, "vscode-view.png");
}

/** Draws Neovim's terminal, cell for cell, with a terminal emulator in the browser. */
async function photographNeovim(
  browser: Browser,
  size: Size,
  arrange: typeof poseNeovimView,
  name: string,
): Promise<void> {
  const init = "vim.cmd.colorscheme('default') vim.o.number = true vim.o.winborder = 'rounded' vim.o.cmdheight = 0";
  const neovim = await Neovim.open(installPlugin(), PROGRAM, { init, size });
  await arrange(neovim);
  const drawing = neovim.terminal.drawing();
  await neovim.close();

  const page = await browser.newPage({ deviceScaleFactor: SCALE, viewport: { width: 1400, height: 1200 } });
  await page.addStyleTag({ path: fileURLToPath(import.meta.resolve("@xterm/xterm/css/xterm.css")) });
  await page.addScriptTag({ path: fileURLToPath(import.meta.resolve("@xterm/xterm/lib/xterm.js")) });
  await page.evaluate(
    async ({ columns, rows, drawing }) => {
      const { Terminal } = window as unknown as typeof xterm;
      const terminal = new Terminal({ cols: columns, rows, fontFamily: "DejaVu Sans Mono", fontSize: 15 });
      terminal.open(document.body);
      await new Promise<void>((resolve) => terminal.write(drawing, resolve));
    },
    { ...size, drawing },
  );
  await page.getByText(PROGRAM.name).first().waitFor();
  await page.locator(".xterm-screen").screenshot({ path: path.join(IMAGES, name) });
}

/** VS Code takes no SVG for an icon. */
async function drawIcon(browser: Browser): Promise<void> {
  const media = path.join(REPOSITORY, "editors/vscode/media");
  const page = await browser.newPage();
  await page.setContent(fs.readFileSync(path.join(media, "icon.svg"), "utf8"));
  await page.locator("svg").screenshot({ path: path.join(media, "icon.png"), omitBackground: true });
}

const server = await startCodeServer();
try {
  await drawIcon(server.browser);
  await photographVSCode(server);
  await photographNeovim(server.browser, { columns: 90, rows: 28 }, pose, "neovim.png");
  await photographNeovim(server.browser, { columns: 150, rows: 36 }, poseNeovimView, "neovim-view.png");
} finally {
  await server.stop();
}

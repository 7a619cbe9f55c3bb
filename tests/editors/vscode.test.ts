// The packaged extension, in real VS Code.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, test, type TestContext } from "node:test";
import { isPlainlyProlog } from "../../editors/vscode/src/prolog.ts";
import { testAsking } from "./ask.ts";
import { startCodeServer } from "./drivers/code-server.ts";
import { eventually } from "./drivers/eventually.ts";
import { type Program, screenFile, temporaryFolder, tool } from "./drivers/sandbox.ts";
import { type Setup, VSCode } from "./drivers/vscode.ts";
import { ANSWERED, DETECTED, PAPER, program, testFeatures } from "./features.ts";
import { testNavigation } from "./navigation.ts";
import { testTileView } from "./tile-view.ts";
import { testWriting } from "./writing.ts";

const server = await startCodeServer();
after(() => server.stop());

async function open(t: TestContext, program: Program, setup?: Setup): Promise<VSCode> {
  const code = await VSCode.open(server, program, setup);
  t.after(async () => {
    const screen = screenFile(t.name, "png");
    if (screen) await code.page.screenshot({ path: screen });
    await code.close();
  });
  return code;
}

testFeatures(open);
testAsking(open);
testNavigation(open);
testWriting(open);
testTileView(open);

test("a tile's hover has its picture", async (t) => {
  const code = await open(t, PAPER);
  await code.seeHover("$0p(f(X1)", "f ⊗ id₁");
  assert.doesNotMatch(await code.hoverBox.innerText(), /◀/, "the square is drawn twice");
  const picture = code.hoverBox.locator('img[src^="data:image/svg+xml"]');
  await eventually(async () =>
    assert((await picture.evaluate((image: HTMLImageElement) => image.naturalWidth)) > 0, "the picture is empty"),
  );
});

test("view: program text stays text, the page loads nothing, and it takes the theme's colours", async (t) => {
  const code = await open(t, program("'<img src=x>'('</svg><b>')."), {
    settings: { "workbench.colorTheme": "Light Modern" },
  });
  await code.view.openByLens("tile c1");
  await code.view.see("'<img src=x>'('</svg><b>')");
  const { main } = code.view;
  assert.equal(await main.locator("img, b").count(), 0);
  const policy = await main.evaluate(() => document.querySelector<HTMLMetaElement>("meta[http-equiv]")?.content);
  assert.match(policy ?? "", /^default-src 'none'; script-src 'nonce-[^ ]+'; style-src 'nonce-[^ ]+';/);

  const colour = (): Promise<string> =>
    main
      .locator(".arrow")
      .first()
      .evaluate((it) => getComputedStyle(it).color);
  assert.equal(await colour(), "rgb(0, 95, 184)");
  await code.command("Preferences: Color Theme");
  await code.choose("Dark Modern", "Dark Modern");
  await eventually(async () => assert.equal(await colour(), "rgb(77, 170, 252)"));

  await main.locator('svg [data-action="effect"]').click();
  await code.seeCursor({ line: 1, column: 15 });
});

test("a document in another extension's Prolog is served", async (t) => {
  const code = await open(t, { ...ANSWERED, name: "colours.pro" });
  await code.seeLanguage("prolog");
  await code.see("C = red");
});

test("the first line of code tells Prolog from Perl", () => {
  for (const [text, isProlog] of DETECTED) assert.equal(isPlainlyProlog(text), isProlog, text);
});

test("a .pl file is served if it is plainly Prolog, or if the user says so", async (t) => {
  const others = { "script.pl": "use strict;\n", "vague.pl": "rainy.\n?- rainy, R is 1 + 1.\n" };
  const code = await open(t, { ...ANSWERED, name: "côl 50%.pl", others });
  await code.see("C = red");
  await code.openFile("script.pl");
  await code.seeLanguage("Perl");
  await code.openFile("vague.pl");
  await code.seeLanguage("Perl");
  await code.command("tilelp: Treat .pl Files as Prolog");
  await code.see("R = 2");
});

test("the walkthrough opens an example, and the extension has its icon and its page", async (t) => {
  const code = await open(t, { name: "notes.txt", text: "" });
  await code.command("View: Show Extensions");
  await code.page.locator(".extension-list-item", { hasText: "Prolog with live answers" }).click();
  const icon = code.page.locator(".extension-editor img.icon");
  await eventually(async () => assert.equal(await icon.evaluate((it: HTMLImageElement) => it.naturalWidth), 256));
  await code.page.frameLocator("iframe.webview").frameLocator("#active-frame").getByText("Ask for more").waitFor();

  await code.command("Welcome: Open Walkthrough...");
  await code.choose("tilelp", "Get Started with tilelp");
  await code.page.locator(".getting-started-step .monaco-button", { hasText: "Open an Example" }).click();
  await code.see("X = 0, Y = s(s(0))", "N = s(s(0)) ✓");
});

test("the Testing view finds and runs the tests of a file that is not open", async (t) => {
  const others = { "closed.pl": "p(a).\n?- p(X).\n%@ X = b.\n", "script.pl": "use strict;\n%@ = ();\n" };
  const code = await open(t, { ...ANSWERED, others });
  await code.see("C = red");
  await code.command("Testing: Focus on Test Explorer View");
  await code.seeIn(".test-explorer", "closed.pl");
  await code.command("Test: Run All Tests");
  await code.seeIn(".test-explorer", "0/1");
  assert.doesNotMatch(await code.page.locator(".test-explorer").innerText(), /script|program/);
});

test("an untitled buffer is served", async (t) => {
  const code = await open(t, { name: "notes.txt", text: "" });
  await code.command("File: New Untitled Text File");
  await code.seeIn(".tab.active", "Untitled-1");
  await code.command("Change Language Mode");
  await code.choose("tilelp", "tilelp");
  await code.seeLanguage("tilelp");
  await code.type(ANSWERED.text);
  await code.see("C = red");
});

test("a missing server is reported, with how to get it, and a restart finds it", async (t) => {
  const executable = path.join(temporaryFolder(), "tilelp");
  const code = await open(t, ANSWERED, { server: executable });
  await code.seeIn(".notifications-toasts", `server was not found at ${executable}`, "cargo install --locked --path .");

  fs.symlinkSync(tool("TILELP_SERVER"), executable);
  await code.restartServer();
  await code.see("C = red");
});

test("a restart replaces the running server", async (t) => {
  const script = `#!/bin/sh\necho $$ >>"$0.pids"\nexec "${tool("TILELP_SERVER")}" "$@"\n`;
  const executable = path.join(temporaryFolder({ tilelp: script }), "tilelp");
  fs.chmodSync(executable, 0o755);
  const code = await open(t, ANSWERED, { server: executable });
  await code.see("C = red");

  await code.restartServer();
  await eventually(() => {
    const pids = fs.readFileSync(`${executable}.pids`, "utf8").trim().split("\n");
    const running = pids.map((pid) => fs.existsSync(`/proc/${pid}`));
    assert.deepEqual(running, [false, true]);
  });
  await code.moveTo("colour($0red)");
  await code.type("tan", 3);
  await code.see("C = tan");
});

// The packaged extension, in real VS Code.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, test, type TestContext } from "node:test";
import { startCodeServer } from "./drivers/code-server.ts";
import { eventually } from "./drivers/eventually.ts";
import { type Program, temporaryFolder, tool } from "./drivers/sandbox.ts";
import { type Setup, VSCode } from "./drivers/vscode.ts";
import { ANSWERED, PAPER, program, testFeatures } from "./features.ts";
import { testTileView } from "./tile-view.ts";

const server = await startCodeServer();
after(() => server.stop());

async function open(t: TestContext, program: Program, setup?: Setup): Promise<VSCode> {
  const code = await VSCode.open(server, program, setup);
  t.after(() => code.close());
  return code;
}

testFeatures(open);
testTileView(open);

test("a tile's hover has its picture", async (t) => {
  const code = await open(t, PAPER);
  await code.seeHover("$0p(f(X1)", "f ⊗ id₁");
  assert.doesNotMatch(await code.hoverBox.innerText(), /◀/, "the square is drawn twice");
  const picture = code.hoverBox.locator('img[src^="data:image/svg+xml"]');
  await eventually(async () => assert((await picture.evaluate((image: HTMLImageElement) => image.naturalWidth)) > 0));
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

test("Perl is left alone", async (t) => {
  const code = await open(t, { name: "script.pl", text: "use strict;\n" });
  await code.seeLanguage("Perl");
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

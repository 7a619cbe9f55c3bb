// The plugin, as scripts/install-neovim installs it, in real Neovim.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test, type TestContext } from "node:test";
import { testAsking } from "./ask.ts";
import { eventually } from "./drivers/eventually.ts";
import { installPlugin, Neovim, type Setup } from "./drivers/neovim.ts";
import { newUser, type Program, REPOSITORY, screenFile, temporaryFolder, tool } from "./drivers/sandbox.ts";
import { ANSWERED, DETECTED, PAPER, program, testFeatures } from "./features.ts";
import { testNavigation } from "./navigation.ts";
import { testTileView } from "./tile-view.ts";
import { testWriting } from "./writing.ts";

const installed = installPlugin();

async function open(t: TestContext, program: Program, setup?: Setup, home = installed): Promise<Neovim> {
  const neovim = await Neovim.open(home, program, setup);
  t.after(async () => {
    const screen = screenFile(t.name, "txt");
    if (screen) fs.writeFileSync(screen, await neovim.screen());
    await neovim.close();
  });
  return neovim;
}

testFeatures(open);
testAsking(open);
testNavigation(open);
testWriting(open);
testTileView(open);

test("a message stands whole under its goal, however narrow the window", async (t) => {
  const neovim = await open(t, PAPER);
  await neovim.seeMarks("p(A, B)");
  await neovim.command(
    "lua vim.fn.writefile(vim.split(vim.diagnostic.get(0, { lnum = 5 })[1].message, '\\n'), 'message')",
  );
  const lines = await eventually(() => {
    const text = fs.readFileSync(path.join(path.dirname(neovim.file), "message"), "utf8");
    assert.match(text, /no answer/);
    return text
      .trim()
      .replace(/ +/g, " ")
      .split(/ ?\n ?/);
  });
  await eventually(async () => assert.match(await neovim.screen(), /\?- p\(A, B\).*\n +└─ no answer/));
  neovim.terminal.resize({ columns: 44, rows: 50 });
  await neovim.see(lines.join(" "));
});

test("view: it is coloured, names its keys, and closes", async (t) => {
  const neovim = await open(t, PAPER);
  await neovim.seeMarks("p(A, B)");
  await neovim.moveTo("?- $0p(A, B)");
  await neovim.view.open();
  await neovim.view.see("Tab next", "s step", "gs SVG");
  await neovim.seeColours(["No answer", "no pullback"], ["Step by hand"], ["Causal forest"]);
  await neovim.press("s");
  await neovim.view.see("Choose a tile", "BS back");
  await neovim.press("q");
  await neovim.seeNo("Choose a tile");
  await neovim.view.open();
  await neovim.view.see("No answer");
  await neovim.press("g?");
  await neovim.see("THE TILE VIEW");
});

test("view: its jumps keep up with lines that are added above, in any script", async (t) => {
  const neovim = await open(t, program("% Élan.", "é('𝒳', ß) :- é(_, _).", "?- true."));
  await neovim.see("true. true");
  await neovim.moveTo("$0é(");
  await neovim.view.open();
  await neovim.view.see("a clause of é/2");
  await neovim.view.leave();
  await neovim.press("gg");
  await neovim.command("call append(1, ['a.', 'b.'])");
  await neovim.view.see("c3 · a clause of é/2");
  await neovim.command("wincmd p");
  await neovim.view.choose("Go to the body");
  await neovim.seeCursor({ line: 4, column: 14 });
});

test("view: only the cursor's clause has a lens, and the user's own keys are kept", async (t) => {
  const init = "vim.keymap.set('n', 'grx', '<Nop>') vim.keymap.set('n', 'grl', '<Nop>')";
  const neovim = await open(t, PAPER, { init });
  await neovim.moveTo("$0q(b)");
  await neovim.see("tile c3 (:TilelpView)", "2 related places (:TilelpRelated)");
  await neovim.moveTo("$0r(a, a)");
  await neovim.see("tile c2 (:TilelpView)");
  await neovim.seeNo("tile c3");
});

test("answers are not drawn as faintly as the end of the buffer", async (t) => {
  const neovim = await open(t, ANSWERED);
  await neovim.seeColours(["C = red"], ["~"]);
});

test("a clause folds", async (t) => {
  const neovim = await open(t, program("a :-", "    b,", "    b.", "b."));
  await eventually(async () => {
    await neovim.command("silent! 1foldclose");
    assert.match(await neovim.screen(), /3 lines: a :-/);
  });
});

test("a .pl file is served if it is plainly Prolog, or if the user says so", async (t) => {
  const others = Object.fromEntries(DETECTED.map(([text], index) => [`${index}.pl`, text]));
  const neovim = await open(t, { name: "script.pl", text: "use strict;\n", others });
  await neovim.command("lua print(vim.bo.filetype, 'has', #vim.lsp.get_clients({ _uninitialized = true }), 'servers')");
  await neovim.see("perl has 0 servers");
  for (const [index, [, isProlog]] of DETECTED.entries()) {
    await neovim.command(`silent edit ${index}.pl | echo @% 'is' &filetype`);
    await neovim.see(`${index}.pl is ${isProlog ? "prolog" : "perl"}`);
  }

  const colours = { ...ANSWERED, name: "côl 50%.pl" };
  await (await open(t, colours)).see("C = red");
  const chosen = await open(t, colours, { init: "vim.g.filetype_pl = 'perl'" });
  await chosen.command("echo 'it is' &filetype");
  await chosen.see("it is perl");
});

test("buffers without a name are served, and take the names that they are written under", async (t) => {
  const neovim = await open(t, { name: "notes.txt", text: "" });
  await neovim.command("enew | setfiletype tilelp");
  await neovim.type(ANSWERED.text);
  await neovim.command("new | setfiletype tilelp");
  await neovim.type("?- a = b.");
  await neovim.see("C = red", "no answer");
  await neovim.command("write");
  await neovim.see("E32: No file name");

  await neovim.command("file unsaved.tlp");
  await neovim.type(" ?- N = 1.");
  await neovim.see("N = 1. N = 1", "no answer");
  await neovim.command("wincmd p | silent write saved.tlp");
  await neovim.see(" saved.tlp Ln");
  await neovim.type("?- colour(D).");
  await neovim.see("C = red", "D = red");
  await neovim.command("silent write");
  const saved = path.join(path.dirname(neovim.file), "saved.tlp");
  await eventually(() => assert.equal(fs.readFileSync(saved, "utf8"), `${ANSWERED.text}?- colour(D).\n`));
});

test(":TilelpRestart starts a new server", async (t) => {
  const neovim = await open(t, ANSWERED);
  await neovim.see("C = red");
  await neovim.restartServer();
  await neovim.moveTo("colour($0red)");
  await neovim.type("tan", 3);
  await neovim.see("C = tan");
  await neovim.command(
    "lua print('servers:', vim.inspect(vim.tbl_map(function(c) return c.id end, vim.lsp.get_clients())))",
  );
  await neovim.see("servers: { 2 }");
});

/** Clones the repository, as it is now, into `folder`. */
function clone(folder: string): void {
  const origin = temporaryFolder();
  const git = (...words: string[]): void => void execFileSync("git", words, { env: newUser(origin), stdio: "pipe" });
  const tree = ["--git-dir", origin, "--work-tree", REPOSITORY];
  git("init", "--bare", origin);
  git(...tree, "add", "--all");
  git(...tree, "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "--message", "Everything");
  git("clone", origin, folder);
}

/** The init.lua that puts this shell script on `PATH` as Cargo. A real build would take minutes. */
function withCargo(script: string): string {
  const folder = temporaryFolder({ cargo: `#!/bin/sh\n${script}\n` });
  fs.chmodSync(path.join(folder, "cargo"), 0o755);
  return `vim.env.PATH = '${folder}:' .. vim.env.PATH`;
}

test("a clone of the repository is a native package, which builds its server and its parser", async (t) => {
  const home = temporaryFolder();
  const plugin = path.join(home, ".local/share/nvim/site/pack/any/start/tilelp");
  clone(plugin);
  const failing = await open(t, ANSWERED, { init: withCargo("echo 'no linker' >&2; exit 1") }, home);
  await failing.see("The tilelp server could not be built", "no linker");

  const build = `test -f Cargo.lock && mkdir -p target/release && ln -s '${tool("TILELP_SERVER")}' target/release/tilelp`;
  const neovim = await open(t, PAPER, { init: withCargo(build) }, home);
  await neovim.seeMarks("p(A, B)");
  await neovim.moveTo("q($0b)");
  await neovim.type("a", 1);
  await neovim.see("A = f(a), B = a");
  await neovim.command("help tilelp");
  await neovim.see("There is nothing to set up.");
  await neovim.command("checkhealth tilelp");
  await neovim.see("OK The parser is loaded");
  assert.equal(execFileSync("git", ["status", "--porcelain"], { cwd: plugin, encoding: "utf8" }), "");
});

test("a clone works when a plugin manager loads it, with the server that an option names", async (t) => {
  const plugin = path.join(temporaryFolder(), "tilelp");
  clone(plugin);
  // As lazy.nvim does, which loads plugins in Neovim's place.
  const init = `
    vim.loader.enable()
    vim.go.loadplugins = false
    vim.opt.runtimepath:prepend('${plugin}')
    for _, file in ipairs(vim.fn.glob('${plugin}/plugin/**/*.lua', true, true)) do vim.cmd.source(file) end`;
  const neovim = await open(t, ANSWERED, { init, server: tool("TILELP_SERVER") }, temporaryFolder());
  await neovim.see("C = red");
  await neovim.command("checkhealth tilelp");
  await neovim.see("OK The parser is loaded");
});

test("a missing server is reported, with how to get it", async (t) => {
  const home = installPlugin();
  fs.rmSync(path.join(home, ".local/share/nvim/site/pack/tilelp/start/tilelp/bin/tilelp"));
  const neovim = await open(t, PAPER, {}, home);
  await neovim.see("The tilelp server was not found", "cargo install --locked --path .");
  await neovim.command("checkhealth tilelp");
  await neovim.see("ERROR The tilelp server was not found");
});

test("answers show even when the parser cannot be built", async (t) => {
  const neovim = await open(t, ANSWERED, { init: "vim.env.CC = 'false'" }, installPlugin());
  await neovim.see("The tilelp parser could not be built: false failed", "C = red");
});

test("a build of the parser that is interrupted leaves nothing behind", async (t) => {
  const home = installPlugin();
  const compiler = path.join(temporaryFolder({ cc: "kill -HUP $$" }), "cc");
  const interrupted = await open(t, ANSWERED, { init: `vim.env.CC = 'sh ${compiler}'` }, home);
  await interrupted.see("The tilelp parser could not be built: sh failed");
  const next = await open(t, ANSWERED, {}, home);
  await next.command("checkhealth tilelp");
  await next.see("OK The parser is loaded");
});

test(":checkhealth finds nothing wrong", async (t) => {
  const neovim = await open(t, ANSWERED);
  await neovim.see("C = red");
  await neovim.command("checkhealth tilelp");
  await neovim.see("OK tilelp 0.", "It is running", "OK The highlights query is valid", "OK The folds query is valid");
  assert.doesNotMatch(await neovim.screen(), /ERROR|WARNING/);
});

test(":checkhealth names a wrong option", async (t) => {
  const neovim = await open(t, ANSWERED, { init: "vim.g.tilelp = { hint = false, folds = 'no' }" });
  await neovim.command("checkhealth tilelp");
  await neovim.see("vim.g.tilelp.hint is not an option", "vim.g.tilelp.folds must be a boolean");
});

test(":help tilelp opens the manual", async (t) => {
  const neovim = await open(t, ANSWERED);
  await neovim.command("help tilelp");
  await neovim.see("There is nothing to set up.");
});

// The tile view and the other ways among tiles, in every editor. Each editor's test file runs these.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { eventually } from "./drivers/eventually.ts";
import { temporaryFolder, tool } from "./drivers/sandbox.ts";
import { type Open, PAPER, program } from "./features.ts";

const SUM = program(
  "sum(0, Y, Y).",
  "% @tile step",
  "sum(s(X), Y, s(Z)) :- sum(X, Y, Z).",
  "",
  "?- sum(s(0), s(0), N).",
);

export function testTileView(open: Open): void {
  test("view: from a clause to its tile, and back to the clause and its parts", async (t) => {
    const editor = await open(t, PAPER);
    const { view } = editor;
    await editor.moveTo("r($0X1, X2)");
    await view.openByLens("tile c1");
    await view.see("c1 · a clause of p/2", "f ⊗ id₁", "(∇₁ ⊗ id₁) ; (q ⊗ r) ; ∧");
    await view.choose("Go to the body");
    await editor.seeCursor({ line: 2, column: 17 });
    await view.open();
    await view.choose("Go to the head's arguments");
    await editor.seeCursor({ line: 2, column: 3 });
    await view.open();
    await view.choose("Go to the clause");
    await editor.seeCursor({ line: 2, column: 1 });
  });

  test("view: it follows the cursor and edits, and stays where there is nothing to show", async (t) => {
    const editor = await open(t, PAPER);
    const { view } = editor;
    await editor.seeMarks("p(A, B)");
    await editor.moveTo("?- $0p(A, B)");
    await view.open();
    await view.see("No answer", "no pullback");
    await view.leave();
    await editor.moveTo("q($0b)");
    await view.see("c3 · a clause of q/1", "⟨b⟩");
    await editor.type("a", 1);
    await view.see("⟨a⟩");

    await editor.moveTo("$0% The paper");
    await editor.type("% One.\n% Two.\n");
    await editor.see("% Two.");
    await view.see("c3 · a clause of q/1");
    await view.open();
    await view.see("Move the cursor to a clause");
  });

  test("view: a step of a refutation opens, and leads to its clause without losing the view", async (t) => {
    const editor = await open(t, SUM);
    const { view } = editor;
    await editor.moveTo("?- $0sum");
    await view.openByLens("derivation");
    await view.see("N = s(s(0))", "A refutation of 2 steps", "checked", "Causal forest");
    await view.choose("Open step 1");
    await view.see("▾ close", "folded:");
    await view.choose("Go to the clause of c1");
    await editor.seeCursor({ line: 1, column: 1 });
    await view.see("A refutation of 2 steps", "▾ close");
    await editor.moveTo("sum(0, $0Y");
    await view.see("c1 · a clause of sum/3");
  });

  test("view: a goal is stepped through by hand, and a step is undone", async (t) => {
    const editor = await open(t, SUM);
    const { view } = editor;
    await editor.see("N = s(s(0))");
    await editor.moveTo("?- $0sum");
    await view.stepByHand();
    await view.see("Choose a tile", "no pullback");
    await view.choose("Paste step");
    await view.see("So far: N = s(");
    await view.choose("Paste c1");
    await view.see("Answer: N = s(s(0))");
    await view.seeNo("Choose a tile");
    await view.back();
    await view.see("So far: N = s(", "Choose a tile");
    await view.back();
    await view.seeNo("So far");
    await view.back();
    await view.see("A refutation of 2 steps");
  });

  test("view: semantics, a comparison, and exports", async (t) => {
    const editor = await open(t, program("p(X).", "p(a).", "q(X).", "?- p(b)."));
    const { view } = editor;
    await editor.see("true");
    await editor.moveTo("$0p(a)");
    await view.showSemantics();
    await view.see("The semantics of p/1", "complete");
    await view.back();
    await view.see("c2 · a clause of p/1");

    const folder = temporaryFolder();
    for (const [format, name, start] of [
      ["svg", "tile.svg", /<svg[^]*c2/],
      ["latex", "tile.tex", /\\begin\{tikzcd\}/],
    ] as const) {
      await view.export(format, path.join(folder, name));
      assert.match(fs.readFileSync(path.join(folder, name), "utf8"), start);
    }

    await view.compare("p(X)", "q(X)");
    await view.see("p(X) ~ q(X)", "equivalent", "different");
  });

  test("view: a reply that is overtaken is dropped", async (t) => {
    const folder = temporaryFolder();
    const [server, held] = [path.join(folder, "tilelp"), path.join(folder, "held")];
    const late = [
      process.execPath,
      "--import",
      import.meta.resolve("tsx"),
      `${import.meta.dirname}/drivers/late-server.ts`,
    ];
    const command = [...late, tool("TILELP_SERVER"), "1", held].map((word) => `'${word}'`).join(" ");
    fs.writeFileSync(server, `#!/bin/sh\nexec ${command}\n`, { mode: 0o755 });

    const editor = await open(t, program("first(a).", "second(b).", "third(c).", "?- first(X)."), { server });
    const { view } = editor;
    await editor.see("X = a");
    await view.open();
    await view.see("a clause of first/1");
    await view.leave();
    await editor.moveTo("$0second");
    await eventually(() => assert(fs.existsSync(held), "no reply is held"));
    await editor.moveTo("$0third");
    await view.see("a clause of third/1");
    // By the time that the editor has dealt with another key, it has read the late reply too.
    await editor.seeHover("$0third", "c3");
    assert.match(await view.text(), /a clause of third\/1/);
  });

  test("view: an option turns the code lenses off", async (t) => {
    const editor = await open(t, SUM, { lenses: false });
    await editor.see("N = s(s(0))");
    await editor.view.open();
    await editor.view.see("c1 · a clause of sum/3");
    await editor.view.leave();
    await editor.moveTo("?- $0sum");
    await editor.view.see("A refutation");
    assert.deepEqual(await editor.lenses(), []);
  });

  test("a call leads to the only clause whose tile fits, and that tile is renamed", async (t) => {
    const editor = await open(t, SUM);
    await editor.see("N = s(s(0))");
    await editor.moveTo("?- $0sum");
    await editor.goToImplementation();
    await editor.seeCursor({ line: 3, column: 1 });
    await editor.moveTo("@tile $0step");
    await editor.rename("successor");
    await editor.see("% @tile successor");
    await editor.moveTo("sum(s($0X)");
    await eventually(async () => assert((await editor.lenses()).includes("tile successor"), "the lens is not renamed"));
  });
}

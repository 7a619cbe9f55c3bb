// What the user sees in every editor. Each editor's test file runs these.

import assert from "node:assert/strict";
import fs from "node:fs";
import { test, type TestContext } from "node:test";
import type { Editor, Options } from "./drivers/editor.ts";
import { eventually } from "./drivers/eventually.ts";
import { type Program, programAt } from "./drivers/sandbox.ts";

export const PAPER = programAt("tests/cases/paper-clash.tlp");
export const ANSWERED = program("colour(red).", "?- colour(C).");

export const ENDLESS = "count(N) :- M is N + 1, ( M < 0 -> true ; count(M) ).";

/** Whether each `.pl` text is plainly Prolog. */
export const DETECTED: [string, boolean][] = [
  ["likes(ann, tea).\n", true],
  ["%%header\n/* a\n   b */\n\ngreeting --> [hello].\n", true],
  ["main :-\n    true.\n", true],
  ["#!/usr/bin/env swipl\nmain.\n", true],
  ["use strict;\n", false],
  ["# Runs a Prolog program.\nprint(1);\n", false],
  ["%ages = (ann => 3);\nprint(1).\n2;\n", false],
  ['print("a :- b");\n', false],
];

export function program(...lines: string[]): Program {
  return { name: "program.tlp", text: `${lines.join("\n")}\n` };
}

/** Opens a program for the length of a test. */
export type Open = (t: TestContext, program: Program, options?: Options) => Promise<Editor>;

export function testFeatures(open: Open): void {
  test("the paper's example: a mark, a tile, and the answer once it is mended", async (t) => {
    const editor = await open(t, PAPER);
    await editor.seeMarks("p(A, B)");
    await editor.seeDiagnostic("?- $0p(A, B)", "no answer");
    await editor.seeHover("$0p(f(X1)", "c1", "f ⊗ id₁", "(∇₁ ⊗ id₁) ; (q ⊗ r) ; ∧");

    await editor.moveTo("q($0b)");
    await editor.type("a", 1);
    await editor.see("q(a).", "A = f(a), B = a");
    await editor.seeMarks();
    await editor.seeNo("no answer");
    assert.equal(fs.readFileSync(editor.file, "utf8"), PAPER.text, "the file was saved");
  });

  test("an explanation leads to the clauses that disagree", async (t) => {
    const editor = await open(t, PAPER);
    await editor.seeDiagnostic(
      "?- $0p(A, B)",
      "q/1 (line 4) needs X1 = b, but r/2 (line 3) needs X1 = a",
      "The pullback of b ⊗ a and ∇₁ does not exist.",
    );
    await editor.followRelated("r/2 gives X1 = a");
    await editor.seeCursor({ line: 3, column: 1 });
  });

  test("a quick fix gives a goal its answer", async (t) => {
    const editor = await open(t, programAt("tests/cases/comma-for-bar.tlp"));
    await editor.seeMarks("total([1, 2, 3], S)");
    await editor.moveTo("?- $0total");
    await editor.applyFix("Change [H, T] to [H|T]");
    await editor.see("total([H|T], S)", "S = 6");
    await editor.seeMarks();
  });

  test("an answer goes when it stops holding", async (t) => {
    const editor = await open(t, program("likes(ann, tea).", "?- likes(ann, What)."));
    await editor.see("What = tea");
    await editor.moveTo("likes($0ann, tea)");
    await editor.type("bob", 3);
    await editor.seeMarks("likes(ann, What)");
    await editor.seeNo("What = tea");
  });

  test("a long answer is not cut", async (t) => {
    const editor = await open(t, program("pair(a_rather_long_name, another_long_name).", "?- pair(First, Second)."));
    await editor.see("First = a_rather_long_name, Second = another_long_name");
  });

  test("a call leads to its definition", async (t) => {
    const editor = await open(t, PAPER);
    await editor.seeMarks("p(A, B)");
    await editor.moveTo(":- $0q(X1)");
    await editor.goToDefinition();
    await editor.seeCursor({ line: 4, column: 1 });
  });

  test("heads, variables, numbers, strings and comments each have a colour", async (t) => {
    const editor = await open(
      t,
      program(
        "% remark",
        'first(Alpha, 42, "text") :- second(Alpha, 0\'%, Élan). /* aside */',
        'second(_, _, "50% off", 1.5e3).',
        "%?- first(Beta, _, _).",
      ),
    );
    await editor.seeColours(
      ["first(Alpha", "second(_"],
      ["Alpha", "Élan", "Beta"],
      ["42", "1.5e3"],
      ["text", "off"],
      ["remark", "aside"],
    );
  });

  test("a clause's body is indented, and the next clause is not", async (t) => {
    const editor = await open(t, program("a(10).", "", "% end"));
    await editor.moveTo("$0\n% end");
    // VS Code indents only after a line that it has coloured.
    await editor.type("b(20) :-");
    await editor.seeColours(["10", "20"], ["a(10"]);
    await editor.type("\n30 > 1.");
    await editor.seeColours(["10", "30"], ["a(10"]);
    await editor.type("\nc(40).");
    await eventually(async () => assert.match(await editor.screen(), /^( *)b\(20\) :- *\n\1 {4}30 > 1\. *\n\1c\(40/m));
  });

  test("hover and edits are answered while an endless goal runs", async (t) => {
    const source = program(ENDLESS, "colour(red).", "?- count(0).", "?- colour(C).");
    const editor = await open(t, source, { timeout: 3600 });
    await editor.see("C = red", "searching…");
    await editor.seeHover("$0colour(red)", "c2", "effect");
    await editor.moveTo("colour($0red)");
    await editor.type("tan", 3);
    await editor.see("C = tan", "searching…");
  });
}

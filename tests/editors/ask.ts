// Asking goals, settings and the list of tests, in every editor.

import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { eventually } from "./drivers/eventually.ts";
import { ENDLESS, type Open, program } from "./features.ts";

export function testAsking(open: Open): void {
  test("ask: more answers, a variable's values, and a goal from a prompt", async (t) => {
    const source = program("digit(D) :- between(1, 7, D).", "?- digit(N).");
    const editor = await open(t, source, { maxAnswers: 2 });
    await editor.see("N = 1 ; N = 2 ; …");
    await editor.seeHover("digit($0N)", "N, in the 2 answers found so far:");
    await editor.moveTo("?- $0digit");
    await editor.applyFix("More answers: up to 4");
    await eventually(async () => assert.match(await editor.screen(), /N = 3 ; N = 4 ; …/));
    await editor.seeTranscript("?- digit(N).", "Found 4 answers");
    await editor.moreAnswers();
    await editor.seeTranscript("Found 7 answers, and no more.");

    await editor.ask("digit(X), X > 3");
    await editor.seeTranscript("?- digit(X), X > 3", "X = 4 ; X = 5 ; …");
    await editor.takeOffer("More answers: up to 4");
    await editor.seeTranscript("X = 6 ; X = 7");
    await editor.ask("digit(X");
    await editor.seeMessage("syntax error at column");
    assert.equal(fs.readFileSync(editor.file, "utf8"), source.text);
  });

  test("ask: a goal runs longer, shows its progress, and is stopped", async (t) => {
    const editor = await open(t, program(ENDLESS, "?- count(0)."), { timeout: 0.1 });
    await editor.see("still searching after 0.1 s");
    await editor.moveTo("?- $0count");
    await editor.applyFix("Run longer: 1 s");
    await editor.see("still searching after 1 s");

    await editor.configure({ timeout: 3600 });
    await editor.seeProgress("count(0), ");
    await editor.stopGoals();
    await editor.see("unknown: cancelled");
  });

  test("settings apply without a restart, and a bad one is reported", async (t) => {
    const editor = await open(t, program('text("a").', "?- text(T).", "?- between(1, 3, N)."));
    await editor.see('T = "a"', "N = 2 ; N = 3");
    await editor.moveTo("$0text(");
    await eventually(async () => assert((await editor.lenses()).includes("tile c1"), "there is no lens"));

    await editor.configure({ maxAnswers: 1, doubleQuotes: "codes", lenses: false });
    await editor.see("T = [97]", "N = 1 ; …");
    await eventually(async () => assert.deepEqual(await editor.lenses(), []));
    await editor.configure({ inlineAnswers: false });
    await editor.seeNo("N = 1");
    await editor.configure({ maxAnswers: 0 });
    await editor.seeMessage("`maxAnswers` must be a whole number from 1 to 1000, not 0");
  });

  test("tests of each kind are listed with their results, which follow an edit", async (t) => {
    const editor = await open(
      t,
      program(
        "p(a).",
        "% @equiv p(X) ~ p(X).",
        "?- p(Y).",
        "%@ Y = b.",
        ":- begin_tests(p).",
        "test(holds) :- p(_).",
        "test(later, blocked(why)) :- p(c).",
        ":- end_tests(p).",
      ),
    );
    await editor.see("Y = a");
    await editor.seeTests({ "p(X) ~ p(X)": "passed", "p(Y)": "failed", "p:holds": "passed", "p:later": "skipped" });
    await editor.moveTo("p($0a)");
    await editor.type("b", 1);
    await editor.see("Y = b ✓");
    await editor.seeTests({ "p(X) ~ p(X)": "passed", "p(Y)": "passed", "p:holds": "passed", "p:later": "skipped" });
  });
}

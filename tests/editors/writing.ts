// Help with writing a program, in every editor.

import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually } from "./drivers/eventually.ts";
import { type Open, program } from "./features.ts";
import { KIN } from "./navigation.ts";

export function testWriting(open: Open): void {
  test("write: a completion brings its arguments and its import", async (t) => {
    const editor = await open(t, { ...program("?- X is 1 + 1.", "?- pare.", "% end"), others: KIN });
    await editor.see("X = 2");
    await editor.moveTo("?- pare$0.");
    await editor.complete("parent", "ann", "Who");
    await editor.see(":- use_module(kin", "?- parent(ann, Who).", "Who = bob");
  });

  test("write: a signature, a PlDoc comment, a warning's fix, formatting, and an answer with constraints", async (t) => {
    const source = program(":- use_module(kin).", "old(One):-parent(One,Spare),true.", "?- dif(X, a), Y = f(X).");
    const editor = await open(t, { ...source, others: KIN });
    await editor.see("Y = f(X), dif(X, a)");
    await editor.seeHover(":-$0parent(", "Older brought Younger up.");
    await editor.seeSignature("One,$0Spare", "parent(?Older, ?Younger)");

    await editor.seeDiagnostic("One,$0Spare", "Spare");
    await editor.applyFix("Change Spare to _Spare");
    await editor.see("parent(One,_Spare)");
    await editor.format();
    const layout = /^( *)old\(One\) :-.*\n\1 {4}parent\(One, _Spare\), *\n\1 {4}true\./m;
    await eventually(async () => assert.match(await editor.screen(), layout));
  });
}

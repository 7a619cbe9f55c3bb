// Finding one's way in a program of two files, and renaming, in every editor.

import { test } from "node:test";
import { type Open, program } from "./features.ts";

export const KIN = {
  "kin.pl": [
    ":- module(kin, [parent/2]).",
    "",
    "%!  parent(?Older, ?Younger) is nondet.",
    "%",
    "%   Older brought Younger up.",
    "parent(ann, bob).",
    "parent(bob, cy).",
    "",
  ].join("\n"),
};

const FAMILY = {
  ...program(
    ":- use_module(kin).",
    "grandparent(Elder, Child) :- parent(Elder, Middle), parent(Middle, Child).",
    "guardian(ann, dan). % Middle",
    "?- grandparent(ann, Who).",
  ),
  others: KIN,
};

export function testNavigation(open: Open): void {
  test("navigate: highlights, references, the outline, symbols, callers and a link", async (t) => {
    const editor = await open(t, FAMILY);
    await editor.see("Who = cy");
    await editor.seeHighlights("parent(Elder, $0Middle)", "Middle", "Middle");
    await editor.moveTo(":- $0parent(Elder");
    await editor.seeList("references", "kin.pl", "program.tlp");
    await editor.seeList("outline", "grandparent/2", "guardian/2");
    await editor.seeList("symbols", "grandparent/2", "kin.pl");
    await editor.moveTo(":- $0parent(Elder");
    await editor.seeList("callers", "grandparent/2");
    await editor.moveTo("use_module(k$0in)");
    await editor.followLink();
    await editor.see("Older brought Younger up.");
  });

  test("navigate: a rename refuses a clash and crosses files, and a selection grows by terms", async (t) => {
    const editor = await open(t, FAMILY);
    await editor.see("Who = cy");
    await editor.moveTo(":- $0parent(Elder");
    await editor.rename("guardian");
    await editor.seeMessage("guardian/2 is already defined, on line 3");

    await editor.selectAround("parent(Elder, $0Middle)", "parent(Elder, Middle)");

    await editor.moveTo(":- $0parent(Elder");
    await editor.rename("raised");
    await editor.see(":- raised(Elder, Middle), raised(Middle, Child)", "Who = cy");
    await editor.openFile("kin.pl");
    await editor.see("[raised/2]", "raised(ann, bob)");
  });

  test("navigate: an operator of the user's is coloured as one, and data apart from calls", async (t) => {
    const source = program(
      ":- op(700, xfx, likes).",
      "ann likes tea.",
      "fond(box(N)) :- N is 1, integer(N).",
      "?- fond(F).",
    );
    const editor = await open(t, source);
    await editor.see("F = box(1)");
    await editor.seeColours(["likes tea", "is 1"], ["ann", "tea."], ["integer(N"], ["700"]);
    await editor.seeColours(["box(N"], ["integer(N"]);
  });
}

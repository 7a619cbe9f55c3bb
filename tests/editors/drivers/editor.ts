// What a test can do in any editor, and see on its screen.

import assert from "node:assert/strict";
import fs from "node:fs";
import { eventually, GESTURE } from "./eventually.ts";

/** Lines and columns count from 1. */
export interface Position {
  line: number;
  column: number;
}

/** The options that every editor has. */
export interface Options {
  /** The seconds that one goal may run. */
  timeout?: number;
  maxAnswers?: number;
  doubleQuotes?: string;
  inlineAnswers?: boolean;
  /** The executable to run in place of the installed one. */
  server?: string;
  lenses?: boolean;
}

export type Format = "svg" | "latex";

/** The uses or the callers of the predicate at the cursor; the file's predicates; or the project's that match "parent". */
export type List = "references" | "callers" | "outline" | "symbols";

/** What a stretch of text is drawn as. */
export type Emphasis = "error" | "use" | "selection";

/** The tile view. Opening it enters it. */
export abstract class View {
  abstract text(): Promise<string>;
  /** Opens it by the code lens of the clause or goal at the cursor, which has this title. */
  abstract openByLens(title: string): Promise<void>;
  abstract open(): Promise<void>;
  abstract stepByHand(): Promise<void>;
  abstract showSemantics(): Promise<void>;
  abstract compare(first: string, second: string): Promise<void>;
  abstract export(format: Format, file: string): Promise<void>;
  /** Presses Tab until it reaches the choice whose title has `title` in it, and then Enter. */
  abstract choose(title: string): Promise<void>;
  abstract back(): Promise<void>;
  /** Returns to the program, and leaves the view open. */
  abstract leave(): Promise<void>;

  async see(...texts: string[]): Promise<void> {
    await eventually(async () => assertShows(await this.text(), texts));
  }

  async seeNo(text: string): Promise<void> {
    await eventually(async () => assertLacks(await this.text(), text));
  }
}

/** A driver reads the screen once and presses keys. The `see…` methods wait for the screen. */
export abstract class Editor {
  abstract readonly view: View;
  private readonly source: string;

  protected constructor(readonly file: string) {
    this.source = fs.readFileSync(file, "utf8");
  }

  /** The visible text, with inline answers. */
  abstract screen(): Promise<string>;
  /** Each stretch of text that is drawn in this way. */
  abstract stretches(emphasis: Emphasis): Promise<string[]>;
  /** The titles of the code lenses that show. */
  abstract lenses(): Promise<string[]>;
  abstract cursor(): Promise<Position>;
  /** The colour of the first character of `text`, where it first shows. */
  abstract colourOf(text: string): Promise<string>;
  /** Types `text` at the cursor, over `replacing` characters. */
  abstract type(text: string, replacing?: number): Promise<void>;
  abstract goToDefinition(): Promise<void>;
  /** Goes to the only clause that fits the call at the cursor. */
  abstract goToImplementation(): Promise<void>;
  /** Goes to the place that the diagnostic at the cursor points to with `message`. */
  abstract followRelated(message: string): Promise<void>;
  /** Takes the quick fix at the cursor that has this title. */
  abstract applyFix(title: string): Promise<void>;
  abstract rename(name: string): Promise<void>;
  /** Opens another file of the folder. */
  abstract openFile(name: string): Promise<void>;
  abstract followLink(): Promise<void>;
  /** Takes the completion whose label starts so, and types over its arguments. */
  abstract complete(label: string, ...values: string[]): Promise<void>;
  abstract format(): Promise<void>;
  /** Asks a goal from the prompt. */
  abstract ask(goal: string): Promise<void>;
  /** Takes the way to go on with the goal that was asked. */
  abstract takeOffer(title: string): Promise<void>;
  abstract moreAnswers(): Promise<void>;
  abstract stopGoals(): Promise<void>;
  /** Changes these options, and keeps the others. */
  abstract configure(options: Options): Promise<void>;
  abstract restartServer(): Promise<void>;
  abstract close(): Promise<void>;
  /** What was asked and answered. */
  protected abstract transcript(): Promise<string>;
  /** Wherever the editor puts warnings. */
  protected abstract messages(): Promise<string>;
  protected abstract progress(): Promise<string>;
  /** Runs the file's tests, and reads each one's status. */
  protected abstract tests(): Promise<Record<string, string>>;
  /** Opens a list, waits a moment for `texts` in it, and returns to the program. */
  protected abstract tryList(list: List, texts: string[]): Promise<void>;
  /** Asks for the signature of the call around the cursor, and waits a moment for `text` in it. */
  protected abstract trySignature(text: string): Promise<void>;
  protected abstract growSelection(): Promise<void>;
  protected abstract jump(position: Position): Promise<void>;
  /** Asks for the hover at the cursor, unless it is open, and reads it. */
  protected abstract hover(): Promise<string>;
  /** Reads the message of the diagnostic at the cursor. */
  protected abstract diagnostic(): Promise<string>;

  /** Moves to the `$0` in `place`, a piece of the file as it was opened, such as `q($0b)`. */
  async moveTo(place: string): Promise<void> {
    const start = this.source.indexOf(place.replace("$0", ""));
    assert(start >= 0 && place.includes("$0"), `the file has no place ${place}`);
    const lines = this.source.slice(0, start + place.indexOf("$0")).split("\n");
    const position = { line: lines.length, column: (lines.at(-1) ?? "").length + 1 };
    await this.jump(position);
    await this.seeCursor(position);
  }

  async see(...texts: string[]): Promise<void> {
    await eventually(async () => assertShows(await this.screen(), texts));
  }

  async seeNo(text: string): Promise<void> {
    await eventually(async () => assertLacks(await this.screen(), text));
  }

  async seeTranscript(...texts: string[]): Promise<void> {
    await eventually(async () => assertShows(await this.transcript(), texts));
  }

  async seeMessage(text: string): Promise<void> {
    await eventually(async () => assertShows(await this.messages(), [text]));
  }

  async seeProgress(text: string): Promise<void> {
    await eventually(async () => assertShows(await this.progress(), ["Solving", text]));
  }

  async seeTests(statuses: Record<string, string>): Promise<void> {
    await eventually(async () => assert.deepEqual(await this.tests(), statuses));
  }

  async seeList(list: List, ...texts: string[]): Promise<void> {
    await eventually(() => this.tryList(list, texts));
  }

  async seeSignature(place: string, text: string): Promise<void> {
    await this.moveTo(place);
    await eventually(() => this.trySignature(text));
  }

  async seeHighlights(place: string, ...uses: string[]): Promise<void> {
    await eventually(async () => {
      await this.moveTo(place);
      await eventually(async () => assert.deepEqual(await this.stretches("use"), uses), GESTURE);
    });
  }

  /** Grows the selection from `place` until it is `text`. Editors differ in the steps on the way. */
  async selectAround(place: string, text: string): Promise<void> {
    const selection = async (): Promise<string> => (await this.stretches("selection")).join("");
    await eventually(async () => {
      await this.moveTo(place);
      for (let last = await selection(); last !== text; last = await selection()) {
        assert(text.includes(last), `the selection grew to “${last}”`);
        await this.growSelection();
        await eventually(
          async () => assert((await selection()).length > Math.max(1, last.length), "it did not grow"),
          GESTURE,
        );
      }
    });
  }

  /** Waits until exactly these are marked. */
  async seeMarks(...marked: string[]): Promise<void> {
    await eventually(async () => assert.deepEqual(await this.stretches("error"), marked));
  }

  async seeCursor(position: Position): Promise<void> {
    await eventually(async () => assert.deepEqual(await this.cursor(), position));
  }

  async seeHover(place: string, ...texts: string[]): Promise<void> {
    await this.moveTo(place);
    await eventually(async () => assertShows(await this.hover(), texts));
  }

  async seeDiagnostic(place: string, ...texts: string[]): Promise<void> {
    await this.moveTo(place);
    await eventually(async () => assertShows(await this.diagnostic(), texts));
  }

  /** Waits until the texts of a group share a colour, which no other group has. */
  async seeColours(...groups: string[][]): Promise<void> {
    await eventually(async () => {
      const colours = await Promise.all(groups.map((group) => Promise.all(group.map((text) => this.colourOf(text)))));
      const found = `${JSON.stringify(groups)} have the colours ${JSON.stringify(colours)}`;
      assert(
        colours.every((group) => new Set(group).size === 1) && new Set(colours.flat()).size === groups.length,
        found,
      );
    });
  }
}

/** Makes each run of white space one space, so that padding and wrapping do not matter. */
function squeeze(text: string): string {
  return text.replace(/\s+/g, " ");
}

export function assertShows(shown: string, texts: string[]): void {
  for (const text of texts) assert(squeeze(shown).includes(text), `“${text}” is not in:\n${shown}`);
}

function assertLacks(shown: string, text: string): void {
  assert(!squeeze(shown).includes(text), `“${text}” is still in:\n${shown}`);
}

/** Reads the cursor's position from a status line. */
export function positionIn(status: string): Position {
  const match = /Ln (\d+), Col (\d+)/.exec(status);
  assert(match, `there is no position in:\n${status}`);
  return { line: Number(match[1]), column: Number(match[2]) };
}

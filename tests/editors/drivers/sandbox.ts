// Temporary folders and environments, which keep the tests away from the user's own files and editors.

import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const REPOSITORY = path.resolve(import.meta.dirname, "../../..");

/** A file to open. */
export interface Program {
  name: string;
  text: string;
  /** The other files of its folder, by name. */
  others?: Record<string, string>;
}

/** A copy of a program of the repository. */
export function programAt(file: string): Program {
  return { name: path.basename(file), text: fs.readFileSync(path.join(REPOSITORY, file), "utf8") };
}

/** The path of a tool that the calling script has installed. */
export function tool(variable: "TILELP_CODE" | "TILELP_NVIM" | "TILELP_SERVER" | "TILELP_VSIX"): string {
  const value = process.env[variable];
  if (!value) throw new Error(`${variable} is not set: run this through scripts/test or scripts/screenshots`);
  return value;
}

/** Where to keep the last screen of a test, if `TILELP_SCREENS` names a folder for them. */
export function screenFile(test: string, extension: string): string | undefined {
  const folder = process.env.TILELP_SCREENS;
  if (folder) fs.mkdirSync(folder, { recursive: true });
  return folder && path.join(folder, `${test.replace(/\W+/g, "-")}.${extension}`);
}

const root = fs.mkdtempSync(path.join(os.tmpdir(), "tilelp-"));
process.on("exit", () => fs.rmSync(root, { recursive: true, force: true, maxRetries: 5 }));
// Without a handler, a signal would skip the handlers of `exit`, and leave editors running.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

/** A new folder with these files in it, removed when the process ends. */
export function temporaryFolder(files: Record<string, string> = {}): string {
  const folder = fs.mkdtempSync(path.join(root, "t"));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return folder;
}

/** The environment of a user whose home is `home`, and who has no `tilelp` on `PATH`. */
export function newUser(home: string): NodeJS.ProcessEnv {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const PATH = folders.filter((folder) => !fs.existsSync(path.join(folder, "tilelp"))).join(path.delimiter);
  return { HOME: home, PATH, LANG: "C.UTF-8" };
}

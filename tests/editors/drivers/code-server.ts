// VS Code with the packaged extension installed, served on this machine, and a browser to show it.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import path from "node:path";
import type { Browser } from "playwright-core";
import { launchBrowser } from "./browser.ts";
import { eventually } from "./eventually.ts";
import { newUser, temporaryFolder, tool } from "./sandbox.ts";

/** Nothing here concerns the extension. */
const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "chat.disableAIFeatures": true,
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "files.autoSave": "off",
  "git.enabled": false,
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "editor.fontFamily": "DejaVu Sans Mono",
};

/** Stands for any other extension that declares the language `prolog`. */
const PROLOG_EXTENSION = {
  name: "prolog",
  publisher: "test",
  version: "1.0.0",
  engines: { vscode: "*" },
  contributes: { languages: [{ id: "prolog", extensions: [".pro"] }] },
};

export interface CodeServer {
  /** Host and port. */
  address: string;
  browser: Browser;
  stop(): Promise<void>;
}

export async function startCodeServer(): Promise<CodeServer> {
  const home = temporaryFolder({
    "data/User/settings.json": JSON.stringify(SETTINGS),
    "extensions/test.prolog-1.0.0/package.json": JSON.stringify(PROLOG_EXTENSION),
  });
  const env = newUser(home);
  const own = ["--config", "/dev/null", "--user-data-dir", path.join(home, "data")];
  own.push("--extensions-dir", path.join(home, "extensions"));
  execFileSync(tool("TILELP_CODE"), [...own, "--install-extension", tool("TILELP_VSIX")], { env });

  const serve = ["--auth", "none", "--bind-addr", "127.0.0.1:0", "--disable-workspace-trust", "--disable-proxy"];
  // In a process group of its own, so that its extension hosts and their servers end with it.
  const { pid, stdout, stderr } = spawn(tool("TILELP_CODE"), [...own, ...serve], { env, detached: true });
  assert(pid, "code-server did not start");
  const kill = (): void => void process.kill(-pid, "SIGKILL");
  process.prependListener("exit", kill);
  let log = "";
  for (const stream of [stdout, stderr]) stream.on("data", (chunk: Buffer) => (log += chunk.toString()));

  const address = await eventually(
    () => /listening on http:\/\/(127\.0\.0\.1:\d+)\//.exec(log)?.[1] ?? assert.fail(`code-server said:\n${log}`),
  );
  const browser = await launchBrowser();
  const stop = async (): Promise<void> => {
    await browser.close();
    process.off("exit", kill);
    kill();
  };
  return { address, browser, stop };
}

// Bundles the extension and packs it, with a server inside, as a .vsix for this platform.
// Usage: node package.mjs SERVER OUTPUT.vsix

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const here = import.meta.dirname;
const SHIPPED = [
  "package.json",
  "README.md",
  "language-configuration.json",
  "media/icon.png",
  "syntaxes",
  "walkthrough",
];

/**
 * The licence of each package that went into the bundle.
 * @param {string[]} inputs
 * @returns {string}
 */
function notices(inputs) {
  const packages = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const notice = (/** @type {string} */ name) => {
    const folder = path.join(here, name);
    const licence = fs.readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${name} has no licence file`);
    return `# ${path.basename(name)}\n\n${fs.readFileSync(path.join(folder, licence), "utf8")}`;
  };
  return [...packages].sort().map(notice).join("\n\n");
}

const [server, output] = process.argv.slice(2);
if (!server || !output) {
  console.error("usage: node package.mjs SERVER OUTPUT.vsix");
  process.exit(2);
}

const stage = fs.mkdtempSync(path.join(os.tmpdir(), "tilelp-vsix-"));
try {
  for (const file of SHIPPED) fs.cpSync(path.join(here, file), path.join(stage, file), { recursive: true });
  fs.cpSync(path.join(here, "../../LICENSE"), path.join(stage, "LICENSE"));
  fs.cpSync(server, path.join(stage, "server", `tilelp${process.platform === "win32" ? ".exe" : ""}`), {
    dereference: true,
  });
  const { metafile } = await build({
    absWorkingDir: here,
    entryPoints: ["src/extension.ts"],
    outfile: path.join(stage, "extension.js"),
    bundle: true,
    minify: true,
    metafile: true,
    platform: "node",
    target: "node20",
    external: ["vscode"],
  });
  await build({
    absWorkingDir: here,
    entryPoints: ["webview/page.ts", "webview/page.css"],
    outdir: path.join(stage, "webview"),
    bundle: true,
    minify: true,
  });
  fs.writeFileSync(path.join(stage, "NOTICES.txt"), notices(Object.keys(metafile.inputs)));
  // The stage holds only what ships, but vsce warns unless it is told what to leave out.
  fs.writeFileSync(path.join(stage, ".vscodeignore"), "");
  await createVSIX({
    cwd: stage,
    packagePath: path.resolve(output),
    target: `${process.platform}-${process.arch}`,
    dependencies: false,
    allowMissingRepository: true,
  });
} finally {
  fs.rmSync(stage, { recursive: true });
}

// The real server, behind a go-between that makes one reply about the tile view arrive after the next.
// Usage: late-server.ts SERVER LINE FILE. It holds the first reply about LINE (from 0), and then creates FILE.

import { spawn } from "node:child_process";
import fs from "node:fs";
import type { Readable } from "node:stream";

interface Message {
  id?: number;
  method?: string;
  params?: { position?: { line: number } };
}

/** Calls `receive` with each message of `stream`, and with its bytes. */
function read(stream: Readable, receive: (message: Message, bytes: Buffer) => void): void {
  let pending = Buffer.alloc(0);
  stream.on("data", (chunk: Buffer) => {
    pending = Buffer.concat([pending, chunk]);
    for (let start; (start = pending.indexOf("\r\n\r\n") + 4) >= 4;) {
      const end = start + Number(/\d+/.exec(pending.toString("ascii", 0, start))?.[0]);
      if (pending.length < end) return;
      receive(JSON.parse(pending.toString("utf8", start, end)) as Message, pending.subarray(0, end));
      pending = pending.subarray(end);
    }
  });
}

const [executable = "", line, signal = ""] = process.argv.slice(2);
const server = spawn(executable, ["lsp"], { stdio: ["pipe", "pipe", "inherit"] });
server.on("exit", () => process.exit());
process.stdin.on("end", () => server.stdin.end());

const views = new Set<number | undefined>();
let late: number | undefined;
let held: Buffer | undefined;

read(process.stdin, ({ id, method, params }, bytes) => {
  if (method === "tilelp/tileView") {
    views.add(id);
    if (params?.position?.line === Number(line)) late ??= id;
  }
  server.stdin.write(bytes);
});

read(server.stdout, ({ id, method }, bytes) => {
  const isView = method === undefined && views.has(id);
  if (isView && id === late) {
    held = bytes;
    fs.writeFileSync(signal, "");
  } else if (isView && held) {
    process.stdout.write(Buffer.concat([bytes, held]));
    held = undefined;
  } else {
    process.stdout.write(bytes);
  }
});

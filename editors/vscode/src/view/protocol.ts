// The tile view's protocol extension, as docs/protocol.md specifies it.

import { type Position, type Range, RequestType } from "vscode-languageclient/node";

export interface ViewParams {
  textDocument: { uri: string };
  position: Position;
  state?: unknown;
  only?: "html";
}

export type Format = "svg" | "latex";

export type Action = { title: string } & (
  { kind: "jump"; range: Range } | { kind: "state"; state: unknown } | { kind: "export"; format: Format }
);

export interface View {
  title: string;
  range: Range;
  state: unknown;
  html: string;
  css: string;
  actions: Record<string, Action>;
}

export interface Export {
  text: string;
  fileName: string;
}

export const VIEW = new RequestType<ViewParams, View | null, void>("tilelp/tileView");
export const EXPORT = new RequestType<ViewParams & { format: Format }, Export | null, void>("tilelp/export");

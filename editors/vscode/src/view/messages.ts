// What the extension and the page in its webview say to each other.

export type ToPage =
  | {
      kind: "view";
      /** Differs when the view is of another clause or goal. */
      subject: string;
      html: string;
      css: string;
      /** Each action's title, by its id. */
      titles: Record<string, string>;
    }
  | { kind: "sentence"; text: string };

export type FromPage = { kind: "ready" } | { kind: "choose"; id: string } | { kind: "leave" };

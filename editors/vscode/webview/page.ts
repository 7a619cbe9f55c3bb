// The script of the tile view's page: shows the server's drawing, and makes it work by mouse and by keyboard.

import type { FromPage, ToPage } from "../src/view/messages";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

type Choice = HTMLElement | SVGElement;

const extension = acquireVsCodeApi();
const main = document.querySelector("main") ?? document.body;
const sheet = new CSSStyleSheet();
document.adoptedStyleSheets = [sheet];

let shown: ToPage | undefined;

function choices(): Choice[] {
  return [...main.querySelectorAll<Choice>("[data-action]")];
}

function choiceAt(target: EventTarget | null): Choice | null {
  return target instanceof Element ? target.closest<Choice>("[data-action]") : null;
}

function choose(id: string | undefined): void {
  if (id !== undefined) extension.postMessage({ kind: "choose", id });
}

/** The focus stays on its action if the view still has it. A view of something else starts at the top. */
function show(content: ToPage): void {
  const before = shown;
  shown = content;
  if (content.kind === "sentence") {
    const sentence = Object.assign(document.createElement("p"), { className: "sentence", textContent: content.text });
    main.replaceChildren(sentence);
    return;
  }
  const same = before?.kind === "view" && before.subject === content.subject;
  if (same && before.html === content.html) return;
  const focused = choiceAt(document.activeElement)?.dataset.action;
  sheet.replaceSync(content.css);
  main.innerHTML = content.html;
  for (const choice of choices()) {
    const title = content.titles[choice.dataset.action ?? ""] ?? "";
    if (choice instanceof HTMLElement) choice.title ||= title;
    else choice.role ??= "button";
    choice.ariaDescription ??= title;
  }
  if (!same) window.scrollTo(0, 0);
  // Focusing a page that lacks the focus would take it from the editor, where the user is typing.
  if (!document.hasFocus()) return;
  const again = same ? choices().find((choice) => choice.dataset.action === focused) : undefined;
  if (again) again.focus();
  else main.focus({ preventScroll: true });
}

window.addEventListener("message", (event: MessageEvent<ToPage>) => show(event.data));
main.addEventListener("click", (event) => choose(choiceAt(event.target)?.dataset.action));
document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.altKey || event.metaKey) return;
  const choice = choiceAt(event.target);
  // A button makes a click of these keys by itself.
  if (choice instanceof SVGElement && (event.key === "Enter" || event.key === " ")) choose(choice.dataset.action);
  else if (event.key === "Backspace") choose("back");
  else if (event.key === "Escape") extension.postMessage({ kind: "leave" });
  else return;
  event.preventDefault();
});
extension.postMessage({ kind: "ready" });

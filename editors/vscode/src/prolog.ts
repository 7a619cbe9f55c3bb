// Tells Prolog from Perl, by the first line of code.

/** How many characters of comments may come before the first line of code. */
const HEAD = 50_000;

/** Perl's `%name = …` is no comment. */
const COMMENT = /\s*(%(?![A-Za-z_]\w*\s*=).*|\/\*[^]*?\*\/)/y;

/** How a script, a directive, a goal, a rule or a fact starts. No Perl does. The Neovim plugin has the same rule. */
const CLAUSE = /^(#!.*(swipl|prolog)|[:?]-|[a-z]\w*(\(.*\))?\s*(:-|-->)|[a-z]\w*\(.*\)\.\s*(%|$))/;

export function isPlainlyProlog(text: string): boolean {
  const head = text.slice(0, HEAD);
  let start = (COMMENT.lastIndex = 0);
  while (COMMENT.test(head)) start = COMMENT.lastIndex;
  return CLAUSE.test(/\S.*/.exec(head.slice(start))?.[0] ?? "");
}

//! The answers written under a goal: `%@` lines, or Scryer's and Trealla's indented answers.

use super::recovery::Damaged;
use super::window::{Bracket, Kind, NECKS, Token, Window};
use crate::{Operators, Pinned};

/// The names with which a top level starts an answer that binds nothing, apart from errors.
const OUTCOMES: &[&str] = &[
    "maybe", "loops", "throw", "error", "outputs", "sto", "dif", "freeze", "when", "clpz", "clpfd",
    "clpb", "...",
];

/// What follows a goal.
pub(super) struct Answers {
    /// The span counts from the start of the window.
    pub(super) pinned: Option<Pinned>,
    /// The index of the first token after them.
    pub(super) end: usize,
    /// The index of the last token that was looked at, which may not exist.
    pub(super) seen: usize,
}

/// The `%@` lines from the token `start` on, the first directly under the token before it.
pub(super) fn marked(window: &Window, start: usize) -> Answers {
    let count = window.tokens[start - 1..]
        .array_windows()
        .take_while(|&&[last, next]| {
            next.kind == Kind::PinnedAnswer && window.is_directly_after(last, next)
        })
        .count();
    let lines = &window.tokens[start..start + count];
    let texts = lines.iter().map(|&line| &window.text_of(line)["%@".len()..]);
    Answers { pinned: pin(lines, texts), end: start + count, seen: start + count }
}

/// The answers from the token `start` on, under a `?-` that is indented by `margin`.
pub(super) fn indented(
    window: &Window,
    operators: &Operators,
    start: usize,
    margin: usize,
) -> Answers {
    let mut end = start;
    let seen = loop {
        let run = indented_run(window, end, margin);
        let length = answer_length(window, operators, window.tokens[end - 1], run);
        if length == 0 {
            break end + run.len();
        }
        end += length;
        if length < run.len() {
            break end - length + run.len();
        }
    };
    let tokens = &window.tokens[start..end];
    let text = match tokens {
        [] => "",
        [first, ..] => &window.text[first.span.cover(window.tokens[end - 1].span).range()],
    };
    let lines = text.split(['\n', '\r']).filter(|line| !line.is_empty());
    Answers { pinned: pin(tokens, lines), end, seen }
}

fn pin<'a>(tokens: &[Token], lines: impl Iterator<Item = &'a str>) -> Option<Pinned> {
    let span = tokens.first()?.span.cover(tokens.last()?.span);
    Some(Pinned { span, text: lines.map(str::trim).collect::<Vec<_>>().join("\n") })
}

/// The tokens from `start` to a full stop, as far as their lines are indented past `margin` or
/// start with the punctuation between answers.
fn indented_run(window: &Window, start: usize, margin: usize) -> &[Token] {
    let tokens = &window.tokens[start..];
    for (index, &token) in tokens.iter().enumerate() {
        let continues = index > 0
            && (matches!(token.kind, Kind::Bar | Kind::Comma | Kind::Close(_))
                || window.is_any(token, &[";"]));
        let is_inside = window.indentation(token).map_or(index > 0, |blanks| blanks > margin);
        if token.kind.is_aside() || !(continues || is_inside) {
            return &tokens[..index];
        }
        if token.kind == Kind::FullStop {
            return &tokens[..=index];
        }
    }
    tokens
}

/// How many tokens of `run` are an answer rather than a clause that happens to be indented.
fn answer_length(window: &Window, operators: &Operators, before: Token, run: &[Token]) -> usize {
    let mut start =
        run.iter().copied().skip_while(|token| token.kind == Kind::Open(Bracket::Round));
    let Some(first) = start.next() else { return 0 };
    let looks_like_answer = match first.kind {
        Kind::Variable => start.next().is_some_and(|relation| {
            window.is_any(relation, &["=", "in", "ins"])
                || window.text_of(relation).starts_with('#')
        }),
        Kind::Name if window.is_any(first, &["true", "false"]) => true,
        Kind::Name => {
            (window.is_any(first, OUTCOMES) || window.text_of(first).ends_with("_error"))
                && window.is_directly_after(before, run[0])
        }
        _ => false,
    };
    if !looks_like_answer {
        return 0;
    }
    let answer = Damaged::new(window, operators, run).pieces().next().unwrap_or(run);
    let mut depth = 0;
    let has_neck = answer.iter().any(|&token| {
        depth += i32::from(matches!(token.kind, Kind::Open(_)));
        depth -= i32::from(matches!(token.kind, Kind::Close(_)));
        depth <= 0 && window.is_any(token, NECKS)
    });
    if has_neck { 0 } else { answer.len() }
}

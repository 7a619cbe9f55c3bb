//! Lays out a file: each item that can be read, and the space between items.

use std::fmt::Write;

use ropey::Rope;
use tilelp_syntax::{Indicator, ItemKind, Located, SourceFile, Span};

use crate::comments::{self, Layout};
use crate::{Formatting, Untouched, item};

/// Two blank lines may part the sections of a file.
const MOST_LINE_BREAKS: usize = 3;

/// The changes that lay out `text`, which `file` was read from.
pub fn format(file: &SourceFile, text: &Rope) -> Formatting {
    let text = String::from(text);
    let mut writer =
        Writer { text: &text, ending: line_ending(&text), result: Formatting::default() };
    let mut last: Option<Piece> = None;
    for located in file.items() {
        let span = located.place(located.span);
        let is_in_comment = text[span.range()].starts_with('%');
        if is_in_comment || last.as_ref().is_some_and(|last| span.start < last.end) {
            continue;
        }
        let piece = writer.piece(located, last.as_ref());
        writer.gap(last.as_ref(), Some(&piece));
        match &piece.laid {
            Ok(laid) => writer.replace(span, &laid.replace('\n', writer.ending)),
            Err(reason) => writer.result.untouched.push((span, *reason)),
        }
        last = Some(piece);
    }
    writer.gap(last.as_ref(), None);
    writer.result
}

/// An item, and what its neighbours need to know of it.
struct Piece {
    start: u32,
    /// After its pinned answers, which stay as they are.
    end: u32,
    laid: Result<String, Untouched>,
    /// It lacks its full stop, so other Prologs read on into the next.
    runs_on: bool,
    predicate: Option<Indicator>,
}

impl Piece {
    fn is_unreadable(&self) -> bool {
        self.laid == Err(Untouched::Unreadable)
    }

    /// Whether a blank line belongs between the two. Rows of facts may stay together.
    fn is_parted_from(&self, next: &Self) -> bool {
        let is_tall = |piece: &Self| piece.laid.as_ref().is_ok_and(|laid| laid.contains('\n'));
        self.predicate != next.predicate && (is_tall(self) || is_tall(next))
    }
}

struct Writer<'a> {
    text: &'a str,
    ending: &'static str,
    result: Formatting,
}

impl Writer<'_> {
    fn piece(&self, located: Located<'_>, last: Option<&Piece>) -> Piece {
        let span = located.place(located.span);
        let written = &self.text[span.range()];
        let laid = match &located.kind {
            ItemKind::Broken(_) => Err(Untouched::Unreadable),
            _ if last.is_some_and(|last| last.runs_on) => Err(Untouched::Unreadable),
            _ => item::format(written, &located.operators),
        };
        let (end, predicate) = match &located.kind {
            ItemKind::Goal(goal) => {
                (goal.pinned.as_ref().map(|it| located.place(it.span).end), None)
            }
            ItemKind::Clause(clause) => (None, clause.head().indicator()),
            _ => (None, None),
        };
        let runs_on = !written.ends_with('.');
        Piece { start: span.start, end: end.unwrap_or(span.end), laid, runs_on, predicate }
    }

    /// Lays out the text between two items, or at an end of the file.
    fn gap(&mut self, last: Option<&Piece>, next: Option<&Piece>) {
        // How the reader recovers from a mistake depends on the indentation around it.
        if last.is_some_and(|it| it.is_unreadable() && (it.runs_on || next.is_none()))
            || next.is_some_and(Piece::is_unreadable)
        {
            return;
        }
        let end = next.map_or(self.text.len() as u32, |next| next.start);
        let span = Span::new(last.map_or(0, |last| last.end), end);
        let (comments, after) = comments::split(&self.text[span.range()]);
        let mut new = String::new();
        for (index, &(before, comment)) in comments.iter().enumerate() {
            let is_first = last.is_none() && index == 0;
            let breaks = if is_first { 0 } else { kept_breaks(before) };
            write!(new, "{}{}{comment}", self.ending.repeat(breaks), before.indentation()).ok();
        }
        let breaks = match (last, next) {
            (None, _) if comments.is_empty() => 0,
            (_, None) => 1,
            (Some(last), Some(next)) if comments.is_empty() && last.is_parted_from(next) => {
                kept_breaks(after).max(2)
            }
            _ => kept_breaks(after).max(1),
        };
        self.replace(span, &(new + &self.ending.repeat(breaks)));
    }

    fn replace(&mut self, span: Span, new: &str) {
        if self.text[span.range()] != *new {
            self.result.edits.push((span, new.into()));
        }
    }
}

fn kept_breaks(layout: Layout<'_>) -> usize {
    layout.line_breaks().min(MOST_LINE_BREAKS)
}

/// The file's line ending. If it has several, the choice must not rest on one that formatting removes.
fn line_ending(text: &str) -> &'static str {
    match (text.matches('\n').count(), text.matches("\r\n").count()) {
        (0, _) if text.contains('\r') => "\r",
        (feeds @ 1.., pairs) if feeds == pairs => "\r\n",
        _ => "\n",
    }
}

//! Hands out an item's tokens in order, each once, and the gaps between them with their comments.

use pretty::Doc::{BorrowedText, OwnedText, RenderLen};
use pretty::{Arena, DocAllocator, DocBuilder};
use tilelp_syntax::{Operators, Span};

use crate::Untouched;
use crate::comments::{self, Layout};

pub(crate) const INDENT: isize = 4;
pub(crate) const MAX_DEPTH: usize = 100;
const TAB_STOP: usize = 8;

pub(crate) type Doc<'a> = DocBuilder<'a, Arena<'a>>;
pub(crate) type Laid<'a> = Result<Doc<'a>, Untouched>;

/// What should stand between two tokens, where no comment does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Gap {
    Tight,
    Space,
    /// A space, or this many if the group does not fit on a line.
    Padding(usize),
    /// Nothing, or this many spaces if the group does not fit on a line.
    Margin(usize),
    /// A space, or a line break if the group does not fit on a line.
    Line,
    /// Nothing, or a line break if the group does not fit on a line.
    Edge,
    /// A space, or a line break if what comes next does not fit.
    Fill,
    /// A line break, or two if the author left a blank line.
    Break,
}

pub(crate) struct Cursor<'a> {
    pub(crate) arena: &'a Arena<'a>,
    pub(crate) operators: &'a Operators,
    text: &'a str,
    tokens: Vec<Span>,
    next: usize,
    depth: usize,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(arena: &'a Arena<'a>, text: &'a str, operators: &'a Operators) -> Self {
        Self { arena, operators, text, tokens: tilelp_syntax::tokens(text), next: 0, depth: 0 }
    }

    pub(crate) fn is_done(&self) -> bool {
        self.next == self.tokens.len()
    }

    /// The text of the next token, which is empty at the end.
    pub(crate) fn peek(&self) -> &'a str {
        self.peek_at(0)
    }

    /// The text of the token so many after the next.
    pub(crate) fn peek_at(&self, ahead: usize) -> &'a str {
        self.tokens.get(self.next + ahead).map_or("", |span| &self.text[span.range()])
    }

    /// Where the next token starts.
    pub(crate) fn position(&self) -> u32 {
        self.tokens.get(self.next).map_or(u32::MAX, |span| span.start)
    }

    /// Whether the next token is a name with its arguments' bracket.
    pub(crate) fn is_at_functor(&self) -> bool {
        self.peek_at(1) == "(" && !self.is_apart(1)
    }

    /// The text of the last token that was taken.
    pub(crate) fn last(&self) -> &'a str {
        self.next.checked_sub(1).map_or("", |index| &self.text[self.tokens[index].range()])
    }

    /// Whether anything stands before the next token, or before the one so many after it.
    pub(crate) fn is_apart(&self, ahead: usize) -> bool {
        !self.written_gap(ahead).is_empty()
    }

    /// Whether the author started a new line for the next token.
    pub(crate) fn is_on_new_line(&self) -> bool {
        self.written_gap(0).contains(['\r', '\n'])
    }

    /// Whether the author broke the line between two bytes.
    pub(crate) fn is_broken(&self, start: u32, end: u32) -> bool {
        self.text.get(start as usize..end as usize).is_some_and(|it| it.contains(['\r', '\n']))
    }

    /// Lays out something one level further in.
    pub(crate) fn inside(&mut self, lay_out: impl FnOnce(&mut Self) -> Laid<'a>) -> Laid<'a> {
        if self.depth == MAX_DEPTH {
            return Err(Untouched::TooDeep);
        }
        self.depth += 1;
        let laid = lay_out(self);
        self.depth -= 1;
        laid
    }

    /// The next token. The gap before it must have been taken, or its comments are lost.
    pub(crate) fn take(&mut self) -> Laid<'a> {
        let span = self.tokens.get(self.next).ok_or(Untouched::Fragile)?;
        self.next += 1;
        Ok(self.verbatim(&self.text[span.range()]))
    }

    /// The next token, after the gap before it.
    pub(crate) fn take_after(&mut self, gap: Gap) -> Laid<'a> {
        Ok(self.gap(gap) + self.take()?)
    }

    /// The gap before the next token. A comment stays on the line of a token, or on its own.
    pub(crate) fn gap(&self, wanted: Gap) -> Doc<'a> {
        let (comments, after) = comments::split(self.written_gap(0));
        if comments.is_empty() {
            return self.layout(wanted, after);
        }
        let mut doc = self.arena.nil();
        for (index, &(before, comment)) in comments.iter().enumerate() {
            doc += if before.line_breaks() > 0 {
                self.layout(Gap::Break, before) + self.verbatim(comment)
            } else if index == 0 && comment.starts_with('%') {
                self.remark(wanted, before, comment)
            } else {
                self.arena.space() + self.verbatim(comment)
            };
        }
        let wanted = match wanted {
            _ if after.line_breaks() > 0 => Gap::Break,
            Gap::Tight | Gap::Margin(_) | Gap::Padding(_) if !after.0.is_empty() => Gap::Space,
            wanted => wanted,
        };
        doc + self.layout(wanted, after)
    }

    fn layout(&self, gap: Gap, written: Layout<'_>) -> Doc<'a> {
        let arena = self.arena;
        match gap {
            Gap::Tight => arena.nil(),
            Gap::Space => arena.space(),
            Gap::Padding(width) => arena.text(" ".repeat(width)).flat_alt(" "),
            Gap::Margin(width) => arena.text(" ".repeat(width)).flat_alt(arena.nil()),
            Gap::Line => arena.line(),
            Gap::Edge => arena.line_(),
            Gap::Fill => arena.softline(),
            Gap::Break if written.line_breaks() > 1 => self.verbatim("\n") + arena.hardline(),
            Gap::Break => arena.hardline(),
        }
    }

    /// A comment that ends a line of code. One that was set apart keeps its column, as it may be
    /// one of a row. Its length never makes the code before it break.
    fn remark(&self, wanted: Gap, before: Layout<'_>, comment: &'a str) -> Doc<'a> {
        let arena = self.arena;
        let end = self.tokens[self.next - 1].end as usize + before.0.len();
        let line = self.text[..end].rsplit(['\r', '\n']).next().unwrap_or_default();
        let (least, column) = match wanted {
            Gap::Padding(width) | Gap::Margin(width) => (width, 0),
            _ if matches!(before.0, "" | " ") => (1, 0),
            _ => (1, line.chars().fold(0, advance)),
        };
        arena.column(move |at| {
            let padding = " ".repeat(column.saturating_sub(at).max(least));
            arena.alloc(RenderLen(0, arena.alloc(OwnedText((padding + comment).into()))))
        })
    }

    /// Text whose later lines get no indentation.
    fn verbatim(&self, text: &'a str) -> Doc<'a> {
        let arena = self.arena;
        if !text.contains(['\r', '\n']) {
            return arena.text(text);
        }
        // A break is indented as what follows it, so an empty line must be a document too.
        let line = |line: &'a str| {
            if line.is_empty() {
                DocBuilder(arena, BorrowedText("").into())
            } else {
                arena.text(line)
            }
        };
        let lines = arena.intersperse(comments::lines(text).map(line), arena.hardline()).into_doc();
        arena.nesting(move |depth| {
            DocBuilder(arena, lines.into()).nest(-(depth as isize)).into_doc()
        })
    }

    fn written_gap(&self, ahead: usize) -> &'a str {
        let index = self.next + ahead;
        match index.checked_sub(1).and_then(|before| self.tokens.get(before..=index)) {
            Some([before, after]) => &self.text[before.end as usize..after.start as usize],
            _ => "",
        }
    }
}

fn advance(column: usize, character: char) -> usize {
    if character == '\t' { (column / TAB_STOP + 1) * TAB_STOP } else { column + 1 }
}

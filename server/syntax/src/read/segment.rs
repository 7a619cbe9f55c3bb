//! Reads a file one segment at a time, through a window that moves over its text.
//!
//! Segments tile the text: each runs from the end of the last to a full stop, or to the end of a
//! commented goal, and on over any pinned answers. Reading can start at any of these boundaries.

use ropey::Rope;
use tree_sitter::Parser;

use super::recovery::Damaged;
use super::statement::Statement;
use super::window::{self, Kind, Token, Window};
use super::{Context, answers};
use crate::annotation::may_annotate;
use crate::{Broken, DoubleQuotes, Item, ItemKind, Pinned, Role, Span, SyntaxError, Term};

/// The first window is small, because most edits need only a few clauses.
const FIRST_WINDOW: u32 = 512;
/// Windows grow to this size, and past it only for a segment that does not fit. The tree of a
/// larger one leaves the processor's cache.
const USUAL_WINDOW: u32 = 8 * 1024;

pub(crate) struct Segment {
    /// Where it is in the file.
    pub(crate) span: Span,
    /// Text from here on has no bearing on how it is read.
    pub(crate) horizon: u32,
    /// Whether the operators and flags of its first item are all that it was read with.
    pub(crate) is_restart: bool,
    /// Whether an annotation may stand in it.
    pub(crate) is_annotated: bool,
    /// One, unless a broken clause ran into the next or has a commented goal inside.
    pub(crate) items: Vec<Read>,
}

/// An item, its offset, and the flag with which it was read.
pub(crate) struct Read {
    pub(crate) offset: u32,
    pub(crate) item: Item,
    pub(crate) double_quotes: DoubleQuotes,
}

/// The segments of a file from some boundary on.
pub(crate) struct Segments<'a> {
    text: &'a Rope,
    parser: Parser,
    window: Window,
    /// Where the window starts in the file.
    base: u32,
    /// The first of the window's tokens that has not been read.
    next: usize,
    /// Where the last segment ended.
    position: u32,
    context: Context,
}

impl<'a> Segments<'a> {
    pub(crate) fn new(text: &'a Rope, position: u32, context: Context) -> Self {
        let (parser, window) = (window::parser(), Window::default());
        Self { text, parser, window, base: position, next: 0, position, context }
    }

    /// What is in force after the last segment.
    pub(crate) fn context(&self) -> &Context {
        &self.context
    }

    fn move_window(&mut self) {
        let last_size = self.window.text.len() as u32;
        let unread = self.base + last_size - self.position;
        let size = (2 * last_size).clamp(FIRST_WINDOW, USUAL_WINDOW).max(2 * unread);
        let end = ((self.position + size) as usize).min(self.text.len_bytes());
        let slice = |start: u32| {
            let [start, end] = [start as usize, end].map(|byte| self.text.byte_to_char(byte));
            String::from(self.text.slice(start..end))
        };
        if self.base == self.position && last_size > 0 {
            self.window.extend(&mut self.parser, &slice(self.base + last_size));
        } else {
            self.window = Window::parse(&mut self.parser, slice(self.position), self.position == 0);
            (self.base, self.next) = (self.position, 0);
        }
    }
}

impl Iterator for Segments<'_> {
    type Item = Segment;

    fn next(&mut self) -> Option<Segment> {
        loop {
            let window_end = self.base + self.window.text.len() as u32;
            let is_last_window = window_end as usize == self.text.len_bytes();
            let mut reader = SegmentReader {
                window: &self.window,
                base: self.base,
                context: self.context.clone(),
                items: Vec::new(),
                end: self.next,
                seen: self.next,
            };
            if reader.read(is_last_window) {
                let horizon = reader.horizon(self.next);
                if is_last_window || horizon <= window_end {
                    let end = self.base + self.window.tokens[reader.end - 1].span.end;
                    let span = Span::new(self.position, end);
                    let is_annotated =
                        may_annotate(&self.window.text[span.relative_to(self.base).range()]);
                    let is_restart = self.context.tile_name.is_none();
                    (self.next, self.position, self.context) = (reader.end, end, reader.context);
                    return Some(Segment {
                        span,
                        horizon,
                        is_restart,
                        is_annotated,
                        items: reader.items,
                    });
                }
            } else if is_last_window {
                return None;
            }
            self.move_window();
        }
    }
}

/// Reads one segment from a window's tokens.
struct SegmentReader<'a> {
    window: &'a Window,
    base: u32,
    context: Context,
    items: Vec<Read>,
    /// The index of the first token that has not been read.
    end: usize,
    /// The index of the last token that was looked at, which may not exist.
    seen: usize,
}

impl SegmentReader<'_> {
    /// Reads a segment, and tells whether the window has one.
    fn read(&mut self, is_last_window: bool) -> bool {
        while let Some(token) = self.window.tokens.get(self.end) {
            if !token.kind.is_aside() {
                return self.sentence(is_last_window);
            }
            self.aside();
            if token.kind == Kind::GoalMark {
                return true;
            }
        }
        false
    }

    /// Reads the tokens up to the next full stop.
    fn sentence(&mut self, is_last_window: bool) -> bool {
        let window = self.window;
        let mut in_goal = false;
        let stop = window.tokens[self.end..].iter().position(|token| {
            in_goal = token.kind == Kind::GoalMark || (in_goal && token.kind != Kind::GoalEnd);
            token.kind == Kind::FullStop && !in_goal
        });
        let end = match stop {
            Some(stop) => self.end + stop + 1,
            None if is_last_window => window.tokens.len(),
            None => return false,
        };
        self.seen = end - usize::from(stop.is_some());

        let tokens = window::without_asides(&window.tokens[self.end..end]);
        let mut last = Statement { window, tokens: &tokens };
        let term = last.term(&self.context);
        if term.is_ok() {
            self.add(last, term);
        } else {
            let operators = self.context.operators.clone();
            for piece in Damaged::new(window, &operators, &tokens).pieces() {
                self.asides_before(piece[0].span.start);
                last = Statement { window, tokens: piece };
                self.add(last, last.term(&self.context));
            }
        }
        let index = self.items.len() - 1;
        self.asides_before(window.tokens[end - 1].span.end);
        self.end = end;

        if let ItemKind::Goal(_) | ItemKind::Broken(Broken { role: Role::Goal, .. }) =
            self.items[index].item.kind
        {
            let mut answers = answers::marked(window, end);
            if answers.pinned.is_none() {
                let margin = window.indentation(last.tokens[0]).unwrap_or(0);
                answers = answers::indented(window, &self.context.operators, end, margin);
            }
            self.pin(index, answers);
        }
        true
    }

    /// Moves on to the byte `position` of the window, and reads the asides on the way.
    fn asides_before(&mut self, position: u32) {
        while let Some(token) = self.window.tokens.get(self.end)
            && token.span.start < position
        {
            if token.kind.is_aside() { self.aside() } else { self.end += 1 }
        }
    }

    fn aside(&mut self) {
        let window = self.window;
        let rest = &window.tokens[self.end..];
        match rest[0].kind {
            Kind::GoalMark => {
                let length = rest.iter().take_while(|token| token.kind != Kind::GoalEnd).count();
                let goal = Statement { window, tokens: &rest[..length] };
                self.add(goal, goal.term(&self.context));
                self.pin(self.items.len() - 1, answers::marked(window, self.end + length + 1));
            }
            Kind::TileName => {
                self.context.tile_name = Some(window.text_of(rest[0]).into());
                self.end += 1;
            }
            _ => self.end += 1,
        }
    }

    fn add(&mut self, statement: Statement<'_>, term: Result<Term, SyntaxError>) {
        let Context { operators, double_quotes, .. } = &self.context;
        let (operators, double_quotes) = (operators.clone(), *double_quotes);
        let span = statement.span();
        let kind = statement.classify(term, &mut self.context);
        let is_at_margin = self.window.indentation(statement.tokens[0]) == Some(0);
        let item = Item { span: span.relative_to(span.start), kind, operators, is_at_margin };
        self.items.push(Read { offset: self.base + span.start, item, double_quotes });
    }

    fn pin(&mut self, index: usize, answers: answers::Answers) {
        let Read { offset, item, .. } = &mut self.items[index];
        if let (ItemKind::Goal(goal), Some(pinned)) = (&mut item.kind, answers.pinned) {
            let span = pinned.span.relative_to(*offset - self.base);
            goal.pinned = Some(Pinned { span, ..pinned });
        }
        self.end = answers.end;
        self.seen = self.seen.max(answers.seen);
    }

    fn horizon(&self, first: usize) -> u32 {
        let seen = self.window.tokens.get(first..=self.seen);
        seen.and_then(|seen| seen.iter().map(Token::horizon).max())
            .map_or(u32::MAX, |end| self.base + end)
    }
}

//! Hover: a clause's tile, a goal's answers, and what a call refers to.

mod built_in;
mod callee;
mod square;
mod tile;
mod values;

use tilelp_syntax::Span;

use crate::analysis::Run;
use crate::{Analysis, Style, account};

/// What to show about a part of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    /// The part that it is about.
    pub span: Span,
    /// From top to bottom.
    pub blocks: Vec<Block>,
}

/// A paragraph of an account for people. Any of them may quote the program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Block {
    /// Plain sentences, without markup.
    Prose(String),
    /// Terms.
    Code(String),
    /// Lines whose columns must line up.
    Figure(String),
    /// A picture of what a figure shows, for those who can display it.
    Image {
        /// A whole SVG document.
        svg: String,
        /// What it shows.
        description: &'static str,
    },
    /// A line between two subjects.
    Rule,
}

impl Block {
    /// What a terminal shows of it.
    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Prose(text) | Self::Code(text) | Self::Figure(text) => Some(text),
            Self::Image { .. } | Self::Rule => None,
        }
    }
}

impl Analysis {
    /// On a clause, its tile; on a goal, its account. On the name of a call there is also a word on
    /// the predicate that it calls: before the tile, but after a goal's answers. On a variable of
    /// a goal, its values. Any other name of a predicate, function or directive has its documentation.
    pub fn hover(&self, offset: u32) -> Option<Hover> {
        let snapshot = self.snapshot();
        let item = snapshot.annotated_item_at(offset)?;
        let call = snapshot.call_at(item, offset);
        let callee = match &call {
            Some(call) => Some(callee::describe(snapshot, &call.predicate)),
            None => built_in::describe(snapshot, item, offset)
                .or_else(|| callee::named_at(snapshot, offset)),
        };
        let span = item.place(item.span);
        let run = self.runs_in(span).find(|run| run.goal().span() == Some(span));
        if let Some(values) = run.and_then(|run| values::describe(run, offset)) {
            return Some(values);
        }
        let sections = match run {
            Some(run) => [Some(progress(run)), callee],
            None => [callee, snapshot.tile(item, Style::Readable).map(|tile| tile.describe())],
        };
        let blocks = sections.into_iter().flatten().collect::<Vec<_>>().join(&Block::Rule);
        let span = snapshot.tile_annotation_at(offset).map_or(span, |it| it.span);
        let span = call.map_or(span, |call| item.place(call.term.span()));
        (!blocks.is_empty()).then_some(Hover { span, blocks })
    }
}

fn progress(run: &Run) -> Vec<Block> {
    match run {
        Run::Solved(solution) => solution.account(),
        Run::Searching(_, found) if found.is_empty() => vec![Block::Prose("Searching…".into())],
        Run::Searching(_, found) => account::answers(found, false, " so far; still searching"),
    }
}

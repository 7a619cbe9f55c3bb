//! Quick fixes: small edits after which a goal has an answer. Each is tried before it is offered.

mod candidates;
mod spelling;

use ropey::Rope;
use tilelp_syntax::{Edit, ItemKind, Located, Span, Term};

use crate::limits::Watch;
use crate::search::{Effort, Query, Scheduler};
use crate::{Cancellation, Limits, Program, Verdict, explain, solve};
use candidates::Candidates;
pub use spelling::is_near_miss;

const MOST_FIXES: usize = 4;
const MOST_CANDIDATES: usize = 256;

/// A change to the file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What it does, as a command.
    pub title: String,
    /// The spans to replace, in order and apart, and their new text.
    pub edits: Vec<(Span, String)>,
}

/// The fixes for a goal of the file that has no answer or raises an error. `text` is the file's.
pub fn fixes(
    program: &Program,
    text: &Rope,
    goal: Located<'_>,
    cancellation: &Cancellation,
) -> Vec<Fix> {
    let (limits, Some(term)) = (Limits { answers: 1, ..Limits::default() }, goal_term(goal)) else {
        return Vec::new();
    };
    let places: Vec<Span> = match solve(program, term, &limits, cancellation, &mut |_| {}).verdict {
        Verdict::NoAnswer(refusal) => {
            let related = explain(program, term, &refusal, &limits, cancellation).related;
            related.into_iter().map(|it| it.span).collect()
        }
        Verdict::Error(thrown) => thrown.place.into_iter().collect(),
        _ => return Vec::new(),
    };
    let mut suspects = vec![goal];
    for item in places.into_iter().filter_map(|span| program.source().item_at(span.start)) {
        if suspects.iter().all(|it| it.index != item.index) {
            suspects.push(item);
        }
    }
    let watch = &Watch::start(limits.time, cancellation);
    let mut found: Vec<Fix> = Vec::new();
    for fix in Candidates::new(program, text).over(&suspects).into_iter().take(MOST_CANDIDATES) {
        if found.len() == MOST_FIXES || watch.check().is_err() {
            break;
        }
        if found.iter().all(|it| it.title != fix.title)
            && is_answered_after(&fix, program, text, goal.index, watch)
        {
            found.push(fix);
        }
    }
    found
}

fn goal_term(item: Located<'_>) -> Option<&Term> {
    match &item.item.kind {
        ItemKind::Goal(goal) => Some(&goal.term),
        _ => None,
    }
}

fn is_answered_after(
    fix: &Fix,
    program: &Program,
    text: &Rope,
    goal: usize,
    watch: &Watch,
) -> bool {
    let (mut text, mut source) = (text.clone(), program.source().clone());
    for (span, new) in fix.edits.iter().rev() {
        let start = text.byte_to_char(span.start as usize);
        text.remove(start..text.byte_to_char(span.end as usize));
        text.insert(start, new);
        let new_end = span.start + new.len() as u32;
        source = source.edit(&text, Edit { start: span.start, old_end: span.end, new_end });
    }
    if source.len() != program.source().len() {
        return false;
    }
    let program = &program.update(source);
    goal_term(program.source().get(goal)).is_some_and(|term| {
        let memory = Limits::default().memory;
        let query = Query { program, goal: term.root(), wanted: Vec::new(), memory, watch };
        let (outcome, _) = Scheduler::new(&query, 1, Effort::BRIEF_PROLOG, &mut |_| {}).run();
        matches!(outcome.verdict, Verdict::Answers(it) if it.found[0].is_satisfiable())
    })
}

//! Edits that are offered: fixes for a failure, pinning a goal's results, and annotations.

use rustc_hash::FxHashSet;
use tilelp_engine::Cancellation;
use tilelp_syntax::Span;

use crate::diagnostics::syntax;
use crate::{Analysis, Code, Diagnostic, PinStatus, Solution, Verdict, annotations, pins};

/// The most goals in a selection for which fixes are sought, as each costs several searches.
const GOALS: usize = 4;

/// The most diagnostics in a selection for which fixes are offered.
const MARKS: usize = 16;

/// A change to the file that the user may choose.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Action {
    /// What it does.
    pub title: String,
    /// What it is for.
    pub kind: ActionKind,
    /// Replacements that do not overlap, all in spans of the present text.
    pub edits: Vec<TextEdit>,
    /// The diagnostic that it makes go away.
    pub resolves: Option<Diagnostic>,
}

/// What an action is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ActionKind {
    /// It mends the program, after which the text reads, the goal has an answer or the claims hold.
    Fix,
    /// It writes down what the goal gives now.
    Pin,
    /// It writes down a clause's tile.
    Annotate,
    /// It turns a warning off for one clause.
    Allow,
}

/// A replacement of some text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextEdit {
    /// What goes.
    pub span: Span,
    /// What takes its place.
    pub text: String,
}

impl Action {
    pub(crate) fn fix(
        title: impl Into<String>,
        edits: impl IntoIterator<Item = TextEdit>,
        resolves: &Diagnostic,
    ) -> Self {
        let (title, edits) = (title.into(), edits.into_iter().collect());
        Self { title, kind: ActionKind::Fix, edits, resolves: Some(resolves.clone()) }
    }
}

impl Analysis {
    /// The actions for the clause at the start of `span`, and for the marks and goals on its lines.
    /// A goal's fix is tried before it is offered, so this may take as long as a goal.
    pub fn actions(&self, span: Span, cancellation: &Cancellation) -> Vec<Action> {
        let document = self.snapshot().document();
        let lines = document.line_span(span.start).cover(document.line_span(span.end));
        let marks = self.marks_on(span);
        let mut actions: Vec<_> = marks.iter().flat_map(|it| self.snapshot().fixes(it)).collect();
        let mut offered = FxHashSet::default();
        actions.retain(|it| offered.insert((it.title.clone(), it.edits.first().map(|it| it.span))));
        actions.extend(annotations::actions(self.snapshot(), span.start));
        actions.extend(syntax::fixes(self.snapshot(), lines));
        for solution in self.runs_in(lines).filter_map(|run| run.solution()).take(GOALS) {
            let diagnostics = solution.diagnostics();
            let marked = |code| diagnostics.iter().find(|it| it.code == code).cloned();
            if let Some(failure) = marked(Code::NoAnswer) {
                actions.extend(fixes(solution, &failure, cancellation));
            }
            let resolves = [Code::PinnedAnswer, Code::NoAnswer, Code::GoalError];
            actions.extend(pin(solution, resolves.into_iter().find_map(marked)));
        }
        actions
    }

    /// The first diagnostics that start on the lines of `span`, those that touch it first.
    pub(crate) fn marks_on(&self, span: Span) -> Vec<Diagnostic> {
        let (document, mut marks) = (self.snapshot().document(), self.diagnostics());
        let lines = document.line_span(span.start).cover(document.line_span(span.end));
        marks.retain(|it| lines.touches(it.place.span.start));
        marks.sort_by_key(|it| it.place.span.end < span.start || span.end < it.place.span.start);
        marks.truncate(MARKS);
        marks
    }
}

fn fixes(solution: &Solution, failure: &Diagnostic, cancellation: &Cancellation) -> Vec<Action> {
    let snapshot = solution.goal().snapshot();
    let Some(goal) = solution.goal().item() else { return Vec::new() };
    let text = snapshot.document().text();
    let fixes = tilelp_engine::fixes(snapshot.program(), text, goal, cancellation);
    let actions = fixes.into_iter().map(|fix| {
        let edits = fix.edits.into_iter().map(|(span, text)| TextEdit { span, text });
        Action::fix(fix.title, edits, failure)
    });
    actions.collect()
}

fn pin(solution: &Solution, resolves: Option<Diagnostic>) -> Option<Action> {
    let title = match (solution.pin(), solution.verdict()) {
        (Some(PinStatus::Passed), _) => return None,
        (Some(_), _) => "Update the pinned answers",
        (None, Verdict::NoAnswer) => "Pin `false`: expect no answer",
        (None, Verdict::Error) => "Pin the error: expect it",
        (None, _) => "Pin the answers",
    };
    let edits = vec![pins::write::edit(solution)?];
    Some(Action { title: title.into(), kind: ActionKind::Pin, edits, resolves })
}

//! The goals of a file, and those that are asked from outside it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use tilelp_engine::{Cancellation, Limits, Outcome, Program, Rest, Verdict};
use tilelp_syntax::{ItemKind, Located, Operators, Pinned, Span, Term, read_term};

use crate::diagnostics::syntax;
use crate::pins::Pin;
use crate::solution::{End, Facts};
use crate::{Answer, Diagnostic, Document, PinStatus, Place, Snapshot, Solution};

/// A goal, and the program that it is put to. Cloning is cheap.
#[derive(Clone)]
pub struct Goal {
    snapshot: Snapshot,
    origin: Origin,
}

#[derive(Clone)]
enum Origin {
    /// The file's item at this index.
    Item(usize),
    /// A text of its own.
    Asked(Document, Arc<Term>),
}

impl Snapshot {
    /// The goals in the file, in order.
    pub fn goals(&self) -> impl Iterator<Item = Goal> {
        self.source().non_clauses().filter_map(|item| self.goal_of(item))
    }

    pub(crate) fn goal_of(&self, item: Located<'_>) -> Option<Goal> {
        let goal = || Goal { snapshot: self.clone(), origin: Origin::Item(item.index) };
        matches!(item.kind, ItemKind::Goal(_)).then(goal)
    }

    /// The goal that `question` holds, with or without `?-` and a full stop.
    ///
    /// # Errors
    ///
    /// Its syntax error.
    pub fn ask(&self, question: Document) -> Result<Goal, Box<Diagnostic>> {
        let mut text = question.text().to_string();
        if text.trim_start().starts_with("?-") {
            text = text.replacen("?-", "  ", 1);
        }
        match self.source().read_term(&text) {
            Ok(term) => {
                Ok(Goal { snapshot: self.clone(), origin: Origin::Asked(question, term.into()) })
            }
            Err(error) => Err(syntax::error(question.place(error.span), &error.message).into()),
        }
    }
}

impl Goal {
    /// Where it is written, without `?-` and the full stop.
    pub fn place(&self) -> Place {
        self.locate(self.term().root().span())
    }

    /// The goal as it is written.
    pub fn text(&self) -> String {
        let place = self.place();
        place.document.slice(place.span).into_owned()
    }

    /// The line on which it starts, unless it was asked from outside the file.
    pub fn line(&self) -> Option<usize> {
        self.span().map(|span| self.snapshot.document().line(span.start))
    }

    /// Whether answers are written under it.
    pub fn is_pinned(&self) -> bool {
        self.pinned().is_some()
    }

    /// The default limits, with room for as many answers as it takes to check the pinned ones.
    pub fn limits(&self) -> Limits {
        self.within(Limits::default())
    }

    /// `limits`, with room for as many answers as it takes to check the pinned ones.
    pub fn within(&self, mut limits: Limits) -> Limits {
        if let Some(Ok(pin)) = self.pin() {
            limits.answers = limits.answers.max(pin.answers_needed());
        }
        limits
    }

    /// Solves the goal, and explains a failure or a loop. Each time an answer is found,
    /// `on_answer` gets all those found so far. A fault in the engine fails this goal alone.
    pub fn solve(
        &self,
        limits: &Limits,
        cancellation: &Cancellation,
        on_answer: &mut dyn FnMut(&[Answer]),
    ) -> Solution {
        catch_unwind(AssertUnwindSafe(|| self.search(limits, cancellation, on_answer)))
            .unwrap_or_else(|_| self.crashed())
    }

    /// What is known of the goal when the attempt to solve it has panicked.
    pub fn crashed(&self) -> Solution {
        Solution::new(self.clone(), Facts::crashed().into())
    }

    fn search(
        &self,
        limits: &Limits,
        cancellation: &Cancellation,
        on_answer: &mut dyn FnMut(&[Answer]),
    ) -> Solution {
        let (mut facts, reads) = self.snapshot.program().recording(|program| {
            let mut answers = Vec::new();
            let outcome =
                tilelp_engine::solve(program, self.term(), limits, cancellation, &mut |answer| {
                    answers.push(Answer::new(answer.clone(), self.operators()));
                    on_answer(&answers);
                });
            self.facts(program, outcome, limits, cancellation)
        });
        facts.reads = (!cancellation.is_cancelled()).then_some(reads);
        Solution::new(self.clone(), facts.into())
    }

    /// The solution that an outcome from another search amounts to.
    pub(crate) fn conclude(
        &self,
        outcome: Outcome,
        limits: &Limits,
        cancellation: &Cancellation,
    ) -> Solution {
        let facts = self.facts(self.snapshot.program(), outcome, limits, cancellation);
        Solution::new(self.clone(), facts.into())
    }

    /// Explains a failure or a loop, and checks the pinned answers.
    fn facts(
        &self,
        program: &Program,
        outcome: Outcome,
        limits: &Limits,
        cancellation: &Cancellation,
    ) -> Facts {
        let term = self.term();
        let mut answers = Vec::new();
        let end = match outcome.verdict {
            Verdict::Answers(all) => {
                answers.extend(all.found.into_iter().map(|it| Answer::new(it, self.operators())));
                match all.rest {
                    Rest::Nothing => End::Complete,
                    Rest::Error(thrown) => End::Error(thrown),
                    Rest::Unknown(stop) => End::Unknown(stop),
                    _ => End::NotAsked,
                }
            }
            Verdict::NoAnswer(refusal) => {
                let why = tilelp_engine::explain(program, term, &refusal, limits, cancellation);
                End::NoAnswer(refusal, why.into())
            }
            Verdict::Error(thrown) => End::Error(thrown),
            Verdict::Unknown(stop) => End::Unknown(stop),
        };
        let find_loop = || tilelp_engine::find_loop(program, term, cancellation);
        let mut facts = Facts {
            answers,
            end,
            method: outcome.method,
            limits: *limits,
            output: outcome.output,
            prolog_ends: outcome.prolog_ends,
            cycle: if outcome.prolog_ends { None } else { find_loop() },
            pin: None,
            reads: None,
        };
        facts.pin = self.check_pin(&facts);
        facts
    }

    fn check_pin(&self, facts: &Facts) -> Option<PinStatus> {
        let status = match self.pin()? {
            Ok(pin) => pin.check(facts),
            // What cannot be read may belong to the very feature that stopped the search.
            Err(unread) => return Some(facts.end.stop().map_or(unread, PinStatus::Unknown)),
        };
        // SWI-Prolog prints a string as `"ab"` whatever the flag says, but Scryer a list of characters.
        let (text, source) = (&self.pinned()?.text, self.snapshot.source());
        if matches!(status, PinStatus::Failed(_))
            && text.contains('"')
            && let Ok(pin) =
                Pin::read(text, self.term(), self.operators(), |it| source.read_term(it))
        {
            return Some(pin.check(facts));
        }
        Some(status)
    }

    pub(crate) fn snapshot(&self) -> &Snapshot {
        &self.snapshot
    }

    pub(crate) fn item(&self) -> Option<Located<'_>> {
        match self.origin {
            Origin::Item(index) => Some(self.snapshot.source().get(index)),
            Origin::Asked(..) => None,
        }
    }

    /// In the file, from `?-` to the full stop.
    pub(crate) fn span(&self) -> Option<Span> {
        self.item().map(|item| item.place(item.span))
    }

    /// Where the answers under it are in the file.
    pub(crate) fn pinned_span(&self) -> Option<Span> {
        Some(self.item()?.place(self.pinned()?.span))
    }

    /// Where a span of its term is.
    pub(crate) fn locate(&self, span: Span) -> Place {
        match &self.origin {
            Origin::Item(index) => self.snapshot.place(self.snapshot.source().get(*index), span),
            Origin::Asked(question, _) => question.place(span),
        }
    }

    pub(crate) fn term(&self) -> &Term {
        match &self.origin {
            Origin::Item(index) => &self.written(*index).term,
            Origin::Asked(_, term) => term,
        }
    }

    pub(crate) fn expects_a_loop(&self) -> bool {
        matches!(self.pin(), Some(Ok(pin)) if pin.expects_a_loop())
    }

    fn pin(&self) -> Option<Result<Pin, PinStatus>> {
        let (text, operators) = (&self.pinned()?.text, self.operators());
        Some(Pin::read(text, self.term(), operators, |it| read_term(it, operators)))
    }

    fn pinned(&self) -> Option<&Pinned> {
        self.written(self.item()?.index).pinned.as_ref()
    }

    pub(crate) fn operators(&self) -> &Operators {
        self.item().map_or(self.snapshot.source().operators(), |item| &item.item.operators)
    }

    fn written(&self, index: usize) -> &tilelp_syntax::Goal {
        match &self.snapshot.source().get(index).item.kind {
            ItemKind::Goal(goal) => goal,
            _ => unreachable!("only `Snapshot::goal_of` makes this origin, from a goal's index"),
        }
    }
}

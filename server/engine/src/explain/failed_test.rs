//! A built-in test or a negation that fails, or runs before its variables are bound.

use tilelp_syntax::{Shape, Subterm};

use super::scene::{Scene, Subgoal};
use super::sentence::listed;
use super::{Cause, Reason, Sentence};
use crate::Verdict;
use crate::builtins::Builtin;
use crate::store::{Cell, View};

/// How many of a test's variables are shown with their values.
const MOST_BINDINGS: usize = 4;

impl<'p> Scene<'p> {
    pub(super) fn failed_test(&mut self, goal: Subgoal<'p>) -> Reason {
        let (written, place) = (self.print(goal.source), self.place(goal));
        let bindings = self.bindings(goal);
        let with = if bindings.is_empty() {
            String::new()
        } else {
            format!(" with {}", listed(&bindings, "and"))
        };
        let (mut cause, mut pullback) = (Cause::FailedTest, None);
        let why = match goal.source.callable().map(|(name, arguments)| (name, arguments.len())) {
            Some(("\\+" | "not", 1)) => self.why_negation_fails(goal, &mut cause),
            Some(("=", 2)) => {
                let [left, right] = [0, 1].map(|side| self.part(goal, side).cell);
                pullback = self.missing_equaliser(left, right);
                let (found, need) = self.tentatively(|scene| scene.need(left, right));
                cause = if found == Cause::OccursCheck { found } else { cause };
                Some(format!("it would need {need}"))
            }
            Some(("is", 2)) => self.why_is_fails(goal),
            _ => self.too_early(goal, &mut cause).or_else(|| self.why_by_size(goal)),
        };
        let why = why.map_or(String::new(), |it| format!(": {it}"));
        let mut reason =
            Reason::new(cause, Sentence::new(written).at(place).then(format!(" fails{with}{why}")));
        reason.pullback = pullback;
        reason.relate(place, format!("this fails{with}{why}"));
        reason
    }

    /// `N = 3`, for each variable in the goal's text that has a value.
    fn bindings(&self, goal: Subgoal<'p>) -> Vec<String> {
        let (mut bindings, mut pending) = (Vec::new(), vec![goal]);
        while let Some(part) = pending.pop().filter(|_| bindings.len() < MOST_BINDINGS) {
            if !matches!(part.source.shape(), Shape::Variable(_)) {
                pending
                    .extend((0..part.source.arguments().len()).rev().map(|at| self.part(part, at)));
            } else if !self.store.resolve(part.cell).is_variable() {
                let binding = format!("{} = {}", self.print(part.source), self.show(part.cell));
                if !bindings.contains(&binding) {
                    bindings.push(binding);
                }
            }
        }
        bindings
    }

    fn why_negation_fails(&mut self, goal: Subgoal<'p>, cause: &mut Cause) -> Option<String> {
        let (inner, early) = (self.part(goal, 0).cell, self.too_early(goal, cause));
        let witness =
            self.tentatively(|scene| scene.take_first_answer(inner).map(|_| scene.show(inner)))?;
        Some(
            early.map_or(format!("{witness} holds"), |early| {
                format!("{early}, and {witness} holds")
            }),
        )
    }

    fn too_early(&self, goal: Subgoal<'p>, cause: &mut Cause) -> Option<String> {
        let unbound = self.unbound_names(goal.cell);
        let builtin = self.program.builtin(&goal.source.indicator()?);
        // Only these look at whether a variable is bound; a relation fails for all its values.
        let inspects = builtin.is_none_or(Builtin::needs_values);
        if unbound.is_empty() || !inspects {
            return None;
        }
        *cause = Cause::TooEarly;
        let verb = if unbound.len() == 1 { "is" } else { "are" };
        Some(format!("it runs before {} {verb} bound", listed(&unbound, "and")))
    }

    /// For a relation of the library that searches without end.
    fn why_by_size(&mut self, goal: Subgoal<'p>) -> Option<String> {
        match self.ask(goal.cell, Cell::NIL, 1, &[])?.0.verdict {
            Verdict::NoAnswer(refusal) => refusal.size_argument().map(ToString::to_string),
            _ => None,
        }
    }

    fn why_is_fails(&mut self, goal: Subgoal<'p>) -> Option<String> {
        let [left, right] = [0, 1].map(|side| self.part(goal, side));
        if !matches!(self.store.view(left.cell), View::Number(_)) {
            return Some(format!(
                "only the right side is evaluated, so {} stays a term",
                self.show(left.cell)
            ));
        }
        let is_left = |part: Subterm<'_>| match (part.shape(), left.source.shape()) {
            (Shape::Variable(a), Shape::Variable(b)) => a == b,
            _ => false,
        };
        if right.source.descendants().any(is_left) {
            return Some("a variable keeps its value, so the result needs a new one".into());
        }
        self.tentatively(|scene| {
            let (value, is) = (scene.store.new_variable(), scene.store.functor(goal.cell)?.name);
            let evaluation = scene.store.compound(is, &[value, right.cell]);
            scene.take_first_answer(evaluation)?;
            Some(format!("the right side is {}", scene.show(value)))
        })
    }
}

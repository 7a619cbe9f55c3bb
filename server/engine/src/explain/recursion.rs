//! A recursion with no way out, and a cycle on which Prolog loops.

use tilelp_syntax::{Indicator, Term};

use super::scene::{Scene, Subgoal};
use super::{Cause, MOST_RELATED, Reason, Related, Sentence};
use crate::limits::Watch;
use crate::program::{Clause, Program};
use crate::search::{Query, trace};
use crate::{Cancellation, Limits};

/// How far Prolog's search is followed in search of a cycle.
const CYCLE_STEPS: u64 = 1 << 18;

/// A proof that Prolog never comes back from a goal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loop {
    /// The cycle of calls.
    pub sentence: Sentence,
    /// Where those calls are made.
    pub related: Vec<Related>,
}

/// Looks briefly for a call that reaches a variant of itself before it has given an answer.
pub fn find_loop(program: &Program, goal: &Term, cancellation: &Cancellation) -> Option<Loop> {
    let Limits { time, memory, .. } = Limits::default();
    let watch = &Watch::start(time, cancellation);
    let query = Query { program, goal: goal.root(), wanted: Vec::new(), memory, watch };
    let mut scene = Scene::new(program, watch, 0);
    let cycle = trace::first_cycle(&query, CYCLE_STEPS)?;
    let (mut sentence, mut related) = (Sentence::default(), Vec::new());
    for (position, called) in cycle.iter().enumerate() {
        let is_last = position + 1 == cycle.len();
        if position >= MOST_RELATED && !is_last {
            continue;
        }
        let call = scene.revisit(called, goal)?;
        let (shown, place) = (scene.show(call.cell), scene.place(call));
        sentence = match position {
            0 => sentence.then(shown),
            1 => sentence.then(format!(" calls {shown}")).at(place),
            _ if position > MOST_RELATED => {
                sentence.then(format!(", which leads to {shown}")).at(place)
            }
            _ => sentence.then(format!(", which calls {shown}")).at(place),
        };
        if position > 0 {
            let again = if is_last { ", where the cycle starts again" } else { "" };
            related.extend(Related::at(
                place,
                format!("{} is called here{again}", scene.show(call.cell)),
            ));
        }
    }
    Some(Loop { sentence: sentence.then(", and so on for ever"), related })
}

impl<'p> Scene<'p> {
    /// The reason, if every clause of the call's predicate recurses and so none ever succeeds.
    pub(super) fn no_base_case(&mut self, call: Subgoal<'p>) -> Option<Reason> {
        let functor = self.store.functor(call.cell)?;
        let (predicate, clauses) =
            (self.program.symbols.indicator(functor), self.clauses(call.cell)?);
        if clauses.is_empty() || !clauses.iter().all(|it| self.recurses(it, &predicate)) {
            return None;
        }
        let anything = if functor.arity == 0 { call.cell } else { self.store.skeleton(functor) };
        if !(self.is_monotone(anything) && self.refutes(anything, &[])) {
            return None;
        }
        let places: Vec<_> =
            clauses.iter().take(3).filter_map(|it| self.place_of_head(it)).collect();
        let which = if clauses.len() == 1 { "its only clause" } else { "each of its clauses" };
        let sentence = Sentence::new(format!("{predicate} has no base case: {which}"))
            .at(places.iter().copied())
            .then(format!(" needs another answer of {predicate} first"));
        let mut reason = Reason::new(Cause::EndlessRecursion, sentence);
        places.into_iter().for_each(|place| reason.relate(Some(place), "this clause recurses"));
        Some(reason)
    }

    /// For a call that leads to a `next` of the same predicate, and on without end.
    pub(super) fn no_way_out(&mut self, first: &str, next: &str, call: Subgoal<'p>) -> Reason {
        let place = self.place(call);
        let predicate = call.source.indicator();
        let clauses = self.clauses(call.cell).unwrap_or_default().iter();
        let bases =
            clauses.filter(|it| predicate.as_ref().is_some_and(|own| !self.recurses(it, own)));
        let bases: Vec<_> = bases.take(2).filter_map(|it| self.place_of_head(it)).collect();
        let mut sentence = Sentence::new(format!("{first} leads to {next}"))
            .at(place)
            .then(format!(", then to {}, and so on", self.show(call.cell)));
        if !bases.is_empty() {
            sentence =
                sentence.then(": no base case").at(bases.iter().copied()).then(" ever ends it");
        }
        let mut reason = Reason::new(Cause::EndlessRecursion, sentence);
        reason.relate(place, "this call recurses without end");
        bases
            .into_iter()
            .for_each(|base| reason.relate(Some(base), "this base case never ends it"));
        reason
    }

    pub(super) fn recurses(&self, clause: &Clause, predicate: &Indicator) -> bool {
        let calls = clause.parts().1.map_or(Vec::new(), |body| self.program.calls(body));
        calls
            .iter()
            .any(|it| it.predicate == *predicate || self.program.reaches(&it.predicate, predicate))
    }
}

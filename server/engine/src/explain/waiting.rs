//! A goal that fails for a guard or a token: a clause still waits at its end, tokens clash, or a
//! guard can never hold. No part of such a goal can be asked about alone, so the whole is watched.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use tilelp_syntax::{Printer, Span};

use super::sentence::listed;
use super::{Cause, MOST_RELATED, Reason, Sentence};
use crate::constraints::Ask;
use crate::machine::{Event, Machine};
use crate::search::Query;
use crate::store::{Cell, Exporter, Goals, Root};
use crate::symbols::Atom;

/// How many bytes of a term a sentence shows, and how many constraints of the store.
const SHOWN: usize = 80;
const MOST_CONSTRAINTS: usize = 8;

/// How a branch ends, the most telling first. A false guard tells less than either.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Ending {
    /// With so many clauses waiting.
    Stuck(usize),
    Clash,
}

/// The most telling way in which a branch of the query ends, within so many `steps`.
pub(super) fn reason(query: &Query<'_>, steps: u64) -> Option<Reason> {
    let mut machine = query.machine("$observe", Goals::Plain, &[]);
    (machine.guards.is_observed, machine.guards.retraces) = (true, true);
    machine.state.may_change = true;
    let (mut best, mut refuted) = (None::<(Ending, Reason)>, IndexMap::new());
    while let Event::Yield(sight) = machine.run(steps) {
        let mut witness = Witness { query, machine: &mut machine };
        let store = &mut witness.machine.store;
        if let Some(ask) = Ask::read(store, sight) {
            refuted.entry(store.functor(ask.head)?).or_insert_with(|| witness.refuted(ask));
            continue;
        }
        let is_clash = store.resolve(sight) == Cell::NIL;
        let ending =
            if is_clash { Ending::Clash } else { Ending::Stuck(store.waiting_clauses().len()) };
        if best.as_ref().is_none_or(|(known, _)| ending < *known) {
            let reason = if is_clash { witness.clash() } else { witness.stuck() };
            best = reason.map(|it| (ending, it)).or(best);
        }
    }
    // Where another clause goes on, a false guard only chooses between them.
    refuted.retain(|predicate, _| !machine.guards.gone_on.contains(predicate));
    best.map(|(_, reason)| reason).or_else(|| refuted.into_values().flatten().last())
}

/// The machine, where a branch has just ended.
struct Witness<'a, 'p> {
    query: &'a Query<'p>,
    machine: &'a mut Machine<'p>,
}

impl Witness<'_, '_> {
    fn stuck(&mut self) -> Option<Reason> {
        let waiting = self.machine.store.waiting_clauses();
        let first = waiting.first()?.ask;
        let held = self.machine.residue(first.head).unwrap_or_default();
        let kept = held.iter().copied().take(MOST_CONSTRAINTS);
        let shown = self.show([first.head].into_iter().chain(kept).collect());
        let more = if held.len() > MOST_CONSTRAINTS { ", …" } else { "" };
        let store = match (&shown[1..], self.machine.guards.has_taken) {
            ([], true) => "the store has nothing left that entails it".into(),
            ([], false) => "nothing in the store entails it".into(),
            (held, _) => format!("the store has only {}{more}", held.join(", ")),
        };
        let others = match waiting.len() - 1 {
            0 => String::new(),
            1 => "; one more clause waits".into(),
            count => format!("; {count} more clauses wait"),
        };
        let (guard, place) = self.guard(first)?;
        let sentence = Sentence::new(format!("{} still waits for its guard {guard}", shown[0]))
            .at(place)
            .then(format!(": {store}{others}"));
        let mut reason = Reason::new(Cause::Guard, sentence);
        for clause in waiting.iter().take(MOST_RELATED) {
            let call = self.show(vec![clause.ask.head]).concat();
            reason.relate(self.guard(clause.ask)?.1, format!("{call} waits for this guard"));
        }
        Some(reason)
    }

    fn clash(&mut self) -> Option<Reason> {
        let (tokens, place) = self.machine.token_clash()?;
        let tokens = self.show(tokens);
        let together = if tokens.len() == 1 { "" } else { " together" };
        let sentence = format!("{} cannot hold{together}", listed(&tokens, "and"));
        let mut reason = Reason::new(Cause::Guard, Sentence::new(sentence).at([place]));
        reason.relate(Some(place), "this declares them inconsistent");
        Some(reason)
    }

    fn refuted(&mut self, ask: Ask) -> Option<Reason> {
        let ((guard, place), call) = (self.guard(ask)?, self.show(vec![ask.head]).concat());
        let sentence = Sentence::new(format!("the guard {guard}"))
            .at(place)
            .then(format!(" can never hold for {call}"));
        let mut reason = Reason::new(Cause::Guard, sentence);
        reason.relate(place, format!("this guard is false for {call}"));
        Some(reason)
    }

    /// A guard as it is written, and its place.
    fn guard(&self, ask: Ask) -> Option<(String, Option<Span>)> {
        let program = self.query.program;
        let clause = program.clause(ask.clause())?;
        let guard = clause.guard()?;
        Some((self.printer().print(guard), program.place(clause, guard.span())))
    }

    /// Some terms, in the names of the query's variables.
    fn show(&mut self, terms: Vec<Cell>) -> Vec<String> {
        let all = self.machine.store.compound(Atom::TUPLE, &[&[Cell::NIL], &*terms].concat());
        let store = &self.machine.store;
        let values = store.arguments(store.root(Root::Values)).iter().map(|&it| store.resolve(it));
        let unbound = values.zip(&self.query.wanted).filter(|(value, _)| value.is_variable());
        let names: FxHashMap<_, _> =
            unbound.rev().map(|(it, (name, _))| (it.index(), name)).collect();
        let name = |address| names.get(&address).map(|&it| it.clone());
        let all = Exporter::new(store, self.machine.symbols()).naming(&name).export(all);
        all.root().arguments().iter().skip(1).map(|it| self.printer().print(it)).collect()
    }

    fn printer(&self) -> Printer<'_> {
        Printer::new(self.query.program.source().operators()).spaced().limit(SHOWN)
    }
}

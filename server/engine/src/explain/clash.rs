//! Constraints that cannot all hold.
//!
//! The goals are unfolded, for as long as only one clause can apply, into a list that each answer
//! would satisfy. What is settled before any constraint looks at it just becomes a binding. The
//! list is then shrunk to the few goals that clash.

use rustc_hash::FxHashSet;

use super::descent::Descent;
use super::scene::{Instance, Scene, Subgoal};
use super::{Cause, Reason, Related, Sentence};
use crate::Verdict;
use crate::control::Control;
use crate::program::Clause;
use crate::store::Cell;
use crate::symbols::Atom;

/// How many goals are unfolded or run.
const MOST_UNFOLDINGS: usize = 512;
/// How many matching clauses are looked at, to see whether only one can apply.
const MOST_CLAUSES: usize = 4;
/// How many goals a sentence names.
const MOST_NAMED: usize = 6;

/// Built-ins that are not relations, and yet do the same whatever constraints their lists hold.
const REARRANGING: &[&str] = &["append", "flatten", "length", "term_variables", "transpose"];

/// What a search for a clash comes to.
pub(super) enum Clash<'p> {
    Found(Box<Reason>),
    /// This goal fails by itself, with the values that it has been given.
    Within(Subgoal<'p>),
}

#[derive(Default)]
struct Unfolding<'p> {
    /// The goals that stand as they are, in the order in which they run.
    kept: Vec<Subgoal<'p>>,
    /// The goals to come, the next one last.
    pending: Vec<Subgoal<'p>>,
    /// The variables of the kept goals. To bind one would hide its part in a clash.
    pinned: FxHashSet<usize>,
    instances: Vec<Instance<'p>>,
}

impl<'p> Scene<'p> {
    /// Why the shrunk `goals` have no answer, if constraints take part. If not, it changes nothing.
    pub(super) fn clash(
        &mut self,
        goals: &[Subgoal<'p>],
        descent: &mut Descent,
    ) -> Option<Clash<'p>> {
        let whole = self.conjunction(goals);
        if !self.tells_constraints(whole) {
            return None;
        }
        let finest = self.provisionally(|scene| {
            let Unfolding { kept, instances, .. } = scene.unfold(goals);
            let all = scene.conjunction(&kept);
            let few = scene.refutes(all, &[]).then(|| scene.shrink(kept))?;
            let whole = scene.conjunction(&few);
            if few.len() > MOST_NAMED && goals.len() > 1 {
                return None;
            }
            scene.name_apart(whole, &instances);
            match few[..] {
                [only] if scene.is_as_written(only) => Some(Clash::Within(only)),
                _ => Some(Clash::Found(scene.clash_of(&few).into())),
            }
        });
        if let Some(Clash::Within(only)) = finest
            && goals.iter().all(|it| it.cell != only.cell)
        {
            let whole = self.show(whole);
            let step = Sentence::new(format!("{whole} needs {}", self.show(only.cell)));
            descent.account.push(step.at(self.place(only)));
        }
        finest.or_else(|| (goals.len() > 1).then(|| Clash::Found(self.clash_of(goals).into())))
    }

    fn clash_of(&mut self, goals: &[Subgoal<'p>]) -> Reason {
        // To try each value adds nothing to what the constraints say.
        let is_search = |goal: &&Subgoal<'_>| {
            let name = goal.source.callable().map(|(name, _)| name);
            matches!(name, Some("label" | "labeling" | "indomain"))
                && self.clauses(goal.cell).is_none()
        };
        let (searches, named): (Vec<_>, Vec<_>) = goals.iter().partition(is_search);
        let named = if named.is_empty() { searches } else { named };
        let sentence = match named.split_last() {
            Some((&&last, earlier @ [_, ..])) if !self.holds_in_any_order(last) => {
                self.listing(&[&last]).then(" fails after ").join(self.listing(earlier))
            }
            _ => self.listing(&named).then(match named.len() {
                1 => " cannot hold",
                2 => " cannot both hold",
                _ => " cannot all hold",
            }),
        };
        let mut reason = Reason::new(Cause::Clash, sentence);
        for &goal in named {
            let shown = self.name_of(goal);
            let verb = if self.clauses(goal.cell).is_some() { "is called" } else { "is required" };
            reason.relate(self.place(goal), format!("{shown} {verb} here"));
            for clause in self.matching(goal.cell, 2) {
                let message = format!("{shown} may take this clause");
                reason.lesser.extend(Related::at(self.place_of_head(clause), message));
            }
        }
        reason
    }

    /// `a, b (line 1) and c (line 2)`: neighbours from one clause share their brackets.
    fn listing(&self, goals: &[&Subgoal<'p>]) -> Sentence {
        let shown = if goals.len() > MOST_NAMED { MOST_NAMED - 2 } else { goals.len() };
        let (mut sentence, mut places) = (Sentence::default(), Vec::new());
        for (position, &&goal) in goals.iter().enumerate().take(shown) {
            let before = match position {
                0 => "",
                _ if position + 1 == goals.len() => " and ",
                _ => ", ",
            };
            sentence = sentence.then(format!("{before}{}", self.name_of(goal)));
            places.extend(self.place(goal));
            let clause = |it: &Subgoal<'_>| it.clause.map(|clause| clause.id);
            if goals[..shown].get(position + 1).is_none_or(|next| clause(next) != clause(&goal)) {
                sentence = sentence.at(places.drain(..));
            }
        }
        match goals.len() - shown {
            0 => sentence,
            more => sentence.then(format!(" and {more} more constraints")),
        }
    }

    /// The goal with its values; or its text, where `Vs ins 1..3` says more than `[_, _] ins 1..3`.
    fn name_of(&self, goal: Subgoal<'p>) -> String {
        let term = self.export(goal.cell, &[]);
        let has_nameless = term.variables().iter().any(|name| name == "_");
        self.print(if has_nameless && self.is_as_written(goal) { goal.source } else { term.root() })
    }

    /// Whether it is anything but a test or a negation, which look at the store and add nothing.
    fn holds_in_any_order(&self, goal: Subgoal<'p>) -> bool {
        let builtin = goal.source.indicator().and_then(|it| self.program.builtin(&it));
        self.is_monotone(goal.cell)
            || Control::of(goal.source).is_none() && builtin.is_none_or(|it| !it.needs_values())
    }

    /// Whether it is an instance of its text, and not a goal that its text gave rise to.
    fn is_as_written(&self, goal: Subgoal<'p>) -> bool {
        let mut pending = vec![goal];
        while let Some(part) = pending.pop() {
            if self.indicator(part.cell) != part.source.indicator() {
                return false;
            }
            let parts = (0..part.source.arguments().len()).map(|at| self.part(part, at));
            pending.extend(parts.filter(|it| it.source.callable().is_some()));
        }
        true
    }

    fn unfold(&mut self, goals: &[Subgoal<'p>]) -> Unfolding<'p> {
        let pending = goals.iter().rev().copied().collect();
        let mut unfolding = Unfolding { pending, ..Unfolding::default() };
        for _ in 0..MOST_UNFOLDINGS {
            let Some(goal) = unfolding.pending.pop() else { break };
            let parts = match self.clauses(goal.cell) {
                Some(_) => self.only_body(goal, &mut unfolding),
                None => self
                    .parts(goal, &unfolding)
                    .or_else(|| self.settle(goal, &mut unfolding).then(Vec::new)),
            };
            match parts {
                Some(parts) => unfolding.pending.extend(parts.into_iter().rev()),
                None => self.keep(goal, &mut unfolding),
            }
        }
        unfolding.kept.extend(unfolding.pending.drain(..).rev());
        unfolding
    }

    fn keep(&mut self, goal: Subgoal<'p>, unfolding: &mut Unfolding<'p>) {
        unfolding.pinned.extend(self.store.variables(goal.cell).iter().map(|it| it.index()));
        unfolding.kept.push(goal);
    }

    fn is_pinned(&mut self, term: Cell, unfolding: &Unfolding<'p>) -> bool {
        self.store.variables(term).iter().any(|it| unfolding.pinned.contains(&it.index()))
    }

    /// The goals that a control construct or a `maplist` comes to, if that is certain.
    fn parts(&mut self, goal: Subgoal<'p>, unfolding: &Unfolding<'p>) -> Option<Vec<Subgoal<'p>>> {
        match Control::of(goal.source) {
            Some(Control::Cut) => Some(Vec::new()),
            Some(Control::If { otherwise: Some(_), .. }) => {
                let [condition, then] = [0, 1].map(|side| self.part(self.part(goal, 0), side));
                if self.is_pinned(condition.cell, unfolding) {
                    None
                } else if self.refutes(condition.cell, &[]) {
                    Some(self.conjuncts(self.part(goal, 1)))
                } else {
                    self.take_first_answer(condition.cell).map(|_| self.conjuncts(then))
                }
            }
            _ if self.indicator(goal.cell).is_some_and(|it| it.name == "maplist") => {
                let calls = self.mapped(goal.cell)?;
                Some(calls.into_iter().map(|cell| Subgoal { cell, ..goal }).collect())
            }
            _ => None,
        }
    }

    /// The calls of a `maplist` over lists of one known length.
    fn mapped(&mut self, maplist: Cell) -> Option<Vec<Cell>> {
        let arguments = self.store.arguments(maplist).to_vec();
        let (&closure, lists) = arguments.split_first()?;
        let name = self.store.functor(closure)?.name;
        let lists: Vec<_> = lists.iter().map(|&list| self.store.elements(list)).collect();
        let length = lists.first()?.0.len();
        let are_known =
            lists.iter().all(|(elements, tail)| elements.len() == length && *tail == Cell::NIL);
        let call = |position: usize| {
            let mut arguments = self.store.arguments(closure).to_vec();
            arguments.extend(lists.iter().map(|(elements, _)| elements[position]));
            self.store.compound(name, &arguments)
        };
        are_known.then(|| (0..length).map(call).collect())
    }

    /// Runs a goal that has just one answer, if it tells no constraint and binds no pinned variable.
    fn settle(&mut self, goal: Subgoal<'p>, unfolding: &mut Unfolding<'p>) -> bool {
        let rearranges =
            goal.source.callable().is_some_and(|(name, _)| REARRANGING.contains(&name));
        if !rearranges && self.is_pinned(goal.cell, unfolding) && !self.is_monotone(goal.cell) {
            return false;
        }
        let variables = self.store.variables(goal.cell);
        let template = self.store.list(&variables);
        let Some((outcome, _)) = self.ask(goal.cell, template, 2, &[]) else { return false };
        let value = match &outcome.verdict {
            Verdict::Answers(it) if it.is_only() && !outcome.tells_constraints => {
                self.import(&it.found[0])
            }
            _ => None,
        };
        let attempt = |scene: &mut Self| {
            scene.bind_unpinned([template, value?], unfolding).filter(Vec::is_empty)
        };
        self.provisionally(attempt).is_some()
    }

    /// Unifies two terms, except for the equations that would bind a pinned variable, which it gives.
    fn bind_unpinned(
        &mut self,
        sides: [Cell; 2],
        unfolding: &mut Unfolding<'p>,
    ) -> Option<Vec<Cell>> {
        let mut equations = Vec::new();
        for sides in self.store.unifier(&[sides])? {
            let sides = sides.map(|it| self.store.resolve(it));
            let is_free = |it: &&Cell| it.is_variable() && !unfolding.pinned.contains(&it.index());
            match sides.iter().find(is_free) {
                Some(&free) if sides[0] != sides[1] => {
                    // Not left to unification, which might bind the pinned one of two variables.
                    let value =
                        self.store.embed(if free == sides[0] { sides[1] } else { sides[0] });
                    self.store.assign(free.index(), value);
                }
                Some(_) => {}
                None => {
                    let equation = self.store.compound(Atom::EQUAL, &sides);
                    equations.push(equation);
                }
            }
        }
        Some(equations)
    }

    /// The body of the only clause that can answer `call`.
    fn only_body(
        &mut self,
        call: Subgoal<'p>,
        unfolding: &mut Unfolding<'p>,
    ) -> Option<Vec<Subgoal<'p>>> {
        let clause = self.only_clause(call, unfolding)?;
        let instance = self.copy_clause(clause);
        for cell in self.bind_unpinned([instance.head, call.cell], unfolding)? {
            self.keep(Subgoal { cell, source: clause.parts().0, clause: Some(clause) }, unfolding);
        }
        let body = instance.body.clone();
        unfolding.instances.push(instance);
        Some(body)
    }

    fn only_clause(
        &mut self,
        call: Subgoal<'p>,
        unfolding: &mut Unfolding<'p>,
    ) -> Option<&'p Clause> {
        let predicate = self.indicator(call.cell)?;
        let clauses = self.matching(call.cell, MOST_CLAUSES + 1);
        if self.program.definition(&predicate) != crate::Definition::Static
            || clauses.len() > MOST_CLAUSES
        {
            return None;
        }
        if let [only] = clauses[..] {
            return Some(only);
        }
        let mut possible = Vec::new();
        for clause in clauses {
            let (may_apply, commits) =
                self.tentatively(|scene| scene.try_guard(call, clause, unfolding));
            possible.extend(may_apply.then_some(clause));
            if commits {
                break;
            }
        }
        possible.pop().filter(|_| possible.is_empty())
    }

    /// Whether a clause may pass the built-ins that it starts with, and whether it surely reaches a cut.
    fn try_guard(
        &mut self,
        call: Subgoal<'p>,
        clause: &'p Clause,
        unfolding: &mut Unfolding<'p>,
    ) -> (bool, bool) {
        let Instance { head, body, .. } = self.copy_clause(clause);
        if self.bind_unpinned([head, call.cell], unfolding).is_none_or(|it| !it.is_empty()) {
            return (true, false);
        }
        for goal in body.into_iter().take(MOST_CLAUSES) {
            if matches!(Control::of(goal.source), Some(Control::Cut)) {
                return (true, true);
            }
            if self.clauses(goal.cell).is_some() || self.is_pinned(goal.cell, unfolding) {
                break;
            }
            if self.take_first_answer(goal.cell) != Some(true) {
                return (!self.refutes(goal.cell, &[]), false);
            }
        }
        (true, false)
    }
}

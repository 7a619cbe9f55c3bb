//! Subgoals that each have answers, but none in common.

use tilelp_syntax::Span;

use super::scene::{Scene, Subgoal};
use super::sentence::listed;
use super::{Cause, Reason, Sentence};
use crate::store::Cell;
use crate::symbols::Atom;

/// How many values of one side are shown.
const SHOWN: usize = 3;
/// How many of a side's clauses are asked for values.
const MOST_CLAUSES: usize = 16;

/// What one side allows the shared variables to be.
struct Side {
    /// Each is a list of values for the variables, and the head of the clause that gives it.
    values: Vec<(Cell, Option<Span>)>,
    is_all: bool,
}

impl<'p> Scene<'p> {
    /// The disagreement between `earlier` and `last`, unless it is plainer to follow the one
    /// answer of `earlier` into `last`.
    pub(super) fn disagreement(
        &mut self,
        earlier: &[Subgoal<'p>],
        last: Subgoal<'p>,
    ) -> Option<Reason> {
        let before = self.conjunction(earlier);
        let whole = self.store.compound(Atom::COMMA, &[before, last.cell]);
        let mut shared = self.shared(before, last.cell);
        let has_clauses = |goal: &Subgoal<'_>| self.clauses(goal.cell).is_some();
        if shared.is_empty()
            || !has_clauses(&last)
            || !earlier.iter().any(has_clauses)
            || !self.is_monotone(whole)
        {
            return None;
        }
        if let Some(one) = self.lone_culprit(before, last.cell, &shared) {
            shared = vec![one];
        }
        let template = self.store.list(&shared);
        let [left, right] = [earlier, &[last]].map(|goals| self.side(goals, template));
        let (&(first, _), &(second, _)) = (left.values.first()?, right.values.first()?);
        if left.is_all && left.values.len() == 1 && !right.is_all {
            return None;
        }

        let is_same_predicate =
            earlier.len() == 1 && earlier[0].source.indicator() == last.source.indicator();
        let names = [earlier, &[last]].map(|goals| match (goals, goals[0].source.indicator()) {
            ([_], Some(predicate)) if !is_same_predicate => predicate.to_string(),
            _ => listed(&goals.iter().map(|it| self.show(it.cell)).collect::<Vec<_>>(), "with"),
        });
        let variables = self.show_tuple(template);
        let [left_claim, right_claim] =
            [(&left, &names[0]), (&right, &names[1])].map(|(side, name)| {
                let values: Vec<_> =
                    side.values.iter().map(|&(it, _)| self.show_tuple(it)).collect();
                let values =
                    if side.is_all { listed(&values, "or") } else { values.join(", ") + ", …" };
                Sentence::new(name.clone())
                    .at(side.values.iter().filter_map(|&(_, place)| place))
                    .then(format!(" needs {variables} = {values}"))
            });
        let mut reason =
            Reason::new(Cause::Disagreement, left_claim.then(", but ").join(right_claim));
        for (side, name) in [(&left, &names[0]), (&right, &names[1])] {
            for &(value, place) in side.values.iter().take(2) {
                reason.relate(
                    place,
                    format!("{name} gives {variables} = {}", self.show_tuple(value)),
                );
            }
        }
        let pairs = self.store.elements(first).0.into_iter().zip(self.store.elements(second).0);
        let clash = pairs.into_iter().find(|&(left, right)| !self.store.unifiable(left, right));
        reason.pullback = clash.and_then(|(left, right)| self.missing_equaliser(left, right));
        Some(reason)
    }

    /// The one shared variable on which the two sides already disagree.
    fn lone_culprit(&mut self, left: Cell, right: Cell, shared: &[Cell]) -> Option<Cell> {
        shared.iter().copied().take(if shared.len() > 1 { 4 } else { 0 }).find(|&variable| {
            let Some(apart) = self.store.record_within(&[right, variable], 1 << 16) else {
                return false;
            };
            let [right, copy] = self.store.instantiate(&apart);
            let both = self.store.compound(Atom::COMMA, &[left, right]);
            self.store.unify(copy, variable) && self.refutes(both, &[])
        })
    }

    fn side(&mut self, goals: &[Subgoal<'p>], template: Cell) -> Side {
        let mut side = Side { values: Vec::new(), is_all: true };
        let clauses = match goals {
            [call] => self.matching(call.cell, MOST_CLAUSES + 1),
            _ => Vec::new(),
        };
        let sources: Vec<_> =
            if clauses.is_empty() { vec![None] } else { clauses.into_iter().map(Some).collect() };
        side.is_all = sources.len() <= MOST_CLAUSES;
        let mut seen = Vec::new();
        for clause in sources {
            let (answers, is_all) = self.tentatively(|scene| {
                let instance = clause.map(|it| scene.copy_clause(it));
                if let Some(instance) = &instance {
                    scene.store.unify(instance.head, goals[0].cell);
                }
                let goal = scene.conjunction(instance.as_ref().map_or(goals, |it| &it.body));
                scene.values(goal, template, SHOWN + 1)
            });
            side.is_all &= is_all;
            for answer in answers {
                let Some(value) = self.import(&answer) else {
                    side.is_all = false;
                    continue;
                };
                let variant = self.store.variant(&[value]).ok();
                if seen.contains(&variant) {
                    continue;
                }
                if side.values.len() == SHOWN {
                    return Side { is_all: false, ..side };
                }
                seen.push(variant);
                side.values.push((value, clause.and_then(|it| self.place_of_head(it))));
            }
        }
        side
    }

    /// A list of terms as `a`, or as `(a, b)`.
    fn show_tuple(&mut self, list: Cell) -> String {
        let items: Vec<_> =
            self.store.elements(list).0.into_iter().map(|it| self.show(it)).collect();
        if let [item] = &items[..] { item.clone() } else { format!("({})", items.join(", ")) }
    }
}

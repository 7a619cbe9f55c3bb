//! A call that no head matches: the nearest head, and where it differs.

use std::cmp::Reverse;
use std::mem::discriminant;

use smol_str::SmolStr;
use tilelp_syntax::{Shape, Subterm};

use super::scene::{Scene, Subgoal};
use super::{Cause, Reason, Related, Sentence};
use crate::program::{Clause, Clauses};
use crate::store::{Cell, View};
use crate::symbols::Functor;

/// How many heads are glanced at, and how many of those are compared with the call in full.
const MOST_HEADS: usize = 20_000;
const SHORTLIST: usize = 128;

impl<'p> Scene<'p> {
    pub(super) fn no_head(&mut self, call: Subgoal<'p>) -> Reason {
        let shown = self.show(call.cell);
        let clauses = self.clauses(call.cell).unwrap_or_default();
        let shortlist = self.shortlist(call.cell, clauses).into_iter();
        let distances = shortlist.map(|it| (self.distance(call.cell, it), it));
        let Some((_, nearest)) = distances.min_by_key(|&(distance, _)| distance) else {
            let sentence =
                Sentence::new(shown).at(self.place(call)).then(" has no clause to match");
            return Reason::new(Cause::NoHead, sentence);
        };
        // A goal of the query has been generalised already.
        let erased = if call.clause.is_some() { self.generalise(&[call]) } else { Vec::new() };
        let general =
            (!erased.is_empty()).then(|| self.print(self.export(call.cell, &erased).root()));
        let (head, place) = (nearest.parts().0, self.place_of_head(nearest));
        let which = if clauses.len() == 1 { "the only head" } else { "the nearest head" };
        let opening = Sentence::new(format!("no clause matches {shown}")).at(self.place(call));

        let instance = self.copy_clause(nearest);
        let [wanted, offered] =
            [call.cell, instance.head].map(|it| self.store.arguments(it).to_vec());
        let differing =
            (0..wanted.len()).find(|&at| !self.store.unifiable(wanted[at], offered[at]));
        let mut reason = if let Some(at) = differing {
            let argument = head.arguments().at(at);
            let (has, lacks) = (self.print(argument), self.show(wanted[at]));
            let detail = format!("has {has}, not {lacks}, in argument {}", at + 1);
            let sentence = opening.then(format!(": {which}")).at(place).then(format!(" {detail}"));
            let mut reason = Reason::new(Cause::NoHead, sentence);
            reason.pullback = self.missing_pullback(&wanted[at..=at], &offered[at..=at]);
            reason
                .relate(self.program.place(nearest, argument.span()), format!("{which} {detail}"));
            reason
        } else {
            let pullback = self.missing_pullback(&wanted, &offered);
            let (cause, need) = self.tentatively(|scene| scene.need(call.cell, instance.head));
            let sentence = opening.then(format!(": {}", self.print(head))).at(place);
            let mut reason = Reason::new(cause, sentence.then(format!(" would need {need}")));
            reason.pullback = pullback;
            reason.relate(place, format!("this head would need {need}"));
            reason
        };
        let others = clauses.iter().filter(|it| it.id != nearest.id).take(2);
        let others = others.filter_map(|it| {
            Related::at(self.place_of_head(it), "this head does not match either")
        });
        reason.lesser.extend(others);
        reason
            .notes
            .extend(general.map(|it| Sentence::new(format!("no clause even matches {it}"))));
        reason
    }

    /// What two terms that fail to unify would need, to finish "would need …".
    pub(super) fn need(&mut self, left: Cell, right: Cell) -> (Cause, String) {
        match self.store.conflict(left, right) {
            Some((left, right)) if left.is_variable() || right.is_variable() => {
                let (variable, term) =
                    if left.is_variable() { (left, right) } else { (right, left) };
                let equation = format!("{} = {}", self.show(variable), self.show(term));
                (Cause::OccursCheck, format!("{equation}, and no term contains itself"))
            }
            Some((left, right)) => (
                Cause::NoHead,
                format!("{} and {} to be the same", self.show(left), self.show(right)),
            ),
            None => (Cause::Clash, "a binding that a constraint rules out".into()),
        }
    }

    /// The clauses whose heads look most like a call, in order.
    fn shortlist(&self, call: Cell, clauses: Clauses<'p>) -> Vec<&'p Clause> {
        let call = self.export(call, &[]);
        let rank = |(position, clause): (usize, &Clause)| {
            let pairs = call.root().arguments().iter().zip(clause.parts().0.arguments().iter());
            let clashes = pairs.filter_map(|(wanted, offered)| clash(wanted, offered));
            let (count, shared) = clashes.fold((0, 0), |sum, shared| (sum.0 + 1, sum.1 + shared));
            (count, Reverse(shared), position)
        };
        let heads = clauses.iter().take(MOST_HEADS).map(|it| &**it);
        let mut ranks: Vec<(usize, Reverse<usize>, usize)> = heads.enumerate().map(rank).collect();
        if ranks.len() > SHORTLIST {
            ranks.select_nth_unstable(SHORTLIST);
            ranks.truncate(SHORTLIST);
            ranks.sort_unstable_by_key(|rank| rank.2);
        }
        ranks.into_iter().map(|rank| &*clauses[rank.2]).collect()
    }

    /// Smaller for fewer differing arguments, then for a later first difference, then for names
    /// that look more alike.
    fn distance(&mut self, call: Cell, clause: &'p Clause) -> (usize, Reverse<usize>, usize) {
        let trial = self.store.begin_trial();
        let head = self.copy(clause.parts().0, None, Some(clause)).head;
        let (mut differing, mut agreeing, mut spelling) = (0, 0, 0);
        for at in 0..self.store.arguments(call).len() {
            let [wanted, offered] = [call, head].map(|it| self.store.arguments(it)[at]);
            let Some((left, right)) =
                self.store.tentatively(|store| store.conflict(wanted, offered))
            else {
                continue;
            };
            differing += 1;
            agreeing += usize::from(self.store.resolve(wanted) != left);
            let [left, right] = [left, right].map(|it| self.spelling(it));
            spelling += strsim::damerau_levenshtein(&left, &right);
        }
        self.store.end_trial(trial);
        (differing, Reverse(agreeing), spelling)
    }

    fn spelling(&self, term: Cell) -> String {
        let text = match self.store.view(term) {
            View::Atom(name) | View::Compound(Functor { name, .. }) => {
                self.program.symbols.text(name)
            }
            View::String(text) => text.into(),
            View::Number(_) | View::Variable => SmolStr::default(),
        };
        text.chars().take(32).collect()
    }
}

/// If two terms plainly differ at the top, how many bytes their names share at either end.
fn clash(left: Subterm<'_>, right: Subterm<'_>) -> Option<usize> {
    let (left, right) = match (left.shape(), right.shape()) {
        (Shape::Variable(_), _) | (_, Shape::Variable(_)) => return None,
        (Shape::Integer(left), Shape::Integer(right)) => return (left != right).then_some(0),
        (Shape::Atom(left), Shape::Atom(right))
        | (Shape::String(left), Shape::String(right))
        | (Shape::Compound(left, _), Shape::Compound(right, _)) => (left, right),
        (left, right) => return (discriminant(&left) != discriminant(&right)).then_some(0),
    };
    let front = left.bytes().zip(right.bytes()).take_while(|(a, b)| a == b);
    let back = left.bytes().rev().zip(right.bytes().rev()).take_while(|(a, b)| a == b);
    (left != right).then(|| front.count() + back.count())
}

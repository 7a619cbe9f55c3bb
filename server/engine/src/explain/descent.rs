//! Follows a failure from a goal down to its cause.
//!
//! At each level the goals are shrunk, and those before the last are run to their first answer.
//! The last is then the cause, or a call whose most promising clause is the next level.

use tilelp_syntax::{Span, Term};

use super::clash::Clash;
use super::scene::{Scene, Subgoal};
use super::{Reason, Related, Sentence};
use crate::Verdict;
use crate::control::Control;
use crate::program::Clause;
use crate::search::trace::Called;
use crate::store::Cell;
use crate::symbols::Functor;

/// Past this many levels, the deepest failure is quicker to find, and as good to read.
const MOST_LEVELS: usize = 24;
/// How many matching clauses are weighed against each other.
const MOST_CLAUSES: usize = 8;

/// The way down so far.
#[derive(Default)]
pub(super) struct Descent {
    pub(super) account: Vec<Sentence>,
    /// Places on the way, outermost first.
    pub(super) passed: Vec<Related>,
    /// The calls that were entered, as they were shown.
    calls: Vec<(Functor, String)>,
}

impl<'p> Scene<'p> {
    /// Why `goals` have no answer; nothing if that is too far down, or takes too long to tell.
    pub(super) fn descend(
        &mut self,
        mut goals: Vec<Subgoal<'p>>,
        descent: &mut Descent,
    ) -> Option<Reason> {
        for level in 0..MOST_LEVELS {
            let count = goals.len();
            goals = self.shrink(goals);
            let erased = if level == 0 { self.generalise(&goals) } else { Vec::new() };
            if goals.len() < count || !erased.is_empty() {
                let whole = self.conjunction(&goals);
                let shown = self.print(self.export(whole, &erased).root());
                descent.account.push(Sentence::new(format!("already {shown} has no answer")));
            }
            match self.clash(&goals, descent) {
                Some(Clash::Found(reason)) => return Some(*reason),
                Some(Clash::Within(only)) => goals = vec![only],
                None => {}
            }
            let (&last, earlier) = goals.split_last()?;
            let mut likewise = String::new();
            if !earlier.is_empty() {
                if let Some(reason) = self.disagreement(earlier, last) {
                    return Some(reason);
                }
                let before = self.conjunction(earlier);
                let others = format!("; so it goes with every answer of {}", self.show(before));
                if !self.run_earlier(earlier, last, descent)? {
                    likewise = others;
                }
            }
            goals = match Control::of(last.source) {
                Some(Control::Or(..)) => self.choose_disjunct(last, descent),
                Some(Control::If { otherwise, .. }) => {
                    self.choose_branch(last, otherwise.is_some(), descent)?
                }
                // The trace sees into a grammar, and finds where its parse gets furthest.
                _ if self.clauses(last.cell).is_none()
                    && matches!(last.source.callable(), Some(("phrase", _))) =>
                {
                    return None;
                }
                _ if self.clauses(last.cell).is_none() => {
                    let reason = self.failed_test(last);
                    return Some(Reason { sentence: reason.sentence.then(likewise), ..reason });
                }
                _ => match self.enter(last, descent) {
                    Ok(body) => body?,
                    Err(reason) => return Some(*reason),
                },
            };
        }
        None
    }

    /// The reason for a goal that fails without running a clause of the file.
    pub(super) fn leaf(&mut self, goal: Subgoal<'p>) -> Option<Reason> {
        if self.clauses(goal.cell).is_some() {
            return self.matching(goal.cell, 1).is_empty().then(|| self.no_head(goal));
        }
        Some(self.failed_test(goal))
    }

    /// Takes the first answer of the goals before `last`. Gives whether it is their only one.
    fn run_earlier(
        &mut self,
        earlier: &[Subgoal<'p>],
        last: Subgoal<'p>,
        descent: &mut Descent,
    ) -> Option<bool> {
        let before = self.conjunction(earlier);
        let shared = self.shared(before, last.cell);
        let names: Vec<_> = shared.iter().map(|&it| self.show(it)).collect();
        let shown = self.show(before);
        let is_only = self.take_first_answer(before)?;
        let values =
            names.iter().zip(shared).map(|(name, it)| format!("{name} = {}", self.show(it)));
        let values = values.take(4).collect::<Vec<_>>().join(", ");
        if let Some(&source) =
            earlier.iter().rfind(|it| !matches!(Control::of(it.source), Some(Control::Cut)))
            && !values.is_empty()
        {
            let others = if is_only { "" } else { " first; its other answers do no better" };
            let step = Sentence::new(shown).at(self.place(source));
            descent.account.push(step.then(format!(" gives {values}{others}")));
            descent.passed.extend(Related::at(self.place(source), format!("this gives {values}")));
        }
        if let Some(&cut) =
            earlier.iter().find(|it| matches!(Control::of(it.source), Some(Control::Cut)))
        {
            descent.note_cut(self.place(cut), "the other answers before it");
        }
        Some(is_only)
    }

    fn choose_disjunct(&mut self, goal: Subgoal<'p>, descent: &mut Descent) -> Vec<Subgoal<'p>> {
        let [left, right] = [0, 1].map(|side| self.part(goal, side));
        let chosen =
            if self.progress(right.cell) > self.progress(left.cell) { right } else { left };
        let step = Sentence::new("no branch of the disjunction").at(self.place(goal));
        descent
            .account
            .push(step.then(format!(" succeeds; {} gets furthest", self.show(chosen.cell))));
        self.conjuncts(chosen)
    }

    fn choose_branch(
        &mut self,
        goal: Subgoal<'p>,
        has_else: bool,
        descent: &mut Descent,
    ) -> Option<Vec<Subgoal<'p>>> {
        let conditional = if has_else { self.part(goal, 0) } else { goal };
        let [condition, then] = [0, 1].map(|side| self.part(conditional, side));
        let step = Sentence::new(format!("the condition {}", self.show(condition.cell)))
            .at(self.place(condition));
        if self.take_first_answer(condition.cell).is_some() {
            descent.account.push(step.then(" holds"));
            return Some(self.conjuncts(then));
        }
        descent.account.push(step.then(" fails"));
        let taken = if has_else { self.part(goal, 1) } else { condition };
        self.refutes(condition.cell, &[]).then(|| self.conjuncts(taken))
    }

    /// The body of the clause that best shows why `call` fails, or the reason if it is here.
    fn enter(
        &mut self,
        call: Subgoal<'p>,
        descent: &mut Descent,
    ) -> Result<Option<Vec<Subgoal<'p>>>, Box<Reason>> {
        let (shown, Some(functor)) = (self.show(call.cell), self.store.functor(call.cell)) else {
            return Ok(None);
        };
        let mut earlier = descent.calls.iter().filter(|it| it.0 == functor).map(|it| it.1.as_str());
        match (earlier.next(), earlier.next(), earlier.next()) {
            (None, ..) if let Some(reason) = self.no_base_case(call) => return Err(reason.into()),
            (Some(first), Some(next), None) if self.is_endless(call.cell) => {
                return Err(self.no_way_out(first, next, call).into());
            }
            _ => {}
        }
        let clauses = self.matching(call.cell, MOST_CLAUSES);
        if clauses.is_empty() {
            return Err(self.no_head(call).into());
        }
        descent.passed.extend(Related::at(self.place(call), format!("{shown} is called here")));
        let (chosen, cut) = self.choose_clause(call.cell, &clauses);
        let step = Sentence::new(shown.clone());
        descent.account.push(match clauses.len() {
            1 => step.then(" matches one clause").at(self.place_of_head(chosen)),
            _ => (step
                .then(" matches several clauses")
                .at(clauses.iter().filter_map(|it| self.place_of_head(it))))
            .then(if cut.is_some() {
                ", and commits to one"
            } else {
                "; follow the one that gets furthest"
            })
            .at(self.place_of_head(chosen)),
        });
        if cut.is_some() && clauses.last().is_some_and(|last| last.id != chosen.id) {
            descent.note_cut(cut, "the later clauses");
        }
        descent.calls.push((functor, shown));
        let instance = self.copy_clause(chosen);
        self.store.unify(instance.head, call.cell);
        self.adopt_names(&instance);
        Ok(Some(instance.body))
    }

    /// The clause that passes its cut, with the cut's place; or else the one that gets furthest.
    fn choose_clause(&mut self, call: Cell, clauses: &[&'p Clause]) -> (&'p Clause, Option<Span>) {
        let mut best = (clauses[0], 0);
        for &clause in clauses.iter().filter(|_| clauses.len() > 1) {
            let (cut, progress) = self.tentatively(|scene| {
                let instance = scene.copy_clause(clause);
                scene.store.unify(instance.head, call);
                let body = &instance.body;
                let cut =
                    body.iter().position(|it| matches!(Control::of(it.source), Some(Control::Cut)));
                let passed = cut.filter(|&at| {
                    let guard = scene.conjunction(&body[..at]);
                    !scene.values(guard, Cell::NIL, 1).0.is_empty()
                });
                let whole = scene.conjunction(body);
                (passed.and_then(|at| scene.place(body[at])), scene.progress(whole))
            });
            if cut.is_some() {
                return (clause, cut);
            }
            if progress > best.1 {
                best = (clause, progress);
            }
        }
        (best.0, None)
    }

    /// How many steps it takes to refute a goal; none if it is not refuted.
    fn progress(&mut self, goal: Cell) -> u64 {
        match self.ask(goal, Cell::NIL, 1, &[]) {
            Some((outcome, steps)) if matches!(outcome.verdict, Verdict::NoAnswer(_)) => steps,
            _ => 0,
        }
    }

    /// Whether it has no answer, although depth-first search does not come back from it.
    fn is_endless(&mut self, goal: Cell) -> bool {
        let outcome = self.ask(goal, Cell::NIL, 1, &[]);
        outcome.is_some_and(|(it, _)| !it.prolog_ends && matches!(it.verdict, Verdict::NoAnswer(_)))
    }

    /// Brings a call that a trace of `query` recorded into the scene.
    pub(super) fn revisit(&mut self, called: &Called, query: &'p Term) -> Option<Subgoal<'p>> {
        let clause = called.clause.and_then(|id| self.program.clause(id));
        let term = clause.map_or(query, |it| it.parts().0.term());
        let source = term.nodes().rfind(|node| node.span() == called.span)?;
        let instance = self.copy(source, None, clause);
        let [goal] = self.store.instantiate(&called.goal);
        self.adopt_names(&instance);
        self.store.unify(instance.head, goal).then_some(Subgoal {
            cell: instance.head,
            source,
            clause,
        })
    }
}

impl Descent {
    fn note_cut(&mut self, place: Option<Span>, what: &str) {
        self.account.push(Sentence::new("the cut").at(place).then(format!(" rules out {what}")));
        self.passed.extend(Related::at(place, format!("this cut rules out {what}")));
    }
}

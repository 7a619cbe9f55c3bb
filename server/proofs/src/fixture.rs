//! Programs from text, and searches run to their end, for tests.

use tilelp_syntax::{Clause, Indicator, ItemKind, Shape, SourceFile, Subterm, read_term};

use crate::{
    ApproximationError, Countermodel, CountermodelSearch, Definition, Definitions, Horn, Progress,
    SizeArgument, SizeSearch,
};

pub(crate) const APPEND: &str = "app([], L, L). app([H|T], L, [H|R]) :- app(T, L, R). ";
pub(crate) const PARITY: &str = "even(0). even(s(N)) :- odd(N). odd(s(N)) :- even(N). ";

/// A program in which names that start with `open` are open, and others without clauses built in.
struct Source(SourceFile);

impl Source {
    fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.0.items().map(|located| match &located.item.kind {
            ItemKind::Clause(clause) => clause,
            other => panic!("not a clause: {other:?}"),
        })
    }
}

impl Definitions for Source {
    fn definition(&self, indicator: &Indicator) -> Definition<'_> {
        let own = self.clauses().filter(|c| c.head().indicator().as_ref() == Some(indicator));
        let clauses: Vec<_> = own.map(|clause| (clause.head(), clause.body())).collect();
        if indicator.name.starts_with("open") {
            Definition::Open
        } else if clauses.is_empty() {
            Definition::BuiltIn
        } else {
            Definition::Clauses(clauses)
        }
    }

    fn mentions_destructive(&self) -> bool {
        let terms = self.clauses().flat_map(|clause| clause.term.root().descendants());
        terms.map(Subterm::shape).any(|shape| match shape {
            Shape::Atom(name) | Shape::Compound(name, _) => crate::is_destructive(name),
            _ => false,
        })
    }
}

pub(crate) fn approximate(program: &str, goal: &str) -> Result<Horn, ApproximationError> {
    let source = Source(SourceFile::from(program));
    let goal = read_term(goal, source.0.operators()).expect("the goal has no syntax error");
    Horn::approximate(goal.root(), &source)
}

pub(crate) fn horn(program: &str, goal: &str) -> Horn {
    approximate(program, goal).expect("the goal can be approximated")
}

/// Takes doubling turns, the first of one step and the last of at most `steps`.
fn in_turns<T>(steps: u64, mut advance: impl FnMut(u64) -> Progress<T>) -> Option<T> {
    for turn in 0..=steps.ilog2() {
        match advance(1 << turn) {
            Progress::Proved(proof) => return Some(proof),
            Progress::Exhausted => break,
            Progress::Paused => {}
        }
    }
    None
}

pub(crate) fn countermodel(horn: &Horn, steps: u64) -> Option<Countermodel> {
    let mut search = CountermodelSearch::new(horn);
    in_turns(steps, |steps| search.advance(steps, &|| false))
}

pub(crate) fn size_argument(horn: &Horn, steps: u64) -> Option<SizeArgument> {
    let mut search = SizeSearch::new(horn);
    in_turns(steps, |steps| search.advance(steps, &|| false))
}

/// Whether either method soon proves that the goal has no answer.
pub(crate) fn is_proved(program: &str, goal: &str) -> bool {
    let horn = horn(program, goal);
    countermodel(&horn, 1 << 17).is_some() || size_argument(&horn, 1 << 20).is_some()
}

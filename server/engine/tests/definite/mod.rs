//! Seeded random definite programs and goals, and a way to print results.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use tilelp_engine::{Bindings, Limits, Program};
use tilelp_syntax::{Operators, Printer, SourceFile, Subterm, Term, read_term};

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(2001);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// So much time that steps alone decide.
pub(crate) fn patient(answers: usize) -> Limits {
    let mut limits = Limits::default();
    (limits.answers, limits.time) = (answers, std::time::Duration::from_secs(600));
    limits
}

pub(crate) fn load(text: &str) -> Program {
    Program::new(SourceFile::from(text))
}

pub(crate) fn read(goal: &str) -> Term {
    read_term(goal, &Operators::default()).unwrap()
}

pub(crate) fn show<'a>(terms: impl Iterator<Item = Subterm<'a>>) -> String {
    let operators = Operators::default();
    let printer = Printer::new(&operators).priority(999);
    terms.map(|it| printer.print(it)).collect::<Vec<_>>().join(", ")
}

pub(crate) fn show_bindings(bindings: &Bindings) -> String {
    bindings.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ")
}

pub(crate) fn term() -> impl Strategy<Value = String> {
    let leaf = select(&["X", "Y", "X", "Y", "Z", "a", "b"][..]).prop_map(String::from);
    leaf.prop_recursive(2, 3, 2, |inner| {
        prop_oneof![
            2 => inner.clone().prop_map(|it| format!("f({it})")),
            1 => (inner.clone(), inner).prop_map(|(left, right)| format!("g({left}, {right})")),
        ]
    })
}

/// A call of one of these predicates, which all have two arguments.
pub(crate) fn atom(predicates: &'static [&str]) -> impl Strategy<Value = String> {
    let argument = || prop_oneof![select(&["X", "Y", "Z"][..]).prop_map(String::from), term()];
    (select(predicates), argument(), argument())
        .prop_map(|(name, x, y)| format!("{name}({x}, {y})"))
}

fn clauses(
    head: &'static [&str],
    body: &'static [&str],
    goals: usize,
) -> impl Strategy<Value = String> {
    let clause = (atom(head), vec(atom(body), 0..=goals)).prop_map(|(head, body)| match body[..] {
        [] => format!("{head}.\n"),
        _ => format!("{head} :- {}.\n", body.join(", ")),
    });
    vec(clause, 1..4).prop_map(|it| it.concat())
}

/// Clauses for `p`, `q` and `r`, in which every search ends, unless `r` is `recursive`.
pub(crate) fn program(recursive: bool) -> impl Strategy<Value = String> {
    let r = clauses(&["r"], &["r"], usize::from(recursive));
    (clauses(&["p"], &["q", "r", "="], 2), clauses(&["q"], &["r"], 2), r)
        .prop_map(|(p, q, r)| p + &q + &r)
}

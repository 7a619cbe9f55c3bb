//! Random programs: no method may prove a goal for which a naive search finds an answer.

mod search;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use search::{Tree, VARIABLES, finds_answer};

use crate::fixture::{countermodel, horn, size_argument};

const CASES: usize = 500;

fn apply(
    names: &'static [&'static str],
    arity: usize,
    argument: impl Strategy<Value = Tree> + 'static,
) -> BoxedStrategy<Tree> {
    let parts = (select(names), prop::collection::vec(argument, arity));
    parts.prop_map(|(name, arguments)| Tree::Apply(name, arguments)).boxed()
}

fn constant(names: &'static [&'static str]) -> impl Strategy<Value = Tree> {
    select(names).prop_map(|name| Tree::Apply(name, Vec::new()))
}

fn term() -> BoxedStrategy<Tree> {
    let leaf = prop_oneof![
        6 => (0..VARIABLES).prop_map(Tree::Variable),
        1 => (0..3_usize).prop_map(Tree::Integer),
        1 => constant(&["a", "b"]),
    ];
    let compound = |inner: BoxedStrategy<Tree>| {
        prop_oneof![apply(&["s"], 1, inner.clone()), apply(&["[|]"], 2, inner)]
    };
    // Deep terms seldom unify, which would leave few goals with an answer.
    prop_oneof![2 => leaf.clone(), 1 => leaf.prop_recursive(2, 4, 2, compound)].boxed()
}

fn call() -> BoxedStrategy<Tree> {
    apply(&["p", "q"], 2, term())
}

fn pure_body() -> BoxedStrategy<Tree> {
    prop_oneof![constant(&["true"]), call(), apply(&[","], 2, call())].boxed()
}

fn impure_body() -> BoxedStrategy<Tree> {
    let simple = prop_oneof![
        4 => call(),
        2 => constant(&["true", "true", "!", "fail"]),
        2 => apply(&["=", "\\=", "succ"], 2, term()),
        1 => apply(&["var", "integer", "atom", "compound"], 1, term()),
    ];
    let control = |inner: BoxedStrategy<Tree>| prop_oneof![4 => apply(&[",", ";", "->"], 2, inner.clone()), 1 => apply(&["\\+"], 1, inner)];
    simple.prop_recursive(3, 6, 2, control).boxed()
}

fn check_random_programs(body: &BoxedStrategy<Tree>) {
    let definition = |name| prop::collection::vec((apply(name, 2, term()), body.clone()), 2..4);
    let cases = (definition(&["p"]), definition(&["q"]), call(), body.clone());
    let mut runner = TestRunner::deterministic();
    let (mut answered, mut by_model, mut by_size) = (0, 0, 0);
    for _ in 0..CASES {
        let (p, q, first, rest) =
            cases.new_tree(&mut runner).expect("no case is rejected").current();
        let (clauses, goal) = ([p, q].concat(), Tree::Apply(",", vec![first, rest]));
        let text: Vec<_> =
            clauses.iter().map(|(head, body)| format!("{head} :- {body}.\n")).collect();
        let horn = horn(&text.concat(), &goal.to_string());
        let (model, size) = (countermodel(&horn, 1 << 15), size_argument(&horn, 1 << 17));
        if finds_answer(&clauses, &goal) {
            let proofs = (&model, &size);
            assert!(matches!(proofs, (None, None)), "{}?- {goal}.\n{proofs:?}", text.concat());
            answered += 1;
        }
        by_model += usize::from(model.is_some());
        by_size += usize::from(size.is_some());
    }
    let counts = [answered, by_model, by_size];
    assert!(counts.iter().all(|&count| count > CASES / 8), "too few of some kind: {counts:?}");
}

#[test]
fn pure_programs_raise_no_false_alarm() {
    check_random_programs(&pure_body());
}

#[test]
fn impure_programs_raise_no_false_alarm() {
    check_random_programs(&impure_body());
}

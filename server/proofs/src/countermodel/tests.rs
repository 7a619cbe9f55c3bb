use std::fmt::Write;

use expect_test::{Expect, expect};

use super::check::Check;
use crate::fixture::{APPEND, PARITY, countermodel, horn};
use crate::progress::Budget;
use crate::{CountermodelSearch, Horn, Progress};

const STEPS: u64 = 1 << 21;

#[track_caller]
fn check_model(program: &str, goal: &str, expected: &Expect) {
    let model = countermodel(&horn(program, goal), STEPS).expect("there is a countermodel");
    let mut text = format!("size {}\n", model.size());
    for (symbol, table) in model.functions() {
        writeln!(text, "{symbol} = {table:?}").unwrap();
    }
    for relation in model.relations() {
        let tuples: Vec<_> = relation.tuples().collect();
        writeln!(text, "{} holds of {tuples:?}", relation.predicate().name).unwrap();
    }
    expected.assert_eq(&text);
}

fn least_size(program: &str, goal: &str) -> Option<usize> {
    countermodel(&horn(program, goal), STEPS).map(|model| model.size())
}

fn is_confirmed(horn: &Horn, size: usize, tables: &[&[u8]]) -> bool {
    let tables = tables.iter().map(|table| table.to_vec()).collect();
    Check::new(&horn.0, size, tables).is_some_and(|mut check| {
        check.run(&horn.0, &mut Budget::unlimited()).expect("the check ends").is_some()
    })
}

#[test]
fn no_number_is_both_even_and_odd() {
    let expected = expect![[r"
        size 2
        0/0 = [0]
        s/1 = [1, 0]
        even holds of [[0]]
        odd holds of [[1]]
    "]];
    check_model(PARITY, "even(N), odd(N)", &expected);
}

#[test]
fn a_recursion_without_a_base_case_needs_one_element() {
    let expected = expect![[r"
        size 1
        '[|]'/2 = [0]
        s/1 = [0]
        size holds of []
    "]];
    check_model("size([_|T], s(N)) :- size(T, N).", "size(L, N)", &expected);
}

#[test]
fn breaking_symmetries_keeps_the_least_model() {
    for modulus in 2..=7 {
        let program = format!("m(0). m({}X{}) :- m(X).", "s(".repeat(modulus), ")".repeat(modulus));
        let least_factor = (2..=modulus).find(|factor| modulus % factor == 0);
        assert_eq!(least_size(&program, "m(X), m(s(X))"), least_factor);
    }
    let pairs = "d(a, b). d(a, c). d(a, e). d(b, c). d(b, e). d(c, e).";
    assert_eq!(least_size(pairs, "d(X, X)"), Some(4));
    assert_eq!(least_size("p(X, f(X)).", "p(X, X)"), Some(2));
}

#[test]
fn everyday_loops_have_small_countermodels() {
    let last = "last([X], X). last([_, Y|T], X) :- last([Y|T], X).";
    assert_eq!(least_size(&format!("{APPEND}{last}"), "app(_, [a], L), last(L, b)"), Some(3));
    assert_eq!(least_size("b(s, f). b(X, Y) :- b(Y, X).", "b(s, i)"), Some(2));
    assert_eq!(least_size("down(0). down(N) :- down(N - 1).", "down(3)"), Some(2));
}

#[test]
fn a_goal_that_holds_in_every_finite_model_is_left_open() {
    assert_eq!(least_size(APPEND, "app(X, [Y|Z], Z)"), None);
}

#[test]
fn the_checker_accepts_exactly_the_true_countermodels() {
    let horn = horn(PARITY, "even(N), odd(N)");
    for bits in 0..8 {
        let (zero, successor) = ([bits >> 2], [bits >> 1 & 1, bits & 1]);
        assert_eq!(is_confirmed(&horn, 2, &[&zero, &successor]), successor == [1, 0]);
    }
    assert!(is_confirmed(&horn, 3, &[&[0], &[1, 2, 1]]));
    assert!(!is_confirmed(&horn, 3, &[&[0], &[1, 2, 0]]));
}

#[test]
fn the_checker_rejects_malformed_tables() {
    let horn = horn(PARITY, "even(N), odd(N)");
    assert!(!is_confirmed(&horn, 2, &[&[0]]));
    assert!(!is_confirmed(&horn, 2, &[&[0], &[1]]));
    assert!(!is_confirmed(&horn, 2, &[&[0], &[1, 2]]));
    assert!(!is_confirmed(&horn, 0, &[&[0], &[]]));
}

#[test]
fn a_stopped_search_goes_on_later() {
    let mut search = CountermodelSearch::new(&horn(PARITY, "even(N), odd(N)"));
    assert!(matches!(search.advance(u64::MAX, &|| true), Progress::Paused));
    assert!(matches!(search.advance(STEPS, &|| false), Progress::Proved(_)));
}

#[test]
fn a_huge_encoding_is_refused_before_it_is_built() {
    let arguments: Vec<_> = (0..40).map(|index| format!("X{index}")).collect();
    let program = format!("p(a, {}).", arguments.join(", "));
    let mut search = CountermodelSearch::new(&horn(&program, &program.replace("(a", "(b")));
    assert!(matches!(search.advance(10_000, &|| false), Progress::Exhausted));
}

#[test]
fn long_terms_are_split_without_recursion() {
    let list = |length: usize| format!("[{}_]", "_, ".repeat(length - 1));
    let program = "even([]). even([_, _|T]) :- even(T).";
    assert_eq!(least_size(program, &format!("even({})", list(2001))), Some(2));
    assert_eq!(least_size("p([_|T]) :- p(T).", &format!("p({})", list(100_000))), Some(1));
}

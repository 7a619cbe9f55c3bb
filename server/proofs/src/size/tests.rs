use expect_test::{Expect, expect};

use super::check::Check;
use super::linear::Vector;
use super::norm::Norm;
use crate::fixture::{APPEND, horn, size_argument};
use crate::progress::Budget;
use crate::{Progress, SizeSearch};

const STEPS: u64 = 1 << 23;

#[track_caller]
fn check_sentence(program: &str, goal: &str, expected: &Expect) {
    let argument = size_argument(&horn(program, goal), STEPS).expect("there is a size argument");
    expected.assert_eq(&argument.to_string());
}

/// Whether the checker takes these constraints on `app/3` for a proof.
fn is_confirmed(goal: &str, invariant: &[[i64; 4]]) -> bool {
    let invariant: Vec<Vector> = invariant.iter().map(Vec::from).collect();
    let mut check = Check::new(vec![Vec::new(), invariant]);
    let result = check.run(&horn(APPEND, goal).0, &[Norm::Size], &mut Budget::unlimited());
    result.expect("the check ends").is_some()
}

#[test]
fn appending_adds_sizes() {
    let expected = expect!["in every answer of app/3, size(arg 3) = size(arg 1) + size(arg 2)"];
    check_sentence(APPEND, "app(X, [Y|Z], Z)", &expected);
}

#[test]
fn an_inequality_survives_widening() {
    let program = "
        ack(0, N, s(N)).
        ack(s(M), 0, A) :- ack(M, s(0), A).
        ack(s(M), s(N), A) :- ack(s(M), N, B), ack(M, B, A).";
    let expected = expect!["in every answer of ack/3, size(arg 3) ≥ size(arg 1) + size(arg 2) + 1"];
    check_sentence(program, "ack(M, N, N)", &expected);
}

#[test]
fn lengths_serve_where_sizes_do_not() {
    let program = "same([], []). same([_|A], [_|B]) :- same(A, B).";
    let expected = expect!["in every answer of same/2, length(arg 2) = length(arg 1)"];
    check_sentence(program, "same([_|L], L)", &expected);
    let program = "same(nil, nil). same(c(_, A), c(_, B)) :- same(A, B).";
    let expected = expect![
        "in every answer of same/2, depth(arg 2, along arg 2 of c/2) = depth(arg 1, along arg 2 of c/2)"
    ];
    check_sentence(program, "same(c(_, L), L)", &expected);
}

#[test]
fn a_permutation_keeps_the_count_of_a_symbol() {
    let program = "
        perm([], []).
        perm(L, [H|T]) :- pick(H, L, R), perm(R, T).
        pick(X, [X|T], T).
        pick(X, [H|T], [H|R]) :- pick(X, T, R).";
    let expected = expect![
        "in every answer of perm/2, count(a/0 in arg 2) = count(a/0 in arg 1); in every answer of pick/3, count(a/0 in arg 2) = count(a/0 in arg 1) + count(a/0 in arg 3)"
    ];
    check_sentence(program, "perm([a|L], [b|L])", &expected);
}

#[test]
fn a_call_is_specialised_to_its_form() {
    let program = "cut(t(nil, R), R). cut(t(L, _), t(M, _)) :- cut(L, M).";
    check_sentence(program, "cut(T, T)", &expect!["cut(A, A) has no answer"]);
}

#[test]
fn the_parts_of_an_argument_are_measured_apart() {
    let program = "spell([], T-T). spell([X|Xs], [X|H]-T) :- spell(Xs, H-T).";
    let expected = expect![
        "spell(A, B-[C|B]) has no answer; in every answer of spell(A, B-[C, D|E]), size(B) = size(A) + size(C) + size(D) + size(E) + 2"
    ];
    check_sentence(program, "spell(_, L-[_|L])", &expected);
    let program = "twin(p(0, 0)). twin(p(s(X), s(Y))) :- twin(p(X, Y)).
        less(0, s(_)). less(s(X), s(Y)) :- less(X, Y).";
    let expected = expect![
        "in every answer of twin(p(A, B)), size(A) = size(B); in every answer of less(A, B), size(B) ≥ size(A) + 1"
    ];
    check_sentence(program, "twin(p(X, Y)), less(X, Y)", &expected);
}

#[test]
fn each_clause_may_have_its_own_invariant() {
    let program = "
        apart(X, Y) :- less(X, Y).
        apart(X, Y) :- less(Y, X).
        less(X, s(X)).
        less(X, s(Y)) :- less(X, Y).
        same(0, 0).
        same(s(X), s(Y)) :- same(X, Y).";
    let expected = expect![
        "in every answer of one clause for apart(_, _), size(arg 2) ≥ size(arg 1) + 1; in every answer of one clause for apart(_, _), size(arg 1) ≥ size(arg 2) + 1"
    ];
    check_sentence(program, "same(X, Y), apart(X, Y)", &expected);
}

#[test]
fn a_goal_with_an_answer_exhausts_the_search() {
    let mut search = SizeSearch::new(&horn(APPEND, "app(X, [Y|Z], [Y|Z])"));
    assert!(matches!(search.advance(u64::MAX, &|| true), Progress::Paused));
    assert!(matches!(search.advance(STEPS, &|| false), Progress::Exhausted));
}

#[test]
fn the_checker_accepts_true_invariants_that_rule_out_the_goal() {
    assert!(is_confirmed("app(X, [Y|Z], Z)", &[[0, -1, -1, 1]]));
    assert!(is_confirmed("app(X, [Y|Z], Z)", &[[0, 0, -1, 1]]));
}

#[test]
fn the_checker_rejects_altered_invariants() {
    let goal = "app(X, [Y|Z], Z)";
    assert!(!is_confirmed(goal, &[]), "nothing is claimed");
    assert!(!is_confirmed(goal, &[[1, -1, -1, 1]]), "it is true but too weak");
    assert!(!is_confirmed(goal, &[[-1, -1, -1, 1]]), "the first clause breaks it");
    assert!(!is_confirmed(goal, &[[0, -2, -1, 1]]), "the second clause breaks it");
    assert!(!is_confirmed(goal, &[[-1, 0, 0, 0]]), "it denies every answer");
}

#[test]
fn no_invariant_rules_out_a_goal_with_an_answer() {
    for code in 0..81 {
        let constraint = [1, 3, 9, 27].map(|place| code / place % 3 - 1);
        assert!(!is_confirmed("app([a], [b], [a, b])", &[constraint]), "{constraint:?}");
    }
}

#[test]
fn sizes_that_overflow_prove_nothing() {
    let steps: Vec<_> = (0..80).map(|n| format!("X{} = f(X{n}, X{n})", n + 1)).collect();
    let goal = format!("X0 = f(a, a), {}", steps.join(", "));
    assert!(size_argument(&horn("", &goal), STEPS).is_none());
}

#[test]
fn a_long_list_is_measured_without_recursion() {
    let goal = format!("app([{}a], Z, Z)", "a, ".repeat(100_000));
    assert!(size_argument(&horn(APPEND, &goal), STEPS).is_some());
}

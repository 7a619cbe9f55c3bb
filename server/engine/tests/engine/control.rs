//! Unification, control constructs, exceptions and arithmetic.

use tilelp_engine::Verdict;

use crate::fixture::{check, limits, outcome, program};

const DIGITS: &str = "d(1). d(2). d(3).";

/// Runs each body compiled, as a clause, and interpreted, as a goal.
#[track_caller]
fn check_both_ways(cases: &[(&str, &str)]) {
    for &(body, expected) in cases {
        let head = if body.contains('X') { "t(X)" } else { "t" };
        check(&format!("{DIGITS} {head} :- {body}."), &[(head, expected), (body, expected)]);
    }
}

#[test]
fn answers_come_in_order_with_duplicates() {
    check("p(a). p(_). p(a).", &[("p(X)", "X = a ; X = _A ; X = a"), ("p(b)", "true")]);
}

#[test]
fn the_occurs_check_is_always_on() {
    let text = "same(X, X). wrap(X, f(X)). deep(X, f(g(h(X)))). knot([X|T], T, X).
                late(X, Y) :- X = f(Z), Y = g(X), Z = Y.
                loose :- same(A, B), wrap(A, B).
                chain :- wrap(A, B), wrap(B, C), wrap(C, A).";
    let goals = [
        "same(Y, f(Y))",
        "wrap(Y, Y)",
        "deep(Y, Y)",
        "knot(L, L, _)",
        "late(_, _)",
        "loose",
        "chain",
    ];
    check(text, &goals.map(|goal| (goal, "no answer")));
}

#[test]
fn a_term_that_was_ground_is_checked_again_after_backtracking() {
    let text = "t(X) :- T = g(h(X)), S = s(_, _), ( X = a, S = s(T, _), fail ; X = T ).";
    check(text, &[("t(X)", "no answer")]);
}

#[test]
fn a_cut_prunes_its_own_clause() {
    check_both_ways(&[
        ("d(X), !", "X = 1"),
        ("d(X), X > 1, ! ; X = 9", "X = 2"),
        ("d(X), ( X > 1 -> ! ; true )", "X = 1 ; X = 2"),
        ("d(X), call(!)", "X = 1 ; X = 2 ; X = 3"),
        ("d(X), \\+ ( !, fail )", "X = 1 ; X = 2 ; X = 3"),
        ("( d(X), !, X > 1 -> true ; X = none )", "X = none"),
        ("_G = !, d(X), _G", "X = 1 ; X = 2 ; X = 3"),
    ]);
}

#[test]
fn conditionals_choose_one_branch() {
    check_both_ways(&[
        ("( d(X) -> true ; X = none )", "X = 1"),
        ("( d(X) *-> true ; X = none )", "X = 1 ; X = 2 ; X = 3"),
        ("( d(7) *-> X = some ; X = none )", "X = none"),
        ("( d(7) -> true )", "no answer"),
        (
            "d(_A), ( _A < 2 -> _B = low ; _A < 3 -> _B = mid ; true ), X = _B",
            "X = low ; X = mid ; X = _A",
        ),
        ("( X = a ; X = b | X = c )", "X = a ; X = b ; X = c"),
        ("\\+ \\+ X = a", "X = _A"),
        ("d(X), X \\= 2", "X = 1 ; X = 3"),
    ]);
}

#[test]
fn call_adds_arguments() {
    check_both_ways(&[
        ("call(d, X)", "X = 1 ; X = 2 ; X = 3"),
        ("call(call, =(X), a)", "X = a"),
        ("call(',', d(X), !)", "X = 1"),
        ("call(_)", "instantiation_error: a variable is still unbound where a value is needed"),
        ("call((fail, 1))", "type_error: expected callable, but found fail, 1"),
    ]);
}

#[test]
fn a_catch_takes_only_what_its_own_goal_throws() {
    check_both_ways(&[
        ("catch(( d(_), throw(up) ), X, true)", "X = up"),
        ("catch(catch(throw(a), b, X = inner), a, X = outer)", "X = outer"),
        (
            "catch(d(_), _, true), throw(late)",
            "unhandled_exception: nothing catches the exception late",
        ),
        ("catch(( d(X), ( X > 1 -> throw(t) ; true ) ), t, X = caught)", "X = 1 ; X = caught"),
        ("catch(_ is 1 / 0, error(X, _), true)", "X = evaluation_error(zero_divisor)"),
        ("findall(_A, ( d(_A), catch(findall(_, throw(t), _), t, true) ), X)", "X = [1,2,3]"),
    ]);
}

#[test]
fn arithmetic_is_exact_until_a_float_enters() {
    check_both_ways(&[
        ("X is -7 mod 2 + -7 rem 2 * 10 + -7 // 2 * 100", "X = -309"),
        ("X is 576460752303423487 + 1", "X = 576460752303423488"),
        ("X is 9223372036854775807 * 2 - 2 ** 64", "X = -2"),
        ("X is 6 / 3 + 1 / 2", "X = 2.5"),
        ("_E = 1 + 2, X is _E * _E", "X = 9"),
        ("1 =:= 1.0, 1 \\= 1.0, 2 ** 70 > 2.0 ** 69", "true"),
        ("X is foo + 1", "type_error: foo is not a number"),
        ("between(1, inf, X), X > 2, !", "X = 3"),
        ("between(2, 1, _)", "no answer"),
    ]);
}

#[test]
fn every_kind_of_constant_is_indexed_in_every_argument() {
    let keys =
        ["a", "[]", "'[]'", "1", "1.0", "\"a\"", "123456789012345678901", "f(x)", "f(x,y)", "[x]"];
    let facts = keys.iter().enumerate().map(|(number, key)| format!("p({number}, {key}). "));
    let text = facts.collect::<String>() + "p(any, _).";
    for (number, key) in keys.iter().enumerate() {
        check(&text, &[(&format!("p(N, {key})"), &format!("N = {number} ; N = any"))]);
    }
}

#[test]
fn an_error_is_placed_at_the_goal_of_the_file_that_raised_it() {
    let text = "sum(X) :- true, X is _ + 1.\ncount :- between(a, 2, _), true.\nlast :- missing(1).";
    let program = program(text);
    for (goal, culprit) in [
        ("sum(_)", Some("X is _ + 1")),
        ("count", Some("between(a, 2, _)")),
        ("last", Some("missing(1)")),
        ("_ is a", None),
    ] {
        let Verdict::Error(thrown) = outcome(&program, goal, &limits()).verdict else {
            panic!("{goal}")
        };
        assert_eq!(thrown.place.map(|span| &text[span.range()]), culprit);
    }
}

//! Quick fixes.

use expect_test::{Expect, expect};
use tilelp_engine::{Cancellation, fixes};

use crate::fixture::program;

/// Shows each fix for the last goal, with the lines that it changes.
#[track_caller]
fn check(text: &str, expected: Expect) {
    let program = program(text);
    let goal = program.source().items().last().unwrap();
    let mut shown = String::new();
    for fix in fixes(&program, &text.into(), goal, &Cancellation::default()) {
        let mut fixed = text.to_owned();
        fix.edits.iter().rev().for_each(|(span, new)| fixed.replace_range(span.range(), new));
        let changed: Vec<_> =
            fixed.lines().filter(|line| !text.lines().any(|it| it == *line)).collect();
        shown += &format!("{}: {}\n", fix.title, changed.join(" "));
    }
    expected.assert_eq(&shown);
}

#[test]
fn a_near_miss_name() {
    check(
        "parent(margaret, tom).\n?- parent(margret, C).",
        expect![[r#"
        Change margret to margaret: ?- parent(margaret, C).
        Change margaret to margret: parent(margret, tom).
    "#]],
    );
    check(
        "parent(ann, tom).\n?- parnet(ann, C).",
        expect![[r#"
        Change parnet to parent: ?- parent(ann, C).
    "#]],
    );
}

#[test]
fn swapped_arguments() {
    check(
        "?- member([1, 2], 2).",
        expect![[r#"
        Swap [1, 2] and 2 in the call of member/2: ?- member(2, [1, 2]).
    "#]],
    );
}

#[test]
fn a_comma_for_a_bar() {
    check(
        "total([], 0).\ntotal([H, T], S) :- total(T, R), S is H + R.\n?- total([1, 2, 3], S).",
        expect![[r#"
            Change [H, T] to [H|T]: total([H|T], S) :- total(T, R), S is H + R.
        "#]],
    );
}

#[test]
fn the_wrong_equality() {
    check(
        "next(N, M) :- M = N + 1.\n?- next(1, 2).",
        expect![[r#"
        Change = to is in M = N+1: next(N, M) :- M is N + 1.
    "#]],
    );
    check(
        "third(N) :- N mod 3 is 0.\n?- third(9).",
        expect![[r#"
        Change is to =:= in N mod 3 is 0: third(N) :- N mod 3 =:= 0.
    "#]],
    );
}

#[test]
fn a_string_for_an_atom() {
    check(
        "city('New York').\n?- city(\"New York\").",
        expect![[r#"
        Change the string "New York" to the atom 'New York': ?- city('New York').
    "#]],
    );
}

#[test]
fn a_test_that_runs_too_early() {
    check(
        "seat(a). seat(b). taken(a).\nfree(S) :- \\+ taken(S), seat(S).\n?- free(S).",
        expect![[r#"
        Move \+ taken(S) later: free(S) :- seat(S), \+ taken(S).
    "#]],
    );
    check(
        "age(9).\n?- N > 3, age(N).",
        expect![[r#"
        Move N > 3 later: ?- age(N), N > 3.
    "#]],
    );
}

#[test]
fn nothing_is_offered_unless_the_goal_then_has_an_answer() {
    check("parent(margaret, tom).\n?- parent(margret, ivy).", expect![""]);
}

#[test]
fn a_slip_in_a_grammar_rule() {
    check(
        "s --> [the], n.\nn --> [cta].\n?- phrase(s, [the, cat]).",
        expect![[r#"
        Change cat to cta: ?- phrase(s, [the, cta]).
        Change cta to cat: n --> [cat].
    "#]],
    );
}

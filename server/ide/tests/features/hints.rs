use expect_test::{Expect, expect};

use crate::fixture::{CLIMB, EVERYWHERE, FAR, analyse};

/// Shows each goal's line with its hint.
fn check(text: &str, expected: Expect) {
    let mut shown = text.to_owned();
    for hint in analyse(text).hints(EVERYWHERE).iter().rev() {
        shown.insert_str(hint.offset as usize, &format!("   {}", hint.label));
    }
    let goals = shown.lines().filter(|line| line.contains("?-"));
    expected.assert_eq(&goals.map(|line| format!("{}\n", line.trim())).collect::<String>());
}

#[test]
fn answers_read_as_at_a_top_level() {
    check(
        "p(f(a), a).
         ?- p(A, B).
         ?- p(_A, B).
         ?- p(_, _).
         ?- X = Y.
         ?- X = Y, Y = Z, W = f(X).
         ?- X = f(_, Y, _Z, _Z).
         ?- X = (a :- b, c), Y = 'A b', Z = \"s\", W = (-).
         %?- X = 1 ; X = 2. % in a comment",
        expect![[r#"
            ?- p(A, B).   A = f(a), B = a
            ?- p(_A, B).   B = a
            ?- p(_, _).   true
            ?- X = Y.   X = Y
            ?- X = Y, Y = Z, W = f(X).   X = Y, Y = Z, W = f(Z)
            ?- X = f(_, Y, _Z, _Z).   X = f(_, Y, _A, _A)
            ?- X = (a :- b, c), Y = 'A b', Z = "s", W = (-).   X = (a :- b, c), Y = 'A b', Z = "s", W = (-)
            %?- X = 1 ; X = 2.   X = 1 ; X = 2 % in a comment
        "#]],
    );
}

#[test]
fn the_users_operators_are_used() {
    check(
        ":- op(700, xfx, likes).\n?- X = (ann likes tea).",
        expect![[r#"
        ?- X = (ann likes tea).   X = (ann likes tea)
    "#]],
    );
}

#[test]
fn what_is_left_out_is_marked() {
    check(
        "nat(0).
         nat(s(N)) :- nat(N).
         upto(N, N, []) :- !.
         upto(I, N, [I|T]) :- J is I + 1, upto(J, N, T).
         twice(0, a) :- !.
         twice(N, f(T, T)) :- M is N - 1, twice(M, T).
         ?- nat(N).
         ?- upto(0, 100000, L).
         ?- twice(60, T).
         ?- upto(0, 99, A), B = A, C = A.",
        expect![[r#"
            ?- nat(N).   N = 0 ; N = s(0) ; N = s(s(0)) ; N = s(s(s(0))) ; N = s(s(s(s(0)))) ; …
            ?- upto(0, 100000, L).   L = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 1…
            ?- twice(60, T).   T = f(f(f(f(f(f(f(f(f(f(f(f(f(f(f(f(f(f(f(f(f(f(f(f(…
            ?- upto(0, 99, A), B = A, C = A.   A = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 1…, B = [0, 1, 2, 3, …
        "#]],
    );
}

#[test]
fn a_failure_or_an_error_has_a_hint_only_when_it_is_expected() {
    check(
        "?- a = b.\n?- X is a.\n?- a = b.\n%@ false.\n?- X is a.\n%@ type_error.\n?- X = 1 ; X is a.",
        expect![[r#"
            ?- a = b.
            ?- X is a.
            ?- a = b.   false ✓
            ?- X is a.   type_error ✓
            ?- X = 1 ; X is a.   X = 1 ; type_error
        "#]],
    );
}

#[test]
fn an_unknown_goal_says_why() {
    check(
        &format!("{CLIMB}q(a b).\n?- {FAR}.\n?- q(c)."),
        expect![[r#"
        ?- climb(0, 100000000000).   unknown: still searching after 0.25 s
        ?- q(c).   unknown: a clause with a syntax error may belong to q/1
    "#]],
    );
}

#[test]
fn an_answer_that_prolog_would_miss_says_so() {
    check(
        "p(X) :- p(X).\np(a).\n?- p(a).",
        expect![[r#"
        ?- p(a).   true  (Prolog would not find this)
    "#]],
    );
}

#[test]
fn an_answer_shows_the_constraints_that_are_left() {
    check(
        "?- dif(X, a), Y = f(X).
         ?- dif(X, Y), ( X = a ; Y = b ).
         ?- freeze(X, X > 0).
         ?- freeze(_, fail).
         ?- numlist(1, 50, _L), maplist(dif(X), _L).",
        expect![[r#"
            ?- dif(X, a), Y = f(X).   Y = f(X), dif(X, a)
            ?- dif(X, Y), ( X = a ; Y = b ).   X = a, dif(Y, a) ; Y = b, dif(X, b)
            ?- freeze(X, X > 0).   freeze(X, X > 0)  (not known to be satisfiable)
            ?- freeze(_, fail).   true  (not known to be satisfiable)
            ?- numlist(1, 50, _L), maplist(dif(X), _L).   dif(X, 1), dif(X, 2), dif(X, 3), dif(X, 4), dif(X, 5), …
        "#]],
    );
}

//! The few constraints that leave a goal without an answer.

use expect_test::expect;

use crate::explanations::check;

const APART: &str = "apart([]).
apart([X|Xs]) :- maplist(dif(X), Xs), apart(Xs).
colour(red).
colour(green).
same(Z, Z).";

#[test]
fn constraints_that_play_no_part_are_dropped() {
    check(
        "",
        "dif(X, b), dif(X, a), dif(Y, X), X = a",
        expect![[r#"
        Clash
        already dif(X, a), X = a has no answer
        dif(X, a) and X = a cannot both hold
    "#]],
    );
}

#[test]
fn a_clash_is_found_in_the_clauses_that_a_goal_calls() {
    check(
        APART,
        "apart([A, B, C, D]), same(B, D)",
        expect![[r#"
        Clash
        dif(B, D) (line 2) and D = B (line 5) cannot both hold
          maplist(dif(X), Xs): dif(B, D) is required here
          same(Z, Z): D = B is required here
    "#]],
    );
    check(
        APART,
        "length(L, 12), apart(L), L = [A, _, _, B|_], A = B",
        expect![[r#"
        Clash
        dif(A, B) (line 2) and A = B cannot both hold
          maplist(dif(X), Xs): dif(A, B) is required here
    "#]],
    );
}

#[test]
fn a_call_with_several_answers_is_named_whole() {
    check(
        APART,
        "apart([A, B, C]), colour(A), colour(B), colour(C)",
        expect![[r#"
        Clash
        dif(A, B), dif(A, C), dif(B, C) (line 2), colour(A), colour(B) and colour(C) cannot all hold
          maplist(dif(X), Xs): dif(A, B) is required here
          colour(red): colour(A) may take this clause
          colour(green): colour(A) may take this clause
    "#]],
    );
}

#[test]
fn a_recursion_is_followed_through_its_cuts_and_conditions() {
    check(
        "count(0, _) :- !.\ncount(N, X) :- ( N > 20 -> dif(X, N) ; true ), M is N - 1, count(M, X).",
        "count(60, X), X = 37",
        expect![[r#"
        Clash
        dif(X, 37) (line 2) and X = 37 cannot both hold
          dif(X, N): dif(X, 37) is required here
    "#]],
    );
}

#[test]
fn variables_of_the_same_name_are_told_apart() {
    check(
        "p :- q(X), r(X).\nq(A) :- dif(A, X), X = 1.\nr(A) :- freeze(X, A = 1), X = go.",
        "p",
        expect![[r#"
        Clash
        dif(X, X_2), X_2 = 1 (line 2), freeze(X_3, X = 1) and X_3 = go (line 3) cannot all hold
          dif(A, X): dif(X, X_2) is required here
          X = 1: X_2 = 1 is required here
          freeze(X, A = 1): freeze(X_3, X = 1) is required here
          X = go: X_3 = go is required here
    "#]],
    );
}

#[test]
fn a_negation_is_not_called_a_clash() {
    check(
        "",
        "dif(X, a), \\+ X = b",
        expect![[r#"
        Clash
        \+ X = b fails after dif(X, a)
    "#]],
    );
}

#[test]
fn a_failure_beside_constraints_keeps_its_own_cause() {
    check(
        APART,
        "dif(X, a), colour(Y), same(Y, blue)",
        expect![[r#"
        Disagreement
        already colour(Y), same(Y, blue) has no answer
        colour/1 (lines 3, 4) needs Y = red or green, but same/2 (line 5) needs Y = blue
        The pullback of red ⊗ blue and ∇₁ does not exist.
          colour(red): colour/1 gives Y = red
          colour(green): colour/1 gives Y = green
          same(Z, Z): same/2 gives Y = blue
    "#]],
    );
}

#[test]
fn finite_domains_clash_in_the_same_way() {
    let program = ":- use_module(library(clpfd)).
big(X) :- X #> 10.
small(X) :- X in 0..5.
pigeons(Vs) :- length(Vs, 4), Vs ins 1..3, all_different(Vs), label(Vs).
square(Rows) :- append(Rows, Vs), Vs ins 1..3, maplist(all_distinct, Rows),
    transpose(Rows, Columns), maplist(all_distinct, Columns).
board([[1, _, _], [_, _, 2], [1, _, _]]).";
    check(
        program,
        "big(X), Y #= X + 1, small(X)",
        expect![[r#"
        Clash
        already big(X), small(X) has no answer
        X #> 10 (line 2) and X in 0..5 (line 3) cannot both hold
          X #> 10: X #> 10 is required here
          X in 0..5: X in 0..5 is required here
    "#]],
    );
    check(
        program,
        "pigeons(_)",
        expect![[r#"
        Clash
        already pigeons(_) has no answer
        Vs ins 1..3 and all_different(Vs) (line 4) cannot both hold
          Vs ins 1..3: Vs ins 1..3 is required here
          all_different(Vs): all_different(Vs) is required here
    "#]],
    );
    check(
        program,
        "board(B), square(B)",
        expect![[r#"
        Clash
        all_distinct([1, _, 1]) (line 6) cannot hold
          maplist(all_distinct, Columns): all_distinct([1, _, 1]) is required here
    "#]],
    );
}

#[test]
fn a_maplist_is_not_taken_for_the_one_around_it() {
    check(
        "",
        "maplist(maplist(dif(a)), [[_, a|_]])",
        expect![[r#"
        Clash
        maplist(dif(a), [_, a|_]) cannot hold
    "#]],
    );
    check(
        "",
        "maplist(maplist(dif(X)), [[b], [c, X]])",
        expect![[r#"
        Clash
        dif(X, X) cannot hold
    "#]],
    );
}

//! Attributed variables, and the constraints on terms.

use tilelp_engine::Verdict;

use crate::fixture::{check, limits, outcome, program};

#[test]
fn a_woken_goal_runs_before_a_cut_a_test_or_a_commit() {
    check(
        "neck(1, first) :- !.  neck(_, second).
         late(X, R) :- true, member(_, [a, b]), X = 1, !, R = first.  late(_, second).
         test(1, Y, R) :- ( Y == woken -> R = yes ; R = no ).
         sum(1, Y, Z) :- Z is Y + 1.
         commit(X, R) :- ( X = 1 -> R = then ; R = else ).
         soft(X, R) :- ( X = 1 *-> R = then ; R = else ).
         either(1, R) :- ( R = left ; R = right ).
         apart(X, A, R) :- ( X \\= 1, atom(A) -> R = apart(A) ; R = same(A) ).
         neck_apart(X, first) :- X \\= 1, !.  neck_apart(_, second).
         both(X, Y) :- X = 1, Y = 2.
         told(X, R) :- dif(X, 1), ( X = 1 -> R = then ; R = else ).",
        &[
            ("freeze(_X, fail), neck(_X, R)", "R = second, freeze(_A,fail)"),
            ("freeze(X, member(Y, [a, b])), neck(X, R)", "X = 1, Y = a, R = first"),
            ("dif(_X, 1), late(_X, R), _X = 2", "R = second"),
            ("freeze(X, Y = woken), test(X, Y, R)", "X = 1, Y = woken, R = yes"),
            ("freeze(X, Y = 2), sum(X, Y, Z)", "X = 1, Y = 2, Z = 3"),
            ("dif(_X, 1), commit(_X, R), _X = 2", "R = else"),
            ("freeze(_X, member(Y, [a, b])), soft(_X, R)", "Y = a, R = then ; Y = b, R = then"),
            ("freeze(_X, Y = a), either(_X, R)", "Y = a, R = left ; Y = a, R = right"),
            ("dif(_X, 1), apart(_X, a, R), _X = 2", "R = apart(a)"),
            ("dif(_X, 3), apart(_X, a, R), _X = 2", "R = same(a)"),
            ("dif(_X, 1), neck_apart(_X, R), _X = 2", "R = first"),
            ("dif(_X, 3), neck_apart(_X, R), _X = 2", "R = second"),
            ("freeze(X, var(Y)), both(X, Y)", "X = 1, Y = 2"),
            ("told(_X, R), _X = 2", "R = else"),
        ],
    );
}

#[test]
fn constraints_outlive_garbage_collection() {
    check(
        "churn(0) :- !.  churn(N) :- length(_, 100), M is N - 1, churn(M).
         from(N, L) :- freeze(L, (L = [N|T], M is N + 1, from(M, T))).
         nth(0, [X|_], X) :- !.  nth(N, [_|T], X) :- M is N - 1, nth(M, T, X).
         mid(1, f(A, B), R) :- atom(A), R = B.",
        &[
            ("dif(X, a), churn(5000), member(X, [a, b]), churn(5000)", "X = b"),
            ("dif(X, a), ( X = b, churn(5000), fail ; member(X, [a, c]) )", "X = c"),
            ("freeze(X, churn(5000)), mid(X, f(a, g(b)), R)", "X = 1, R = g(b)"),
            ("\\+ \\+ (from(0, _L), nth(100000, _L, 100000))", "true"),
        ],
    );
}

#[test]
fn an_answer_holds_what_is_left() {
    check(
        "",
        &[
            ("dif(X, a)", "X = _A, dif(_A,a)"),
            ("dif(f(X, Y), f(a, b)), X = a", "X = a, Y = _A, dif(_A,b)"),
            ("dif(f(X, Y), f(a, b)), Y = c", "X = _A, Y = c"),
            ("dif([X, Y], [a, b])", "X = _A, Y = _B, dif(f(_A,_B),f(a,b))"),
            ("freeze(X, p(Y)), dif(Y, 1)", "X = _A, Y = _B, freeze(_A,p(_B)), dif(_B,1)"),
        ],
    );
}

#[test]
fn only_disequalities_are_known_to_be_satisfiable() {
    let program = program("hidden :- freeze(_, fail).");
    let is_satisfiable = |goal| match outcome(&program, goal, &limits()).verdict {
        Verdict::Answers(answers) => answers.found[0].is_satisfiable(),
        other => panic!("{other:?}"),
    };
    let known = ["true", "dif(X, Y), dif(Y, a)", "freeze(X, true), X = 1", "\\+ \\+ hidden"];
    assert_eq!(known.map(is_satisfiable), [true; 4]);
    let open = ["freeze(X, true)", "when(ground(X), fail)", "hidden", "put_attr(X, m, 1)"];
    assert_eq!(open.map(is_satisfiable), [false; 4]);
}

#[test]
fn long_terms_are_bound_a_part_at_a_time() {
    let fill = "fill([]).  fill([a|T]) :- fill(T).";
    check(
        fill,
        &[
            ("length(_A, 20000), length(_B, 20000), dif(_A, _B), fill(_A), fill(_B)", "no answer"),
            ("length(_A, 20000), when(ground(_A), X = done), fill(_A)", "X = done"),
        ],
    );
}

#[test]
fn other_searches_respect_constraints() {
    check(
        "left(X) :- left(X).  left(a).  left(b).
         fresh(X) :- ( X = a -> dif(Y, a), fresh(Y) ; true ).
         :- table t/1.  t(a).  t(b).",
        &[
            ("dif(X, a), once(( fresh(a), member(X, [a, b]) ))", "X = b"),
            ("left(X), dif(X, a)", "X = b"),
            ("t(X), dif(X, a)", "X = b"),
            ("dif(X, a), t(X)", "unknown: tabling with constraints is not supported"),
        ],
    );
}

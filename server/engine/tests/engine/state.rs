//! Goals that change state: nothing outlives them, and no method that reorders calls misjudges them.

use tilelp_engine::{Cancellation, Cause, Definition, Verdict, explain, find_loop, findings};
use tilelp_syntax::Indicator;

use crate::fixture::{check, goal, limits, outcome, program, render, show};

#[test]
fn what_a_goal_changes_ends_with_it() {
    check(
        ":- dynamic p/1. p(1).",
        &[
            ("retract(p(1)), assertz(p(2)), assertz(q), nb_setval(k, 1), p(X)", "X = 2"),
            ("p(X)", "X = 1"),
            ("q", "existence_error: q/0 is not defined"),
            ("nb_getval(k, _)", "existence_error: no variable k"),
        ],
    );
}

#[test]
fn a_call_that_repeats_with_other_clauses_is_no_loop() {
    let text = ":- dynamic n/1. n(0).
        count :- retract(n(N)), M is N + 1, assertz(n(M)), M < 30000, count.
        count.";
    check(text, &[("once(count), n(N)", "N = 30000")]);
    let program = program(text);
    assert!(find_loop(&program, &goal(&program, "count"), &Cancellation::default()).is_none());
}

#[test]
fn no_other_search_answers_from_clauses_that_prolog_has_retracted() {
    let text = ":- dynamic f/0. f.
        grow(X) :- grow(s(X)).
        long(0). long(N) :- N > 0, M is N - 1, long(M).
        written :- long(50), retract(f), grow(0).  written :- f.
        built :- atom_concat(re, tract, Name), call(Name, f), grow(0).  built :- f.";
    let (program, mut limits) = (program(text), limits());
    limits.memory = 24 << 20;
    for goal in ["written", "built"] {
        let shown = show(&program, &outcome(&program, goal, &limits));
        assert_eq!(shown, "unknown: needs more than 24 MiB of memory", "{goal}");
    }
}

#[test]
fn no_reason_ignores_what_was_asserted() {
    let text = ":- dynamic p/1. q(b). go :- assertz(p(a)), p(X), q(X).";
    let program = program(text);
    let Verdict::NoAnswer(refusal) = outcome(&program, "go", &limits()).verdict else { panic!() };
    let it =
        explain(&program, &goal(&program, "go"), &refusal, &limits(), &Cancellation::default());
    assert_eq!(it.cause, Cause::Diffuse);
    assert_eq!(render(text, &it.sentence), "every branch of its search fails");
}

#[test]
fn a_predicate_that_is_only_asserted_is_no_mistake() {
    let text = "learn(X) :- assertz(known(X)). recall(X) :- known(X). both :- learn(a), recall(a).";
    let written = program(text);
    assert_eq!(written.definition(&Indicator::new("known", 1)), Definition::Uncertain);
    assert_eq!(written.definition(&Indicator::new("other", 1)), Definition::Undefined);
    assert!(findings(&written, &Cancellation::default()).is_empty());
    check(text, &[("both", "true")]);
    for text in ["learn(Fact) :- assertz(Fact).", "learn(Facts) :- maplist(assertz, Facts)."] {
        assert_eq!(program(text).definition(&Indicator::new("known", 1)), Definition::Uncertain);
    }
}

#[test]
fn what_a_directive_may_have_done_is_not_taken_for_absent() {
    let unknown = "unknown: a directive may add clauses to p/1, and directives do not run";
    check(
        ":- assertz(p(1)), nb_setval(k, 1).",
        &[
            ("p(1)", unknown),
            ("retract(p(1))", unknown),
            ("assertz(p(2)), p(1)", unknown),
            (
                "nb_getval(k, _)",
                "unknown: a global variable that a directive may set is not supported",
            ),
        ],
    );
}

#[test]
fn random_numbers_repeat_and_refute_nothing() {
    let program = program("");
    let draw = || show(&program, &outcome(&program, "randseq(5, 1000, L)", &limits()));
    assert_eq!(draw(), draw());
    let unknown = "unknown: it fails on these random numbers, and may not on others";
    check("", &[("random_between(1, 1000000, 7)", unknown), ("0 is random(1000000)", unknown)]);
}

#[test]
fn clauses_atoms_and_globals_count_as_memory_while_they_last() {
    let (program, mut limits) = (program(":- dynamic p/1."), limits());
    limits.memory = 4 << 20;
    let run = |goal| show(&program, &outcome(&program, goal, &limits));
    for goal in [
        "between(1, inf, N), assertz(p(N)), fail",
        "between(1, inf, N), atom_concat(a, N, _), \\+ !",
        "between(1, inf, N), flag(N, _, 1), \\+ !",
        "distinct(N, between(1, inf, N)), flag(a, _, 1), \\+ !",
    ] {
        let goal = format!("findall(x, ({goal}), _)");
        let shown = show(&program, &outcome(&program, &goal, &limits));
        assert_eq!(shown, "unknown: needs more than 4 MiB of memory", "{goal}");
    }
    assert_eq!(run("forall(between(1, 30000, _N), (assertz(p(_N)), retract(p(_))))"), "true");
}

#[test]
fn asserted_rules_and_global_values_survive_garbage_collection() {
    let goal = "b_setval(k, f(X)), assertz((down(_N) :- _N > 0, !, _M is _N - 1, down(_M))), \
                assertz(down(0)), down(30000), X = 1, b_getval(k, Y)";
    check("", &[(goal, "X = 1, Y = f(1)")]);
}

/// Each goal runs after enough calls to have its predicate compiled.
#[test]
fn asserted_rules_keep_their_meaning_when_they_are_called_often() {
    let text = "
        warm(Goal) :- forall(between(1, 500, _), ignore(Goal)).
        learn :-
            assertz((p(a, X, X) :- !)),
            assertz((p(K, X, Y) :- atom(K), ( member(Y, [X, z]) ; Y = last ))),
            assertz(p(1.5, _, float)),
            warm(p(b, 1, _)).";
    check(
        text,
        &[
            ("learn, p(K, 1, Y)", "K = a, Y = 1"),
            ("learn, p(a, 1, 2)", "no answer"),
            ("learn, findall(_Y, p(b, 1, _Y), L)", "L = [1,z,last]"),
            ("learn, findall(_Y, p(1.5, 1, _Y), L)", "L = [float]"),
            ("learn, asserta((p(_, _, new) :- !)), findall(_Y, p(b, 1, _Y), L)", "L = [new]"),
            ("learn, retract(p(1.5, _, _)), \\+ p(1.5, 1, _)", "true"),
            (
                "assertz(q(1)), assertz(q(2)), warm(q(_)), findall(_X, (q(_X), retractall(q(_))), L)",
                "L = [1,2]",
            ),
            ("_T = f(_), assertz(q(_T, _T)), warm(q(_, _)), q(f(a), X)", "X = f(a)"),
        ],
    );
}

#[test]
fn asserted_clauses_are_found_in_order_by_any_argument() {
    let facts = "forall(between(1, 40, _N), (_M is _N mod 20, assertz(e(k, _N, _M))))";
    let changes = "e(_, _, 3), asserta(e(k, open, _)), retract(e(_, 3, _)), assertz(e(j, 0, 3))";
    let goal = format!("{facts}, once(({changes})), findall(_X, e(_, _X, 3), L)");
    check("", &[(&goal, "L = [open,23,0]")]);
}

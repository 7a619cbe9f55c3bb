//! Goals on which Prolog hangs, and the method that settles each.

use expect_test::{Expect, expect};
use tilelp_engine::{Cancellation, Method, Verdict, find_loop};

use crate::fixture::{goal, limits, outcome, program, render, show};

#[track_caller]
fn check(text: &str, goal: &str, expected: Expect) {
    let (program, mut limits) = (program(text), limits());
    limits.answers = 3;
    let outcome = outcome(&program, goal, &limits);
    assert!(!outcome.prolog_ends);
    expected.assert_eq(&format!("{}: {}", outcome.method, show(&program, &outcome)));
}

const REACH: &str = "reach(X, Z) :- reach(X, Y), link(Y, Z).
reach(X, Y) :- link(X, Y).
link(a, b). link(b, a). link(c, a).";

#[test]
fn tabling_completes_a_left_recursion() {
    check(REACH, "reach(a, W)", expect!["tabling: W = b ; W = a"]);
    check(REACH, "reach(a, c)", expect!["tabling: no answer"]);
}

#[test]
fn fair_search_reaches_answers_behind_an_infinite_branch() {
    check(
        "nat(s(N)) :- nat(N). nat(0).",
        "nat(N)",
        expect!["fair-search: N = 0 ; N = s(0) ; N = s(s(0)) ; …"],
    );
}

#[test]
fn prologs_own_answers_come_first() {
    let program = program("p(first). p(X) :- stuck(X). p(hidden). stuck(X) :- stuck(X).");
    let Verdict::Answers(answers) = outcome(&program, "p(X)", &limits()).verdict else { panic!() };
    let methods: Vec<_> = answers.found.iter().map(|it| it.method()).collect();
    assert_eq!(methods, [Method::DepthFirst, Method::Tabling]);
}

#[test]
fn a_long_search_that_ends_keeps_prologs_order() {
    let text = "p(slow) :- spin(1500000). p(quick). p(quick).
                spin(0). spin(N) :- N > 0, M is N - 1, spin(M).";
    crate::fixture::check(text, &[("p(X)", "X = slow ; X = quick ; X = quick")]);
}

#[test]
fn a_countermodel_refutes_an_infinite_generator() {
    check(
        "even(0). even(s(s(N))) :- even(N).",
        "even(N), even(s(N))",
        expect!["countermodel: no answer"],
    );
}

#[test]
fn sizes_refute_what_no_finite_model_does() {
    check("", "append(X, [Y|Z], Z), true", expect!["term-size: no answer"]);
}

#[test]
fn proofs_see_through_cuts_and_arithmetic() {
    let text = "from(N, N). from(N, X) :- N >= 0, !, M is N + 1, from(M, X).";
    check(text, "from(0, done)", expect!["countermodel: no answer"]);
}

#[test]
fn other_methods_leave_cuts_and_negations_to_prolog() {
    let text = format!(
        "{REACH} first(X) :- member(X, [b, a]), !. far(W) :- reach(a, W), first(F), \\+ W = F."
    );
    check(&text, "far(W)", expect!["tabling: W = a"]);
}

#[test]
fn a_loop_is_claimed_only_for_a_call_that_repeats_before_it_exits() {
    let text = "ping(X) :- pong(X).\npong(X) :- \\+ ping(X).\nnat(0).\nnat(s(N)) :- nat(N).\nup(N) :- up(s(N)).\nstop :- !.\nstop :- stop.";
    let program = program(text);
    let found = |text| find_loop(&program, &goal(&program, text), &Cancellation::default());
    expect!["ping(a) calls pong(a) (line 1), which calls ping(a) (line 2), and so on for ever"]
        .assert_eq(&render(text, &found("ping(a)").unwrap().sentence));
    for goal in ["nat(N), fail", "up(0)", "stop, stop, fail"] {
        assert!(found(goal).is_none(), "{goal}");
    }
}

#[test]
fn a_call_does_not_repeat_while_a_clause_waits_for_its_tokens() {
    let program = program(
        ":- guards(consume).\n:- token(t/0).\ntake :- t | true.\nstop :- t | fail.\nfeed :- t, feed.",
    );
    let goal = goal(&program, "take, stop, feed");
    assert!(find_loop(&program, &goal, &Cancellation::default()).is_none());
}

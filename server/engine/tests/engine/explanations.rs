//! The reason that a goal has no answer.

use std::fmt::Write;

use expect_test::{Expect, expect};
use tilelp_engine::{Cancellation, Verdict, explain};

use crate::fixture::{goal, limits, outcome, program, render};

#[track_caller]
pub(crate) fn check(text: &str, query: &str, expected: Expect) {
    let program = program(text);
    let Verdict::NoAnswer(refusal) = outcome(&program, query, &limits()).verdict else {
        panic!("not refused")
    };
    let it =
        explain(&program, &goal(&program, query), &refusal, &limits(), &Cancellation::default());
    let mut shown = format!("{:?}\n", it.cause);
    for line in it.account.iter().map(|step| render(text, step)).chain(it.pullback) {
        writeln!(shown, "{line}").unwrap();
    }
    for related in it.related {
        writeln!(shown, "  {}: {}", &text[related.span.range()], related.message).unwrap();
    }
    expected.assert_eq(&shown);
}

#[test]
fn the_nearest_head_is_found_far_down_a_long_table() {
    let facts: String = (0..3000).map(|it| format!("city(name{it}, {it}).\n")).collect();
    let program = program(&format!("{facts}city(lisbon, x).\n{facts}"));
    for (text, detail) in [("city(lisbno, _)", "has lisbon"), ("city(other, 2999)", "has name2999")]
    {
        let (goal, limits) = (program.source().read_term(text).unwrap(), limits());
        let Verdict::NoAnswer(refusal) = outcome(&program, text, &limits).verdict else { panic!() };
        let why = explain(&program, &goal, &refusal, &limits, &Cancellation::default());
        assert!(why.related[0].message.contains(detail), "{:?}", why.related);
    }
}

#[test]
fn the_papers_example_lacks_a_pullback() {
    check(
        "p(f(X1), X2) :- q(X1), r(X1, X2).\nr(a, a).\nq(b).",
        "p(A, B)",
        expect![[r#"
        Disagreement
        already p(_, _) has no answer
        p(A, B) matches one clause (line 1)
        q/1 (line 3) needs X1 = b, but r/2 (line 2) needs X1 = a
        The pullback of b ⊗ a and ∇₁ does not exist.
          q(b): q/1 gives X1 = b
          r(a, a): r/2 gives X1 = a
    "#]],
    );
}

#[test]
fn subgoals_that_play_no_part_are_dropped() {
    check(
        "bird(t).\nbird(p).\nflies(t).\nswims(p).",
        "bird(B), flies(B), bird(_), swims(B)",
        expect![[r#"
            Disagreement
            already flies(B), swims(B) has no answer
            flies/1 (line 3) needs B = t, but swims/1 (line 4) needs B = p
            The pullback of t ⊗ p and ∇₁ does not exist.
              flies(t): flies/1 gives B = t
              swims(p): swims/1 gives B = p
        "#]],
    );
}

#[test]
fn the_nearest_head_is_the_one_that_looks_most_alike() {
    check(
        "age(tom, 3).\nage(margaret, 70).\nage(ivy, 9).",
        "age(margret, N)",
        expect![[r#"
            NoHead
            already age(margret, _) has no answer
            no clause matches age(margret, N): the nearest head (line 2) has margaret, not margret, in argument 1
            The pullback of margret and margaret does not exist.
              margaret: the nearest head has margaret, not margret, in argument 1
              age(tom, 3): this head does not match either
              age(ivy, 9): this head does not match either
        "#]],
    );
    check(
        "total([], 0).\ntotal([H, T], S) :- total(T, R), S is H + R.",
        "total([1, 2, 3], S)",
        expect![[r#"
            NoHead
            already total([_, _, _|_], _) has no answer
            no clause matches total([1, 2, 3], S): the nearest head (line 2) has [H, T], not [1, 2, 3], in argument 1
            The pullback of '[|]' and [] does not exist.
              [H, T]: the nearest head has [H, T], not [1, 2, 3], in argument 1
              total([], 0): this head does not match either
        "#]],
    );
}

#[test]
fn a_repeated_variable_is_told_from_the_occurs_check() {
    check(
        "same(X, X).",
        "same(a, b)",
        expect![[r#"
        NoHead
        no clause matches same(a, b): same(X, X) (line 1) would need b and a to be the same
        The pullback of a ⊗ b and ∇₁ does not exist.
          same(X, X): this head would need b and a to be the same
    "#]],
    );
    check(
        "same(X, X).",
        "same(Y, f(Y))",
        expect![[r#"
        OccursCheck
        no clause matches same(Y, f(Y)): same(X, X) (line 1) would need Y = f(Y), and no term contains itself
        The pullback of (∇₁ ; (id₁ ⊗ f)) and ∇₁ does not exist.
          same(X, X): this head would need Y = f(Y), and no term contains itself
    "#]],
    );
}

#[test]
fn a_test_is_shown_with_the_values_that_reach_it() {
    check(
        "age(ivy, 9).\nadult(P) :-\n  age(P, N),\n  N >= 18.",
        "adult(ivy)",
        expect![[r#"
            FailedTest
            already adult(_) has no answer
            adult(ivy) matches one clause (line 2)
            age(ivy, N) (line 3) gives N = 9
            N >= 18 (line 4) fails with N = 9
              N >= 18: this fails with N = 9
              age(P, N): this gives N = 9
        "#]],
    );
    check(
        "",
        "X = 3, Y is X + 1, Y is X * 2",
        expect![[r#"
            FailedTest
            X = 3, Y is X+1 gives X = 3, Y = 4
            Y is X*2 fails with Y = 4 and X = 3: the right side is 6
        "#]],
    );
}

#[test]
fn a_test_after_a_generator_fails_for_all_its_answers() {
    check(
        "",
        "member(X, [1, 2]), X > 5",
        expect![[r#"
        FailedTest
        member(X, [1, 2]) gives X = 1 first; its other answers do no better
        X > 5 fails with X = 1; so it goes with every answer of member(X, [1, 2])
    "#]],
    );
}

#[test]
fn a_relation_of_the_library_is_explained_by_its_sizes() {
    check(
        "",
        "append(X, [Y|Z], Z)",
        expect![[r#"
        FailedTest
        already append(_, [_|Z], Z) has no answer
        append(X, [Y|Z], Z) fails: in every answer of append/3, size(arg 3) = size(arg 1) + size(arg 2)
    "#]],
    );
}

#[test]
fn a_negation_runs_too_early_only_if_nothing_bound_its_variable() {
    let text = "seat(s1).\ntaken(s1).\nearly(S) :- \\+ taken(S), seat(S).\nlate(S) :- seat(S), \\+ taken(S).";
    check(
        text,
        "early(S)",
        expect![[r#"
        TooEarly
        early(S) matches one clause (line 3)
        already \+ taken(S) has no answer
        \+ taken(S) (line 3) fails: it runs before S is bound, and taken(s1) holds
          \+ taken(S): this fails: it runs before S is bound, and taken(s1) holds
    "#]],
    );
    check(
        text,
        "late(S)",
        expect![[r#"
        FailedTest
        late(S) matches one clause (line 4)
        seat(S) (line 4) gives S = s1
        \+ taken(S) (line 4) fails with S = s1: taken(s1) holds
          \+ taken(S): this fails with S = s1: taken(s1) holds
          seat(S): this gives S = s1
    "#]],
    );
}

#[test]
fn a_cut_is_blamed_for_the_clauses_that_it_rules_out() {
    check(
        "size(N, S) :- N > 0, !, S = some.\nsize(_, any).",
        "size(1, any)",
        expect![[r#"
        FailedTest
        size(1, any) matches several clauses (lines 1, 2), and commits to one (line 1)
        the cut (line 1) rules out the later clauses
        already any = some has no answer
        S = some (line 1) fails with S = any: it would need any and some to be the same
        The pullback of any ⊗ some and ∇₁ does not exist.
          S = some: this fails with S = any: it would need any and some to be the same
          !: this cut rules out the later clauses
    "#]],
    );
}

#[test]
fn a_conditional_is_followed_into_the_branch_that_it_takes() {
    check(
        "sign(N, S) :- ( N < 0 -> S = minus ; S = plus ).",
        "sign(1, minus)",
        expect![[r#"
        FailedTest
        sign(1, minus) matches one clause (line 1)
        the condition 1 < 0 (line 1) fails
        S = plus (line 1) fails with S = minus: it would need minus and plus to be the same
        The pullback of minus ⊗ plus and ∇₁ does not exist.
          S = plus: this fails with S = minus: it would need minus and plus to be the same
    "#]],
    );
}

#[test]
fn a_recursion_has_no_base_case_or_never_reaches_it() {
    check(
        "size([_|T], s(N)) :- size(T, N).",
        "size([a], N)",
        expect![[r#"
        EndlessRecursion
        already size(_, _) has no answer
        size/2 has no base case: its only clause (line 1) needs another answer of size/2 first
          size([_|T], s(N)): this clause recurses
    "#]],
    );
    check(
        "down(0).\ndown(N) :- down(N - 1).",
        "down(3)",
        expect![[r#"
        EndlessRecursion
        down(3) matches one clause (line 2)
        down(3-1) matches one clause (line 2)
        down(3) leads to down(3-1) (line 2), then to down(3-1-1), and so on: no base case (line 1) ever ends it
          down(N - 1): this call recurses without end
          down(0): this base case never ends it
    "#]],
    );
}

#[test]
fn a_failure_far_down_is_still_found() {
    let text = "walk(0, X) :- !, end(X).\nwalk(N, X) :- M is N - 1, walk(M, X).\nend(here).";
    check(
        text,
        "walk(5000, there)",
        expect![[r#"
        NoHead
        the deepest failure found is 5001 calls down (line 1)
        no clause matches end(there) (line 1): the only head (line 3) has here, not there, in argument 1
        The pullback of there and here does not exist.
          here: the only head has here, not there, in argument 1
          end(X): the deepest failure found is here
    "#]],
    );
}

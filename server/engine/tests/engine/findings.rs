//! Mistakes that show without a goal.

use expect_test::{Expect, expect};
use tilelp_engine::{Cancellation, findings};

use crate::fixture::{program, render};

fn found(text: &str) -> String {
    let findings = findings(&program(text), &Cancellation::default());
    let lines = findings.iter().map(|it| {
        format!("{:?} at {}: {}\n", it.kind, &text[it.span.range()], render(text, &it.sentence))
    });
    lines.collect()
}

#[track_caller]
fn check(text: &str, expected: Expect) {
    expected.assert_eq(&found(text));
}

#[test]
fn a_call_that_no_head_matches_is_found_in_any_branch() {
    check(
        "colour(red).\nwarm :- ( colour(red) ; colour(rad) ).",
        expect![[r#"
        NoMatchingHead at colour(rad): no clause matches colour(rad): the only head (line 1) has red, not rad, in argument 1
    "#]],
    );
}

#[test]
fn only_the_dead_clause_at_the_root_is_reported() {
    check(
        "a(1).\nb(2).\nboth(X) :- a(X), b(X).\ncaller :- both(_).",
        expect![[r#"
        DeadClause at both(X): a/1 (line 1) needs X = 1, but b/1 (line 2) needs X = 2
    "#]],
    );
}

#[test]
fn a_dead_clause_is_not_blamed_on_a_variable_that_its_caller_may_bind() {
    let found = found("p(X) :- is_list(X), X = f(_).");
    assert_eq!(found, "DeadClause at p(X): its goals have no answer in common\n");
}

#[test]
fn clauses_that_can_succeed_or_fail_on_purpose_are_left_alone() {
    for text in [
        ":- dynamic seen/1. seen(a). p :- seen(b).",
        "taken(a). free :- \\+ taken(b).",
        "p(a). show :- p(X), write(X), nl, fail. show.",
        "complain(M) :- write(M), fail. p(X) :- X < 0, complain(negative).",
        "check(X) :- X < 0, throw(negative).",
        "check(X) :- integer(X), !. check(X) :- type_error(integer, X).",
        "colour(red). p(X) :- ( colour(blue) -> X = 1 ; X = 2 ).",
        ":- meta_predicate run(:). run(M:G) :- call(M:G). t :- run(true).",
        "p(1). go :- dynamic(p/1), assertz(p(2)), p(2).",
        "prompt :- write('> '), prompt.",
        "t(a). other(X) :- \\+ t(X), X = b.",
        "bound(X) :- nonvar(X). differ(X, Y) :- X \\= Y.",
        "p(a).\np(b c).\nq :- p(b).",
    ] {
        assert_eq!(found(text), "", "{text}");
    }
}

use expect_test::{Expect, expect};

use crate::fixture::{CLIMB, FAR, analyse, quote};

fn check(text: &str, expected: Expect) {
    let mut shown = String::new();
    for it in analyse(text).diagnostics() {
        shown += &format!("{}\n  {}[{}] {}\n", quote(&it.place), it.severity, it.code, it.message);
        for related in &it.related {
            shown += &format!("  see {}\n", quote(&related.place));
        }
    }
    expected.assert_eq(&shown);
}

fn codes(text: &str) -> Vec<String> {
    analyse(text).diagnostics().iter().map(|it| it.code.to_string()).collect()
}

#[test]
fn the_failure_of_the_paper() {
    check(
        "p(f(X1), X2) :- q(X1), r(X1, X2).\nr(a, a).\nq(b).\n?- p(A, B).",
        expect![[r#"
        4: p(A, B)
          error[no-answer] no answer: q/1 (line 3) needs X1 = b, but r/2 (line 2) needs X1 = a
        The pullback of b ⊗ a and ∇₁ does not exist.
          see 3: q(b)
          see 2: r(a, a)
    "#]],
    );
}

#[test]
fn a_dead_clause_is_marked_unless_a_goal_tells_of_it() {
    let program = "p(X) :- q(X), r(X).\nq(a).\nr(b).\n";
    assert_eq!(codes(&format!("{program}?- q(b).")), ["dead-clause", "no-answer"]);
    assert_eq!(codes(&format!("{program}?- p(X).")), ["no-answer"]);
}

#[test]
fn an_error_points_at_the_call_that_raised_it() {
    check(
        "half(X, Y) :- Y is X / 2.\n?- half(_, 1).\n?- X = 1 ; half(_, 1).",
        expect![[r#"
        2: half(_, 1)
          error[goal-error] a variable is still unbound where a value is needed
          see 1: Y is X / 2
        3: X = 1 ; half(_, 1)
          warning[goal-error] after 1 answer: a variable is still unbound where a value is needed
          see 1: Y is X / 2
    "#]],
    );
}

#[test]
fn an_undefined_predicate_names_its_namesakes() {
    check(
        "q(a, b).\nq.\np :- q(a), \\+ r, call(q, a, b, c).",
        expect![[r#"
        3: q(a)
          warning[undefined-predicate] q/1 is not defined, but q/0 and q/2 are
          see 2: q
          see 1: q(a, b)
        3: r
          warning[undefined-predicate] r/0 is not defined
        3: q
          warning[undefined-predicate] q/3 is not defined, but q/0 and q/2 are
          see 2: q
          see 1: q(a, b)
    "#]],
    );
}

#[test]
fn a_goal_that_stops_on_an_undefined_call_has_one_mark() {
    check(
        "?- true, missing(X).",
        expect![[r#"
        1: missing(X)
          error[undefined-predicate] missing/1 is not defined
    "#]],
    );
}

#[test]
fn what_may_be_defined_is_not_undefined() {
    assert_eq!(codes(":- dynamic q/1.\np :- q(_)."), [""; 0]);
    assert_eq!(codes("p :- open(a, read, _)."), [""; 0]);
    assert_eq!(codes(":- ensure_loaded(other).\np :- q."), ["import"]);
    assert_eq!(codes("p :- q(a).\nq(a b).\n?- p."), ["syntax"]);
}

#[test]
fn a_mark_covers_the_brackets_at_either_end_of_a_goal() {
    let marked = quote(&analyse("?- (fail ; true), (a = b ; fail).").diagnostics()[0].place);
    assert_eq!(marked, "1: (fail ; true), (a = b ; fail)");
}

#[test]
fn a_time_out_is_not_marked() {
    assert_eq!(codes(&format!("{CLIMB}?- {FAR}.")), [""; 0]);
}

#[test]
fn an_expected_failure_or_error_is_not_marked() {
    assert_eq!(codes("?- a = b.\n%@ false.\n?- missing.\n%@ existence_error."), [""; 0]);
}

#[test]
fn an_unexpected_failure_is_explained_although_it_is_pinned() {
    assert_eq!(codes("?- a = b.\n%@ true."), ["no-answer", "pinned-answer"]);
}

#[test]
fn a_file_past_the_limit_is_refused() {
    check(
        &" ".repeat(tilelp_ide::MAX_FILE_BYTES + 1),
        expect![[r#"
        1: 
          error[syntax] the file is larger than the limit of 64 MiB
    "#]],
    );
}

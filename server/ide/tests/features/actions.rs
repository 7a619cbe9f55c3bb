use tilelp_ide::{Action, ActionKind, Cancellation, PinStatus, Span, Verdict};

use crate::fixture::{CLIMB, FAR, at_cursor, snapshot, solve};

fn offered(fixture: &str, kind: ActionKind) -> Option<Action> {
    let (analysis, offset) = at_cursor(fixture);
    let actions = analysis.actions(Span::new(offset, offset), &Cancellation::default());
    actions.into_iter().find(|action| action.kind == kind)
}

fn apply(fixture: &str, kind: ActionKind) -> String {
    let mut edits = offered(fixture, kind).expect("no such action is offered").edits;
    edits.sort_by_key(|edit| edit.span);
    let mut text = fixture.replace("$0", "");
    edits.iter().rev().for_each(|edit| text.replace_range(edit.span.range(), &edit.text));
    text
}

/// Pins the first goal, whose pin must then hold.
#[track_caller]
fn pins(fixture: &str, expected: &str) {
    let text = apply(fixture, ActionKind::Pin);
    assert_eq!(text, expected);
    let snapshot = snapshot(&text);
    assert!(snapshot.syntax_errors().is_empty());
    assert_eq!(solve(&snapshot.goals().next().unwrap()).pin(), Some(PinStatus::Passed));
}

#[test]
fn a_fix_gives_the_goal_an_answer() {
    let text = apply("parent(margaret, tom).\n?- $0parent(margret, C).", ActionKind::Fix);
    assert_eq!(solve(&snapshot(&text).goals().next().unwrap()).verdict(), Verdict::Answers);
}

#[test]
fn every_kind_of_result_can_be_pinned() {
    pins("?- $0X = 1 ; X = Y.\n", "?- X = 1 ; X = Y.\n%@ X = 1 ;\n%@ X = Y.\n");
    pins(
        "?- $0dif(X, _Y), freeze(_Y, true).",
        "?- dif(X, _Y), freeze(_Y, true).\n%@ dif(X, _A), freeze(_A, true).",
    );
    pins("?- $0a = b.", "?- a = b.\n%@ false.");
    pins("?- $0X = 1 ; X is a.", "?- X = 1 ; X is a.\n%@ X = 1 ;\n%@ type_error.");
    pins("?- $0X = '#'.", "?- X = '#'.\n%@ X = # .");
    pins("?- $0throw(up).", "?- throw(up).\n%@ throw(_).");
    pins("?- $0throw(error(odd(1), _)).", "?- throw(error(odd(1), _)).\n%@ error(odd, _).");
    let ten: String = (1..=10).map(|n| format!("%@ X = {n} ;\n")).collect();
    pins("?- $0between(1, 99, X).", &format!("?- between(1, 99, X).\n{ten}%@ ... ."));
}

#[test]
fn the_layout_around_a_pin_is_kept() {
    pins("%?- $0true. % why\r\np.\r\n", "%?- true. % why\r\n%@ true.\r\np.\r\n");
    pins("  ?- $0true.", "  ?- true.\n  %@ true.");
    pins("?- $0true. %?- fail.", "?- true.\n%@ true.\n%?- fail.");
    pins("?- $0true. p.", "?- true.\n%@ true.\np.");
}

#[test]
fn an_update_keeps_the_form_of_the_pin() {
    pins("?- X = 1 ; X = 2.\n%@ $0X = 3.\np.", "?- X = 1 ; X = 2.\n%@ X = 1 ;\n%@ X = 2.\np.");
    pins("?- $0X = 1 ; X = 2.\n   X = 3.\n", "?- X = 1 ; X = 2.\n   X = 1 ;\n   X = 2.\n");
}

#[test]
fn there_is_nothing_to_pin_when_it_holds_or_nothing_is_known() {
    assert!(offered("?- $0true.\n%@ true.", ActionKind::Pin).is_none());
    assert!(offered(&format!("{CLIMB}?- $0{FAR}."), ActionKind::Pin).is_none());
    assert!(offered("$0p.\n?- p.", ActionKind::Pin).is_none());
}

#[test]
fn curly_quotes_are_straightened() {
    assert_eq!(apply("p.\n$0says(“hi”).\nq(‘a’).", ActionKind::Fix), "p.\nsays(\"hi\").\nq(‘a’).");
    assert!(offered("$0p.\nsays(“hi”).", ActionKind::Fix).is_none());
}

#[test]
fn a_fix_minds_brackets() {
    let fix = |fixture| offered(fixture, ActionKind::Fix).map(|it| it.title);
    assert_eq!(fix("p(_).\nq :- $0p((a,b),c).").unwrap(), "Declare p/2 dynamic");
    assert_eq!(apply("p(_).\nq :- $0p(a,\n  (b)).", ActionKind::Fix), "p(_).\nq :- p(a).");
    assert_eq!(apply("p(_).\nq :- $0p().", ActionKind::Fix), "p(_).\nq :- p(_).");
    assert_eq!(fix(":- module(m, [p/1, ($0other/1)]).\np(_)."), None);
}

#[test]
fn a_fix_takes_annotations_along() {
    assert_eq!(
        apply("a(1).\nb.\n% @tile two\n\n$0a(2).\nc.", ActionKind::Fix),
        "a(1).\n% @tile two\n\na(2).\nb.\nc."
    );
    assert_eq!(
        apply("% @allow singleton\n\np(X) :- $0missing.", ActionKind::Fix),
        ":- dynamic missing/0.\n\n% @allow singleton\n\np(X) :- missing."
    );
    assert_eq!(
        apply("% @tile t\n%   effect: X\np($0X).", ActionKind::Fix),
        "% @tile t\n%   effect: _X\np(_X)."
    );
}

#[test]
fn only_goals_are_joined_to_the_rule_above() {
    assert!(offered("p :- true.\n$042.", ActionKind::Fix).is_none());
}

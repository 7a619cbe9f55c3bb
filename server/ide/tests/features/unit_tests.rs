use expect_test::{Expect, expect};

use crate::fixture::{EVERYWHERE, analyse};

/// Each line with its hint, and below it its diagnostics.
fn check(text: &str, expected: Expect) {
    let analysis = analyse(text);
    let document = analysis.snapshot().document();
    let hints = analysis.hints(EVERYWHERE).into_iter().map(|it| (it.offset, it.label));
    let marks = analysis.diagnostics().into_iter();
    let marks = marks.map(|it| (it.place.span.start, format!("{}: {}", it.code, it.message)));
    let mut notes: Vec<_> = hints.chain(marks).map(|(at, it)| (document.line(at), it)).collect();
    notes.sort_by_key(|&(line, _)| line);
    let lines: Vec<_> = notes.iter().map(|(line, note)| format!("{line} {note}\n")).collect();
    expected.assert_eq(&lines.concat());
}

#[test]
fn each_option_can_pass() {
    let tests = "\
        test(fact).
        test(first, X == 1) :- member(X, [1, 2]).
        test(check, [true(X < 2), nondet]) :- member(X, [1, 2]).
        test(all, all(X =:= [2, 1])) :- member(X, [2.0, 1]).
        test(set, set(X == [2, 1, 1])) :- member(X, [1, 2]).
        test(fail, fail) :- a = b.
        test(throws, throws(f(_))) :- throw(f(a)).
        test(error, error(type_error(_, _))) :- _ is a + 1.
        test(forall, [forall(member(X, [1, 2])), true(Y > 1)]) :- Y is X + 1.
        test(setup, [condition(X = 1), setup(assertz(s(X))), cleanup(retract(s(_)))]) :- s(1).
        test(assertion) :- assertion(X = 1), var(X).";
    let analysis = analyse(&format!(":- begin_tests(u).\n{tests}\n:- end_tests(u)."));
    let labels: Vec<_> = analysis.hints(EVERYWHERE).into_iter().map(|it| it.label).collect();
    assert_eq!(labels, ["✓"; 11], "{:?}", analysis.diagnostics());
    assert!(analysis.diagnostics().is_empty());
}

#[test]
fn each_failure_says_what_was_expected() {
    check(
        ":- begin_tests(u).
        test(body) :- a = b.
        test(first, X == 1) :- member(X, [2, 1]).
        test(all, all(X == [1, 2])) :- member(X, [2, 1]).
        test(set, set(X == [1])) :- member(X, [2, 1]).
        test(fail, fail).
        test(throws, throws(f(a))) :- throw(f(_)).
        test(error, error(_)).
        test(forall, [forall(member(X, [1, 2])), true(X < 2)]).
        test(setup, setup(fail)).
        test(assertion) :- assertion(1 > 2).
        test(raises) :- _ is 1 / 0.
        :- end_tests(u).",
        expect![[r#"
            2 ✗
            2 failed-test: the test u:body fails: its body fails
            3 ✗
            3 failed-test: the test u:first fails: expected 1, but got 2
            4 ✗
            4 failed-test: the test u:all fails: expected [1, 2], but got [2, 1]
            5 ✗
            5 failed-test: the test u:set fails: expected [1], but got [1, 2]
            6 ✗
            6 failed-test: the test u:fail fails: expected the body to fail, but it succeeded
            7 ✗
            7 failed-test: the test u:throws fails: expected the exception f(a), but got f(_A)
            8 ✗
            8 failed-test: the test u:error fails: expected the exception error(_A, _B), but the body succeeded
            9 ✗
            9 failed-test: the test u:forall fails: for member(2, [1, 2]): 2 < 2 does not hold
            10 ✗
            10 failed-test: the test u:setup fails: its setup fails
            11 ✗
            11 failed-test: the test u:assertion fails: the assertion 1 > 2 fails
            12 ✗
            12 failed-test: the test u:raises fails: division by zero
        "#]],
    );
}

#[test]
fn what_is_not_run_has_no_mark() {
    check(
        ":- begin_tests(u).
        test(blocked, blocked('not yet')) :- fail.
        test(condition, condition(fail)) :- fail.
        test(option, sto(rational_trees)) :- fail.
        test(dict) :- _{a: 1} = b.
        test(shell) :- shell(ls).
        :- end_tests(u).
        :- begin_tests(v, [blocked(later)]).
        test(a) :- fail.
        :- end_tests(v).",
        expect![[r#"
            2 skipped: blocked: not yet
            3 skipped: its condition fails
            4 unknown: the option sto(rational_trees) is not supported
            5 unknown: a dict is not supported
            6 unknown: shell/1 is not supported
            9 skipped: blocked: later
        "#]],
    );
}

#[test]
fn a_broken_clause_leaves_a_test_unknown() {
    check(
        "p(1).\np(a b).\n:- begin_tests(u).\ntest(a) :- p(2).\ntest(b, fail) :- p(2).",
        expect![[r#"
            2 syntax: expected `,`, `)` or an operator before `b`
            4 unknown: a clause with a syntax error may belong to p/1
            5 unknown: a clause with a syntax error may belong to p/1
        "#]],
    );
}

#[test]
fn units_have_their_own_predicates() {
    check(
        "data(0).  used(0).  user(X) :- used(X).
        :- begin_tests(a).
        data(1).  own(1).  last(_, mine).
        test(t, all(X == [1])) :- data(X), own(X), last([], mine).
        :- end_tests(a).
        :- begin_tests(b).
        own(2).
        test(t, all(X-Y == [0-2])) :- data(X), own(Y).
        :- end_tests(b).
        :- begin_tests(c).
        used(3).
        test(t) :- user(0).
        :- end_tests(c).
        ?- data(X), last([a], Y).
        ?- own(X).",
        expect![[r#"
            4 ✓
            8 ✓
            12 unknown: hiding used/1, which a clause outside the unit calls, is not supported
            14 X = 0, Y = a
            15 unknown: calling a unit's own predicate outside its tests is not supported
        "#]],
    );
}

#[test]
fn a_test_sees_what_its_unit_and_earlier_tests_assert() {
    check(
        ":- dynamic seen/1.
        :- begin_tests(u, [setup(assertz(seen(unit)))]).
        test(writes) :- assertz(seen(earlier)).
        test(reads, all(X == [unit, earlier])) :- seen(X).
        test(misses) :- seen(never).
        :- end_tests(u).",
        expect![[r#"
            3 ✓
            4 ✓
            5 ✗
            5 failed-test: the test u:misses fails: its body fails
        "#]],
    );
}

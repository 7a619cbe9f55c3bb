//! The warnings about how a program is written, their fixes, and turning them off.

use expect_test::{Expect, expect};
use tilelp_ide::{Action, Analysis, Cancellation, Code, Diagnostic, Severity, Snapshot, Span};

use crate::fixture::{analyse, quote, snapshot};
use crate::projects::open;

fn marks(snapshot: Snapshot, code: Code) -> Vec<Diagnostic> {
    let all = Analysis::new(snapshot, None).diagnostics();
    all.into_iter().filter(|it| it.code == code).collect()
}

#[track_caller]
fn check(code: Code, text: &str, expected: Expect) {
    let marks = marks(snapshot(text), code);
    let lines = marks.iter().map(|it| format!("{}  {}\n", quote(&it.place), it.message));
    expected.assert_eq(&lines.collect::<String>());
}

#[track_caller]
fn quiet(code: Code, text: &str) {
    let messages: Vec<_> = marks(snapshot(text), code).into_iter().map(|it| it.message).collect();
    assert_eq!(messages, [""; 0], "{text}");
}

fn codes(text: &str) -> Vec<String> {
    analyse(text).diagnostics().iter().map(|it| it.code.to_string()).collect()
}

pub(crate) fn apply(text: &str, action: &Action) -> String {
    let (mut text, mut edits) = (text.to_owned(), action.edits.clone());
    edits.sort_by_key(|edit| edit.span);
    edits.iter().rev().for_each(|edit| text.replace_range(edit.span.range(), &edit.text));
    text
}

/// Shows the text after each action for the first mark of `code`. Each must take a mark away.
#[track_caller]
fn fixes(code: Code, text: &str, expected: Expect) {
    let before = marks(snapshot(text), code);
    let Span { start, .. } = before[0].place.span;
    let actions = analyse(text).actions(Span::new(start, start), &Cancellation::default());
    let is_for_it =
        |it: &&Action| it.resolves.as_ref().is_some_and(|it| it.place.span.start == start);
    let mut shown = String::new();
    for action in actions.iter().filter(is_for_it) {
        let mended = apply(text, action);
        assert!(marks(snapshot(&mended), code).len() < before.len(), "{mended}");
        assert!(snapshot(&mended).syntax_errors().is_empty(), "{mended}");
        shown += &format!("// {}\n", action.title);
        if !action.title.starts_with("Allow") {
            shown += &format!("{}\n", mended.trim_end());
        }
    }
    expected.assert_eq(&shown);
}

#[test]
fn singletons_are_those_of_swi_prolog() {
    check(
        Code::Singleton,
        "a(X, _Y, __z, _y, _1, _É, _).
        b(_Y, _Y, _1, _1).
        broken(X.
        :- initialization(main(Arguments)).
        ?- a(Answer).
        c(Sum0, Total) :- write(Sum0), Totl = Sum.",
        expect![[r#"
            1: X  X appears only once in this clause
            1: _y  _y appears only once in this clause
            2: _Y  _Y is marked as unused, but appears more than once
            4: Arguments  Arguments appears only once in this directive
            6: Total  Total appears only once in this clause; is it meant to be Totl?
            6: Totl  Totl appears only once in this clause; is it meant to be Total?
            6: Sum  Sum appears only once in this clause
        "#]],
    );
}

#[test]
fn singletons_in_branches_and_negations() {
    check(
        Code::Singleton,
        "a :- ( q(X) -> true ; q(X, X) ).
        b :- \\+ q(X), q(X).
        c --> ( [X] | { q(X) } ).",
        expect![[r#"
            1: X  X appears only once in this branch
            2: X  X appears only once in this \+, which binds nothing
            3: X  X appears only once in this branch
            3: X  X appears only once in this branch
        "#]],
    );
    for clause in [
        "p(X) :- ( q(X) ; r(X) ).",
        "p :- ( q(X) ; r(X) ), s(X).",
        "p :- q(X), ( q(X) ; \\+ q(X) ).",
        "p :- ( q(X) ; true ), ( true ; q(X) ).",
        "p :- \\+ ( q(X), r(X) ).",
        "p :- ( q(_X) ; r(_X) ).",
        "p(L) :- findall(Y, ( q(X, Y) ; r(X, Y) ), L).",
        "p(X, T) :- T = {|html(X)||<b>X</b>|}.",
    ] {
        quiet(Code::Singleton, clause);
    }
}

#[test]
fn a_long_body_of_branches_is_checked() {
    let branches: Vec<_> = (0..20_000).map(|n| format!("q(X{n}, X{n}, Y)")).collect();
    assert_eq!(
        marks(snapshot(&format!("p :- {}.", branches.join(" ; "))), Code::Singleton).len(),
        20_000
    );
}

#[test]
fn a_singleton_takes_a_near_name_or_an_underscore() {
    fixes(
        Code::Singleton,
        "p(Total) :- q(Totl), q(Total).",
        expect![[r#"
        // Change Totl to Total
        p(Total) :- q(Total), q(Total).
        // Change Totl to _Totl
        p(Total) :- q(_Totl), q(Total).
        // Allow singleton here
    "#]],
    );
    fixes(
        Code::Singleton,
        "p(X, _X).",
        expect![[r#"
        // Change X to _
        p(_, _X).
        // Allow singleton here
    "#]],
    );
    fixes(
        Code::Singleton,
        "p(_rest).",
        expect![[r#"
        // Change _rest to _Rest
        p(_Rest).
        // Allow singleton here
    "#]],
    );
    fixes(
        Code::Singleton,
        "p(_X) :- q(_X, '_X').",
        expect![[r#"
        // Change _X to X
        p(X) :- q(X, '_X').
        // Allow singleton here
    "#]],
    );
}

#[test]
fn clauses_that_are_not_together() {
    check(
        Code::Discontiguous,
        "p(1).\n:- true.\n?- p(_).\np(2).\ng --> [].\np(3).\np(4).\nbroken(.\ng --> [a].",
        expect![[r#"
            6: p(3)  the clauses of p/1 are not together
            9: g  the clauses of g//0 are not together
        "#]],
    );
    for program in [
        ":- discontiguous q/0, p/1.\np(1). q. p(2).",
        ":- multifile([user:p/1]).\np(1). q. p(2).",
        ":- discontiguous(g//0).\ng --> []. q. g --> [a].",
        ":- discontiguous p/1 q/2.\np(1). q. p(2).",
        ":- include(declarations).\np(1). q. p(2).",
        ":- style_check(-discontiguous).\np(1). q. p(2).",
        ":- if(a).\np(1). q(1).\n:- else.\np(2). q(2).\n:- endif.",
        "p(1).\nq(.\np(2).",
        "m:p(1). q. m:p(2). portray(a). r. portray(b).",
        "term_expansion(p(_), []).\np(1). q. p(2).",
        ":- use_module(library(chr)).\na <=> b.\nc ==> d.\ne <=> f.",
        "p(1).\n:- begin_tests(u).\ntest(a).\np(2).\ntest(b).\n:- end_tests(u).",
    ] {
        quiet(Code::Discontiguous, program);
    }
    let declared =
        open("//- a.pl\n:- include(b).\np(1). q. p(2).\n//- b.pl\n:- discontiguous p/1.");
    assert!(marks(declared, Code::Discontiguous).is_empty());
}

#[test]
fn stray_clauses_move_with_their_comments() {
    fixes(
        Code::Discontiguous,
        "% First.\np(1). % one\n\nq.\n\n% Second.\np(2).\np(3). % three\n\nr.\n",
        expect![[r#"
            // Move up to the other clauses of p/1
            % First.
            p(1). % one
            % Second.
            p(2).
            p(3). % three

            q.

            r.
            // Declare p/1 discontiguous
            :- discontiguous p/1.

            % First.
            p(1). % one

            q.

            % Second.
            p(2).
            p(3). % three

            r.
            // Allow discontiguous here
        "#]],
    );
    fixes(
        Code::Discontiguous,
        "p(1). q. % why\np(2). r.",
        expect![[r#"
        // Move up to the other clauses of p/1
        p(1).
        p(2).
         q. % why
         r.
        // Declare p/1 discontiguous
        :- discontiguous p/1.

        p(1). q. % why
        p(2). r.
        // Allow discontiguous here
    "#]],
    );
    fixes(
        Code::Discontiguous,
        "p(1).\n:- op(200, xfx, to).\nq.\np(a to b).",
        expect![[r#"
        // Declare p/1 discontiguous
        :- discontiguous p/1.

        p(1).
        :- op(200, xfx, to).
        q.
        p(a to b).
        // Allow discontiguous here
    "#]],
    );
}

#[test]
fn a_full_stop_for_a_comma_is_the_only_mark() {
    assert_eq!(codes("q(1).\np(X, Y) :-\n    q(X).\n    q(Y).\np(0, 0)."), ["full-stop"]);
    check(
        Code::FullStop,
        "main :-\n    write(a).\n    % Then:\n    nl.\n    halt(0), nl.\ntwice(X, Y) :- number(X). Y is 2 * X.",
        expect![[r#"
            2: .  this full stop ends the rule; is it meant as a comma?
            6: .  this full stop ends the rule; is it meant as a comma?
        "#]],
    );
    for program in [
        "p(X) :- q(X).\nq(X).",
        "p(X) :- q(X). q(X).",
        "p :-\n    q.\n\n    q.\nq.",
        "len(L, N) :-\n    len(L, 0, N).\n    len([], N, N).\n    len([_|T], A, N) :- len(T, s(A), N).",
        "  p(X) :- q(X).\n  q(X).",
    ] {
        quiet(Code::FullStop, program);
    }
}

#[test]
fn a_full_stop_becomes_a_comma() {
    fixes(
        Code::FullStop,
        "p(X) :-\n    write(X).\n    nl.",
        expect![[r#"
        // Change the full stop to a comma
        p(X) :-
            write(X),
            nl.
        // Allow full-stop here
    "#]],
    );
    fixes(
        Code::Syntax,
        "p(X) :-\n    write(X).\n    nl,\n    nl.",
        expect![[r#"
        // Change the full stop to a comma
        p(X) :-
            write(X),
            nl,
            nl.
    "#]],
    );
}

#[test]
fn exports_that_are_not_defined() {
    check(
        Code::UndefinedExport,
        ":- module(m, [p/1, p/2, g//0, h//0, d/1, b/1, op(200, xfx, to)]).
        :- dynamic d/1.\np(1).\ng --> [].\nb(.",
        expect![[r#"
            1: p/2  p/2 is exported, but only p/1 is defined
            1: h//0  h//0 is exported, but not defined
        "#]],
    );
    quiet(Code::UndefinedExport, ":- module(m, [p/1]).\n:- use_module(library(unknown)).");
    let passed_on = open(
        "//- a.pl\n:- module(a, [p/0]).\n:- use_module(b).\n//- b.pl\n:- module(b, [p/0]).\np.",
    );
    assert!(marks(passed_on, Code::UndefinedExport).is_empty());

    fixes(
        Code::UndefinedExport,
        ":- module(m, [q/0, pair/1]).\nq. pair(a, b). paid(a).",
        expect![[r#"
            // Export pair/2 instead
            :- module(m, [q/0, pair/2]).
            q. pair(a, b). paid(a).
            // Export paid/1 instead
            :- module(m, [q/0, paid/1]).
            q. pair(a, b). paid(a).
            // Remove pair/1 from the exports
            :- module(m, [q/0]).
            q. pair(a, b). paid(a).
            // Allow undefined-export here
        "#]],
    );
    fixes(
        Code::UndefinedExport,
        ":- module(m, [p/0, % why\n  q/0]).\nq.",
        expect![[r#"
        // Remove p/0 from the exports
        :- module(m, [ % why
          q/0]).
        q.
        // Allow undefined-export here
    "#]],
    );
}

#[test]
fn an_undefined_call_takes_a_near_name_or_another_arity() {
    let code = Code::UndefinedPredicate;
    check(
        code,
        "p(L) :- lenght(L, 1).",
        expect![[r#"
        1: lenght(L, 1)  lenght/2 is not defined; is it meant to be length/2?
    "#]],
    );
    fixes(
        code,
        "% People.\nparent(a, b).\np :- parnet(a, _).",
        expect![[r#"
        // Change parnet to parent
        % People.
        parent(a, b).
        p :- parent(a, _).
        // Declare parnet/2 dynamic
        :- dynamic parnet/2.

        % People.
        parent(a, b).
        p :- parnet(a, _).
        // Allow undefined-predicate here
    "#]],
    );
    fixes(
        code,
        ":- module(m, []).\nq. q(a). q(a, b, c).\np :- q(a, b).",
        expect![[r#"
        // Remove 1 argument, to call q/1
        :- module(m, []).
        q. q(a). q(a, b, c).
        p :- q(a).
        // Add 1 argument, to call q/3
        :- module(m, []).
        q. q(a). q(a, b, c).
        p :- q(a, b, _).
        // Remove 2 arguments, to call q/0
        :- module(m, []).
        q. q(a). q(a, b, c).
        p :- q.
        // Declare q/2 dynamic
        :- module(m, []).
        :- dynamic q/2.
        q. q(a). q(a, b, c).
        p :- q(a, b).
        // Allow undefined-predicate here
    "#]],
    );
    fixes(
        code,
        "q(a, b).\np(L) :- maplist(q, L).",
        expect![[r#"
        // Add 1 argument, to call q/2
        q(a, b).
        p(L) :- maplist(q(_), L).
        // Declare q/1 dynamic
        :- dynamic q/1.

        q(a, b).
        p(L) :- maplist(q, L).
        // Allow undefined-predicate here
    "#]],
    );
}

#[test]
fn a_comment_turns_a_code_off() {
    let none = [""; 0];
    assert_eq!(codes("% @allow singleton\np(X).\np(Y)."), ["singleton"]);
    assert_eq!(codes("p(X). % @allow singleton\np(Y)."), ["singleton"]);
    assert_eq!(codes("p(X) :-\n  % @allow singleton, undefined-predicate: to do\n  q."), none);
    assert_eq!(codes("p(X).\nq.\np(Y).\n% @allow-file singleton discontiguous."), none);
    assert_eq!(
        codes("% @allow no-answer\n?- fail.\n% @allow pinned-answer\n?- true.\n%@ false."),
        none
    );
    assert_eq!(codes("p('% @allow-file singleton', X). % @allowed"), ["singleton"]);
    let switched = ":- style_check(-singleton).\np(X).\n:- style_check([+singleton]).\np(Y).";
    assert_eq!(codes(switched), ["singleton"]);
}

#[test]
fn a_comment_that_turns_nothing_off_is_marked() {
    check(
        Code::Setting,
        "% @allow singelton, noise syntax\n% @allow\np.\n% @allow loop\n",
        expect![[r#"
            1: singelton  singelton is not the code of a diagnostic; is it meant to be singleton?
            1: noise  noise is not the code of a diagnostic
            1: syntax  syntax cannot be turned off
            2: % @allow  expected a code after this mark, such as singleton
            4: % @allow loop  no clause follows this comment; @allow-file holds for the whole file
        "#]],
    );
    fixes(
        Code::Setting,
        "% @allow singelton\np(X).",
        expect![[r#"
        // Change singelton to singleton
        % @allow singleton
        p(X).
    "#]],
    );
}

#[test]
fn the_nearest_settings_turn_a_code_off() {
    let shown = |settings: &str| {
        let above = "//- tilelp.toml\nallow = ['discontiguous']";
        let project =
            open(&format!("//- a/b/c.pl\np(X). q. p(1).\n//- a/tilelp.toml\n{settings}\n{above}"));
        let marks = Analysis::new(project, None).diagnostics().into_iter();
        marks.map(|it| format!("[{}] {}\n", it.code, it.message)).collect::<String>()
    };
    expect![[r#"
        [discontiguous] the clauses of p/1 are not together
    "#]]
    .assert_eq(&shown("allow = ['singleton']"));
    expect![[r#"
        [setting] line 2 of tilelp.toml: discontigous is not the code of a diagnostic; is it meant to be discontiguous?
        [discontiguous] the clauses of p/1 are not together
    "#]].assert_eq(&shown("allow = ['singleton',\n'discontigous']"));
    let first = |settings| shown(settings).lines().next().unwrap().to_owned() + "\n";
    expect![[r#"
        [setting] line 1 of tilelp.toml: unknown setting `alow`, expected `allow`
        [setting] line 1 of tilelp.toml: invalid type: string "loop", expected a list, such as ["singleton"]
        [setting] line 2 of tilelp.toml: unclosed array, expected `]`
        [setting] line 1 of tilelp.toml: invalid type: integer `1`, expected a string
    "#]].assert_eq(
        &["alow = []", "allow = 'loop'", "\nallow = [", "allow = [1]"].map(first).concat(),
    );
}

#[test]
fn only_the_call_that_a_goal_stops_on_is_an_error() {
    let marks = analyse("?- foo(X), o(X).").diagnostics();
    let severities: Vec<_> = marks.iter().map(|it| it.severity).collect();
    assert_eq!(severities, [Severity::Error, Severity::Warning]);
}

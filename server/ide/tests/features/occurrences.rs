use expect_test::{Expect, expect};
use tilelp_ide::{PredicateId, Usage};

use crate::codebase::workspace;
use crate::fixture::EVERYWHERE;

/// Shows, line by line, the occurrences in the first file that are not of predefined predicates.
#[track_caller]
fn check(fixture: &str, expected: Expect) {
    let snapshot = workspace(fixture).1;
    let (document, mut occurrences) = (snapshot.document(), snapshot.occurrences(EVERYWHERE));
    occurrences
        .retain(|it| !it.predicate.is_predefined() && it.predicate.indicator.name != "module");
    let show = |predicate: &PredicateId, usage: Usage| format!("{usage:?} {predicate}");
    let lines =
        occurrences.chunk_by(|a, b| document.line(a.name.start) == document.line(b.name.start));
    let lines = lines.map(|line| {
        let shown = line.iter().map(|it| {
            let written = document.text().byte_slice(it.name.range()).to_string();
            let alias = (written != it.predicate.indicator.name).then(|| format!(" as {written}"));
            let guess = if it.is_guess { "?" } else { "" };
            format!("{}{}{guess}", show(&it.predicate, it.usage), alias.unwrap_or_default())
        });
        format!("{}: {}\n", document.line(line[0].name.start), shown.collect::<Vec<_>>().join(", "))
    });
    expected.assert_eq(&lines.collect::<String>());
}

#[test]
fn closures_count_with_the_arguments_that_they_are_given() {
    check(
        r"p :- maplist(a, []), call(b(1), 2), foldl([X, Y]>>c(X, Y), [], 0, _), data(a).
p :- \+ a(1), forall(b(1, 2), findall(X, c(X, _, _), _)), setof(X, Y^b(X, Y), _).
p :- apply(a, [1]), thread_create(p, _, []), catch(p, p, p), user:maplist(user:a, []).
:- initialization(p).
",
        expect![[r#"
            1: Definition p/0, Closure a/1, Closure b/2, Closure c/3, Call data/1
            2: Definition p/0, Call a/1, Call b/2, Call c/3, Call b/2
            3: Definition p/0, Closure a/1, Call p/0, Call p/0, Call p/0, Closure a/1
            4: Call p/0
        "#]],
    );
}

#[test]
fn a_meta_predicate_is_declared_or_shown_by_its_clauses() {
    check(
        ":- meta_predicate declared(2, ?).
twice(G, X) :- call(G, X), call(G, X).
passes(G) :- twice(G, 1).
solve(true).
solve(G) :- G.
?- declared(a, b), passes(c), solve(d).
",
        expect![[r#"
            1: Declaration declared/2
            2: Definition twice/2
            3: Definition passes/1, Call twice/2
            4: Definition solve/1
            5: Definition solve/1
            6: Call declared/2, Closure a/2, Call passes/1, Closure c/1, Call solve/1
        "#]],
    );
}

#[test]
fn grammar_rules_have_two_more_arguments() {
    check(
        r#":- dynamic s//0.
s, [a] --> t(1), "x", [b], { p }, call(u, 1), \+ v.
%?- phrase((s, t(_)), []).
"#,
        expect![[r#"
            1: Declaration s/2
            2: Definition s/2, Call t/3, Call p/0, Closure u/3, Call v/2
            3: Call s/2, Call t/3
        "#]],
    );
}

#[test]
fn declarations_and_the_database() {
    check(
        ":- dynamic a/1, [b/2].
:- discontiguous c/0.
:- table d(_, lattice(j/3)), e/1 as subsumptive.
p :- assertz((a(X) :- c, b(X, _))), retract(a(1)), clause(b(_, _), c), abolish(a/1).
q(X), c => 'a'(X).
",
        expect![[r#"
            1: Declaration a/1, Declaration b/2
            2: Declaration c/0
            3: Declaration d/2, Closure j/3, Declaration e/1
            4: Definition p/0, Database a/1, Call c/0, Call b/2, Database a/1, Database b/2, Call c/0, Database a/1
            5: Definition q/1, Call c/0, Call a/1 as 'a'
        "#]],
    );
}

#[test]
fn a_name_means_what_its_module_sees() {
    check(
        ":- module(main, [p/0, op(700, xfx, likes)]).
:- use_module(lib, [q/0, r/0 as s]).
p :- q, s, lib:own, own, lib:(r, r), (a) /* c */ likes b.
own.
user:hook.
//- lib.pl
:- module(lib, [q/0, r/0]).
q. r. own.
",
        expect![[r#"
            1: Export main:p/0
            2: Import lib:q/0, Import lib:r/0, Import lib:r/0 as s
            3: Definition main:p/0, Call lib:q/0, Call lib:r/0 as s, Call lib:own/0, Call main:own/0, Call lib:r/0, Call lib:r/0, Call likes/2
            4: Definition main:own/0
            5: Definition hook/0
        "#]],
    );
}

#[test]
fn a_unit_of_tests_has_predicates_of_its_own() {
    check(
        "p. q.
:- begin_tests(u, [setup(p)]).
q.
test(one, [forall(q), true(p)]) :- q, p.
:- end_tests(u).
?- q.
",
        expect![[r#"
            1: Definition p/0, Definition q/0
            2: Call p/0
            3: Definition plunit_u:q/0
            4: Test plunit_u:test/2, Call plunit_u:q/0, Call p/0, Call plunit_u:q/0, Call p/0
            6: Call q/0
        "#]],
    );
}

#[test]
fn comments_name_predicates_too() {
    check(
        "%! p(+A:list(a, b), ?B) is det.
%! p(+A,
%!   -B, -C) is nondet.
%% s(-A)// is det.
%% p is a word of prose.
%% and this (p) is too
p(a, b).
% @equiv p(X, Y) ~ maplist(p(X), [Y]).
",
        expect![[r#"
            1: Documentation p/2
            2: Documentation p/3
            4: Documentation s/3
            7: Definition p/2
            8: Call p/2, Closure p/2
        "#]],
    );
}

#[test]
fn a_broken_clause_is_read_goal_by_goal() {
    check(
        "a(X) :- b(X) c(X), ( maplist(d, X) -> X = ; e ).
f(X) --> g(X), { h } i.
j :- k(1, l(2.
m :- n(1, .
:- dynamic o/1 p/1.
",
        expect![[r#"
            1: Definition a/1, Call b/1, Call c/1, Closure d/1, Call e/0
            2: Definition f/3, Call g/3, Call h/0, Call i/2
            3: Definition j/0, Call k/2?
            4: Definition m/0, Call n/2?
            5: Declaration o/1
        "#]],
    );
}

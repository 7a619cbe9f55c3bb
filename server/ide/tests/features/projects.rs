//! Programs of several files. In a fixture, `//- name` starts a file, and the first is the main one.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use expect_test::{Expect, expect};
use tilelp_ide::{Document, Files, Place, Snapshot, Workspace};

use crate::fixture::{quote, solve};

struct Memory(HashMap<PathBuf, Document>);

impl Files for Memory {
    fn path(&self, name: &str) -> Option<PathBuf> {
        Some(name.into())
    }

    fn read(&self, path: &Path) -> Option<Document> {
        self.0.get(path).cloned()
    }
}

pub(crate) fn open(fixture: &str) -> Snapshot {
    let files = fixture.split("//- ").skip(1).filter_map(|file| file.split_once('\n'));
    let documents: Vec<_> = files.map(|(name, text)| Document::new(name, text)).collect();
    let mut workspace = Workspace::default();
    let by_path = documents.iter().map(|it| (it.name().into(), it.clone())).collect();
    workspace.files = Some(Arc::new(Memory(by_path)));
    Snapshot::open(documents[0].clone(), workspace)
}

fn locate(place: &Place) -> String {
    format!("{}:{}", place.document.name(), quote(place))
}

/// Shows each goal's answers, and then the marks.
#[track_caller]
fn check(fixture: &str, expected: Expect) {
    let (snapshot, mut shown) = (open(fixture), String::new());
    for goal in snapshot.goals() {
        let solution = solve(&goal);
        let answers = solution.answers().iter().map(|it| it.top_level(80).text);
        let all: Vec<_> = answers.chain(solution.stop()).collect();
        shown += format!("{}  {}", goal.text(), all.join(" ; ")).trim_end();
        shown += "\n";
    }
    for mark in snapshot.check(|limits| limits) {
        shown += &format!(
            "{}[{}] {}: {}\n",
            mark.severity,
            mark.code,
            locate(&mark.place),
            mark.message
        );
        mark.related.iter().for_each(|it| shown += &format!("    {}\n", locate(&it.place)));
    }
    expected.assert_eq(&shown);
}

#[test]
fn each_module_has_its_own_names() {
    check(
        "//- main.pl
        :- use_module(lib/a), use_module('lib/b.pl', [b/1 as other]).
        helper(main).
        append(_, _, mine).
        ?- a(A), other(B), helper(H).
        ?- b:helper(X), lists:append([1], [2], L).
        ?- b(_).
        //- lib/a.pl
        :- module(a, [a/1]).
        :- use_module('../lib/b').
        a(X-Y) :- helper(X), b(Y).
        helper(a).
        //- lib/b.pl
        :- module(b, [b/1]).
        b(X) :- helper(X).
        helper(b).",
        expect![[r#"
            a(A), other(B), helper(H)  A = a-b, B = b, H = main
            b:helper(X), lists:append([1], [2], L)  X = b, L = [1, 2]
            b(_)
            error[undefined-predicate] main.pl:6: b(_): b/1 is not defined
        "#]],
    );
}

#[test]
fn a_main_module_hides_no_built_in_from_another() {
    check(
        "//- main.pl
        :- module(main, []).
        :- use_module(a).
        last(_, mine).
        ?- a(X), last([1], Y).
        //- a.pl
        :- module(a, [a/1]).
        a(X) :- last([1, 2], X).",
        expect![[r#"
            a(X), last([1], Y)  X = 2, Y = mine
        "#]],
    );
}

#[test]
fn a_goal_that_is_passed_or_built_keeps_its_module() {
    check(
        r#"//- main.pl
        :- use_module(m).
        step(X, main(X)).
        ?- twice(step, 0, X).
        ?- own(L), built(B), lambda(A).
        ?- m:(member(X, [1, 2]), ( X > 1 -> step(X, Y) ; fail ), !).
        ?- pairs(P), words([a, a]), open_set(S).
        //- m.pl
        :- module(m, [twice/3, own/1, built/1, lambda/1, pairs/1, words/1, open_set/1]).
        :- meta_predicate twice(2, ?, ?).
        twice(G, X, Z) :- again(G, X, Y), again(G, Y, Z).
        again(G, X, Y) :- call(G, X, Y).
        step(X, m(X)).
        own(L) :- maplist(twice(step), [1], L).
        built(Y) :- G =.. [step, 1, Y], G.
        lambda(L) :- maplist([X, Y]>>step(X, Y), [1], L).
        pairs(S) :- setof(Y, X^(member(X, [2, 1]), step(X, Y)), S).
        open_set(S) :- G = X^(member(X, [2, 1]), step(X, Y)), setof(Y, G, S).
        words(L) :- W = word, phrase((word, W), L), Both = (W, W), phrase(Both, L).
        word --> [a]."#,
        expect![[r#"
            twice(step, 0, X)  X = main(main(0))
            own(L), built(B), lambda(A)  L = [m(m(1))], B = m(1), A = [m(1)]
            m:(member(X, [1, 2]), ( X > 1 -> step(X, Y) ; fail ), !)  X = 2, Y = m(2)
            pairs(P), words([a, a]), open_set(S)  P = [m(1), m(2)], S = [m(1), m(2)]
        "#]],
    );
}

#[test]
fn dynamic_and_tabled_predicates_belong_to_their_module() {
    check(
        "//- main.pl
        :- use_module(m).
        :- dynamic count/1.
        count(main).
        ?- bump, bump, m:count(N), count(M).
        ?- findall(X, reach(X), L).
        //- m.pl
        :- module(m, [bump/0, reach/1]).
        :- dynamic count/1.
        :- table walk/1.
        count(0).
        bump :- retract(count(N)), M is N + 1, assertz((count(X) :- same(X, M))), !.
        bump :- count(N), retractall(count(_)), M is N + 1, assertz(count(M)).
        same(X, X).
        reach(X) :- walk(X).
        walk(X) :- walk(X).
        walk(1).",
        expect![[r#"
            bump, bump, m:count(N), count(M)  N = 2, M = main
            findall(X, reach(X), L)  L = [1]
        "#]],
    );
}

#[test]
fn what_a_module_asserts_is_its_own() {
    check(
        "//- main.pl
        :- use_module(m).
        cache(main).
        each(M, L) :- maplist(M:atom, L).
        ?- put(1), got(X), cache(Y).
        //- m.pl
        :- module(m, [put/1, got/1]).
        put(X) :- assertz(cache(X)).
        got(X) :- cache(X).",
        expect![[r#"
            put(1), got(X), cache(Y)  X = 1, Y = main
        "#]],
    );
}

#[test]
fn files_are_included_in_place_and_consulted_once() {
    check(
        "//- main.pl
        :- op(700, xfx, likes).
        :- multifile shared/1.
        n(1). :- include(middle). n(3).
        replaced(main). shared(main).
        :- [other, other].
        ?- n(N).
        ?- replaced(R), shared(S).
        ?- Who likes tea.
        //- middle.pl
        n(2).
        ann likes tea.
        //- other.pl
        replaced(other). shared(other).",
        expect![[r#"
            n(N)  N = 1 ; N = 2 ; N = 3
            replaced(R), shared(S)  R = other, S = main ; R = other, S = other
            Who likes tea  Who = ann
        "#]],
    );
}

#[test]
fn cyclic_imports_end_and_operators_are_exported() {
    check(
        "//- even.pl
        :- module(even, [even/1]).
        :- use_module(odd).
        even(0).
        even(next N) :- odd(N).
        ?- even(next next 0).
        //- odd.pl
        :- module(odd, [odd/1, op(200, fy, next)]).
        :- use_module(even), reexport(odd).
        odd(next N) :- even(N).",
        expect![[r#"
            even(next next 0)  true
        "#]],
    );
}

#[test]
fn a_failure_is_explained_and_proved_across_files() {
    check(
        "//- main.pl
        :- use_module(nat).
        ?- even(N), even(s(N)).
        ?- half(a, _).
        //- nat.pl
        :- module(nat, [even/1, half/2]).
        even(0).
        even(s(s(N))) :- even(N).
        half(N, H) :- H is N / 2.",
        expect![[r#"
            even(N), even(s(N))
            half(a, _)
            error[no-answer] main.pl:2: even(N), even(s(N)): no answer: even(N) (lines 2, 3 of nat.pl) needs N = 0, s(s(0)), s(s(s(s(0)))), …, but even(s(N)) (line 3 of nat.pl) needs N = s(0), s(s(s(0))), s(s(s(s(s(0))))), …
            The pullback of 0 ⊗ s and ∇₁ does not exist.
                nat.pl:2: even(0)
                nat.pl:3: even(s(s(N)))
            error[goal-error] main.pl:3: half(a, _): a is not a number
                nat.pl:4: H is N / 2
        "#]],
    );
}

#[test]
fn what_is_missing_or_broken_gets_one_mark_and_causes_no_other() {
    check(
        "//- main.pl
        :- use_module(library(magic)), use_module(broken).
        p(X) :- conjure(X).
        q(X) :- X becomes 1.
        s(chain*, both).
        ?- p(_).
        ?- r(b).
        //- broken.pl
        :- module(broken, [r/1]).
        r(a).
        r(b.",
        expect![[r#"
            p(_)  conjure/1 may be defined in a file that is not loaded
            r(b)  a clause with a syntax error may belong to r/1
            hint[import] main.pl:1: library(magic): tilelp lacks library(magic), so what it may define is not checked, and goals that need it are unknown
            warning[import] main.pl:1: broken: broken.pl has a syntax error
                broken.pl:3: (
        "#]],
    );
    check(
        "//- main.pl\n:- include('notes.txt').\np(a).\n?- p(b).\n//- notes.txt\nsecret text",
        expect![[r#"
            p(b)  a file that the program loads was not read
            warning[import] main.pl:1: 'notes.txt': no Prolog source file notes.txt can be read
        "#]],
    );
}

#[test]
fn a_file_of_tests_sees_inside_its_module() {
    check(
        "//- m.plt\n?- hidden(X).\n//- m.pl\n:- module(m, []).\nhidden(1).",
        expect![[r#"
        hidden(X)  X = 1
    "#]],
    );
}

#[test]
fn definitions_lead_into_other_files() {
    let main = ":- use_module(m).\n?- shown, m:hidden.\n";
    let snapshot =
        open(&format!("//- main.pl\n{main}//- m.pl\n:- module(m, [shown/0]).\nshown.\nhidden."));
    let found = ["shown", "hidden"]
        .map(|it| locate(&snapshot.definition(main.find(it).unwrap() as u32).unwrap()));
    assert_eq!(found, ["m.pl:2: shown", "m.pl:3: hidden"]);
}

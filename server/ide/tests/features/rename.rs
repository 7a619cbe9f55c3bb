use expect_test::{Expect, expect};

use crate::codebase::{apply, workspace};

/// The files that change, or else the refusal.
fn rename(fixture: &str, name: &str) -> String {
    let (codebase, snapshot, offset) = workspace(fixture);
    match codebase.rename(&snapshot, offset, name) {
        Ok(all) => {
            let files = all.iter().map(apply).map(|it| format!("//- {}\n{}", it.name(), it.text()));
            files.collect::<String>().trim_start_matches("//- main.pl\n").into()
        }
        Err(refusal) => refusal.to_string(),
    }
}

#[track_caller]
fn check(fixture: &str, name: &str, expected: Expect) {
    expected.assert_eq(&rename(fixture, name));
}

#[test]
fn every_use_changes_and_nothing_else() {
    check(
        "//- lib.pl
:- module(p, [p/1, p/2]).
:- dynamic p/1.
%! p(?X) is nondet.
$0p(p).
'p'(X) :- p(X, p(X)), assertz(p(X)), write(p).
p(_, _).
% @equiv p(X) ~ p(X, _).
//- user.pl
:- use_module(lib, [p/1]).
twice(G, X) :- call(G, X), call(G, X).
broken :- p(1) oops.
%?- twice(p, X), p:p(X).
//- unrelated.pl
p(1).
",
        "q",
        expect![[r#"
            //- lib.pl
            :- module(p, [q/1, p/2]).
            :- dynamic q/1.
            %! q(?X) is nondet.
            q(p).
            q(X) :- p(X, p(X)), assertz(q(X)), write(p).
            p(_, _).
            % @equiv q(X) ~ p(X, _).
            //- user.pl
            :- use_module(lib, [q/1]).
            twice(G, X) :- call(G, X), call(G, X).
            broken :- q(1) oops.
            %?- twice(q, X), p:q(X).
        "#]],
    );
}

#[test]
fn an_imports_own_name_is_renamed_apart() {
    let fixture =
        ":- use_module(lib, [p/0 as q]).\n?- q.\n//- lib.pl\n:- module(lib, [p/0]).\np.\n";
    check(
        &fixture.replace("?- q", "?- $0q"),
        "r",
        expect![[r#"
        :- use_module(lib, [p/0 as r]).
        ?- r.
    "#]],
    );
    check(
        &fixture.replace("[p/0 as", "[$0p/0 as"),
        "r",
        expect![[r#"
        //- lib.pl
        :- module(lib, [r/0]).
        r.
        //- main.pl
        :- use_module(lib, [r/0 as q]).
        ?- q.
    "#]],
    );
}

#[test]
fn a_name_that_is_taken_is_refused() {
    assert_eq!(rename("$0p(1).\nq(2).", "q"), "q/1 is already defined, on line 2");
    assert_eq!(rename("$0p(1).\nq.", "q"), "q(1).\nq.");
    assert_eq!(rename("$0s --> [].\nq(_, _).", "q"), "q/2 is already defined, on line 2");
    assert_eq!(rename("$0p(_, _).", "member"), "member/2 is built in");
    assert_eq!(rename("$0p(_).", "close"), "close/1 is built in");
    assert_eq!(rename("$0p.", "main"), "main.");
    assert_eq!(
        rename("$0p.\nq :- main.", "main"),
        "line 2 uses another main/0, which this one would replace"
    );
    assert_eq!(rename("$0p(_).", "portray"), "Prolog calls portray/1 by that name");
    let unit = "$0p.\n:- begin_tests(u).\nq.\ntest(t) :- p.\n:- end_tests(u).";
    assert_eq!(rename(unit, "q"), "plunit_u:q/0 is already defined, on line 3");
}

#[test]
fn a_clash_is_wherever_the_predicate_is_visible() {
    let lib = "//- lib.pl\n:- module(lib, [p/0]).\n$0p.\n//- user.pl\n:- module(u, []).\nq.\n";
    assert_eq!(
        rename(&format!("{lib}:- use_module(lib)."), "q"),
        "u:q/0 is already defined, on line 2 of user.pl"
    );
    assert_eq!(
        rename(&format!("{lib}:- use_module(lib, [])."), "q"),
        "//- lib.pl\n:- module(lib, [q/0]).\nq.\n"
    );
    let imported = ":- use_module(lib).\n$0p.\n//- lib.pl\n:- module(lib, [q/0]).\nq.";
    assert_eq!(rename(imported, "q"), "lib:q/0 is already defined, on line 2 of lib.pl");
}

#[test]
fn a_name_must_read_back() {
    let advice =
        "a predicate's name is one word that starts in lower case; any other needs quotes, as in";
    assert_eq!(rename("$0p.", "Big"), format!("{advice} 'Big'"));
    assert_eq!(rename("$0p.", "two words"), format!("{advice} 'two words'"));
    assert_eq!(rename("$0p.", "+++"), format!("{advice} '+++'"));
    assert_eq!(rename("$0p.", ""), format!("{advice} ''"));
    assert_eq!(rename(":- dynamic p/0.\n$0p.", "'+++'"), ":- dynamic '+++'/0.\n'+++'.");
    assert_eq!(rename("$0'it''s'.\n?- 'it\\'s'.", "été"), "été.\n?- été.");
    assert_eq!(rename("$0p.", "mod"), "mod is an operator");
    assert_eq!(rename(":- op(200, xfx, to).\n$0p.", "to"), "to is an operator");
}

#[test]
fn only_the_programs_own_predicates_are_renamed() {
    assert_eq!(rename("p :- $0write(a).", "q"), "write/1 is built in");
    assert_eq!(rename("p :- $0www_open_url(a).", "q"), "www_open_url/1 belongs to a library");
    assert_eq!(rename("p :- $0gone.", "q"), "no file of the workspace defines gone/0");
    assert_eq!(
        rename("$0append(a, b, c).\n?- append(a, _, _).", "q"),
        "q(a, b, c).\n?- q(a, _, _)."
    );
    assert_eq!(
        rename("p($0a).", "q"),
        "only a predicate, a variable or the name after `% @tile` can be renamed"
    );
    let shared =
        ":- [shared].\n$0last(a, b).\n//- shared.pl\np :- last(_, _).\n//- other.pl\n:- [shared].";
    assert_eq!(rename(shared, "q"), "last/2 is built in");
}

#[test]
fn data_that_may_be_called_is_refused() {
    let refusal = |line, caller| {
        format!("p on line {line} is data, but may come to stand for p/1 on line {caller}")
    };
    assert_eq!(rename("$0p(1).\nq :- G = p(_),\n  call(G).", "r"), refusal(2, 3));
    assert_eq!(rename("$0p(1).\nq :- G =.. [p, 1],\n  G.", "r"), refusal(2, 3));
    assert_eq!(
        rename("$0p(1).\ns(true).\ns(H) :- clause(H, B), s(B).\n?- s(p(_)).", "r"),
        refusal(4, 3)
    );
    assert_eq!(rename("$0p(1).\nm(G) :- G = p(_), G.\n?- m(p(_)).", "r"), refusal(2, 2));
    assert_eq!(rename("$0p(1).\nq :- p(1).\n?- clause(q, B).\n%@ B = p(1).", "r"), refusal(4, 3));
    assert_eq!(
        rename(":- use_module(library(unknown)).\n$0p(1).\nq :- serve([p]).", "r"),
        refusal(3, 3)
    );
    assert_eq!(rename("$0p(1).\nq(G) :- G = a, G, p(1).", "r"), "r(1).\nq(G) :- G = a, G, r(1).");
}

#[test]
fn a_use_that_cannot_be_read_is_refused() {
    let refusal = "p on line 2 is inside a syntax error, so it is not known what it stands for";
    assert_eq!(rename("$0p(1).\nq :- p(1, .", "r"), refusal);
    assert_eq!(rename("$0p(1).\nq :- write('a), p(1).", "r"), refusal);
    assert_eq!(rename("$0p(1).\n:- dynamic a/1, p/1 b/1.", "r"), refusal);
    assert_eq!(rename("$0p(1).\nq :- s(1, .", "r"), "r(1).\nq :- s(1, .");
}

#[test]
fn an_operator_is_renamed_with_its_predicate() {
    assert_eq!(
        rename(":- op(700, xfx, [==>, to]).\na$0==>b.\n?- ==>(X, Y), X ==> Y.", "gives"),
        ":- op(700, xfx, [gives, to]).\na gives b.\n?- gives(X, Y), X gives Y."
    );
    assert_eq!(
        rename(":- op(700, xfx, to).\na $0to b.\np(c to d).", "gives"),
        "to is written as an operator on line 3, and that operator is not this predicate's alone"
    );
}

#[test]
fn claims_about_tiles_go_on_holding() {
    let fixture = "% @tile t\n%   initial: p\n%   effect: ⟨p(X)⟩\n%   final: q(X) ∧ p(X)\np(p(X)) :- q(X), p(X).\nq(_).\n";
    for (cursor, name) in [("p(p(X)) :-", "swap"), ("X)) :-", "Y"), ("q(_)", "r")] {
        let renamed = rename(&fixture.replace(cursor, &format!("$0{cursor}")), name);
        let claims = workspace(&renamed).1.tile_claims();
        assert!(renamed.contains(name) && claims.len() == 3, "{renamed}");
        assert!(claims.iter().all(|it| it.diagnostic.is_none()), "{renamed}");
    }
    assert_eq!(
        rename("% @tile t\n%   final: q(q(a))\np :- q(q(a)).\n$0q(_).", "r"),
        "in the claim on line 2, q stands for more than this predicate"
    );
}

#[test]
fn a_variable_changes_in_its_clause_alone() {
    assert_eq!(rename("p($0X) :- q(X, 'X') r(X).\nq(X).", "Y"), "p(Y) :- q(Y, 'X') r(Y).\nq(X).");
    assert_eq!(rename("p(_, $0_).", "Y"), "p(_, Y).");
    assert_eq!(rename("p($0X, _).", "_"), "p(_, _).");
    assert_eq!(rename("p($0X, Y).", "Y"), "Y is already a variable here");
    assert_eq!(
        rename("p($0X, X).", "_"),
        "X occurs more than once, but each `_` is a variable of its own"
    );
    for name in ["y", "Y Z", "", " Y", "Y."] {
        assert_eq!(
            rename("p($0X).", name),
            "a variable's name is one word that starts with a capital letter or `_`"
        );
    }
}

#[test]
fn pinned_answers_follow_their_goals_variables() {
    for (pin, expected) in [
        ("%@ X = f(Y) ;\n%@ X = a.", "%@ Z = f(Y) ;\n%@ Z = a."),
        ("   X = f(Y)\n;  X = a.", "   Z = f(Y)\n;  Z = a."),
    ] {
        let renamed = rename(&format!("?- $0X = f(Y) ; X = a.\n{pin}"), "Z");
        assert_eq!(renamed, format!("?- Z = f(Y) ; Z = a.\n{expected}"));
        let goal = workspace(&renamed).1.goals().next().unwrap();
        assert_eq!(crate::fixture::solve(&goal).pin(), Some(tilelp_ide::PinStatus::Passed));
    }
    assert_eq!(rename("?- $0X = f(_).\n%@ X = f(_A).", "_A"), "_A is already a variable here");
    assert_eq!(
        rename("?- $0_X = a.\n%@ true.", "X"),
        "the pinned answers leave _X out, but would have to show X"
    );
}

#[test]
fn only_a_name_is_offered_for_renaming() {
    let offered = |fixture| {
        let (_, snapshot, offset) = workspace(fixture);
        let name = snapshot.name_to_rename(offset).map_err(|it| it.to_string())?;
        Ok::<_, String>(
            name.map(|it| snapshot.document().text().byte_slice(it.range()).to_string()),
        )
    };
    assert_eq!(offered("p :- fo$0o(1)."), Ok(Some("foo".into())));
    assert_eq!(offered("p(Na$0me)."), Ok(Some("Name".into())));
    assert_eq!(offered("p(da$0ta)."), Ok(None));
    assert_eq!(offered("p :- n$0l."), Err("nl/0 is built in".into()));
}

#[test]
fn a_token_is_not_parted_from_its_declarations() {
    let tokens = ":- token([coin/0, note/0]).\np :- $0coin.\n";
    assert_eq!(rename(tokens, "cent"), ":- token([cent/0, note/0]).\np :- cent.\n");
    for declaration in ["entails(note, coin)", "inconsistent([note, coin])"] {
        assert_eq!(
            rename(&format!("{tokens}:- {declaration}.\n"), "cent"),
            "the token coin is in a declaration on line 3, which would not be rewritten"
        );
    }
}

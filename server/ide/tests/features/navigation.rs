use expect_test::{Expect, expect};
use tilelp_ide::{Calls, Reference, Span, Symbol};

use crate::codebase::{position, workspace};
use crate::fixture::{EVERYWHERE, quote};

fn listed(references: Option<Vec<Reference>>) -> String {
    let shown = references
        .into_iter()
        .flatten()
        .map(|it| position(&it.place) + if it.is_definition { "*" } else { "" });
    shown.collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn check_references(fixture: &str, expected: Expect) {
    let (codebase, snapshot, offset) = workspace(fixture);
    expected.assert_eq(&listed(codebase.references(&snapshot, offset)));
    // The second search reuses the first one's readings.
    expected.assert_eq(&listed(codebase.references(&snapshot, offset)));
}

#[test]
fn references_reach_the_files_that_import_this_one() {
    check_references(
        "//- lib.pl
:- module(lib, [p/1]).
$0p(a).
p(a, b).
//- user.pl
:- use_module(lib, [p/1 as q]).
r :- q(_), lib:p(_), p(_).
//- hides.pl
:- module(hides, []).
:- use_module(lib, except([p/1])).
p(own).
//- unrelated.pl
p(other).
//- lib.plt
:- begin_tests(lib).
test(a) :- maplist(p, [a]) oops.
:- end_tests(lib).
",
        expect![
            "hides.pl:2:28 lib.pl:1:17 lib.pl:2:1* lib.plt:2:20 user.pl:1:21 user.pl:1:28 user.pl:2:6 user.pl:2:16"
        ],
    );
}

#[test]
fn a_file_without_a_module_joins_the_programs_that_load_it() {
    check_references(
        "//- a.pl
:- [shared].
$0hook(a).
//- b.pl
:- [shared].
hook(b).
//- c.pl
hook(c).
//- shared.pl
run(X) :- hook(X).
",
        expect!["a.pl:2:1* b.pl:2:1* shared.pl:1:11"],
    );
}

#[test]
fn an_included_file_belongs_to_each_module_that_includes_it() {
    check_references(
        "//- main.pl
:- use_module(a), use_module(b).
//- a.pl
:- module(a, []).
:- include(header).
x :- $0h.
//- b.pl
:- module(b, []).
:- include(header).
x :- h.
//- header.pl
h.
",
        expect!["a.pl:3:6 b.pl:3:6 header.pl:1:1*"],
    );
}

#[test]
fn a_built_in_is_the_same_in_every_program() {
    check_references(
        "p :- $0reverse(_, _).\n//- b.pl\nq :- reverse(_, _).\n//- c.pl\nreverse(own, _).",
        expect!["b.pl:1:6 main.pl:1:6"],
    );
}

#[test]
fn highlights_stay_in_the_document_or_the_clause() {
    let highlights = |fixture: &str| {
        let (_, snapshot, offset) = workspace(fixture);
        listed(snapshot.highlights(offset)).replace("main.pl:", "")
    };
    assert_eq!(highlights(":- [b].\np.\nq :- $0p, p(1).\n//- b.pl\nr :- p."), "2:1* 3:6");
    assert_eq!(highlights("p(X) :- q($0X) r(X, 'X').\nq(X)."), "1:3* 1:11 1:16");
    assert_eq!(highlights("p($0_, _)."), "1:3*");
    assert_eq!(highlights("p($0X) :-\n%?- p(X).\n  q(X)."), "1:3* 3:5");
    assert_eq!(highlights("?- p(X).\n%@ $0X = a.\n?- p(X)."), "1:6* 2:4");
    assert_eq!(highlights("p(X).\n% @equiv p($0X) ~ q(X)."), "2:12* 2:19");
    assert_eq!(highlights("p($0a)."), "");
}

#[test]
fn a_definition_may_be_in_another_file() {
    let definitions = |fixture: &str| {
        let (codebase, snapshot, offset) = workspace(fixture);
        codebase.definitions(&snapshot, offset).iter().map(position).collect::<Vec<_>>().join(" ")
    };
    let lib = "\n//- lib.pl\n:- module(lib, [p/0]).\np.";
    assert_eq!(definitions(&format!(":- use_module(lib, [p/$00]).{lib}")), "lib.pl:2:1");
    assert_eq!(definitions(&format!(":- use_module($0lib).{lib}")), "lib.pl:1:1");
    assert_eq!(definitions(&format!(":- use_module(lib).\nq :- foo bar, $0p.{lib}")), "lib.pl:2:1");
    assert_eq!(definitions("q :- $0p.\n//- a.pl\n:- [main].\np.\n//- b.pl\np."), "a.pl:2:1");
    assert_eq!(definitions(":- [a, b].\n?- $0p.\n//- a.pl\np.\n//- b.pl\np."), "b.pl:1:1");
    assert_eq!(definitions("p(X) :- X = .\n?- $0p(1)."), "main.pl:1:1");
}

const PROGRAM: &str = "/* A program
   of two lines. */
:- module(main, [p/1]).
:- use_module(lib).
:- use_module(library(lists)).
:- dynamic seen/1, p/1.

% The first line,
% and the second.
p(a). % not a fold
p(X) :-
    q(X) oops.
s(X) --> [X].
user:hook.
?- p(X).
%@ X = a ;
%@ X = b.

:- begin_tests(main).
test(first) :-
    p(a).
helper.
:- end_tests(main).
//- lib.pl
:- module(lib, [q/1, op(200, xfx, pairs_with)]).
q(b).
a pairs_with b.
";

fn describe(symbol: &Symbol) -> String {
    let Symbol { name, kind, place, focus, .. } = symbol;
    assert_eq!(place.span.cover(*focus), place.span, "{name}");
    let [first, last] = [place.span.start, place.span.end].map(|it| place.document.line(it));
    format!("{kind:?} {name} {}:{first}-{last}", place.document.name())
}

#[test]
fn the_outline_has_an_entry_for_each_run_of_clauses() {
    let mut shown = String::new();
    for symbol in workspace(PROGRAM).1.outline() {
        shown += &format!("{} ({})\n", describe(&symbol), symbol.clauses);
        symbol.children.iter().for_each(|it| shown += &format!("  {}\n", describe(it)));
    }
    expect![[r#"
        Module main main.pl:3-3 (0)
        Predicate seen/1 main.pl:6-6 (0)
        Predicate p/1 main.pl:10-12 (2)
        Predicate s//1 main.pl:13-13 (1)
        Predicate user:hook/0 main.pl:14-14 (1)
        Goal ?- p(X) main.pl:15-15 (0)
        Unit main main.pl:19-23 (0)
          Test first main.pl:20-21
          Predicate helper/0 main.pl:22-22
    "#]]
    .assert_eq(&shown);
}

#[test]
fn symbols_are_found_in_every_file_with_the_closest_first() {
    let codebase = workspace(PROGRAM).0;
    let search = |query| {
        let found = codebase.symbols(query).into_iter();
        found
            .map(|(it, holder)| format!("{} in {}\n", describe(&it), holder.unwrap_or_default()))
            .collect::<String>()
    };
    expect![[r#"
        Predicate p/1 main.pl:10-12 in main
        Predicate pairs_with/2 lib.pl:3-3 in lib
        Predicate helper/0 main.pl:22-22 in main
    "#]]
    .assert_eq(&search("P"));
    expect![[r#"
        Test first main.pl:20-21 in main
    "#]]
    .assert_eq(&search("frt"));
}

#[test]
fn folds() {
    let folds = workspace(PROGRAM).1.folds().into_iter();
    let shown: Vec<_> =
        folds.map(|it| format!("{}-{} {:?}", it.first_line, it.last_line, it.kind)).collect();
    expect!["1-2 Comment, 4-5 Imports, 8-9 Comment, 10-12 Code, 11-12 Code, 15-17 Code, 19-23 Unit, 20-21 Code"].assert_eq(&shown.join(", "));
}

#[test]
fn an_import_links_to_its_file() {
    let snapshot = workspace(":- use_module(['sub/a', gone, library(lists)]).\n//- sub/a.pl\n").1;
    let text = snapshot.document().text();
    let links = snapshot
        .links()
        .into_iter()
        .map(|it| format!("{} {}", text.byte_slice(it.span.range()), it.target.name()));
    assert_eq!(links.collect::<Vec<_>>(), ["'sub/a' sub/a.pl"]);
}

#[test]
fn selections_grow_from_the_name_to_the_item() {
    let selections = |fixture: &str| {
        let (_, snapshot, offset) = workspace(fixture);
        let text = |it: &Span| snapshot.document().text().byte_slice(it.range()).to_string();
        snapshot.selections(offset).iter().map(text).collect::<Vec<_>>()
    };
    expect![[r#"
        [
            "f",
            "f(X)",
            "[1, 2, f(X)]",
            "q([1, 2, f(X)])",
            "a, b, q([1, 2, f(X)]), c",
            "p :- a, b, q([1, 2, f(X)]), c",
            "p :- a, b, q([1, 2, f(X)]), c.",
        ]
    "#]]
    .assert_debug_eq(&selections("p :- a, b, q([1, 2, $0f(X)]), c."));
    assert_eq!(selections("p :- a b, q($0X)."), ["X", "q(X)", "p :- a b, q(X)."]);
    assert_eq!(selections("?- $0p.\n%@ true."), ["p", "?- p.", "?- p.\n%@ true."]);
    let deep = format!("p({}$0a{}).", "f(".repeat(5000), ")".repeat(5000));
    assert_eq!(selections(&deep).len(), 52);
}

#[test]
fn the_call_hierarchy_crosses_files() {
    let (codebase, snapshot, offset) = workspace(
        "//- lib.pl
:- module(lib, [p/1]).
:- dynamic seen/1.
p(X) :- q(X), \\+ seen(X), write(X).
p(X) :- maplist(q, X), $0p(X).
q(_).
//- main.pl
:- use_module(lib).
:- initialization(p(a)).
main :- p(a), p(b).
main :- findall(X, p(X), _) oops.
?- p(X).
:- begin_tests(u).
test(one) :- p(a), main.
:- end_tests(u).
",
    );
    let show = |all: &[Calls]| {
        all.iter()
            .map(|it| format!("{} × {}\n", describe(&it.other), it.sites.len()))
            .collect::<String>()
    };
    let root = codebase.call_root(&snapshot, offset).unwrap();
    assert_eq!(quote(&root.place), "3: p(X) :- q(X), \\+ seen(X), write(X).");
    let callers = codebase.callers(&snapshot, root.focus.start);
    expect![[r#"
        Predicate p/1 lib.pl:4-4 × 1
        Directive :- initialization(p(a)) main.pl:2-2 × 1
        Predicate main/0 main.pl:3-3 × 3
        Goal ?- p(X) main.pl:5-5 × 1
        Test one main.pl:7-7 × 1
    "#]]
    .assert_eq(&show(&callers));
    expect![[r#"
        Predicate q/1 lib.pl:5-5 × 2
        Predicate seen/1 lib.pl:2-2 × 1
        Predicate p/1 lib.pl:3-3 × 1
    "#]]
    .assert_eq(&show(&codebase.callees(&snapshot, root.focus.start)));

    let test = &callers.last().unwrap().other;
    let main = tilelp_ide::Snapshot::open(test.place.document.clone(), codebase.workspace());
    expect![[r#"
        Predicate p/1 lib.pl:3-3 × 1
        Predicate main/0 main.pl:3-3 × 1
    "#]]
    .assert_eq(&show(&codebase.callees(&main, test.focus.start)));
}

#[test]
fn tokens_know_the_operators_in_force() {
    let snapshot = workspace(
        ":- use_module(lib).
ann likes X :- lib:is_good(X), X \\== f(likes), maplist(is_good, [\"s\", 1]).
:- op(0, xfx, likes).
broken(X) :- likes(X, 'b c') oops.
//- lib.pl
:- module(lib, [op(700, xfx, likes), is_good/1]).
is_good(_).
",
    )
    .1;
    let show = |span| {
        let tokens = snapshot.tokens(span).into_iter().map(|it| {
            let marks = [(it.is_definition, " definition"), (it.is_predefined, " predefined")];
            let marks: String = marks.iter().filter(|it| it.0).map(|it| it.1).collect();
            format!(
                "{} {:?}{marks}\n",
                snapshot.document().text().byte_slice(it.span.range()),
                it.kind
            )
        });
        tokens.collect::<String>()
    };
    expect![[r#"
        use_module Predicate predefined
        lib Atom
        ann Atom
        likes Operator definition
        X Variable
        :- Operator
        lib Module
        : Operator
        is_good Predicate
        X Variable
        X Variable
        \== Operator predefined
        f Functor
        likes Atom
        maplist Predicate predefined
        is_good Predicate
        op Predicate predefined
        xfx Atom
        likes Atom
        broken Predicate definition
        X Variable
        likes Predicate
        X Variable
        'b c' Atom
        oops Predicate
    "#]]
    .assert_eq(&show(EVERYWHERE));
    assert_eq!(show(Span::new(25, 27)), "likes Operator definition\n");
}

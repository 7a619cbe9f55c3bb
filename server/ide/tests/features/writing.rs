//! Completion, signature help, and documentation in hovers.

use expect_test::{Expect, expect};
use tilelp_ide::{Analysis, Block, Cancellation, Completions, Span};

use crate::codebase::workspace;
use crate::warnings::apply;

fn complete(fixture: &str) -> Option<Completions> {
    let (codebase, snapshot, offset) = workspace(fixture);
    snapshot.completions(offset, &codebase)
}

/// What each of the first six completions that start with the word writes.
fn offered(fixture: &str) -> String {
    let Some(Completions { span, items, .. }) = complete(fixture) else { return String::new() };
    let word = workspace(fixture).1.document().text().byte_slice(span.range()).to_string();
    let items = items.into_iter().take_while(|it| it.text.starts_with(&word)).take(6);
    let written = items.map(|it| match it.arguments.join(", ") {
        arguments if arguments.is_empty() => it.text,
        arguments => format!("{}({arguments})", it.text),
    });
    written.collect::<Vec<_>>().join("  ")
}

/// The file after the completion with this label is taken.
fn taken(fixture: &str, label: &str) -> String {
    let Completions { span, items, .. } = complete(fixture).unwrap();
    let item = items.into_iter().find(|it| it.label == label).expect("it is not offered");
    let mut text = workspace(fixture).1.document().text().to_string();
    text.replace_range(span.range(), &item.text);
    item.import.into_iter().for_each(|it| text.replace_range(it.span.range(), &it.text));
    text
}

const FAMILY: &str = "parent(ann, bob).\nparent(Parent, _Child) :- adopts(Parent, pet(cat)).\n";

#[test]
fn goals_are_own_predicates_and_then_built_in_ones() {
    let goal = |typed: &str| offered(&format!("partner(One, Other) :- One \\= Other.\n{typed}"));
    let wanted = "partner(One, Other)  partition(Test, List, Passed, Failed)";
    for typed in [
        "p :- part$0",
        "p :- part$0.",
        "p :-\n    q,\n    part$0\nq.",
        "p :- ( q -> \\+ part$0",
        "p :- findall(_, (q, part$0",
        "p :- ignore(part$0), q.",
        "?- part$0",
        "%?- q, part$0\nq.",
        "%?- q,\n%   part$0",
        "g --> [a], { part$0",
        "broken(.\np :- 'a%', /* b */ part$0",
    ] {
        assert!(goal(typed).starts_with(wanted), "{typed}: {}", goal(typed));
    }
}

#[test]
fn the_form_suits_the_place() {
    let goal = |typed: &str| offered(&format!("{FAMILY}{typed}"));
    assert_eq!(goal("pare$0"), "parent(Parent, Child)");
    assert_eq!(goal("pare$0."), "parent(Parent, Child)");
    assert_eq!(goal("p :- paren$0(a, b)."), "parent");
    assert_eq!(goal("p :- maplist(paren$0"), "parent");
    assert_eq!(goal(":- dynamic q/1, par$0"), "parent/2");
    assert_eq!(goal(":- module(m, [par$0])."), "parent/2");
    assert_eq!(goal(":- use_m$0"), "use_module(File)  use_module(File, Imports)");
    assert_eq!(goal("p(X) :- X is 1 + abs(sq$0"), "sqrt(X)");
    assert_eq!(goal("count([_|T], N) :- count$0"), "count(Arg1, Arg2)");
    assert_eq!(offered("noun(N) --> [N].\nnouns(_).\ns --> noun$0"), "noun(N)");
    assert_eq!(offered("'Big one'(X) :- X.\np :- $0").split("  ").next(), Some("'Big one'(X)"));
}

#[test]
fn letters_may_be_left_out() {
    let labels: Vec<_> =
        complete("?- ordsym$0").unwrap().items.into_iter().map(|it| it.label).collect();
    assert_eq!(labels, ["ord_symdiff/3"]);
}

#[test]
fn variables_are_those_of_the_clause() {
    assert_eq!(offered("q(Tree).\np(Total, _, Xs) :- q(T$0), q(Tail).\nq(Top)."), "Total  Tail");
    assert_eq!(offered("p(Total) :-\n  %?- q(Tip).\n  q(T$0"), "Total");
    assert_eq!(offered("p(Total) :-\n  %?- q(Tip, T$0\n  q."), "Tip");
}

#[test]
fn atoms_that_fit_the_argument_come_first() {
    let program = "size(big).\nlikes(ann, beer).\nlikes(bob, box(bun)).\nbuy(_).\n";
    let wanted = "beer  box(Arg1)  bun  big  bob  buy";
    assert_eq!(offered(&format!("{program}?- likes(_, b$0")), wanted);
    assert_eq!(offered(&format!("{program}?- likes(_, b$0).")), wanted);
    assert_eq!(offered(&format!("{program}?- X = [bi$0")), "big");
}

#[test]
fn there_is_nothing_in_comments_and_quotes_or_after_a_term() {
    for fixture in [
        "% app$0",
        "p :- q, % app$0\n  r.",
        "/* one\n app$0\n */ p.",
        "p. /* app$0",
        "p :- write('app$0').",
        "p :- write(\"app$0",
        "?- true.\n%@ app$0",
        "%?- true. app$0",
        "% @tile app$0\np.",
        "p :- X = 1$0",
        "p :- X i$0",
    ] {
        assert!(complete(fixture).is_none_or(|it| it.items.is_empty()), "{fixture}");
    }
}

const MODULES: &str = "
//- lib/geo.pl
:- module(geo, [area/2, around//0]).
area(Shape, Area) :- hidden(Shape, Area).
around --> [].
hidden(_, _).
//- plain.pl
arena(_).";

#[test]
fn an_export_of_another_module_brings_its_import() {
    let main = |text: &str| format!("{text}{MODULES}");
    assert_eq!(offered(&main("p :- area$0")).split("  ").next(), Some("area(Shape, Area)"));
    assert!(!offered(&main("p :- aren$0")).contains("arena"));
    let shown = [
        taken(&main("% Why.\np :- are$0"), "area/2"),
        taken(&main(":- module(m, []). % mine\n\np :- are$0"), "area/2"),
        taken(&main(":- use_module(lib/geo).\np :- are$0"), "area/2"),
        taken(&main(":- use_module(lib/geo, [area/2]).\np --> aro$0"), "around//0"),
        taken(&main("//- test/a.pl\n?- are$0"), "area/2"),
        taken("p --> digits$0", "digits//1"),
    ];
    expect![[r#"
        :- use_module(lib/geo).

        % Why.
        p :- area
        --
        :- module(m, []). % mine
        :- use_module(lib/geo).

        p :- area
        --
        :- use_module(lib/geo).
        p :- area
        --
        :- use_module(lib/geo, [area/2]).
        :- use_module(lib/geo, [around//0]).
        p --> around
        --
        :- use_module('../lib/geo').

        ?- area
        --
        :- use_module(library(dcg/basics)).

        p --> digits"#]]
    .assert_eq(&shown.join("--\n"));
    assert_eq!(offered(&main(":- use_module(lib/geo).\np :- hidden$0")), "");
    let renamed = main(":- use_module(lib/geo, [area/2 as size]).\np :- size$0");
    assert_eq!(offered(&renamed), "size(Shape, Area)");
}

#[test]
fn an_undefined_call_can_import_its_predicate() {
    let (codebase, snapshot, offset) = workspace(&format!("p :- $0area(_, _).{MODULES}"));
    let text = snapshot.document().text().to_string();
    let fixes = Analysis::new(snapshot, None).imports(Span::new(offset, offset), &codebase);
    let fixes: Vec<_> = fixes.iter().map(|it| (it.title.as_str(), apply(&text, it))).collect();
    let mended = ":- use_module(lib/geo).\n\np :- area(_, _).\n";
    assert_eq!(fixes, [("Import area/2 from lib/geo", mended.into())]);
}

#[test]
fn libraries_and_modules_are_completed_in_imports() {
    assert_eq!(offered(":- use_module(library(lis$0"), "lists");
    assert_eq!(
        taken(":- use_module(library(dcg/ba$0)).", "dcg/basics"),
        ":- use_module(library(dcg/basics))."
    );
    assert!(offered(&format!(":- use_module(li$0{MODULES}")).starts_with("lib/geo  library("));
}

#[test]
fn a_long_list_is_cut_and_says_so() {
    let facts: String = (0..1500).map(|n| format!("q{n}.\n")).collect();
    let all = complete(&format!("{facts}?- q$0")).unwrap();
    assert_eq!((all.items.len(), all.is_complete), (1000, false));
    assert!(complete(&format!("{facts}?- q14$0")).unwrap().is_complete);
}

/// Each signature, with the active argument of the active one in «».
fn signatures(fixture: &str) -> String {
    let (_, snapshot, offset) = workspace(fixture);
    let Some(help) = snapshot.signature_help(offset) else { return String::new() };
    let shown = help.signatures.iter().enumerate().map(|(index, signature)| {
        let mut label = signature.label.clone();
        if let Some(bytes) =
            signature.parameters.get(help.argument).filter(|_| index == help.active)
        {
            label.insert(bytes.end, '»');
            label.insert(bytes.start, '«');
        }
        label
    });
    shown.collect::<Vec<_>>().join("  ")
}

#[test]
fn signature_help_follows_the_argument_and_the_arity() {
    let help = |typed: &str| signatures(&format!("q(One).\nq(One, Two, Three).\n{typed}"));
    assert_eq!(help("p :- q($0"), "q(«One»)  q(One, Two, Three)");
    assert_eq!(help("p :- q(a, $0"), "q(One)  q(One, «Two», Three)");
    assert_eq!(help("p :- q($0, f(b, c), d)."), "q(One)  q(«One», Two, Three)");
    assert_eq!(help("p :- q([a, b], f(',', $0"), "q(One)  q(One, «Two», Three)");
    assert_eq!(help("q(a, b, $0"), "q(One)  q(One, Two, «Three»)");
    assert_eq!(help("%?- once(length(_, $0"), "length(?List, «?Length»)");
    assert_eq!(help("p :- once((length(_, 1), $0"), "once(«:Goal»)");
    assert_eq!(help("p :- _ is max(1, $0"), "max(X, «Y»)");
    assert_eq!(help("p --> integer($0"), "integer(«?Integer»)//");
    assert_eq!(help(":- op(200, $0"), "op(+Priority, «+Type», +Names)");
    assert_eq!(help("p :- q(a), $0"), "");
    assert_eq!(help("p :- _ = q($0"), "");
    assert_eq!(help("% q($0"), "");
    let documented = "%! q(+Key:atom, -Pairs:list(pair)) is det.\nq(_, _).\n?- q(a, $0";
    assert_eq!(signatures(documented), "q(+Key:atom, «-Pairs:list(pair)»)");
}

/// The hover, with only the first line of a tile.
#[track_caller]
fn hover(fixture: &str, expected: Expect) {
    let (_, snapshot, offset) = workspace(fixture);
    let blocks = Analysis::new(snapshot, None).hover(offset).unwrap().blocks;
    let lines = blocks.iter().filter_map(|block| match block {
        Block::Figure(tile) => Some(format!("tile {}\n", tile.split(' ').next().unwrap())),
        Block::Code(code) => Some(format!("`{code}`\n")),
        _ => block.text().map(|it| format!("{it}\n")),
    });
    expected.assert_eq(&lines.collect::<String>());
}

const DOCUMENTED: &str = "% A plain comment.

%!  size(+Tree,
%!       -Size) is det.
%!  size(+Tree) is semidet.
%
%   Counts the `nodes`
%   of a tree.
%
%   ==
%   ?- size(nil, N).
%   ==
%   @arg Tree  a tree
%   @throws type_error
% @tile base

size(nil, 0).
size(nil).
";

#[test]
fn a_call_and_a_head_show_their_comment() {
    hover(
        &format!("{DOCUMENTED}broken(.\np :- si$0ze(_)."),
        expect![[r#"
        `size(+Tree) is semidet.`
        Counts the nodes of a tree.
        `?- size(nil, N).`
        Tree: a tree
        Throws: type_error
        size/1 has 1 clause.
        `size(nil).  % line 18`
        tile c3
    "#]],
    );
    hover(
        &DOCUMENTED.replace("size(nil, 0)", "si$0ze(nil, 0)"),
        expect![[r#"
        `size(+Tree, -Size) is det.`
        Counts the nodes of a tree.
        `?- size(nil, N).`
        Tree: a tree
        Throws: type_error
        tile base
    "#]],
    );
    hover(
        "/**\n * go(+Where) is det.\n *\n * Moves:\n * - fast\n */\ng$0o(_).",
        expect![[r#"
        `go(+Where) is det.`
        Moves:
        • fast
        tile c1
    "#]],
    );
    hover(
        "/** Moves. */\ngo(_).\n:- dynamic g$0o/1.",
        expect![[r#"
        Moves.
        go/1 is dynamic, and starts with 1 clause.
        `go(_).  % line 2`
    "#]],
    );
    hover(
        "/** <module> Moves */\n%% Section\ng$0o(_).",
        expect![[r#"
        tile c1
    "#]],
    );
}

#[test]
fn a_comment_is_found_in_another_file_and_from_a_broken_clause() {
    let library =
        "//- b.pl\n:- module(b, [go//1]).\n%% go(-Way)// is nondet.\n% Any way.\ngo(_) --> [].";
    hover(
        &format!(":- use_module(b).\np --> g$0o(_), (.\n{library}"),
        expect![[r#"
        `go(-Way)// is nondet.`
        Any way.
        go/3 has 1 clause.
        `go(_) --> …  % line 4 of b.pl`
    "#]],
    );
}

#[test]
fn built_ins_have_a_line_of_their_own() {
    hover(
        "p :- nth1$0(_, _, _).",
        expect![[r#"
            nth1/3 is built in. Each element of a list, with its position from 1.
            `nth1(?Position, ?List, ?Element)`
            tile c1
            Here nth1/3 is an opaque operator: the theorems of tile logic cover the pure part only.
        "#]],
    );
    hover(
        "p(X) :- X is 1 + 7 mo$0d 2.",
        expect![[r#"
        `X mod Y`
        What div leaves over; it has the sign of Y.
        tile c1
        Here (is)/2 is an opaque operator: the theorems of tile logic cover the pure part only.
    "#]],
    );
    hover(
        "p(X) :- X = 7 mo$0d 2.",
        expect![[r#"
        tile c1
    "#]],
    );
    hover(
        "p :- ( p, $0! ; p ).",
        expect![[r#"
        `!`
        Succeeds, and drops the other clauses and the choices made so far in this one.
        tile c1
        Here (;) and the cut are opaque operators: the theorems of tile logic cover the pure part only.
    "#]],
    );
    hover(
        ":- tab$0le p/0.",
        expect![[r#"
        `table +Predicates`
        Remembers the answers of some predicates, so that their recursion ends more often.
    "#]],
    );
}

#[test]
fn every_position_of_every_beginning_has_an_answer() {
    let text = format!(
        "{DOCUMENTED}:- use_module(library(é/b)).\r\n%?- q('é', [X|\"s\"]),\n%  !.\ng(_) --> {{ 1 < -e }}. /* ) */ ]"
    );
    let mut offered = 0;
    for (end, _) in text.char_indices().skip(DOCUMENTED.len()) {
        let (codebase, snapshot, _) = workspace(&format!("{}$0", &text[..end]));
        let analysis = Analysis::new(snapshot.clone(), None);
        let near = (end.saturating_sub(2)..=end).filter(|&it| text.is_char_boundary(it));
        for offset in near.map(|it| it as u32) {
            if let Some(completions) = snapshot.completions(offset, &codebase) {
                assert!(completions.span.start <= offset && completions.span.end == offset);
                offered += completions.items.len();
            }
            snapshot.signature_help(offset);
            analysis.hover(offset);
            analysis.actions(Span::new(offset, offset), &Cancellation::default());
        }
    }
    assert!(offered > 0);
}

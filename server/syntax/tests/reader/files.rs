//! Clauses, directives, goals, annotations and pinned answers.

use expect_test::expect;
use tilelp_syntax::{ItemKind, Neck, SourceFile};

use crate::outline::{canonical, check};

#[test]
fn each_kind_of_item() {
    check(
        "p(a).\n:- dynamic q/1.\n?- p(X).\n%?- q(Y).\n:-(r, s).",
        expect![[r#"
        clause p(a)
        directive dynamic(/(q,1))
        goal p(X)
        goal q(Y)
        clause :-(r,s)
    "#]],
    );
}

#[test]
fn a_clause_has_a_head_a_neck_and_a_body() {
    let file = SourceFile::from("a. b :- c. d --> e. f, g => h.");
    let parts = file.items().map(|item| match &item.kind {
        ItemKind::Clause(it) => (canonical(it.head()), it.neck(), it.body().map(canonical)),
        other => panic!("{other:?}"),
    });
    let expected = [
        ("a".into(), Neck::Fact, None),
        ("b".into(), Neck::Rule, Some("c".into())),
        ("d".into(), Neck::Grammar, Some("e".into())),
        ("','(f,g)".into(), Neck::SingleSided, Some("h".into())),
    ];
    assert_eq!(parts.collect::<Vec<_>>(), expected);
}

#[test]
fn a_goal_has_no_node_for_its_mark() {
    let file = SourceFile::from("?- p.");
    let ItemKind::Goal(goal) = &file.get(0).item.kind else { panic!("not a goal") };
    assert_eq!(goal.term.nodes().len(), 1);
}

#[test]
fn an_operator_holds_only_after_its_declaration() {
    check(
        "a likes b.\n:- op(700, xfx, likes).\na likes b.",
        expect![[r#"
        broken clause of any: a «likes» b.
            expected `,`, a full stop or an operator before `likes`
        directive op(700,xfx,likes)
        clause likes(a,b)
    "#]],
    );
}

#[test]
fn layout_never_splits_a_clause_that_reads() {
    check(
        ":- dynamic\np.\nq(X) :- X\nis(1),\nr(a,\nb).\ns\n:- t.",
        expect![[r#"
        directive dynamic(p)
        clause :-(q(X),','(is(X,1),r(a,b)))
        clause :-(s,t)
    "#]],
    );
}

#[test]
fn a_tile_annotation_names_the_next_clause() {
    check(
        "% @tile base\n%   effect: 'a\n%?- p.\n:- q.\np.\nr.",
        expect![[r#"
        goal p
        directive q
        clause p named base
        clause r
    "#]],
    );
}

#[test]
fn a_commented_goal_may_go_on_and_may_stand_in_a_clause() {
    check(
        "p :- a,\n  %?- q(X), % why\n  %   r(X). s.\n  %@ X = 1.\n  b.\n%?------\n",
        expect![[r#"
        clause :-(p,','(a,b))
        goal ','(q(X),r(X)) pinned "X = 1."
    "#]],
    );
}

#[test]
fn marked_answers_stand_directly_under_their_goal() {
    check(
        "?- p(X). % two\n%@ X = a ;\n%@ X = b.\n\n%@ stray.\n%?- q.\n% ?- r.\n%@ true.",
        expect![[r#"
        goal p(X) pinned "X = a ;\nX = b."
        goal q
    "#]],
    );
}

#[test]
fn indented_answers_are_not_clauses() {
    check(
        "?- p(X).\n   X = a\n;  X = b.\n?- q.\n   false.\n?- r.\n   error(e, r/0).\ns.",
        expect![[r#"
        goal p(X) pinned "X = a\n;  X = b."
        goal q pinned "false."
        goal r pinned "error(e, r/0)."
        clause s
    "#]],
    );
}

#[test]
fn an_indented_clause_is_not_an_answer() {
    check(
        "?- p.\n   p.\n?- q.\n   error(X) :- X.\n?- r(X).\n   X = a\n   s.\n?- t.\ntrue.",
        expect![[r#"
        goal p
        clause p
        goal q
        clause :-(error(X),X)
        goal r(X) pinned "X = a"
        clause s
        goal t
        clause true
    "#]],
    );
}

#[test]
fn a_cursor_finds_the_innermost_item() {
    let text = "a.  p :-\n%?- q.\n  r.";
    let file = SourceFile::from(text);
    let at = |offset: usize| file.item_at(offset as u32).map(|item| item.index);
    let inside = |part| at(text.find(part).unwrap());
    assert_eq!([at(0), at(2), at(3)], [Some(0), Some(0), None]);
    assert_eq!([inside("p"), inside("q"), inside("r")], [Some(1), Some(2), Some(1)]);
}

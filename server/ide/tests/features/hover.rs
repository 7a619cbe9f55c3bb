use expect_test::{Expect, expect};
use tilelp_ide::Block;

use crate::fixture::{CLIMB, FAR, at_cursor};

fn blocks(fixture: &str) -> Vec<Block> {
    let (analysis, offset) = at_cursor(fixture);
    analysis.hover(offset).map(|hover| hover.blocks).unwrap_or_default()
}

fn text(fixture: &str) -> String {
    blocks(fixture).iter().filter_map(Block::text).collect::<Vec<_>>().join("\n\n") + "\n"
}

fn check(fixture: &str, expected: Expect) {
    expected.assert_eq(&text(fixture));
}

#[test]
fn the_first_clause_of_the_paper() {
    check(
        "$0p(f(X1), X2) :- q(X1), r(X1, X2).",
        expect![[r#"
            c1 · a call of p/2 takes the shape p(f(X1), X2) and becomes q(X1), r(X1, X2)

                     p
               p ◀─────── t²
            id │    c1    │ f ⊗ id₁
               p ◀─────── t²
             (∇₁ ⊗ id₁) ; (q ⊗ r) ; ∧

            initial   p(_, _)              p
            trigger   none needed          id
            effect    ⟨f(X1), X2⟩          f ⊗ id₁
            final     q(X1) ∧ r(X1, X2)    (∇₁ ⊗ id₁) ; (q ⊗ r) ; ∧
        "#]],
    );
}

#[test]
fn a_fact_ends_in_the_empty_goal() {
    check(
        "q(b).\n?- q(X).\nr$0(a, a).",
        expect![[r#"
        c2 · a call of r/2 takes the shape r(a, a) and succeeds

                 r
           p ◀─────── t²
        id │    c2    │ a ⊗ a
           p ◀─────── ε
                 □

        initial   r(_, _)        r
        trigger   none needed    id
        effect    ⟨a, a⟩         a ⊗ a
        final     □              □
    "#]],
    );
}

#[test]
fn a_named_tile_widens_its_square() {
    check(
        "% @tile inductive_step\nsum(s($0X), Y, s(Z)) :- sum(X, Y, Z).",
        expect![[r#"
        inductive_step · a call of sum/3 takes the shape sum(s(X), Y, s(Z)) and becomes sum(X, Y, Z)

                   sum
           p ◀───────────── t³
        id │ inductive_step │ s ⊗ id₁ ⊗ s
           p ◀───────────── t³
                   sum

        initial   sum(_, _, _)       sum
        trigger   none needed        id
        effect    ⟨s(X), Y, s(Z)⟩    s ⊗ id₁ ⊗ s
        final     sum(X, Y, Z)       sum
    "#]],
    );
}

#[test]
fn control_constructs_are_opaque() {
    check(
        "$0max(X, Y, Z) :- ( X >= Y -> Z = X ; Z = Y ), !.",
        expect![[r#"
        c1 · a call of max/3 takes the shape max(X, Y, Z) and becomes (X >= Y -> Z = X ; Z = Y), !

                max
           p ◀─────── t³
        id │    c1    │ id₃
           p ◀─────── t³
         ∇₃ ; (>= ⊗ = ⊗ γ₁,₁) ; (-> ⊗ =) ; (';' ⊗ '!') ; …

        initial   max(_, _, _)                     max
        trigger   none needed                      id
        effect    ⟨X, Y, Z⟩                        id₃
        final     (X >= Y -> Z = X ; Z = Y) ∧ !    ∇₃ ; (>= ⊗ = ⊗ γ₁,₁) ; (-> ⊗ =) ; (';' ⊗ '!') ; ∧

        Here (;), (->), (>=)/2 and the cut are opaque operators: the theorems of tile logic cover the pure part only.
    "#]],
    );
}

#[test]
fn a_call_shows_its_clauses_before_the_tile() {
    check(
        "p(X) :- $0q(X).\nq(1).\nq(2).\nq(3).\nq(N) :- p(N).\nq(5).",
        expect![[r#"
        q/1 has 5 clauses.

        q(1).  % line 2
        q(2).  % line 3
        q(3).  % line 4
        q(N) :- …  % line 5
        % and 1 more

        c1 · a call of p/1 takes the shape p(X) and becomes q(X)

                 p
           p ◀─────── t
        id │    c1    │ id₁
           p ◀─────── t
                 q

        initial   p(_)           p
        trigger   none needed    id
        effect    ⟨X⟩            id₁
        final     q(X)           q
    "#]],
    );
}

#[test]
fn a_call_says_what_kind_of_predicate_it_is() {
    let first = |fixture| text(fixture).lines().next().unwrap().to_owned();
    assert_eq!(first("p :- $0q."), "q/0 is not defined.");
    assert_eq!(first(":- dynamic q/0.\np :- $0q."), "q/0 is dynamic, and starts with 0 clauses.");
    assert!(first("p(X) :- X i$0s 1.").starts_with("(is)/2 is built in."));
    assert!(first("p :- $0q.\nq :- (.").starts_with("q/0 has no clause that can be read"));
    assert!(first("p :- q($0a).").starts_with("c1 · "));
}

#[test]
fn a_goal_shows_its_answers_and_then_what_it_calls() {
    check(
        "q(1).\nq(2).\n?- $0q(X).",
        expect![[r#"
        Found 2 answers, and no more.

        X = 1 ;
        X = 2.

        q/1 has 2 clauses.

        q(1).  % line 1
        q(2).  % line 2
    "#]],
    );
}

#[test]
fn a_goal_shows_its_output() {
    check(
        "$0?- write(hello), nl, write('**world**').",
        expect![[r#"
        Found 1 answer, and no more.

        true.

        Output:

        hello
        **world**
    "#]],
    );
}

#[test]
fn an_unknown_goal_says_why() {
    check(
        &format!("{CLIMB}$0?- {FAR}."),
        expect![[r#"
        Unknown: still searching after 0.25 s
    "#]],
    );
}

#[test]
fn an_answer_that_prolog_would_miss_says_so() {
    let text = text("p(X) :- p(X).\np(a).\n$0?- p(X).");
    assert!(text.contains("Prolog would not find"), "{text}");
}

#[test]
fn a_countermodel_is_shown_as_tables() {
    let text =
        text("even(0).\neven(s(N)) :- odd(N).\nodd(s(N)) :- even(N).\n$0?- even(N), odd(N).");
    expect![[r#"
        Proof by a countermodel: read each term as #0 or #1, by the table below. Then every clause is true and the goal is false.

        0 ↦ #0
        s(#0) ↦ #1   s(#1) ↦ #0
        holds   even(#0)
        holds   odd(#1)
    "#]].assert_eq(&text[text.find("Proof by").expect(&text)..]);
}

#[test]
fn an_argument_about_sizes_is_shown() {
    let text =
        text("app([], L, L).\napp([H|T], L, [H|R]) :- app(T, L, R).\n$0?- app(X, [Y|Z], Z).");
    assert!(text.contains("Proof by term sizes: "), "{text}");
}

#[test]
fn names_stay_text_in_the_image() {
    let svg = blocks("$0'<b>&'(a).").into_iter().find_map(|block| match block {
        Block::Image { svg, .. } => Some(svg),
        _ => None,
    });
    assert!(svg.unwrap().contains(">'&lt;b&gt;&amp;'</text>"));
}

#[test]
fn a_huge_clause_has_a_small_hover() {
    let text = text(&format!("$0big([{}0]).", "a, ".repeat(20_000)));
    assert!(text.len() < 4000 && text.contains('…'), "{text}");
}

#[test]
fn comments_and_broken_clauses_have_none() {
    assert_eq!(blocks("% a $0comment\np."), []);
    assert_eq!(blocks("p($0a b)."), []);
}

#[test]
fn a_variable_shows_the_constraints_on_its_value() {
    check(
        "?- $0X = f(Y), dif(Y, a), freeze(Z, true).",
        expect![[r#"
        X, in the only answer:

        X = f(Y), dif(Y, a)
    "#]],
    );
    check(
        "?- $0dif(X, a), freeze(X, true).",
        expect![[r#"
            Found 1 answer, and no more.

            dif(X, a), freeze(X, true).

            The constraints that this answer leaves are not known to be satisfiable.

            dif/2 is built in. The terms differ, and no later binding may make them the same.

            dif(?Left, ?Right)
        "#]],
    );
}

//! The tiles of clauses: how they print, and that they evaluate back.

use expect_test::{Expect, expect};
use proptest::collection::vec;
use proptest::prelude::*;
use tilelp_tiles::{Arrow, Form, Interface, Symbol, Tile};

use crate::generate::{Tree, goal, par, seeded, seq, tall_term, term, tuple};
use crate::text::clause;

fn check(clauses: &[&str], expected: Expect) {
    let rows = clauses.iter().map(|text| {
        let tile = clause(text);
        format!("{text}\n  {}\n  {}\n", tile.effect(), tile.r#final())
    });
    expected.assert_eq(&rows.collect::<String>());
}

#[test]
fn the_clauses_of_the_paper() {
    check(
        &[
            "p(f(X1), X2) :- q(X1), r(X1, X2)",
            "r(a, a)",
            "q(b)",
            "sum(0, X, X)",
            "sum(s(X), Y, s(Z)) :- sum(X, Y, Z)",
        ],
        expect![[r#"
            p(f(X1), X2) :- q(X1), r(X1, X2)
              f ⊗ id₁
              (∇₁ ⊗ id₁) ; (q ⊗ r) ; ∧
            r(a, a)
              a ⊗ a
              □
            q(b)
              b
              □
            sum(0, X, X)
              0 ⊗ ∇₁
              □ ⊗ !₁
            sum(s(X), Y, s(Z)) :- sum(X, Y, Z)
              s ⊗ id₁ ⊗ s
              sum
        "#]],
    );
}

#[test]
fn a_clause_rewrites_its_predicate_without_a_trigger() {
    let tile = clause("p(f(X1), X2) :- q(X1), r(X1, X2)");
    assert_eq!(format!("{:?}", tile.initial()), "p : t² → p");
    assert_eq!(format!("{:?}", tile.trigger()), "id : p → p");
}

#[test]
fn everyday_clauses() {
    check(
        &[
            "app([], L, L)",
            "app([H|T], L, [H|R]) :- app(T, L, R)",
            "member(X, [Y|T]) :- member(X, T)",
            "nrev([H|T], R) :- nrev(T, S), app(S, [H], R)",
            "path(X, Y) :- edge(X, Z), path(Z, Y)",
            "married(X, Y) :- married(Y, X)",
            "qsort([H|T], S) :- part(H, T, L, G), qsort(L, A), qsort(G, B), app(A, [H|B], S)",
            "len([H|T], N) :- len(T, M), is(N, +(M, 1))",
            "both(A, B, C) :- p(A, B, C), q(A, B, C), r(A, B, C)",
            "nat(s(s(s(0))), [a, b])",
        ],
        expect![[r#"
            app([], L, L)
              [] ⊗ ∇₁
              □ ⊗ !₁
            app([H|T], L, [H|R]) :- app(T, L, R)
              (∇₁ ⊗ id₃) ; (γ₁,₃ ⊗ id₁) ; ([|] ⊗ id₁ ⊗ [|])
              !₁ ⊗ app
            member(X, [Y|T]) :- member(X, T)
              id₁ ⊗ [|]
              (id₁ ⊗ !₁ ⊗ id₁) ; member
            nrev([H|T], R) :- nrev(T, S), app(S, [H], R)
              [|] ⊗ id₁ ⊗ !₁
              (id₁ ⊗ γ₁,₁ ⊗ ∇₁) ; γ₂,₃ ; (id₄ ⊗ [] ⊗ id₁) ; (id₃ ⊗ [|] ⊗ id₁) ; (nrev ⊗ app) ; ∧
            path(X, Y) :- edge(X, Z), path(Z, Y)
              id₂ ⊗ !₁
              (id₁ ⊗ γ₁,₁) ; (id₁ ⊗ ∇₁ ⊗ id₁) ; (edge ⊗ path) ; ∧
            married(X, Y) :- married(Y, X)
              id₂
              γ₁,₁ ; married
            qsort([H|T], S) :- part(H, T, L, G), qsort(L, A), qsort(G, B), app(A, [H|B], S)
              [|] ⊗ id₁ ⊗ !₄
              (∇₁ ⊗ id₂ ⊗ ∇₂ ⊗ ∇₂) ; (id₃ ⊗ γ₁,₈) ; (γ₁,₉ ⊗ id₂) ; (id₅ ⊗ γ₁,₁ ⊗ id₂ ⊗ [|] ⊗ id₁) ; (part ⊗ qsort ⊗ qsort ⊗ app) ; ∧₄
            len([H|T], N) :- len(T, M), is(N, +(M, 1))
              [|] ⊗ id₁ ⊗ !₁
              (id₃ ⊗ ∇₁) ; (!₁ ⊗ id₁ ⊗ γ₂,₁ ⊗ 1) ; (id₃ ⊗ +) ; (len ⊗ is) ; ∧
            both(A, B, C) :- p(A, B, C), q(A, B, C), r(A, B, C)
              id₃
              ∇₃ ; (∇₃ ⊗ id₃) ; (p ⊗ q ⊗ r) ; ∧₃
            nat(s(s(s(0))), [a, b])
              (0 ; s ; s ; s) ⊗ ((b ⊗ []) ; (a ⊗ [|]) ; [|])
              □
        "#]],
    );
}

#[test]
fn control_constructs_are_opaque() {
    check(
        &[
            "part(P, [X|T], [X|L], G) :- =<(X, P), !, part(P, T, L, G)",
            "max(X, Y, Z) :- ;(->(>=(X, Y), =(Z, X)), =(Z, Y))",
            r"single(X) :- man(X), \+(married(X, Y))",
        ],
        expect![[r#"
            part(P, [X|T], [X|L], G) :- =<(X, P), !, part(P, T, L, G)
              id₁ ⊗ ((∇₁ ⊗ id₂) ; (γ₁,₂ ⊗ id₁) ; ([|] ⊗ [|])) ⊗ id₁
              (γ₁,₁ ⊗ id₃) ; (id₁ ⊗ ∇₁ ⊗ id₃) ; (=< ⊗ '!' ⊗ part) ; ∧₃
            max(X, Y, Z) :- ;(->(>=(X, Y), =(Z, X)), =(Z, Y))
              id₃
              ∇₃ ; (>= ⊗ = ⊗ γ₁,₁) ; (-> ⊗ =) ; ';'
            single(X) :- man(X), \+(married(X, Y))
              id₁ ⊗ !₁
              (∇₁ ⊗ id₁) ; (man ⊗ (married ; \+)) ; ∧
        "#]],
    );
}

#[test]
fn every_arrow_can_be_typed() {
    let ascii = |text| clause(text).r#final().ascii().to_string();
    assert_eq!(ascii("p(f(X1), X2) :- q(X1), r(X1, X2)"), "(dup * id) ; (q * r) ; and");
    assert_eq!(ascii("p(X, Y)"), "empty * drop2");
    assert_eq!(ascii("p(X, Y, Z) :- q(Z, X, Y)"), "swap2_1 ; q");
    assert_eq!(
        ascii("p(X, Y) :- id2(*(Y, X)), dup, drop"),
        "swap ; '*' ; ('id2' * 'dup' * 'drop') ; and3"
    );
}

#[test]
fn an_arrow_over_goals_is_found_from_its_tuple() {
    let (goal, q) =
        (Arrow::identity(Interface::goals(1)), Arrow::symbol(Symbol::predicate("q", 2)));
    let and = Arrow::symbol(Symbol::conjunction());
    let arrow = seq([&par([&Arrow::drop(1), &goal, &seq([&Arrow::dup(1), &q])]), &and]);
    assert_eq!(arrow.tuple().arrow().unwrap(), arrow);
}

/// Evaluates as an outside tool would: by the forms alone, and without the axioms of `∧`.
fn evaluate(arrow: &Arrow, wires: &[Tree]) -> Vec<Tree> {
    assert_eq!(wires.len(), arrow.source().len());
    match arrow.form() {
        Form::Identity(n) => wires[..n].to_vec(),
        Form::Duplicator(n) => [&wires[..n], wires].concat(),
        Form::Discharger(n) => wires[n..].to_vec(),
        Form::Symmetry(m, n) => [&wires[m..m + n], &wires[..m]].concat(),
        Form::Symbol(symbol) => vec![Tree::Apply(symbol.clone(), wires.to_vec())],
        Form::Sequence(layers) => {
            layers.iter().fold(wires.to_vec(), |wires, layer| evaluate(layer, &wires))
        }
        Form::Parallel(factors) => {
            let mut rest = wires;
            let factor =
                |factor: &Arrow| evaluate(factor, rest.split_off(..factor.source().len()).unwrap());
            factors.iter().flat_map(factor).collect()
        }
    }
}

fn assert_evaluates_back(variables: usize, arguments: &[Tree], body: Tree) {
    let body = [body];
    let (head_tuple, body_tuple) = (tuple(variables, arguments), tuple(variables, &body));
    let tile =
        Tile::clause(Symbol::predicate("p", arguments.len()), &head_tuple, &body_tuple).unwrap();
    let wires: Vec<Tree> = (0..variables).map(Tree::Variable).collect();
    assert_eq!(evaluate(tile.effect(), &wires), arguments);
    assert_eq!(evaluate(tile.r#final(), &wires), body);
    assert_eq!((tile.effect().tuple(), tile.r#final().tuple()), (head_tuple, body_tuple));
}

fn fact() -> Tree {
    Tree::Apply(Symbol::empty_goal(), Vec::new())
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn a_tile_evaluates_back_to_its_clause(
        (variables, arguments, body) in (0..8_usize).prop_flat_map(|n| (Just(n), vec(term(n, 3), 0..4), goal(n))),
    ) {
        assert_evaluates_back(variables, &arguments, body);
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn so_does_one_with_tall_terms(arguments in vec(tall_term(12), 1..3)) {
        assert_evaluates_back(12, &arguments, fact());
    }

    #[test]
    fn so_does_any_wiring(
        (variables, word) in (1..40_usize).prop_flat_map(|n| (Just(n), vec((0..n).prop_map(Tree::Variable), 0..4 * n))),
    ) {
        assert_evaluates_back(variables, &word, fact());
    }
}

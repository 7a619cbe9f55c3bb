//! The paper's table "Axiomatization of Th[Σ]", row by row, and what it does not make equal.

use proptest::prelude::*;
use tilelp_tiles::{Arrow, Error, Interface, Sort, Symbol, TupleBuilder};

use crate::generate::{arrow, par, seeded, seq};
use crate::text::clause;

/// Three arrows that can be composed.
fn path() -> impl Strategy<Value = (Arrow, Arrow, Arrow)> {
    prop::array::uniform4(0..4_usize)
        .prop_flat_map(|[n, m, k, l]| (arrow(n, m), arrow(m, k), arrow(k, l)))
}

fn ends(arrow: &Arrow) -> (usize, usize) {
    (arrow.source().len(), arrow.target().len())
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn category((a, b, c) in path()) {
        let (n, m) = ends(&a);
        prop_assert_eq!(seq([&a, &seq([&b, &c])]), seq([&seq([&a, &b]), &c]));
        prop_assert_eq!(&seq([&a, &Arrow::id(m)]), &a);
        prop_assert_eq!(&seq([&Arrow::id(n), &a]), &a);
    }

    #[test]
    fn tensor_product((a, a2, c) in path(), (b, b2, _) in path()) {
        let (n, m) = ends(&a);
        prop_assert_eq!(par([&seq([&a, &a2]), &seq([&b, &b2])]), seq([&par([&a, &b]), &par([&a2, &b2])]));
        prop_assert_eq!(Arrow::id(n + m), par([&Arrow::id(n), &Arrow::id(m)]));
        prop_assert_eq!(par([&a, &par([&b, &c])]), par([&par([&a, &b]), &c]));
        prop_assert_eq!(&par([&a, &Arrow::id(0)]), &a);
        prop_assert_eq!(&par([&Arrow::id(0), &a]), &a);
    }

    #[test]
    fn symmetries(n in 0..5_usize, m in 0..5_usize, k in 0..5_usize) {
        let (id, swap) = (Arrow::id, Arrow::swap);
        prop_assert_eq!(swap(n, m + k), seq([&par([&swap(n, m), &id(k)]), &par([&id(m), &swap(n, k)])]));
        prop_assert_eq!(swap(n, 0), id(n));
        prop_assert_eq!(seq([&swap(n, m), &swap(m, n)]), id(n + m));
    }

    #[test]
    fn duplicators(n in 0..5_usize, m in 0..5_usize) {
        let (id, swap, dup) = (Arrow::id, Arrow::swap, Arrow::dup);
        prop_assert_eq!(dup(n + m), seq([&par([&dup(n), &dup(m)]), &par([&id(n), &swap(n, m), &id(m)])]));
        prop_assert_eq!(dup(0), id(0));
        prop_assert_eq!(seq([&dup(n), &par([&id(n), &dup(n)])]), seq([&dup(n), &par([&dup(n), &id(n)])]));
        prop_assert_eq!(seq([&dup(n), &swap(n, n)]), dup(n));
    }

    #[test]
    fn dischargers(n in 0..5_usize, m in 0..5_usize) {
        let (id, drop) = (Arrow::id, Arrow::drop);
        prop_assert_eq!(drop(n + m), par([&drop(n), &drop(m)]));
        prop_assert_eq!(drop(0), id(0));
        prop_assert_eq!(seq([&Arrow::dup(n), &par([&id(n), &drop(n)])]), id(n));
    }

    #[test]
    fn naturality((a, _, b) in path()) {
        let ((n, m), (k, l)) = (ends(&a), ends(&b));
        prop_assert_eq!(seq([&par([&a, &b]), &Arrow::swap(m, l)]), seq([&Arrow::swap(n, k), &par([&b, &a])]));
        prop_assert_eq!(seq([&a, &Arrow::dup(m)]), seq([&Arrow::dup(n), &par([&a, &a])]));
        prop_assert_eq!(seq([&a, &Arrow::drop(m)]), Arrow::drop(n));
    }

    #[test]
    fn arrows_are_equal_only_if_their_terms_are(a in arrow(1, 1), b in arrow(1, 1)) {
        prop_assert_eq!(a == b, a.tuple().to_string() == b.tuple().to_string());
    }
}

#[test]
fn conjunction_is_associative_with_the_empty_goal_as_its_unit() {
    let [and, empty] = [Symbol::conjunction(), Symbol::empty_goal()].map(Arrow::symbol);
    let id = Arrow::identity(Interface::goals(1));
    assert_eq!(seq([&par([&and, &id]), &and]), seq([&par([&id, &and]), &and]));
    assert_eq!(seq([&par([&empty, &id]), &and]), id);
    assert_eq!(seq([&par([&id, &empty]), &and]), id);
    assert_eq!(seq([&par([&empty, &empty]), &and]), empty);
    assert_eq!(clause(r"p :- \+(and(and(a, b), c))"), clause(r"p :- \+(and(a, and(b, c)))"));
}

#[test]
fn nothing_else_is_equal() {
    assert_ne!(Arrow::swap(1, 1), Arrow::id(2));
    assert_ne!(Arrow::swap(1, 2), Arrow::swap(2, 1));
    assert_ne!(Arrow::drop(1).tuple(), Arrow::drop(2).tuple());
    assert_ne!(Arrow::id(1), Arrow::identity(Interface::goals(1)));
    assert_ne!(clause("p :- a, b"), clause("p :- b, a"));
    assert_ne!(clause("p :- a, a"), clause("p :- a"));
    assert_ne!(clause("p :- ;(;(a, b), c)"), clause("p :- ;(a, ;(b, c))"));
    assert_ne!(clause("p :- □"), clause("p"));
}

#[test]
fn ill_sorted_arrows_cannot_be_built() {
    let q = Arrow::symbol(Symbol::predicate("q", 2));
    let error = Arrow::seq([q, Arrow::dup(1)]).unwrap_err();
    assert_eq!(error.to_string(), "expected the interface t, but found p");

    let mut builder = TupleBuilder::new(1);
    assert_eq!(builder.variable(1), Err(Error::NoVariable { index: 1, variables: 1 }));
    let x = builder.variable(0).unwrap();
    let error = builder.apply(Symbol::control("c", [Sort::Term, Sort::Goal]), &[x, x]).unwrap_err();
    assert_eq!(error.to_string(), "expected the interface tp, but found t²");
}

//! The paper's figure "The basic pullbacks".

use expect_test::expect;
use tilelp_tiles::{Arrow, Symbol, Tile, basis};

use crate::generate::seq;

#[test]
fn the_basis_has_the_borders_of_the_paper() {
    let [a, f] = [Symbol::function("a", 0), Symbol::function("f", 2)];
    let rows = basis([&a, &Symbol::predicate("p", 1), &f, &a]).into_iter().map(|basic| {
        let tile = basic.tile();
        let borders = [tile.initial(), tile.trigger(), tile.effect(), tile.r#final()];
        format!("{basic}: {}\n", borders.map(Arrow::to_string).join("  |  "))
    });
    expect![[r#"
        R_a: a  |  a  |  id₀  |  id₀
        D_a: a ⊗ id₁  |  ∇₁  |  a  |  a
        D̂_a: ∇₁  |  a ⊗ id₁  |  a  |  a
        R_f: f  |  f  |  id₂  |  id₂
        D_f: f ⊗ id₁  |  ∇₁  |  ∇₂ ; (id₂ ⊗ f)  |  f
        D̂_f: ∇₁  |  f ⊗ id₁  |  f  |  ∇₂ ; (id₂ ⊗ f)
        R_∇: ∇₁  |  ∇₁  |  id₁  |  id₁
        R_γ: γ₁,₁  |  γ₁,₁  |  id₂  |  id₂
        D_∇: ∇₁ ⊗ id₁  |  id₁ ⊗ ∇₁  |  ∇₁  |  ∇₁
    "#]]
    .assert_eq(&rows.collect::<String>());
}

#[test]
fn each_basic_tile_is_a_pullback() {
    let symbols: Vec<Symbol> = (0..5).map(|arity| Symbol::function("f", arity)).collect();
    let basis = basis(&symbols);
    assert_eq!(basis.len(), 18);
    for tile in basis.iter().map(|basic| basic.tile()) {
        assert_eq!(seq([tile.effect(), tile.initial()]), seq([tile.r#final(), tile.trigger()]));
        let pullback = tile.initial().pullback(tile.trigger()).unwrap();
        assert_eq!(
            (pullback.left, pullback.right),
            (tile.effect().tuple(), tile.r#final().tuple())
        );
    }
}

#[test]
fn the_square_of_two_dischargers_is_not_a_pullback() {
    let pullback = Arrow::drop(1).pullback(&Arrow::drop(1)).unwrap();
    assert_eq!(pullback.left.arrow().unwrap().to_string(), "id₁ ⊗ !₁");
    assert_eq!(pullback.right.arrow().unwrap().to_string(), "!₁ ⊗ id₁");
}

#[test]
fn every_corner_of_a_tile_must_fit() {
    let [id, from_two, to_two] =
        [Arrow::id(1), Arrow::symbol(Symbol::function("f", 2)), Arrow::dup(1)];
    let fits = |borders: [&Arrow; 4]| {
        let [initial, trigger, effect, r#final] = borders.map(Arrow::clone);
        Tile::new(initial, trigger, effect, r#final).is_ok()
    };
    assert!(fits([&id, &id, &id, &id]));
    assert!(!fits([&to_two, &id, &id, &id]));
    assert!(!fits([&id, &id, &to_two, &id]));
    assert!(!fits([&id, &id, &id, &to_two]));
    assert!(!fits([&id, &id, &id, &from_two]));
}

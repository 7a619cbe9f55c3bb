use expect_test::expect;
use tilelp_ide::{Border, Style};

use crate::fixture::snapshot;

fn show(border: &Border) -> String {
    format!("{:?} {}", border.terms, border.arrow)
}

#[test]
fn every_kind_of_clause() {
    let text = "m:p([X|_], 'a b', \"s\", -1.5) :- true.\np(G) :- G, m:q.\np(X), X > 0 => q.\ns --> [a], s.";
    let mut shown = String::new();
    for tile in snapshot(text).tiles(Style::Exact, 0).clauses {
        shown += &format!("{} {} {:?}\n", tile.name, tile.predicate, tile.variables);
        shown += &match tile.borders {
            Ok(borders) => format!("  {}\n  {}\n", show(&borders.effect), show(&borders.r#final)),
            Err(why) => format!("  {why}\n"),
        };
    }
    expect![[r#"
        c1 p/4 ["X", "_"]
          ["[X|_]", "'a b'", "\"s\"", "-1.5"] [|] ⊗ 'a b' ⊗ "s" ⊗ -1.5
          ["□"] □ ⊗ !₂
        c2 p/1 ["G"]
          ["G"] id₁
          ["G ∧ m:q"] (id₁ ⊗ m ⊗ q) ; (call ⊗ :) ; ∧
        c3 p/1 ["X"]
          ["X"] id₁
          ["X>0 => q"] (id₁ ⊗ 0) ; (> ⊗ q) ; =>
        c4 s/2 ["S0", "S"]
          ["[a|S0]", "S"] ((a ⊗ id₁) ; [|]) ⊗ id₁
          ["s(S0,S)"] s
    "#]]
    .assert_eq(&shown);
}

#[test]
fn the_basis_has_three_tiles_for_each_function_symbol() {
    let basis = snapshot("p([a|X]) :- q(a, X).").tiles(Style::Exact, 0).basis;
    let rows = basis.iter().map(|(name, borders)| format!("{name} {}\n", show(&borders.initial)));
    expect![[r#"
        R_[|] ["[X1|X2]"] [|]
        D_[|] ["[X1|X2]", "X3"] [|] ⊗ id₁
        D̂_[|] ["X1", "X1"] ∇₁
        R_a ["a"] a
        D_a ["a", "X1"] a ⊗ id₁
        D̂_a ["X1", "X1"] ∇₁
        R_∇ ["X1", "X1"] ∇₁
        R_γ ["X2", "X1"] γ₁,₁
        D_∇ ["X1", "X1", "X2"] ∇₁ ⊗ id₁
    "#]]
    .assert_eq(&rows.collect::<String>());
}

//! The checker rejects altered pastings.

use proptest::prelude::*;
use proptest::sample::Index;
use tilelp_tiles::Composition::{Horizontal, Vertical};
use tilelp_tiles::{Arrow, Checked, Fault, Label, Pasting, Proof, Rejection, Symbol, Tile, check};

use crate::generate::{par, seeded, seq};
use crate::pasting::{basic, compose, pasted, sparse, tile};
use crate::text::clause;

fn fault(proof: &Proof, claim: &Tile) -> (Vec<usize>, Fault) {
    let Rejection { path, fault } = check(proof, claim, &[], &|| false).unwrap_err();
    (path, fault)
}

#[test]
fn a_rejection_says_where_and_why() {
    let f = Symbol::function("f", 1);
    let (r, d) = (basic("R_f", &f), basic("D_f", &f));
    let claim = r.tile().unwrap();
    assert_eq!(fault(&d, &claim), (vec![], Fault::Claim));
    assert_eq!(
        fault(&compose(Horizontal, [r.clone(), d.clone()]), &claim),
        (vec![1], Fault::Trigger)
    );
    let stacked = compose(Horizontal, [compose(Vertical, [d.clone(), r.clone(), d]), r.clone()]);
    assert_eq!(fault(&stacked, &claim), (vec![0, 2], Fault::Initial));

    let twice = compose(Horizontal, [r, Proof::vertical_identity(Arrow::id(1))]);
    assert_eq!(check(&twice, &claim, &[], &|| false), Ok(Checked::Entailed));
    assert_eq!(check(&twice, &claim, &[], &|| true).unwrap_err().fault, Fault::Stopped);
}

#[test]
fn a_clause_cell_must_be_the_clause_of_that_name() {
    let (own, forged) = (clause("p(a) :- q(X)"), clause("p(a)"));
    let program = [("c1", own.clone())];
    let verdict = |label, tile: &Tile| {
        check(&Proof::cell(label, tile.clone()), tile, &program, &|| false).ok()
    };
    assert_eq!(verdict(Label::Clause("c1".into()), &own), Some(Checked::Entailed));
    assert_eq!(verdict(Label::Clause("c1".into()), &forged), None);
    assert_eq!(verdict(Label::Clause("c2".into()), &own), None);
    assert_eq!(verdict(Label::Identity, &forged), None);
    assert_eq!(verdict(Label::Opaque("p".into()), &forged), Some(Checked::GivenOpaqueCells));
}

#[test]
fn conjunction_is_associative_but_not_commutative() {
    let body = |text| clause(text).r#final().clone();
    let proof = Proof::vertical_identity(body("p :- and(and(q, r), s)"));
    let verdict =
        |text| check(&proof, &Tile::vertical_identity(body(text)), &[], &|| false).is_ok();
    assert!(verdict("p :- q, r, s"));
    assert!(!verdict("p :- r, q, s"));
}

/// `proof`, with its cell at `index` replaced.
fn alter(proof: &Proof, mut index: usize, change: &dyn Fn(&Label, &Tile) -> Proof) -> Proof {
    match proof.form() {
        Pasting::Cell(label, tile) => change(label, tile),
        Pasting::Composite(how, parts) => {
            let parts = parts.iter().map(|part| {
                let own =
                    if index < part.cells() { alter(part, index, change) } else { part.clone() };
                index = index.wrapping_sub(part.cells());
                own
            });
            Proof::compose(how, parts).unwrap()
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_change_to_any_cell_is_rejected(
        (initial, trigger) in (sparse(4, 4), sparse(4, 4)).prop_filter("no pullback", |(s, u)| s.pullback(u).is_ok()),
        index: Index,
        border in 0..4_usize,
    ) {
        let (proof, claim) = pasted(&initial, &trigger).unwrap();
        let verdict = |change: &dyn Fn(&Label, &Tile) -> Proof| {
            check(&alter(&proof, index.index(proof.cells()), change), &claim, &[], &|| false).is_ok()
        };
        prop_assert!(verdict(&|label, tile| Proof::cell(label.clone(), tile.clone())));

        // A symbol is slipped into one border, or a wire into a cell whose border has none.
        let bend = |label: &Label, old: &Tile| {
            let mut borders = old.borders().map(Arrow::clone);
            let Some(others) = borders[border].target().len().checked_sub(1) else {
                let idle = Proof::vertical_identity(Arrow::id(1));
                return compose(tilelp_tiles::Composition::Parallel, [Proof::cell(label.clone(), old.clone()), idle]);
            };
            let h = par([&Arrow::symbol(Symbol::function("h", 1)), &Arrow::id(others)]);
            borders[border] = seq([&borders[border], &h]);
            Proof::cell(label.clone(), tile(borders.each_ref()))
        };
        prop_assert!(!verdict(&bend));

        let relabel = |label: &Label, tile: &Tile| {
            let other = if *label == Label::Identity { Label::Clause("c1".into()) } else { Label::Identity };
            Proof::cell(other, tile.clone())
        };
        prop_assert!(!verdict(&relabel));
        let replace = |_: &Label, _: &Tile| basic("R_h", &Symbol::function("h", 1));
        prop_assert!(!verdict(&replace));
    }
}

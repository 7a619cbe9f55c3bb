//! The basis generates all and only the pullbacks.

use expect_test::expect;
use proptest::collection::vec;
use proptest::prelude::*;
use serde::ser::{Serialize, SerializeMap, Serializer};
use tilelp_tiles::Composition::{Horizontal, Parallel, Vertical};
use tilelp_tiles::{
    Arrow, Checked, Composition, Error, Form, Label, MAX_DEPTH, Pasting, Proof, Role, Symbol, Tile,
    Tuple, basis, check, paste,
};

use crate::generate::{Tree, arrow, par, seeded, seq, tall_term, term, tuple};
use crate::text::terms;

pub(crate) fn compose<const N: usize>(how: Composition, parts: [Proof; N]) -> Proof {
    Proof::compose(how, parts).unwrap()
}

pub(crate) fn basic(name: &str, f: &Symbol) -> Proof {
    Proof::basic(basis([f]).into_iter().find(|it| it.to_string() == name).unwrap())
}

pub(crate) fn tile(borders: [&Arrow; 4]) -> Tile {
    let [initial, trigger, effect, r#final] = borders.map(Arrow::clone);
    Tile::new(initial, trigger, effect, r#final).unwrap()
}

pub(crate) fn work(proof: &Proof) -> String {
    proof.working_cells().map(|(label, _)| label.to_string()).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn accept(proof: &Proof, claim: &Tile) {
    assert_eq!(check(proof, claim, &[], &|| false), Ok(Checked::Entailed));
}

/// Pastes a pullback, and has it checked against the one that unification gives.
#[track_caller]
pub(crate) fn pasted(initial: &Tuple, trigger: &Tuple) -> Option<(Proof, Tile)> {
    let (proof, pullback) = match (paste(initial, trigger), initial.pullback(trigger)) {
        (Ok(proof), Ok(pullback)) => (proof, pullback),
        (Err(Error::NoPullback(refusal)), Err(reason)) if refusal == reason => return None,
        (proof, pullback) => panic!("{:?} against {pullback:?}", proof.err()),
    };
    let borders = [initial, trigger, &pullback.left, &pullback.right].map(|it| it.arrow().unwrap());
    let claim = tile(borders.each_ref());
    accept(&proof, &claim);
    Some((proof, claim))
}

#[test]
fn a_pasting_follows_unification() {
    let pairs = [
        ("f(a)", "f(a)"),
        ("f(X), Y", "Z, Z"),
        ("Z, Z", "f(X), Y"),
        ("X, X", "Y, Y"),
        ("X, X, Y", "U, V, V"),
        ("X, X, Y, Z", "U, V, U, V"),
        ("X, Y", "g(U, V), U"),
        ("[a, b], Y", "Z, Z"),
    ];
    let line = |(left, right)| {
        format!("{left} | {right}: {}\n", work(&pasted(&terms(left), &terms(right)).unwrap().0))
    };
    expect![[r#"
        f(a) | f(a): R_f R_a
        f(X), Y | Z, Z: D_f
        Z, Z | f(X), Y: D̂_f
        X, X | Y, Y: R_∇
        X, X, Y | U, V, V: D_∇
        X, X, Y, Z | U, V, U, V: D_∇ D_∇
        X, Y | g(U, V), U: 
        [a, b], Y | Z, Z: D_[|] D_a D_[|] D_b D_[]
    "#]]
    .assert_eq(&pairs.map(line).concat());
}

#[test]
fn alpha_is_composed_in_two_ways() {
    let symbol = Symbol::function("a", 0);
    let (a, id) = (Arrow::symbol(symbol.clone()), Arrow::id(1));
    let alpha = tile([&Arrow::dup(1), &par([&a, &a]), &a, &Arrow::id(0)]);
    accept(&compose(Vertical, [basic("D̂_a", &symbol), basic("R_a", &symbol)]), &alpha);

    let (mirrored, borders) = pasted(&Arrow::dup(1).tuple(), &par([&id, &a]).tuple()).unwrap();
    assert_eq!(borders, tile([&Arrow::dup(1), &par([&id, &a]), &a, &a]));
    accept(&compose(Vertical, [mirrored, basic("R_a", &symbol)]), &alpha);
}

#[test]
fn the_missing_cells_are_pasted_from_the_basis() {
    let (id, dup) = (Arrow::id(1), Arrow::dup(1));
    let d_hat_dup = tile([&par([&id, &dup]), &par([&dup, &id]), &dup, &dup]);
    let proof = paste(&d_hat_dup.initial().tuple(), &d_hat_dup.trigger().tuple()).unwrap();
    accept(&proof, &d_hat_dup);
    assert_eq!(work(&proof), "D_∇");

    for n in 0..4 {
        let f = Arrow::symbol(Symbol::function("f", n));
        let r#final = seq([&Arrow::dup(n), &par([&f, &Arrow::id(n)])]);
        let d_hat_prime = tile([&dup, &par([&id, &f]), &f, &r#final]);
        let proof = paste(&dup.tuple(), &d_hat_prime.trigger().tuple()).unwrap();
        accept(&proof, &d_hat_prime);
        assert_eq!(work(&proof), "D̂_f");
    }
}

#[test]
fn r_drop_is_not_a_pullback() {
    let (id, drop) = (Arrow::id(1), Arrow::drop(1));
    let pullback = tile([&drop, &drop, &par([&id, &drop]), &par([&drop, &id])]);
    let identities =
        [Proof::vertical_identity(drop.clone()), Proof::horizontal_identity(drop.clone())];
    accept(&compose(Parallel, identities), &pullback);

    let proof = paste(&drop.tuple(), &drop.tuple()).unwrap();
    accept(&proof, &pullback);
    let r_drop = tile([&drop, &drop, &id, &id]);
    assert!(check(&proof, &r_drop, &[], &|| false).is_err());
    assert!(check(&Proof::cell(Label::Identity, r_drop.clone()), &r_drop, &[], &|| false).is_err());
}

#[test]
fn identities_and_permutations_can_be_folded() {
    let role =
        |left: &Arrow, right: &Arrow| pasted(&left.tuple(), &right.tuple()).unwrap().0.role();
    assert_eq!(role(&Arrow::id(2), &Arrow::id(2)), Role::Identity);
    assert_eq!(role(&Arrow::swap(2, 3), &Arrow::swap(4, 1)), Role::Permutation);
    assert_eq!(role(&Arrow::dup(1), &Arrow::dup(1)), Role::Work);
}

fn list(length: usize) -> String {
    format!("[{}]", (0..length).map(|it| format!("e{it}")).collect::<Vec<_>>().join(", "))
}

#[test]
fn a_long_list_is_copied_in_a_pasting_of_about_its_size() {
    let (proof, _) = pasted(&terms(&format!("{}, X", list(300))), &terms("Y, Y")).unwrap();
    assert_eq!(proof.working_cells().count(), 601);
    assert!(proof.size() < 100_000, "{}", proof.size());
}

#[test]
fn an_exponential_pasting_is_refused() {
    let names = |from: usize| (from..from + 30).map(|it| format!("X{it}")).collect::<Vec<_>>();
    let doubles: Vec<_> = names(0).iter().map(|it| format!("f({it}, {it})")).collect();
    let initial = terms(&[names(1), doubles].concat().join(", "));
    let refusal = paste(&initial, &Arrow::dup(30).tuple()).unwrap_err();
    assert!(matches!(refusal, Error::PastingTooLarge | Error::TooLarge), "{refusal}");
}

/// Serialises as a caller would, by recursion.
enum Json<'a> {
    Proof(&'a Proof),
    Arrow(&'a Arrow),
}

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let parts: Vec<_> = match *self {
            Self::Proof(proof) => match proof.form() {
                Pasting::Cell(_, tile) => tile.borders().map(Self::Arrow).into(),
                Pasting::Composite(_, parts) => parts.iter().map(Self::Proof).collect(),
            },
            Self::Arrow(arrow) => match arrow.form() {
                Form::Sequence(parts) | Form::Parallel(parts) => {
                    parts.iter().map(Self::Arrow).collect()
                }
                _ => Vec::new(),
            },
        };
        let mut map = serializer.serialize_map(Some(1))?;
        map.serialize_entry("parts", &parts)?;
        map.end()
    }
}

#[test]
fn the_deepest_pasting_fits_a_small_stack_and_a_deeper_one_is_refused() {
    let deepest = || {
        let [a, f] = [Symbol::function("a", 0), Symbol::function("f", 2)].map(Arrow::symbol);
        let arrow = (0..MAX_DEPTH / 2).fold(a.clone(), |inner, _| seq([&par([&a, &inner]), &f]));
        let unit = Proof::vertical_identity(Arrow::id(0));
        let nest = |inner, _| Proof::compose(Parallel, [inner, unit.clone()]);
        let proof = (0..MAX_DEPTH).try_fold(Proof::vertical_identity(arrow), nest).unwrap();
        accept(&proof, &proof.tile().unwrap());
        assert!(serde_json::to_string(&Json::Proof(&proof)).unwrap().len() > 2 * MAX_DEPTH);
        assert_eq!(nest(proof, 0).unwrap_err(), Error::PastingTooDeep);
    };
    std::thread::Builder::new().stack_size(1536 << 10).spawn(deepest).unwrap().join().unwrap();
}

/// Mostly variables, so that pairs often unify, and in many steps.
pub(crate) fn sparse(variables: usize, wires: usize) -> impl Strategy<Value = Tuple> {
    let variable = (0..variables).prop_map(Tree::Variable);
    vec(prop_oneof![3 => variable, 2 => term(variables, 1)], wires)
        .prop_map(move |it| tuple(variables, &it))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_pasting_exists_exactly_when_unification_succeeds(
        (initial, trigger) in (1..7_usize).prop_flat_map(|wires| (sparse(5, wires), sparse(5, wires))),
    ) {
        if let Some((proof, claim)) = pasted(&initial, &trigger) {
            prop_assert_eq!(proof.tile().unwrap().shortened().unwrap(), claim);
        }
    }
}

proptest! {
    #![proptest_config(seeded(2))]

    #[test]
    fn tall_terms_are_pasted_from_either_side(tall in tall_term(3)) {
        let (tall, both) = (tuple(4, &[tall, Tree::Variable(3)]), terms("X, X"));
        prop_assert!(pasted(&tall, &both).is_some() && pasted(&both, &tall).is_some());
        prop_assert!(pasted(&tall, &tall).is_some());
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// Four pullbacks in a grid, over two factorisations of the two sides of a square.
    #[test]
    fn the_exchange_law_holds(
        outer in (sparse(3, 2), sparse(3, 2)).prop_filter("no pullback", |(s, u)| s.pullback(u).is_ok()),
        inner in (sparse(5, 3), sparse(5, 3)),
    ) {
        let grid = || {
            let a = pasted(&outer.0, &outer.1)?;
            let b = pasted(&inner.0, &a.1.effect().tuple())?;
            let c = pasted(&a.1.r#final().tuple(), &inner.1)?;
            let d = pasted(&b.1.r#final().tuple(), &c.1.effect().tuple())?;
            Some([a.0, b.0, c.0, d.0])
        };
        prop_assume!(grid().is_some());
        let [a, b, c, d] = grid().unwrap();
        let columns = [[a.clone(), c.clone()], [b.clone(), d.clone()]].map(|it| compose(Vertical, it));
        let rows = [[a, b], [c, d]].map(|it| compose(Horizontal, it));
        let (columns, rows) = (compose(Horizontal, columns), compose(Vertical, rows));
        prop_assert_eq!(columns.tile().unwrap(), rows.tile().unwrap());
        accept(&columns, &rows.tile().unwrap());
    }

    #[test]
    fn identities_are_units_and_only_neighbours_compose(h in arrow(2, 2), v in arrow(2, 2)) {
        let (keep, pass) = (Tile::vertical_identity(h.clone()), Tile::horizontal_identity(v.clone()));
        let both = Tile::compose(Parallel, &[keep, pass]).unwrap();
        let right = Tile::horizontal_identity(both.effect().clone());
        let below = Tile::vertical_identity(both.r#final().clone());
        prop_assert_eq!(&Tile::compose(Horizontal, &[both.clone(), right]).unwrap(), &both);
        prop_assert_eq!(&Tile::compose(Vertical, &[both.clone(), below]).unwrap(), &both);

        let stacked = Tile::compose(Vertical, &[h.clone(), v.clone()].map(Tile::vertical_identity));
        prop_assert_eq!(stacked.err(), (h != v).then_some(Error::Border(1)));
    }
}

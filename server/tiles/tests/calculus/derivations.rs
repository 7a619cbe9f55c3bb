//! The paper's derivations, decompositions and causal tiles.

use expect_test::expect;
use tilelp_tiles::Composition::{Horizontal, Parallel, Vertical};
use tilelp_tiles::{
    Arrow, Checked, Derivation, Error, Label, MAX_STEPS, Pasting, Proof, Rule, Symbol, System,
    Tile, Visit, check, paste,
};

use crate::generate::par;
use crate::pasting::{basic, compose, work};
use crate::text::{goals, rule};

fn program(third: &str) -> [Rule; 3] {
    [rule("c1", "p(f(X1), X2) :- q(X1), r(X1, X2)"), rule("c2", "r(a, a)"), rule("c3", third)]
}

fn borders(tile: &Tile) -> String {
    tile.borders().map(ToString::to_string).join(" | ")
}

fn cell(rule: &Rule) -> Proof {
    Proof::cell(Label::Clause(rule.name().into()), rule.tile().unwrap())
}

#[track_caller]
fn checked(derivation: &Derivation, system: System) -> (Proof, Tile) {
    let proof = derivation.paste(system, &|| false).unwrap().unwrap();
    let tile = derivation.tile(system).unwrap();
    assert_eq!(derivation.check(system, &proof, &tile, &|| false), Ok(Checked::Entailed));
    (proof, tile)
}

#[test]
fn the_incomplete_derivation_for_p() {
    let [c1, c2, c3] = program("q(b)");
    let facts = compose(Parallel, [cell(&c3), cell(&c2)]).tile().unwrap();
    assert_eq!(facts.effect().to_string(), "b ⊗ a ⊗ a");
    let wiring = par([&Arrow::dup(1), &Arrow::id(1)]);
    assert!(matches!(paste(&wiring.tuple(), &facts.effect().tuple()), Err(Error::NoPullback(_))));

    let mut derivation = Derivation::new(&goals("p(A, B)")).unwrap();
    derivation.resolve(0, &c1).unwrap();
    assert_eq!(checked(&derivation, System::Plain).1, c1.tile().unwrap());
    derivation.resolve(0, &c3).unwrap();
    assert_eq!(
        derivation.resolve(0, &c2).unwrap_err().to_string(),
        "b/0 clashes with a/0 on wire 1"
    );
    assert_eq!(derivation.resolve(0, &c1).unwrap_err(), Error::NoSubgoal(0));
    assert_eq!(derivation.resolve(1, &c2).unwrap_err(), Error::NoSubgoal(1));
}

#[test]
fn the_refutation_for_p_as_the_paper_draws_it_and_a_step_a_row() {
    let rules = program("q(a)");
    let [c1, c2, c3] = &rules;
    let mut derivation = Derivation::new(&goals("p(A, B)")).unwrap();
    for rule in [c1, c3, c2] {
        derivation.resolve(0, rule).unwrap();
    }
    let (proof, tile) = checked(&derivation, System::Plain);
    assert_eq!(borders(&tile), "p | id | (a ; f) ⊗ a | □");
    let Pasting::Composite(Vertical, rows) = proof.form() else { panic!("no rows") };
    assert_eq!(rows.iter().map(work).collect::<Vec<_>>(), ["c1", "c3 D̂_a", "c2 R_a"]);
    for (row, step) in rows.iter().zip(derivation.steps()) {
        assert_eq!(row.tile().unwrap(), step.tile().unwrap());
    }

    let a = Symbol::function("a", 0);
    let alpha = compose(Vertical, [basic("D̂_a", &a), basic("R_a", &a)]);
    let concurrently = [
        Proof::vertical_identity(Arrow::symbol(Symbol::conjunction())),
        compose(Parallel, [cell(c3), cell(c2)]),
        compose(Parallel, [alpha, Proof::horizontal_identity(Arrow::symbol(a))]),
    ];
    let figure = compose(Vertical, [cell(c1), compose(Horizontal, concurrently)]);
    let clauses = rules.each_ref().map(|it| (it.name(), it.tile().unwrap()));
    assert_eq!(check(&figure, &tile, &clauses, &|| false), Ok(Checked::Entailed));
}

#[test]
fn the_trigger_of_a_causal_refutation_is_its_forest() {
    let [c1, c2, c3] = program("q(a)");
    assert_eq!(borders(&c1.causal_tile().unwrap()), "p | c1 | f ⊗ id₁ | (∇₁ ⊗ id₁) ; (q ⊗ r)");

    let mut derivation = Derivation::new(&goals("p(A, B), q(B)")).unwrap();
    let mut triggers = Vec::new();
    for (subgoal, rule) in [(0, &c1), (1, &c2), (1, &c3), (0, &c3)] {
        derivation.resolve(subgoal, rule).unwrap();
        triggers.push(checked(&derivation, System::Causal).1.trigger().tuple().to_string());
    }
    assert_eq!(
        triggers,
        ["⟨c1(x₁, x₂), x₃⟩", "⟨c1(x₁, c2), x₂⟩", "⟨c1(x₁, c2), c3⟩", "⟨c1(c3, c2), c3⟩"]
    );

    let forest = derivation.forest();
    assert_eq!(forest.roots().collect::<Vec<_>>(), [0, 2]);
    assert_eq!(forest.children(0).collect::<Vec<_>>(), [3, 1]);
    assert!(
        forest.are_independent(1, 3)
            && forest.are_independent(2, 0)
            && !forest.are_independent(0, 3)
    );
}

#[test]
fn the_longest_derivation_is_safe_and_a_longer_one_is_refused() {
    let (again, mut derivation) = (rule("c1", "p :- p"), Derivation::new(&goals("p")).unwrap());
    for _ in 0..MAX_STEPS {
        derivation.resolve(0, &again).unwrap();
    }
    assert_eq!(derivation.resolve(0, &again).unwrap_err(), Error::TooLong);
    assert_eq!(derivation.forest().walk().nth(MAX_STEPS), Some(Visit::Leave(MAX_STEPS - 1)));
    assert_eq!(checked(&derivation, System::Causal).0.cells(), MAX_STEPS);
    assert!(derivation.paste(System::Plain, &|| true).unwrap().is_none());
}

fn decompositions(text: &str) -> String {
    let rule = rule("c", text);
    let all = rule.decompositions(100);
    assert!(all.is_complete);
    let line = |it: &tilelp_tiles::Decomposition| {
        let (tile, clauses) = (it.tile().unwrap(), [("c", rule.tile().unwrap())]);
        assert_eq!(check(&it.paste().unwrap(), &tile, &clauses, &|| false), Ok(Checked::Entailed));
        format!("{} with {}\n", tile.initial().tuple(), tile.effect())
    };
    all.found.iter().map(line).collect()
}

#[test]
fn each_clause_of_sum_has_four_decompositions() {
    expect![[r"
        ⟨sum(x₁, x₂, x₃)⟩ with 0 ⊗ ∇₁
        ⟨sum(0, x₁, x₂)⟩ with ∇₁
        ⟨sum(x₁, x₂, x₂)⟩ with 0 ⊗ id₁
        ⟨sum(0, x₁, x₁)⟩ with id₁
    "]]
    .assert_eq(&decompositions("sum(0, X1, X1)"));
    expect![[r"
        ⟨sum(x₁, x₂, x₃)⟩ with s ⊗ id₁ ⊗ s
        ⟨sum(s(x₁), x₂, x₃)⟩ with id₂ ⊗ s
        ⟨sum(x₁, x₂, s(x₃))⟩ with s ⊗ id₂
        ⟨sum(s(x₁), x₂, s(x₃))⟩ with id₃
    "]]
    .assert_eq(&decompositions("sum(s(X1), X2, s(X3)) :- sum(X1, X2, X3)"));
}

#[test]
fn equal_subterms_may_be_one_variable_of_a_pattern() {
    // The five partitions of three wires; and for `a, a`, four patterns and `x₁, x₁`.
    assert_eq!(decompositions("p(X, X, X) :- q(Y)").lines().count(), 5);
    assert_eq!(decompositions("p(a, a)").lines().count(), 5);
    assert_eq!(decompositions("p(X, Y, f(X), Y)").lines().count(), 6);

    let some = rule("c", "p([a, b, c, d, e, f, g, h, i, j, k, l, m, n])").decompositions(10);
    assert_eq!((some.found.len(), some.is_complete), (10, false));
}

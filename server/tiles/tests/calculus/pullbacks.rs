//! Pullbacks commute and are most general; when there is none, the reason is given.

use proptest::prelude::*;
use tilelp_tiles::{Arrow, Node, NodeId, Pullback, Symbol, Tuple};

use crate::generate::{Tree, arrow, seeded, seq, tuple};
use crate::text::terms;

#[track_caller]
fn check(left: &str, right: &str, expected: &str) {
    let found = match terms(left).pullback(&terms(right)) {
        Ok(Pullback { left, right }) => format!("{left} {right}"),
        Err(reason) => reason.to_string(),
    };
    assert_eq!(found, expected);
}

#[test]
fn projections_are_the_most_general_unifier() {
    check("a, a", "X, X", "⟨⟩ ⟨a⟩");
    check("f(X), Y", "Z, Z", "⟨x₁, f(x₁)⟩ ⟨f(x₁)⟩");
    check("X", "f(X)", "⟨f(x₁)⟩ ⟨x₁⟩");
    check("X, X, Y", "U, V, V", "⟨x₁, x₁⟩ ⟨x₁, x₁⟩");
}

#[test]
fn a_missing_pullback_says_why() {
    check("c, f(a)", "c, f(b)", "a/0 clashes with b/0 on wire 2");
    check("f(X)", "f(X, Y)", "f/1 clashes with f/2 on wire 1");
    check("a, X, s(X)", "a, Y, Y", "a term built with s/1 would contain itself on wire 2");
    check(
        "X, X, Y, Y, X",
        "U, f(U), V, f(V), V",
        "a term built with f/1 would contain itself on wire 1",
    );
    check(
        "a",
        "a, a",
        "a pullback needs two arrows into the same terms, but these go into t and t²",
    );
    let goal = Arrow::symbol(Symbol::empty_goal());
    assert!(goal.pullback(&goal).unwrap_err().to_string().ends_with("into p and p"));
}

fn trees(tuple: &Tuple) -> Vec<Tree> {
    fn tree(tuple: &Tuple, id: NodeId) -> Tree {
        match tuple.get(id) {
            Node::Variable(index) => Tree::Variable(index),
            Node::Apply(symbol, ids) => {
                Tree::Apply(symbol.clone(), ids.iter().map(|&id| tree(tuple, id)).collect())
            }
        }
    }
    tuple.roots().iter().map(|&root| tree(tuple, root)).collect()
}

/// Replaces some subterms by variables, an equal subterm by the same one, and keeps what they were.
fn generalise(tree: &Tree, coins: &mut impl Iterator<Item = bool>, values: &mut Vec<Tree>) -> Tree {
    match tree {
        Tree::Apply(symbol, arguments) if coins.next() == Some(true) => Tree::Apply(
            symbol.clone(),
            arguments.iter().map(|tree| generalise(tree, coins, values)).collect(),
        ),
        _ => {
            let known = values.iter().position(|value| value == tree);
            Tree::Variable(known.filter(|_| coins.next() == Some(true)).unwrap_or_else(|| {
                values.push(tree.clone());
                values.len() - 1
            }))
        }
    }
}

fn matches<'a>(pattern: &Tree, tree: &'a Tree, values: &mut [Option<&'a Tree>]) -> bool {
    match (pattern, tree) {
        (Tree::Variable(index), _) => *values[*index].get_or_insert(tree) == tree,
        (Tree::Apply(f, patterns), Tree::Apply(g, trees)) => {
            f == g
                && patterns.iter().zip(trees).all(|(pattern, tree)| matches(pattern, tree, values))
        }
        _ => false,
    }
}

fn commutes(pullback: &Pullback, left: &Arrow, right: &Arrow) -> bool {
    seq([&pullback.left.arrow().unwrap(), left]) == seq([&pullback.right.arrow().unwrap(), right])
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn pullbacks_commute_and_exist_in_either_order(left in arrow(3, 2), right in arrow(3, 2)) {
        let pullback = left.pullback(&right);
        prop_assert_eq!(pullback.is_ok(), right.pullback(&left).is_ok());
        if let Ok(pullback) = pullback {
            prop_assert!(commutes(&pullback, &left, &right));
        }
    }

    /// Two generalisations of one arrow make a commuting square, which must factor uniquely.
    #[test]
    fn pullbacks_are_most_general(
        common in arrow(2, 4),
        coins in prop::collection::vec(prop::bool::weighted(0.7), 100),
    ) {
        let mut coins = coins.into_iter();
        let [(left, left_values), (right, right_values)] = [(); 2].map(|()| {
            let mut values = Vec::new();
            let general: Vec<Tree> =
                trees(&common.tuple()).iter().map(|tree| generalise(tree, &mut coins, &mut values)).collect();
            (tuple(values.len(), &general).arrow().unwrap(), values)
        });
        let pullback = left.pullback(&right).unwrap();
        prop_assert!(commutes(&pullback, &left, &right));

        let patterns = [trees(&pullback.left), trees(&pullback.right)].concat();
        let square = [left_values, right_values].concat();
        let mut mediator = vec![None; pullback.left.source().len()];
        prop_assert!(patterns.iter().zip(&square).all(|(pattern, tree)| matches(pattern, tree, &mut mediator)));
        prop_assert!(mediator.iter().all(Option::is_some));
    }
}

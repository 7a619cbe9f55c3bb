//! Seeded random terms and arrows.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tilelp_tiles::{Arrow, NodeId, Symbol, SymbolKind, Tuple, TupleBuilder};

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2001),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// A term as a plain tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Tree {
    Variable(usize),
    Apply(Symbol, Vec<Tree>),
}

impl Tree {
    /// The same tree, with other names for its functions and predicates.
    pub(crate) fn renamed(self, name: &impl Fn(&Symbol) -> String) -> Self {
        let Self::Apply(symbol, arguments) = self else { return self };
        let symbol = match symbol.kind() {
            SymbolKind::Function => Symbol::function(name(&symbol), symbol.arity()),
            SymbolKind::Predicate => Symbol::predicate(name(&symbol), symbol.arity()),
            _ => symbol,
        };
        Self::Apply(symbol, arguments.into_iter().map(|it| it.renamed(name)).collect())
    }

    fn build(&self, builder: &mut TupleBuilder) -> NodeId {
        match self {
            Self::Variable(index) => builder.variable(*index).unwrap(),
            Self::Apply(symbol, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(|tree| tree.build(builder)).collect();
                builder.apply(symbol.clone(), &arguments).unwrap()
            }
        }
    }
}

pub(crate) fn tuple(variables: usize, trees: &[Tree]) -> Tuple {
    let mut builder = TupleBuilder::new(variables);
    let roots: Vec<_> = trees.iter().map(|tree| tree.build(&mut builder)).collect();
    builder.tuple(&roots).unwrap()
}

pub(crate) fn term(variables: usize, depth: u32) -> BoxedStrategy<Tree> {
    let leaf = (0..2 * variables + 2).prop_map(move |choice| match choice {
        0 => Tree::Apply(Symbol::function("a", 0), Vec::new()),
        1 => Tree::Apply(Symbol::function("b", 0), Vec::new()),
        _ => Tree::Variable(choice / 2 - 1),
    });
    leaf.prop_recursive(depth, 8 * depth, 2, |inner| {
        vec(inner, 1..4).prop_map(|trees| Tree::Apply(Symbol::function("f", trees.len()), trees))
    })
    .boxed()
}

/// A term that is too tall to be written as it nests, with the path anywhere among the arguments.
pub(crate) fn tall_term(variables: usize) -> impl Strategy<Value = Tree> {
    let siblings = || vec(term(variables, 1), 0..2);
    (term(variables, 1), vec((siblings(), siblings()), 5..20)).prop_map(|(bottom, path)| {
        path.into_iter().fold(bottom, |inner, (left, right)| {
            let arguments = [left, vec![inner], right].concat();
            Tree::Apply(Symbol::function("g", arguments.len()), arguments)
        })
    })
}

pub(crate) fn goal(variables: usize) -> impl Strategy<Value = Tree> {
    use tilelp_tiles::Sort::{Goal, Term};
    let call = vec(term(variables, 2), 0..4)
        .prop_map(|trees| Tree::Apply(Symbol::predicate("q", trees.len()), trees));
    let leaf = prop_oneof![6 => call, 1 => Just(Tree::Apply(Symbol::empty_goal(), Vec::new()))];
    leaf.prop_recursive(4, 12, 2, move |goal| {
        prop_oneof![
            4 => vec(goal.clone(), 2).prop_map(|goals| Tree::Apply(Symbol::conjunction(), goals)),
            1 => (term(variables, 1), goal).prop_map(|(term, goal)| {
                Tree::Apply(Symbol::control("once_for", [Term, Goal]), vec![term, goal])
            }),
        ]
    })
}

pub(crate) fn arrow(source: usize, target: usize) -> impl Strategy<Value = Arrow> {
    vec(term(source, 2), target).prop_map(move |trees| tuple(source, &trees).arrow().unwrap())
}

pub(crate) fn seq<const N: usize>(arrows: [&Arrow; N]) -> Arrow {
    Arrow::seq(arrows.map(Arrow::clone)).unwrap()
}

pub(crate) fn par<const N: usize>(arrows: [&Arrow; N]) -> Arrow {
    Arrow::par(arrows.map(Arrow::clone)).unwrap()
}

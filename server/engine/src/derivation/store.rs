//! The store along a derivation: the constraints that have been told, as goals over its variables.

use tilelp_tiles::{Node, NodeId, Symbol, Tuple, TupleBuilder};

use super::Obstacle;
use super::tile_system::TileSystem;
use crate::Encoding;

#[derive(Clone, Debug, Default)]
pub(super) struct Told {
    /// None while there are none.
    constraints: Option<Tuple>,
    /// The symbols among them that are tokens.
    tokens: Vec<Symbol>,
}

impl Told {
    pub(super) fn constraints(&self) -> Option<&Tuple> {
        self.constraints.as_ref()
    }

    /// The store once `subgoal` has been told, if it is a constraint, or has `taken` some tokens.
    pub(super) fn after(
        &self,
        system: &TileSystem<'_>,
        goals: &Tuple,
        subgoal: NodeId,
        taken: Option<Vec<Tuple>>,
    ) -> Result<Self, Obstacle> {
        if let (Some(taken), Some(told)) = (taken, &self.constraints) {
            let mut left = told.roots().to_vec();
            for token in taken {
                let found = left.iter().position(|&it| told.select(&[it]).canonical() == token);
                found.map(|at| left.remove(at));
            }
            return Ok(self.keeping(told, &left));
        }
        let Node::Apply(symbol, _) = goals.get(subgoal) else { return Ok(self.clone()) };
        let (program, predicate) = (system.program, system.signature.indicator(symbol));
        let Some(predicate) = predicate.filter(|it| program.is_constraint(it)) else {
            return Ok(self.clone());
        };
        let (new, mut store) = (goals.select(&[subgoal]), self.clone());
        let mut builder = TupleBuilder::new(goals.variables());
        let (variables, mut roots) = (builder.variables().collect::<Vec<_>>(), Vec::new());
        for part in self.constraints.iter().chain([&new]) {
            roots.extend(builder.instance(part, &variables)?);
        }
        if program.constraints().is_token(&predicate) {
            let is_held = |all: &Tuple| all.roots().iter().any(|&it| all.select(&[it]) == new);
            let counts = program.constraints().encoding() == Encoding::Consume;
            if !counts && self.constraints.as_ref().is_some_and(is_held) {
                return Ok(store);
            }
            store.tokens.extend((!self.tokens.contains(symbol)).then(|| symbol.clone()));
        }
        Ok(Self { constraints: Some(builder.tuple(&roots)?), ..store })
    }

    /// The store once its variables have these `values`, less what those make simply true.
    pub(super) fn under(&self, values: &Tuple) -> Result<Self, Obstacle> {
        let Some(told) = &self.constraints else { return Ok(Self::default()) };
        let (told, mut is_open) = (values.then(told)?, Vec::new());
        for node in told.nodes() {
            let has_open = node.arguments().iter().any(|it| is_open[it.index()]);
            is_open.push(has_open || matches!(node, Node::Variable(_)));
        }
        let is_token = |id| matches!(told.get(id), Node::Apply(it, _) if self.tokens.contains(it));
        let left = told.roots().iter().copied().filter(|&it| is_open[it.index()] || is_token(it));
        Ok(self.keeping(&told, &left.collect::<Vec<_>>()))
    }

    fn keeping(&self, told: &Tuple, left: &[NodeId]) -> Self {
        let constraints = (!left.is_empty()).then(|| told.select(left));
        Self { constraints, tokens: self.tokens.clone() }
    }
}

//! Norms, which measure a ground term by a natural number, and what they make of a clause.

use std::collections::BTreeMap;

use super::linear::{Vector, combination, narrow, unit};
use crate::horn::{Atom, Clause, Node, NodeId, SymbolId};
use crate::progress::{Budget, Halt, within};

/// The most variables of a clause, or arguments of an atom, times the number of norms.
pub(super) const MAX_DIMENSIONS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Norm {
    /// The number of compound subterms.
    Size,
    /// How often the symbol repeats from the top down along one argument, as in a list's length.
    Spine(SymbolId, usize),
    /// The number of occurrences of the symbol.
    Count(SymbolId),
}

impl Norm {
    /// What a symbol adds to the measure, and which of its arguments are measured in turn.
    fn step(self, symbol: SymbolId, arguments: &[NodeId]) -> (bool, &[NodeId]) {
        match self {
            Self::Size => (!arguments.is_empty(), arguments),
            Self::Spine(own, position) if own == symbol => (true, &arguments[position..=position]),
            Self::Spine(..) => (false, &[]),
            Self::Count(own) => (own == symbol, arguments),
        }
    }

    /// Whether this measures no term above `other`.
    fn is_at_most(self, other: Self) -> bool {
        matches!((self, other), (Self::Spine(..), Self::Size))
    }
}

/// A clause with each argument replaced by its measures. These are linear in the measures of the
/// clause's variables, which are the dimensions.
pub(super) struct Measures {
    /// The length of each vector.
    pub(super) length: usize,
    /// What holds of the dimensions, besides that none is negative.
    pub(super) axioms: Vec<Vector>,
    pub(super) head: AtomMeasures,
    pub(super) body: Vec<AtomMeasures>,
}

/// The constant 1, then each argument under each norm.
pub(super) struct AtomMeasures(pub(super) Vec<Vector>);

impl AtomMeasures {
    /// Restates a constraint on the predicate's arguments as one on the clause's variables.
    pub(super) fn substitute(&self, constraint: &[i64]) -> Result<Vector, Halt> {
        combination(self.0[0].len(), constraint, &self.0)
    }
}

impl Measures {
    pub(super) fn of(
        clause: &Clause,
        norms: &[Norm],
        budget: &mut Budget<'_>,
    ) -> Result<Self, Halt> {
        budget.spend(8 + clause.nodes.len() / 8)?;
        let variables: Vec<_> = clause.variables().take(MAX_DIMENSIONS + 1).collect();
        let length = 1 + within(variables.len() * norms.len(), MAX_DIMENSIONS)?;
        let dimension = |variable: usize, norm: usize| 1 + variable * norms.len() + norm;

        let mut axioms = Vec::new();
        for (low, high) in (0..norms.len()).flat_map(|a| (0..norms.len()).map(move |b| (a, b))) {
            if norms[low].is_at_most(norms[high]) {
                axioms.extend((0..variables.len()).map(|variable| {
                    let mut axiom = unit(length, dimension(variable, high));
                    axiom[dimension(variable, low)] = -1;
                    axiom
                }));
            }
        }

        let mut measure = |term: NodeId, norm: usize| {
            let mut measure = vec![0; length];
            // From the top down, with how often each subterm occurs.
            let mut pending = BTreeMap::from([(term, 1_i64)]);
            while let Some((id, times)) = pending.pop_last() {
                budget.spend(3)?;
                match &clause.nodes[id.index()] {
                    Node::Variable => {
                        let variable = variables.partition_point(|&other| other < id);
                        measure[dimension(variable, norm)] = times;
                    }
                    Node::Apply(symbol, arguments) => {
                        let (counts, arguments) = norms[norm].step(*symbol, arguments);
                        measure[0] = narrow((measure[0] + i64::from(counts) * times).into())?;
                        for &argument in arguments {
                            budget.spend(1)?;
                            let total = pending.entry(argument).or_default();
                            *total = narrow((*total + times).into())?;
                        }
                    }
                }
            }
            Ok(measure)
        };
        let mut measure_atom = |atom: &Atom| {
            let mut measures = vec![unit(length, 0)];
            for &argument in &atom.arguments {
                for norm in 0..norms.len() {
                    measures.push(measure(argument, norm)?);
                }
            }
            Ok(AtomMeasures(measures))
        };
        let arguments: usize = clause.atoms().map(|atom| 1 + atom.arguments.len()).sum();
        within(arguments, MAX_DIMENSIONS * MAX_DIMENSIONS)?;
        let head = measure_atom(&clause.head)?;
        let body = clause.body.iter().map(measure_atom).collect::<Result<_, _>>()?;
        Ok(Self { length, axioms, head, body })
    }
}

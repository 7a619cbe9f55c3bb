//! The propagators: each removes values that cannot satisfy its one constraint.
//!
//! One may leave such values, but it must fail when all its variables are fixed to a wrong tuple. A
//! variable may occur in it more than once.

mod arithmetic;
mod cardinality;
mod circuit;
mod distinct;
mod extension;
mod linear;
mod logic;
mod order;
mod power;
mod schedule;

use smallvec::SmallVec;

pub(super) use linear::Linear;

use super::store::{Change, Store};
use super::sum::Sum;
use super::{Connective, Domain, Function, Global, Halt, Int, Relation, Variable};

type Scope = SmallVec<[Variable; 4]>;

#[derive(Debug)]
pub(super) struct Propagator {
    pub(super) kind: Kind,
    pub(super) scope: Scope,
    /// Indices of variables or rows, with those that it is done with in front. Backtracking restores
    /// only how many those are.
    order: Box<[u32]>,
}

#[derive(Clone, Debug)]
pub(super) enum Kind {
    Linear(Linear),
    /// Two arguments and the result.
    Function(Function),
    /// Two truths and the result.
    Gate(Connective),
    /// A variable, and whether it is in the domain.
    Member(Domain),
    Global(Global),
}

/// What is left of a constraint after its propagator has run.
pub(super) enum Outcome {
    Waiting,
    /// It holds of all the values that are left.
    Entailed,
    /// It now says only that these are equal.
    Equal(Variable, Variable),
}

impl Outcome {
    fn entailed_if(condition: bool) -> Self {
        if condition { Self::Entailed } else { Self::Waiting }
    }
}

impl Propagator {
    pub(super) fn new(kind: Kind, scope: Scope) -> Self {
        let items = match &kind {
            Kind::Global(Global::AllDifferent | Global::AllDistinct | Global::Circuit) => {
                scope.len()
            }
            Kind::Global(Global::Table(rows)) => rows.len(),
            _ => 0,
        };
        Self { kind, scope, order: (0..items as u32).collect() }
    }

    pub(super) fn global(global: Global, scope: Scope) -> Self {
        Self::new(Kind::Global(global), scope)
    }

    /// For `sum relation 0`, which is normalised; or for its truth.
    pub(super) fn linear(sum: Sum, relation: Relation, truth: Option<Variable>) -> Self {
        let scope = sum.terms.iter().map(|term| term.1).chain(truth).collect();
        let coefficients = sum.terms.into_iter().map(|term| term.0).collect();
        Self::new(Kind::Linear(Linear { coefficients, relation, bound: -&sum.constant }), scope)
    }

    /// The same, on its variables' representatives.
    pub(super) fn renamed(&self, store: &Store) -> Self {
        let scope: Scope = self.scope.iter().map(|&it| store.representative(it)).collect();
        match &self.kind {
            Kind::Linear(linear) => {
                let (sum, relation) = linear.sum(store, &scope).normalised(linear.relation);
                Self::linear(sum, relation, linear.truth(&scope))
            }
            kind => Self::new(kind.clone(), scope),
        }
    }

    /// Does what is needed only once.
    pub(super) fn prepare(&self, store: &mut Store) -> Result<(), Halt> {
        let Kind::Global(global) = &self.kind else { return Ok(()) };
        match global {
            Global::AllDifferent | Global::AllDistinct => distinct::reject_repeats(&self.scope),
            Global::Circuit => circuit::prepare(store, &self.scope),
            Global::Cardinality(keys) => cardinality::prepare(store, keys, &self.scope),
            Global::Element => {
                store.confine(self.scope[0], &Int::ONE, &(self.scope.len() - 2).into())
            }
            _ => Ok(()),
        }
    }

    /// The least change of a variable that may give it more to say.
    pub(super) fn trigger(&self) -> Change {
        match &self.kind {
            Kind::Linear(linear) => linear.trigger(&self.scope),
            Kind::Gate(_) | Kind::Global(Global::AllDifferent) => Change::Fixed,
            Kind::Global(Global::Lexicographic | Global::Serialized(_) | Global::Cumulative(_)) => {
                Change::Bounds
            }
            _ => Change::Any,
        }
    }

    /// Whether it should wait until the cheap ones are done.
    pub(super) fn is_costly(&self) -> bool {
        !matches!(self.kind, Kind::Global(Global::AllDifferent)) && self.scope.len() > 4
    }

    /// Whether it has already acted on the changes that it made.
    #[inline]
    pub(super) fn ignores_itself(&self) -> bool {
        matches!(
            self.kind,
            Kind::Function(_) | Kind::Global(Global::AllDifferent | Global::AllDistinct)
        )
    }

    #[inline]
    pub(super) fn run(&mut self, store: &mut Store, done: &mut usize) -> Result<Outcome, Halt> {
        let (scope, order) = (self.scope.as_slice(), &mut *self.order);
        let three = || [scope[0], scope[1], scope[2]];
        match &self.kind {
            Kind::Linear(linear) => linear.propagate(store, scope),
            Kind::Function(function) => arithmetic::propagate(store, *function, three()),
            Kind::Gate(connective) => logic::gate(store, *connective, three()),
            Kind::Member(domain) => logic::member(store, domain, scope[0], scope[1]),
            Kind::Global(global) => match global {
                Global::AllDifferent => distinct::by_values(store, scope, order, done),
                Global::AllDistinct => distinct::by_matching(store, scope, order, done),
                Global::Element => extension::element(store, scope[0], scope[1], &scope[2..]),
                Global::Table(rows) => extension::table(store, rows, scope, order, done),
                Global::Cardinality(keys) => cardinality::propagate(store, keys, scope),
                Global::Lexicographic => order::lexicographic(store, scope),
                Global::Order => order::three_way(store, three()),
                Global::Circuit => circuit::propagate(store, scope, order, done),
                Global::Serialized(durations) => schedule::serialized(store, scope, durations),
                Global::Cumulative(limit) => schedule::cumulative(store, scope, limit),
            },
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let words = match &self.kind {
            Kind::Linear(linear) => linear.coefficients.iter().map(|it| 2 + it.words()).sum(),
            Kind::Member(domain) => domain.words(),
            _ => 0,
        };
        size_of::<Self>() + 8 * (words + self.scope.len()) + size_of_val(&*self.order)
    }
}

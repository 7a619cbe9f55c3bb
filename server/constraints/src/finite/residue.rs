//! What is left of the constraints, as constraints again.

use rustc_hash::FxHashSet;

use super::propagator::{Kind, Propagator};
use super::store::PropagatorId;
use super::sum::Sum;
use super::{Connective, Constraint, Domain, Function, Int, Node, Relation, Solver, Variable};

/// The open variables and living propagators that are connected with some variables.
#[derive(Default)]
pub(super) struct Component {
    pub(super) variables: Vec<Variable>,
    /// For each variable, the propagators that were first reached from it.
    pub(super) propagators: Vec<Vec<PropagatorId>>,
}

impl Solver {
    /// Constraints that allow these variables just the values that the store does. They may name
    /// other variables, and fixed ones.
    pub fn residue(&self, variables: &[Variable]) -> Vec<Constraint> {
        let component = self.component(variables.iter().copied());
        let mut residue = Vec::new();
        for (&variable, propagators) in component.variables.iter().zip(&component.propagators) {
            let domain = self.store.domain(variable);
            let is_bounded = *domain != Domain::ALL;
            if is_bounded || self.store.watchers(variable).next().is_none() {
                let nodes = vec![Node::Variable(variable), Node::In(domain.clone())];
                residue.push(Constraint::Formula(nodes));
            }
            residue
                .extend(propagators.iter().map(|id| self.restate(&self.propagators[id.index()])));
        }
        residue
    }

    pub(super) fn component(&self, roots: impl IntoIterator<Item = Variable>) -> Component {
        let mut component = Component::default();
        let (mut seen, mut passed) = (FxHashSet::default(), FxHashSet::default());
        let mut is_new = |it: &Variable| self.store.value(*it).is_none() && seen.insert(*it);
        let roots = roots.into_iter().map(|it| self.representative(it));
        component.variables.extend(roots.filter(&mut is_new));
        while let Some(&variable) = component.variables.get(component.propagators.len()) {
            let mut reached: Vec<_> =
                self.store.watchers(variable).filter(|&id| passed.insert(id)).collect();
            reached.sort_unstable_by_key(|id| id.index());
            let scopes = reached.iter().flat_map(|id| &self.propagators[id.index()].scope);
            component.variables.extend(scopes.copied().filter(&mut is_new));
            component.propagators.push(reached);
        }
        component
    }

    fn restate(&self, Propagator { kind, scope, .. }: &Propagator) -> Constraint {
        let at = |index: usize| Node::Variable(scope[index]);
        let equal = Node::Compare(Relation::Equal);
        let (mut nodes, truth) = match kind {
            Kind::Global(global) => return Constraint::Global(global.clone(), scope.to_vec()),
            Kind::Function(Function::Abs) => {
                (vec![at(2), at(0), Node::Apply(Function::Abs), equal], None)
            }
            &Kind::Function(function @ (Function::Min | Function::Max)) => {
                (vec![at(2), at(0), at(1), Node::Apply(function), equal], None)
            }
            &Kind::Function(function) => {
                let arguments = (0..function.arity()).map(at);
                (arguments.chain([Node::Apply(function), at(2), equal]).collect(), None)
            }
            Kind::Gate(Connective::Xor) if self.store.truth(scope[1]) == Some(true) => {
                (vec![at(0), Node::Not], Some(scope[2]))
            }
            &Kind::Gate(connective) => {
                (vec![at(0), at(1), Node::Connect(connective)], Some(scope[2]))
            }
            Kind::Member(domain) => (vec![at(0), Node::In(domain.clone())], Some(scope[1])),
            Kind::Linear(linear) => {
                let required = linear.required(&self.store, scope);
                let sum = linear.sum(&self.store, scope);
                let (sum, relation) = sum.normalised(required.unwrap_or(linear.relation));
                (comparison(&sum, relation), linear.truth(scope).filter(|_| required.is_none()))
            }
        };
        if let Some(truth) = truth.filter(|&it| self.store.truth(it) != Some(true)) {
            nodes.extend([Node::Variable(truth), Node::Connect(Connective::Equivalent)]);
        }
        Constraint::Formula(nodes)
    }
}

/// `sum relation 0` without negative coefficients, laid out as SWI-Prolog does in the common cases.
fn comparison(sum: &Sum, relation: Relation) -> Vec<Node> {
    let side = |sign: i64, constant: &Int| {
        let mut nodes = Vec::new();
        for (coefficient, variable) in sum.terms.iter().filter(|it| it.0.sign() == sign) {
            let is_first = nodes.is_empty();
            match coefficient.abs() {
                Int::Small(1) => nodes.push(Node::Variable(*variable)),
                factor => nodes.extend([
                    Node::Integer(factor),
                    Node::Variable(*variable),
                    Node::Apply(Function::Multiply),
                ]),
            }
            nodes.extend((!is_first).then_some(Node::Add));
        }
        if nodes.is_empty() {
            nodes.push(Node::Integer(constant.clone()));
        } else if constant.sign() != 0 {
            nodes.extend([Node::Integer(constant.clone()), Node::Add]);
        }
        nodes
    };
    let count = |sign| sum.terms.iter().filter(|it| it.0.sign() == sign).count();
    let is_order = relation == Relation::AtMost;
    let is_difference = (count(1), count(-1)) == (1, 1);
    let constant_goes_left =
        count(1) == 0 || (count(-1) > 0 && sum.constant.sign() > 0 && !(is_order && is_difference));
    let (left, right) = if constant_goes_left {
        (side(1, &sum.constant), side(-1, &Int::ZERO))
    } else {
        (side(1, &Int::ZERO), side(-1, &-&sum.constant))
    };
    let is_turned = count(1) == 0
        || match relation {
            Relation::AtMost => is_difference && sum.constant.sign() == 0,
            Relation::Equal => count(-1) > 0 && right.len() > left.len(),
            _ => count(-1) > 0 && right.len() < left.len(),
        };
    let relation = if is_turned && is_order { Relation::AtLeast } else { relation };
    let sides = if is_turned { [right, left] } else { [left, right] };
    sides.into_iter().flatten().chain([Node::Compare(relation)]).collect()
}

//! Consistency and entailment, by searching for a solution.

use super::residue::Component;
use super::{Constraint, Domain, Halt, Int, Mark, Node, Relation, Solver, Variable};
use crate::{Budget, ConstraintSystem, Rejection, Truth};

/// How many open variables compete to be tried next.
const CANDIDATES: usize = 32;
/// A larger finite domain is halved, rather than tried value by value.
const MOST_VALUES: Int = Int::Small(64);

/// The other branch of a choice.
struct Alternative {
    mark: Mark,
    /// How many variables needed no value by then.
    passed: usize,
    variable: Variable,
    relation: Relation,
    value: Int,
}

impl ConstraintSystem for Solver {
    type Constraint = Constraint;

    fn tell(&mut self, constraint: &Constraint, budget: &mut Budget) -> Result<(), Rejection> {
        self.post(constraint).and_then(|()| self.propagate(budget)).map_err(|halt| match halt {
            Halt::Inconsistent => Rejection::Inconsistent,
            Halt::Exhausted | Halt::TooLarge => Rejection::Exhausted,
        })
    }

    fn is_consistent(&mut self, budget: &mut Budget) -> Truth {
        let mut is_covered = vec![false; self.store.variables().len()];
        let mut truth = Truth::Yes;
        for root in self.store.variables() {
            if is_covered[root.index()] || !self.is_constrained(root) {
                continue;
            }
            let component = self.component([root]);
            for variable in &component.variables {
                is_covered[variable.index()] = true;
            }
            match self.tentatively(|solver| solver.solve(&component, None, budget)) {
                Truth::Yes => {}
                Truth::No => return Truth::No,
                Truth::Unsettled => truth = Truth::Unsettled,
            }
        }
        truth
    }

    /// Looks for a solution that breaks the constraint. It looks only at the part of the store that
    /// is connected with it, so [`Truth::No`] supposes that the rest is consistent.
    fn entails(&mut self, constraint: &Constraint, budget: &mut Budget) -> Truth {
        !self.tentatively(|solver| match constraint {
            Constraint::Formula(nodes) => solver.falsify(nodes, budget),
            Constraint::Global(_, scope) => {
                let component = solver.component(scope.iter().copied());
                solver.solve(&component, Some(constraint), budget)
            }
        })
    }
}

impl Solver {
    /// Whether propagation alone shows that a formula holds in every solution, or in none.
    pub fn evident_truth(&mut self, nodes: &[Node], budget: &mut Budget) -> Truth {
        if truths(nodes).any(|it| !self.domain(it).is_subset(&Domain::BOOLEAN)) {
            return Truth::Unsettled;
        }
        self.tentatively(|solver| {
            let truth = solver.reify(nodes)?;
            solver.propagate(budget)?;
            solver.store.truth(solver.representative(truth)).ok_or(Halt::Exhausted)
        })
    }

    /// Whether some solution of the store breaks a formula.
    fn falsify(&mut self, nodes: &[Node], budget: &mut Budget) -> Result<bool, Halt> {
        let named = nodes.iter().filter_map(|node| match node {
            Node::Variable(variable) => Some(*variable),
            _ => None,
        });
        // To stand as a truth, a variable must be 0 or 1, and the store may not say so yet.
        for variable in truths(nodes) {
            let mark = self.mark();
            let found =
                self.falsify(&[Node::Variable(variable), Node::In(Domain::BOOLEAN)], budget);
            self.undo(mark);
            if !matches!(found, Ok(false) | Err(Halt::Inconsistent)) {
                return found;
            }
        }
        let first_new = self.store.variables().len();
        let truth = self.reify(nodes)?;
        self.store.decide(truth, false)?;
        self.propagate(budget)?;
        let component = self.component(
            named.chain((first_new..self.store.variables().len()).map(Variable::from_index)),
        );
        self.solve(&component, None, budget)
    }

    fn tentatively(&mut self, find: impl FnOnce(&mut Self) -> Result<bool, Halt>) -> Truth {
        let (mark, news) = (self.mark(), std::mem::take(&mut self.store.news));
        let found = find(self);
        self.undo(mark);
        self.store.news = news;
        match found {
            Ok(found) => found.into(),
            Err(Halt::Inconsistent) => Truth::No,
            Err(Halt::Exhausted | Halt::TooLarge) => Truth::Unsettled,
        }
    }

    fn is_constrained(&self, variable: Variable) -> bool {
        self.store.value(variable).is_none() && self.store.watchers(variable).next().is_some()
    }

    /// Whether a component has a solution, and one that breaks `unwanted` if that is given.
    fn solve(
        &mut self,
        component: &Component,
        unwanted: Option<&Constraint>,
        budget: &mut Budget,
    ) -> Result<bool, Halt> {
        budget.spend(component.variables.len() as u64)?;
        if component.variables.iter().any(|&it| self.store.domain(it).size() > MOST_VALUES) {
            let share = budget.left() / 4;
            let mut part = Budget::new(share);
            let is_refuted = self.is_refuted(component, &mut part);
            budget.spend(share - part.left())?;
            if is_refuted {
                return Ok(false);
            }
        }
        let (mut alternatives, mut passed) = (Vec::new(), 0);
        loop {
            let mut step = match self.choose(&component.variables, &mut passed, unwanted.is_some())
            {
                Some(variable) => {
                    let (relation, value) = self.split(variable);
                    let mark = self.mark();
                    let step = self.restrict(variable, relation, &value);
                    let relation = relation.negated();
                    alternatives.push(Alternative { mark, passed, variable, relation, value });
                    step
                }
                None => {
                    match unwanted.map(|it| self.post(it).and_then(|()| self.propagate(budget))) {
                        None | Some(Err(Halt::Inconsistent)) => return Ok(true),
                        Some(holds) => holds.and(Err(Halt::Inconsistent)),
                    }
                }
            };
            while let Err(halt) = step.and_then(|()| self.propagate(budget)) {
                if halt != Halt::Inconsistent {
                    return Err(halt);
                }
                let Some(other) = alternatives.pop() else { return Ok(false) };
                self.undo(other.mark);
                passed = other.passed;
                step = self.restrict(other.variable, other.relation, &other.value);
            }
        }
    }

    /// The variable with the fewest values, among the first few that need one.
    fn choose(
        &mut self,
        variables: &[Variable],
        passed: &mut usize,
        all: bool,
    ) -> Option<Variable> {
        let open = |&variable: &Variable| {
            let it = self.representative(variable);
            (self.is_constrained(it) || (all && self.store.value(it).is_none())).then_some(it)
        };
        let skipped = variables[*passed..].iter().take_while(|it| open(it).is_none()).count();
        *passed += skipped;
        let window = &variables[*passed..variables.len().min(*passed + CANDIDATES)];
        let chosen = window.iter().filter_map(open).min_by_key(|&it| self.store.domain(it).size());
        self.store.work += skipped + window.len();
        chosen
    }

    fn split(&self, variable: Variable) -> (Relation, Int) {
        let domain = self.store.domain(variable);
        if domain.is_finite() && domain.size() > MOST_VALUES {
            (Relation::AtMost, (domain.min() + domain.max()).div_floor(&Int::Small(2)))
        } else {
            (Relation::Equal, domain.nearest_zero())
        }
    }
}

/// The variables that a formula uses as truths.
fn truths(nodes: &[Node]) -> impl Iterator<Item = Variable> + use<> {
    let (mut operands, mut truths) = (Vec::new(), Vec::new());
    for node in nodes {
        let used = operands.drain(operands.len().saturating_sub(node.arity())..);
        let is_logical = matches!(node, Node::Not | Node::Connect(_));
        truths.extend(used.flatten().filter(|_| is_logical));
        operands.push(if let Node::Variable(variable) = node { Some(*variable) } else { None });
    }
    truths.into_iter().chain(operands.into_iter().flatten())
}

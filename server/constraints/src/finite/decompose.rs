//! Breaks a formula into propagators.
//!
//! Each variable that this adds is a total function of the formula's own. So a formula's truth can
//! be named by a variable without constraining anything, which is how it is negated.

use super::propagator::{Kind, Propagator};
use super::sum::Sum;
use super::{Connective, Domain, Function, Halt, Int, Node, Relation, Solver, Variable};

impl Solver {
    pub(super) fn require(&mut self, nodes: &[Node]) -> Result<(), Halt> {
        match nodes {
            [Node::Variable(variable), Node::In(domain)] => {
                self.store.intersect(self.representative(*variable), domain)
            }
            // `|a| ≠ c` is common, and two disequalities sleep longer than its parts would.
            [
                inner @ ..,
                Node::Apply(Function::Abs),
                Node::Integer(distance),
                Node::Compare(Relation::Unequal),
            ]
            | [
                Node::Integer(distance),
                inner @ ..,
                Node::Apply(Function::Abs),
                Node::Compare(Relation::Unequal),
            ] if distance.sign() >= 0 && is_one_operand(inner) => {
                let sum = pop(&mut self.evaluate(inner, None)?);
                self.compare(sum.clone().minus(distance.clone().into()), Relation::Unequal)?;
                self.compare(sum.plus(distance.clone().into()), Relation::Unequal)
            }
            [sides @ .., Node::Compare(relation)] => {
                let mut sides = self.evaluate(sides, None)?;
                let right = pop(&mut sides);
                self.compare(pop(&mut sides).minus(right), *relation)
            }
            _ => {
                let truth = self.reify(nodes)?;
                self.store.decide(truth, true)
            }
        }
    }

    /// A variable that is 1 where the formula holds, and 0 elsewhere.
    pub(super) fn reify(&mut self, nodes: &[Node]) -> Result<Variable, Halt> {
        let truth = pop(&mut self.evaluate(nodes, Some(Vec::new()))?);
        self.boolean(truth)
    }

    /// The operands that `nodes` leave. Given `conditions`, it gathers there the truths under which
    /// the next comparison is defined; without, an undefined value is a clash.
    fn evaluate(
        &mut self,
        nodes: &[Node],
        mut conditions: Option<Vec<Variable>>,
    ) -> Result<Vec<Sum>, Halt> {
        let mut stack = Vec::new();
        self.store.work += nodes.len();
        for node in nodes {
            let result = match node {
                Node::Integer(value) => value.clone().into(),
                Node::Variable(variable) => match self.domain(*variable).value() {
                    Some(value) => value.clone().into(),
                    None => self.representative(*variable).into(),
                },
                Node::Add => {
                    let right = pop(&mut stack);
                    pop(&mut stack).plus(right)
                }
                Node::Subtract => {
                    let right = self.scale(pop(&mut stack), &Int::Small(-1))?;
                    pop(&mut stack).plus(right)
                }
                Node::Negate => self.scale(pop(&mut stack), &Int::Small(-1))?,
                Node::Apply(function) => {
                    let mut y =
                        if function.arity() == 2 { pop(&mut stack) } else { Int::ZERO.into() };
                    let mut x = pop(&mut stack);
                    if let Some(conditions) = &mut conditions {
                        conditions.extend(self.make_total(*function, &mut x, &mut y)?);
                    }
                    self.apply(*function, x, y)?
                }
                Node::Compare(relation) => {
                    let right = pop(&mut stack);
                    let mut truth = self.truth_of(pop(&mut stack).minus(right), *relation)?;
                    for condition in conditions.iter_mut().flat_map(|it| it.drain(..)) {
                        truth = self.connect(Connective::And, condition, truth)?;
                    }
                    truth.into()
                }
                Node::In(domain) => {
                    let member = self.name(pop(&mut stack))?;
                    self.define(Kind::Member(domain.clone()), &[member], Domain::BOOLEAN)?.into()
                }
                Node::Not => {
                    let truth = self.boolean(pop(&mut stack))?;
                    let one = self.name(Int::ONE.into())?;
                    self.connect(Connective::Xor, truth, one)?.into()
                }
                Node::Connect(connective) => {
                    let right = self.boolean(pop(&mut stack))?;
                    let left = self.boolean(pop(&mut stack))?;
                    self.connect(*connective, left, right)?.into()
                }
            };
            stack.push(result);
        }
        Ok(stack)
    }

    fn scale(&mut self, sum: Sum, factor: &Int) -> Result<Sum, Halt> {
        /// Scaling a long sum at every level of a nest would take quadratic time.
        const MOST_TERMS: usize = 256;
        let is_long = sum.terms.len() > MOST_TERMS || sum.terms.iter().any(|it| it.0.words() > 64);
        let sum = if is_long { self.name(sum)?.into() } else { sum };
        let constant = Function::Multiply.apply(&sum.constant, factor)?;
        self.store.work += constant.words();
        Ok(Sum { constant, ..Sum { constant: Int::ZERO, ..sum }.times(factor) })
    }

    fn apply(&mut self, function: Function, x: Sum, y: Sum) -> Result<Sum, Halt> {
        match (function, x.value(), y.value()) {
            (_, Some(x), Some(y)) => {
                let value = function.apply(x, y)?;
                self.store.work += value.words();
                Ok(value.into())
            }
            (Function::Multiply, Some(factor), _) => self.scale(y, factor),
            (Function::Multiply, _, Some(factor)) => self.scale(x, factor),
            (Function::Multiply, ..) if x == y => {
                self.apply(Function::Power, x, Int::Small(2).into())
            }
            _ => {
                let arguments = [self.name(x)?, self.name(y)?];
                Ok(self.define(Kind::Function(function), &arguments, Domain::ALL)?.into())
            }
        }
    }

    /// Moves the arguments at which a function is undefined to some at which it is defined, and
    /// gives the truth of "they did not move".
    fn make_total(
        &mut self,
        function: Function,
        x: &mut Sum,
        y: &mut Sum,
    ) -> Result<Option<Variable>, Halt> {
        let one = || Sum::from(Int::ONE);
        Ok(Some(match function {
            Function::Quotient | Function::Div | Function::Mod | Function::Rem => {
                if y.value().is_some_and(|it| it.sign() != 0) {
                    return Ok(None);
                }
                let divisor = Sum::from(self.name(y.clone())?);
                let defined = self.truth_of(divisor.clone(), Relation::Unequal)?;
                *y = divisor.plus(one()).minus(defined.into());
                defined
            }
            Function::Power if y.value().is_none_or(|it| it.sign() < 0) => {
                (*x, *y) = (self.name(x.clone())?.into(), self.name(y.clone())?.into());
                let magnitude = self.apply(Function::Abs, x.clone(), Int::ZERO.into())?;
                let is_unit = self.truth_of(magnitude.minus(one()), Relation::Equal)?;
                let is_natural = self.truth_of(y.clone(), Relation::AtLeast)?;
                let defined = self.connect(Connective::Or, is_unit, is_natural)?;
                *y = self.apply(Function::Multiply, y.clone(), defined.into())?;
                defined
            }
            Function::Msb | Function::Lsb => {
                let defined = self.truth_of(x.clone(), Relation::Greater)?;
                *x = self.apply(Function::Max, x.clone(), one())?;
                defined
            }
            _ => return Ok(None),
        }))
    }

    /// Requires `sum relation 0`.
    fn compare(&mut self, sum: Sum, relation: Relation) -> Result<(), Halt> {
        let (sum, relation) = sum.normalised(relation);
        match sum.terms.as_slice() {
            [] if relation.holds(sum.constant.cmp(&Int::ZERO)) => Ok(()),
            [] => Err(Halt::Inconsistent),
            [(Int::Small(1), variable)] => self.restrict(*variable, relation, &-&sum.constant),
            [(_, variable)] if relation == Relation::AtMost => {
                self.restrict(*variable, Relation::AtLeast, &sum.constant)
            }
            [(_, variable)] => self.restrict(*variable, relation, &sum.constant),
            _ => self.attach(Propagator::linear(sum, relation, None)),
        }
    }

    fn truth_of(&mut self, sum: Sum, relation: Relation) -> Result<Variable, Halt> {
        let (sum, relation) = sum.normalised(relation);
        let truth = self.store.variable(Domain::BOOLEAN, true);
        self.attach(Propagator::linear(sum, relation, Some(truth)))?;
        Ok(truth)
    }

    fn connect(
        &mut self,
        by: Connective,
        left: Variable,
        right: Variable,
    ) -> Result<Variable, Halt> {
        self.define(Kind::Gate(by), &[left, right], Domain::BOOLEAN)
    }

    /// A new variable, which a propagator ties to its arguments.
    fn define(
        &mut self,
        kind: Kind,
        arguments: &[Variable],
        domain: Domain,
    ) -> Result<Variable, Halt> {
        let result = self.store.variable(domain, true);
        self.attach(Propagator::new(kind, arguments.iter().copied().chain([result]).collect()))?;
        Ok(result)
    }

    fn boolean(&mut self, truth: Sum) -> Result<Variable, Halt> {
        let truth = self.name(truth)?;
        self.store.confine(truth, &Int::ZERO, &Int::ONE)?;
        Ok(truth)
    }

    /// A variable that equals the sum.
    fn name(&mut self, sum: Sum) -> Result<Variable, Halt> {
        match (sum.terms.as_slice(), &sum.constant) {
            ([], _) => Ok(self.store.variable(Domain::single(sum.constant), true)),
            ([(Int::Small(1), variable)], Int::Small(0)) => Ok(*variable),
            _ => {
                let name = self.store.variable(Domain::ALL, true);
                self.compare(sum.minus(name.into()), Relation::Equal)?;
                Ok(name)
            }
        }
    }
}

fn pop(stack: &mut Vec<Sum>) -> Sum {
    stack.pop().expect("a node follows its operands")
}

/// Whether these nodes make one number, and use nothing before them.
fn is_one_operand(nodes: &[Node]) -> bool {
    let depth =
        nodes.iter().try_fold(0_usize, |depth, node| Some(depth.checked_sub(node.arity())? + 1));
    depth == Some(1)
}

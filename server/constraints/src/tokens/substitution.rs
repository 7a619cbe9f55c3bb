//! Unification of terms whose variables are kept apart by an offset, so that none is ever copied.

use rustc_hash::FxHashMap;

use super::{Node, Symbol, Term, Terms};
use crate::{Budget, Exhausted};

/// A term, and what is added to the number of each of its variables.
pub(super) type Shifted = (Term, usize);

#[derive(Clone, Debug, Default)]
pub(super) struct Substitution(Vec<Option<Shifted>>);

impl Substitution {
    /// Makes room for the variables of `tokens`, and gives their offset.
    pub(super) fn extend<'a>(
        &mut self,
        tokens: impl IntoIterator<Item = &'a Term>,
        terms: &Terms,
    ) -> usize {
        let offset = self.0.len();
        let width = tokens.into_iter().map(|&it| terms.width(it)).max().unwrap_or(0);
        self.0.resize(offset + width, None);
        offset
    }

    /// Follows bindings, to a value or an unbound variable.
    pub(super) fn resolve(&self, mut term: Shifted, terms: &Terms) -> Shifted {
        while let Some(value) = variable(term, terms).and_then(|it| self.0[it]) {
            term = value;
        }
        if terms.is_closed(term.0) { (term.0, 0) } else { term }
    }

    pub(super) fn unify(
        &mut self,
        left: Shifted,
        right: Shifted,
        terms: &Terms,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            budget.spend(1)?;
            let (left, right) = (self.resolve(left, terms), self.resolve(right, terms));
            let (unbound, value) = match (variable(left, terms), variable(right, terms)) {
                _ if left == right => continue,
                (Some(unbound), _) => (unbound, right),
                (_, Some(unbound)) => (unbound, left),
                _ if terms.is_closed(left.0) && terms.is_closed(right.0)
                    || terms.symbol(left.0) != terms.symbol(right.0) =>
                {
                    return Ok(false);
                }
                _ => {
                    pending.extend(arguments(left, terms).zip(arguments(right, terms)));
                    continue;
                }
            };
            if self.occurs(unbound, value, terms, budget)? {
                return Ok(false);
            }
            self.0[unbound] = Some(value);
        }
        Ok(true)
    }

    fn occurs(
        &self,
        unbound: usize,
        term: Shifted,
        terms: &Terms,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        let mut pending = vec![term];
        while let Some(term) = pending.pop().map(|it| self.resolve(it, terms)) {
            budget.spend(1)?;
            if variable(term, terms) == Some(unbound) {
                return Ok(true);
            }
            pending.extend(arguments(term, terms).filter(|it| !terms.is_closed(it.0)));
        }
        Ok(false)
    }

    /// The instances of `tokens`, whose offset is 0. Their variables are numbered as they occur.
    pub(super) fn apply(
        &self,
        tokens: &[Term],
        terms: &mut Terms,
        budget: &mut Budget,
    ) -> Result<Vec<Term>, Exhausted> {
        enum Task {
            Visit(Shifted),
            Build(Symbol, usize),
        }
        let mut tasks: Vec<_> = tokens.iter().rev().map(|&it| Task::Visit((it, 0))).collect();
        let (mut built, mut numbers) = (Vec::new(), FxHashMap::default());
        while let Some(task) = tasks.pop() {
            budget.spend(1)?;
            match task {
                Task::Build(symbol, first) => {
                    let arguments = built.split_off(first).into();
                    built.push(terms.add(Node::Apply(symbol, arguments)));
                }
                Task::Visit(term) => {
                    let term = self.resolve(term, terms);
                    if let Some(unbound) = variable(term, terms) {
                        let next = numbers.len();
                        let number = *numbers.entry(unbound).or_insert(next);
                        built.push(terms.add(Node::Variable(number)));
                    } else if terms.is_closed(term.0) {
                        built.push(term.0);
                    } else {
                        tasks.push(Task::Build(terms.symbol(term.0), built.len()));
                        tasks.extend(arguments(term, terms).rev().map(Task::Visit));
                    }
                }
            }
        }
        Ok(built)
    }
}

fn variable((term, offset): Shifted, terms: &Terms) -> Option<usize> {
    match terms.get(term) {
        Node::Variable(index) => Some(offset + index),
        Node::Apply(..) => None,
    }
}

fn arguments((term, offset): Shifted, terms: &Terms) -> impl DoubleEndedIterator<Item = Shifted> {
    terms.arguments(term).iter().map(move |&it| (it, offset))
}

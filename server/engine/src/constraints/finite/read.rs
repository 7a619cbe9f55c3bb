//! Terms to the solver's formulas and domains, with SWI-Prolog's errors.

use tilelp_constraints::finite::{Domain, Int, Node, Relation};

use super::Refusal;
use super::vocabulary::{UNION, Word};
use crate::arithmetic::Number;
use crate::errors::{Error, Interrupt};
use crate::machine::Machine;
use crate::store::{Cell, Tag, View};

/// How deep an expression may be for [`Machine::ground_value`], which recurses.
const SHALLOW: usize = 8;

enum Task {
    Number(Cell),
    Truth(Cell),
    Emit(Node),
}

impl Machine<'_> {
    #[inline]
    pub(super) fn integer(&mut self, term: Cell) -> Option<Int> {
        let term = self.store.resolve(term);
        match term.tag() {
            Tag::Integer => Some(term.as_integer().into()),
            Tag::Boxed => match self.store.view(term) {
                View::Number(Number::Small(value)) => Some(value.into()),
                View::Number(Number::Big(value)) => {
                    let value = Int::from(value);
                    self.store.charge(value.words());
                    Some(value)
                }
                _ => None,
            },
            _ => None,
        }
    }

    pub(super) fn expect_integer(&mut self, term: Cell) -> Result<Int, Interrupt> {
        self.integer(term).ok_or_else(|| self.reject("integer", term))
    }

    /// The value of a shallow expression that has one.
    #[inline]
    pub(super) fn ground_value(&mut self, term: Cell) -> Option<Int> {
        self.value_within(term, SHALLOW)
    }

    fn value_within(&mut self, term: Cell, depth: usize) -> Option<Int> {
        let term = self.store.resolve(term);
        if term.tag() != Tag::Structure {
            return self.integer(term);
        }
        let (depth, word) = (depth.checked_sub(1)?, self.word(self.store.key(term).as_functor())?);
        let first = self.store.at(term.index() + 1);
        let Word::Operation(node) = word else {
            return self.integer(first).filter(|_| *word == Word::Unknown);
        };
        let x = self.value_within(first, depth)?;
        let y = match node.arity() {
            2 => self.value_within(self.store.at(term.index() + 2), depth)?,
            _ => Int::ZERO,
        };
        let value = match node {
            Node::Add => &x + &y,
            Node::Subtract => &x - &y,
            Node::Negate => -&x,
            Node::Apply(function) => function.apply(&x, &y).ok()?,
            _ => return None,
        };
        let words = x.words().max(value.words());
        if words > 0 {
            self.store.charge(words * words.isqrt());
            self.check_overrun().ok()?;
        }
        Some(value)
    }

    pub(super) fn read_comparison(
        &mut self,
        left: Cell,
        relation: Relation,
        right: Cell,
    ) -> Result<Vec<Node>, Refusal> {
        self.read_nodes(vec![
            Task::Emit(Node::Compare(relation)),
            Task::Number(right),
            Task::Number(left),
        ])
    }

    /// Reifiable constraints, one after the other.
    pub(super) fn read_truths(&mut self, terms: &[Cell]) -> Result<Vec<Node>, Refusal> {
        self.read_nodes(terms.iter().rev().map(|&it| Task::Truth(it)).collect())
    }

    fn read_nodes(&mut self, mut tasks: Vec<Task>) -> Result<Vec<Node>, Refusal> {
        let mut nodes = Vec::new();
        while let Some(task) = tasks.pop() {
            self.charge_for(&nodes)?;
            let (term, is_truth) = match task {
                Task::Emit(node) => {
                    nodes.push(node);
                    continue;
                }
                Task::Number(term) => (self.store.resolve(term), false),
                Task::Truth(term) => (self.store.resolve(term), true),
            };
            let word = self.store.functor(term).and_then(|it| self.word(it));
            let arguments = self.store.argument_addresses(term);
            let argument = |m: &Self, index| m.store.at(arguments.start + index);
            match word {
                None if term.is_variable() => nodes.push(self.read_unknown(term)?),
                None if let Some(value) = self.integer(term)
                    && (!is_truth || matches!(value, Int::Small(0 | 1))) =>
                {
                    nodes.push(Node::Integer(value));
                }
                Some(Word::Unknown) => nodes.push(self.read_unknown(argument(self, 0))?),
                Some(Word::BitNot) if !is_truth => {
                    nodes.push(Node::Integer(Int::Small(-1)));
                    tasks.extend([Task::Emit(Node::Subtract), Task::Number(argument(self, 0))]);
                }
                Some(Word::In) if is_truth => {
                    let member = self.read_unknown(argument(self, 0))?;
                    match self.read_domain(argument(self, 1))? {
                        Some(domain) => nodes.extend([member, Node::In(domain)]),
                        None => nodes.push(Node::Integer(Int::ZERO)),
                    }
                }
                Some(Word::Operation(node))
                    if is_truth
                        == matches!(node, Node::Compare(_) | Node::Not | Node::Connect(_)) =>
                {
                    let is_logical = matches!(node, Node::Not | Node::Connect(_));
                    let operand = if is_logical { Task::Truth } else { Task::Number };
                    tasks.push(Task::Emit(node.clone()));
                    tasks.extend(self.store.arguments(term).iter().rev().map(|&it| operand(it)));
                }
                _ => {
                    let wanted =
                        if is_truth { "clpfd_reifiable_expression" } else { "clpfd_expression" };
                    return Err(self.raise(Error::Domain(wanted, term)).into());
                }
            }
        }
        Ok(nodes)
    }

    fn read_unknown(&mut self, term: Cell) -> Result<Node, Refusal> {
        self.integer(term)
            .map_or_else(|| self.unknown(term).map(Node::Variable), |it| Ok(Node::Integer(it)))
    }

    /// A domain, unless it is empty.
    pub(super) fn read_domain(&mut self, domain: Cell) -> Result<Option<Domain>, Interrupt> {
        let (mut pending, mut intervals) = (vec![domain], Vec::new());
        while let Some(term) = pending.pop() {
            self.charge_for(&intervals)?;
            let interval = match self.store.functor(term).and_then(|it| self.word(it)) {
                Some(word) if *word == UNION => {
                    pending.extend(self.store.arguments(term));
                    continue;
                }
                Some(Word::Range) => {
                    let (low, high) =
                        (self.store.arguments(term)[0], self.store.arguments(term)[1]);
                    self.read_bound(low, &Word::Inf, Int::Inf).zip(self.read_bound(
                        high,
                        &Word::Sup,
                        Int::Sup,
                    ))
                }
                _ => self.integer(term).map(|it| (it.clone(), it)),
            };
            intervals.push(interval.ok_or_else(|| {
                let is_ground = self.store.is_ground(domain);
                self.raise(if is_ground {
                    Error::Domain("clpfd_domain", domain)
                } else {
                    Error::Instantiation
                })
            })?);
        }
        Ok(Domain::union(intervals))
    }

    fn read_bound(&mut self, term: Cell, name: &Word, infinity: Int) -> Option<Int> {
        let is_infinite = self.store.functor(term).and_then(|it| self.word(it)) == Some(name);
        if is_infinite { Some(infinity) } else { self.integer(term) }
    }

    /// Shared subterms can make what is read exponentially large, and the solver makes more of it.
    fn charge_for<T>(&mut self, read: &[T]) -> Result<(), Interrupt> {
        self.store.fuel -= 1;
        self.store.afford(8 * size_of_val(read))?;
        Ok(self.check_overrun()?)
    }
}

//! Turns a clause's body into goals that say how each is compiled.

use fixedbitset::FixedBitSet;
use tilelp_syntax::{Shape, Subterm};

use super::Context;
use crate::arithmetic::Comparison;
use crate::builtins::{Deterministic, Implementation};
use crate::control::Control;

/// A variable of the clause, or one that holds a height for a cut.
pub(super) type Slot = usize;
pub(super) type Slots = FixedBitSet;

/// Keeps a clause within the registers, and the compiler's recursion within the stack.
const MOST_WEIGHT: usize = 800;
/// A ground term of more nodes is copied whole, and weighs no more.
const SMALL: usize = 16;

/// The clause must be interpreted.
pub(super) struct TooLarge;

pub(super) enum Goal<'t> {
    Call(Subterm<'t>),
    /// A variable or a number, which is left to `call/1`.
    MetaCall(Subterm<'t>),
    Unify(Subterm<'t>, Subterm<'t>),
    Is(Subterm<'t>),
    Compare(Comparison, Subterm<'t>),
    Run(&'static Deterministic, Subterm<'t>),
    Fail,
    Cut(Slot),
    Or(Vec<Goal<'t>>, Vec<Goal<'t>>),
    If(Box<Conditional<'t>>),
}

pub(super) struct Conditional<'t> {
    pub(super) condition: Vec<Goal<'t>>,
    pub(super) then: Vec<Goal<'t>>,
    pub(super) otherwise: Vec<Goal<'t>>,
    pub(super) soft: bool,
    /// The height before the choice point for `otherwise`.
    pub(super) commit: Slot,
    /// The height after it, for a cut inside the condition.
    pub(super) inside: Slot,
}

impl Goal<'_> {
    /// Whether it binds nothing and leaves no choice, so that its failure can be a jump.
    pub(super) fn is_test(&self) -> bool {
        match self {
            Self::Compare(..) => true,
            Self::Run(builtin, _) => builtin.is_test,
            _ => false,
        }
    }

    pub(super) fn add_slots(&self, slots: &mut Slots) {
        let mut add = |term: &Subterm<'_>| {
            for part in term.descendants() {
                if let Shape::Variable(variable) = part.shape() {
                    slots.grow_and_insert(variable.index());
                }
            }
        };
        match self {
            Self::Call(term)
            | Self::MetaCall(term)
            | Self::Is(term)
            | Self::Compare(_, term)
            | Self::Run(_, term) => add(term),
            Self::Unify(left, right) => [left, right].into_iter().for_each(add),
            Self::Fail => {}
            Self::Cut(slot) => slots.grow_and_insert(*slot),
            Self::Or(left, right) => left.iter().chain(right).for_each(|g| g.add_slots(slots)),
            Self::If(it) => {
                let goals = it.condition.iter().chain(&it.then).chain(&it.otherwise);
                goals.for_each(|goal| goal.add_slots(slots));
            }
        }
    }
}

/// What the compiler needs to know of each node of a clause.
pub(super) struct Sizes {
    nodes: Vec<(usize, bool)>,
    occurrences: Vec<usize>,
}

impl Sizes {
    pub(super) fn of(head: Subterm<'_>) -> Self {
        let term = head.term();
        let mut nodes: Vec<(usize, bool)> = Vec::with_capacity(term.nodes().len());
        let mut occurrences = vec![0; term.variables().len()];
        for node in term.nodes() {
            let (mut weight, mut ground) = (1, true);
            if let Shape::Variable(variable) = node.shape() {
                occurrences[variable.index()] += 1;
                ground = false;
            }
            for argument in node.arguments().iter() {
                let (inner_weight, inner_ground) = nodes[argument.id().index()];
                weight += if inner_ground { inner_weight.min(SMALL + 1) } else { inner_weight };
                ground &= inner_ground;
            }
            nodes.push((weight, ground));
        }
        Self { nodes, occurrences }
    }

    pub(super) fn is_ground(&self, term: Subterm<'_>) -> bool {
        self.nodes[term.id().index()].1
    }

    pub(super) fn is_large_and_ground(&self, term: Subterm<'_>) -> bool {
        self.is_ground(term) && self.weight(term) > SMALL
    }

    pub(super) fn is_singleton(&self, slot: Slot) -> bool {
        self.occurrences[slot] == 1
    }

    fn weight(&self, term: Subterm<'_>) -> usize {
        self.nodes[term.id().index()].0
    }
}

pub(super) struct Lowering<'a> {
    context: &'a Context<'a>,
    sizes: &'a Sizes,
    weight: usize,
    /// The number of slots so far.
    pub(super) slots: usize,
}

impl<'a> Lowering<'a> {
    pub(super) fn new(context: &'a Context<'a>, sizes: &'a Sizes) -> Self {
        Self { context, sizes, weight: 0, slots: sizes.occurrences.len() }
    }

    pub(super) fn new_slot(&mut self) -> Slot {
        self.slots += 1;
        self.slots - 1
    }

    pub(super) fn weigh(&mut self, term: Subterm<'_>) -> Result<(), TooLarge> {
        self.spend(self.sizes.weight(term))
    }

    fn spend(&mut self, weight: usize) -> Result<(), TooLarge> {
        self.weight += weight;
        if self.weight > MOST_WEIGHT { Err(TooLarge) } else { Ok(()) }
    }

    /// The goals of `body`, in which `!` cuts to `cut`.
    pub(super) fn lower<'t>(
        &mut self,
        body: Subterm<'t>,
        cut: Slot,
    ) -> Result<Vec<Goal<'t>>, TooLarge> {
        let mut goals = Vec::new();
        for term in body.operands(",") {
            goals.extend(self.lower_goal(term, cut)?);
        }
        Ok(goals)
    }

    fn lower_goal<'t>(
        &mut self,
        term: Subterm<'t>,
        cut: Slot,
    ) -> Result<Option<Goal<'t>>, TooLarge> {
        let Some(control) = Control::of(term) else {
            self.weigh(term)?;
            return Ok(self.lower_call(term));
        };
        self.spend(6)?;
        let (condition, then, otherwise, soft) = match control {
            Control::And(..) => unreachable!("the caller splits conjunctions"),
            Control::Cut => return Ok(Some(Goal::Cut(cut))),
            Control::Or(left, right) => {
                return Ok(Some(Goal::Or(self.lower(left, cut)?, self.lower(right, cut)?)));
            }
            Control::Not(goal) => (goal, vec![Goal::Fail], Vec::new(), false),
            Control::If { condition, then, otherwise, soft } => {
                let otherwise = otherwise.map_or(Ok(vec![Goal::Fail]), |it| self.lower(it, cut))?;
                (condition, self.lower(then, cut)?, otherwise, soft)
            }
        };
        let (commit, inside) = (self.new_slot(), self.new_slot());
        let condition = self.lower(condition, inside)?;
        Ok(Some(Goal::If(Box::new(Conditional {
            condition,
            then,
            otherwise,
            soft,
            commit,
            inside,
        }))))
    }

    fn lower_call<'t>(&self, term: Subterm<'t>) -> Option<Goal<'t>> {
        let Some((_, arguments)) = term.callable() else { return Some(Goal::MetaCall(term)) };
        Some(match self.context.builtin(term).map(|it| &it.implementation) {
            Some(Implementation::True) => return None,
            Some(Implementation::Fail) => Goal::Fail,
            Some(Implementation::Unify) => Goal::Unify(arguments.at(0), arguments.at(1)),
            Some(Implementation::Is) => Goal::Is(term),
            Some(Implementation::Compare(comparison)) => Goal::Compare(*comparison, term),
            Some(Implementation::Deterministic(builtin)) => Goal::Run(builtin, term),
            _ => Goal::Call(term),
        })
    }
}

//! Joins the finite-domain solver to the machine.
//!
//! A variable's attribute is its number in the solver, and the anchor of that number leads back to
//! it. The solver has its own trail, and backtracking does not touch it: a root holds its position,
//! and it goes back there when it is next used.

mod ask;
mod globals;
mod labeling;
mod read;
mod vocabulary;
mod write;

use tilelp_constraints::finite::{
    Constraint, Domain, Halt, Int, Mark, Node, Relation, Solver, Variable,
};
use tilelp_constraints::{Budget, ConstraintSystem, Truth};

pub(crate) use labeling::Aspect;

use super::{Projection, System};
use crate::Stop;
use crate::errors::{Error, Interrupt};
use crate::machine::Machine;
use crate::store::{Attribute, Cell, Root};
use crate::symbols::{Atom, Scope};
use vocabulary::Vocabulary;

/// The steps after which propagation pauses, so that the machine can look at its limits.
const SLICE: u64 = 1 << 15;
/// The steps for a search that the program did not ask for.
const SEARCH: u64 = 1 << 20;

/// What `zcompare/3` calls -1, 0 and 1.
const ORDERS: [Atom; 3] = [Atom::LESS, Atom::EQUAL, Atom::GREATER];

pub(super) struct FiniteDomains;

#[derive(Default)]
pub(crate) struct Finite {
    solver: Solver,
    vocabulary: Vocabulary,
    /// Whether the solver may hold the remains of a tell that did not go through.
    is_spoilt: bool,
}

/// What the attribute of a variable says.
#[derive(Clone, Copy)]
struct Handle {
    variable: Variable,
    /// Whether its values are the [`ORDERS`], and not integers.
    is_order: bool,
}

impl Handle {
    fn of(attribute: Cell) -> Self {
        let bits = attribute.index();
        Self { variable: Variable::from_index(bits / 2), is_order: bits % 2 == 1 }
    }

    fn attribute(self) -> Cell {
        Cell::count(2 * self.variable.index() + usize::from(self.is_order))
    }
}

/// What the root says of the solver.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Position {
    mark: Mark,
    is_paused: bool,
}

/// Why a tell does not go through.
enum Refusal {
    Halt(Halt),
    Interrupt(Interrupt),
}

impl From<Halt> for Refusal {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

impl From<Interrupt> for Refusal {
    fn from(interrupt: Interrupt) -> Self {
        Self::Interrupt(interrupt)
    }
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Self {
        Self::Interrupt(stop.into())
    }
}

const CLASH: Refusal = Refusal::Halt(Halt::Inconsistent);

impl Refusal {
    /// A clash is a failure.
    fn outcome(self) -> Result<bool, Interrupt> {
        match self {
            Self::Halt(Halt::Inconsistent) => Ok(false),
            Self::Halt(_) => {
                Err(Stop::Unsupported("a constraint on an integer of over a million bits".into())
                    .into())
            }
            Self::Interrupt(interrupt) => Err(interrupt),
        }
    }
}

impl Machine<'_> {
    /// Tells `left relation right`.
    pub(crate) fn tell_comparison(
        &mut self,
        left: Cell,
        relation: Relation,
        right: Cell,
    ) -> Result<bool, Interrupt> {
        // Most of these only compute, and need no solver.
        match (self.ground_value(left), self.ground_value(right)) {
            (Some(left), Some(right)) => return Ok(relation.holds(left.cmp(&right))),
            (Some(value), None) if relation == Relation::Equal && right.is_variable() => {
                return Ok(self.unify_integer(right, &value));
            }
            (None, Some(value)) if left.is_variable() => {
                if relation == Relation::Equal {
                    return Ok(self.unify_integer(left, &value));
                }
                return self.tell(|m| {
                    let variable = m.unknown(left)?;
                    Ok(m.finite.solver.restrict(variable, relation, &value)?)
                });
            }
            _ => {}
        }
        self.tell(|m| {
            let nodes = m.read_comparison(left, relation, right)?;
            m.post(&Constraint::Formula(nodes))
        })
    }

    /// Tells the formula that a connective makes of its operands.
    pub(crate) fn tell_formula(
        &mut self,
        connective: Node,
        operands: &[Cell],
    ) -> Result<bool, Interrupt> {
        self.tell(|m| {
            let mut nodes = m.read_truths(operands)?;
            nodes.push(connective);
            m.post(&Constraint::Formula(nodes))
        })
    }

    /// Tells that each of `terms` is in a domain.
    pub(crate) fn tell_membership(
        &mut self,
        terms: &[Cell],
        domain: Cell,
    ) -> Result<bool, Interrupt> {
        self.tell(|m| {
            let variables = terms.iter().map(|&it| m.unknown(it)).collect::<Result<Vec<_>, _>>()?;
            let domain = m.read_domain(domain)?;
            variables.into_iter().try_for_each(|variable| {
                let domain = domain.clone().ok_or(CLASH)?;
                m.post(&Constraint::Formula(vec![Node::Variable(variable), Node::In(domain)]))
            })
        })
    }

    /// Goes on with a propagation that has paused.
    pub(crate) fn resume_propagation(&mut self) -> Result<bool, Interrupt> {
        self.tell(|_| Ok(()))
    }

    /// Runs `post` on the solver, propagates, and binds the variables that get a value.
    fn tell(
        &mut self,
        post: impl FnOnce(&mut Self) -> Result<(), Refusal>,
    ) -> Result<bool, Interrupt> {
        let before = self.rewind();
        // A mark makes the solver save each domain again, which only a new choice needs.
        let stamp = self.store.root(Root::Solver);
        if !stamp.is_compound() || self.store.is_trailed(stamp) {
            self.finite.solver.mark();
        }
        self.finite.is_spoilt = true;
        let is_paused = match post(self).and_then(|()| self.settle(before.is_paused)) {
            Ok(is_paused) => is_paused,
            Err(refusal) => return refusal.outcome(),
        };
        self.finite.is_spoilt = false;
        let mark = self.finite.solver.position();
        if before != (Position { mark, is_paused }) {
            let position = Cell::count(2 * mark.0 + usize::from(is_paused));
            let stamp = self.store.compound(Atom::TUPLE, &[position]);
            self.store.set_root(Root::Solver, stamp);
            self.store.afford(self.store.bytes() + self.finite.solver.bytes())?;
        }
        if is_paused {
            self.store.schedule(Cell::atom(self.symbols().atom("$fd_resume", Scope::System)));
        }
        Ok(true)
    }

    /// Takes the solver back to where backtracking has left the root.
    fn rewind(&mut self) -> Position {
        let stamp = self.store.matches(self.store.root(Root::Solver), Atom::TUPLE);
        let position = stamp.map_or_else(Position::default, |[it]| Position {
            mark: Mark(it.index() / 2),
            is_paused: it.index() % 2 == 1,
        });
        let Finite { solver, is_spoilt, .. } = &mut self.finite;
        if std::mem::take(is_spoilt) || solver.position() != position.mark {
            solver.undo(position.mark);
            if position.is_paused {
                solver.wake_all();
            }
        }
        position
    }

    fn post(&mut self, constraint: &Constraint) -> Result<(), Refusal> {
        Ok(self.finite.solver.post(constraint)?)
    }

    /// Propagates for a slice, and says whether there is more to do.
    fn settle(&mut self, was_paused: bool) -> Result<bool, Refusal> {
        let is_paused = match self.spending(SLICE, Solver::propagate) {
            Ok(()) => false,
            Err(Halt::Exhausted) => true,
            Err(halt) => return Err(halt.into()),
        };
        if is_paused && !was_paused && self.spending(SLICE / 4, |it, budget| it.is_doomed(budget)) {
            return Err(CLASH);
        }
        while let Some(variable) = self.finite.solver.next_changed() {
            let Some(term) = self.store.anchored(variable.index()) else { continue };
            // One that is bound has been told to the solver, or is queued to be.
            let Some(handle) = self.handle(term) else { continue };
            let now = self.term_for(Handle { variable, ..handle }).unwrap_or(term);
            self.store.rouse(term);
            if !self.store.unify(term, now) {
                return Err(CLASH);
            }
        }
        Ok(is_paused)
    }

    /// Gives the solver a budget, and charges the machine for what it uses.
    fn spending<T>(&mut self, steps: u64, work: impl FnOnce(&mut Solver, &mut Budget) -> T) -> T {
        let mut budget = Budget::new(steps);
        let result = work(&mut self.finite.solver, &mut budget);
        self.store.charge((steps - budget.left()) as usize);
        result
    }

    fn handle(&self, term: Cell) -> Option<Handle> {
        self.store.attribute(term, Attribute::Domain).map(Handle::of)
    }

    /// The solver's variable for an integer or a variable.
    fn unknown(&mut self, term: Cell) -> Result<Variable, Refusal> {
        match self.handle(term) {
            Some(Handle { variable, is_order: false }) => Ok(variable),
            Some(_) => Err(CLASH),
            None if self.store.resolve(term).is_variable() => Ok(self.enrol(term, false)),
            None => {
                let value = self.expect_integer(term)?;
                Ok(self.finite.solver.variable(Domain::single(value)))
            }
        }
    }

    fn enrol(&mut self, term: Cell, is_order: bool) -> Variable {
        let variable = self.finite.solver.variable(Domain::ALL);
        self.store.set_attribute(
            term,
            Attribute::Domain,
            Handle { variable, is_order }.attribute(),
        );
        self.store.anchor(variable.index(), self.store.resolve(term));
        variable
    }

    /// The value of a variable, or else the term for its representative, unless that has none.
    fn term_for(&mut self, Handle { variable, is_order }: Handle) -> Option<Cell> {
        let solver = &self.finite.solver;
        match solver.domain(variable).value().cloned() {
            Some(Int::Small(sign @ -1..=1)) if is_order => {
                Some(Cell::atom(ORDERS[(sign + 1) as usize]))
            }
            Some(value) => Some(self.write_bound(&value)),
            None => self.store.anchored(solver.representative(variable).index()),
        }
    }

    fn unify_integer(&mut self, term: Cell, value: &Int) -> bool {
        let value = self.write_bound(value);
        self.store.unify(term, value)
    }
}

/// The number for one of the [`ORDERS`].
fn order_of(term: Cell) -> Option<Int> {
    ORDERS.iter().position(|&it| Cell::atom(it) == term).map(|it| Int::Small(it as i64 - 1))
}

impl System for FiniteDomains {
    fn attribute(&self) -> Option<Attribute> {
        Some(Attribute::Domain)
    }

    fn bound(
        &self,
        machine: &mut Machine<'_>,
        attribute: Cell,
        value: Cell,
    ) -> Result<bool, Interrupt> {
        let Handle { variable, is_order } = Handle::of(attribute);
        if value.is_variable() {
            machine.store.rouse(value);
            let Some(other) = machine.handle(value) else {
                machine.store.set_attribute(value, Attribute::Domain, attribute);
                return Ok(true);
            };
            return machine.tell(|m| {
                m.finite.solver.equate(variable, other.variable);
                if other.is_order == is_order { Ok(()) } else { Err(CLASH) }
            });
        }
        let value = match (is_order, machine.integer(value)) {
            (true, _) => order_of(value),
            (false, None) => return Err(machine.raise(Error::Type("integer", value))),
            (false, integer) => integer,
        };
        let Some(value) = value else { return Ok(false) };
        machine.rewind();
        if let Some(known) = machine.finite.solver.domain(variable).value() {
            return Ok(*known == value);
        }
        machine.tell(|m| Ok(m.finite.solver.restrict(variable, Relation::Equal, &value)?))
    }

    fn project(
        &self,
        machine: &mut Machine<'_>,
        variable: Cell,
        projection: &mut Projection,
    ) -> Result<(), Stop> {
        machine.rewind();
        machine.handle(variable).map_or(Ok(()), |it| machine.write_residue(it.variable, projection))
    }

    fn is_satisfiable(&self, machine: &mut Machine<'_>) -> Result<bool, Stop> {
        machine.rewind();
        Ok(machine.spending(SEARCH, Solver::is_consistent) == Truth::Yes)
    }
}

//! Confirms a countermodel, by computing the least model over its function tables.
//!
//! This is all that has to be trusted: it reads the Horn clauses as they are, and shares nothing
//! with the encoder. Evaluation maps the least Herbrand model into the model computed here, so a
//! goal that is false here is false there.

use std::sync::Arc;

use tilelp_syntax::Indicator;

use crate::horn::{Agenda, Atom, Clause, Description, Node, NodeId, PredicateId, Program, Symbol};
use crate::progress::{Budget, Halt, within};

/// The most cells in all relations together, and the most assignments held for one clause.
const MAX_CELLS: usize = 1 << 24;
const MAX_ASSIGNMENTS: usize = 1 << 17;

/// A proof that a goal has no answer: an interpretation of the function symbols over the elements
/// `0..size`, in whose least model the goal is false.
#[derive(Clone, Debug)]
pub struct Countermodel {
    size: usize,
    symbols: Arc<[Symbol]>,
    functions: Arc<[Vec<u8>]>,
    relations: Arc<[Relation]>,
}

/// The tuples of elements for which a predicate holds in a [`Countermodel`].
#[derive(Clone, Debug)]
pub struct Relation {
    predicate: Indicator,
    size: usize,
    cells: Vec<bool>,
}

impl Countermodel {
    /// The number of elements.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Every function symbol that the goal reaches, with its table in row-major order.
    pub fn functions(&self) -> impl ExactSizeIterator<Item = (&Symbol, &[u8])> {
        self.symbols.iter().zip(self.functions.iter().map(Vec::as_slice))
    }

    /// The least model of every predicate with clauses that the goal reaches.
    pub fn relations(&self) -> &[Relation] {
        &self.relations
    }
}

impl Relation {
    /// Whose relation it is.
    pub fn predicate(&self) -> &Indicator {
        &self.predicate
    }

    /// The tuples, in ascending order.
    pub fn tuples(&self) -> impl Iterator<Item = Vec<u8>> {
        (0..self.cells.len()).filter(|&cell| self.cells[cell]).map(|mut cell| {
            let mut tuple = vec![0; self.predicate.arity];
            for element in tuple.iter_mut().rev() {
                *element = (cell % self.size) as u8;
                cell /= self.size;
            }
            tuple
        })
    }
}

/// A computation of the least model that can be paused between clauses.
pub(super) struct Check {
    size: usize,
    functions: Arc<[Vec<u8>]>,
    relations: Vec<Vec<bool>>,
    agenda: Agenda,
}

impl Check {
    /// Starts on one table for each symbol. Malformed tables and huge relations give nothing.
    pub(super) fn new(program: &Program, size: usize, functions: Vec<Vec<u8>>) -> Option<Self> {
        let cells = |arity: usize| size.checked_pow(arity.try_into().ok()?);
        let is_total = |(symbol, table): (&Symbol, &Vec<u8>)| {
            Some(table.len()) == cells(symbol.arity())
                && table.iter().all(|&element| usize::from(element) < size)
        };
        let well_formed = (1..=256).contains(&size)
            && functions.len() == program.symbols.len()
            && program.symbols.iter().zip(&functions).all(is_total);
        if !well_formed {
            return None;
        }
        let mut room = MAX_CELLS;
        let mut relations = Vec::new();
        for predicate in &program.predicates {
            let cells = cells(predicate.arity)?;
            room = room.checked_sub(cells)?;
            relations.push(vec![false; cells]);
        }
        Some(Self { size, functions: functions.into(), relations, agenda: Agenda::new(program) })
    }

    /// Gives the countermodel, or nothing if the goal is true in the least model.
    pub(super) fn run(
        &mut self,
        program: &Program,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Countermodel>, Halt> {
        while let Some(clause) = self.agenda.current(program) {
            let predicate = clause.head.predicate;
            let mut grown = None;
            for cell in self.consequences(clause, budget)? {
                if !std::mem::replace(&mut self.relations[predicate.index()][cell], true) {
                    grown = Some(predicate);
                }
            }
            self.agenda.applied(grown);
        }
        if self.relations[PredicateId::GOAL.index()][0] {
            return Ok(None);
        }
        let size = self.size;
        let (symbols, functions) = (Arc::clone(&program.symbols), Arc::clone(&self.functions));
        let relations = program.predicates.iter().zip(&self.relations).filter_map(|(of, cells)| {
            let Description::Named(predicate) = &of.description else { return None };
            Some(Relation { predicate: predicate.clone(), size, cells: cells.clone() })
        });
        Ok(Some(Countermodel { size, symbols, functions, relations: relations.collect() }))
    }

    /// The cells of the head's relation that the clause derives from the relations so far.
    fn consequences(&self, clause: &Clause, budget: &mut Budget<'_>) -> Result<Vec<usize>, Halt> {
        let mut join = Join::new(self, clause, budget)?;
        for atom in &clause.body {
            join.evaluate(atom, budget)?;
            let relation = &self.relations[atom.predicate.index()];
            let mut rows = std::mem::take(&mut join.rows);
            rows.retain(|&row| relation[join.cell(row, &atom.arguments)]);
            if rows.is_empty() {
                return Ok(Vec::new());
            }
            join.rows = rows;
            join.release(&atom.arguments, budget)?;
        }
        join.evaluate(&clause.head, budget)?;
        Ok(join.rows.iter().map(|&row| join.cell(row, &clause.head.arguments)).collect())
    }
}

/// Where the value of a term is.
#[derive(Clone, Copy)]
enum Place {
    Unevaluated,
    /// It is this element in every row.
    Constant(u8),
    /// It is in the bits of each row that start here.
    Column(u32),
}

/// The assignments of elements to a clause's terms that satisfy the atoms seen so far.
///
/// A term's column is dropped after its last use, which keeps the rows few.
struct Join<'a> {
    check: &'a Check,
    nodes: &'a [Node],
    places: Vec<Place>,
    heights: Vec<u32>,
    uses_left: Vec<u32>,
    free_columns: Vec<u32>,
    mask: u128,
    rows: Vec<u128>,
}

impl<'a> Join<'a> {
    fn new(check: &'a Check, clause: &'a Clause, budget: &mut Budget<'_>) -> Result<Self, Halt> {
        budget.spend(10)?;
        let nodes = &*clause.nodes;
        let width = check.size.next_power_of_two().ilog2().max(1);
        let mut join = Self {
            check,
            nodes,
            places: Vec::with_capacity(nodes.len()),
            heights: Vec::with_capacity(nodes.len()),
            uses_left: vec![0; nodes.len()],
            free_columns: (0..u128::BITS / width).map(|column| column * width).collect(),
            mask: (1 << width) - 1,
            rows: vec![0],
        };
        for node in nodes {
            budget.spend(1)?;
            let arguments = node.arguments();
            let is_constant = |id: &NodeId| matches!(join.places[id.index()], Place::Constant(_));
            join.places.push(match node {
                Node::Variable if check.size == 1 => Place::Constant(0),
                Node::Apply(symbol, _) if arguments.iter().all(is_constant) => {
                    Place::Constant(check.functions[symbol.index()][join.cell(0, arguments)])
                }
                _ => Place::Unevaluated,
            });
            let height = arguments.iter().map(|id| join.heights[id.index()] + 1).max();
            join.heights.push(height.unwrap_or(0));
        }
        let in_atoms = clause.atoms().flat_map(|atom| &atom.arguments);
        for id in nodes.iter().flat_map(Node::arguments).chain(in_atoms) {
            join.uses_left[id.index()] += 1;
        }
        Ok(join)
    }

    /// Gives a place to each argument of `atom`.
    fn evaluate(&mut self, atom: &Atom, budget: &mut Budget<'_>) -> Result<(), Halt> {
        let mut pending: Vec<_> = atom.arguments.iter().map(|&id| (id, false)).collect();
        pending.sort_by_key(|(id, _)| self.heights[id.index()]);
        while let Some((id, has_arguments)) = pending.pop() {
            budget.spend(1)?;
            if !matches!(self.places[id.index()], Place::Unevaluated) {
                continue;
            }
            if has_arguments {
                self.add_column(id, budget)?;
            } else {
                // The tallest argument goes first, so that a long list holds few columns.
                pending.push((id, true));
                let first = pending.len();
                pending.extend(self.nodes[id.index()].arguments().iter().map(|&id| (id, false)));
                pending[first..].sort_by_key(|(id, _)| self.heights[id.index()]);
            }
        }
        Ok(())
    }

    fn add_column(&mut self, id: NodeId, budget: &mut Budget<'_>) -> Result<(), Halt> {
        let column = self.free_columns.pop().ok_or(Halt::TooLarge)?;
        self.places[id.index()] = Place::Column(column);
        let node = &self.nodes[id.index()];
        self.rows = match node {
            Node::Variable => {
                within(self.rows.len() * self.check.size, MAX_ASSIGNMENTS)?;
                let elements = 0..self.check.size as u128;
                let extend = |element| self.rows.iter().map(move |row| row | element << column);
                elements.flat_map(extend).collect()
            }
            Node::Apply(symbol, arguments) => {
                let table = &self.check.functions[symbol.index()];
                let value = |row| u128::from(table[self.cell(row, arguments)]);
                self.rows.iter().map(|&row| row | value(row) << column).collect()
            }
        };
        self.release(node.arguments(), budget)
    }

    /// Counts one use of each term, and drops the columns that are no longer needed.
    fn release(&mut self, used: &[NodeId], budget: &mut Budget<'_>) -> Result<(), Halt> {
        budget.spend(1 + self.rows.len())?;
        let mut dropped = 0;
        for id in used {
            self.uses_left[id.index()] -= 1;
            if let (0, Place::Column(column)) =
                (self.uses_left[id.index()], self.places[id.index()])
            {
                dropped |= self.mask << column;
                self.free_columns.push(column);
            }
        }
        if dropped != 0 {
            self.rows.iter_mut().for_each(|row| *row &= !dropped);
            self.rows.sort_unstable();
            self.rows.dedup();
        }
        Ok(())
    }

    /// The row-major position of the values that `row` gives to `terms`.
    fn cell(&self, row: u128, terms: &[NodeId]) -> usize {
        terms.iter().fold(0, |cell, id| {
            let element = match self.places[id.index()] {
                Place::Constant(element) => usize::from(element),
                Place::Column(column) => (row >> column & self.mask) as usize,
                Place::Unevaluated => unreachable!("a term is evaluated before it is used"),
            };
            cell * self.check.size + element
        })
    }
}

//! Grounds flat clauses over a number of elements, with one SAT variable for each tuple of each
//! relation.

use std::ops::Range;

use batsat::Lit;

use super::flatten::{Flat, FlatClause};
use super::solver::Solver;
use crate::horn::{PredicateId, Program};
use crate::progress::{Budget, Halt, within};

const MAX_VARIABLES: usize = 100_000;
const MAX_LITERALS: usize = 4_000_000;

/// Symmetries are broken on this many cells of the function tables; later ones gain little.
const ORDERED_CELLS: usize = 200;

/// The question whether there is a countermodel of one size, asked bit by bit.
pub(super) struct Encoding {
    size: usize,
    /// The first SAT variable of each relation, then the number of them all.
    offsets: Vec<usize>,
    solver: Solver,
    next: Next,
}

/// What to tell the solver next.
#[derive(Clone, Copy)]
enum Next {
    Variables,
    /// The cell whose variables start here has exactly one value.
    Cell(usize),
    Instance {
        clause: usize,
        instance: usize,
    },
    Nothing,
}

impl Encoding {
    pub(super) fn new(flat: &Flat, size: usize) -> Result<Self, Halt> {
        let power = |exponent: usize| size.saturating_pow(exponent as u32);
        let mut offsets = vec![0];
        let mut variables = 0_usize;
        for &arity in &flat.arities {
            variables = within(variables.saturating_add(power(arity)), MAX_VARIABLES)?;
            offsets.push(variables);
        }
        let ground = |c: &FlatClause| power(c.variables).saturating_mul(c.literals.len());
        within(flat.clauses.iter().map(ground).fold(0, usize::saturating_add), MAX_LITERALS)?;
        Ok(Self { size, offsets, solver: Solver::new(), next: Next::Variables })
    }

    /// Finds a table for each symbol, or nothing if there is no countermodel of this size in which
    /// every element is the value of a term.
    pub(super) fn solve(
        &mut self,
        program: &Program,
        flat: &Flat,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Vec<Vec<u8>>>, Halt> {
        self.encode(program, flat, budget)?;
        if !self.solver.solve(budget)? {
            return Ok(None);
        }
        let value = |cell| (0..self.size).position(|value| self.solver.holds(cell + value));
        let table = |symbol| {
            let cells = self.variables(symbol).step_by(self.size);
            cells.map(|cell| value(cell).unwrap_or(0) as u8).collect()
        };
        Ok(Some((0..program.symbols.len()).map(table).collect()))
    }

    fn variables(&self, relation: usize) -> Range<usize> {
        self.offsets[relation]..self.offsets[relation + 1]
    }

    fn encode(
        &mut self,
        program: &Program,
        flat: &Flat,
        budget: &mut Budget<'_>,
    ) -> Result<(), Halt> {
        let symbols = program.symbols.len();
        let mut literals = Vec::new();
        loop {
            self.next = match self.next {
                Next::Variables if self.solver.variables() < self.offsets[flat.arities.len()] => {
                    budget.spend(3)?;
                    self.solver.literal(self.solver.variables());
                    Next::Variables
                }
                Next::Variables => {
                    budget.spend(ORDERED_CELLS.min(self.offsets[symbols]) * self.size * 8)?;
                    let goal = self.offsets[symbols + PredicateId::GOAL.index()];
                    let goal = self.solver.literal(goal);
                    self.solver.add(&[!goal]);
                    self.break_symmetries(program);
                    Next::Cell(0)
                }
                Next::Cell(cell) if cell < self.offsets[symbols] => {
                    budget.spend(2 * self.size * self.size)?;
                    self.one_value(cell);
                    Next::Cell(cell + self.size)
                }
                Next::Cell(_) => Next::Instance { clause: 0, instance: 0 },
                Next::Instance { clause, instance } => match flat.clauses.get(clause) {
                    Some(flat) if instance < self.size.pow(flat.variables as u32) => {
                        budget.spend(2 + flat.literals.len())?;
                        self.ground(flat, instance, &mut literals);
                        Next::Instance { clause, instance: instance + 1 }
                    }
                    Some(_) => Next::Instance { clause: clause + 1, instance: 0 },
                    None => Next::Nothing,
                },
                Next::Nothing => return Ok(()),
            };
        }
    }

    fn values(&mut self, cell: usize) -> Vec<Lit> {
        (cell..cell + self.size).map(|variable| self.solver.literal(variable)).collect()
    }

    fn one_value(&mut self, cell: usize) {
        let values = self.values(cell);
        self.solver.add(&values);
        for (position, &first) in values.iter().enumerate() {
            for &second in &values[..position] {
                self.solver.add(&[!first, !second]);
            }
        }
    }

    /// Adds the instance whose variables are the digits of `instance` in base `size`.
    fn ground(&mut self, clause: &FlatClause, mut instance: usize, literals: &mut Vec<Lit>) {
        let mut elements = [0; MAX_LITERALS.ilog2() as usize];
        for element in &mut elements[..clause.variables] {
            (instance, *element) = (instance / self.size, instance % self.size);
        }
        literals.clear();
        for literal in &clause.literals {
            let tuple = literal.variables.iter().fold(0, |at, &v| at * self.size + elements[v]);
            let atom = self.solver.literal(self.offsets[literal.relation] + tuple);
            literals.push(if literal.positive { atom } else { !atom });
        }
        self.solver.add(literals);
    }

    /// Numbers the elements in the order in which the tables produce them: first the constants,
    /// then the cells over the element 0, those over 0 and 1, and so on.
    ///
    /// Each element must be produced from earlier ones. That loses nothing, as the elements so
    /// produced would form a smaller countermodel.
    fn break_symmetries(&mut self, program: &Program) {
        let (cells, complete_layers) = self.ordered_cells(program);
        let mut seen: Vec<Vec<Lit>> = vec![Vec::new(); self.size];
        for (position, &(layer, cell)) in cells.iter().enumerate() {
            let values = self.values(cell);
            if (position, layer) == (0, 0) {
                self.solver.add(&[values[0]]);
            }
            for element in 2..self.size {
                self.solver.add(&[&[!values[element]], &seen[element - 1][..]].concat());
            }
            for (seen, value) in seen.iter_mut().zip(values) {
                let now = self.solver.literal(self.solver.variables());
                self.solver.add(&[&[!now, value], &seen[..]].concat());
                *seen = vec![now];
            }
            let ends_layer = cells.get(position + 1).is_none_or(|&(next, _)| next > layer);
            if ends_layer && (1..complete_layers).contains(&layer) {
                self.solver.add(&seen[layer]);
            }
        }
    }

    /// The first cells, each with its layer: one more than its greatest argument. Also the number
    /// of layers that are there in full.
    fn ordered_cells(&self, program: &Program) -> (Vec<(usize, usize)>, usize) {
        let mut cells = Vec::new();
        for layer in 0..self.size {
            for (index, symbol) in program.symbols.iter().enumerate() {
                let arity = symbol.arity() as u32;
                for tuple in 0..layer.pow(arity) {
                    let digits = (0..arity).map(|place| tuple / layer.pow(place) % layer);
                    if digits.clone().map(|digit| digit + 1).max().unwrap_or(0) == layer {
                        if cells.len() == ORDERED_CELLS {
                            return (cells, layer);
                        }
                        let row = digits.fold(0, |row, digit| row * self.size + digit);
                        cells.push((layer, self.offsets[index] + row * self.size));
                    }
                }
            }
        }
        (cells, self.size)
    }
}

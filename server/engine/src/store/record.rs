//! Terms kept outside the heap, where backtracking does not reach.

use rustc_hash::FxHashMap;
use tilelp_syntax::{Shape, Subterm};

use super::{Cell, Store, Tag, boxed};
use crate::Stop;
use crate::arithmetic::Number;
use crate::control::Control;
use crate::symbols::{Atom, Scope, Symbols};

/// A term as a block of cells that is addressed from 0, with its root first.
///
/// Two copies from a store are equal exactly when their terms are variants.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Record(Box<[Cell]>);

/// How a clause's body is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goals {
    /// As it was written.
    Plain,
    /// With each goal inside the control constructs as `'$at'(Goal, Start, End)`, for interpreters.
    Placed,
}

impl Record {
    /// The tuple of `terms`, which share their variables.
    pub(crate) fn import(terms: &[Subterm<'_>], symbols: &Symbols, scope: Scope) -> Self {
        let pending = terms.iter().enumerate().map(|(address, &it)| (address, it, Goals::Plain));
        Self::import_over(vec![Cell::NIL; terms.len()], pending.collect(), symbols, scope)
    }

    /// The tuple of a goal and some `terms` that share its variables.
    pub(crate) fn import_goal(
        goal: Subterm<'_>,
        terms: &[Subterm<'_>],
        goals: Goals,
        symbols: &Symbols,
    ) -> Self {
        let others = (1..).zip(terms).map(|(address, &term)| (address, term, Goals::Plain));
        let pending = [(0, goal, goals)].into_iter().chain(others).collect();
        Self::import_over(vec![Cell::NIL; 1 + terms.len()], pending, symbols, Scope::User)
    }

    /// The pair of a clause's head and its body, which is `true` for a fact.
    pub(crate) fn import_clause(
        (head, body): (Subterm<'_>, Option<Subterm<'_>>),
        goals: Goals,
        symbols: &Symbols,
        scope: Scope,
    ) -> Self {
        let pending = [(0, head, Goals::Plain)].into_iter().chain(body.map(|it| (1, it, goals)));
        Self::import_over(vec![Cell::TRUE; 2], pending.collect(), symbols, scope)
    }

    fn import_over(
        mut cells: Vec<Cell>,
        mut pending: Vec<(usize, Subterm<'_>, Goals)>,
        symbols: &Symbols,
        scope: Scope,
    ) -> Self {
        let mut variables = FxHashMap::default();
        pending.reverse();
        while let Some((address, term, goals)) = pending.pop() {
            cells[address] = match term.shape() {
                _ if goals == Goals::Placed && Control::of(term).is_none() => {
                    let pointer = open(Cell::functor(Atom::AT.with_arity(3)), &mut cells);
                    pending.push((cells.len(), term, Goals::Plain));
                    let span = term.span().range();
                    cells.extend([Cell::NIL, Cell::count(span.start), Cell::count(span.end)]);
                    pointer
                }
                Shape::Variable(variable) => {
                    Cell::variable(*variables.entry(variable).or_insert(address))
                }
                Shape::Compound(name, arguments) => {
                    let functor = symbols.atom(name, scope).with_arity(arguments.len());
                    let pointer = open(Cell::functor(functor), &mut cells);
                    let first = cells.len();
                    cells.resize(first + arguments.len(), Cell::NIL);
                    let inner = arguments.iter().enumerate().map(|(i, it)| (first + i, it, goals));
                    pending.extend(inner.rev());
                    pointer
                }
                _ => atomic(term, symbols, scope, &mut cells),
            };
        }
        Self::finish(cells, variables.is_empty())
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.0)
    }

    /// Whether it holds a [`Cell::height`].
    pub(crate) fn holds_height(&mut self) -> bool {
        let mut found = false;
        for_each_term(&mut self.0, |cell| found |= cell.is_height());
        found
    }

    fn finish(mut cells: Vec<Cell>, ground: bool) -> Self {
        if ground {
            for_each_term(&mut cells, |cell| *cell = cell.flagged_if(cell.is_compound()));
        }
        Self(cells.into())
    }
}

/// The [`Store::key`] of a term; none for a variable.
pub(crate) fn key_of(term: Subterm<'_>, symbols: &Symbols, scope: Scope) -> Option<Cell> {
    match term.shape() {
        Shape::Variable(_) => None,
        Shape::Compound(name, arguments) => {
            Some(Cell::functor(symbols.atom(name, scope).with_arity(arguments.len())))
        }
        _ => {
            let mut words = Vec::new();
            let cell = atomic(term, symbols, scope, &mut words);
            Some(if words.is_empty() { cell } else { boxed::key(&words) })
        }
    }
}

fn atomic(term: Subterm<'_>, symbols: &Symbols, scope: Scope, cells: &mut Vec<Cell>) -> Cell {
    match term.shape() {
        Shape::Atom(text) => Cell::atom(symbols.atom(text, scope)),
        Shape::Integer(value) => boxed::encode_number(&Number::Small(value), cells),
        Shape::BigInteger(value) => boxed::encode_number(&value.clone().into(), cells),
        Shape::Float(value) => boxed::encode_number(&Number::Float(value), cells),
        Shape::String(text) => boxed::encode_string(text, cells),
        _ => Cell::NIL,
    }
}

fn open(functor: Cell, cells: &mut Vec<Cell>) -> Cell {
    let address = cells.len();
    if functor == Cell::LIST {
        return Cell::pointer(Tag::List, address);
    }
    cells.push(functor);
    Cell::pointer(Tag::Structure, address)
}

/// Visits each cell but the raw words of boxes.
#[inline(always)]
pub(super) fn for_each_term(cells: &mut [Cell], mut visit: impl FnMut(&mut Cell)) {
    let mut address = 0;
    while let Some(cell) = cells.get_mut(address) {
        address += 1;
        if cell.tag() == Tag::Header {
            address += cell.as_header().1;
        } else {
            visit(cell);
        }
    }
}

impl Store {
    /// Copies a tuple of terms out of the heap.
    pub(crate) fn record(&mut self, terms: &[Cell]) -> Result<Record, Stop> {
        let most = self.memory / size_of::<Cell>();
        self.record_within(terms, most).ok_or(Stop::Memory(self.memory))
    }

    /// Copies a tuple of terms out of the heap, if as trees they fit in `most` cells.
    pub(crate) fn record_within(&mut self, terms: &[Cell], most: usize) -> Option<Record> {
        let mut cells = Vec::with_capacity(terms.len() + 8);
        cells.extend_from_slice(terms);
        let mut variables = FxHashMap::default();
        let mut address = 0;
        // Cheney's scan: cells from `address` up still point into the heap.
        while address < cells.len() && cells.len() <= most {
            let cell = self.resolve(cells[address]);
            cells[address] = match cell.tag() {
                Tag::Variable => Cell::variable(*variables.entry(cell.index()).or_insert(address)),
                Tag::List | Tag::Structure => {
                    let pointer = open(self.key(cell), &mut cells);
                    cells.extend_from_slice(self.arguments(cell));
                    pointer
                }
                Tag::Boxed => {
                    let pointer = cell.moved_to(cells.len());
                    cells.extend_from_slice(self.boxed(cell));
                    pointer
                }
                Tag::Header => {
                    address += cell.as_header().1 + 1;
                    continue;
                }
                _ => cell,
            };
            address += 1;
        }
        self.charge(2 * cells.len());
        (cells.len() <= most).then(|| Record::finish(cells, variables.is_empty()))
    }

    /// Copies a record into the heap, with new variables. Gives the address of its tuple.
    #[inline]
    pub(crate) fn instantiate_all(&mut self, record: &Record) -> usize {
        let base = self.len();
        self.cells.extend_from_slice(&record.0);
        for_each_term(&mut self.cells[base..], |cell| {
            if cell.is_pointer() {
                *cell = cell.moved_to(cell.index() + base);
            }
        });
        self.charge(record.0.len());
        base
    }

    /// Copies a record into the heap, with new variables. Gives its first `N` terms.
    #[inline]
    pub(crate) fn instantiate<const N: usize>(&mut self, record: &Record) -> [Cell; N] {
        let base = self.instantiate_all(record);
        std::array::from_fn(|index| self.cells[base + index])
    }
}

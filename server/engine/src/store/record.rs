//! Terms kept outside the heap, where backtracking does not reach.

use rustc_hash::FxHashMap;
use tilelp_syntax::{Shape, Subterm};

use super::{Cell, Store, Tag, boxed, growth};
use crate::Stop;
use crate::arithmetic::Number;
use crate::control::Control;
use crate::symbols::{Atom, Scope, Symbols};

/// The most cells of a variant that is kept as a tree.
const LARGEST_TREE: usize = 1 << 20;
/// The most cells that the store keeps room for between two copies.
const MOST_SCRATCH: usize = 1 << 10;

/// A term as a block of cells that is addressed from 0, with its root first.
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

    /// How many cells it has.
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// What it takes, with the two words that an allocator adds.
    pub(crate) fn bytes(&self) -> usize {
        2 * size_of::<Self>() + size_of_val(&*self.0)
    }

    /// The [`Store::key`] of an argument of its first term; none for a variable.
    pub(crate) fn argument_key(&self, position: usize) -> Option<Cell> {
        let term = self.0[0];
        let argument = self.0[term.index() + usize::from(term.tag() == Tag::Structure) + position];
        let at = argument.index();
        Some(match argument.tag() {
            Tag::Variable => return None,
            Tag::List => Cell::LIST,
            Tag::Structure => self.0[at],
            Tag::Boxed => boxed::key(&self.0[at..][..=self.0[at].as_header().1]),
            _ => argument,
        })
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
    /// Copies a tuple of terms out of the heap, in time that is linear in the heap.
    pub(crate) fn record(&mut self, terms: &[Cell]) -> Result<Record, Stop> {
        // Only sharing makes a tree larger than the heap.
        self.record_as_tree_or_shared(terms, terms.len() + self.len())
    }

    /// The same, as a record that equals another exactly when their terms are variants.
    pub(crate) fn variant(&mut self, terms: &[Cell]) -> Result<Record, Stop> {
        self.record_as_tree_or_shared(terms, LARGEST_TREE)
    }

    fn record_as_tree_or_shared(&mut self, terms: &[Cell], most: usize) -> Result<Record, Stop> {
        match self.record_within(terms, most.min(self.memory / size_of::<Cell>() / 2)) {
            Some(record) => Ok(record),
            None => Ok(Record(self.copy_shared(terms)?.into())),
        }
    }

    /// Copies a tuple of terms out of the heap, if as trees they fit in `most` cells. Two such
    /// records are equal exactly when their terms are variants.
    pub(crate) fn record_within(&mut self, terms: &[Cell], most: usize) -> Option<Record> {
        let mut cells = std::mem::take(&mut self.scratch);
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
        let (fits, ground) = (cells.len() <= most, variables.is_empty());
        if cells.len() > MOST_SCRATCH {
            return fits.then(|| Record::finish(cells, ground));
        }
        let record = fits.then(|| Record::finish(cells.clone(), ground));
        cells.clear();
        self.scratch = cells;
        record
    }

    /// Copies a record into the heap, with new variables. Gives the address of its tuple.
    #[inline]
    pub(crate) fn instantiate_all(&mut self, record: &Record) -> usize {
        let base = self.len();
        growth::make_room(&mut self.cells, record.len());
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

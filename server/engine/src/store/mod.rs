//! Terms at run time: a heap of cells, and the trail that undoes its bindings.
//!
//! Nothing here recurses over a term, so depth costs heap and never stack.

mod attributes;
mod boxed;
mod cell;
mod collect;
mod export;
pub(crate) mod growth;
pub(crate) mod kinds;
mod occurs;
mod order;
mod record;
mod share;
mod unify;

use std::hash::Hash;
use std::ops::Range;

use rustc_hash::FxHashSet;

pub(crate) use attributes::{Attribute, Root, Wakeup};
pub(crate) use cell::{Cell, Tag};
pub(crate) use export::{Exporter, MOST_NODES, unnamed};
pub(crate) use record::{Goals, Record, key_of};

use crate::Stop;
use crate::arithmetic::Number;
use crate::symbols::{Atom, Functor};

/// Addresses are kept in 32 bits, and an arity in 28.
const MOST_MEMORY: usize = 2 << 30;

pub(crate) struct Store {
    cells: Vec<Cell>,
    trail: Vec<Undo>,
    /// Cells from here up go when the newest choice is undone, so they need no trail.
    boundary: usize,
    /// The steps left until the machine next looks up. Work on large terms is charged here too,
    /// so that no loop over them outruns the budget.
    pub(crate) fuel: i64,
    memory: usize,
    attributed: attributes::Attributed,
    /// Work lists, kept for their capacity.
    pairs: Vec<unify::Pairs>,
    path: Vec<occurs::Visit>,
    scratch: Vec<Cell>,
}

#[derive(Clone, Copy)]
struct Undo {
    address: usize,
    previous: Cell,
}

/// A state of the store to come back to.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mark {
    cells: u32,
    trail: u32,
}

impl Mark {
    pub(crate) fn cells(self) -> usize {
        self.cells as usize
    }
}

/// A mark that belongs to no choice.
#[must_use]
pub(crate) struct Trial {
    boundary: usize,
    mark: Mark,
    queue: Vec<Cell>,
}

/// What a term is, for code that is not in a hurry.
#[derive(Debug)]
pub(crate) enum View {
    Variable,
    Atom(Atom),
    Number(Number),
    String(String),
    Compound(Functor),
}

impl Store {
    pub(crate) fn new(memory: usize) -> Self {
        Self {
            cells: Self::initial_cells(),
            trail: Vec::new(),
            boundary: 0,
            fuel: 0,
            memory: memory.min(MOST_MEMORY),
            attributed: attributes::Attributed::default(),
            pairs: Vec::new(),
            path: Vec::new(),
            scratch: Vec::new(),
        }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.cells.as_slice())
            + size_of_val(self.trail.as_slice())
            + self.attributed.bytes()
    }

    /// Fails if `bytes` are more than a goal may hold.
    #[inline]
    pub(crate) fn afford(&self, bytes: usize) -> Result<(), Stop> {
        if bytes > self.memory { Err(Stop::Memory(self.memory)) } else { Ok(()) }
    }

    /// Charges for `cells` more cells, unless they would pass the limit.
    pub(crate) fn reserve(&mut self, cells: usize) -> Result<(), Stop> {
        self.afford(cells.saturating_add(self.len()).saturating_mul(size_of::<Cell>()))?;
        self.charge(cells);
        growth::make_room(&mut self.cells, cells);
        Ok(())
    }

    pub(crate) fn fit_stacks(&mut self) {
        growth::fit(&mut self.cells);
        growth::fit(&mut self.trail);
    }

    /// Charges for a visit to so many cells.
    #[inline(always)]
    pub(crate) fn charge(&mut self, cells: usize) {
        self.fuel -= (cells / 2) as i64;
    }

    /// The cell at `address`, which may be a bound variable.
    #[inline(always)]
    pub(crate) fn at(&self, address: usize) -> Cell {
        self.cells[address]
    }

    #[inline(always)]
    pub(crate) fn slice(&self, addresses: Range<usize>) -> &[Cell] {
        &self.cells[addresses]
    }

    /// Follows bindings, to a value or an unbound variable.
    #[inline(always)]
    pub(crate) fn resolve(&self, mut cell: Cell) -> Cell {
        while cell.is_variable() {
            let next = self.cells[cell.index()];
            if next == cell {
                break;
            }
            cell = next;
        }
        cell
    }

    pub(crate) fn view(&self, cell: Cell) -> View {
        let cell = self.resolve(cell);
        match cell.tag() {
            Tag::Variable => View::Variable,
            Tag::Integer => View::Number(Number::Small(cell.as_integer())),
            Tag::Boxed => boxed::decode(self.boxed(cell)),
            Tag::List | Tag::Structure => View::Compound(self.key(cell).as_functor()),
            _ => View::Atom(cell.as_functor().name),
        }
    }

    /// The value of a resolved term, if it is a number.
    #[inline(always)]
    pub(crate) fn as_number(&self, cell: Cell) -> Option<Number> {
        match cell.tag() {
            Tag::Integer => Some(Number::Small(cell.as_integer())),
            Tag::Boxed => boxed::decode_number(self.boxed(cell)),
            _ => None,
        }
    }

    /// The name and arity of an atom or a compound term.
    #[inline]
    pub(crate) fn functor(&self, cell: Cell) -> Option<Functor> {
        let cell = self.resolve(cell);
        (cell.is_compound() || cell.tag() == Tag::Atom).then(|| self.key(cell).as_functor())
    }

    /// A word that is equal for any two resolved values that unify.
    #[inline(always)]
    pub(crate) fn key(&self, cell: Cell) -> Cell {
        match cell.tag() {
            Tag::List => Cell::LIST,
            Tag::Structure => self.cells[cell.index()],
            Tag::Boxed => boxed::key(self.boxed(cell)),
            _ => cell,
        }
    }

    /// The addresses of a resolved term's arguments.
    #[inline(always)]
    pub(crate) fn argument_addresses(&self, cell: Cell) -> Range<usize> {
        let start = cell.index();
        match cell.tag() {
            Tag::List => start..start + 2,
            Tag::Structure => start + 1..start + 1 + self.cells[start].as_functor().arity as usize,
            _ => 0..0,
        }
    }

    #[inline]
    pub(crate) fn arguments(&self, cell: Cell) -> &[Cell] {
        self.slice(self.argument_addresses(self.resolve(cell)))
    }

    /// The arguments of `cell`, if it is `name/N`.
    pub(crate) fn matches<const N: usize>(&self, cell: Cell, name: Atom) -> Option<[Cell; N]> {
        (self.functor(cell)?.name == name).then(|| self.arguments(cell).try_into().ok())?
    }

    /// The elements of a list, and the resolved tail that follows them.
    pub(crate) fn elements(&mut self, list: Cell) -> (Vec<Cell>, Cell) {
        let (mut elements, mut tail) = (Vec::new(), self.resolve(list));
        while tail.tag() == Tag::List {
            elements.push(self.at(tail.index()));
            tail = self.resolve(self.at(tail.index() + 1));
        }
        self.charge(elements.len());
        (elements, tail)
    }

    /// How many elements a list has, and the resolved tail that follows them.
    pub(crate) fn measure(&mut self, list: Cell) -> (usize, Cell) {
        let (mut length, mut tail) = (0, self.resolve(list));
        while tail.tag() == Tag::List {
            (length, tail) = (length + 1, self.resolve(self.at(tail.index() + 1)));
        }
        self.charge(length);
        (length, tail)
    }

    /// A new variable that no structure holds.
    #[inline(always)]
    pub(crate) fn new_variable(&mut self) -> Cell {
        let variable = Cell::variable(self.len()).flagged();
        self.cells.push(variable);
        variable
    }

    /// Adds a cell to the structure that is being built. Arguments pass [`Self::embed`] first.
    #[inline(always)]
    pub(crate) fn push(&mut self, cell: Cell) {
        self.cells.push(cell);
    }

    /// Adds a new variable to the structure that is being built.
    #[inline(always)]
    pub(crate) fn push_variable(&mut self) -> Cell {
        let variable = Cell::variable(self.len());
        self.cells.push(variable);
        variable
    }

    /// Resolves a term that a structure is about to hold.
    #[inline(always)]
    pub(crate) fn embed(&mut self, cell: Cell) -> Cell {
        let cell = self.resolve(cell);
        if !cell.is_variable() {
            return cell;
        }
        // Not trailed: to forget that a variable is loose is always safe.
        let held = Cell::variable(cell.index());
        self.cells[cell.index()] = held;
        held
    }

    /// Starts a compound term, whose arguments must be pushed next.
    #[inline(always)]
    pub(crate) fn open(&mut self, functor: Functor) -> Cell {
        let (address, functor) = (self.len(), Cell::functor(functor));
        if functor == Cell::LIST {
            return Cell::pointer(Tag::List, address);
        }
        self.push(functor);
        Cell::pointer(Tag::Structure, address)
    }

    pub(crate) fn compound(&mut self, name: Atom, arguments: &[Cell]) -> Cell {
        let term = self.open(name.with_arity(arguments.len()));
        let mut ground = true;
        for &argument in arguments {
            let argument = self.embed(argument);
            ground &= !argument.is_variable() && !argument.may_hold_variables();
            self.push(argument);
        }
        term.flagged_if(ground)
    }

    /// A compound term whose arguments are new variables.
    pub(crate) fn skeleton(&mut self, functor: Functor) -> Cell {
        let term = self.open(functor);
        for _ in 0..functor.arity {
            self.push_variable();
        }
        term
    }

    pub(crate) fn list(&mut self, elements: &[Cell]) -> Cell {
        elements.iter().rfold(Cell::NIL, |tail, &head| self.compound(Atom::LIST, &[head, tail]))
    }

    pub(crate) fn number(&mut self, number: &Number) -> Cell {
        boxed::encode_number(number, &mut self.cells)
    }

    pub(crate) fn string(&mut self, text: &str) -> Cell {
        boxed::encode_string(text, &mut self.cells)
    }

    /// Overwrites a cell until backtracking. The caller answers for the occurs check.
    #[inline(always)]
    pub(crate) fn assign(&mut self, address: usize, value: Cell) {
        let previous = std::mem::replace(&mut self.cells[address], value);
        if address < self.boundary {
            self.trail.push(Undo { address, previous });
            if address < self.attributed.floor {
                self.notice(address);
            }
        }
    }

    /// Makes the present state one that [`Self::undo`] can come back to.
    #[inline(always)]
    pub(crate) fn mark(&mut self) -> Mark {
        self.boundary = self.len();
        Mark { cells: self.len() as u32, trail: self.trail.len() as u32 }
    }

    /// Gives up the marks that are newer than `mark`.
    #[inline(always)]
    pub(crate) fn commit(&mut self, mark: Mark) {
        self.boundary = mark.cells().max(self.attributed.floor);
    }

    #[inline(always)]
    pub(crate) fn undo(&mut self, mark: Mark) {
        while self.trail.len() > mark.trail as usize {
            if let Some(Undo { address, previous }) = self.trail.pop() {
                self.cells[address] = previous;
            }
        }
        self.cells.truncate(mark.cells());
        if self.is_constrained() {
            self.undo_attributes(mark);
        }
    }

    /// Runs `attempt`, and undoes all that it did.
    pub(crate) fn tentatively<T>(&mut self, attempt: impl FnOnce(&mut Self) -> T) -> T {
        let trial = self.begin_trial();
        let result = attempt(self);
        self.end_trial(trial);
        result
    }

    pub(crate) fn begin_trial(&mut self) -> Trial {
        let queue = std::mem::take(&mut self.attributed.queue);
        Trial { boundary: self.boundary, mark: self.mark(), queue }
    }

    /// Undoes all that was done since `trial` began.
    pub(crate) fn end_trial(&mut self, trial: Trial) {
        self.undo(trial.mark);
        self.boundary = trial.boundary;
        self.attributed.queue = trial.queue;
    }

    /// The header and the words of a box.
    #[inline]
    fn boxed(&self, cell: Cell) -> &[Cell] {
        &self.cells[cell.index()..][..=self.cells[cell.index()].as_header().1]
    }
}

/// Keeps a walk linear on a term whose shared parts make it exponentially large as a tree.
///
/// A walk longer than the heap proves that there is sharing; only then are visits remembered.
struct Visits<K> {
    count: usize,
    unshared: usize,
    seen: FxHashSet<K>,
}

impl<K: Eq + Hash> Visits<K> {
    #[inline(always)]
    fn new(store: &Store) -> Self {
        Self { count: 0, unshared: store.len(), seen: FxHashSet::default() }
    }

    #[inline(always)]
    fn is_new(&mut self, key: K, arity: usize) -> bool {
        self.count += arity;
        self.count <= self.unshared || self.seen.insert(key)
    }
}

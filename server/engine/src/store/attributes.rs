//! Attributed variables, and the other cells that constraint systems keep in the heap.
//!
//! An attributed variable is a plain one that a structure of its attributes follows, so that code
//! which only reads terms need not know of it. The boundary never drops below the newest, so each
//! binding of one is trailed, and only a trailed binding looks for attributes.

use rustc_hash::FxHashSet;

use super::{Cell, Mark, Store, Tag, Undo};
use crate::symbols::Atom;

/// What a variable may carry. An absent one is `[]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Attribute {
    /// Its number in the finite-domain solver.
    Domain,
    /// The goals that wait for it, newest first.
    Suspensions,
    /// Its number in the store of tokens.
    Token,
    /// The clauses whose guards wait for it, newest first.
    Guards,
    /// What `put_attr/3` has given it.
    Modules,
}

/// A cell that backtracking restores and the collector keeps. It starts as `[]`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Root {
    /// Where the finite-domain solver should be.
    Solver,
    /// The mark of the store of tokens.
    Tokens,
    /// The variables that tokens have held.
    TokenVariables,
    /// How often tokens have been told, asked or changed.
    Epoch,
    /// The clauses that have had to wait for their guards, newest first.
    Waiting,
    /// Those of them that wait for tokens.
    Askers,
    /// The last that woke and left choices.
    Woken,
    /// In a derivation, those that have woken and whose bodies are still to run.
    Ready,
    /// Whether bindings are only supposed.
    Supposing,
    /// The values of the goal's variables, for an explanation to name them.
    Values,
    /// How many anchors there are.
    Anchors,
}

const ROOTS: usize = Root::Anchors as usize + 1;
const ATTRIBUTES: usize = Attribute::Modules as usize + 1;
const MARKER: Cell = Cell::functor(Atom::ATTRIBUTES.with_arity(ATTRIBUTES));

/// What is left to do about a change to the store.
pub(crate) enum Wakeup {
    /// The variable that had these attributes is now this resolved term, which may be another
    /// attributed variable.
    Bound([Cell; ATTRIBUTES], Cell),
    Goal(Cell),
}

#[derive(Default)]
pub(super) struct Attributed {
    /// Whether any of this has been used. It stays so.
    pub(super) is_used: bool,
    /// Just above the newest attributed variable.
    pub(super) floor: usize,
    /// The structures of attributes, oldest first.
    blocks: Vec<Cell>,
    /// Goals, and the attributes of variables that have been bound.
    pub(super) queue: Vec<Cell>,
    anchors: Vec<Cell>,
}

impl Attributed {
    pub(super) fn bytes(&self) -> usize {
        (self.blocks.len() + self.queue.len() + self.anchors.len()) * size_of::<Cell>()
    }

    pub(super) fn cells_mut(&mut self) -> impl Iterator<Item = &mut Cell> {
        self.blocks.iter_mut().chain(&mut self.queue).chain(&mut self.anchors)
    }

    pub(super) fn settle_floor(&mut self) {
        self.floor = self.blocks.last().map_or(0, |block| block.index());
    }
}

fn owner(block: Cell) -> Cell {
    Cell::variable(block.index() - 1)
}

impl Store {
    pub(super) fn initial_cells() -> Vec<Cell> {
        vec![Cell::NIL; ROOTS]
    }

    /// Whether a constraint has ever been told, even on a branch that has failed.
    #[inline(always)]
    pub(crate) fn is_constrained(&self) -> bool {
        self.attributed.is_used
    }

    pub(crate) fn root(&self, root: Root) -> Cell {
        self.resolve(self.cells[root as usize])
    }

    pub(crate) fn set_root(&mut self, root: Root, value: Cell) {
        self.attributed.is_used = true;
        self.assign(root as usize, value);
    }

    /// Whether a compound term may be older than the newest choice.
    pub(crate) fn is_trailed(&self, term: Cell) -> bool {
        term.index() < self.boundary
    }

    /// Keeps a term under a number until backtracking. Numbers rise, and may leave gaps.
    pub(crate) fn anchor(&mut self, number: usize, term: Cell) {
        debug_assert!(number >= self.attributed.anchors.len());
        self.attributed.anchors.resize(number, Cell::NIL);
        self.attributed.anchors.push(term);
        self.set_root(Root::Anchors, Cell::count(number + 1));
    }

    pub(crate) fn anchored(&self, number: usize) -> Option<Cell> {
        let term = self.attributed.anchors.get(number).filter(|&&it| it != Cell::NIL)?;
        Some(self.resolve(*term))
    }

    /// No raw word of a box follows a term, so the marker cannot be mistaken.
    fn has_attributes_at(&self, address: usize) -> bool {
        self.cells.get(address + 1) == Some(&MARKER)
    }

    /// Whether `term` is an unbound variable that has ever had an attribute.
    pub(crate) fn is_attributed(&self, term: Cell) -> bool {
        let term = self.resolve(term);
        term.is_variable() && self.has_attributes_at(term.index())
    }

    pub(crate) fn attribute(&self, term: Cell, attribute: Attribute) -> Option<Cell> {
        let address = self.resolve(term).index() + 2 + attribute as usize;
        self.is_attributed(term).then(|| self.cells[address]).filter(|&value| value != Cell::NIL)
    }

    /// Sets an attribute of an unbound variable until backtracking. A plain variable moves, so
    /// resolve it again.
    pub(crate) fn set_attribute(&mut self, variable: Cell, attribute: Attribute, value: Cell) {
        let mut variable = self.resolve(variable);
        debug_assert!(variable.is_variable());
        if !self.has_attributes_at(variable.index()) {
            let moved = self.push_variable();
            self.attributed.blocks.push(Cell::pointer(Tag::Structure, self.len()));
            self.push(MARKER);
            self.cells.extend([Cell::NIL; ATTRIBUTES]);
            self.assign(variable.index(), moved);
            variable = moved;
            self.attributed.is_used = true;
            self.attributed.settle_floor();
            self.boundary = self.boundary.max(self.attributed.floor);
        }
        let value = self.embed(value);
        self.assign(variable.index() + 2 + attribute as usize, value);
    }

    /// The unbound attributed variables, oldest first, whether or not any term holds them.
    pub(crate) fn attributed_variables(&mut self) -> Vec<Cell> {
        self.charge(self.attributed.blocks.len());
        let variables = self.attributed.blocks.iter().map(|&block| owner(block));
        variables.filter(|&variable| self.cells[variable.index()] == variable).collect()
    }

    /// Has the machine call `goal` before it goes on. A failure of the goal is then a failure of
    /// the built-in that scheduled it.
    pub(crate) fn schedule(&mut self, goal: Cell) {
        self.attributed.is_used = true;
        self.attributed.queue.push(goal);
    }

    #[inline(always)]
    pub(crate) fn has_wakeups(&self) -> bool {
        !self.attributed.queue.is_empty()
    }

    /// Empties the queue into `taken`, for [`Self::wakeup`] to read.
    pub(crate) fn take_wakeups(&mut self, taken: &mut Vec<Cell>) {
        taken.append(&mut self.attributed.queue);
    }

    pub(crate) fn wakeup(&self, entry: Cell) -> Wakeup {
        match self.matches(entry, Atom::ATTRIBUTES) {
            Some(attributes) => Wakeup::Bound(attributes, self.resolve(owner(entry))),
            None => Wakeup::Goal(entry),
        }
    }

    /// Follows each trailed assignment below the floor.
    #[cold]
    #[inline(never)]
    pub(super) fn notice(&mut self, address: usize) {
        if !self.has_attributes_at(address) {
            return;
        }
        let value = self.cells[address];
        if value.is_variable() && !self.has_attributes_at(value.index()) {
            // The plain variable is the one to bind, though it is the older.
            self.trail.pop();
            self.cells[address] = Cell::variable(address);
            self.assign(value.index(), Cell::variable(address));
        } else {
            self.attributed.queue.push(Cell::pointer(Tag::Structure, address + 1));
        }
    }

    /// Follows the undoing of the trail. Nothing is queued when a mark is made.
    #[inline(never)]
    pub(super) fn undo_attributes(&mut self, mark: Mark) {
        let anchors = self.root(Root::Anchors);
        let it = &mut self.attributed;
        it.anchors.truncate(if anchors.is_integer() { anchors.index() } else { 0 });
        it.queue.clear();
        while it.blocks.pop_if(|block| block.index() >= mark.cells()).is_some() {}
        it.settle_floor();
        self.boundary = mark.cells();
    }

    /// What the collector must keep for constraints. It forgets the attributes of each variable that
    /// is bound for good.
    pub(super) fn constraint_roots(&mut self) -> Vec<Cell> {
        let mut blocks = std::mem::take(&mut self.attributed.blocks);
        if !blocks.is_empty() && !self.has_wakeups() {
            let trailed = self.trail.iter().map(|&Undo { address, .. }| address);
            let trailed: FxHashSet<_> = trailed.filter(|&it| self.has_attributes_at(it)).collect();
            blocks.retain(|&block| {
                let variable = owner(block);
                self.cells[variable.index()] == variable || trailed.contains(&variable.index())
            });
        }
        let mut roots: Vec<_> =
            (0..ROOTS).map(Cell::variable).chain(blocks.iter().map(|&it| owner(it))).collect();
        self.attributed.blocks = blocks;
        roots.extend(self.attributed.cells_mut().map(|cell| *cell));
        roots
    }
}

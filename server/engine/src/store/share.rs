//! Records of terms that are too large as trees: each different subterm is kept once.
//!
//! The cells depend only on the tree, and not on what the heap happens to share, so that two such
//! records are still equal exactly when their terms are variants.

use rustc_hash::FxHashMap;

use super::{Cell, Store, Tag};
use crate::Stop;

/// What a subterm takes in the two tables beside its cells, roughly.
const OVERHEAD: usize = 96;

struct Copier<'s> {
    store: &'s Store,
    cells: Vec<Cell>,
    /// The copy of each resolved pointer that has one.
    copies: FxHashMap<Cell, Cell>,
    /// The same, by tag and contents.
    unique: FxHashMap<(Tag, Box<[Cell]>), Cell>,
}

impl Store {
    /// The cells of a record of `terms`.
    pub(super) fn copy_shared(&mut self, terms: &[Cell]) -> Result<Vec<Cell>, Stop> {
        let (copies, unique) = Default::default();
        let mut copier = Copier { store: self, cells: terms.to_vec(), copies, unique };
        for (address, &term) in terms.iter().enumerate() {
            copier.cells[address] = copier.copy(term)?;
        }
        let cells = copier.cells;
        self.charge(16 * cells.len());
        Ok(cells)
    }
}

impl Copier<'_> {
    fn copy(&mut self, root: Cell) -> Result<Cell, Stop> {
        let store = self.store;
        let visit = |term| (store.resolve(term), store.argument_addresses(store.resolve(term)));
        let mut path = Vec::from_iter(self.copied(root).is_none().then(|| visit(root)));
        while let Some((term, rest)) = path.last_mut() {
            if let Some(address) = rest.find(|&it| self.copied(store.at(it)).is_none()) {
                path.push(visit(store.at(address)));
            } else {
                let copy = self.add(*term);
                self.copies.insert(*term, copy);
                path.pop();
            }
            let subterms = self.copies.len() + path.len();
            store.afford(2 * size_of_val(&*self.cells) + OVERHEAD * subterms)?;
        }
        Ok(self.copied(root).expect("the walk ends at its root"))
    }

    fn copied(&self, term: Cell) -> Option<Cell> {
        let term = self.store.resolve(term);
        if term.is_pointer() { self.copies.get(&term).copied() } else { Some(term) }
    }

    /// Copies a resolved pointer whose arguments have their copies.
    fn add(&mut self, term: Cell) -> Cell {
        let (store, tag, address) = (self.store, term.tag(), self.cells.len());
        let contents = match tag {
            Tag::Variable => [Cell::variable(address)].into(),
            Tag::Boxed => store.boxed(term).into(),
            _ => {
                let functor = (tag == Tag::Structure).then(|| store.key(term));
                let arguments = store.arguments(term).iter().filter_map(|&it| self.copied(it));
                functor.into_iter().chain(arguments).collect()
            }
        };
        *self.unique.entry((tag, contents)).or_insert_with_key(|(_, contents)| {
            self.cells.extend_from_slice(contents);
            let is_ground = |it: &Cell| !it.is_variable() && !it.may_hold_variables();
            let is_ground = term.is_compound() && contents.iter().all(is_ground);
            Cell::pointer(tag, address).flagged_if(is_ground)
        })
    }
}

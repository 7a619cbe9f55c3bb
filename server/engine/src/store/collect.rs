//! Garbage collection: mark, then slide.
//!
//! Sliding keeps cells in the order of their birth, which backtracking and the order of variables
//! rest on. A live cell's new address is the number of live cells below it.

use super::record::for_each_term;
use super::{Cell, Mark, Store, Tag};

impl Store {
    /// Frees all that `roots` and the trail do not reach. `marks` are those in force, oldest first.
    pub(crate) fn collect(&mut self, roots: &mut [&mut [Cell]], marks: &mut [&mut Mark]) {
        self.tidy_trail(marks);
        let constraints = self.constraint_roots();
        let mut live = Live::new(self.len());
        let mut pending = Vec::new();
        let trailed = self.trail.iter().flat_map(|u| [Cell::variable(u.address), u.previous]);
        for root in
            roots.iter().flat_map(|cells| cells.iter().copied()).chain(trailed).chain(constraints)
        {
            pending.push(root);
            self.trace(&mut pending, &mut live);
        }
        live.count();

        let mut length = 0;
        for address in live.addresses() {
            self.cells[length] = self.cells[address];
            length += 1;
        }
        self.cells.truncate(length);
        for_each_term(&mut self.cells, |cell| live.forward(cell));
        roots.iter_mut().flat_map(|cells| cells.iter_mut()).for_each(|cell| live.forward(cell));
        self.attributed.cells_mut().for_each(|cell| live.forward(cell));
        self.attributed.settle_floor();
        for undo in &mut self.trail {
            undo.address = live.below(undo.address);
            live.forward(&mut undo.previous);
        }
        for mark in marks {
            mark.cells = live.below(mark.cells()) as u32;
        }
        self.boundary = live.below(self.boundary);
        self.charge(length);
    }

    /// Drops the entries that cuts have made needless: those for cells that backtracking frees.
    fn tidy_trail(&mut self, marks: &mut [&mut Mark]) {
        let (mut kept, mut next, mut boundary, end) = (0, 0, 0, self.trail.len());
        let mut keep_until = |end: usize, boundary: usize| {
            for index in next..end {
                if self.trail[index].address < boundary {
                    self.trail[kept] = self.trail[index];
                    kept += 1;
                }
            }
            next = end;
            kept
        };
        for mark in marks {
            mark.trail = keep_until(mark.trail as usize, boundary) as u32;
            boundary = mark.cells();
        }
        let length = keep_until(end, boundary);
        self.trail.truncate(length);
    }

    fn trace(&self, pending: &mut Vec<Cell>, live: &mut Live) {
        while let Some(cell) = pending.pop() {
            let start = cell.index();
            let addresses = match cell.tag() {
                Tag::Variable => start..start + 1,
                Tag::List => start..start + 2,
                Tag::Structure if live.insert(start) => self.argument_addresses(cell),
                Tag::Boxed if live.insert(start) => {
                    (start..start + self.boxed(cell).len()).for_each(|word| _ = live.insert(word));
                    continue;
                }
                _ => continue,
            };
            for address in addresses.rev() {
                if live.insert(address) && self.cells[address].is_pointer() {
                    pending.push(self.cells[address]);
                }
            }
        }
    }
}

/// The set of live addresses.
struct Live {
    words: Vec<u64>,
    /// How many live addresses are below each word.
    counts: Vec<u32>,
}

impl Live {
    fn new(cells: usize) -> Self {
        Self { words: vec![0; cells / 64 + 1], counts: Vec::new() }
    }

    fn insert(&mut self, address: usize) -> bool {
        let (word, bit) = (&mut self.words[address / 64], 1 << (address % 64));
        let new = *word & bit == 0;
        *word |= bit;
        new
    }

    fn count(&mut self) {
        let mut total = 0;
        self.counts.extend(self.words.iter().map(|word| {
            total += word.count_ones();
            total - word.count_ones()
        }));
    }

    fn below(&self, address: usize) -> usize {
        let lower = self.words[address / 64] & ((1 << (address % 64)) - 1);
        (self.counts[address / 64] + lower.count_ones()) as usize
    }

    fn forward(&self, cell: &mut Cell) {
        if cell.is_pointer() {
            *cell = cell.moved_to(self.below(cell.index()));
        }
    }

    fn addresses(&self) -> impl Iterator<Item = usize> {
        self.words.iter().enumerate().flat_map(|(index, &word)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let bit = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
                rest &= rest - 1;
                Some(index * 64 + bit)
            })
        })
    }
}

//! The objects of the category: strings of sorts.

use std::{fmt, iter};

use smallvec::SmallVec;

use crate::Error;
use crate::notation::superscript;

/// What a wire carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    /// A term, written `t`.
    Term,
    /// A goal, written `p`.
    Goal,
}

/// The sorts of a row of wires, such as `t²` or `p`. The empty one is `ε`.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Interface {
    /// No run is empty, and neighbours differ in sort.
    runs: SmallVec<[(Sort, usize); 1]>,
}

impl Interface {
    /// `tⁿ`.
    pub fn terms(n: usize) -> Self {
        Self::repeat(Sort::Term, n)
    }

    /// `pⁿ`.
    pub fn goals(n: usize) -> Self {
        Self::repeat(Sort::Goal, n)
    }

    /// The number of wires.
    pub fn len(&self) -> usize {
        self.runs.iter().map(|&(_, count)| count).sum()
    }

    /// Whether it is `ε`.
    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    /// The sort of each wire.
    pub fn sorts(&self) -> impl Iterator<Item = Sort> {
        self.runs.iter().flat_map(|&(sort, count)| iter::repeat_n(sort, count))
    }

    pub(crate) fn append(&mut self, other: &Self) {
        other.runs.iter().for_each(|&(sort, count)| self.push(sort, count));
    }

    /// The first `wires` wires, and the others.
    pub(crate) fn split_at(&self, mut wires: usize) -> (Self, Self) {
        let (mut first, mut rest) = (Self::default(), Self::default());
        for &(sort, count) in &self.runs {
            let taken = count.min(wires);
            first.push(sort, taken);
            rest.push(sort, count - taken);
            wires -= taken;
        }
        (first, rest)
    }

    pub(crate) fn must_be(&self, expected: &Self) -> Result<(), Error> {
        if self == expected {
            Ok(())
        } else {
            Err(Error::Mismatch { expected: expected.clone(), found: self.clone() })
        }
    }

    fn repeat(sort: Sort, count: usize) -> Self {
        let mut interface = Self::default();
        interface.push(sort, count);
        interface
    }

    fn push(&mut self, sort: Sort, count: usize) {
        match self.runs.last_mut() {
            Some((last, run)) if *last == sort => *run += count,
            _ if count > 0 => self.runs.push((sort, count)),
            _ => {}
        }
    }
}

impl From<Sort> for Interface {
    fn from(sort: Sort) -> Self {
        Self::repeat(sort, 1)
    }
}

impl FromIterator<Sort> for Interface {
    fn from_iter<I: IntoIterator<Item = Sort>>(sorts: I) -> Self {
        let mut interface = Self::default();
        sorts.into_iter().for_each(|sort| interface.push(sort, 1));
        interface
    }
}

impl fmt::Display for Interface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        for &(sort, count) in &self.runs {
            text.push(if sort == Sort::Term { 't' } else { 'p' });
            if count > 1 {
                text.push_str(&superscript(count));
            }
        }
        f.pad(if text.is_empty() { "ε" } else { &text })
    }
}

impl fmt::Debug for Interface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

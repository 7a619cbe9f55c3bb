//! Finds a short arrow for a tuple.
//!
//! Every tuple is some wiring, which delivers each variable to the places where it occurs, followed
//! by the symbols, which use each wire once. The two are found apart, and then drawn together.

mod interchange;
mod symbols;
mod untangle;
mod wiring;

use crate::{Arrow, Error, Node, Tuple};

impl Tuple {
    /// A short arrow that evaluates to this tuple, with its conjunctions nested as they are here.
    /// Its depth is logarithmic in the size of the terms.
    ///
    /// # Errors
    /// If the terms, written out, or the arrow would pass [`MAX_SIZE`](crate::MAX_SIZE).
    pub fn arrow(&self) -> Result<Arrow, Error> {
        let symbols = self.linear_arrow()?;
        let wiring = wiring::arrow(self.source(), &self.occurrences())?;
        interchange::compose(&wiring, &symbols)
    }

    /// [`Tuple::arrow`], with no time spent on making it short.
    pub(crate) fn quick_arrow(&self) -> Result<Arrow, Error> {
        let symbols = self.linear_arrow()?;
        Arrow::seq([wiring::quick_arrow(self.source(), &self.occurrences())?, symbols])
    }

    /// The arrow without wiring that builds its terms from their [`Tuple::occurrences`].
    pub(crate) fn linear_arrow(&self) -> Result<Arrow, Error> {
        symbols::arrow(self)
    }

    /// The variables as they occur, from left to right.
    pub(crate) fn occurrences(&self) -> Vec<usize> {
        let mut pending: Vec<_> = self.roots().iter().rev().collect();
        let mut occurrences = Vec::new();
        while let Some(&id) = pending.pop() {
            match self.get(id) {
                Node::Variable(index) => occurrences.push(index),
                Node::Apply(_, arguments) => pending.extend(arguments.iter().rev()),
            }
        }
        occurrences
    }
}

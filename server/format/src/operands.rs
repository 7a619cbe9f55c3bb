//! Walks a run of infix operators from left to right, without recursion.

use tilelp_syntax::Subterm;

use crate::Untouched;
use crate::cursor::Cursor;

/// The operands of a run. One that stands in brackets is not opened.
pub(crate) struct Operands<'t, F> {
    pending: Vec<Subterm<'t>>,
    belongs: F,
}

impl<'t, F: Fn(Subterm<'_>) -> bool> Operands<'t, F> {
    /// The run of the infix operator at the top of `term`, and of those in it that `belongs` accepts.
    pub(crate) fn new(term: Subterm<'t>, belongs: F) -> Self {
        Self { pending: term.arguments().iter().rev().collect(), belongs }
    }

    pub(crate) fn remain(&self) -> bool {
        !self.pending.is_empty()
    }

    /// The operand that starts at the cursor.
    pub(crate) fn next(&mut self, cursor: &Cursor<'_>) -> Result<Subterm<'t>, Untouched> {
        loop {
            let term = self.pending.pop().ok_or(Untouched::Fragile)?;
            if !cursor.is_at(term, &self.belongs) {
                return Ok(term);
            }
            self.pending.extend(term.arguments().iter().rev());
        }
    }
}

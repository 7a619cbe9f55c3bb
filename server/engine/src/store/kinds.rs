//! The kinds of term that type tests tell apart.

use super::cell::BoxKind;
use super::{Cell, Store, Tag};

/// A set of kinds, one bit each.
pub(crate) type Kinds = u8;

pub(crate) const VARIABLE: Kinds = 1;
pub(crate) const COMPOUND: Kinds = 1 << 1;
pub(crate) const INTEGER: Kinds = 1 << 2;
pub(crate) const FLOAT: Kinds = 1 << 3;
pub(crate) const STRING: Kinds = 1 << 4;
pub(crate) const ATOM: Kinds = 1 << 5;
/// The empty list, which is atomic and no atom.
const NIL: Kinds = 1 << 6;

impl Store {
    /// Whether a resolved term is of one of these kinds.
    #[inline(always)]
    pub(crate) fn is_of(&self, term: Cell, kinds: Kinds) -> bool {
        const BY_TAG: [Kinds; 8] = [VARIABLE, COMPOUND, COMPOUND, 0, INTEGER, ATOM, 0, 0];
        let kind = match term.tag() {
            Tag::Boxed => match self.at(term.index()).as_header().0 {
                BoxKind::Float => FLOAT,
                BoxKind::Positive | BoxKind::Negative => INTEGER,
                BoxKind::String => STRING,
            },
            _ if term == Cell::NIL => NIL,
            tag => BY_TAG[tag as usize],
        };
        kind & kinds != 0
    }
}

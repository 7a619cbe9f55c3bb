//! Columns and rows of tiles. A row is a column reflected in the diagonal, so each construction
//! is written once, as a column.

use crate::{Arrow, Composition, Error, Label, Pasting, Proof, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    /// Takes a part of the initial configuration across the whole trigger.
    Column,
    /// Takes a part of the trigger across the whole initial configuration.
    Row,
}

impl Direction {
    pub(super) fn other(self) -> Self {
        if self == Self::Column { Self::Row } else { Self::Column }
    }

    /// In a column, horizontal composition.
    pub(crate) fn across(self, parts: impl IntoIterator<Item = Proof>) -> Result<Proof, Error> {
        self.other().down(parts)
    }

    /// In a column, vertical composition.
    pub(crate) fn down(self, parts: impl IntoIterator<Item = Proof>) -> Result<Proof, Error> {
        let how =
            if self == Self::Column { Composition::Vertical } else { Composition::Horizontal };
        tidy(how, parts)
    }

    /// In a column, the identity that keeps a configuration.
    pub(super) fn keep(self, arrow: Arrow) -> Proof {
        self.other().pass(arrow)
    }

    /// In a column, the identity that passes an observation on.
    pub(super) fn pass(self, arrow: Arrow) -> Proof {
        match self {
            Self::Column => Proof::horizontal_identity(arrow),
            Self::Row => Proof::vertical_identity(arrow),
        }
    }
}

pub(crate) fn beside(parts: impl IntoIterator<Item = Proof>) -> Result<Proof, Error> {
    tidy(Composition::Parallel, parts)
}

/// `proof`, with idle wires on both sides.
pub(super) fn whiskered(before: usize, proof: Proof, after: usize) -> Result<Proof, Error> {
    let idle = |wires| Proof::vertical_identity(Arrow::id(wires));
    beside([idle(before), proof, idle(after)])
}

/// Composes without the units of the composition, and without nesting it in itself. A permutation
/// stays in one piece, to be folded as one.
fn tidy(how: Composition, parts: impl IntoIterator<Item = Proof>) -> Result<Proof, Error> {
    let (mut kept, mut unit) = (Vec::new(), None);
    for part in parts {
        match part.form() {
            Pasting::Composite(inner, parts) if inner == how && part.role() == Role::Work => {
                kept.extend_from_slice(parts);
            }
            _ if is_unit(how, &part) => unit = Some(part),
            _ => kept.push(part),
        }
    }
    if kept.is_empty() { Proof::compose(how, unit) } else { Proof::compose(how, kept) }
}

fn is_unit(how: Composition, proof: &Proof) -> bool {
    let Pasting::Cell(Label::Identity, tile) = proof.form() else { return false };
    match how {
        Composition::Horizontal => tile.initial().is_identity(),
        Composition::Vertical => tile.trigger().is_identity(),
        Composition::Parallel => {
            tile.borders().iter().all(|it| it.is_identity() && it.source().is_empty())
        }
    }
}

//! Pastings: how a tile is composed from clause, basic and identity tiles.
//! Bruni, Montanari and Rossi, "Double categories and tile logic".

use std::fmt;
use std::sync::Arc;

use smol_str::SmolStr;

use crate::{Arrow, BasicTile, Error, MAX_DEPTH, MAX_PASTING, Tile};

/// A pasting of tiles. It claims nothing until [`check`](crate::check()) accepts it. Cloning is cheap.
///
/// It nests at most [`MAX_DEPTH`] deep, so it is safe to recurse over.
#[derive(Clone, Debug)]
pub struct Proof(Arc<Inner>);

#[derive(Debug)]
struct Inner {
    kind: Kind,
    cells: usize,
    size: usize,
    depth: usize,
    role: Role,
}

#[derive(Debug)]
enum Kind {
    Cell(Label, Tile),
    Composite(Composition, Box<[Proof]>),
}

/// The outermost constructor of a [`Proof`].
#[derive(Clone, Copy, Debug)]
pub enum Pasting<'a> {
    /// One tile, and what it claims to be.
    Cell(&'a Label, &'a Tile),
    /// Two or more pastings.
    Composite(Composition, &'a [Proof]),
}

/// A way to put tiles together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Composition {
    /// From left to right: each one's effect is the next one's trigger.
    Horizontal,
    /// From the top down: each one's final configuration is the next one's initial.
    Vertical,
    /// Side by side, with no border in common.
    Parallel,
}

/// What a cell claims to be. It prints as the cell's name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Label {
    /// The tile of the clause with this name.
    Clause(SmolStr),
    /// A tile of the basis.
    Basic(BasicTile),
    /// A horizontal or a vertical identity, named `id`.
    Identity,
    /// A step of a control construct or a built-in predicate. It is taken on trust, and the
    /// paper's theorems do not cover it.
    Opaque(SmolStr),
}

/// What a pasting does. A view folds away all but the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// It has identities only.
    Identity,
    /// It has identities and `R_γ` only, so it just reorders wires.
    Permutation,
    /// It has some other cell.
    Work,
}

impl Proof {
    /// One cell.
    pub fn cell(label: Label, tile: Tile) -> Self {
        let role = match &label {
            Label::Identity => Role::Identity,
            Label::Basic(basic) if *basic == BasicTile::R_SWAP => Role::Permutation,
            _ => Role::Work,
        };
        let size = tile.borders().into_iter().map(Arrow::size).sum();
        Self(Arc::new(Inner { kind: Kind::Cell(label, tile), cells: 1, size, depth: 0, role }))
    }

    /// A basic tile as a cell.
    pub fn basic(basic: BasicTile) -> Self {
        let tile = basic.tile();
        Self::cell(Label::Basic(basic), tile)
    }

    /// The cell that leaves a configuration as it is.
    pub fn vertical_identity(configuration: Arrow) -> Self {
        Self::cell(Label::Identity, Tile::vertical_identity(configuration))
    }

    /// The cell that passes an observation on.
    pub fn horizontal_identity(observation: Arrow) -> Self {
        Self::cell(Label::Identity, Tile::horizontal_identity(observation))
    }

    /// Puts pastings together, without looking at their borders. One alone is itself, and none
    /// are the identity of `ε`.
    ///
    /// # Errors
    /// If the result would pass [`MAX_PASTING`] or [`MAX_DEPTH`].
    pub fn compose(how: Composition, parts: impl IntoIterator<Item = Self>) -> Result<Self, Error> {
        let parts: Box<[Self]> = parts.into_iter().collect();
        let size = parts.iter().map(Self::size).fold(0, usize::saturating_add);
        let depth = parts.iter().map(|part| part.0.depth + 1).max().unwrap_or(0);
        match &*parts {
            _ if size > MAX_PASTING => Err(Error::PastingTooLarge),
            [] => Ok(Self::vertical_identity(Arrow::id(0))),
            [only] => Ok(only.clone()),
            _ if depth > MAX_DEPTH => Err(Error::PastingTooDeep),
            _ => {
                let cells = parts.iter().map(Self::cells).sum();
                let role = parts.iter().map(Self::role).fold(Role::Identity, Role::max);
                let kind = Kind::Composite(how, parts);
                Ok(Self(Arc::new(Inner { kind, cells, size, depth, role })))
            }
        }
    }

    /// Its outermost constructor.
    pub fn form(&self) -> Pasting<'_> {
        match &self.0.kind {
            Kind::Cell(label, tile) => Pasting::Cell(label, tile),
            Kind::Composite(how, parts) => Pasting::Composite(*how, parts),
        }
    }

    /// Whether a view may fold it away.
    pub fn role(&self) -> Role {
        self.0.role
    }

    /// The number of its cells.
    pub fn cells(&self) -> usize {
        self.0.cells
    }

    /// The number of parts in the borders of all its cells.
    pub fn size(&self) -> usize {
        self.0.size
    }

    /// Its cells in order, without identities and permutations.
    pub fn working_cells(&self) -> impl Iterator<Item = (&Label, &Tile)> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            loop {
                let next = pending.pop()?;
                match next.form() {
                    _ if next.role() != Role::Work => {}
                    Pasting::Cell(label, tile) => return Some((label, tile)),
                    Pasting::Composite(_, parts) => pending.extend(parts.iter().rev()),
                }
            }
        })
    }

    /// The tile that it composes, with borders as long as the pasting makes them:
    /// [`Tile::shortened`] makes them readable.
    ///
    /// # Errors
    /// If two neighbours differ about their common border, or an arrow passes a limit.
    pub fn tile(&self) -> Result<Tile, Error> {
        match self.form() {
            Pasting::Cell(_, tile) => Ok(tile.clone()),
            Pasting::Composite(how, parts) => {
                Tile::compose(how, &parts.iter().map(Self::tile).collect::<Result<Vec<_>, _>>()?)
            }
        }
    }

    /// What tells it from other pastings, if it may occur more than once.
    pub(crate) fn shared_address(&self) -> Option<usize> {
        (Arc::strong_count(&self.0) > 1).then(|| Arc::as_ptr(&self.0).addr())
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Clause(name) | Self::Opaque(name) => f.pad(name),
            Self::Basic(basic) => basic.fmt(f),
            Self::Identity => f.pad("id"),
        }
    }
}

//! The basic tiles, from which every pullback is pasted.
//! Bruni, Montanari and Rossi, "Finitary presentation of pullbacks".

use std::fmt;

use rustc_hash::FxHashSet;

use crate::{Arrow, Symbol, SymbolKind, Tile};

/// A tile of the pullback basis. It prints as its name in the paper.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BasicTile(Kind);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    R(Symbol),
    D(Symbol),
    DHat(Symbol),
    RDup,
    RSwap,
    DDup,
}

/// `R_f`, `D_f` and `D̂_f` for each distinct function symbol in turn, then `R_∇`, `R_γ` and `D_∇`.
/// Other symbols have no basic tiles.
pub fn basis<'a>(symbols: impl IntoIterator<Item = &'a Symbol>) -> Vec<BasicTile> {
    let mut seen = FxHashSet::default();
    symbols
        .into_iter()
        .filter(|&symbol| symbol.kind() == SymbolKind::Function && seen.insert(symbol))
        .flat_map(|f| [Kind::R(f.clone()), Kind::D(f.clone()), Kind::DHat(f.clone())])
        .chain([Kind::RDup, Kind::RSwap, Kind::DDup])
        .map(BasicTile)
        .collect()
}

impl BasicTile {
    pub(crate) const R_DUP: Self = Self(Kind::RDup);
    pub(crate) const R_SWAP: Self = Self(Kind::RSwap);
    pub(crate) const D_DUP: Self = Self(Kind::DDup);

    pub(crate) fn r(f: &Symbol) -> Self {
        Self(Kind::R(f.clone()))
    }

    pub(crate) fn d(f: &Symbol) -> Self {
        Self(Kind::D(f.clone()))
    }

    pub(crate) fn d_hat(f: &Symbol) -> Self {
        Self(Kind::DHat(f.clone()))
    }

    pub(crate) fn kind(&self) -> &Kind {
        &self.0
    }

    /// The function symbol that it is for, unless it is common to all programs.
    pub fn symbol(&self) -> Option<&Symbol> {
        match &self.0 {
            Kind::R(f) | Kind::D(f) | Kind::DHat(f) => Some(f),
            Kind::RDup | Kind::RSwap | Kind::DDup => None,
        }
    }

    /// Its borders.
    pub fn tile(&self) -> Tile {
        match &self.0 {
            Kind::R(f) => cancel(Arrow::symbol(f.clone())),
            Kind::D(f) => bind(f),
            Kind::DHat(f) => bind(f).transposed(),
            Kind::RDup => cancel(Arrow::dup(1)),
            Kind::RSwap => cancel(Arrow::swap(1, 1)),
            Kind::DDup => Tile {
                initial: Arrow::parallel(&[Arrow::dup(1), Arrow::id(1)]),
                trigger: Arrow::parallel(&[Arrow::id(1), Arrow::dup(1)]),
                effect: Arrow::dup(1),
                r#final: Arrow::dup(1),
            },
        }
    }
}

/// The pullback of a monomorphism and itself.
fn cancel(arrow: Arrow) -> Tile {
    let id = Arrow::identity(arrow.source().clone());
    Tile { initial: arrow.clone(), trigger: arrow, effect: id.clone(), r#final: id }
}

/// The pullback that binds a variable to a term built with `symbol`.
fn bind(symbol: &Symbol) -> Tile {
    let (f, n) = (Arrow::symbol(symbol.clone()), symbol.arity());
    Tile {
        initial: Arrow::parallel(&[f.clone(), Arrow::id(1)]),
        trigger: Arrow::dup(1),
        effect: Arrow::sequence(&[Arrow::dup(n), Arrow::parallel(&[Arrow::id(n), f.clone()])]),
        r#final: f,
    }
}

impl fmt::Display for BasicTile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (letter, index) = match &self.0 {
            Kind::R(symbol) => ("R", symbol.name()),
            Kind::D(symbol) => ("D", symbol.name()),
            Kind::DHat(symbol) => ("D̂", symbol.name()),
            Kind::RDup => ("R", "∇"),
            Kind::RSwap => ("R", "γ"),
            Kind::DDup => ("D", "∇"),
        };
        // A program may have symbols of its own with the names of the wiring.
        let quote = if self.symbol().is_some() && matches!(index, "∇" | "γ") { "'" } else { "" };
        f.pad(&format!("{letter}_{quote}{index}{quote}"))
    }
}

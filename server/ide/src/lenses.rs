//! The ways into the tile view that stand above clauses, goals and claims.

use tilelp_syntax::Span;

use crate::Snapshot;
use crate::wording::shorten;

/// The most lenses in one file: editors lay all of them out at once.
const LENSES: usize = 10_000;

/// The most characters of a tile's name.
const NAME_WIDTH: usize = 60;

/// A label that opens the tile view at the start of its span.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lens {
    /// What it stands above.
    pub span: Span,
    /// Its text.
    pub title: String,
}

impl Snapshot {
    /// One for each clause, goal and `% @equiv`, in the order of the text.
    pub fn lenses(&self) -> Vec<Lens> {
        let tiles = self.tile_names().map(|(item, name)| {
            (item.place(item.span), format!("tile {}", shorten(&name, NAME_WIDTH)))
        });
        let goals = self.goals().filter_map(|goal| Some((goal.span()?, "derivation".into())));
        let claims = self.annotations().equivalences.iter().map(|it| (it.span, "compare".into()));
        let all = tiles.take(LENSES).chain(goals.take(LENSES)).chain(claims.take(LENSES));
        let mut lenses: Vec<_> = all.map(|(span, title)| Lens { span, title }).collect();
        lenses.sort_by_key(|lens| lens.span);
        lenses.truncate(LENSES);
        lenses
    }
}

//! What `% @tile` and `% @equiv` claim, and the edits that keep annotations right.

mod border;
mod equivalence;
mod write;

use tilelp_engine::{Cancellation, Limits};
use tilelp_syntax::{EquivAnnotation, Located, TileAnnotation};

pub(crate) use border::BorderCheck;
pub(crate) use equivalence::split_claim;
pub(crate) use write::actions;

use crate::{Diagnostic, PinStatus, Place, Snapshot};

/// Something that an annotation says, and whether it holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Claim {
    /// What it is about, in a few words.
    pub name: String,
    /// Where it is written.
    pub place: Place,
    /// How it fared.
    pub status: PinStatus,
    /// Its mark, if it failed.
    pub diagnostic: Option<Diagnostic>,
}

impl Snapshot {
    /// Checks the claims about the borders of tiles, which takes no search.
    pub fn tile_claims(&self) -> Vec<Claim> {
        self.border_checks().iter().map(|check| check.claim(self)).collect()
    }

    /// Checks each `% @equiv`, which may take as long as a goal.
    pub fn equiv_claims(&self, limits: &Limits, cancellation: &Cancellation) -> Vec<Claim> {
        let claims = self.annotations().equivalences.iter();
        claims.map(|it| self.check_equivalence(it, limits, cancellation)).collect()
    }

    /// The `% @tile` that the cursor touches.
    pub(crate) fn tile_annotation_at(&self, offset: u32) -> Option<&TileAnnotation> {
        let all = &self.annotations().tiles;
        all.get(all.partition_point(|it| it.span.end < offset)).filter(|it| it.span.touches(offset))
    }

    /// The `% @equiv` that the cursor touches.
    pub(crate) fn equiv_annotation_at(&self, offset: u32) -> Option<&EquivAnnotation> {
        let all = &self.annotations().equivalences;
        all.get(all.partition_point(|it| it.span.end < offset)).filter(|it| it.span.touches(offset))
    }

    /// The item that the cursor touches, or whose `% @tile` it touches.
    pub(crate) fn annotated_item_at(&self, offset: u32) -> Option<Located<'_>> {
        let annotated = self.tile_annotation_at(offset).and_then(|it| it.clause);
        annotated.map(|index| self.source().get(index)).or_else(|| self.source().item_at(offset))
    }

    /// The last `% @tile` before a clause.
    pub(crate) fn annotation_of(&self, item: Located<'_>) -> Option<&TileAnnotation> {
        let all = &self.annotations().tiles;
        let before = all.partition_point(|it| it.clause.is_some_and(|index| index <= item.index));
        all[..before].last().filter(|it| it.clause == Some(item.index))
    }
}

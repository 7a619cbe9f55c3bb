//! Renames a tile.

use tilelp_syntax::Span;

use super::RenameError;
use crate::{Snapshot, TextEdit};

impl Snapshot {
    /// The tile's name that the cursor touches.
    pub(super) fn tile_name_at(&self, offset: u32) -> Option<Span> {
        self.tile_annotation_at(offset)?.name.filter(|name| name.touches(offset))
    }

    /// The edits that give that tile another name.
    pub(super) fn rename_tile(
        &self,
        offset: u32,
        name: &str,
    ) -> Result<Vec<TextEdit>, RenameError> {
        let span = self.tile_name_at(offset).ok_or(RenameError::NoName)?;
        if name.is_empty() || name.contains(|c: char| c.is_whitespace() || c.is_control()) {
            return Err(RenameError::NotAWord);
        }
        let own = self.tile_annotation_at(offset).and_then(|it| it.clause);
        match self.tile_names().find(|(item, other)| other == name && Some(item.index) != own) {
            Some((item, name)) => {
                let line = self.document().line(item.place(item.span).start);
                Err(RenameError::TileTaken { name, line })
            }
            None => Ok(vec![TextEdit { span, text: name.into() }]),
        }
    }
}

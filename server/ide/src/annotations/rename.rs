//! Renames a tile.

use tilelp_syntax::Span;

use crate::{Snapshot, TextEdit};

/// Why a tile cannot be given a name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RenameError {
    /// The cursor is not on a name.
    #[error("only the name after `% @tile` can be renamed")]
    NoName,
    /// The new name would not be read back.
    #[error("a tile's name is one word, without spaces")]
    NotAWord,
    /// Another tile has the new name.
    #[error("the tile of the clause on line {line} is already named {name}")]
    Taken {
        /// The new name.
        name: String,
        /// Where the other clause starts.
        line: usize,
    },
}

impl Snapshot {
    /// The tile's name that the cursor touches.
    pub fn tile_name_at(&self, offset: u32) -> Option<Span> {
        self.tile_annotation_at(offset)?.name.filter(|name| name.touches(offset))
    }

    /// The edits that give that tile another name.
    ///
    /// # Errors
    ///
    /// If there is no name at `offset`, or the new one is malformed or taken.
    pub fn rename(&self, offset: u32, name: &str) -> Result<Vec<TextEdit>, RenameError> {
        let span = self.tile_name_at(offset).ok_or(RenameError::NoName)?;
        if name.is_empty() || name.contains(|c: char| c.is_whitespace() || c.is_control()) {
            return Err(RenameError::NotAWord);
        }
        let own = self.tile_annotation_at(offset).and_then(|it| it.clause);
        match self.tile_names().find(|(item, other)| other == name && Some(item.index) != own) {
            Some((item, name)) => {
                let line = self.document().line(item.place(item.span).start);
                Err(RenameError::Taken { name, line })
            }
            None => Ok(vec![TextEdit { span, text: name.into() }]),
        }
    }
}

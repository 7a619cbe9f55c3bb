//! Renames a predicate, a variable or a tile, or says why that would change the program.

mod hazards;
mod predicate;
mod tile;
mod variable;

use tilelp_syntax::Span;

use crate::{Codebase, Document, Snapshot, TextEdit};

/// The edits to one document.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DocumentEdits {
    /// The text that they are made for.
    pub document: Document,
    /// In order. They do not overlap.
    pub edits: Vec<TextEdit>,
}

/// Why something cannot be given a name. Each `at` reads `line 3`, or `line 3 of lib.pl`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's message says what it is")]
pub enum RenameError {
    #[error("only a predicate, a variable or the name after `% @tile` can be renamed")]
    NoName,
    #[error("a tile's name is one word, without spaces")]
    NotAWord,
    #[error("the tile of the clause on line {line} is already named {name}")]
    TileTaken { name: String, line: usize },
    #[error("a variable's name is one word that starts with a capital letter or `_`")]
    NotAVariable,
    #[error("{name} is already a variable here")]
    VariableTaken { name: String },
    #[error("{name} occurs more than once, but each `_` is a variable of its own")]
    Shared { name: String },
    #[error("the pinned answers leave {old} out, but would have to show {new}")]
    Unpinned { old: String, new: String },
    #[error(
        "a predicate's name is one word that starts in lower case; any other needs quotes, as in {quoted}"
    )]
    NeedsQuotes { quoted: String },
    #[error("{name} is an operator")]
    Operator { name: String },
    #[error("{predicate} is built in")]
    BuiltIn { predicate: String },
    #[error("{predicate} belongs to a library")]
    Library { predicate: String },
    #[error("Prolog calls {predicate} by that name")]
    Hook { predicate: String },
    #[error("no file of the workspace defines {predicate}")]
    Undefined { predicate: String },
    #[error("{predicate} is already defined, on {at}")]
    Defined { predicate: String, at: String },
    #[error("{at} uses another {predicate}, which this one would replace")]
    Captured { predicate: String, at: String },
    #[error("{name} on {at} is inside a syntax error, so it is not known what it stands for")]
    Unreadable { name: String, at: String },
    #[error("{name} on {at} is data, but may come to stand for {predicate} on {called_at}")]
    MayBeCalled { name: String, at: String, predicate: String, called_at: String },
    #[error(
        "{name} is written as an operator on {at}, and that operator is not this predicate's alone"
    )]
    SharedOperator { name: String, at: String },
    #[error("in the claim on {at}, {name} stands for more than this predicate")]
    AmbiguousClaim { name: String, at: String },
    #[error("the token {name} is in a declaration on {at}, which would not be rewritten")]
    RelatedToken { name: String, at: String },
}

impl Snapshot {
    /// The name that the cursor touches, if it is of a kind that can be renamed.
    ///
    /// # Errors
    ///
    /// If it is that of a built-in predicate.
    pub fn name_to_rename(&self, offset: u32) -> Result<Option<Span>, RenameError> {
        let simple = self.tile_name_at(offset).or_else(|| Some(self.variable_at(offset)?.touched));
        match self.occurrence_at(offset).filter(|it| simple.is_none() && it.name.touches(offset)) {
            Some(it) => predicate::check_own(&it.predicate, it.usage).map(|()| Some(it.name)),
            None => Ok(simple),
        }
    }
}

impl Codebase {
    /// The edits that give the predicate, the variable or the tile at `offset` another name.
    ///
    /// # Errors
    ///
    /// If the name is malformed or taken, or if some use cannot be told or cannot be rewritten.
    pub fn rename(
        &self,
        snapshot: &Snapshot,
        offset: u32,
        name: &str,
    ) -> Result<Vec<DocumentEdits>, RenameError> {
        let edits = if snapshot.tile_name_at(offset).is_some() {
            snapshot.rename_tile(offset, name)?
        } else if let Some(variable) = snapshot.variable_at(offset) {
            variable::rename(&variable, name)?
        } else {
            let occurrence = snapshot.occurrence_at(offset).ok_or(RenameError::NoName)?;
            return predicate::rename(self, snapshot, &occurrence, name);
        };
        Ok(vec![DocumentEdits { document: snapshot.document().clone(), edits }])
    }
}

//! Renames a variable, in its clause's claims and its goal's pinned answers too.

use tilelp_syntax::{LexemeClass, lexemes};

use super::RenameError;
use crate::TextEdit;
use crate::variables::VariableUses;

pub(super) fn rename(variable: &VariableUses, new: &str) -> Result<Vec<TextEdit>, RenameError> {
    let VariableUses { name: old, uses, others, pinned, .. } = variable;
    if !matches!(lexemes(new)[..], [it] if it.class == LexemeClass::Variable && it.span.range() == (0..new.len()))
    {
        return Err(RenameError::NotAVariable);
    }
    if new != "_" && others.contains(new) {
        return Err(RenameError::VariableTaken { name: new.into() });
    }
    if new == "_" && uses.len() > 1 {
        return Err(RenameError::Shared { name: old.to_string() });
    }
    // Answers may leave out only a variable that starts with `_`.
    let is_left_out = pinned.is_some_and(|answers| uses.iter().all(|it| it.start < answers.start));
    if is_left_out && old.starts_with('_') && !new.starts_with('_') {
        return Err(RenameError::Unpinned { old: old.to_string(), new: new.into() });
    }
    Ok(uses.iter().map(|&span| TextEdit { span, text: new.into() }).collect())
}

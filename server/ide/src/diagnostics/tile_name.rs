//! `tile-name`: a `% @tile` that names no clause, or gives a name that another tile has.

use rustc_hash::FxHashMap;
use tilelp_syntax::{ItemKind, Located};

use super::{Code, Diagnostic, Related, Severity};
use crate::Snapshot;

pub(super) fn check(snapshot: &Snapshot) -> Vec<Diagnostic> {
    let (annotations, document) = (&snapshot.annotations().tiles, snapshot.document());
    if annotations.is_empty() {
        return Vec::new();
    }
    let mut bearers = FxHashMap::<_, Vec<Located<'_>>>::default();
    snapshot.tile_names().for_each(|(item, name)| bearers.entry(name).or_default().push(item));
    let warn = |span, message: String| {
        Diagnostic::new(Severity::Warning, Code::TileName, document.place(span), message)
    };
    let marks = annotations.iter().enumerate().filter_map(|(index, annotation)| {
        let Some(clause) = annotation.clause else {
            return Some(warn(annotation.span, "no clause follows this annotation".into()));
        };
        let span = annotation.name?;
        let name = document.slice(span);
        let mut later = annotations[index + 1..].iter().take_while(|it| it.clause == Some(clause));
        if later.any(|it| it.name.is_some()) {
            return Some(warn(
                span,
                format!("{name} names nothing: the next clause is named again"),
            ));
        }
        // Of two annotations, the later one is marked.
        let is_unnamed =
            |it: &Located<'_>| matches!(&it.kind, ItemKind::Clause(it) if it.tile_name.is_none());
        let other = *bearers.get(&*name)?.iter().find(|it| it.index < clause || is_unnamed(it))?;
        let related = Related::new(snapshot.place(other, other.span), "the other tile");
        Some(warn(span, format!("another tile is named {name} too")).with_related([related]))
    });
    marks.collect()
}

//! `tile-name`: a `% @tile` that names no clause, or gives a name that another tile has.

use rustc_hash::FxHashMap;
use tilelp_syntax::{ItemKind, Located};

use super::{Code, Diagnostic, Related, Severity};
use crate::Snapshot;

pub(super) fn check(snapshot: &Snapshot) -> Vec<Diagnostic> {
    let (annotations, document) = (&snapshot.annotations().tiles, snapshot.document());
    let source = snapshot.source();
    let name_of = |item: Located<'_>| match &item.kind {
        ItemKind::Clause(clause) => clause.tile_name.clone(),
        _ => None,
    };
    let mut first_bearers = FxHashMap::default();
    for item in annotations.iter().filter_map(|it| Some(source.get(it.clause?))) {
        if let Some(name) = name_of(item) {
            first_bearers.entry(name).or_insert(item);
        }
    }
    // A clause without an annotation is named by its number.
    let numbered = |name: &str| {
        let number = name.strip_prefix('c').filter(|it| !it.starts_with(['0', '+']))?;
        source.nth_clause(number.parse::<usize>().ok()? - 1).filter(|&it| name_of(it).is_none())
    };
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
        let earlier = first_bearers.get(&*name).copied().filter(|it| it.index < clause);
        let other = earlier.into_iter().chain(numbered(&name)).min_by_key(|it| it.index)?;
        let related = Related::new(snapshot.place(other, other.span), "the other tile");
        Some(warn(span, format!("another tile is named {name} too")).with_related([related]))
    });
    marks.collect()
}

//! The actions that write a clause's annotation, and mend its claims.

use rustc_hash::FxHashSet;
use tilelp_syntax::{Located, Span};

use super::border::{Side, Truth};
use crate::{Action, ActionKind, ClauseTile, Snapshot, Style, TextEdit};

/// The actions for the clause or the annotation at `offset`.
pub(crate) fn actions(snapshot: &Snapshot, offset: u32) -> Vec<Action> {
    let item = snapshot.annotated_item_at(offset);
    let Some((item, tile)) = item.and_then(|it| Some((it, snapshot.tile(it, Style::Exact)?)))
    else {
        return Vec::new();
    };
    mend(snapshot, item, offset).into_iter().chain(complete(snapshot, item, &tile)).collect()
}

fn mend(snapshot: &Snapshot, item: Located<'_>, offset: u32) -> Option<Action> {
    let checks = snapshot.border_checks().iter().filter(|it| it.clause == item.index);
    let wrong: Vec<_> = checks.filter_map(|it| Some((it, it.correction.as_ref()?))).collect();
    let (nearest, _) = wrong.iter().min_by_key(|(it, _)| it.span.start.abs_diff(offset))?;
    let edits = wrong.iter().map(|(check, text)| {
        let space = if check.span.range().is_empty() { " " } else { "" };
        TextEdit { span: check.span, text: format!("{space}{text}") }
    });
    Some(Action {
        title: format!("Write the right border{}", if wrong.len() == 1 { "" } else { "s" }),
        kind: ActionKind::Fix,
        edits: edits.collect(),
        resolves: nearest.claim(snapshot).diagnostic,
    })
}

/// Writes the annotation, or the claims that it lacks.
fn complete(snapshot: &Snapshot, item: Located<'_>, tile: &ClauseTile) -> Option<Action> {
    let (document, borders) = (snapshot.document(), tile.borders.as_ref().ok()?);
    let (annotation, ending) = (snapshot.annotation_of(item), document.line_ending());
    let start = annotation.map_or(item.place(item.span), |it| it.span).start;
    let before = document.slice(Span::new(document.line_span(start).start, start));
    let (lead, indent) = if before.trim().is_empty() { ("", &*before) } else { (&*ending, "") };

    let claimed = annotation.iter().flat_map(|it| &it.claims);
    let claimed: Vec<_> = claimed.map(|it| document.slice(it.border)).collect();
    let sides = [Side::Trigger, Side::Effect, Side::Final].into_iter();
    let lines =
        sides.filter(|side| !claimed.contains(&side.to_string().into())).filter_map(|side| {
            let value = Truth { side, borders, operators: &item.operators }.spelling(false)?;
            Some(format!("{ending}{indent}%   {side}: {value}"))
        });
    let claims: String = lines.collect();
    let (title, at, text) = match annotation {
        Some(_) if claims.is_empty() => return None,
        Some(written) => {
            ("Claim the tile's borders", document.line_span(written.span.end).end, claims)
        }
        None => {
            let name = fresh_name(snapshot, tile);
            (
                "Write the tile's annotation",
                start,
                format!("{lead}% @tile {name}{claims}{ending}{indent}"),
            )
        }
    };
    let edits = vec![TextEdit { span: Span::new(at, at), text }];
    Some(Action { title: title.into(), kind: ActionKind::Annotate, edits, resolves: None })
}

/// Not the name that it has: `c2` would clash as soon as a clause was added above.
fn fresh_name(snapshot: &Snapshot, tile: &ClauseTile) -> String {
    let taken: FxHashSet<_> = snapshot.tile_names().map(|(_, name)| name).collect();
    let name = tile.predicate.name.as_str();
    let is_word = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    let stem = if is_word { name } else { "clause" };
    let clauses = snapshot.program().clauses(&tile.predicate);
    let line = |it: &Located<'_>| snapshot.document().line(it.place(it.span).start);
    let first = clauses.take_while(|it| line(it) < tile.line).count() + 1;
    let mut names = (first..=first + taken.len()).map(|number| format!("{stem}_{number}"));
    names.find(|it| !taken.contains(it)).unwrap_or_default()
}

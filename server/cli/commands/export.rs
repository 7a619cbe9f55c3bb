//! `tilelp export`: a tile or a derivation, as SVG or as LaTeX.

use serde_json::json;
use tilelp_ide::{Cancellation, Snapshot, View, counted};

use super::Status;
use crate::arguments::{Export, Reading};
use crate::failure::Failure;
use crate::output::Output;
use crate::sources;

pub(crate) fn execute(
    arguments: &Export,
    reading: &Reading,
    output: &mut Output,
) -> Result<Status, Failure> {
    let snapshot = sources::load(&arguments.file, reading)?;
    let view = match (&arguments.tile, &arguments.goal) {
        (Some(name), _) => snapshot.tile_page(name).ok_or_else(|| {
            Failure::Absent(format!("there is no tile named {name}; `tilelp tiles` lists them"))
        })?,
        (None, goal) => derivation(&snapshot, goal.as_deref().unwrap_or_default(), arguments)?,
    };
    let export = view.export(arguments.format.into()).ok_or_else(|| {
        let words = view.lines().into_iter().skip(1).flatten().map(|piece| piece.text);
        Failure::Absent(format!(
            "there is nothing to draw. {}",
            words.collect::<Vec<_>>().join(" ")
        ))
    })?;
    if output.is_json() {
        output.json(&json!({"fileName": export.file_name, "text": export.text}))?;
    } else {
        output.text(anstyle::Style::new(), &export.text)?;
    }
    Ok(Status::Clean)
}

fn derivation(snapshot: &Snapshot, goal: &str, arguments: &Export) -> Result<View, Failure> {
    let (goal, answer) = (sources::goal(snapshot, "--goal", goal)?, arguments.answer.get());
    let mut limits = arguments.time.limits();
    limits.answers = answer;
    let derived = goal.derive(&limits, &Cancellation::default());
    if answer > derived.refutations.len().max(1) {
        let found = counted(derived.refutations.len(), "answer");
        return Err(Failure::Absent(format!(
            "there is no answer {answer}: the search found {found}"
        )));
    }
    Ok(derived.page(answer - 1, arguments.open))
}

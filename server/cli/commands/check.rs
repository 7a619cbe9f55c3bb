//! `tilelp check`: what an editor would mark.

use std::collections::HashSet;

use serde::Serialize;
use tilelp_ide::{Diagnostic, Severity, counted};

use super::Status;
use crate::arguments::{Files, Reading};
use crate::failure::Failure;
use crate::output::{GOOD, Output, STRONG};
use crate::{json, sources};

#[derive(Default, Serialize)]
struct Report {
    diagnostics: Vec<json::Diagnostic>,
    unread: Vec<String>,
}

pub(crate) fn execute(
    arguments: &Files,
    reading: &Reading,
    output: &mut Output,
) -> Result<Status, Failure> {
    let mut report = Report::default();
    let mut severities = Vec::new();
    let mut files = 0;
    let mut told = HashSet::new();
    for snapshot in sources::load_all(&arguments.paths, reading, &mut report.unread) {
        let mut found = snapshot.check(|limits| arguments.budget.apply(limits));
        // Many files share their settings.
        found.retain(|Diagnostic { place, .. }| {
            let name = place.document.name();
            name == snapshot.document().name() || told.insert((name.to_owned(), place.span))
        });
        files += 1;
        severities.extend(found.iter().map(|it| it.severity).filter(|&it| it != Severity::Hint));
        if output.is_json() {
            report.diagnostics.extend(json::diagnostics(&found));
        } else {
            output.diagnostics(&found)?;
            output.flush()?;
        }
    }
    if output.is_json() {
        output.json(&report)?;
    } else if files > 0 {
        let files = counted(files, "file");
        let errors = severities.iter().filter(|&&severity| severity == Severity::Error).count();
        let (errors, warnings) =
            (counted(errors, "error"), counted(severities.len() - errors, "warning"));
        match severities.len() {
            0 => output.lines(GOOD, "", &format!("Nothing is wrong in {files}."))?,
            _ => output.lines(STRONG, "", &format!("{errors} and {warnings} in {files}."))?,
        }
    }
    Ok(Status::of(&severities).unless(&report.unread))
}

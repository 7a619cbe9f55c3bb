//! `tilelp semantics`: a predicate's model, answers and resolvents.

use serde_json::{Value, json};
use tilelp_ide::{Cancellation, Indicator, Listing, Style, View};

use super::Status;
use crate::arguments::{Reading, Semantics};
use crate::failure::Failure;
use crate::output::Output;
use crate::{json, sources};

pub(crate) fn execute(
    arguments: &Semantics,
    reading: &Reading,
    output: &mut Output,
) -> Result<Status, Failure> {
    let snapshot = sources::load(&arguments.file, reading)?;
    let (errors, mut predicates) = (snapshot.syntax_errors(), snapshot.predicates());
    if let Some(wanted) = &arguments.predicate {
        predicates.retain(|it| it.name == *wanted || it.to_string() == *wanted);
        if predicates.is_empty() {
            let file = arguments.file.display();
            return Err(Failure::Absent(format!("{file} defines no predicate {wanted}")));
        }
    }
    let style = if output.is_json() { Style::Exact } else { Style::Readable };
    let (bound, limits) = (arguments.reach.bound(), arguments.reach.time.limits());
    let mut reports = Vec::new();
    for predicate in &predicates {
        let listings =
            snapshot.semantics(predicate, bound, style, &limits, &Cancellation::default());
        if output.is_json() {
            reports.push(report(predicate, &listings));
        } else {
            output.page("", &View::of_semantics(predicate, &listings).lines())?;
        }
    }
    if output.is_json() {
        output.json(&json!({"predicates": reports, "diagnostics": json::diagnostics(&errors)}))?;
    } else {
        output.diagnostics(&errors)?;
    }
    Ok(Status::of(&errors))
}

fn report(predicate: &Indicator, listings: &Result<[Listing; 4], String>) -> Value {
    let mut report =
        json!({"predicate": predicate.to_string(), "unknown": listings.as_ref().err()});
    for Listing { key, entries, stopped, .. } in listings.iter().flatten() {
        report[key] =
            json!({"entries": entries, "complete": stopped.is_none(), "stopped": stopped});
    }
    report
}

//! `tilelp equiv`: two goals under each equivalence.

use serde_json::{Map, Value, json};
use tilelp_ide::{Cancellation, Comparison, Relation, View};

use super::Status;
use crate::arguments::{Equiv, Reading};
use crate::failure::Failure;
use crate::output::Output;
use crate::{json, sources};

const RELATIONS: [Relation; 4] =
    [Relation::Ground, Relation::Correct, Relation::Computed, Relation::Bisimilar];

pub(crate) fn execute(
    arguments: &Equiv,
    reading: &Reading,
    output: &mut Output,
) -> Result<Status, Failure> {
    let snapshot = sources::load(&arguments.file, reading)?;
    let goals = [
        sources::goal(&snapshot, "LEFT", &arguments.left)?,
        sources::goal(&snapshot, "RIGHT", &arguments.right)?,
    ];
    let (bound, limits) = (arguments.reach.bound(), arguments.reach.time.limits());
    let results = goals[0].compare(&goals[1], bound, &limits, &Cancellation::default());
    let errors = snapshot.syntax_errors();
    if output.is_json() {
        let mut report = json!({"goals": goals.each_ref().map(|it| it.text()), "diagnostics": json::diagnostics(&errors)});
        for (at, relation) in RELATIONS.into_iter().enumerate() {
            report[<&str>::from(relation)] = match &results {
                Ok(all) => verdict(&all[at]),
                Err(why) => json!({"verdict": "unknown", "explanation": why, "witness": null}),
            };
        }
        output.json(&report)?;
    } else {
        output.page("", &View::of_comparisons(&goals, &results).lines())?;
        output.diagnostics(&errors)?;
    }
    let mut all = results.iter().flatten();
    let differ = all.any(|it| it.relation == Relation::Computed && it.holds == Some(false));
    Ok(if differ { Status::Findings } else { Status::of(&errors) })
}

fn verdict(comparison: &Comparison) -> Value {
    let witness = comparison.witness.as_ref().map(|it| {
        let bindings = it.bindings.iter().map(|(name, value)| (name.clone(), json!(value)));
        json!({"goal": it.goal + 1, "bindings": bindings.collect::<Map<_, _>>(), "subgoals": it.subgoals})
    });
    json!({"verdict": comparison.verdict(), "explanation": comparison.explanation, "witness": witness})
}

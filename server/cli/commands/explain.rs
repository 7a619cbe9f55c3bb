//! `tilelp explain`: the whole account of goals.

use serde::Serialize;
use tilelp_ide::{Block, Cancellation};

use super::Status;
use crate::arguments::{Goals, Reading};
use crate::failure::Failure;
use crate::output::{FAINT, INDENT, Output};
use crate::{json, sources};

#[derive(Serialize)]
struct Report {
    goals: Vec<Explained>,
    diagnostics: Vec<json::Diagnostic>,
}

#[derive(Serialize)]
struct Explained {
    #[serde(flatten)]
    goal: json::Goal,
    account: Vec<String>,
}

pub(crate) fn execute(
    arguments: &Goals,
    reading: &Reading,
    output: &mut Output,
) -> Result<Status, Failure> {
    let snapshot = sources::load(&arguments.file, reading)?;
    let goals = sources::goals(&snapshot, &arguments.goals)?;
    let mut diagnostics = snapshot.syntax_errors();
    let mut explained = Vec::new();
    if !output.is_json() {
        output.diagnostics(&diagnostics)?;
        if goals.is_empty() {
            output.lines(FAINT, "", "There is no goal to explain. Pass one with --goal.")?;
        }
    }
    for goal in goals {
        let limits = arguments.budget.apply(goal.limits());
        let solution = goal.solve(&limits, &Cancellation::default(), &mut |_| {});
        let (account, found) = (solution.account(), solution.diagnostics());
        if output.is_json() {
            let account = account.iter().filter_map(Block::text).map(String::from).collect();
            explained.push(Explained { goal: (&solution).into(), account });
        } else {
            output.goal(&goal)?;
            output.newline()?;
            output.blocks(INDENT, &account)?;
            output.diagnostics(&found)?;
            output.flush()?;
        }
        diagnostics.extend(found);
    }
    if output.is_json() {
        output.json(&Report { goals: explained, diagnostics: json::diagnostics(&diagnostics) })?;
    }
    Ok(Status::of(&diagnostics))
}

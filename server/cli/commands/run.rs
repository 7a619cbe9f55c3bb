//! `tilelp run`: the answers of goals.

use std::io;
use std::mem::ManuallyDrop;

use serde::Serialize;
use tilelp_ide::{Answer, Cancellation, Goal, Limits, Solution, VALUE_BYTES, Verdict};

use super::Status;
use crate::arguments::{Goals, Reading};
use crate::failure::Failure;
use crate::output::{BAD, FAINT, GOOD, INDENT, Output, UNSURE};
use crate::{json, sources};

#[derive(Serialize)]
struct Report {
    goals: Vec<json::Goal>,
    diagnostics: Vec<json::Diagnostic>,
}

pub(crate) fn execute(
    arguments: &Goals,
    reading: &Reading,
    output: &mut Output,
) -> Result<Status, Failure> {
    // The process ends next, and to free a large program clause by clause is slow.
    let snapshot = ManuallyDrop::new(sources::load(&arguments.file, reading)?);
    let goals = sources::goals(&snapshot, &arguments.goals)?;
    let limits = |goal: &Goal| arguments.budget.apply(goal.limits());
    let mut diagnostics = snapshot.syntax_errors();

    if output.is_json() {
        let goals = goals.iter().map(|goal| {
            let solution = goal.solve(&limits(goal), &Cancellation::default(), &mut |_| {});
            diagnostics.extend(solution.diagnostics());
            json::Goal::from(&solution)
        });
        let goals = goals.collect();
        output.json(&Report { goals, diagnostics: json::diagnostics(&diagnostics) })?;
        return Ok(Status::of(&diagnostics));
    }
    output.diagnostics(&diagnostics)?;
    if goals.is_empty() {
        output.lines(
            FAINT,
            "",
            "There is no goal to run. Write `?- Goal.` in the file, or pass --goal.",
        )?;
    }
    for goal in &goals {
        output.goal(goal)?;
        let solution = stream_answers(goal, &limits(goal), output)?;
        let found = solution.diagnostics();
        conclude(&solution, found.is_empty(), output)?;
        output.diagnostics(&found)?;
        diagnostics.extend(found);
    }
    Ok(Status::of(&diagnostics))
}

/// Prints each answer when it is found. The last line is left open for `;` or a full stop.
fn stream_answers(goal: &Goal, limits: &Limits, output: &mut Output) -> io::Result<Solution> {
    let cancellation = Cancellation::default();
    let mut printed = 0;
    let mut result = output.flush();
    let mut print = |answers: &[Answer]| {
        for answer in answers.iter().skip(printed) {
            output.text(FAINT, if printed == 0 { "" } else { " ;\n" })?;
            output.text(GOOD, &format!("{INDENT}{}", answer.top_level(VALUE_BYTES).text))?;
            printed += 1;
        }
        output.flush()
    };
    let solution = goal.solve(limits, &cancellation, &mut |answers| {
        if let Err(error) = print(answers) {
            cancellation.cancel();
            result = Err(error);
        }
    });
    result.and_then(|()| print(solution.answers())).map(|()| solution)
}

/// Prints what follows the answers; and why there are none, if no diagnostic will say so.
fn conclude(solution: &Solution, is_unmarked: bool, output: &mut Output) -> io::Result<()> {
    if solution.verdict() == Verdict::Answers {
        output.lines(FAINT, "", if solution.is_complete() { "." } else { " ;" })?;
    }
    match (solution.verdict(), solution.error(), solution.stop()) {
        (Verdict::NoAnswer, ..) => output.lines(BAD, INDENT, "false.")?,
        (_, Some(thrown), _) => output.lines(BAD, INDENT, &format!("{}.", thrown.kind))?,
        (Verdict::Unknown, _, Some(why)) => {
            output.lines(UNSURE, INDENT, &format!("unknown: {why}"))?
        }
        (_, _, Some(why)) => output.lines(UNSURE, INDENT, &format!("… ({why})"))?,
        _ if !solution.is_complete() => output.lines(FAINT, INDENT, "…")?,
        _ => {}
    }
    let reason =
        solution.explanation().filter(|_| is_unmarked && solution.verdict() == Verdict::NoAnswer);
    output.lines(
        FAINT,
        &format!("{INDENT}% "),
        &reason.or(solution.remark()).unwrap_or_default(),
    )?;
    output.lines(anstyle::Style::new(), &format!("{INDENT}│ "), solution.output())?;
    output.newline()
}

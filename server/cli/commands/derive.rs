//! `tilelp derive`: each answer's refutation tile, and how it is pasted.

use serde::Serialize;
use serde_json::json;
use tilelp_ide::{Cancellation, Derivation, Derived, Visit};

use super::Status;
use crate::arguments::{Derive, Reading};
use crate::failure::Failure;
use crate::json::Written;
use crate::output::{FAINT, Output};
use crate::{json, sources};

#[derive(Serialize)]
struct Step<'a> {
    tile: &'a str,
    subgoal: usize,
    opaque: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    store: Vec<String>,
}

pub(crate) fn execute(
    Derive { goals, open }: &Derive,
    reading: &Reading,
    output: &mut Output,
) -> Result<Status, Failure> {
    let snapshot = sources::load(&goals.file, reading)?;
    let asked = sources::goals(&snapshot, &goals.goals)?;
    let mut diagnostics = snapshot.syntax_errors();
    if !output.is_json() && asked.is_empty() {
        output.lines(FAINT, "", "There is no goal to derive. Pass one with --goal.")?;
    }
    let (mut derivations, mut attempts, mut solved) = (Vec::new(), Vec::new(), Vec::new());
    for goal in asked {
        let derived = goal.derive(&goals.budget.apply(goal.limits()), &Cancellation::default());
        diagnostics.extend(derived.solution.diagnostics());
        if output.is_json() {
            derivations.extend(refutations(&derived)?);
            attempts.extend(attempt(&derived)?);
            solved.push(json::Goal::from(&derived.solution));
        } else {
            for answer in 0..derived.refutations.len().max(1) {
                output.page("", &derived.page(answer, *open).lines())?;
            }
        }
    }
    if output.is_json() {
        output.written(&Written::object([
            ("derivations", Written::array(derivations)),
            ("partial", Written::array(attempts)),
            ("goals", Written::of(&solved)?),
            ("diagnostics", Written::of(&json::diagnostics(&diagnostics))?),
        ]))?;
    } else {
        output.diagnostics(&diagnostics)?;
    }
    Ok(Status::of(&diagnostics))
}

fn refutations(derived: &Derived) -> serde_json::Result<Vec<Written>> {
    let pairs = derived.solution.answers().iter().zip(&derived.refutations);
    let objects = pairs.map(|(answer, derivation)| {
        let bindings =
            json::Object(answer.bindings().map(|(name, it)| (name.into(), it.text)).collect());
        let bindings = ("bindings", Written::of(&bindings)?);
        Ok(Written::object(std::iter::once(bindings).chain(fields(derived, derivation)?)))
    });
    objects.collect()
}

fn attempt(derived: &Derived) -> serde_json::Result<Option<Written>> {
    let Some(attempt) = &derived.attempt else { return Ok(None) };
    let missing = attempt.iter().flat_map(Derivation::misfits).map(|misfit| {
        let [initial, trigger] = [0, 1].map(|at| misfit.arrows.as_ref().map(|it| json::Arrow(&it[at])));
        json!({"tile": misfit.tile, "initial": initial, "trigger": trigger, "reason": misfit.reason})
    });
    let rest = [
        ("subgoals", Written::of(&attempt.as_ref().map(Derivation::subgoals).unwrap_or_default())?),
        ("missing", Written::of(&missing.collect::<Vec<_>>())?),
    ];
    Ok(Some(Written::object(fields(derived, attempt)?.into_iter().chain(rest))))
}

fn fields(
    derived: &Derived,
    derivation: &Result<Derivation, String>,
) -> serde_json::Result<[(&'static str, Written); 7]> {
    let pasting = derivation.as_ref().map_err(Clone::clone).and_then(Derivation::pasting);
    let steps = derivation.iter().flat_map(|all| {
        all.steps().zip(1..).map(|(it, number)| Step {
            tile: it.tile,
            subgoal: it.subgoal + 1,
            opaque: it.is_opaque,
            store: all.store(number),
        })
    });
    let steps: Vec<_> = steps.collect();
    let visits = derivation.as_ref().map(Derivation::causes).unwrap_or_default();
    Ok([
        ("proof", Written::of(&pasting.as_ref().ok().map(|(proof, _)| json::Proof(proof)))?),
        ("causes", causes(&visits, &steps)?),
        ("goal", Written::of(&derived.solution.goal().text())?),
        ("tile", Written::of(&pasting.as_ref().ok().map(|(_, tile)| json::Tile::from(*tile)))?),
        ("steps", Written::of(&steps)?),
        ("checked", Written::of(&derivation.as_ref().is_ok_and(Derivation::is_checked))?),
        ("stopped", Written::of(&pasting.err())?),
    ])
}

fn causes(visits: &[Visit], steps: &[Step<'_>]) -> serde_json::Result<Written> {
    let mut text = String::from("[");
    for &visit in visits {
        match visit {
            Visit::Enter(step) => {
                let comma = if text.ends_with('[') { "" } else { "," };
                let clause = serde_json::to_string(steps[step].tile)?;
                text += &format!(r#"{comma}{{"clause":{clause},"step":{},"children":["#, step + 1);
            }
            Visit::Leave(_) => text += "]}",
        }
    }
    Ok(Written(text + "]"))
}

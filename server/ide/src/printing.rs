//! Prints goals and substitutions.

use tilelp_engine::Bindings;
use tilelp_syntax::{Printer, Shape, Subterm};

/// The goals joined by `∧`, or `□` if there are none; cut after about `limit` bytes.
pub(crate) fn conjunction<'a>(
    goals: impl IntoIterator<Item = Subterm<'a>>,
    printer: Printer<'_>,
    limit: usize,
) -> String {
    let printer = printer.priority(999).limit(limit);
    let goals = goals.into_iter().map(|goal| match goal.shape() {
        Shape::Atom("true") => "□".into(),
        _ => printer.print(goal),
    });
    joined(goals, " ∧ ", limit).unwrap_or_else(|| "□".into())
}

/// `X = a, Y = f(Z)`, if there is a variable that is not its own value.
pub(crate) fn equations(bindings: &Bindings, printer: Printer<'_>, limit: usize) -> Option<String> {
    let printer = printer.priority(699).limit(limit);
    let values = bindings.iter().map(|(name, value)| (name, printer.print(value)));
    let bound = values.filter(|(name, value)| name != value);
    joined(bound.map(|(name, value)| format!("{name} = {value}")), ", ", limit)
}

fn joined(
    mut parts: impl Iterator<Item = String>,
    separator: &str,
    limit: usize,
) -> Option<String> {
    let mut text = parts.next()?;
    for part in parts {
        if text.len() > limit {
            return Some(format!("{} …", text.trim_end_matches('…')));
        }
        text.extend([separator, &part]);
    }
    Some(text)
}

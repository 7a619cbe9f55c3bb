//! Compares the constraints of a pinned answer with those that were left, in any order.

use tilelp_syntax::{Shape, Subterm};

use super::variant::Comparison;

/// How many of the next constraints are searched for the match of one.
const NEARBY: usize = 256;

/// How far a pinned answer and one that was found agree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Agreement {
    Different,
    /// Their constraints differ in ways that may be another solver's.
    Unsure,
    Same,
}

pub(super) fn agree<'a>(
    pinned: &[Subterm<'a>],
    found: &[Subterm<'_>],
    comparison: &mut Comparison<'a>,
) -> Agreement {
    let (mut unmatched, mut matched): (Vec<_>, Vec<_>) =
        (found.iter().rev().copied().collect(), Vec::new());
    // To tell a constraint twice adds nothing, except that tokens are counted.
    let mut is_covered = true;
    for &ours in pinned {
        let mut is_match = |&theirs: &Subterm<'_>| are_same(ours, theirs, comparison);
        match unmatched.iter().rev().take(NEARBY).position(&mut is_match) {
            Some(distance) => {
                matched.push((ours, unmatched.remove(unmatched.len() - 1 - distance)))
            }
            None => is_covered &= is_idempotent(ours) && found.iter().take(NEARBY).any(is_match),
        }
    }
    is_covered &= unmatched.into_iter().all(|theirs| {
        is_idempotent(theirs)
            && matched.iter().take(NEARBY).any(|&(ours, _)| are_same(ours, theirs, comparison))
    });
    let is_rewritable =
        found.len() > NEARBY || pinned.iter().chain(found).any(|&it| !has_one_form(it));
    match (is_covered, is_rewritable && !pinned.is_empty() && !found.is_empty()) {
        (true, _) => Agreement::Same,
        (false, true) => Agreement::Unsure,
        (false, false) => Agreement::Different,
    }
}

fn are_same<'a>(pinned: Subterm<'a>, found: Subterm<'_>, comparison: &mut Comparison<'a>) -> bool {
    let pinned = unqualified(pinned);
    match (pinned.callable(), found.callable()) {
        (Some((name, ours)), Some((other, theirs)))
            if name == other && ours.len() == 2 && theirs.len() == 2 =>
        {
            let ([a, b], [c, d]) = ([ours.at(0), ours.at(1)], [theirs.at(0), theirs.at(1)]);
            match name {
                "freeze" | "when" => {
                    comparison.compare_all(&[(a, c), (unqualified(b), unqualified(d))])
                }
                "dif" | "#=" | "#\\=" if comparison.compare_all(&[(a, d), (b, c)]) => true,
                _ => comparison.compare_all(&[(a, c), (b, d)]),
            }
        }
        _ => comparison.compare_all(&[(pinned, found)]),
    }
}

/// Other top levels write `clpz:(X in 1..5)` and `freeze(X, user:G)`.
fn unqualified(goal: Subterm<'_>) -> Subterm<'_> {
    goal.matches(":").map_or(goal, |[_, inner]| inner)
}

fn is_idempotent(constraint: Subterm<'_>) -> bool {
    let name = unqualified(constraint).callable().map_or("", |(name, _)| name);
    name == "dif" || name.starts_with('#')
}

/// Whether each solver would write it so. Arithmetic can be put in many ways, and solvers narrow
/// the domains of its variables by different amounts.
fn has_one_form(constraint: Subterm<'_>) -> bool {
    let is_variable = |it: Subterm<'_>| matches!(it.shape(), Shape::Variable(_));
    match unqualified(constraint).callable() {
        Some(("dif", sides)) => sides.iter().any(is_variable),
        Some(("in" | "freeze" | "when", _)) => true,
        other => other.is_none_or(|(_, arguments)| arguments.is_empty()),
    }
}

//! The lists of predicates and files that declarations take.

use tilelp_syntax::{Indicator, LIST, Shape, Subterm};

/// The members of a list or a comma list, without their `as` options, and the module before each.
pub(super) fn qualified_specifications(term: Subterm<'_>) -> Vec<(Option<&str>, Subterm<'_>)> {
    let (mut found, mut pending) = (Vec::new(), vec![(None, term)]);
    while let Some((module, term)) = pending.pop() {
        if let Some([first, rest]) = term.matches(",").or_else(|| term.matches(LIST)) {
            pending.extend([(module, rest), (module, first)]);
        } else if let Some([inner, _]) = term.matches("as") {
            pending.push((module, inner));
        } else if let Some([name, inner]) = term.matches(":") {
            pending.push((name.callable().map(|(name, _)| name), inner));
        } else if !matches!(term.shape(), Shape::Nil) {
            found.push((module, term));
        }
    }
    found
}

/// The same members, without their modules.
pub(super) fn specifications(term: Subterm<'_>) -> impl Iterator<Item = Subterm<'_>> {
    qualified_specifications(term).into_iter().map(|(_, member)| member)
}

/// The predicates that a directive makes exist without clauses, and where it names each.
pub fn declared_predicates(
    directive: Subterm<'_>,
) -> impl Iterator<Item = (Indicator, Subterm<'_>)> {
    let goals = directive.operands(",").filter_map(Subterm::callable);
    let lists = goals
        .filter(|(name, _)| matches!(*name, "dynamic" | "thread_local" | "multifile" | "token"));
    let entries =
        lists.filter_map(|(_, arguments)| arguments.iter().next()).flat_map(specifications);
    entries.filter_map(|entry| Some((read_indicator(entry)?, entry)))
}

/// Reads `name/arity`, or `name//arity` for a grammar rule.
pub fn read_indicator(term: Subterm<'_>) -> Option<Indicator> {
    let plain = term.matches("/").map(|parts| (parts, 0));
    let ([name, arity], extra) = plain.or_else(|| Some((term.matches("//")?, 2)))?;
    match (name.shape(), arity.shape()) {
        (Shape::Atom(name), Shape::Integer(arity)) => {
            Some(Indicator::new(name, usize::try_from(arity).ok()? + extra))
        }
        _ => None,
    }
}

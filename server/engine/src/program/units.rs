//! plunit's units: the stretches of a file whose predicates are their own.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use tilelp_syntax::{Clause, Indicator, ItemKind, Located, SourceFile};

use super::clause::Slot;
use super::load::Loader;
use super::{Definition, Program, predicate_of};
use crate::Stop;
use crate::builtins::Builtin;
use crate::symbols::Scope;

/// The indices of a unit's items, from its `begin_tests` to its `end_tests`.
pub(crate) type Unit = Range<usize>;

/// The units of a file, in order. One that is not ended runs up to the next.
pub(crate) fn units(source: &SourceFile) -> Vec<Unit> {
    let mut units: Vec<Unit> = Vec::new();
    for item in source.non_clauses() {
        let ItemKind::Directive(term) = &item.kind else { continue };
        let name = term.root().callable().map(|(name, arguments)| (name, arguments.len()));
        if let Some(("begin_tests", 1 | 2) | ("end_tests", 1)) = name
            && let Some(last) = units.last_mut()
        {
            last.end = last.end.min(item.index);
        }
        if let Some(("begin_tests", 1 | 2)) = name {
            units.push(item.index..source.len());
        }
    }
    units
}

/// The name of each unit of a file, and the indices of its items before its `end_tests`.
pub fn test_units(source: &SourceFile) -> Vec<(String, Range<usize>)> {
    let named = units(source).into_iter().filter_map(|unit| match &source.get(unit.start).kind {
        ItemKind::Directive(term) => Some((term.root().arguments().at(0).to_string(), unit)),
        _ => None,
    });
    named.collect()
}

/// Whether the item at `index` is in one of these units.
pub(super) fn is_inside(units: &[Unit], index: usize) -> bool {
    units.get(units.partition_point(|it| it.end <= index)).is_some_and(|it| it.contains(&index))
}

/// The clauses among these items, with their predicates.
pub(crate) fn clauses(
    source: &SourceFile,
    indices: Range<usize>,
) -> impl Iterator<Item = (Located<'_>, &Clause, Indicator)> {
    indices.map(|index| source.get(index)).filter_map(with_predicate)
}

pub(super) fn with_predicate(located: Located<'_>) -> Option<(Located<'_>, &Clause, Indicator)> {
    match &located.item.kind {
        ItemKind::Clause(clause) => Some((located, clause, predicate_of(clause)?)),
        _ => None,
    }
}

/// Whether a clause of `predicate` in a unit is a test.
pub(crate) fn is_test(predicate: &Indicator) -> bool {
    predicate.name == "test" && matches!(predicate.arity, 1 | 2)
}

/// The clauses of a unit that are not tests.
fn own_clauses<'a>(
    source: &'a SourceFile,
    unit: &Unit,
) -> impl Iterator<Item = (Located<'a>, &'a Clause, Indicator)> + use<'a> {
    clauses(source, unit.clone()).filter(|(_, _, it)| !is_test(it))
}

impl Loader<'_> {
    /// Adds the predicates that only units define. They have places, but cannot be called.
    pub(super) fn set_aside(&mut self, source: &SourceFile, units: &[Unit]) {
        let stop = Stop::Unsupported("calling a unit's own predicate outside its tests".into());
        for (item, _, indicator) in units.iter().flat_map(|unit| clauses(source, unit.clone())) {
            if Builtin::visible(&indicator.name, indicator.arity, Scope::User).is_some() {
                continue;
            }
            let clause = self.ready(Slot::main(item.key), item.item);
            let draft = self.drafts.entry(indicator).or_default();
            if draft.clauses.is_empty() || draft.unsupported.as_ref() == Some(&stop) {
                draft.clauses.push(clause);
                draft.unsupported = Some(stop.clone());
            }
        }
    }

    /// Adds the predicates of one unit, in place of any others of their names.
    pub(super) fn enter(&mut self, source: &SourceFile, unit: &Unit) {
        for (_, _, indicator) in own_clauses(source, unit) {
            self.drafts.entry(indicator).or_default().clauses.clear();
        }
        for (item, _, indicator) in own_clauses(source, unit) {
            self.clause(indicator, Slot::main(item.key), item.item);
        }
    }
}

impl Program {
    /// The program that the tests of `unit` see, in which its predicates hide the file's.
    pub(crate) fn within(&self, unit: &Unit, units: &[Unit]) -> Result<Self, Stop> {
        let hidden = own_clauses(self.source(), unit).map(|(_, _, predicate)| predicate).collect();
        self.check_hiding(&hidden, units)?;
        Ok(self.linked_again(Arc::clone(&self.project), Some(unit)))
    }

    /// The file's other predicates would still call one that is hidden, but a program has only one
    /// predicate of each name.
    fn check_hiding(&self, hidden: &FxHashSet<Indicator>, units: &[Unit]) -> Result<(), Stop> {
        let is_outer = |it: &&Indicator| {
            matches!(self.definition(it), Definition::BuiltIn { .. } | Definition::Unsupported)
                || self.first_clause(it).is_some_and(|first| !is_inside(units, first.index))
        };
        for predicate in hidden.iter().filter(is_outer) {
            let mut outer = self
                .items()
                .filter_map(with_predicate)
                .filter(|(item, _, it)| !is_inside(units, item.index) && !hidden.contains(it));
            if outer.any(|(_, it, _)| self.calls_in(it).iter().any(|it| it.predicate == *predicate))
            {
                let what = format!("hiding {predicate}, which a clause outside the unit calls,");
                return Err(Stop::Unsupported(what));
            }
        }
        Ok(())
    }
}

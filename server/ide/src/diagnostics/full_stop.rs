//! `full-stop`: a full stop that was meant as a comma, and turns the next goal into a fact.

use rustc_hash::FxHashSet;
use tilelp_engine::{Catalogue, Definition, predicate_of};
use tilelp_syntax::{
    Clause, Indicator, ItemKind, Located, Neck, Shape, SourceFile, Span, Term, read_term,
};

use super::discontiguous::{before, clause_of};
use super::{Code, Diagnostic, Related, Severity};
use crate::comments::line_breaks;
use crate::{Action, Snapshot, TextEdit};

/// Whether an item is a fact that follows a rule, and is not at the margin.
pub(super) fn is_loose(source: &SourceFile, item: Located<'_>) -> bool {
    let neck = |item| clause_of(item).map(Clause::neck);
    !item.is_at_margin
        && neck(item) == Some(Neck::Fact)
        && before(source, item).is_some_and(|it| neck(it) != Some(Neck::Fact))
}

/// The marks on the `loose` facts, and on those that follow them.
pub(super) fn check(snapshot: &Snapshot, loose: &[Located<'_>]) -> Vec<Diagnostic> {
    let (source, mut found) = (snapshot.source(), Vec::new());
    let placed = |index| Some((source.get(index), clause_of(source.get(index))?));
    for rule in loose.iter().filter_map(|first| placed(first.index - 1)) {
        let mut last = rule.0;
        for fact in (last.index + 1..source.len()).map_while(placed) {
            if fact.1.neck() != Neck::Fact || !continues(snapshot, rule, last, fact) {
                break;
            }
            found.push(mark(snapshot, last, fact.0));
            last = fact.0;
        }
    }
    found
}

type Placed<'a> = (Located<'a>, &'a Clause);

/// Whether a fact is a goal of the rule whose text ends with `last`. People also indent helper
/// predicates and write several clauses on a line, so it takes two signs besides its place.
fn continues(snapshot: &Snapshot, rule: Placed<'_>, last: Located<'_>, fact: Placed<'_>) -> bool {
    let document = snapshot.document();
    let start = |item: Located<'_>| item.place(item.span).start;
    let stop = last.place(last.span).end;
    let (margin, column) = (document.column(start(rule.0)), document.column(start(fact.0)));
    if column <= margin {
        return false;
    }
    let gap = document.slice(Span::new(stop, start(fact.0)));
    let Some(mut predicate) = predicate_of(fact.1) else { return false };
    if line_breaks(&gap) > 1 + gap.lines().skip(1).filter(|it| !it.trim().is_empty()).count() {
        return false;
    }
    predicate.arity += if rule.1.neck() == Neck::Grammar { 2 } else { 0 };
    let is_defined = is_defined_elsewhere(snapshot, &predicate, fact.0, margin);
    let shares = shares_singleton(&fact.1.term, &rule.1.term);
    if line_breaks(&gap) == 0 {
        return shares && Catalogue::Predicates.get(&predicate).is_some();
    }
    let line = document.line_span(stop);
    let indentation = document.slice(line).chars().take_while(|it| it.is_whitespace()).count();
    let is_aligned = column == indentation + 1;
    [is_defined, shares, is_aligned].into_iter().filter(|&it| it).count() >= 2
}

/// Whether the predicate is built in, or has a clause that is not indented as `fact` is.
fn is_defined_elsewhere(
    snapshot: &Snapshot,
    predicate: &Indicator,
    fact: Located<'_>,
    margin: usize,
) -> bool {
    let program = snapshot.program();
    let is_at_margin = |it: Located<'_>| {
        let place = snapshot.place(it, it.span);
        it.index != fact.index && place.document.column(place.span.start) <= margin
    };
    Catalogue::Predicates.get(predicate).is_some()
        || program.definition(predicate) == Definition::Dynamic
        || program.clauses(predicate).take(3).any(is_at_margin)
}

/// Whether a variable that appears once in `fact` is also one of `rule`'s.
fn shares_singleton(fact: &Term, rule: &Term) -> bool {
    let mut counts = vec![0; fact.variables().len()];
    for node in fact.nodes() {
        if let Shape::Variable(variable) = node.shape() {
            counts[variable.index()] += 1;
        }
    }
    let names: FxHashSet<_> = rule.variables().iter().collect();
    let mut once = fact.variables().iter().zip(counts).filter(|(_, count)| *count == 1);
    once.any(|(name, _)| !name.starts_with('_') && names.contains(name))
}

fn stop_of(item: Located<'_>) -> Span {
    let end = item.place(item.span).end;
    Span::new(end - 1, end)
}

fn mark(snapshot: &Snapshot, last: Located<'_>, fact: Located<'_>) -> Diagnostic {
    let related = Related::new(snapshot.place(fact, fact.span), "this is read as a fact");
    let message = "this full stop ends the rule; is it meant as a comma?";
    let place = snapshot.document().place(stop_of(last));
    Diagnostic::new(Severity::Warning, Code::FullStop, place, message).with_related([related])
}

/// The text whose other warnings a mark explains: one mistake gets one mark.
pub(super) fn explained(snapshot: &Snapshot, mark: &Diagnostic) -> Option<Span> {
    let (source, fact) = (snapshot.source(), mark.related.first()?.place.span);
    let before = source.item_at(mark.place.span.start)?;
    // The next clause may be parted from its predicate by the fact alone.
    let next = source.item_at(fact.end - 1)?.index + 1;
    let end = (next < source.len()).then(|| source.get(next)).map_or(fact.end, |it| it.offset + 1);
    Some(Span::new(before.offset, end))
}

pub(super) fn fix(mark: &Diagnostic) -> Action {
    comma(mark.place.span, mark)
}

/// Several goals cannot be a fact, so there the mark is a syntax error on `item`.
pub(super) fn fix_before(
    snapshot: &Snapshot,
    item: Located<'_>,
    mark: &Diagnostic,
) -> Option<Action> {
    let rule = snapshot.source().get(item.index.checked_sub(1)?);
    let has_body = matches!(&rule.kind, ItemKind::Clause(it) if it.neck() != Neck::Fact);
    let text = snapshot.document().slice(item.place(item.span));
    let goals = read_term(&text, &item.operators).ok().filter(|_| has_body)?;
    let is_rule = matches!(goals.root().callable()?.0, ":-" | "-->" | "=>");
    (text.ends_with('.') && !is_rule).then(|| comma(stop_of(rule), mark))
}

fn comma(span: Span, mark: &Diagnostic) -> Action {
    Action::fix("Change the full stop to a comma", [TextEdit { span, text: ",".into() }], mark)
}

//! `undefined-export`: an entry of a module's export list that nothing defines.

use tilelp_engine::{Definition, read_indicator};
use tilelp_syntax::{Indicator, LIST, Located, Span, Subterm};

use super::undefined_predicate::fixes::{NEAR_NAMES, near_predicates};
use super::undefined_predicate::namesakes;
use super::{Code, Diagnostic, Severity};
use crate::directives::{module_of, specification};
use crate::{Action, Snapshot, TextEdit};

/// The entries of the export list, and after them its `[]`.
fn exports(snapshot: &Snapshot) -> Option<(Located<'_>, Vec<Subterm<'_>>)> {
    let (_, item, list) = module_of(snapshot.source())?;
    Some((item, list.operands(LIST).collect()))
}

pub(super) fn check(snapshot: &Snapshot) -> Vec<Diagnostic> {
    let Some((item, entries)) = exports(snapshot) else { return Vec::new() };
    let marks = entries.into_iter().filter_map(|entry| {
        let is_undefined = |it: &_| snapshot.program().definition(it) == Definition::Undefined;
        let predicate = read_indicator(entry).filter(is_undefined)?;
        let name = specification(&predicate, is_nonterminal(entry));
        let (others, related) = namesakes(snapshot, &predicate);
        let message = match others {
            Some(others) => format!("{name} is exported, but only {others} defined"),
            None => format!("{name} is exported, but not defined"),
        };
        let place = snapshot.place(item, entry.span());
        let mark = Diagnostic::new(Severity::Warning, Code::UndefinedExport, place, message);
        Some(mark.with_related(related))
    });
    marks.collect()
}

fn is_nonterminal(entry: Subterm<'_>) -> bool {
    entry.matches::<2>("//").is_some()
}

pub(super) fn fixes(snapshot: &Snapshot, mark: &Diagnostic) -> Option<Vec<Action>> {
    let (item, entries) = exports(snapshot)?;
    let at = entries.iter().position(|it| item.place(it.span()) == mark.place.span)?;
    let (entry, predicate) = (entries[at], read_indicator(entries[at])?);
    let exported: Vec<_> = entries.iter().filter_map(|&it| read_indicator(it)).collect();
    let is_own = |it: &Indicator| snapshot.program().clauses(it).next().is_some();
    let others = snapshot.predicates_named(&predicate.name).into_iter();
    let others = others.chain(near_predicates(snapshot, &predicate));
    let changes = others.filter(|it| is_own(it) && !exported.contains(it)).map(|other| {
        let text = specification(&other, is_nonterminal(entry));
        let title = format!("Export {text} instead");
        Action::fix(title, [TextEdit { span: mark.place.span, text }], mark)
    });
    let name = specification(&predicate, is_nonterminal(entry));
    let removal = removal(snapshot, item, &entries[..entries.len() - 1], at)
        .map(|edits| Action::fix(format!("Remove {name} from the exports"), edits, mark));
    Some(changes.take(NEAR_NAMES).chain(removal).collect())
}

/// Takes an entry out with one comma beside it, and leaves the comments.
fn removal(
    snapshot: &Snapshot,
    item: Located<'_>,
    entries: &[Subterm<'_>],
    at: usize,
) -> Option<Vec<TextEdit>> {
    let place = |index: usize| Some(item.place(entries.get(index)?.span()));
    let delete = |span| TextEdit { span, text: String::new() };
    let own = place(at)?;
    // An entry's span leaves out the brackets that group it.
    let rest = snapshot.document().slice(Span::new(own.end, item.place(item.span).end));
    if rest.trim_start().starts_with(')') {
        return None;
    }
    let gap = match (place(at + 1), at.checked_sub(1).and_then(place)) {
        (Some(next), _) => Span::new(own.end, next.start),
        (None, Some(previous)) => Span::new(previous.end, own.start),
        (None, None) => return Some(vec![delete(own)]),
    };
    let between = snapshot.document().slice(gap);
    if between.trim() == "," {
        return Some(vec![delete(own.cover(gap))]);
    }
    let comma = gap.end - between.trim_start().strip_prefix(',')?.len() as u32 - 1;
    Some(vec![delete(own), delete(Span::new(comma, comma + 1))])
}

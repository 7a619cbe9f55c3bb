//! What a call of an undefined predicate may have been meant as.

use tilelp_engine::{Call, Catalogue, is_near_miss};
use tilelp_syntax::{Indicator, Located, Span, quote};

use crate::directives::specification;
use crate::wording::counted;
use crate::{Action, Diagnostic, Snapshot, TextEdit};

/// The most other predicates that are offered in place of one.
pub(crate) const NEAR_NAMES: usize = 3;

/// The predicates of the same arity whose names differ by a slip, the program's own first.
pub(crate) fn near_predicates(
    snapshot: &Snapshot,
    predicate: &Indicator,
) -> impl Iterator<Item = Indicator> {
    let own = snapshot.program().predicates().map(|it| (it.name.as_str(), it.arity));
    let built_in = Catalogue::Predicates.all().map(|it| (it.name, it.arity));
    let built_in = built_in.filter(|&(name, _)| snapshot.predicates_named(name).is_empty());
    // A name with a module in it is one that this file does not see.
    let is_near = |&(name, arity): &(&str, usize)| {
        arity == predicate.arity && !name.contains(':') && is_near_miss(&predicate.name, name)
    };
    own.chain(built_in).filter(is_near).map(|(name, arity)| Indicator::new(name, arity))
}

impl Snapshot {
    /// The call that a diagnostic is on.
    pub(crate) fn call_marked<'a>(&self, item: Located<'a>, mark: &Diagnostic) -> Option<Call<'a>> {
        self.calls(item).into_iter().find(|it| item.place(it.term.span()) == mark.place.span)
    }
}

pub(crate) fn fixes(snapshot: &Snapshot, item: Located<'_>, mark: &Diagnostic) -> Vec<Action> {
    let Some(call) = snapshot.call_marked(item, mark) else { return Vec::new() };
    let (predicate, mut fixes) = (&call.predicate, Vec::new());
    let (name, whole) = (quote(&predicate.name), mark.place.span);
    let written = snapshot.document().slice(whole);
    let is_plain =
        written.strip_prefix(&*name).is_some_and(|it| it.is_empty() || it.starts_with('('));
    if is_plain {
        let span = Span::new(whole.start, whole.start + name.len() as u32);
        for other in near_predicates(snapshot, predicate).take(NEAR_NAMES) {
            let text = quote(&other.name).into_owned();
            fixes.push(Action::fix(
                format!("Change {name} to {text}"),
                [TextEdit { span, text }],
                mark,
            ));
        }
        for other in arities(snapshot, predicate).into_iter().take(NEAR_NAMES) {
            let change = with_arity(&call, &other, &written, span);
            fixes.extend(change.map(|(title, edit)| Action::fix(title, [edit], mark)));
        }
    }
    let name = specification(predicate, false);
    let declaration = snapshot.declare(&format!("dynamic {name}"));
    fixes.push(Action::fix(format!("Declare {name} dynamic"), [declaration], mark));
    fixes
}

/// The predicates of the same name, own or built in, the nearest in arity first.
fn arities(snapshot: &Snapshot, predicate: &Indicator) -> Vec<Indicator> {
    let mut found = snapshot.predicates_named(&predicate.name);
    if found.is_empty() {
        let built_in = Catalogue::Predicates.all().filter(|it| it.name == predicate.name);
        found.extend(built_in.map(|it| Indicator::new(it.name, it.arity)));
    }
    found.sort_by_key(|it| it.arity.abs_diff(predicate.arity));
    found
}

/// Adds `_` or drops the last arguments, so that the call is one of `other`. Its `text` starts with
/// its `name`.
fn with_arity(
    call: &Call<'_>,
    other: &Indicator,
    text: &str,
    name: Span,
) -> Option<(String, TextEdit)> {
    let (arguments, end) = (call.term.arguments(), name.start + text.len() as u32);
    let wanted = (arguments.len() + other.arity).checked_sub(call.predicate.arity)?;
    let count = counted(wanted.abs_diff(arguments.len()), "argument");
    let (title, span, text) = match (arguments.len(), wanted) {
        (0, _) => (
            "Add",
            Span::new(name.end, end),
            format!("(_{})", ", _".repeat(wanted.checked_sub(1)?)),
        ),
        (written, _) if written < wanted => {
            ("Add", Span::new(end - 1, end - 1), ", _".repeat(wanted - written))
        }
        (_, 0) => ("Remove", Span::new(name.end, end), String::new()),
        _ => {
            // An argument's span leaves out the brackets that group it.
            let kept = arguments.at(wanted - 1).span().end - call.term.span().start;
            let is_bare = text.get(kept as usize..)?.trim_start().starts_with(',');
            ("Remove", Span::new(is_bare.then_some(name.start + kept)?, end - 1), String::new())
        }
    };
    Some((format!("{title} {count}, to call {other}"), TextEdit { span, text }))
}

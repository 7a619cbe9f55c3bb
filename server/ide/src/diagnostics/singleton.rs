//! `singleton`: a variable that is named and used once, or marked as unused and used again.
//!
//! The rules are SWI-Prolog's. A goal is not checked, since its variables are its answers.

mod branches;

use smol_str::SmolStr;
use tilelp_engine::is_near_miss;
use tilelp_syntax::{Item, ItemKind, Located, Shape, Span, Term};

use super::style_check::Switches;
use super::{Code, Diagnostic, Severity};
use crate::{Action, Snapshot, TextEdit};

/// The most other variables that are offered in place of one.
const NEAR_NAMES: usize = 3;

/// In a clause of more variables, only the fixes look for near names: each search reads them all.
const FEW_VARIABLES: usize = 64;

/// An occurrence of a variable, with a span that counts from its item.
#[derive(Clone, Debug)]
pub(crate) struct Singleton {
    span: Span,
    name: SmolStr,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    InClause,
    /// Its other occurrences are in other branches of a disjunction.
    InBranch,
    /// Its other occurrences come after the `\+` that it is in, which binds nothing.
    InNegation,
    /// It is written `_Name`, and is used all the same.
    Repeated,
}

pub(super) fn check(snapshot: &Snapshot, found: &[(Located<'_>, Singleton)]) -> Vec<Diagnostic> {
    let switches = Switches::read(snapshot.source(), "singleton");
    let found = found.iter().filter(|(item, _)| switches.is_on(item.index));
    found.map(|(item, singleton)| mark(snapshot, *item, singleton)).collect()
}

fn term_of(item: &Item) -> Option<&Term> {
    match &item.kind {
        ItemKind::Clause(clause) => Some(&clause.term),
        ItemKind::Directive(term) => Some(term),
        _ => None,
    }
}

pub(super) fn singletons(item: &Item) -> Vec<Singleton> {
    let Some(term) = term_of(item).filter(|it| !it.variables().is_empty()) else {
        return Vec::new();
    };
    // The variables of a quasi-quotation are not in its stand-in.
    if term.notation().is_some()
        && term.nodes().any(|it| it.matches::<1>("quasi_quotation").is_some())
    {
        return Vec::new();
    }
    let mut uses = vec![(0, Span::default()); term.variables().len()];
    for node in term.nodes() {
        if let Shape::Variable(variable) = node.shape() {
            uses[variable.index()] = (uses[variable.index()].0 + 1, node.span());
        }
    }
    let clause = if let ItemKind::Clause(clause) = &item.kind { Some(clause) } else { None };
    let mut alone = clause.map(branches::lone_occurrences).unwrap_or_default();

    let mut found = Vec::new();
    for (index, (name, (count, last))) in term.variables().iter().zip(uses).enumerate() {
        let mut add = |span, kind| found.push(Singleton { span, name: name.clone(), kind });
        let alone = alone.remove(&index).unwrap_or_default();
        if !is_marked_unused(name) && count == 1 {
            add(last, Kind::InClause);
        } else if !is_marked_unused(name) {
            for branches::Lone { span, negation } in alone {
                add(span, negation.map_or(Kind::InBranch, |_| Kind::InNegation));
            }
        } else if count > 1 && clause.is_some() && alone.is_empty() && unmarked(name).is_some() {
            add(last, Kind::Repeated);
        }
    }
    found
}

/// `_`, `_Name`, `__name` and `_1` are; `_name` is an ordinary variable.
fn is_marked_unused(name: &str) -> bool {
    let rest = name.strip_prefix('_');
    rest.is_some_and(|it| !it.starts_with(|c: char| c.is_alphabetic() && !c.is_uppercase()))
}

/// `Name`, for `_Name`.
fn unmarked(name: &str) -> Option<&str> {
    name.strip_prefix('_').filter(|it| it.starts_with(char::is_uppercase))
}

fn mark(snapshot: &Snapshot, item: Located<'_>, singleton: &Singleton) -> Diagnostic {
    let Singleton { span, name, kind } = singleton;
    let whole = if matches!(item.kind, ItemKind::Clause(_)) { "clause" } else { "directive" };
    let mut message = match kind {
        Kind::InClause => format!("{name} appears only once in this {whole}"),
        Kind::InBranch => format!("{name} appears only once in this branch"),
        Kind::InNegation => format!("{name} appears only once in this \\+, which binds nothing"),
        Kind::Repeated => format!("{name} is marked as unused, but appears more than once"),
    };
    let variables = term_of(&item).map_or(&[][..], Term::variables);
    if *kind == Kind::InClause && variables.len() <= FEW_VARIABLES {
        // `Sum0` beside `Sum` is a convention, not a slip.
        let stem = |name: &'_ str| name.trim_end_matches(|c: char| c.is_ascii_digit()).len();
        let is_slip = |other: &&str| other[..stem(other)] != name[..stem(name)];
        if let Some(other) = near_names(name, variables).find(is_slip) {
            message += &format!("; is it meant to be {other}?");
        }
    }
    Diagnostic::new(Severity::Warning, Code::Singleton, snapshot.place(item, *span), message)
}

fn near_names<'a>(name: &'a str, variables: &'a [SmolStr]) -> impl Iterator<Item = &'a str> {
    let used = variables.iter().map(SmolStr::as_str).filter(|it| !is_marked_unused(it));
    used.filter(move |other| is_near_miss(name, other))
}

pub(super) fn fixes(snapshot: &Snapshot, item: Located<'_>, mark: &Diagnostic) -> Vec<Action> {
    let singleton = singletons(&item).into_iter().find(|it| item.place(it.span) == mark.place.span);
    let (Some(Singleton { name, kind, .. }), Some(term)) = (singleton, term_of(&item)) else {
        return Vec::new();
    };
    let is_free = |new: &&str| term.variables().iter().all(|it| it != new);
    // Its uses include those in the claims about the clause's tile.
    let spans = match (kind, snapshot.variable_at(mark.place.span.start)) {
        (Kind::InClause | Kind::Repeated, Some(variable)) => variable.uses,
        _ => vec![mark.place.span],
    };
    let change = |new: &str| {
        let edits = spans.iter().map(|&span| TextEdit { span, text: new.into() });
        Action::fix(format!("Change {name} to {new}"), edits, mark)
    };
    if kind == Kind::Repeated {
        return Vec::from_iter(unmarked(&name).filter(is_free).map(change));
    }
    let mut letters = name.trim_start_matches('_').chars();
    let marked: String = ['_']
        .into_iter()
        .chain(letters.next().into_iter().flat_map(char::to_uppercase))
        .chain(letters)
        .collect();
    let unused = Some(marked.as_str()).filter(|it| is_free(it) && is_marked_unused(it));
    let names = near_names(&name, term.variables()).take(NEAR_NAMES).chain([unused.unwrap_or("_")]);
    names.map(change).collect()
}

//! The outline of a document, and the search for symbols in all of them.

use rustc_hash::FxHashSet;
use tilelp_engine::{declared_predicates, test_units};
use tilelp_syntax::{Indicator, ItemKind, Located, Neck, Role, Span, Subterm, fragments, quote};

use crate::wording::shorten;
use crate::workspace::Member;
use crate::{Codebase, Document, Place, Snapshot};

/// The most characters of a goal or a test's name in a symbol's.
const WIDTH: usize = 60;

/// The most symbols that a search gives.
const MOST_FOUND: usize = 1000;

/// Something with a name and a place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Symbol {
    /// Such as `p/2`, `digits//1` or `?- p(X)`.
    pub name: String,
    /// What it is.
    pub kind: SymbolKind,
    /// All of it.
    pub place: Place,
    /// The part of that to put the cursor on.
    pub focus: Span,
    /// How many clauses it is.
    pub clauses: usize,
    /// What a unit holds.
    pub children: Vec<Symbol>,
}

/// What a [`Symbol`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    /// The declaration of a module.
    Module,
    /// Clauses of one predicate that stand together, or the declaration of one that has none.
    Predicate,
    /// A goal.
    Goal,
    /// A directive. The outline leaves these out.
    Directive,
    /// A unit of tests.
    Unit,
    /// A test.
    Test,
}

impl Symbol {
    pub(crate) fn new(name: String, kind: SymbolKind, place: Place, focus: Span) -> Self {
        Self { name, kind, place, focus, clauses: 0, children: Vec::new() }
    }

    /// What an item is by itself.
    pub(crate) fn of(document: &Document, item: Located<'_>, is_in_unit: bool) -> Option<Self> {
        let span = item.place(item.span);
        let (text, place) = (document.slice(span), document.place(span));
        let named =
            |name, kind, focus| Some(Self::new(name, kind, place.clone(), item.place(focus)));
        let clause = |head: Subterm<'_>, offset: u32, is_grammar: bool| {
            let bare = head.unqualified();
            let focus = bare.name_span(&text[offset as usize..])?.shifted(offset);
            let indicator = bare.indicator()?;
            if is_in_unit
                && !is_grammar
                && indicator.name == "test"
                && matches!(indicator.arity, 1 | 2)
            {
                return named(
                    excerpt(&bare.arguments().at(0).to_string()),
                    SymbolKind::Test,
                    focus,
                );
            }
            let module = head.qualifier().map(|it| format!("{it}:")).unwrap_or_default();
            let name = module + &label(&indicator, is_grammar);
            Some(Self { clauses: 1, ..named(name, SymbolKind::Predicate, focus)? })
        };
        let whole = |kind| named(excerpt(text.trim_end_matches('.')), kind, Span::default());
        match &item.kind {
            ItemKind::Clause(it) => clause(it.subject(), 0, it.neck() == Neck::Grammar),
            ItemKind::Directive(term) => match term.root().matches("module") {
                Some([name, _]) => {
                    named(excerpt(&name.to_string()), SymbolKind::Module, name.span())
                }
                None => whole(SymbolKind::Directive),
            },
            ItemKind::Broken(broken) => match broken.role {
                Role::Clause(_) => {
                    let head =
                        fragments(&text, &item.operators).into_iter().find(|it| it.is_head)?;
                    clause(head.term.root(), head.span.start, head.is_grammar)
                }
                Role::Goal => whole(SymbolKind::Goal),
                _ => whole(SymbolKind::Directive),
            },
            _ => whole(SymbolKind::Goal),
        }
    }
}

/// `name/arity`, or `name//arity` for the arguments that a nonterminal is written with.
fn label(written: &Indicator, is_grammar: bool) -> String {
    if is_grammar {
        format!("{}//{}", quote(&written.name), written.arity)
    } else {
        written.to_string()
    }
}

/// The start of a text, on one line.
fn excerpt(text: &str) -> String {
    shorten(&text.split_whitespace().take(WIDTH).collect::<Vec<_>>().join(" "), WIDTH)
}

impl Snapshot {
    /// The document's module, predicates, goals and units of tests, in order.
    pub fn outline(&self) -> Vec<Symbol> {
        outline(self.main_file().member)
    }
}

fn outline(Member { document, source, .. }: &Member) -> Vec<Symbol> {
    let defined = source.items().filter_map(|item| match &item.item.kind {
        ItemKind::Clause(clause) => tilelp_engine::predicate_of(clause),
        _ => None,
    });
    let mut shown: FxHashSet<_> = defined.collect();
    let mut list = |indices: std::ops::Range<usize>, is_in_unit| {
        let mut symbols: Vec<Symbol> = Vec::new();
        for item in indices.map(|it| source.get(it)) {
            if let ItemKind::Directive(term) = &item.kind {
                let declared =
                    declared_predicates(term.root()).filter(|(it, _)| shown.insert(it.clone()));
                symbols.extend(declared.map(|(indicator, entry)| {
                    let span = item.place(entry.span());
                    Symbol::new(
                        indicator.to_string(),
                        SymbolKind::Predicate,
                        document.place(span),
                        span,
                    )
                }));
            }
            let symbol = Symbol::of(document, item, is_in_unit)
                .filter(|it| it.kind != SymbolKind::Directive);
            match (symbol, symbols.last_mut()) {
                // A commented goal inside a clause.
                (Some(next), Some(last)) if next.place.span.start < last.place.span.end => {
                    last.children.push(next)
                }
                (Some(next), Some(last)) if next.clauses > 0 && next.name == last.name => {
                    last.place.span.end = next.place.span.end;
                    last.clauses += 1;
                }
                (next, _) => symbols.extend(next),
            }
        }
        symbols
    };
    let (mut symbols, mut next) = (Vec::new(), 0);
    for (name, unit) in test_units(source) {
        symbols.extend(list(next..unit.start, false));
        let [first, last] = [unit.start, unit.end].map(|it| source.get(it.min(source.len() - 1)));
        // A unit that is not ended stops short of the next.
        let is_ended = unit.end == source.len()
            || matches!(&last.kind, ItemKind::Directive(it) if it.root().matches::<1>("end_tests").is_some());
        let last = if is_ended { last } else { source.get(unit.end - 1) };
        let (focus, children) = (first.place(first.span), list(unit.clone(), true));
        let span = children
            .iter()
            .map(|it| it.place.span)
            .fold(focus.cover(last.place(last.span)), Span::cover);
        symbols.push(Symbol {
            children,
            ..Symbol::new(excerpt(&name), SymbolKind::Unit, document.place(span), focus)
        });
        next = unit.end;
    }
    symbols.extend(list(next..source.len(), false));
    symbols
}

impl Codebase {
    /// The modules, predicates, units and tests whose names have the letters of `query` in order,
    /// whatever their case; the closest first. Each comes with the module or the unit that holds it.
    pub fn symbols(&self, query: &str) -> Vec<(Symbol, Option<String>)> {
        let (query, mut found) = (query.to_lowercase(), Vec::new());
        for member in self.members() {
            let (mut module, mut seen) = (None, FxHashSet::default());
            for mut symbol in outline(&member) {
                let unit = Some(symbol.name.clone());
                let children =
                    std::mem::take(&mut symbol.children).into_iter().map(|it| (it, unit.clone()));
                let is_module = symbol.kind == SymbolKind::Module;
                let all = std::iter::once((symbol, module.clone())).chain(children);
                let all = all.filter(|(it, holder)| {
                    it.kind != SymbolKind::Goal && seen.insert((it.name.clone(), holder.clone()))
                });
                found.extend(
                    all.filter_map(|it| Some((distance(&query, &it.0.name.to_lowercase())?, it))),
                );
                module = if is_module { unit } else { module };
            }
        }
        found.sort_by_key(|(distance, _)| *distance);
        found.into_iter().take(MOST_FOUND).map(|(_, it)| it).collect()
    }
}

/// How loosely a name matches, if it does.
fn distance(query: &str, name: &str) -> Option<u8> {
    let mut letters = name.chars();
    match name.strip_prefix(query) {
        Some(rest) if rest.is_empty() || rest.starts_with('/') => Some(0),
        Some(_) => Some(1),
        None if name.contains(query) => Some(2),
        None => query.chars().all(|wanted| letters.any(|it| it == wanted)).then_some(3),
    }
}

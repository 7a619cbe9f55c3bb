//! Who calls a predicate, and whom it calls.

use rustc_hash::{FxHashMap, FxHashSet};
use tilelp_engine::Usage;
use tilelp_syntax::Span;

use crate::occurrences::File;
use crate::references::{Searched, found_in};
use crate::{Codebase, Occurrence, Snapshot, Symbol, SymbolKind};

/// The calls between two symbols.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Calls {
    /// The one at the other end.
    pub other: Symbol,
    /// The names in the calls, in the caller's document.
    pub sites: Vec<Span>,
}

impl Codebase {
    /// The predicate that is named at `offset`, as the root of a hierarchy. Its focus, like that of
    /// every symbol in one, is where to ask for more.
    pub fn call_root(&self, snapshot: &Snapshot, offset: u32) -> Option<Symbol> {
        let predicate = snapshot.occurrence_at(offset)?.predicate;
        let home = |program: &Searched| {
            let homes = program.homes();
            let (file, home) = program.sought.iter().find_map(|it| homes.get(it))?;
            callee(*file, home)
        };
        let mut own = Searched::new(snapshot.clone());
        own.sought.insert(predicate.clone());
        home(&own).or_else(|| {
            (!predicate.is_built_in())
                .then(|| self.search(snapshot, &predicate).iter().find_map(home))?
        })
    }

    /// The predicates, goals, directives and tests that call the predicate at `offset`.
    pub fn callers(&self, snapshot: &Snapshot, offset: u32) -> Vec<Calls> {
        let Some(sought) = snapshot.occurrence_at(offset) else { return Vec::new() };
        let programs = self.search(snapshot, &sought.predicate);
        let heads =
            programs.iter().flat_map(Searched::all).filter(|(_, it)| it.usage == Usage::Test);
        let tests: FxHashSet<_> =
            heads.map(|(file, it)| (file.document().name(), it.item)).collect();
        let (mut grouping, mut last) = (Grouping::default(), None);
        for (file, call) in found_in(&programs).into_iter().filter(|(_, it)| is_call(it)) {
            let Some(index) = call.item else { continue };
            let key = (file.document().name(), call.item);
            if last.as_ref().is_none_or(|(known, _)| *known != key) {
                let item = file.member.source.get(index);
                last = Some((key, Symbol::of(file.document(), item, tests.contains(&key))));
            }
            if let Some((_, Some(caller))) = &last {
                grouping.add(caller, call.name);
            }
        }
        grouping.finish()
    }

    /// The program's own predicates that the predicate, goal, directive or test at `offset` calls from
    /// this document.
    pub fn callees(&self, snapshot: &Snapshot, offset: u32) -> Vec<Calls> {
        let named = snapshot.occurrence_at(offset).filter(|it| it.usage != Usage::Test);
        let programs = match &named {
            Some(it) => self.search(snapshot, &it.predicate),
            None => vec![Searched::new(snapshot.clone())],
        };
        let mut grouping = Grouping::default();
        for program in &programs {
            let is_here = |file: &File<'_>| file.document().name() == snapshot.document().name();
            let heads =
                program.found().filter(|(file, it)| is_here(file) && it.usage == Usage::Definition);
            let mut items: FxHashSet<_> = heads.filter_map(|(_, it)| it.item).collect();
            items.extend(
                snapshot.source().item_at(offset).filter(|_| named.is_none()).map(|it| it.index),
            );
            let (homes, mut symbols) = (program.homes(), FxHashMap::default());
            for (_, call) in program.all().filter(|(file, it)| is_here(file) && is_call(it)) {
                if let Some(&(file, home)) = homes.get(&call.predicate)
                    && call.item.is_some_and(|it| items.contains(&it))
                    && let Some(symbol) =
                        symbols.entry(&call.predicate).or_insert_with(|| callee(file, home))
                {
                    grouping.add(symbol, call.name);
                }
            }
        }
        grouping.finish()
    }
}

fn is_call(occurrence: &Occurrence) -> bool {
    matches!(occurrence.usage, Usage::Call | Usage::Closure)
}

fn callee(file: File<'_>, home: &Occurrence) -> Option<Symbol> {
    if home.usage == Usage::Definition {
        return Symbol::of(file.document(), file.member.source.get(home.item?), false);
    }
    let name = home.predicate.indicator.to_string();
    Some(Symbol::new(name, SymbolKind::Predicate, file.document().place(home.span), home.name))
}

/// Gathers calls by the symbol at their other end, in the order of the first.
#[derive(Default)]
struct Grouping {
    all: Vec<Calls>,
    positions: FxHashMap<(String, String, Option<Span>), usize>,
}

impl Grouping {
    fn add(&mut self, other: &Symbol, site: Span) {
        // All the clauses of a predicate are one symbol, but two goals that read alike are two.
        let apart = (other.kind != SymbolKind::Predicate).then_some(other.focus);
        let key = (other.place.document.name().into(), other.name.clone(), apart);
        let position = *self.positions.entry(key).or_insert_with(|| {
            self.all.push(Calls { other: other.clone(), sites: Vec::new() });
            self.all.len() - 1
        });
        self.all[position].sites.push(site);
    }

    fn finish(mut self) -> Vec<Calls> {
        for calls in &mut self.all {
            calls.sites.sort_unstable();
            calls.sites.dedup();
        }
        self.all
    }
}

//! What each item may be marked for. It is kept over edits, so that a keystroke costs in step with
//! the marks and not with the file.

use std::cell::LazyCell;

use tilelp_engine::ItemCache;
use tilelp_syntax::Located;

use super::discontiguous::{self, Stray};
use super::full_stop;
use super::singleton::{self, Singleton};
use super::undefined_predicate::{self, UndefinedCall};
use crate::Snapshot;

#[derive(Clone)]
pub(crate) enum Suspicion {
    Undefined(UndefinedCall),
    Singleton(Singleton),
    Stray(Stray),
    /// A fact that may be a goal of the rule before it.
    LooseFact,
}

/// The suspicions of one version, by kind, each in the order of the text.
#[derive(Default)]
pub(super) struct Suspects<'a> {
    pub(super) undefined: Vec<(Located<'a>, UndefinedCall)>,
    pub(super) singletons: Vec<(Located<'a>, Singleton)>,
    pub(super) strays: Vec<(Located<'a>, Stray)>,
    pub(super) loose_facts: Vec<Located<'a>>,
}

impl<'a> Suspects<'a> {
    pub(super) fn of(snapshot: &'a Snapshot, cache: &mut ItemCache<Suspicion>) -> Self {
        // An edit to a directive empties the cache, so the checks may rest on these.
        let scattered = LazyCell::new(|| discontiguous::declared(snapshot));
        cache.update(snapshot.program(), |program, item| {
            let undefined = undefined_predicate::calls(program, item).map(Suspicion::Undefined);
            let singletons = singleton::singletons(&item).into_iter().map(Suspicion::Singleton);
            let stray = discontiguous::stray(program, item);
            let stray = stray.filter(|it| !scattered.contains(&it.predicate)).map(Suspicion::Stray);
            let loose = full_stop::is_loose(program.source(), item).then_some(Suspicion::LooseFact);
            Some(undefined.chain(singletons).chain(stray).chain(loose).collect())
        });
        let mut suspects = Self::default();
        for (item, suspicion) in cache.found() {
            let item = snapshot.source().get(item.index);
            match suspicion.clone() {
                Suspicion::Undefined(call) => suspects.undefined.push((item, call)),
                Suspicion::Singleton(variable) => suspects.singletons.push((item, variable)),
                Suspicion::Stray(stray) => suspects.strays.push((item, stray)),
                Suspicion::LooseFact => suspects.loose_facts.push(item),
            }
        }
        suspects
    }
}

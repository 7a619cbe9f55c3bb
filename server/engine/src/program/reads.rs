//! What a computation has read of a program, and what an edit has changed of it. A result holds
//! after the edit if the two have nothing in common.

use std::hash::BuildHasher;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};
use tilelp_syntax::{Broken, Difference, Indicator, ItemKind, Role, Span};

use super::census::{Census, Deed};
use super::modules::written_name;
use super::{Program, predicate_of};

/// Something that can be asked of a program. Names are as written, without a module.
#[derive(Clone, Copy, Hash)]
pub(super) enum Subject<'a> {
    /// Which predicates have this name.
    Existence(&'a str),
    /// Which clause is the first of each.
    FirstClause(&'a str),
    /// Their clauses, and whether they may have others.
    Clauses(&'a str),
    /// Whether a broken item may bear on any predicate.
    BrokenAnywhere,
    Deed(Deed),
    /// The whole text.
    Everything,
}

/// The hash of a [`Subject`]. A collision only costs work that was not needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Topic(u64);

impl From<Subject<'_>> for Topic {
    fn from(subject: Subject<'_>) -> Self {
        Self(FxBuildHasher.hash_one(subject))
    }
}

/// What a result depends on.
#[derive(Clone, Debug, Default)]
pub struct Reads(pub(super) Box<[Topic]>);

/// The reads of a computation that is under way.
#[derive(Default)]
pub(super) struct Log {
    topics: FxHashSet<Topic>,
    /// The predicates whose clauses it may have run.
    pub(super) called: IndexSet<Indicator, FxBuildHasher>,
}

/// How a program differs from an earlier version.
pub struct Changes<'a> {
    earlier: &'a Program,
    later: &'a Program,
    /// What differs, unless anything may.
    pub(super) known: Option<(Difference<'a>, FxHashSet<Topic>)>,
}

impl Changes<'_> {
    /// Whether a computation with these reads would come out the same, but for places.
    pub fn spare(&self, reads: &Reads) -> bool {
        let Some((_, changed)) = &self.known else { return false };
        if changed.len() < reads.0.len() {
            changed.iter().all(|topic| reads.0.binary_search(topic).is_err())
        } else {
            reads.0.iter().all(|topic| !changed.contains(topic))
        }
    }

    /// Where a span of the earlier version is in the later, if its item was not changed.
    pub fn follow(&self, span: Span) -> Span {
        self.later.source().follow(self.earlier.source(), span).unwrap_or(span)
    }
}

impl Program {
    /// The result of `work` on this program, and what it depends on.
    pub fn recording<T>(&self, work: impl FnOnce(&Self) -> T) -> (T, Reads) {
        let recorder = self.recorder();
        (work(&recorder), recorder.take_reads())
    }

    /// The same program, with a log of its own.
    pub(super) fn recorder(&self) -> Self {
        Self { log: Some(Arc::new(Mutex::default())), ..self.clone() }
    }

    /// Empties the log.
    pub(super) fn take_reads(&self) -> Reads {
        let log = self.log().map(|mut log| std::mem::take(&mut *log)).unwrap_or_default();
        let mut topics: Box<[_]> = log.topics.into_iter().collect();
        topics.sort_unstable();
        Reads(topics)
    }

    pub(super) fn log(&self) -> Option<MutexGuard<'_, Log>> {
        Some(self.log.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub(super) fn read(&self, subject: Subject<'_>) {
        if let Some(mut log) = self.log() {
            log.topics.insert(subject.into());
        }
    }

    /// What has changed since an `earlier` version, at a cost in step with the change.
    pub fn changes_since<'a>(&'a self, earlier: &'a Self) -> Changes<'a> {
        let is_comparable = Arc::ptr_eq(&self.linkage, &earlier.linkage)
            && self.source().operators() == earlier.source().operators();
        let known = is_comparable.then(|| {
            let difference = self.source().difference(earlier.source());
            let topics = self.changed_topics(earlier, &difference);
            (difference, topics)
        });
        Changes { earlier, later: self, known }
    }

    fn changed_topics(&self, earlier: &Self, difference: &Difference<'_>) -> FxHashSet<Topic> {
        let mut topics = FxHashSet::default();
        let mut note = |subject: Subject<'_>, has_changed: bool| {
            topics.extend(has_changed.then(|| Topic::from(subject)));
        };
        let (mut balance, versions) = (Census::default(), [earlier, self]);
        let removed = difference.removed.iter().map(|it| (it, -1));
        for (item, times) in removed.chain(difference.added.iter().map(|it| (it, 1))) {
            note(Subject::Everything, true);
            balance.count(item, times);
            match &item.kind {
                ItemKind::Clause(clause) if let Some(predicate) = predicate_of(clause) => {
                    let name = written_name(&predicate.name);
                    let [old, new] = versions.map(|program| {
                        let found = program.loaded.predicates.get(&predicate);
                        found.map(|it| it.procedure.first().map(|clause| clause.id))
                    });
                    note(Subject::Existence(name), old.is_some() != new.is_some());
                    note(Subject::FirstClause(name), old != new);
                    note(Subject::Clauses(name), true);
                }
                ItemKind::Broken(Broken { role: Role::Clause(Some(name)), .. }) => {
                    let [old, new] = versions.map(|it| it.loaded.broken.named.contains_key(name));
                    note(Subject::Clauses(name), old != new);
                }
                _ => {}
            }
        }
        let [old, new] = versions.map(|it| it.loaded.broken.anywhere.is_some());
        note(Subject::BrokenAnywhere, old != new);
        if !balance.is_empty() {
            let [old, new] = versions.map(Self::census);
            for deed in Deed::ALL {
                note(Subject::Deed(deed), old.may(deed) != new.may(deed));
            }
            for predicate in balance.asserted() {
                let has_changed = old.asserts(predicate) != new.asserts(predicate);
                note(Subject::Clauses(written_name(&predicate.name)), has_changed);
            }
        }
        topics
    }
}

//! The results of a check of each item of a file, kept from one version to the next.

use std::collections::{BTreeMap, BTreeSet};

use tilelp_syntax::{ItemKey, Located};

use super::Program;
use super::reads::{Reads, Topic};

/// What one check finds in the items of a program's main file.
///
/// The check may look at its item, at the clause before it, and at the program that it is given,
/// but at no other item of its source. It is run again on an item only when one of these has changed.
pub struct ItemCache<T> {
    /// The version that all of this is about.
    seen: Option<Program>,
    unchecked: BTreeSet<ItemKey>,
    found: BTreeMap<ItemKey, Vec<T>>,
    reads: BTreeMap<ItemKey, Reads>,
    readers: BTreeSet<(Topic, ItemKey)>,
}

impl<T> Default for ItemCache<T> {
    fn default() -> Self {
        let (seen, unchecked, found, reads, readers) = Default::default();
        Self { seen, unchecked, found, reads, readers }
    }
}

impl<T> ItemCache<T> {
    /// Brings it up to date with `program`. If `check` gives `None`, the rest waits for next time.
    pub fn update(
        &mut self,
        program: &Program,
        mut check: impl FnMut(&Program, Located<'_>) -> Option<Vec<T>>,
    ) {
        self.invalidate(program);
        let recorder = program.recorder();
        while let Some(&key) = self.unchecked.first() {
            let item = program.source().find(key).expect("items that are gone are forgotten");
            let Some(found) = check(&recorder, item) else { return };
            self.unchecked.pop_first();
            let reads = recorder.take_reads();
            self.readers.extend(reads.0.iter().map(|&topic| (topic, key)));
            self.reads.extend((!reads.0.is_empty()).then_some((key, reads)));
            self.found.extend((!found.is_empty()).then_some((key, found)));
        }
    }

    /// Gives up on the items that wait, until they are edited.
    pub(crate) fn abandon(&mut self) {
        self.unchecked.clear();
    }

    /// What has been found, in the order of the text, with the items as they stand now.
    pub fn found(&mut self) -> impl Iterator<Item = (Located<'_>, &mut T)> {
        let source = self.seen.as_ref().map(Program::source);
        let found =
            self.found.iter_mut().filter_map(move |(&key, it)| Some((source?.find(key)?, it)));
        found.flat_map(|(item, found)| found.iter_mut().map(move |it| (item, it)))
    }

    fn invalidate(&mut self, program: &Program) {
        let earlier = self.seen.take();
        match earlier.as_ref().and_then(|it| program.changes_since(it).known) {
            None => {
                let unchecked = program.source().items().map(|it| it.key).collect();
                *self = Self { unchecked, ..Self::default() };
            }
            Some((difference, topics)) => {
                difference.removed.iter().for_each(|item| self.forget(item.key));
                let mut stale: Vec<_> = difference.added.iter().map(|it| it.key).collect();
                let changed = difference.removed.iter().chain(&difference.added);
                stale.extend(
                    changed.filter_map(|it| Some(program.source().clause_after(it.key)?.key)),
                );
                for topic in topics {
                    let from = self.readers.range((topic, ItemKey::BEFORE_ALL)..);
                    stale.extend(from.take_while(|it| it.0 == topic).map(|it| it.1));
                }
                for key in stale {
                    self.forget(key);
                    self.unchecked.insert(key);
                }
            }
        }
        self.seen = Some(program.clone());
    }

    fn forget(&mut self, key: ItemKey) {
        self.unchecked.remove(&key);
        self.found.remove(&key);
        for &topic in &self.reads.remove(&key).unwrap_or_default().0 {
            self.readers.remove(&(topic, key));
        }
    }
}

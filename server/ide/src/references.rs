//! Finds all the uses of a predicate or a variable.
//!
//! A file without a module belongs to whichever loads it, so two programs may call one predicate by
//! different names, and two predicates by the same. Predicates of two programs are therefore the same
//! if one piece of text stands for both.

use rustc_hash::{FxHashMap, FxHashSet};
use tilelp_engine::{PredicateId, Usage};
use tilelp_syntax::Span;

use crate::occurrences::{EVERYWHERE, File};
use crate::{Codebase, Occurrence, Place, Snapshot};

/// A place where a predicate or a variable is named.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reference {
    /// The name alone.
    pub place: Place,
    /// Whether it is the head of a clause, or a variable's first occurrence.
    pub is_definition: bool,
}

/// A program with all its occurrences, and those of its predicates that are sought.
pub(crate) struct Searched {
    pub(crate) snapshot: Snapshot,
    /// File by file.
    occurrences: Vec<Vec<Occurrence>>,
    pub(crate) sought: FxHashSet<PredicateId>,
}

impl Searched {
    pub(crate) fn new(snapshot: Snapshot) -> Self {
        let occurrences = snapshot.files().map(|it| it.occurrences(EVERYWHERE)).collect();
        Self { snapshot, occurrences, sought: FxHashSet::default() }
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = (File<'_>, &[Occurrence])> {
        self.snapshot.files().zip(self.occurrences.iter().map(Vec::as_slice))
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = (File<'_>, &Occurrence)> {
        self.files().flat_map(|(file, all)| all.iter().map(move |it| (file, it)))
    }

    /// The occurrences of what is sought.
    pub(crate) fn found(&self) -> impl Iterator<Item = (File<'_>, &Occurrence)> {
        self.all().filter(|(_, it)| self.sought.contains(&it.predicate))
    }
}

/// The occurrences of what several programs seek, each once, by file and then by position.
pub(crate) fn found_in(programs: &[Searched]) -> Vec<(File<'_>, &Occurrence)> {
    let mut found: Vec<_> = programs.iter().flat_map(Searched::found).collect();
    found.sort_by_key(|(file, it)| (file.document().name(), it.name));
    found.dedup_by_key(|(file, it)| (file.document().name(), it.name));
    found
}

impl Snapshot {
    /// The uses, in this document, of the predicate or the variable at `offset`.
    pub fn highlights(&self, offset: u32) -> Option<Vec<Reference>> {
        let file = self.main_file();
        if let Some(variable) = self.variable_at(offset) {
            let first = variable.first();
            return Some(
                variable.uses.iter().map(|&it| reference(file, it, it == first)).collect(),
            );
        }
        let sought = self.occurrence_at(offset)?.predicate;
        let found = file.occurrences(EVERYWHERE).into_iter().filter(|it| it.predicate == sought);
        Some(found.map(|it| reference(file, it.name, it.usage == Usage::Definition)).collect())
    }
}

impl Codebase {
    /// The uses, in any file, of the predicate or the variable at `offset`.
    pub fn references(&self, snapshot: &Snapshot, offset: u32) -> Option<Vec<Reference>> {
        if snapshot.variable_at(offset).is_some() {
            return snapshot.highlights(offset);
        }
        let programs = self.search(snapshot, &snapshot.occurrence_at(offset)?.predicate);
        let found = found_in(&programs).into_iter();
        Some(
            found
                .map(|(file, it)| reference(file, it.name, it.usage == Usage::Definition))
                .collect(),
        )
    }

    /// The programs that have a predicate of `snapshot`'s, with that one first.
    pub(crate) fn search(&self, snapshot: &Snapshot, predicate: &PredicateId) -> Vec<Searched> {
        let mut waiting = self.programs();
        let own: FxHashSet<_> = snapshot.files().map(|it| it.document().name()).collect();
        waiting.retain(|it| !it.all.iter().all(|member| own.contains(member.document.name())));
        let mut programs = vec![Searched::new(snapshot.clone())];
        programs[0].sought.insert(predicate.clone());
        let mut known: FxHashMap<String, FxHashSet<Span>> = FxHashMap::default();
        loop {
            for (file, it) in programs.iter().flat_map(Searched::found) {
                known.entry(file.document().name().into()).or_default().insert(it.name);
            }
            let joining = waiting.extract_if(.., |program| {
                predicate.is_predefined()
                    || program.all.iter().any(|it| known.contains_key(it.document.name()))
            });
            programs.extend(joining.map(|it| Searched::new(Snapshot::link(self.workspace(), it))));
            let mut has_grown = false;
            for program in &mut programs {
                let shared = program.files().flat_map(|(file, all)| {
                    let names = known.get(file.document().name());
                    all.iter().filter(move |it| {
                        names.is_some_and(|names| names.contains(&it.name))
                            || it.predicate == *predicate && predicate.is_predefined()
                    })
                });
                for predicate in shared.map(|it| it.predicate.clone()).collect::<FxHashSet<_>>() {
                    has_grown |= program.sought.insert(predicate);
                }
            }
            if !has_grown {
                return programs;
            }
        }
    }
}

fn reference(file: File<'_>, span: Span, is_definition: bool) -> Reference {
    Reference { place: file.document().place(span), is_definition }
}

//! Go to definition.

use rustc_hash::FxHashMap;
use tilelp_engine::{PredicateId, Usage};
use tilelp_syntax::{Indicator, ItemKind, Span};

use crate::occurrences::File;
use crate::references::Searched;
use crate::{Codebase, Occurrence, Place, Snapshot};

/// What stands for a predicate's definition, from the best down.
const HOMES: [Usage; 3] = [Usage::Definition, Usage::Declaration, Usage::Database];

impl Snapshot {
    /// For a predicate, its first clause, or else its declaration or an `assert`. For a variable, its
    /// first occurrence. For an import, its file.
    pub fn definition(&self, offset: u32) -> Option<Place> {
        if let Some(variable) = self.variable_at(offset) {
            return Some(self.document().place(variable.first()));
        }
        if let Some(link) = self.links().into_iter().find(|it| it.span.touches(offset)) {
            return Some(link.target.place(Span::default()));
        }
        let predicate = self.occurrence_at(offset)?.predicate;
        Searched::new(self.clone()).home(&predicate)
    }

    pub(crate) fn first_head(&self, predicate: &Indicator) -> Option<Place> {
        let item = self.program().first_clause(predicate)?;
        let ItemKind::Clause(clause) = &item.kind else { return None };
        Some(self.place(item, clause.head().span()))
    }
}

impl Codebase {
    /// [`Snapshot::definition`], or failing that the definitions in the programs that load the document.
    pub fn definitions(&self, snapshot: &Snapshot, offset: u32) -> Vec<Place> {
        if let Some(place) = snapshot.definition(offset) {
            return vec![place];
        }
        let sought = snapshot.occurrence_at(offset).filter(|it| !it.predicate.is_built_in());
        let programs = sought.map(|it| self.search(snapshot, &it.predicate)).unwrap_or_default();
        let homes = programs
            .iter()
            .flat_map(|program| program.sought.iter().filter_map(|it| program.home(it)));
        let mut homes: Vec<_> = homes.collect();
        homes.sort_by(|a, b| (a.document.name(), a.span).cmp(&(b.document.name(), b.span)));
        homes.dedup_by(|a, b| (a.document.name(), a.span) == (b.document.name(), b.span));
        homes
    }
}

impl Searched {
    /// Where each of the program's own predicates is defined.
    pub(crate) fn homes(&self) -> FxHashMap<&PredicateId, (File<'_>, &Occurrence)> {
        let rank = |it: &Occurrence| HOMES.iter().position(|&usage| usage == it.usage);
        let mut homes = FxHashMap::<_, (_, &Occurrence)>::default();
        for (file, it) in self.all().filter(|(_, it)| rank(it).is_some()) {
            let home = homes.entry(&it.predicate).or_insert((file, it));
            if rank(it) < rank(home.1) {
                *home = (file, it);
            }
        }
        homes
    }

    fn home(&self, predicate: &PredicateId) -> Option<Place> {
        let (file, home) = *self.homes().get(predicate)?;
        // Where one file replaces another's clauses, the engine knows whose are in force.
        let in_force = self.snapshot.first_head(&predicate.indicator).filter(|head| {
            let is_there = |file: File<'_>| file.document().name() == head.document.name();
            self.all().any(|(file, it)| {
                it.span == head.span && it.predicate == *predicate && is_there(file)
            })
        });
        in_force.or_else(|| Some(file.document().place(home.span)))
    }
}

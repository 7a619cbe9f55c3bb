//! Where the clauses of a program stand in its text.

use std::sync::Arc;

use tilelp_syntax::{Indicator, ItemKind, Located, Span};

use super::clause::Slot;
use super::modules::written_name;
use super::reads::Subject;
use super::{Clause, Program, predicate_of};
use crate::compile::Code;
use crate::symbols::{ClauseId, Scope};

impl Program {
    /// A predicate's clauses, in order. One from another file has the project's offset, and an
    /// index past the main file's.
    pub fn clauses<'p>(
        &'p self,
        predicate: &Indicator,
    ) -> impl ExactSizeIterator<Item = Located<'p>> + use<'p> {
        let clauses = self.own(predicate).map_or(&[][..], |it| it.procedure.clauses());
        clauses.iter().map(|clause| self.item(clause.slot))
    }

    /// The first of them. What looks no further does not depend on the others.
    pub fn first_clause(&self, predicate: &Indicator) -> Option<Located<'_>> {
        self.read(Subject::FirstClause(written_name(&predicate.name)));
        Some(self.item(self.loaded.predicates.get(predicate)?.procedure.first()?.slot))
    }

    /// The clause at `position` among those of a predicate, if it is in the main file.
    pub(crate) fn clause_item(
        &self,
        predicate: &Indicator,
        position: usize,
    ) -> Option<Located<'_>> {
        let slot = self.own(predicate)?.procedure.clauses().get(position)?.slot;
        slot.other.is_none().then(|| self.item(slot))
    }

    /// The clause that an item of the main file is, if it can be run.
    pub(crate) fn clause_of(&self, item: Located<'_>) -> Option<&Clause> {
        let ItemKind::Clause(written) = &item.kind else { return None };
        let predicate = predicate_of(written)?;
        let own = self.loaded.predicates.get(&predicate).filter(|it| it.unsupported.is_none())?;
        let clause = own.procedure.find(Slot::main(item.key))?;
        if clause.is_single_sided() {
            self.read(Subject::Clauses(written_name(&predicate.name)));
        }
        Some(clause)
    }

    /// The items of the main file, and past those, of the rest of the project.
    pub(super) fn items(&self) -> impl Iterator<Item = Located<'_>> {
        self.source().items().chain(self.linkage.others.iter().map(|it| self.item(it.slot)))
    }

    pub(super) fn item(&self, Slot { key, other }: Slot) -> Located<'_> {
        let in_main = || self.source().find(key).expect("a slot is forgotten with its item");
        let Some(position) = other.map(|it| it as usize) else { return in_main() };
        let other = &self.linkage.others[position];
        let offset = other.offset.unwrap_or_else(|| in_main().offset);
        Located { index: self.source().len() + position, offset, key, item: &other.item }
    }

    /// The file's clauses that may have run.
    fn called_clauses(&self) -> impl Iterator<Item = &Clause> {
        let predicates = &self.loaded.predicates;
        let called: Vec<_> = match self.log() {
            Some(log) => log.called.iter().filter_map(|it| predicates.get(it)).collect(),
            None => predicates.iter().collect(),
        };
        called.into_iter().flat_map(|it| it.procedure.rules()).map(Arc::as_ref)
    }

    /// The file's rule with this identity.
    pub(crate) fn clause(&self, id: ClauseId) -> Option<&Clause> {
        self.called_clauses().find(|clause| clause.id == id)
    }

    /// Where in the file a span of a clause is; nowhere for a clause of the library.
    pub(crate) fn place(&self, clause: &Clause, span: Span) -> Option<Span> {
        (clause.scope == Scope::User).then(|| self.item(clause.slot).place(span))
    }

    /// Where in the file the goal is that had just run when `rest` was left to run.
    pub(crate) fn place_before(&self, rest: Code<'_>) -> Option<Span> {
        self.called_clauses().find_map(|clause| self.place(clause, clause.site_before(rest, self)?))
    }
}

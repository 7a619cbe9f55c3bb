//! Which goals may change state, and which predicates only an `assert` may define.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use tilelp_syntax::{Indicator, Subterm};

use super::census::{Census, Deed, is_stateful, term_of};
use super::modules::written_name;
use super::reads::Subject;
use super::{Definition, Program};

impl Program {
    /// Whether running the file's text may do this.
    pub(super) fn may(&self, deed: Deed) -> bool {
        self.read(Subject::Deed(deed));
        self.census().may(deed)
    }

    /// Whether running the file's text may create `predicate`.
    pub(super) fn may_assert(&self, predicate: &Indicator) -> bool {
        self.may(Deed::AssertAnything) || self.asserts(predicate)
    }

    /// Whether a goal in the text may make this static predicate dynamic, and add to it.
    pub(crate) fn may_become_dynamic(&self, predicate: &Indicator) -> bool {
        self.definition(predicate) == Definition::Static && self.asserts(predicate)
    }

    fn asserts(&self, predicate: &Indicator) -> bool {
        self.read(Subject::Clauses(written_name(&predicate.name)));
        self.census().asserts(predicate)
    }

    pub(super) fn census(&self) -> &Census {
        self.loaded.census.get_or_init(|| {
            let mut census = Census::default();
            self.items().for_each(|item| census.count(item.item, 1));
            Arc::new(census)
        })
    }

    /// Whether the file has a directive that, had it run, might have changed the state.
    pub(crate) fn skips_directives(&self) -> bool {
        self.linkage.runs_directives
    }

    /// Whether `goal` may reach a built-in with state, so that the order of its calls matters.
    pub(crate) fn may_change_state(&self, goal: Subterm<'_>) -> bool {
        self.may_reach(goal, false)
    }

    /// Whether it may do that, or read a dynamic predicate that its caller has changed.
    pub(crate) fn may_depend_on_state(&self, goal: Subterm<'_>) -> bool {
        self.may_reach(goal, true)
    }

    /// Follows names, whatever their arity or place, since any term may come to be called.
    fn may_reach(&self, goal: Subterm<'_>, counts_dynamic: bool) -> bool {
        let may_find = counts_dynamic && self.linkage.has_dynamic || self.may(Deed::UseState);
        let (mut pending, mut visited) = (vec![goal.term()], FxHashSet::default());
        // The goal's own term may share its nodes, so it is not walked as a tree.
        while let Some(term) = pending.pop() {
            for (name, arguments) in term.nodes().filter_map(Subterm::callable) {
                if is_stateful(name, arguments.len()) {
                    return true;
                }
                let name = written_name(name);
                if !may_find || !visited.insert(name) {
                    continue;
                }
                self.read(Subject::Clauses(name));
                for predicate in self.loaded.predicates.named(name) {
                    if counts_dynamic && predicate.declared.is_dynamic {
                        return true;
                    }
                    let clauses = predicate.procedure.clauses().iter();
                    pending.extend(clauses.filter_map(|clause| term_of(&clause.item)));
                }
            }
        }
        false
    }
}

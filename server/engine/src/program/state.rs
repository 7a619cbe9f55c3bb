//! Which goals may change state, and which predicates only an `assert` may define.

use rustc_hash::{FxHashMap, FxHashSet};
use tilelp_syntax::{Indicator, ItemKind, LIST, Shape, Subterm, Term};

use super::modules::written_name;
use super::project::Loading;
use super::specifications::{read_indicator, specifications};
use super::{Definition, Program};
use crate::builtins::Builtin;

/// The predicates that the file's text may create as it runs.
#[derive(Default)]
pub(super) struct Asserted {
    named: FxHashSet<Indicator>,
    /// Whether it asserts a clause that is not written out.
    any: bool,
    /// Whether it loads a file other than by a plain directive.
    loads: bool,
}

/// Linking follows only the directives that do nothing but load.
fn loads_unread(item: &ItemKind) -> bool {
    let is_load = |goal: Subterm<'_>| {
        goal.matches::<2>(LIST).is_none()
            && Loading::of(goal).is_some_and(|it| it.wanted().next().is_some())
            || goal.callable().is_some_and(|(name, _)| name.ends_with("_foreign_library"))
    };
    match item {
        ItemKind::Clause(clause) => clause.body().is_some_and(|it| it.descendants().any(is_load)),
        ItemKind::Directive(term) => {
            let mut others = term.root().operands(",").filter(|&it| Loading::of(it).is_none());
            others.any(|it| it.descendants().any(is_load))
        }
        ItemKind::Goal(goal) => {
            goal.term.nodes().any(is_load)
                || goal.term.root().operands(",").any(|it| it.matches::<2>(LIST).is_some())
        }
        _ => false,
    }
}

impl Asserted {
    fn add(&mut self, term: Subterm<'_>) {
        let Some((name, arguments)) = term.callable() else { return };
        match (name, arguments.len()) {
            ("assert" | "asserta" | "assertz" | "retractall", 0) => self.any = true,
            _ if let Some(head) = asserted_head(term) => {
                self.any |= matches!(head.shape(), Shape::Variable(_));
                self.named.extend(head.indicator());
            }
            ("dynamic", 1) => {
                for declared in specifications(arguments.at(0)) {
                    let indicator = read_indicator(declared);
                    self.any |= indicator.is_none();
                    self.named.extend(indicator);
                }
            }
            _ => {}
        }
    }
}

/// The head of the clause that a goal adds, or makes room for.
pub(super) fn asserted_head(goal: Subterm<'_>) -> Option<Subterm<'_>> {
    let ("assert" | "asserta" | "assertz" | "retractall", arguments) = goal.callable()? else {
        return None;
    };
    let unqualified = |it| Subterm::matches(it, ":").map_or(it, |[_, inner]| inner);
    let clause = unqualified(arguments.iter().next()?);
    Some(unqualified(clause.matches(":-").map_or(clause, |[head, _]| head)))
}

impl Program {
    /// Whether running the file's text may load a file that was not read.
    pub(super) fn may_load(&self) -> bool {
        self.asserted().loads
    }

    /// Whether running the file's text may create `predicate`.
    pub(super) fn may_assert(&self, predicate: &Indicator) -> bool {
        self.asserted().any || self.asserted().named.contains(predicate)
    }

    /// Whether a goal in the text may make this static predicate dynamic, and add to it.
    pub(crate) fn may_become_dynamic(&self, predicate: &Indicator) -> bool {
        self.definition(predicate) == Definition::Static
            && self.asserted().named.contains(predicate)
    }

    fn asserted(&self) -> &Asserted {
        self.asserted.get_or_init(|| {
            let mut asserted = Asserted::default();
            self.terms().flat_map(Term::nodes).for_each(|term| asserted.add(term));
            let mut items = (0..self.source().len() + self.others.len()).map(|it| self.item(it));
            asserted.loads = items.any(|it| loads_unread(&it.kind));
            asserted
        })
    }

    /// Whether the file has a directive that, had it run, might have changed the state.
    pub(crate) fn skips_directives(&self) -> bool {
        self.loaded.runs_directives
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
        let mut unvisited: FxHashMap<&str, Vec<_>> = FxHashMap::default();
        for (indicator, predicate) in &self.loaded.predicates {
            unvisited.entry(written_name(&indicator.name)).or_default().push(predicate);
        }
        let mut pending = vec![goal.term()];
        // The goal's own term may share its nodes, so it is not walked as a tree.
        while let Some(term) = pending.pop() {
            for (name, arguments) in term.nodes().filter_map(Subterm::callable) {
                let name = written_name(name);
                if Builtin::may_be_stateful(name, arguments.len()) {
                    return true;
                }
                for predicate in unvisited.remove(name).into_iter().flatten() {
                    if counts_dynamic && predicate.is_dynamic {
                        return true;
                    }
                    for &index in &predicate.items {
                        if let ItemKind::Clause(clause) = &self.item(index).item.kind {
                            pending.push(&clause.term);
                        }
                    }
                }
            }
        }
        false
    }
}

//! Makes the program of a later version.
//!
//! An edit to plain clauses and goals of the main file changes only their predicates. Any other,
//! such as one to a directive, links the project again, and clauses keep their code where they can.

use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smol_str::SmolStr;
use tilelp_syntax::{Difference, Indicator, ItemKind, Located, SourceFile, Subterm, Term};

use super::census::term_of;
use super::clause::Slot;
use super::link::declaration;
use super::load::{Loaded, is_expansion, lacks, reads_module};
use super::modules::{ModuleId, Modules, written_name};
use super::predicate::{Declared, Predicate};
use super::{Clause, FileId, Procedure, Program, Project, predicate_of, units};
use crate::builtins::Builtin;
use crate::symbols::Scope;

/// The symbols of text that is gone are kept until that is more than the project, and than this.
const LEAST_RETIRED_BYTES: usize = 64 << 10;

/// The slots of a predicate that are emptied, and then those that are filled.
type SlotChanges = Vec<(Slot, Option<Arc<Clause>>)>;

impl Program {
    /// The program of a later version of the main file. Untouched clauses keep their code.
    #[must_use]
    pub fn update(&self, source: SourceFile) -> Self {
        let mut project = Project::clone(&self.project);
        project.files[0].source = source;
        self.relink(project)
    }

    /// The program of a later version of the project. Untouched clauses keep their code.
    #[must_use]
    pub fn relink(&self, project: Project) -> Self {
        let project = Arc::new(project);
        let difference = project.files[0].source.difference(self.source());
        let others = self.project.files.iter().enumerate().skip(1).map(|(at, old)| {
            let new = project.files.get(at).map(|new| &new.source);
            new.map_or(old.source.len_bytes(), |new| bytes(&new.difference(&old.source).removed))
        });
        let retired = self.retired + bytes(&difference.removed) + others.sum::<usize>();
        let size: usize = project.files.iter().map(|it| it.source.len_bytes()).sum();
        if retired > size.max(LEAST_RETIRED_BYTES) {
            return Self::link(Project::clone(&project));
        }
        let patched = self.patched(&project, &difference);
        Self { retired, ..patched.unwrap_or_else(|| self.linked_again(Arc::clone(&project), None)) }
    }

    /// The program with only the changed predicates made again, if nothing else has changed.
    fn patched(&self, project: &Arc<Project>, difference: &Difference<'_>) -> Option<Self> {
        let (old, new) = (self.source(), &project.files[0].source);
        let [old_module, new_module] = [old, new].map(|it| declaration(it).map(|(name, _)| name));
        if !project.loads_the_same(&self.project) || old_module != new_module {
            return None;
        }
        let mut changes = IndexMap::<_, SlotChanges, FxBuildHasher>::default();
        for (items, source, is_new) in
            [(&difference.removed, old, false), (&difference.added, new, true)]
        {
            let units = units::units(source);
            for item in items {
                if let ItemKind::Directive(_) = item.kind {
                    return None;
                }
                let ItemKind::Clause(clause) = &item.kind else { continue };
                let (indicator, slot) = (predicate_of(clause)?, Slot::main(item.key));
                let ready = is_new.then(|| {
                    let plain = Clause::new(&self.symbols, Scope::User, slot, item.item);
                    plain.guarded(self.constraints(), &self.symbols).unwrap_or(plain)
                });
                let is_meta =
                    self.modules.get(ModuleId::MAIN).meta_arguments.contains_key(&indicator);
                if units::is_inside(&units, item.index)
                    || is_expansion(&indicator)
                    || self.constraints().names(&indicator)
                    || is_meta && reads_module(item)
                    || ready.as_ref().is_some_and(|it| lacks(it, &indicator).is_some())
                {
                    return None;
                }
                changes.entry(indicator).or_default().push((slot, ready.map(Arc::new)));
            }
        }

        let (mut loaded, mut modules) = (Loaded::clone(&self.loaded), Arc::clone(&self.modules));
        for (indicator, changes) in changes {
            self.change(&indicator, changes, &mut loaded, &mut modules)?;
        }
        let mut changed = difference.removed.iter().chain(&difference.added);
        if changed.any(|it| matches!(it.kind, ItemKind::Broken(_))) {
            loaded.broken = self.linkage.breakage(new).into();
        }
        if let Some(census) = loaded.census.get_mut() {
            let census = Arc::make_mut(census);
            difference.removed.iter().for_each(|item| census.count(item, -1));
            difference.added.iter().for_each(|item| census.count(item, 1));
        }
        loaded.order = OnceLock::new();
        let (project, loaded) = (Arc::clone(project), Arc::new(loaded));
        Some(Self {
            project,
            loaded,
            modules,
            meta_predicates: Arc::default(),
            log: None,
            ..self.clone()
        })
    }

    /// Changes the clauses of one predicate, unless that bears on how anything is linked.
    fn change(
        &self,
        indicator: &Indicator,
        changes: SlotChanges,
        loaded: &mut Loaded,
        modules: &mut Arc<Modules>,
    ) -> Option<()> {
        let old = self.loaded.predicates.get(indicator);
        let empty = || Predicate {
            indicator: indicator.clone(),
            procedure: Procedure::new(indicator.arity, Vec::new(), &self.symbols).into(),
            declared: Declared::default(),
            unsupported: None,
        };
        let mut new =
            Some(old.cloned().unwrap_or_else(empty)).filter(|it| it.unsupported.is_none())?;
        let had_clauses = !new.procedure.is_empty();
        new.procedure = new.procedure.edited(changes, &self.symbols).into();
        let has_clauses = !new.procedure.is_empty();
        let new = (has_clauses || new.declared.at.is_some()).then_some(new);

        let owner = modules.get(ModuleId::MAIN).defined.get(indicator).copied().flatten();
        let stays_ours = has_clauses && owner == Some(FileId::MAIN) && !self.linkage.has_replaced;
        let is_built_in =
            || Builtin::visible(&indicator.name, indicator.arity, Scope::User).is_some();
        if !stays_ours && self.shared_names().contains(written_name(&indicator.name))
            || old.is_some() != new.is_some() && is_built_in()
        {
            return None;
        }
        if had_clauses != has_clauses {
            let defined = &mut Arc::make_mut(modules).get_mut(ModuleId::MAIN).defined;
            if new.is_some() {
                defined.insert_mut(indicator.clone(), has_clauses.then_some(FileId::MAIN));
            } else {
                defined.remove_mut(indicator);
            }
        }
        loaded.predicates.set(indicator, new);
        Some(())
    }

    /// The names that an import, a test unit or another file has a say in.
    fn shared_names(&self) -> &FxHashSet<SmolStr> {
        self.linkage.shared_names.get_or_init(|| {
            let files = self.project.files[1..].iter().flat_map(|it| it.source.items());
            let items =
                files.map(|it| it.item).chain(self.linkage.others.iter().map(|it| &it.item));
            let nodes = items.filter_map(|it| term_of(it)).flat_map(Term::nodes);
            let mentioned = nodes.filter_map(Subterm::callable).map(|(name, _)| name);
            let imported = self.modules.get(ModuleId::MAIN).imported.keys().map(|it| &*it.name);
            let units = units::units(self.source()).into_iter();
            let in_units = units.flat_map(|unit| units::clauses(self.source(), unit));
            let written = mentioned.chain(imported).map(|name| written_name(name).into());
            written.chain(in_units.map(|(_, _, it)| written_name(&it.name).into())).collect()
        })
    }
}

fn bytes(items: &[Located<'_>]) -> usize {
    items.iter().map(|item| item.span.range().len()).sum()
}

#[cfg(test)]
mod tests {
    use ropey::Rope;
    use tilelp_syntax::Edit;

    use super::*;
    use crate::ItemCache;

    /// The program after the first `from` in its text has become `to`.
    fn edit(program: &Program, text: &mut String, from: &str, to: &str) -> Program {
        let start = text.find(from).unwrap() as u32;
        *text = text.replacen(from, to, 1);
        let edit =
            Edit { start, old_end: start + from.len() as u32, new_end: start + to.len() as u32 };
        program.update(program.source().edit(&Rope::from_str(text), edit))
    }

    fn many_predicates() -> String {
        (0..1000).map(|it| format!("p{it}(a).\np{it}(b).\nq{it}(X) :- p{it}(X).\n")).collect()
    }

    #[test]
    fn only_an_edited_clause_loses_its_code() {
        let mut text = many_predicates();
        let identities = |program: &Program| -> FxHashSet<_> {
            let procedures = program.loaded.predicates.iter().map(|it| &it.procedure);
            procedures.flat_map(|it| it.clauses()).map(|it| it.id).collect()
        };
        let mut program = Program::new(text.as_str().into());
        for (from, to, new) in [("p500(b)", "p500(c)", 1), ("p7(a)", ":- dynamic r/1.\np7(a)", 1)] {
            let before = identities(&program);
            program = edit(&program, &mut text, from, to);
            assert_eq!(identities(&program).difference(&before).count(), new, "{to}");
        }
    }

    #[test]
    fn a_check_runs_again_on_an_edited_item_its_follower_and_its_readers() {
        let (mut text, mut cache) = (many_predicates(), ItemCache::<()>::default());
        let mut checked = |program: &Program| {
            let mut indices = Vec::new();
            cache.update(program, |program, item| {
                indices.push(item.index);
                let ItemKind::Clause(clause) = &item.kind else { return None };
                program.calls_in(clause).iter().for_each(|it| _ = program.clauses(&it.predicate));
                Some(Vec::new())
            });
            indices
        };
        let program = Program::new(text.as_str().into());
        assert_eq!(checked(&program).len(), 3000);
        assert_eq!(checked(&edit(&program, &mut text, "p500(a)", "p500(c)")), [1500, 1501, 1502]);
    }

    #[test]
    fn the_symbols_of_text_that_is_gone_do_not_pile_up() {
        let name = |number: usize| format!("{}{number}", "long".repeat(250));
        let mut text = format!("p({}).", name(0));
        let mut program = Program::new(text.as_str().into());
        let first = Arc::downgrade(&program.symbols);
        for number in 0..100 {
            program = edit(&program, &mut text, &name(number), &name(number + 1));
        }
        assert!(first.upgrade().is_none());
    }
}

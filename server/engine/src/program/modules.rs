//! What a name means in each module.
//!
//! Linking gives every predicate one name for the whole program, so that nothing after it need
//! know of modules. A predicate that the main file sees keeps its own name. Any other is named
//! `module:name`, and a built-in that the main file hides is named `system:name`.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};
use tilelp_syntax::Indicator;

use super::FileId;
use super::predicate::SharedMap;
use crate::builtins::Builtin;
use crate::symbols::Scope;

const USER: &str = "user";
const SYSTEM: &str = "system:";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ModuleId(usize);

impl ModuleId {
    pub(crate) const MAIN: Self = Self(0);
    /// Holds nothing, so that every name in it is a built-in's.
    pub(crate) const SYSTEM: Self = Self(1);
}

#[derive(Clone, Default)]
pub(super) struct Module {
    pub(super) name: SmolStr,
    /// Each predicate, and the file that last gave it clauses.
    pub(super) defined: SharedMap<Indicator, Option<FileId>>,
    pub(super) multifile: FxHashSet<Indicator>,
    pub(super) exports: Vec<Indicator>,
    /// By the name that it has here.
    pub(super) imported: FxHashMap<Indicator, (ModuleId, Indicator)>,
    /// The arguments that `meta_predicate` declares to belong to the caller's module.
    pub(super) meta_arguments: FxHashMap<Indicator, Vec<usize>>,
}

impl Module {
    /// Makes a predicate its own, though no file may give it clauses.
    pub(super) fn declare(&mut self, predicate: Indicator) {
        if !self.defined.contains_key(&predicate) {
            self.defined.insert_mut(predicate, None);
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Modules {
    modules: Vec<Arc<Module>>,
    by_name: FxHashMap<SmolStr, ModuleId>,
    /// The modules into which each file is read.
    by_file: FxHashMap<FileId, Vec<ModuleId>>,
    /// Whether any of them imports `library(clpfd)`.
    pub(super) has_finite_domains: bool,
}

/// What a call in some module becomes.
pub(crate) struct Linked {
    pub(crate) name: SmolStr,
    /// The arguments that must say which module they came from.
    pub(crate) qualified: Vec<usize>,
    /// The built-in that it is.
    pub(crate) builtin: Option<&'static Builtin>,
}

impl Modules {
    pub(super) fn new(main: Option<&str>) -> Self {
        let mut modules = Self::default();
        modules.open(main.unwrap_or(USER));
        modules.modules.push(Arc::default());
        modules
    }

    /// The module of this name, which is made if it is new.
    pub(super) fn open(&mut self, name: &str) -> ModuleId {
        *self.by_name.entry(name.into()).or_insert_with(|| {
            self.modules.push(Module { name: name.into(), ..Module::default() }.into());
            ModuleId(self.modules.len() - 1)
        })
    }

    /// A module that no file declares is taken for one of the library's.
    pub(crate) fn named(&self, name: &str) -> ModuleId {
        self.by_name.get(name).copied().unwrap_or(ModuleId::SYSTEM)
    }

    pub(super) fn get(&self, module: ModuleId) -> &Module {
        &self.modules[module.0]
    }

    pub(super) fn get_mut(&mut self, module: ModuleId) -> &mut Module {
        Arc::make_mut(&mut self.modules[module.0])
    }

    pub(super) fn read_into(&mut self, file: FileId, module: ModuleId) {
        let modules = self.by_file.entry(file).or_default();
        if !modules.contains(&module) {
            modules.push(module);
        }
    }

    pub(super) fn of_file(&self, file: FileId) -> &[ModuleId] {
        self.by_file.get(&file).map_or(&[ModuleId::MAIN], Vec::as_slice)
    }

    /// The module that defines or exports a predicate that `module` sees, and its name there.
    pub(super) fn origin<'a>(
        &'a self,
        module: ModuleId,
        predicate: &'a Indicator,
    ) -> (Option<&'a SmolStr>, &'a Indicator) {
        if let Some((home, name)) = self.home(module, predicate) {
            return (Some(&self.get(home).name), name);
        }
        let (last, name) = self.follow(module, predicate);
        let is_own = Builtin::visible(&name.name, name.arity, Scope::User).is_none()
            && self.get(last).exports.contains(name);
        (is_own.then(|| &self.get(last).name), name)
    }

    pub(crate) fn link(&self, module: ModuleId, predicate: &Indicator) -> Linked {
        let Some((home, defined)) = self.home(module, predicate) else {
            let original = self.follow(module, predicate).1;
            let is_hidden = self.home(ModuleId::MAIN, original).is_some();
            let name = &original.name;
            return Linked {
                name: if is_hidden { format_smolstr!("{SYSTEM}{name}") } else { name.clone() },
                qualified: source_arguments(original),
                builtin: Builtin::visible(name, original.arity, Scope::User),
            };
        };
        let qualified = self.get(home).meta_arguments.get(defined).cloned().unwrap_or_default();
        let keeps_name = home == ModuleId::MAIN
            || qualified.is_empty() && self.home(ModuleId::MAIN, defined) == Some((home, defined));
        let (prefix, name) = (&self.get(home).name, &defined.name);
        let name = if keeps_name { name.clone() } else { format_smolstr!("{prefix}:{name}") };
        Linked { name, qualified, builtin: None }
    }

    /// Where a predicate that `module` sees is defined, and its name there. Every module sees
    /// those of `user`.
    fn home<'a>(
        &'a self,
        module: ModuleId,
        predicate: &'a Indicator,
    ) -> Option<(ModuleId, &'a Indicator)> {
        let is_defined =
            |&(module, name): &(ModuleId, &Indicator)| self.get(module).defined.contains_key(name);
        let found = self.follow(module, predicate);
        let user = self.by_name.get(USER).filter(|_| found.0 != ModuleId::SYSTEM);
        Some(found)
            .filter(is_defined)
            .or_else(|| Some(self.follow(*user?, found.1)).filter(is_defined))
    }

    /// Follows imports as far as they go, which in a cycle is once round.
    fn follow<'a>(
        &'a self,
        module: ModuleId,
        predicate: &'a Indicator,
    ) -> (ModuleId, &'a Indicator) {
        let next = |&(module, name): &(ModuleId, &'a Indicator)| {
            let Module { defined, imported, .. } = self.get(module);
            imported
                .get(name)
                .filter(|_| !defined.contains_key(name))
                .map(|(from, name)| (*from, name))
        };
        let chain = std::iter::successors(Some((module, predicate)), next);
        chain.take(self.modules.len() + 1).last().unwrap_or((module, predicate))
    }
}

/// The built-in that a linked name stands for, if the main file hides it.
pub(super) fn hidden_builtin(predicate: &Indicator) -> Option<Indicator> {
    // The machine's own predicates stay out of reach.
    let name = predicate.name.strip_prefix(SYSTEM).filter(|name| !name.starts_with('$'))?;
    Some(Indicator::new(name, predicate.arity))
}

/// A linked name as the source writes it.
pub(super) fn written_name(name: &str) -> &str {
    name.split_once(':').filter(|(module, _)| !module.is_empty()).map_or(name, |(_, own)| own)
}

/// The arguments of a built-in that name predicates, and are not plain goals.
fn source_arguments(builtin: &Indicator) -> Vec<usize> {
    match (&*builtin.name, builtin.arity) {
        ("assert" | "asserta" | "assertz" | "retract" | "retractall", 1)
        | ("dynamic" | "current_predicate", 1)
        | ("apply" | "clause", 2) => vec![0],
        (">>", 2..) => vec![1],
        _ => Vec::new(),
    }
}

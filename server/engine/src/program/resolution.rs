//! Which predicate a name stands for, in the words of the source and not of the linked program.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use smol_str::{SmolStr, format_smolstr};
use tilelp_syntax::{Indicator, Subterm, quote};

use super::Program;
use super::modules::ModuleId;
use super::project::FileId;
use super::units::{self, Unit};
use crate::builtins::Builtin;
use crate::swi;
use crate::symbols::Scope;

/// A predicate: its module, name and arity.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct PredicateId {
    /// The module that defines, declares or exports it. There is none for a built-in, or for a
    /// predicate that no file of the program has.
    pub module: Option<SmolStr>,
    /// Its name in that module. A nonterminal has two more arguments than are written.
    pub indicator: Indicator,
}

impl PredicateId {
    /// Whether it is tilelp's or SWI-Prolog's own, or in one of their libraries.
    pub fn is_predefined(&self) -> bool {
        self.is_built_in() || self.module.is_none() && swi::has_predicate(&self.indicator)
    }

    /// Whether tilelp has it, or SWI-Prolog does without a library.
    pub fn is_built_in(&self) -> bool {
        self.builtin().is_some() || self.module.is_none() && swi::is_system(&self.indicator)
    }

    pub(super) fn builtin(&self) -> Option<&'static Builtin> {
        let Indicator { name, arity } = self.module.is_none().then_some(&self.indicator)?;
        Builtin::visible(name, *arity, Scope::User)
    }
}

impl fmt::Display for PredicateId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.module.as_deref() {
            None | Some("user") => self.indicator.fmt(f),
            Some(module) => write!(f, "{}:{}", quote(module), self.indicator),
        }
    }
}

/// The predicates that are visible at some place.
#[derive(Clone)]
pub struct Namespace<'p> {
    pub(super) program: &'p Program,
    pub(super) file: FileId,
    pub(super) module: ModuleId,
    unit: Option<Arc<UnitModule>>,
}

/// plunit gives each unit a module, which sees the file's.
struct UnitModule {
    items: Unit,
    name: SmolStr,
    defined: FxHashSet<Indicator>,
}

/// The namespaces of a file, as it is loaded into one module.
pub struct Namespaces<'p> {
    outer: Namespace<'p>,
    units: Vec<Namespace<'p>>,
}

impl<'p> Namespaces<'p> {
    /// That of the file's item at `index`.
    pub fn of_item(&self, index: usize) -> &Namespace<'p> {
        let items = |it: &Namespace<'_>| it.unit.as_ref().map_or(0..0, |unit| unit.items.clone());
        let unit = self.units.get(self.units.partition_point(|it| items(it).end <= index));
        unit.filter(|it| items(it).contains(&index)).unwrap_or(&self.outer)
    }

    /// The file's own, and then that of each unit of tests.
    pub fn all(&self) -> impl Iterator<Item = &Namespace<'p>> {
        std::iter::once(&self.outer).chain(&self.units)
    }
}

impl Program {
    /// The namespaces of the file whose spans count from `offset`, for each module that it is
    /// loaded into. Only a file that is included has more than one.
    pub fn namespaces(&self, offset: u32) -> Vec<Namespaces<'_>> {
        let file = FileId(self.project.files.partition_point(|it| it.offset <= offset) - 1);
        let source = &self.project.files[file.0].source;
        let units = units::test_units(source).into_iter().map(|(name, items)| {
            let defined = units::clauses(source, items.clone()).map(|(_, _, it)| it).collect();
            Arc::new(UnitModule { items, name: format_smolstr!("plunit_{name}"), defined })
        });
        let units: Vec<_> = units.collect();
        let namespaces = self.modules.of_file(file).iter().map(|&module| {
            let within = |unit| Namespace { program: self, file, module, unit };
            let units = units.iter().map(|unit| within(Some(Arc::clone(unit)))).collect();
            Namespaces { outer: within(None), units }
        });
        namespaces.collect()
    }
}

impl Namespace<'_> {
    /// What a call of `predicate` reaches from here.
    pub fn resolve(&self, predicate: &Indicator) -> PredicateId {
        self.resolve_in(None, predicate)
    }

    /// The same, in the module that is written before it, if any is.
    pub(super) fn resolve_in(
        &self,
        module: Option<ModuleId>,
        predicate: &Indicator,
    ) -> PredicateId {
        let unit =
            self.unit.as_ref().filter(|it| module.is_none() && it.defined.contains(predicate));
        let (module, indicator) = match unit {
            Some(unit) => (Some(&unit.name), predicate),
            None => self.program.modules.origin(module.unwrap_or(self.module), predicate),
        };
        PredicateId { module: module.cloned(), indicator: indicator.clone() }
    }

    /// The module that `term` stands in, if it is written `Module:Term`; and the term within.
    /// Nothing, if the module is only known at run time.
    pub(super) fn unqualify<'t>(
        &self,
        term: Subterm<'t>,
        outer: Option<ModuleId>,
    ) -> Option<(Option<ModuleId>, Subterm<'t>)> {
        let module = match term.qualifier() {
            Some(module) => Some(self.program.modules.named(module.callable()?.0)),
            None => outer,
        };
        Some((module, term.unqualified()))
    }

    /// Whether `predicate` stands for the tests of the unit that this is.
    pub(super) fn is_test(&self, predicate: &Indicator) -> bool {
        self.unit.is_some() && units::is_test(predicate)
    }
}

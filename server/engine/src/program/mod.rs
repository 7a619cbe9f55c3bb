//! A program: the predicates of one version of a project, over the built-in ones.

mod breakage;
mod calls;
mod census;
mod clause;
mod constraint_system;
mod edit;
mod guard;
mod index;
mod item_cache;
mod link;
mod load;
mod logic;
mod mentions;
mod meta;
mod modules;
mod patch;
mod places;
mod predicate;
mod procedure;
mod project;
mod reads;
mod rename;
mod resolution;
mod specifications;
mod state;
mod translation;
pub(crate) mod units;

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock};

use tilelp_syntax::{Indicator, ItemKind, SourceFile, Term};

pub use calls::Call;
pub(crate) use clause::Clause;
pub use constraint_system::{Encoding, Mistake};
pub(crate) use guard::ASK;
pub use guard::{Guarded, with_body};
pub use item_cache::ItemCache;
pub use load::predicate_of;
pub(crate) use logic::{Logic, cuts};
pub use mentions::{Mention, Mentions, Reading, Usage};
pub(crate) use modules::{Linked, ModuleId};
pub(crate) use procedure::{Clauses, Procedure};
pub use project::{FileId, Import, Project, Wanted, imports, is_import};
pub use reads::{Changes, Reads};
pub use resolution::{Namespace, Namespaces, PredicateId};
pub use specifications::{declared_predicates, read_indicator};
pub use translation::translate_grammar_rule;
pub use units::test_units;

use crate::builtins::{Builtin, Implementation};
use crate::symbols::{Functor, Scope, Symbols};
use crate::{Stop, library, swi};
use census::{Deed, term_of};
use load::{Linkage, Loaded, Loader};
use modules::{Modules, hidden_builtin, written_name};
use predicate::Predicate;
use reads::{Log, Subject};
use units::Unit;

/// The files of the library that have been loaded.
type Library = [OnceLock<Loaded>; library::FILES];

/// The clauses and declarations of a file. Each clause is compiled when it is first run.
/// Cloning is cheap.
#[derive(Clone)]
pub struct Program {
    project: Arc<Project>,
    linkage: Arc<Linkage>,
    pub(crate) modules: Arc<Modules>,
    loaded: Arc<Loaded>,
    pub(crate) symbols: Arc<Symbols>,
    library: Arc<Library>,
    meta_predicates: Arc<OnceLock<meta::MetaPredicates>>,
    /// The bytes of text that are gone, and whose symbols may still be there.
    retired: usize,
    /// Where reads are noted. Whatever looks at `loaded` must note what it looks at.
    log: Option<Arc<Mutex<Log>>>,
}

/// What a program knows of a predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Definition {
    /// The file's clauses define it.
    Static,
    /// The file declares it dynamic.
    Dynamic,
    /// It is built in.
    BuiltIn {
        /// What it does, in one line.
        summary: &'static str,
    },
    /// The file declares it a token, so a call tells it.
    Token,
    /// SWI-Prolog has it, and tilelp does not.
    Unsupported,
    /// It has no clause, but a broken clause, an `assert` or another file may give it one.
    Uncertain,
    /// To call it is an error.
    Undefined,
}

/// What a call leads to.
#[derive(Clone, Copy)]
pub(crate) enum Target<'p> {
    Procedure(&'p Procedure),
    /// The file's clauses, until the goal changes them.
    Dynamic(Functor, &'p Procedure),
    Tabled(Functor),
    Token(Functor),
    Builtin(&'static Builtin),
    Undefined(Functor),
}

impl Program {
    /// The program that `source` holds.
    pub fn new(source: SourceFile) -> Self {
        Self::link(Project::new(source))
    }

    /// The program that a main file makes with those that it loads.
    pub fn link(project: Project) -> Self {
        Self::load(project.into(), (Arc::new(Symbols::new()), Arc::default()), None, None)
    }

    /// The program of a later version, or the one that the tests of a `unit` see.
    fn linked_again(&self, project: Arc<Project>, unit: Option<&Unit>) -> Self {
        let shared = (Arc::clone(&self.symbols), Arc::clone(&self.library));
        Self::load(project, shared, Some((&self.loaded, &self.linkage)), unit)
    }

    fn load(
        project: Arc<Project>,
        (symbols, library): (Arc<Symbols>, Arc<Library>),
        earlier: Option<(&Loaded, &Linkage)>,
        unit: Option<&Unit>,
    ) -> Self {
        let (mut loader, main) = (Loader::new(&symbols, Scope::User), &project.files[0].source);
        let modules = loader.link(&project).into();
        match unit {
            Some(unit) => loader.enter(main, unit),
            None => loader.set_aside(main, &units::units(main)),
        }
        let (loaded, linkage) = loader.finish(main, earlier);
        let (loaded, linkage) = (loaded.into(), linkage.into());
        let meta_predicates = Arc::default();
        Self {
            project,
            linkage,
            modules,
            loaded,
            symbols,
            library,
            meta_predicates,
            retired: 0,
            log: None,
        }
    }

    /// The main file.
    pub fn source(&self) -> &SourceFile {
        &self.project.files[0].source
    }

    /// The predicates that the file defines or declares, in the order of the text.
    pub fn predicates(&self) -> impl Iterator<Item = &Indicator> {
        self.read(Subject::Everything);
        let order = self.loaded.order.get_or_init(|| {
            let mut all: Vec<_> =
                self.loaded.predicates.iter().map(|it| (it.rank(), &it.indicator)).collect();
            all.sort_unstable();
            all.into_iter().map(|(_, indicator)| indicator.clone()).collect()
        });
        order.iter()
    }

    /// How many they are.
    pub fn predicate_count(&self) -> usize {
        self.read(Subject::Everything);
        self.loaded.predicates.len()
    }

    /// Whether any module has a predicate that is written with this name.
    pub fn has_name(&self, name: &str) -> bool {
        self.read(Subject::Existence(name));
        !self.loaded.predicates.named(name).is_empty()
    }

    /// The predicates that have this name, by arity.
    pub fn predicates_named<'p>(
        &'p self,
        name: &'p str,
    ) -> impl Iterator<Item = &'p Indicator> + Clone {
        self.read(Subject::Existence(written_name(name)));
        let namesakes = self.loaded.predicates.named(written_name(name)).iter();
        namesakes.map(|it| &it.indicator).filter(move |it| it.name == name)
    }

    /// One of the file's predicates, for all but its clauses.
    fn outline(&self, predicate: &Indicator) -> Option<&Predicate> {
        self.read(Subject::Existence(written_name(&predicate.name)));
        self.loaded.predicates.get(predicate)
    }

    /// One of the file's predicates, with its clauses.
    fn own(&self, predicate: &Indicator) -> Option<&Predicate> {
        self.read(Subject::Clauses(written_name(&predicate.name)));
        let own = self.loaded.predicates.get(predicate)?;
        if let Some(mut log) = self.log() {
            log.called.insert(predicate.clone());
        }
        Some(own)
    }

    /// Whether the file tables any predicate.
    pub(crate) fn has_tables(&self) -> bool {
        self.linkage.has_tables
    }

    /// What a call of `predicate` means here.
    pub fn definition(&self, predicate: &Indicator) -> Definition {
        if let Some(own) = self.outline(predicate) {
            if own.declared.is_dynamic { Definition::Dynamic } else { Definition::Static }
        } else if self.constraints().is_token(predicate) {
            Definition::Token
        } else if let Some(builtin) = self.builtin(predicate) {
            Definition::BuiltIn { summary: builtin.summary }
        } else if swi::has_predicate(predicate) {
            Definition::Unsupported
        } else if self.why_uncertain(predicate).is_some() || self.may_assert(predicate) {
            Definition::Uncertain
        } else {
            Definition::Undefined
        }
    }

    /// The built-in that a call of `predicate` reaches.
    pub(crate) fn builtin(&self, predicate: &Indicator) -> Option<&'static Builtin> {
        Builtin::visible(&predicate.name, predicate.arity, Scope::User)
            .filter(|_| !self.linkage.redefined.contains(predicate))
    }

    /// What a call leads to, or why it cannot be made; and why its failure would prove nothing.
    pub(crate) fn resolve(
        &self,
        scope: Scope,
        functor: Functor,
    ) -> Result<(Target<'_>, Option<Stop>), Stop> {
        let predicate = self.symbols.indicator(functor);
        let hidden = hidden_builtin(&predicate);
        let is_system = hidden.is_some()
            || self.symbols.is_private(functor.name)
            || self.constraints().is_entry(&predicate);
        let (scope, predicate) =
            (if is_system { Scope::System } else { scope }, hidden.unwrap_or(predicate));
        let doubt = (scope == Scope::User).then(|| self.doubt(&predicate)).flatten();
        if let Some(own) = (scope == Scope::User).then(|| self.own(&predicate)).flatten() {
            let target = match &own.unsupported {
                Some(stop) => return Err(Stop::clone(stop)),
                None if own.declared.is_tabled => Target::Tabled(functor),
                None if own.declared.is_dynamic => Target::Dynamic(functor, &own.procedure),
                None => Target::Procedure(&own.procedure),
            };
            return Ok((target, doubt));
        }
        if scope != Scope::System && self.constraints().is_token(&predicate) {
            return Ok((Target::Token(functor), None));
        }
        let builtin = match scope {
            Scope::User | Scope::Asserted => self.builtin(&predicate),
            Scope::System => Builtin::visible(&predicate.name, predicate.arity, scope),
        };
        let target = match builtin {
            Some(builtin) if !matches!(builtin.implementation, Implementation::Library) => {
                Some(Target::Builtin(builtin))
            }
            None if scope == Scope::User => None,
            _ => self.library_procedure(&predicate).map(Target::Procedure),
        };
        match target {
            Some(target) => Ok((target, doubt)),
            None if swi::has_predicate(&predicate) => Err(Stop::Unsupported(predicate.to_string())),
            None => {
                self.why_uncertain(&predicate).map_or(Ok((Target::Undefined(functor), None)), Err)
            }
        }
    }

    /// The file's own clauses for a predicate, if they can be run.
    pub(crate) fn own_procedure(&self, predicate: &Indicator) -> Option<&Procedure> {
        self.own(predicate).filter(|it| it.unsupported.is_none()).map(|it| &*it.procedure)
    }

    fn library_procedure(&self, predicate: &Indicator) -> Option<&Procedure> {
        library::files_with(&predicate.name).iter().find_map(|&file| {
            let load = || Loaded::library(library::source(file), &self.symbols);
            Some(&*self.library[file].get_or_init(load).predicates.get(predicate)?.procedure)
        })
    }

    /// Why the clauses that were read may not be all that `predicate` has.
    pub(crate) fn doubt(&self, predicate: &Indicator) -> Option<Stop> {
        let (name, broken) = (written_name(&predicate.name), &self.loaded.broken);
        self.read(Subject::Clauses(name));
        self.read(Subject::BrokenAnywhere);
        let declared = self.loaded.predicates.get(predicate).map(|it| it.declared);
        let is_replaceable =
            declared.is_some() || self.builtin(predicate).is_none_or(Builtin::is_library);
        let slot = broken.named.get(name).copied().or(broken.anywhere.filter(|_| is_replaceable));
        if let Some(item) = slot.map(|slot| self.item(slot))
            && let ItemKind::Broken(broken) = &item.kind
        {
            return Some(Stop::BrokenClause(predicate.clone(), item.place(broken.error.span)));
        }
        if declared.is_some_and(|it| it.is_dynamic) && self.linkage.runs_directives {
            return Some(Stop::NotRun(predicate.clone()));
        }
        if declared.is_some_and(|it| it.is_multifile) && self.linkage.imports {
            return Some(Stop::NotLoaded(predicate.clone()));
        }
        self.linkage.rewritten.clone().filter(|_| is_replaceable)
    }

    /// Whether there is doubt about every predicate of the file.
    pub(crate) fn doubts_all(&self) -> bool {
        self.read(Subject::BrokenAnywhere);
        self.loaded.broken.anywhere.is_some() || self.linkage.rewritten.is_some()
    }

    /// Why no failure or error of the machine's can be trusted.
    pub(crate) fn ignored_flag(&self) -> Option<Stop> {
        self.linkage.flag.clone()
    }

    /// Why a predicate without clauses may yet be defined.
    fn why_uncertain(&self, predicate: &Indicator) -> Option<Stop> {
        if self.linkage.imports || self.may(Deed::Load) {
            Some(Stop::NotLoaded(predicate.clone()))
        } else if self.linkage.runs_directives && self.may_assert(predicate) {
            Some(Stop::NotRun(predicate.clone()))
        } else {
            self.doubt(predicate)
        }
    }

    /// Why a predicate that a goal changes may have other clauses than those that it finds.
    pub(crate) fn why_incomplete(&self, predicate: &Indicator) -> Option<Stop> {
        if self.outline(predicate).is_some() {
            self.doubt(predicate)
        } else {
            self.why_uncertain(predicate)
        }
    }

    /// Why the file may define more predicates than were read.
    pub(crate) fn why_more_predicates(&self) -> Option<Stop> {
        self.read(Subject::Everything);
        let (Linkage { imports, runs_directives, rewritten, .. }, broken) =
            (&*self.linkage, &self.loaded.broken);
        let is_open =
            *imports || *runs_directives || !broken.named.is_empty() || broken.anywhere.is_some();
        let stop =
            || Stop::Unsupported("listing the predicates of a file that is not all loaded".into());
        rewritten.clone().or_else(|| is_open.then(stop))
    }

    /// Every clause, directive and goal of the file.
    pub(crate) fn terms(&self) -> impl Iterator<Item = &Term> {
        self.read(Subject::Everything);
        self.items().filter_map(|it| term_of(it.item))
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.predicates()).finish()
    }
}

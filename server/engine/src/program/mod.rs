//! A program: the predicates of one version of a project, over the built-in ones.

mod calls;
mod clause;
mod link;
mod load;
mod logic;
mod modules;
mod predicate;
mod procedure;
mod project;
mod rename;
mod specifications;
mod state;
mod translation;
pub(crate) mod units;

use std::fmt;
use std::sync::{Arc, OnceLock};

use tilelp_syntax::{Indicator, Item, ItemKind, Located, SourceFile, Span, Term};

pub use calls::Call;
pub(crate) use clause::Clause;
pub use load::predicate_of;
pub(crate) use logic::{Logic, cuts};
pub(crate) use modules::{Linked, ModuleId};
pub(crate) use procedure::{Clauses, Procedure};
pub use project::{FileId, Import, Project, Wanted, imports};
pub use translation::translate_grammar_rule;

use crate::builtins::{Builtin, Implementation};
use crate::compile::Code;
use crate::symbols::{ClauseId, Functor, Scope, Symbols};
use crate::{Stop, library, swi};
use load::Loaded;
use modules::{Modules, hidden_builtin, written_name};

/// The files of the library that have been loaded.
type Library = [OnceLock<Loaded>; library::FILES];

/// The clauses and declarations of a file. Each clause is compiled when it is first run.
pub struct Program {
    project: Project,
    /// The items of the other files, and those that linking made, with their offsets.
    others: Vec<(u32, Arc<Item>)>,
    pub(crate) modules: Modules,
    loaded: Loaded,
    pub(crate) symbols: Arc<Symbols>,
    library: Arc<Library>,
    /// The built-in predicates that the file defines for itself, sorted.
    redefined: Vec<Indicator>,
    asserted: OnceLock<state::Asserted>,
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
        Self::over(project, Arc::new(Symbols::new()), Arc::default())
    }

    /// The program of a later version of the main file. Untouched clauses keep their code.
    #[must_use]
    pub fn update(&self, source: SourceFile) -> Self {
        let mut project = self.project.clone();
        project.files[0].source = source;
        self.relink(project)
    }

    /// The program of a later version of the project. Untouched clauses keep their code.
    #[must_use]
    pub fn relink(&self, project: Project) -> Self {
        let mut next = Self::over(project, Arc::clone(&self.symbols), Arc::clone(&self.library));
        // Code has the built-ins inlined that were not redefined when it was compiled.
        if next.redefined == self.redefined {
            for (indicator, predicate) in &mut next.loaded.predicates {
                if let Some(earlier) = self.loaded.predicates.get(indicator) {
                    predicate.inherit(earlier);
                }
            }
        }
        next
    }

    fn over(project: Project, symbols: Arc<Symbols>, library: Arc<Library>) -> Self {
        Self::with_units(project, symbols, library, |loaded, source| {
            loaded.set_aside(source, &units::units(source));
        })
    }

    /// `add_units` adds what is wanted of the main file's test units.
    fn with_units(
        project: Project,
        symbols: Arc<Symbols>,
        library: Arc<Library>,
        add_units: impl FnOnce(&mut Loaded, &SourceFile),
    ) -> Self {
        let (mut loaded, modules, others) = Loaded::link(&project);
        add_units(&mut loaded, &project.files[0].source);
        let is_built_in =
            |it: &&Indicator| Builtin::visible(&it.name, it.arity, Scope::User).is_some();
        let mut redefined: Vec<_> = loaded.predicates.keys().filter(is_built_in).cloned().collect();
        redefined.sort_unstable();
        Self {
            project,
            others,
            modules,
            loaded,
            symbols,
            library,
            redefined,
            asserted: OnceLock::new(),
        }
    }

    /// The main file.
    pub fn source(&self) -> &SourceFile {
        &self.project.files[0].source
    }

    /// An item of the main file, or past those, of the rest of the project.
    fn item(&self, index: usize) -> Located<'_> {
        match index.checked_sub(self.source().len()).map(|past| &self.others[past]) {
            Some((offset, item)) => {
                Located { index, offset: *offset, key: tilelp_syntax::ItemKey::BEFORE_ALL, item }
            }
            None => self.source().get(index),
        }
    }

    /// The predicates that the file defines or declares, in the order of the text.
    pub fn predicates(&self) -> impl Iterator<Item = &Indicator> {
        self.loaded.predicates.keys()
    }

    /// A predicate's clauses, in order. One from another file has the project's offset, and an
    /// index past the main file's.
    pub fn clauses<'p>(
        &'p self,
        predicate: &Indicator,
    ) -> impl Iterator<Item = Located<'p>> + use<'p> {
        let items = self.loaded.predicates.get(predicate).map_or(&[][..], |it| &it.items);
        items.iter().map(|&index| self.item(index))
    }

    /// The clause at `position` among those of a predicate, if it is in the main file.
    pub(crate) fn clause_item(
        &self,
        predicate: &Indicator,
        position: usize,
    ) -> Option<Located<'_>> {
        let index = *self.loaded.predicates.get(predicate)?.items.get(position)?;
        (index < self.source().len()).then(|| self.item(index))
    }

    /// The clauses that stand in the main file, predicate by predicate.
    pub(crate) fn main_clauses(&self) -> impl Iterator<Item = &Clause> {
        let runnable =
            self.loaded.predicates.iter().filter(|it| self.own_procedure(it.0).is_some());
        let clauses = runnable.flat_map(|(_, predicate)| predicate.ready_clauses());
        clauses.filter(|&(_, index)| index < self.source().len()).map(|(clause, _)| clause)
    }

    /// Whether the file tables any predicate.
    pub(crate) fn has_tables(&self) -> bool {
        self.loaded.predicates.values().any(|it| it.is_tabled)
    }

    /// What a call of `predicate` means here.
    pub fn definition(&self, predicate: &Indicator) -> Definition {
        if let Some(own) = self.loaded.predicates.get(predicate) {
            if own.is_dynamic { Definition::Dynamic } else { Definition::Static }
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
            .filter(|_| !self.redefined.contains(predicate))
    }

    /// What a call leads to, or why it cannot be made; and why its failure would prove nothing.
    pub(crate) fn resolve(
        &self,
        scope: Scope,
        functor: Functor,
    ) -> Result<(Target<'_>, Option<Stop>), Stop> {
        let predicate = self.symbols.indicator(functor);
        let hidden = hidden_builtin(&predicate);
        let is_system = hidden.is_some() || self.symbols.is_private(functor.name);
        let (scope, predicate) =
            (if is_system { Scope::System } else { scope }, hidden.unwrap_or(predicate));
        let doubt = (scope == Scope::User).then(|| self.doubt(&predicate)).flatten();
        if let Some(own) = self.loaded.predicates.get(&predicate).filter(|_| scope == Scope::User) {
            return match (&own.unsupported, self.own_procedure(&predicate)) {
                (Some(stop), _) => Err(stop.clone()),
                (_, Some(procedure)) if own.is_dynamic && !own.is_tabled => {
                    Ok((Target::Dynamic(functor, procedure), doubt))
                }
                (_, Some(procedure)) if !own.is_tabled => Ok((Target::Procedure(procedure), doubt)),
                _ => Ok((Target::Tabled(functor), doubt)),
            };
        }
        let target = match Builtin::visible(&predicate.name, predicate.arity, scope) {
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
        let own = self.loaded.predicates.get(predicate).filter(|it| it.unsupported.is_none())?;
        Some(own.procedure(predicate.arity, |index| self.item(index), &self.symbols, Scope::User))
    }

    fn library_procedure(&self, predicate: &Indicator) -> Option<&Procedure> {
        library::files_with(&predicate.name).iter().find_map(|&file| {
            let source = library::source(file);
            let found = self.library[file]
                .get_or_init(|| Loaded::from(source))
                .predicates
                .get(predicate)?;
            Some(found.procedure(
                predicate.arity,
                |index| source.get(index),
                &self.symbols,
                Scope::System,
            ))
        })
    }

    /// Why the clauses that were read may not be all that `predicate` has.
    pub(crate) fn doubt(&self, predicate: &Indicator) -> Option<Stop> {
        let (loaded, own) = (&self.loaded, self.loaded.predicates.get(predicate));
        let is_replaceable =
            own.is_some() || self.builtin(predicate).is_none_or(Builtin::is_library);
        let anywhere = loaded.broken_anywhere.filter(|_| is_replaceable);
        if let Some(span) = loaded.broken.get(written_name(&predicate.name)).copied().or(anywhere) {
            return Some(Stop::BrokenClause(predicate.clone(), span));
        }
        if own.is_some_and(|it| it.is_dynamic) && loaded.runs_directives {
            return Some(Stop::NotRun(predicate.clone()));
        }
        if own.is_some_and(|it| it.is_multifile) && loaded.imports {
            return Some(Stop::NotLoaded(predicate.clone()));
        }
        loaded.rewritten.clone().filter(|_| is_replaceable)
    }

    /// Why no failure or error of the machine's can be trusted.
    pub(crate) fn ignored_flag(&self) -> Option<Stop> {
        self.loaded.flag.clone()
    }

    /// Why a predicate without clauses may yet be defined.
    fn why_uncertain(&self, predicate: &Indicator) -> Option<Stop> {
        if self.loaded.imports || self.may_load() {
            Some(Stop::NotLoaded(predicate.clone()))
        } else if self.loaded.runs_directives && self.may_assert(predicate) {
            Some(Stop::NotRun(predicate.clone()))
        } else {
            self.doubt(predicate)
        }
    }

    /// Why a predicate that a goal changes may have other clauses than those that it finds.
    pub(crate) fn why_incomplete(&self, predicate: &Indicator) -> Option<Stop> {
        if self.loaded.predicates.contains_key(predicate) {
            self.doubt(predicate)
        } else {
            self.why_uncertain(predicate)
        }
    }

    /// Why the file may define more predicates than were read.
    pub(crate) fn why_more_predicates(&self) -> Option<Stop> {
        let Loaded { imports, runs_directives, broken, broken_anywhere, rewritten, .. } =
            &self.loaded;
        let is_open =
            *imports || *runs_directives || !broken.is_empty() || broken_anywhere.is_some();
        let stop =
            || Stop::Unsupported("listing the predicates of a file that is not all loaded".into());
        rewritten.clone().or_else(|| is_open.then(stop))
    }

    /// Every clause, directive and goal of the file.
    pub(crate) fn terms(&self) -> impl Iterator<Item = &Term> {
        let items =
            self.source().items().map(|it| it.item).chain(self.others.iter().map(|it| &it.1));
        items.filter_map(|item| match &item.kind {
            ItemKind::Clause(clause) => Some(&clause.term),
            ItemKind::Directive(term) => Some(term),
            ItemKind::Goal(goal) => Some(&goal.term),
            _ => None,
        })
    }

    /// Each clause of the file that has been made ready to run, and where it stands.
    fn placed_clauses(&self) -> impl Iterator<Item = (&Clause, usize)> {
        self.loaded.predicates.values().flat_map(|predicate| predicate.ready_clauses())
    }

    /// The file's clause with this identity.
    pub(crate) fn clause(&self, id: ClauseId) -> Option<&Clause> {
        self.placed_clauses().map(|(clause, _)| clause).find(|clause| clause.id == id)
    }

    /// Where in the file a span of a clause is; nowhere for a clause of the library.
    pub(crate) fn place(&self, clause: &Clause, span: Span) -> Option<Span> {
        let predicate = self.loaded.predicates.get(&clause.parts().0.indicator()?)?;
        let (_, index) = predicate.ready_clauses().find(|(it, _)| it.id == clause.id)?;
        Some(self.item(index).place(span))
    }

    /// Where in the file the goal is that had just run when `rest` was left to run.
    pub(crate) fn place_before(&self, rest: Code<'_>) -> Option<Span> {
        self.placed_clauses().find_map(|(clause, index)| {
            Some(self.item(index).place(clause.site_before(rest, self)?))
        })
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.predicates()).finish()
    }
}

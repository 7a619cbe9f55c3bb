//! Groups a file's clauses by predicate, and reads its declarations.
//!
//! No directive runs. Whatever one might have done to the program is noted instead, so that no
//! failure is taken for a proof when it may rest on something that was not read.

use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smol_str::SmolStr;
use tilelp_syntax::{Indicator, Item, ItemKey, ItemKind, Neck, Shape, SourceFile, Subterm};

use super::breakage::Breakage;
use super::census::Census;
use super::clause::Slot;
use super::constraint_system::{ConstraintSystem, Declaration};
use super::link::{Linker, Placed};
use super::modules::{ModuleId, Modules, written_name};
use super::predicate::{Declared, Predicate, Predicates};
use super::project::{Loading, Project};
use super::rename::{alias, head_of, renamed};
use super::specifications::{qualified_specifications, read_indicator};
use super::{Clause, Procedure};
use crate::Stop;
use crate::builtins::Builtin;
use crate::machine::MOST_ARGUMENTS;
use crate::symbols::{Scope, Symbols};

/// What any edit may change. Cloning is cheap.
#[derive(Clone, Default)]
pub(super) struct Loaded {
    pub(super) predicates: Predicates,
    pub(super) broken: Arc<Breakage>,
    pub(super) census: OnceLock<Arc<Census>>,
    /// The predicates, in the order of the text.
    pub(super) order: OnceLock<Arc<[Indicator]>>,
}

/// What only linking the whole project can change.
#[derive(Default)]
pub(super) struct Linkage {
    /// The items of the other files, and those that linking made.
    pub(super) others: Vec<Other>,
    /// Those of them that are broken.
    broken: Vec<(Slot, Arc<Item>)>,
    /// The built-in predicates that the file defines for itself or has not imported, sorted.
    pub(super) redefined: Vec<Indicator>,
    /// Something unsupported that may change any predicate.
    pub(super) rewritten: Option<Stop>,
    /// A flag that is not obeyed, and that may change any goal's result.
    pub(super) flag: Option<Stop>,
    /// Whether it loads a file that may define what it does not.
    pub(super) imports: bool,
    /// Whether it has a directive that is no declaration, and so may assert.
    pub(super) runs_directives: bool,
    pub(super) has_dynamic: bool,
    pub(super) has_tables: bool,
    pub(super) constraints: ConstraintSystem,
    /// Whether two files give clauses to one predicate.
    pub(super) has_replaced: bool,
    pub(super) shared_names: OnceLock<FxHashSet<SmolStr>>,
}

/// An item that is not the main file's own.
pub(super) struct Other {
    pub(super) item: Arc<Item>,
    /// Its offset, unless it stands in place of the main file's item that its slot names.
    pub(super) offset: Option<u32>,
    pub(super) slot: Slot,
}

impl Linkage {
    pub(super) fn breakage(&self, main: &SourceFile) -> Breakage {
        let own = main.non_clauses().map(|it| (Slot::main(it.key), &**it.item));
        Breakage::of(own.chain(self.broken.iter().map(|(slot, item)| (*slot, &**item))))
    }
}

/// A predicate whose clauses are still coming.
#[derive(Default)]
pub(super) struct Draft {
    pub(super) clauses: Vec<Arc<Clause>>,
    declared: Declared,
    pub(super) unsupported: Option<Stop>,
}

pub(super) struct Loader<'a> {
    symbols: &'a Symbols,
    scope: Scope,
    pub(super) drafts: IndexMap<Indicator, Draft, FxBuildHasher>,
    linkage: Linkage,
    declarations: Vec<Declaration>,
    /// The offset at which each file starts.
    files: Vec<u32>,
}

/// The predicate that a clause belongs to; a grammar rule's has two more arguments.
///
/// There is none for a clause of a control construct, or of another module.
pub fn predicate_of(clause: &tilelp_syntax::Clause) -> Option<Indicator> {
    head_of(clause).filter(|head| head.module.is_none()).map(|head| head.predicate)
}

/// Where a directive stands, and how it names predicates.
type Site<'a> = (Slot, Naming<'a>);

/// Gives a declared predicate, which may be written with a module, its name in the program.
type Naming<'a> = &'a dyn Fn(Option<&str>, Indicator) -> Indicator;

impl Loaded {
    /// A file of the library.
    pub(super) fn library(source: &SourceFile, symbols: &Symbols) -> Self {
        let mut loader = Loader::new(symbols, Scope::System);
        source.items().for_each(|it| loader.add(Slot::main(it.key), it.item, &|_, it| it));
        loader.finish(source, None).0
    }
}

impl<'a> Loader<'a> {
    pub(super) fn new(symbols: &'a Symbols, scope: Scope) -> Self {
        let (drafts, linkage) = Default::default();
        Self { symbols, scope, drafts, linkage, declarations: Vec::new(), files: Vec::new() }
    }

    /// Loads a project but for its test units, and gives its modules.
    pub(super) fn link(&mut self, project: &Project) -> Modules {
        let Linker { modules, placed, imports, missing, has_replaced, .. } = Linker::walk(project);
        self.files = project.files.iter().map(|it| it.offset).collect();
        let mut key = ItemKey::BEFORE_ALL;
        for placed in placed {
            let Placed { item, is_in_main, module, .. } = placed;
            key = if is_in_main { item.key } else { key };
            let naming = &|written: Option<&str>, predicate: Indicator| {
                let name =
                    modules.link(written.map_or(module, |it| modules.named(it)), &predicate).name;
                Indicator { name, ..predicate }
            };
            let term = match &item.kind {
                ItemKind::Clause(clause) => renamed(clause, module, &modules),
                _ => None,
            };
            match term {
                None if is_in_main => self.add(Slot::main(key), item.item, naming),
                None => self.add_other(key, placed, Arc::clone(item.item), naming),
                Some(term) => self.add_other(key, placed, item.rewritten(term).into(), naming),
            }
        }
        for (local, directive) in imports {
            let (is_new, item) = (!self.drafts.contains_key(&local), directive.item);
            if let Some(term) = alias(&local, &modules, item.span).filter(|_| is_new) {
                let key = if directive.is_in_main { item.key } else { ItemKey::BEFORE_ALL };
                self.add_other(key, directive, item.rewritten(term).into(), &|_, it| it);
            }
        }
        // Calls inside the main file are not wrapped in their module, so none can take it apart.
        for indicator in modules.get(ModuleId::MAIN).meta_arguments.keys() {
            if let Some(draft) = self.drafts.get_mut(indicator)
                && draft.clauses.iter().any(|it| it.slot.other.is_none() && reads_module(&it.item))
            {
                draft.unsupported =
                    unsupported("reading the module of a meta-argument in the main file");
            }
        }
        self.linkage.has_replaced = has_replaced;
        self.linkage.imports |= missing.any;
        if !modules.has_finite_domains {
            self.linkage.redefined.extend(Builtin::of_finite_domains());
        }
        if missing.clauses {
            self.linkage.rewritten = Some(Stop::MissingFile);
        }
        modules
    }

    /// What has been loaded. It shares the clauses that an `earlier` version has too.
    pub(super) fn finish(
        mut self,
        main: &SourceFile,
        earlier: Option<(&Loaded, &Linkage)>,
    ) -> (Loaded, Linkage) {
        self.read_constraints();
        let Self { symbols, drafts, mut linkage, .. } = self;
        let tokens = linkage.constraints.tokens.iter();
        linkage.redefined.extend(built_in_among(drafts.keys().chain(tokens)));
        linkage.redefined.sort_unstable();
        // Code has the built-ins inlined that were not redefined when it was compiled.
        let earlier = earlier.filter(|it| it.1.redefined == linkage.redefined);
        let earlier = earlier.filter(|it| it.1.constraints.is_same_as(&linkage.constraints));
        let earlier = earlier.map(|it| it.0);

        let mut loaded = Loaded { broken: linkage.breakage(main).into(), ..Loaded::default() };
        for (indicator, Draft { clauses, declared, unsupported }) in drafts {
            linkage.has_dynamic |= declared.is_dynamic;
            linkage.has_tables |= declared.is_tabled;
            let old = earlier.and_then(|it| it.predicates.get(&indicator)).map(|it| &it.procedure);
            let procedure = procedure(indicator.arity, clauses, old, symbols);
            let unsupported = unsupported.map(Box::new);
            let predicate =
                Predicate { indicator: indicator.clone(), procedure, declared, unsupported };
            loaded.predicates.set(&indicator, Some(predicate));
        }
        (loaded, linkage)
    }

    /// Reads the declarations of constraints, and then the guards that they make.
    fn read_constraints(&mut self) {
        if self.declarations.is_empty() {
            return;
        }
        let (linkage, declarations) = (&mut self.linkage, std::mem::take(&mut self.declarations));
        let is_defined = |predicate: &Indicator| self.drafts.contains_key(predicate);
        linkage.runs_directives |= declarations.iter().any(|it| it.calls(is_defined));
        let file = |offset| self.files.iter().filter(|&&start| start <= offset).count() - 1;
        let files = linkage.others.iter().map(|it| it.offset.map_or(0, file)).collect();
        let redefined = built_in_among(self.drafts.keys());
        linkage.constraints = ConstraintSystem::read(declarations, files, is_defined, &redefined);
        if !linkage.constraints.mistakes.is_empty() {
            linkage.flag = Some(Stop::BrokenDeclaration);
        }
        for clause in self.drafts.values_mut().flat_map(|draft| &mut draft.clauses) {
            if let Some(guarded) = clause.guarded(&linkage.constraints, self.symbols) {
                *clause = guarded.into();
            }
        }
    }

    fn add_other(&mut self, key: ItemKey, origin: Placed<'_>, item: Arc<Item>, naming: Naming<'_>) {
        let slot = Slot { key, other: Some(self.linkage.others.len() as u32) };
        self.add(slot, &item, naming);
        if let ItemKind::Broken(_) = item.kind {
            self.linkage.broken.push((slot, Arc::clone(&item)));
        }
        let offset = (!origin.is_in_main).then_some(origin.item.offset);
        self.linkage.others.push(Other { item, offset, slot });
    }

    fn add(&mut self, slot: Slot, item: &Arc<Item>, naming: Naming<'_>) {
        match &item.kind {
            ItemKind::Clause(clause) => match predicate_of(clause) {
                Some(indicator) => self.clause(indicator, slot, item),
                None => self.linkage.rewritten = unsupported("a module before a whole rule"),
            },
            ItemKind::Directive(term) => {
                for goal in term.root().operands(",") {
                    match Declaration::of(slot, item, goal) {
                        Some(declaration) => self.declarations.push(declaration),
                        None => self.directive(goal, (slot, naming)),
                    }
                }
            }
            _ => {}
        }
    }

    pub(super) fn clause(&mut self, indicator: Indicator, slot: Slot, item: &Arc<Item>) {
        if is_expansion(&indicator) {
            self.linkage.rewritten = unsupported(&indicator.to_string());
        }
        let clause = self.ready(slot, item);
        let lacks = lacks(&clause, &indicator);
        let draft = self.drafts.entry(indicator).or_default();
        draft.clauses.push(clause);
        draft.unsupported = draft.unsupported.take().or(lacks);
    }

    pub(super) fn ready(&self, slot: Slot, item: &Arc<Item>) -> Arc<Clause> {
        Arc::new(Clause::new(self.symbols, self.scope, slot, item))
    }

    fn directive(&mut self, goal: Subterm<'_>, site: Site<'_>) {
        let Some((name, arguments)) = goal.callable() else { return };
        match (name, arguments.len()) {
            ("dynamic" | "thread_local", 1) | ("dynamic", 2) => {
                self.declare_all(arguments.at(0), site, |it| it.is_dynamic = true);
            }
            ("discontiguous", 1) => self.declare_all(arguments.at(0), site, |_| {}),
            ("multifile", 1) => {
                self.declare_all(arguments.at(0), site, |it| it.is_multifile = true)
            }
            ("table", 1) => self.table(arguments.at(0), site),
            _ if Loading::of(goal).is_some() => {}
            ("if", 1) => self.linkage.rewritten = unsupported("conditional compilation"),
            ("set_prolog_flag", 2) if arguments.at(0).matches::<0>("unknown").is_some() => {
                self.linkage.imports = true;
            }
            ("set_prolog_flag", 2) if changes_arithmetic(arguments.at(0)) => {
                self.linkage.flag = unsupported(&format!("the flag {}", arguments.at(0)));
            }
            ("op", 3)
            | ("begin_tests" | "end_tests", 1 | 2)
            | ("module" | "set_prolog_flag", 2)
            | ("meta_predicate" | "encoding" | "style_check" | "public" | "mode", 1) => {}
            _ => self.linkage.runs_directives = true,
        }
    }

    fn table(&mut self, argument: Subterm<'_>, (slot, naming): Site<'_>) {
        for (module, specification) in qualified_specifications(argument) {
            if let Some(indicator) = read_indicator(specification) {
                self.declare(naming(module, indicator), slot).declared.is_tabled = true;
            } else if let Some(indicator) = specification.indicator() {
                self.declare(naming(module, indicator), slot).unsupported =
                    unsupported("tabling with modes");
            }
        }
    }

    fn declare_all(
        &mut self,
        argument: Subterm<'_>,
        (slot, naming): Site<'_>,
        change: impl Fn(&mut Declared),
    ) {
        for (module, specification) in qualified_specifications(argument) {
            if let Some(indicator) = read_indicator(specification) {
                change(&mut self.declare(naming(module, indicator), slot).declared);
            }
        }
    }

    fn declare(&mut self, indicator: Indicator, slot: Slot) -> &mut Draft {
        let (too_wide, count) = (too_wide(&indicator), self.drafts.len() as u32);
        let draft = self.drafts.entry(indicator).or_default();
        draft.declared.at.get_or_insert((slot, count));
        draft.unsupported = too_wide.or(draft.unsupported.take());
        draft
    }
}

/// Those of some predicates that are built in, sorted.
fn built_in_among<'a>(predicates: impl Iterator<Item = &'a Indicator>) -> Vec<Indicator> {
    let is_built_in = |it: &&Indicator| Builtin::visible(&it.name, it.arity, Scope::User).is_some();
    let mut found: Vec<_> = predicates.filter(is_built_in).cloned().collect();
    found.sort_unstable();
    found
}

/// The procedure of these clauses, with as much of the `old` one as still holds.
fn procedure(
    arity: usize,
    mut clauses: Vec<Arc<Clause>>,
    old: Option<&Arc<Procedure>>,
    symbols: &Symbols,
) -> Arc<Procedure> {
    if let Some(old) = old {
        let mut kept = 0;
        for clause in &mut clauses {
            if let Some(same) =
                old.find(clause.slot).filter(|it| Arc::ptr_eq(&it.item, &clause.item))
            {
                (*clause, kept) = (Arc::clone(same), kept + 1);
            }
        }
        if kept == old.len() && kept == clauses.len() {
            return Arc::clone(old);
        }
    }
    Arc::new(Procedure::new(arity, clauses, symbols))
}

/// Whether clauses of this predicate rewrite the others as they are loaded.
pub(super) fn is_expansion(predicate: &Indicator) -> bool {
    matches!(
        (written_name(&predicate.name), predicate.arity),
        ("term_expansion" | "goal_expansion", 2 | 4)
    )
}

/// Why a predicate with this clause cannot be run.
pub(super) fn lacks(clause: &Clause, predicate: &Indicator) -> Option<Stop> {
    let ItemKind::Clause(written) = &clause.item.kind else { return None };
    too_wide(predicate).or_else(|| match written.neck() {
        Neck::Grammar if !clause.is_translated() => {
            unsupported("a grammar rule with a number or an open list as a part")
        }
        _ => written.term.notation().map(|it| Stop::Unsupported(it.to_string())),
    })
}

fn too_wide(predicate: &Indicator) -> Option<Stop> {
    let what = || format!("a predicate of over {MOST_ARGUMENTS} arguments");
    (predicate.arity > MOST_ARGUMENTS).then(|| Stop::Unsupported(what()))
}

/// Whether a clause has `Module:Term` with a variable for the module.
pub(super) fn reads_module(item: &Item) -> bool {
    let is_open = |[module, _]: [Subterm<'_>; 2]| matches!(module.shape(), Shape::Variable(_));
    matches!(&item.kind, ItemKind::Clause(it) if it.term.nodes().filter_map(|it| it.matches(":")).any(is_open))
}

/// Whether setting this flag changes what arithmetic gives.
fn changes_arithmetic(flag: Subterm<'_>) -> bool {
    flag.callable().is_some_and(|(name, _)| {
        matches!(name, "iso" | "prefer_rationals") || name.starts_with("float_")
    })
}

fn unsupported(what: &str) -> Option<Stop> {
    Some(Stop::Unsupported(what.into()))
}

//! Groups a file's clauses by predicate, and reads its declarations.
//!
//! No directive runs. Whatever one might have done to the program is noted instead, so that no
//! failure is taken for a proof when it may rest on something that was not read.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use tilelp_syntax::{
    Clause, Indicator, Item, ItemKind, Located, Neck, Role, Shape, SourceFile, Span, Subterm,
};

use super::link::{Linker, Placed};
use super::modules::{ModuleId, Modules, written_name};
use super::predicate::{Predicate, Predicates};
use super::project::{Loading, Project};
use super::rename::{alias, head_of, renamed};
use super::specifications::{qualified_specifications, read_indicator};
use super::translate_grammar_rule;
use crate::Stop;
use crate::machine::MOST_ARGUMENTS;

#[derive(Default)]
pub(super) struct Loaded {
    pub(super) predicates: Predicates,
    /// The first broken clause with each head name.
    pub(super) broken: FxHashMap<SmolStr, Span>,
    /// A broken item that may bear on any predicate.
    pub(super) broken_anywhere: Option<Span>,
    /// Something unsupported that may change any predicate.
    pub(super) rewritten: Option<Stop>,
    /// A flag that is not obeyed, and that may change any goal's result.
    pub(super) flag: Option<Stop>,
    /// Whether it loads a file that may define what it does not.
    pub(super) imports: bool,
    /// Whether it has a directive that is no declaration, and so may assert.
    pub(super) runs_directives: bool,
}

/// The predicate that a clause belongs to; a grammar rule's has two more arguments.
///
/// There is none for a clause of a control construct, or of another module.
pub fn predicate_of(clause: &Clause) -> Option<Indicator> {
    head_of(clause).filter(|head| head.module.is_none()).map(|head| head.predicate)
}

/// Gives a declared predicate, which may be written with a module, its name in the program.
type Naming<'a> = &'a dyn Fn(Option<&str>, Indicator) -> Indicator;

impl Loaded {
    /// A file that loads no other.
    pub(super) fn from(source: &SourceFile) -> Self {
        let mut loaded = Self::default();
        source.items().for_each(|item| loaded.add(item, &|_, predicate| predicate));
        loaded
    }

    /// A project but for its test units; its modules; and the items that stand after the main
    /// file's own.
    pub(super) fn link(project: &Project) -> (Self, Modules, Vec<(u32, Arc<Item>)>) {
        let Linker { modules, placed, imports, missing, .. } = Linker::walk(project);
        let (mut loaded, mut others) = (Self::default(), Vec::new());
        let mut append = |loaded: &mut Self, offset, item: Arc<Item>, naming: Naming<'_>| {
            let index = project.files[0].source.len() + others.len();
            loaded.add(
                Located { index, offset, key: tilelp_syntax::ItemKey::BEFORE_ALL, item: &item },
                naming,
            );
            others.push((offset, item));
        };
        for Placed { item, is_in_main, module, .. } in placed {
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
                None if is_in_main => loaded.add(item, naming),
                None => append(&mut loaded, item.offset, Arc::clone(item.item), naming),
                Some(term) => append(&mut loaded, item.offset, item.rewritten(term).into(), naming),
            }
        }
        for (local, directive) in imports {
            let is_new = !loaded.predicates.contains_key(&local);
            if let Some(term) = alias(&local, &modules, directive.span).filter(|_| is_new) {
                append(
                    &mut loaded,
                    directive.offset,
                    directive.rewritten(term).into(),
                    &|_, it| it,
                );
            }
        }
        // Calls inside the main file are not wrapped in their module, so none can take it apart.
        for (indicator, predicate) in &mut loaded.predicates {
            let main = &project.files[0].source;
            let mut clauses =
                predicate.items.iter().filter(|&&it| it < main.len()).map(|&it| main.get(it));
            if modules.get(ModuleId::MAIN).meta_arguments.contains_key(indicator)
                && clauses.any(reads_module)
            {
                predicate.unsupported =
                    unsupported("reading the module of a meta-argument in the main file");
            }
        }
        loaded.imports |= missing.any;
        if missing.clauses {
            loaded.rewritten = Some(Stop::MissingFile);
        }
        (loaded, modules, others)
    }

    fn add(&mut self, item: Located<'_>, naming: Naming<'_>) {
        match &item.kind {
            ItemKind::Clause(clause) => self.clause(item, clause),
            ItemKind::Directive(term) => {
                term.root().operands(",").for_each(|it| self.directive(it, naming))
            }
            ItemKind::Broken(broken) => self.broken(&broken.role, item.place(broken.error.span)),
            _ => {}
        }
    }

    pub(super) fn clause(&mut self, item: Located<'_>, clause: &Clause) {
        let Some(indicator) = predicate_of(clause) else {
            self.rewritten = unsupported("a module before a whole rule");
            return;
        };
        if matches!(
            (written_name(&indicator.name), indicator.arity),
            ("term_expansion" | "goal_expansion", 2 | 4)
        ) {
            self.rewritten = unsupported(&indicator.to_string());
        }
        let lacks = match clause.neck() {
            Neck::Grammar if translate_grammar_rule(clause).is_none() => {
                unsupported("a grammar rule with a number or an open list as a part")
            }
            _ => clause.term.notation().map(|it| Stop::Unsupported(it.to_string())),
        };
        let predicate = self.declare(indicator);
        predicate.items.push(item.index);
        predicate.unsupported = predicate.unsupported.take().or(lacks);
    }

    fn broken(&mut self, role: &Role, span: Span) {
        match role {
            Role::Goal => {}
            Role::Clause(Some(name)) => _ = self.broken.entry(name.clone()).or_insert(span),
            _ => _ = self.broken_anywhere.get_or_insert(span),
        }
    }

    fn directive(&mut self, goal: Subterm<'_>, naming: Naming<'_>) {
        let Some((name, arguments)) = goal.callable() else { return };
        match (name, arguments.len()) {
            ("dynamic" | "thread_local", 1) | ("dynamic", 2) => {
                self.declare_all(arguments.at(0), naming, |it| it.is_dynamic = true);
            }
            ("discontiguous", 1) => self.declare_all(arguments.at(0), naming, |_| {}),
            ("multifile", 1) => {
                self.declare_all(arguments.at(0), naming, |it| it.is_multifile = true)
            }
            ("table", 1) => self.table(arguments.at(0), naming),
            _ if Loading::of(goal).is_some() => {}
            ("if", 1) => self.rewritten = unsupported("conditional compilation"),
            ("set_prolog_flag", 2) if arguments.at(0).matches::<0>("unknown").is_some() => {
                self.imports = true;
            }
            ("set_prolog_flag", 2) if changes_arithmetic(arguments.at(0)) => {
                self.flag = unsupported(&format!("the flag {}", arguments.at(0)));
            }
            ("op", 3)
            | ("begin_tests" | "end_tests", 1 | 2)
            | ("module" | "set_prolog_flag", 2)
            | ("meta_predicate" | "encoding" | "style_check" | "public" | "mode", 1) => {}
            _ => self.runs_directives = true,
        }
    }

    fn table(&mut self, argument: Subterm<'_>, naming: Naming<'_>) {
        for (module, specification) in qualified_specifications(argument) {
            if let Some(indicator) = read_indicator(specification) {
                self.declare(naming(module, indicator)).is_tabled = true;
            } else if let Some(indicator) = specification.indicator() {
                self.declare(naming(module, indicator)).unsupported =
                    unsupported("tabling with modes");
            }
        }
    }

    fn declare_all(
        &mut self,
        argument: Subterm<'_>,
        naming: Naming<'_>,
        change: impl Fn(&mut Predicate),
    ) {
        for (module, specification) in qualified_specifications(argument) {
            if let Some(indicator) = read_indicator(specification) {
                change(self.declare(naming(module, indicator)));
            }
        }
    }

    fn declare(&mut self, indicator: Indicator) -> &mut Predicate {
        let too_wide = indicator.arity > MOST_ARGUMENTS;
        let predicate = self.predicates.entry(indicator).or_default();
        if too_wide {
            predicate.unsupported =
                unsupported(&format!("a predicate of over {MOST_ARGUMENTS} arguments"));
        }
        predicate
    }
}

/// Whether a clause has `Module:Term` with a variable for the module.
fn reads_module(item: Located<'_>) -> bool {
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

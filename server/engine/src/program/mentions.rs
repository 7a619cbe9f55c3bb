//! Every place where a term names a predicate, and what it does with it there.

use rustc_hash::FxHashMap;
use tilelp_syntax::{Clause, Indicator, LIST, Shape, Subterm, Variable};

use super::calls::{added, goals_in, lambda_body};
use super::meta::{MetaPredicates, Parameter, variable};
use super::modules::ModuleId;
use super::project::{Loading, Wanted};
use super::rename::head_of;
use super::resolution::{Namespace, PredicateId};
use super::specifications::{qualified_specifications, read_indicator, specifications};
use crate::builtins::GRAMMAR_BODY;

/// What is done with a predicate where it is named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Usage {
    /// The head of one of its clauses.
    Definition,
    /// The head of a test in a unit.
    Test,
    /// A goal or a nonterminal.
    Call,
    /// A goal that is given more arguments when it is called.
    Closure,
    /// Its clauses are added, removed or looked at.
    Database,
    /// In `dynamic`, `table`, `meta_predicate` or the like.
    Declaration,
    /// In a module's list of exports.
    Export,
    /// In a list of imports, or of exceptions to them.
    Import,
    /// The head in a PlDoc comment.
    Documentation,
}

/// What a term is, in the file that holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reading {
    /// A whole clause.
    Clause,
    /// A goal or a directive.
    Goal,
    /// The head of a grammar rule.
    GrammarHead,
    /// A part of a grammar rule's body.
    GrammarBody,
}

/// A place where a predicate is named.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mention<'t> {
    /// The atom or the compound term that has its name, or an import's name for it.
    pub named: Subterm<'t>,
    /// The same, or the `name/arity` around it.
    pub whole: Subterm<'t>,
    /// The predicate.
    pub predicate: PredicateId,
    /// What is done with it.
    pub usage: Usage,
}

/// The predicates that a term names.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Mentions<'t> {
    /// In no order.
    pub found: Vec<Mention<'t>>,
    /// A place where a term that is only known at run time is called or taken for a clause, or
    /// where clauses become terms. With one of these, any data may name a predicate.
    pub reflection: Option<Subterm<'t>>,
    /// The arguments that a predicate which cannot be read may call.
    pub opaque: Vec<Subterm<'t>>,
    /// The arguments that are never called: the names of files, modules and tests, and what is printed.
    pub inert: Vec<Subterm<'t>>,
    /// The variables that are called: with how many more arguments, and where.
    pub(super) passed: FxHashMap<Variable, (usize, Vec<Subterm<'t>>)>,
}

impl Namespace<'_> {
    /// The predicates that `term` names here.
    pub fn mentions<'t>(&self, term: Subterm<'t>, reading: Reading) -> Mentions<'t> {
        let meta = self.program.meta_predicates.get_or_init(|| MetaPredicates::of(self.program));
        Mentions::of(term, reading, self, meta)
    }

    /// The predicate that a clause belongs to, and its bare head.
    pub(super) fn defined_by<'t>(&self, clause: &'t Clause) -> Option<(PredicateId, Subterm<'t>)> {
        let (module, head) = self.unqualify(clause.subject(), None)?;
        Some((self.resolve_in(module, &head_of(clause)?.predicate), head))
    }
}

impl<'t> Mentions<'t> {
    pub(super) fn of(
        term: Subterm<'t>,
        reading: Reading,
        namespace: &Namespace<'_>,
        meta: &MetaPredicates,
    ) -> Self {
        let mut walk = Walk { namespace, meta, mentions: Self::default(), goals: Vec::new() };
        match reading {
            Reading::Clause => walk.clause(term, None, Usage::Definition),
            Reading::GrammarHead => walk.head(term, None, 2, Usage::Definition),
            Reading::Goal => walk.goals.push((term, None, 0)),
            Reading::GrammarBody => walk.goals.push((term, None, GRAMMAR_BODY)),
        }
        while let Some((body, module, extra)) = walk.goals.pop() {
            goals_in(body, extra).for_each(|(goal, extra)| walk.goal(goal, module, extra));
        }
        let mut mentions = walk.mentions;
        mentions.reflection = mentions.reflection.or_else(|| mentions.stray_closure(term, meta));
        mentions
    }

    /// A variable that is called, unless it is a parameter that is used for nothing else; or a
    /// closure that the head takes apart.
    fn stray_closure(&self, whole: Subterm<'t>, meta: &MetaPredicates) -> Option<Subterm<'t>> {
        let head = self.found.first().filter(|it| it.usage == Usage::Definition);
        let mut parameters = FxHashMap::default();
        for (at, _) in head.iter().flat_map(|it| meta.parameters(&it.predicate)) {
            let Some(argument) = head?.named.arguments().iter().nth(at) else { continue };
            let Some(variable) = variable(argument) else { return Some(argument) };
            parameters.insert(variable, (argument, 0));
        }
        if !parameters.is_empty() {
            for variable in whole.descendants().filter_map(variable) {
                parameters.entry(variable).and_modify(|(_, uses)| *uses += 1);
            }
        }
        let calls = |variable| self.passed.get(variable).map_or(0, |(_, places)| places.len());
        let reused = parameters.iter().filter(|(variable, (_, uses))| *uses > 1 + calls(variable));
        let unknown = self.passed.iter().filter(|(variable, _)| !parameters.contains_key(variable));
        let places = reused.map(|(_, it)| it.0).chain(unknown.map(|(_, (_, places))| places[0]));
        places.min_by_key(|it| it.span())
    }
}

/// The module that is written before a term, or before one around it.
type Written = Option<ModuleId>;

struct Walk<'a, 't> {
    namespace: &'a Namespace<'a>,
    meta: &'a MetaPredicates,
    mentions: Mentions<'t>,
    /// The bodies that are still to be walked, and how many arguments each is given.
    goals: Vec<(Subterm<'t>, Written, usize)>,
}

impl<'t> Walk<'_, 't> {
    fn clause(&mut self, term: Subterm<'t>, module: Written, usage: Usage) {
        let Some((module, term)) = self.unqualify(term, module) else { return };
        let rule = [(":-", 0), ("=>", 0), ("-->", GRAMMAR_BODY)];
        let rule = rule.into_iter().find_map(|(neck, extra)| Some((term.matches(neck)?, extra)));
        let Some(([head, body], extra)) = rule else { return self.head(term, module, 0, usage) };
        // What follows the comma is a guard, or a list to push back.
        let (head, guard) = head.matches(",").map_or((head, None), |[head, it]| (head, Some(it)));
        self.head(head, module, added(extra), usage);
        self.goals.extend(guard.into_iter().chain([body]).map(|it| (it, module, extra)));
    }

    fn head(&mut self, term: Subterm<'t>, module: Written, extra: usize, usage: Usage) {
        let Some((module, head)) = self.unqualify(term, module) else { return };
        let Some(Indicator { name, arity }) = head.indicator() else { return self.reflect(head) };
        let indicator = Indicator { name, arity: arity + extra };
        if usage == Usage::Definition && self.namespace.is_test(&indicator) {
            self.options(head);
            self.add(head, head, module, &indicator, Usage::Test);
            return;
        }
        if matches!(&*indicator.name, "term_expansion" | "goal_expansion") {
            self.reflect(head);
        }
        self.add(head, head, module, &indicator, usage);
    }

    fn goal(&mut self, goal: Subterm<'t>, module: Written, extra: usize) {
        if goal.qualifier().is_some() {
            let inner = self.unqualify(goal, module);
            return self.goals.extend(inner.map(|(module, inner)| (inner, module, extra)));
        }
        if let Some(variable) = variable(goal) {
            return self
                .mentions
                .passed
                .entry(variable)
                .or_insert((extra, Vec::new()))
                .1
                .push(goal);
        }
        let Some(Indicator { name, arity }) = goal.indicator() else { return };
        let usage = if matches!(extra, 0 | GRAMMAR_BODY) { Usage::Call } else { Usage::Closure };
        let indicator = Indicator { name, arity: arity + added(extra) };
        let predicate = self.add(goal, goal, module, &indicator, usage);
        if predicate.module.is_none() && self.special(goal, module, added(extra), &predicate) {
            return;
        }
        for (at, parameter) in self.meta.parameters(&predicate) {
            let Some(argument) = goal.arguments().iter().nth(at) else {
                // The argument is still to come, from some data.
                self.reflect(goal);
                continue;
            };
            match parameter {
                Parameter::Goal(extra) => self.goals.push((argument, module, extra)),
                Parameter::Clause => self.clause(argument, module, Usage::Database),
                Parameter::Specifications(usage) => self.specifications(argument, module, usage),
                Parameter::Opaque => self.mentions.opaque.push(argument),
            }
        }
    }

    /// Walks a call of a predicate that is not the program's, if no list of parameters describes it.
    fn special(
        &mut self,
        goal: Subterm<'t>,
        module: Written,
        extra: usize,
        predicate: &PredicateId,
    ) -> bool {
        let arguments = goal.arguments();
        if let Some(loading) = Loading::of(goal) {
            self.mentions.inert.push(goal);
            self.imports(loading);
            return true;
        }
        match (&*predicate.indicator.name, arguments.len()) {
            ("module", 2 | 3) => {
                self.mentions.inert.push(arguments.at(0));
                self.specifications(arguments.at(1), module, Usage::Export);
            }
            ("write" | "writeln" | "writeq" | "print" | "end_tests", 1)
            | ("op" | "current_op" | "debug", 3) => {
                self.mentions.inert.extend(arguments.iter());
            }
            ("begin_tests", 1 | 2) => self.options(goal),
            (">>", 2) => match lambda_body(goal, extra) {
                Some((body, extra)) => self.goals.push((body, module, extra)),
                None => self.mentions.opaque.push(arguments.at(1)),
            },
            ("apply", 2) => {
                let more: Vec<_> = arguments.at(1).operands(LIST).collect();
                match more.last().map(|it| it.shape()) {
                    Some(Shape::Nil) => self.goals.push((arguments.at(0), module, more.len() - 1)),
                    _ => self.reflect(goal),
                }
            }
            ("format", count @ (2 | 3)) => {
                if matches!(arguments.at(count - 2).shape(), Shape::Atom(it) | Shape::String(it) if it.contains("~@"))
                {
                    self.reflect(goal);
                } else {
                    self.mentions.inert.extend(arguments.iter());
                }
            }
            ("clause", 2 | 3) => {
                self.clause(arguments.at(0), module, Usage::Database);
                self.goals.push((arguments.at(1), module, 0));
            }
            _ if self.namespace.program.linkage.imports && !predicate.is_predefined() => {
                self.mentions.opaque.extend(arguments.iter());
            }
            _ => return false,
        }
        true
    }

    /// The goals among the options that follow the name of a test or a unit.
    fn options(&mut self, test: Subterm<'t>) {
        self.mentions.inert.extend(test.arguments().iter().next());
        for option in test.arguments().iter().skip(1).flat_map(|it| it.operands(LIST)) {
            let names = ["setup", "cleanup", "condition", "forall", "true"];
            let goal = names.into_iter().find_map(|name| option.matches(name));
            self.goals.extend(goal.map(|[goal]| (goal, None, 0)));
        }
    }

    fn specifications(&mut self, list: Subterm<'t>, outer: Written, usage: Usage) {
        let modules = &self.namespace.program.modules;
        for (written, entry) in qualified_specifications(list) {
            let module = written.map(|it| modules.named(it)).or(outer);
            match (read_indicator(entry), entry.indicator()) {
                (Some(indicator), _) => {
                    _ = self.add(entry.arguments().at(0), entry, module, &indicator, usage)
                }
                _ if usage == Usage::Export => {}
                (None, Some(indicator))
                    if usage == Usage::Declaration && !matches!(&*indicator.name, "/" | "//") =>
                {
                    self.add(entry, entry, module, &indicator, usage);
                    self.table_modes(entry, module);
                }
                _ => self.reflect(entry),
            }
        }
    }

    /// The predicates with which a table joins its answers.
    fn table_modes(&mut self, head: Subterm<'t>, module: Written) {
        for mode in head.arguments().iter() {
            let joins = [("lattice", 3), ("po", 2)].into_iter();
            for ([join], arity) in
                joins.filter_map(|(name, arity)| Some((mode.matches(name)?, arity)))
            {
                let named = join.matches("/").map_or(join, |[name, _]| name);
                if let Some((name, _)) = named.callable() {
                    self.add(named, join, module, &Indicator::new(name, arity), Usage::Closure);
                }
            }
        }
    }

    fn imports(&mut self, loading: Loading<'t>) {
        let Some(selection) = loading.selection else { return };
        let Namespace { program, file, .. } = self.namespace;
        let found = loading.wanted().find_map(|(_, wanted)| match wanted {
            Wanted::File(path) => program.project.files[file.0].found.get(&path),
            Wanted::Library(_) => None,
        });
        let from = found.and_then(|&it| program.modules.of_file(it).first().copied());
        let from = Some(from.unwrap_or(ModuleId::SYSTEM));
        for entry in selection.matches("except").map_or(selection, |[it]| it).operands(LIST) {
            let Some(original) = specifications(entry).next() else { continue };
            let Some(indicator) = read_indicator(original) else { continue };
            self.add(original.arguments().at(0), original, from, &indicator, Usage::Import);
            if let Some([_, alias]) = entry.matches("as") {
                self.add(alias, alias, from, &indicator, Usage::Import);
            }
        }
    }

    fn add(
        &mut self,
        named: Subterm<'t>,
        whole: Subterm<'t>,
        module: Written,
        indicator: &Indicator,
        usage: Usage,
    ) -> PredicateId {
        let predicate = self.namespace.resolve_in(module, indicator);
        self.mentions.found.push(Mention { named, whole, predicate: predicate.clone(), usage });
        predicate
    }

    fn unqualify(&mut self, term: Subterm<'t>, module: Written) -> Option<(Written, Subterm<'t>)> {
        let found = self.namespace.unqualify(term, module);
        if found.is_none() {
            self.reflect(term);
        }
        found
    }

    fn reflect(&mut self, place: Subterm<'t>) {
        self.mentions.reflection.get_or_insert(place);
    }
}

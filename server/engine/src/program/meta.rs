//! Which arguments of a predicate name other predicates.

use rustc_hash::FxHashMap;
use tilelp_syntax::{Clause, Indicator, ItemKind, Shape, Subterm, Variable};

use super::Program;
use super::mentions::{Mentions, Reading, Usage};
use super::resolution::{Namespace, PredicateId};
use super::specifications::qualified_specifications;
use crate::builtins::GRAMMAR_BODY;
use crate::swi;

/// Through how many predicates a closure is followed, when none of them is declared.
const DEPTH: usize = 8;

/// What an argument is to the predicate that takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Parameter {
    /// It is called with so many more arguments, or as a grammar body.
    Goal(usize),
    /// A clause or a head.
    Clause,
    /// `name/arity`, or a list of those, or of heads with modes.
    Specifications(Usage),
    /// It belongs to the caller's module, and no more is known.
    Opaque,
}

/// Parameters, by their positions.
pub(super) type Parameters = Vec<(usize, Parameter)>;

/// The parameters of the program's own predicates.
#[derive(Default)]
pub(super) struct MetaPredicates(FxHashMap<PredicateId, Parameters>);

impl MetaPredicates {
    /// Those that `meta_predicate` declares, and those that the clauses show: an argument that is a
    /// variable in every head, and that some body calls.
    pub(super) fn of(program: &Program) -> Self {
        let files = program.project.files.iter();
        let files: Vec<_> = files.map(|it| (&it.source, program.namespaces(it.offset))).collect();
        let mut known = Self::default();
        let mut candidates: FxHashMap<PredicateId, Candidate<'_>> = FxHashMap::default();
        for (source, loadings) in &files {
            for (item, namespaces) in
                loadings.iter().flat_map(|it| source.items().zip(std::iter::repeat(it)))
            {
                let namespace = namespaces.of_item(item.index);
                match &item.item.kind {
                    ItemKind::Directive(term) => known.declare(term.root(), namespace),
                    ItemKind::Clause(clause) => {
                        if let Some((predicate, head)) = namespace.defined_by(clause) {
                            candidates.entry(predicate).or_default().add(clause, head, namespace);
                        }
                    }
                    _ => {}
                }
            }
        }
        for _ in 0..DEPTH {
            let found =
                candidates.iter().map(|(predicate, it)| (predicate, it.called(predicate, &known)));
            let found: Vec<_> = found.filter(|(_, called)| !called.is_empty()).collect();
            if found.is_empty() {
                break;
            }
            for (predicate, called) in found {
                known.0.entry(predicate.clone()).or_default().extend(called);
            }
        }
        known
    }

    fn declare(&mut self, directive: Subterm<'_>, namespace: &Namespace<'_>) {
        for [heads] in directive.operands(",").filter_map(|it| it.matches("meta_predicate")) {
            for (module, head) in qualified_specifications(heads) {
                let Some(indicator) = head.indicator() else { continue };
                let module = module.map(|it| namespace.program.modules.named(it));
                let modes = head.arguments().iter().map(|mode| match mode.shape() {
                    Shape::Integer(extra @ 0..=9) => Some(Parameter::Goal(extra as usize)),
                    Shape::Atom("^") => Some(Parameter::Goal(0)),
                    Shape::Atom("//") => Some(Parameter::Goal(GRAMMAR_BODY)),
                    _ => None,
                });
                self.0.insert(namespace.resolve_in(module, &indicator), positioned(modes));
            }
        }
    }

    /// Those of any predicate, in no order.
    pub(super) fn parameters(&self, predicate: &PredicateId) -> Parameters {
        if predicate.module.is_some() || self.0.contains_key(predicate) {
            return self.0.get(predicate).cloned().unwrap_or_default();
        }
        if let Some(parameter) = naming_parameter(&predicate.indicator) {
            return vec![parameter];
        }
        match predicate.builtin() {
            Some(builtin) => {
                builtin.goals.iter().map(|&(at, extra)| (at, Parameter::Goal(extra))).collect()
            }
            None => positioned(swi::modes(&predicate.indicator).chars().map(|mode| match mode {
                '^' => Some(Parameter::Goal(0)),
                '/' => Some(Parameter::Goal(GRAMMAR_BODY)),
                ':' => Some(Parameter::Opaque),
                _ => mode.to_digit(10).map(|extra| Parameter::Goal(extra as usize)),
            })),
        }
    }
}

fn positioned(parameters: impl Iterator<Item = Option<Parameter>>) -> Parameters {
    parameters.enumerate().filter_map(|(at, it)| Some((at, it?))).collect()
}

/// What the tables do not say of a predefined predicate.
fn naming_parameter(predicate: &Indicator) -> Option<(usize, Parameter)> {
    let specifications = |usage| (0, Parameter::Specifications(usage));
    Some(match (&*predicate.name, predicate.arity) {
        ("assert" | "asserta" | "assertz" | "retract" | "retractall", 1 | 2)
        | ("clause" | "nth_clause", 2 | 3)
        | ("predicate_property", 2) => (0, Parameter::Clause),
        ("current_predicate", 2) => (1, Parameter::Clause),
        ("dynamic", 1 | 2)
        | (
            "discontiguous" | "multifile" | "table" | "meta_predicate" | "thread_local" | "token",
            1,
        )
        | ("public" | "volatile" | "module_transparent" | "det" | "mode" | "non_terminal", 1) => {
            specifications(Usage::Declaration)
        }
        ("current_predicate" | "abolish" | "listing" | "spy" | "nospy" | "untable", 1) => {
            specifications(Usage::Database)
        }
        ("export", 1) => specifications(Usage::Export),
        ("import", 1) => specifications(Usage::Import),
        ("abolish", 2) => (0, Parameter::Opaque),
        ("^", 2) => (1, Parameter::Goal(0)),
        _ => return None,
    })
}

/// What the clauses of a predicate say of its arguments.
#[derive(Default)]
struct Candidate<'p> {
    /// By position, whether some head has more than a variable there.
    is_matched: Vec<bool>,
    rules: Vec<(&'p Clause, Subterm<'p>, &'p Namespace<'p>)>,
}

impl<'p> Candidate<'p> {
    fn add(&mut self, clause: &'p Clause, head: Subterm<'p>, namespace: &'p Namespace<'p>) {
        self.is_matched.resize(self.is_matched.len().max(head.arguments().len()), false);
        for (is_matched, argument) in self.is_matched.iter_mut().zip(head.arguments().iter()) {
            *is_matched |= variable(argument).is_none();
        }
        self.rules.extend(clause.body().map(|_| (clause, head, namespace)));
    }

    /// The arguments that a body calls, and that are not yet known.
    fn called(&self, predicate: &PredicateId, known: &MetaPredicates) -> Parameters {
        let mut is_settled = self.is_matched.clone();
        for (at, _) in known.parameters(predicate) {
            is_settled.get_mut(at).into_iter().for_each(|it| *it = true);
        }
        let mut found = Vec::new();
        for &(clause, head, namespace) in &self.rules {
            if !is_settled.contains(&false) {
                break;
            }
            let passed = Mentions::of(clause.term.root(), Reading::Clause, namespace, known).passed;
            for (at, argument) in head.arguments().iter().enumerate() {
                if let Some(&(extra, _)) = variable(argument).and_then(|it| passed.get(&it))
                    && !std::mem::replace(&mut is_settled[at], true)
                {
                    found.push((at, Parameter::Goal(extra)));
                }
            }
        }
        found
    }
}

pub(super) fn variable(term: Subterm<'_>) -> Option<Variable> {
    match term.shape() {
        Shape::Variable(variable) => Some(variable),
        _ => None,
    }
}

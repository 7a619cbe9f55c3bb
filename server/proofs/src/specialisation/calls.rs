//! Gives a predicate one version for each form in which it is called.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::MAX_NODES;
use super::unifier::instantiate;
use crate::horn::{
    Atom, Clause, ClauseBuilder, Description, Node, NodeId, Predicate, PredicateId, Program, Terms,
};
use crate::progress::{Budget, Halt, within};

/// A form keeps this many levels of compound terms.
const FORM_DEPTH: usize = 3;

/// Further calls of a predicate share its most general version.
const MAX_VERSIONS: usize = 12;

/// A version has the instances of the predicate's clauses that match its form. Every call is an
/// instance of the form of the version that it goes to, so it loses no answer.
pub(crate) fn by_calls(source: &Program, budget: &mut Budget<'_>) -> Result<Program, Halt> {
    specialise(source, Parameters::Arguments, budget)
}

/// Like [`by_calls`], but the arguments of a version are the variables of its form. So each part
/// of an argument, such as each side of a difference list, is measured alone.
pub(crate) fn by_parts(source: &Program, budget: &mut Budget<'_>) -> Result<Program, Halt> {
    specialise(source, Parameters::Parts, budget)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Parameters {
    Arguments,
    Parts,
}

fn specialise(
    source: &Program,
    parameters: Parameters,
    budget: &mut Budget<'_>,
) -> Result<Program, Halt> {
    let goal = ClauseBuilder::default().finish(Atom::new(PredicateId::GOAL, []), Vec::new());
    let mut specialiser = Specialiser {
        source,
        parameters,
        result: Program::new(Arc::clone(&source.symbols)),
        forms: vec![Arc::new(goal)],
        versions: FxHashMap::default(),
        version_counts: vec![0; source.predicates.len()],
        nodes: 0,
    };
    let mut version = 0;
    while let Some(form) = specialiser.forms.get(version).cloned() {
        for &position in &source.predicate(form.head.predicate).clauses {
            specialiser.add(PredicateId::new(version), &form, &source.clauses[position], budget)?;
        }
        version += 1;
    }
    Ok(specialiser.result)
}

struct Specialiser<'a> {
    source: &'a Program,
    parameters: Parameters,
    result: Program,
    /// The form of each predicate of the result, as a fact of the source's predicate.
    forms: Vec<Arc<Clause>>,
    versions: FxHashMap<Arc<Clause>, PredicateId>,
    version_counts: Vec<usize>,
    nodes: usize,
}

impl<'a> Specialiser<'a> {
    fn add(
        &mut self,
        version: PredicateId,
        form: &Clause,
        clause: &Clause,
        budget: &mut Budget<'_>,
    ) -> Result<(), Halt> {
        let mut matches = vec![(&clause.head, form)];
        matches.extend(clause.body.iter().filter_map(|atom| Some((atom, self.only_fact(atom)?))));
        let Some(mut instance) = instantiate(clause, &matches, budget)? else { return Ok(()) };
        self.nodes =
            within(self.nodes + instance.nodes.len() + instance.body.len() + 1, MAX_NODES)?;
        instance.head = self.redirect(&instance.nodes, &instance.head, version);
        for atom in &mut instance.body {
            let version = self.version(&instance.nodes, atom, budget)?;
            *atom = self.redirect(&instance.nodes, atom, version);
        }
        self.result.add(instance);
        Ok(())
    }

    /// Makes an instance of the version's form an atom of that version.
    fn redirect(&self, nodes: &[Node], atom: &Atom, version: PredicateId) -> Atom {
        if self.parameters == Parameters::Arguments {
            return Atom::new(version, atom.arguments.clone());
        }
        let form = &self.forms[version.index()];
        let mut parts = BTreeMap::new();
        let mut pending: Vec<_> = form.head.arguments.iter().zip(&atom.arguments).collect();
        while let Some((&pattern, &term)) = pending.pop() {
            if parts.insert(pattern, term).is_none() {
                let patterns = form.nodes[pattern.index()].arguments();
                pending.extend(patterns.iter().zip(nodes[term.index()].arguments()));
            }
        }
        Atom::new(version, form.variables().map(|variable| parts[&variable]).collect::<Vec<_>>())
    }

    /// The fact that `atom` must match, if its predicate has no other clause, as with `=/2`.
    fn only_fact(&self, atom: &Atom) -> Option<&'a Clause> {
        let &[only] = self.source.predicate(atom.predicate).clauses.as_slice() else { return None };
        Some(&self.source.clauses[only]).filter(|clause| clause.body.is_empty())
    }

    fn version(
        &mut self,
        nodes: &[Node],
        call: &Atom,
        budget: &mut Budget<'_>,
    ) -> Result<PredicateId, Halt> {
        let mut form = Outline::of(nodes, call, budget)?;
        let count = &mut self.version_counts[call.predicate.index()];
        if *count >= MAX_VERSIONS && !self.versions.contains_key(&form) {
            form = Clause::most_general(call.predicate, call.arguments.len());
        }
        if let Some(&version) = self.versions.get(&form) {
            return Ok(version);
        }
        *count += 1;
        self.nodes = within(self.nodes + form.nodes.len(), MAX_NODES)?;
        let form = Arc::new(form);
        let original = self.source.predicate(call.predicate);
        let (describe, arity): (fn(_, _) -> _, _) = match self.parameters {
            Parameters::Arguments => (Description::Instances, original.arity),
            Parameters::Parts => (Description::Parts, form.variables().count()),
        };
        let description = match original.description.indicator() {
            Some(indicator) => describe(indicator.clone(), Arc::clone(&form)),
            None => original.description.clone(),
        };
        let version = self.result.declare(Predicate::new(description, arity));
        self.versions.insert(Arc::clone(&form), version);
        self.forms.push(form);
        Ok(version)
    }
}

/// Copies the top of a call. Equal subterms below that become the same variable.
struct Outline<'a> {
    nodes: &'a [Node],
    terms: ClauseBuilder,
    copies: FxHashMap<NodeId, NodeId>,
}

impl<'a> Outline<'a> {
    fn of(nodes: &'a [Node], call: &Atom, budget: &mut Budget<'_>) -> Result<Clause, Halt> {
        let mut outline =
            Self { nodes, terms: ClauseBuilder::default(), copies: FxHashMap::default() };
        let arguments = outline.copy(&call.arguments, FORM_DEPTH, budget)?;
        Ok(outline.terms.finish(Atom::new(call.predicate, arguments.as_slice()), Vec::new()))
    }

    fn copy(
        &mut self,
        ids: &[NodeId],
        depth: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Terms, Halt> {
        let copy_one = |&id: &NodeId| {
            budget.spend(6)?;
            let copy = match (self.copies.get(&id), &self.nodes[id.index()]) {
                (Some(&copy), _) => copy,
                (None, Node::Apply(symbol, arguments)) if depth > 0 || arguments.is_empty() => {
                    let arguments = self.copy(arguments, depth.saturating_sub(1), budget)?;
                    self.terms.apply(*symbol, arguments)
                }
                (None, _) => self.terms.variable(),
            };
            self.copies.insert(id, copy);
            Ok(copy)
        };
        ids.iter().map(copy_one).collect()
    }
}

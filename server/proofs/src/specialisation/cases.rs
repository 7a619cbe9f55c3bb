//! Gives each clause a predicate of its own, so that it can have an invariant of its own.

use std::sync::Arc;

use super::MAX_NODES;
use super::unifier::instantiate;
use crate::horn::{Clause, Description, Predicate, PredicateId, Program};
use crate::progress::{Budget, Halt, within};

/// A predicate with more clauses stays whole.
const MAX_CASES: usize = 6;

/// One clause becomes at most this many.
const MAX_INSTANCES: usize = 16;

/// A clause gets one instance for each choice of the clauses that answer its calls. Where that
/// would make too many, a call goes to the whole predicate, which is the union of its cases.
pub(crate) fn by_cases(source: &Program, budget: &mut Budget<'_>) -> Result<Program, Halt> {
    let mut result = Program::new(Arc::clone(&source.symbols));
    for predicate in &source.predicates[1..] {
        budget.spend(2)?;
        result.declare(Predicate::new(predicate.description.clone(), predicate.arity));
    }
    let mut cases = Vec::new();
    for clause in &source.clauses {
        budget.spend(10 + clause.nodes.len())?;
        cases.push(is_split(source, clause.head.predicate).then(|| declare(&mut result, clause)));
    }

    let mut nodes = 0;
    for (clause, &case) in source.clauses.iter().zip(&cases) {
        let mut instances = vec![clause.clone()];
        for (position, call) in clause.body.iter().enumerate() {
            let choices = &source.predicate(call.predicate).clauses;
            if !is_split(source, call.predicate) || instances.len() * choices.len() > MAX_INSTANCES
            {
                continue;
            }
            for instance in std::mem::take(&mut instances) {
                for &choice in choices {
                    let matches = [(&instance.body[position], &source.clauses[choice])];
                    if let Some(mut instance) = instantiate(&instance, &matches, budget)? {
                        within(instance.nodes.len(), MAX_NODES / MAX_INSTANCES)?;
                        instance.body[position].predicate = cases[choice].unwrap_or(call.predicate);
                        instances.push(instance);
                    }
                }
            }
        }
        for mut instance in instances {
            budget.spend(1 + instance.nodes.len())?;
            nodes = within(nodes + instance.nodes.len() + instance.body.len() + 1, MAX_NODES)?;
            instance.head.predicate = case.unwrap_or(clause.head.predicate);
            result.add(instance);
        }
    }

    // A union that nothing calls is left empty, which saves analysing it.
    for (clause, case) in source.clauses.iter().zip(cases) {
        let whole = result.predicate(clause.head.predicate);
        if let Some(case) = case.filter(|_| !whole.callers.is_empty()) {
            budget.spend(10 + whole.arity)?;
            let mut union = Clause::most_general(clause.head.predicate, whole.arity);
            union.body = [union.head.clone()].into();
            union.body[0].predicate = case;
            result.add(union);
        }
    }
    Ok(result)
}

fn is_split(source: &Program, predicate: PredicateId) -> bool {
    predicate != PredicateId::GOAL && source.predicate(predicate).clauses.len() <= MAX_CASES
}

fn declare(result: &mut Program, clause: &Clause) -> PredicateId {
    let whole = result.predicate(clause.head.predicate);
    let description = match whole.description.indicator() {
        Some(indicator) => Description::Case(indicator.clone(), Arc::new(clause.clone())),
        None => whole.description.clone(),
    };
    result.declare(Predicate::new(description, whole.arity))
}

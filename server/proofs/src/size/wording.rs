//! Puts the claims of a size argument into words.

use super::check::Claim;
use super::linear::negated;
use super::norm::Norm;
use crate::horn::{Program, Symbol};

/// Tells of the user's predicate that is nearest to the goal, and of the next one whose sizes
/// matter. The claims come in the order in which the argument needs them.
pub(super) fn sentence(program: &Program, norms: &[Norm], claims: &[Claim]) -> String {
    let description = |claim: &Claim| &program.predicate(claim.predicate).description;
    let mut users = claims.iter().filter(|claim| description(claim).indicator().is_some());
    let Some(first) = users.next() else {
        return "no terms can meet all that the goal asks of them".to_owned();
    };
    let second = users.find(|claim| claim.predicate != first.predicate && claim.constraint != [-1]);
    let statements = [first].into_iter().chain(second).map(|told| {
        let subject = description(told).text(&program.symbols);
        let own = claims.iter().filter(|claim| claim.predicate == told.predicate);
        let constraints: Vec<_> = own.map(|claim| claim.constraint.as_slice()).collect();
        if constraints.contains(&[-1].as_slice()) {
            return format!("{subject} has no answer");
        }
        let name = |dimension: usize| {
            let argument = description(told).argument(dimension / norms.len());
            measure(&program.symbols, norms[dimension % norms.len()], &argument)
        };
        let relations = constraints.iter().enumerate().filter_map(|(position, constraint)| {
            let converse = constraints.iter().position(|other| *other == negated(constraint));
            let is_told = converse.is_some_and(|converse| converse < position);
            (!is_told).then(|| relation(constraint, converse.is_some(), name))
        });
        format!("in every answer of {subject}, {}", relations.collect::<Vec<_>>().join(" and "))
    });
    statements.collect::<Vec<_>>().join("; ")
}

fn relation(constraint: &[i64], is_equation: bool, name: impl Fn(usize) -> String) -> String {
    let side = |sign: i64| {
        let mut terms = Vec::new();
        for (dimension, &coefficient) in constraint[1..].iter().enumerate() {
            match coefficient * sign {
                ..=0 => {}
                1 => terms.push(name(dimension)),
                factor => terms.push(format!("{factor} × {}", name(dimension))),
            }
        }
        let measures = terms.len();
        if constraint[0] * sign > 0 || terms.is_empty() {
            terms.push((constraint[0] * sign).max(0).to_string());
        }
        // The side that is one measure alone is the subject, so it goes on the left.
        ((measures == 0, terms.len()), terms.join(" + "))
    };
    let ((rank, greater), (other_rank, lesser)) = (side(1), side(-1));
    match (is_equation, rank <= other_rank) {
        (true, true) => format!("{greater} = {lesser}"),
        (true, false) => format!("{lesser} = {greater}"),
        (false, true) => format!("{greater} ≥ {lesser}"),
        (false, false) => format!("{lesser} ≤ {greater}"),
    }
}

fn measure(symbols: &[Symbol], norm: Norm, argument: &str) -> String {
    match norm {
        Norm::Size => format!("size({argument})"),
        Norm::Spine(symbol, position) => match (&symbols[symbol.index()], position + 1) {
            (symbol, 2) if *symbol == Symbol::CONS => format!("length({argument})"),
            (symbol, _) if symbol.arity() == 1 => format!("depth({argument}, along {symbol})"),
            (symbol, along) => format!("depth({argument}, along arg {along} of {symbol})"),
        },
        Norm::Count(symbol) => format!("count({} in {argument})", symbols[symbol.index()]),
    }
}

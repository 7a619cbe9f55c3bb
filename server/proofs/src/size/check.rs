//! Confirms a size argument: that the invariants it rests on hold of every answer, by induction on
//! derivations, and that they rule out the goal.
//!
//! It trusts the norms and integer arithmetic. It takes nothing from the polyhedra but the claimed
//! invariants, and adds up for itself the weights that the simplex method suggests.

use std::fmt;

use rustc_hash::FxHashSet;

use super::linear::{Vector, combination, negated};
use super::norm::{Measures, Norm};
use super::{farkas, wording};
use crate::horn::{Clause, PredicateId, Program};
use crate::progress::{Budget, Halt, within};

const MAX_PREMISES: usize = 1000;

/// A proof that a goal has no answer, from linear relations between the sizes of arguments.
///
/// It prints as one clause of plain English, without a capital or a full stop, such as
/// `in every answer of app/3, size(arg 3) = size(arg 1) + size(arg 2)`.
#[derive(Clone, Debug)]
pub struct SizeArgument {
    sentence: String,
}

impl fmt::Display for SizeArgument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.sentence)
    }
}

/// That every answer of a predicate meets a constraint. Entries left off its end are zero.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Claim {
    pub(super) predicate: PredicateId,
    pub(super) constraint: Vector,
}

/// A check that can be paused between clauses.
///
/// It starts from the claim that the goal's answers meet `-1 ≥ 0`, and goes on to each claim that
/// an earlier one relied on.
pub(super) struct Check {
    invariants: Vec<Vec<Vector>>,
    claims: Vec<Claim>,
    made: FxHashSet<Claim>,
    confirmed_claims: usize,
    confirmed_clauses: usize,
}

impl Check {
    /// Starts on a list of constraints for each predicate.
    pub(super) fn new(invariants: Vec<Vec<Vector>>) -> Self {
        let claims = vec![Claim { predicate: PredicateId::GOAL, constraint: vec![-1] }];
        let made = FxHashSet::default();
        Self { invariants, claims, made, confirmed_claims: 0, confirmed_clauses: 0 }
    }

    /// Gives the argument, or nothing if a claim does not follow.
    pub(super) fn run(
        &mut self,
        program: &Program,
        norms: &[Norm],
        budget: &mut Budget<'_>,
    ) -> Result<Option<SizeArgument>, Halt> {
        while let Some(claim) = self.claims.get(self.confirmed_claims) {
            let clauses = &program.predicate(claim.predicate).clauses;
            let Some(&position) = clauses.get(self.confirmed_clauses) else {
                (self.confirmed_claims, self.confirmed_clauses) = (self.confirmed_claims + 1, 0);
                continue;
            };
            let clause = &program.clauses[position];
            let Some(support) = self.support(&claim.constraint, clause, norms, budget)? else {
                return Ok(None);
            };
            support.into_iter().for_each(|claim| self.make(claim));
            self.confirmed_clauses += 1;
        }
        Ok(Some(SizeArgument { sentence: wording::sentence(program, norms, &self.claims[1..]) }))
    }

    fn make(&mut self, claim: Claim) {
        // Where half of an equation is needed, the whole reads better.
        let converse = Claim { constraint: negated(&claim.constraint), ..claim };
        let is_equation = self.invariants[claim.predicate.index()].contains(&converse.constraint);
        for claim in [claim].into_iter().chain(is_equation.then_some(converse)) {
            if self.made.insert(claim.clone()) {
                self.claims.push(claim);
            }
        }
    }

    /// Claims about the body from which it follows that the head meets `conclusion`.
    fn support(
        &self,
        conclusion: &[i64],
        clause: &Clause,
        norms: &[Norm],
        budget: &mut Budget<'_>,
    ) -> Result<Option<Vec<Claim>>, Halt> {
        budget.spend(2 + clause.body.len())?;
        let mut claims = Vec::new();
        for predicate in clause.body.iter().map(|atom| atom.predicate) {
            let invariant = &self.invariants[predicate.index()];
            if invariant.contains(&vec![-1]) {
                return Ok(Some(vec![Claim { predicate, constraint: vec![-1] }]));
            }
            claims.extend(invariant.iter().map(|c| Claim { predicate, constraint: c.clone() }));
            within(claims.len(), MAX_PREMISES)?;
        }

        let Measures { length, axioms, head, body } = Measures::of(clause, norms, budget)?;
        let mut premises = Vec::new();
        for (atom, measures) in clause.body.iter().zip(body) {
            for constraint in &self.invariants[atom.predicate.index()] {
                budget.spend(4 + length * constraint.len() / 16)?;
                premises.push(measures.substitute(constraint)?);
            }
        }
        premises.extend(axioms);
        // Sizes are integers, so the opposite of `e ≥ 0` is `-e - 1 ≥ 0`.
        let mut opposite = negated(&head.substitute(conclusion)?);
        opposite[0] -= 1;
        premises.push(opposite);

        let Some(weights) = farkas::weights(length, &premises, budget)? else { return Ok(None) };
        let sum = combination(length, &weights, &premises)?;
        let is_absurd = sum[0] < 0 && sum.iter().all(|&coefficient| coefficient <= 0);
        if !is_absurd || weights.iter().any(|&weight| weight < 0) {
            return Ok(None);
        }
        let used = claims.into_iter().zip(weights).filter(|&(_, weight)| weight > 0);
        Ok(Some(used.map(|(claim, _)| claim).collect()))
    }
}

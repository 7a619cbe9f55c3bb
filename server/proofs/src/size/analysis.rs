//! Finds an invariant for each predicate, by evaluating the program bottom-up over polyhedra.
//! Benoy and King, "Inferring Argument Size Relationships with CLP(R)".

use super::linear::{Vector, dot};
use super::norm::{MAX_DIMENSIONS, Measures, Norm};
use super::polyhedron::{self, Polyhedron};
use crate::horn::{Agenda, Clause, PredicateId, Program};
use crate::progress::{Budget, Halt, within};

/// A predicate grows this many times, and once more for each of its first clauses, before it is
/// widened.
const WIDENING_DELAY: usize = 2;
const MAX_WIDENING_DELAY: usize = 12;

/// The sizes of a predicate's answers so far.
enum Sizes {
    None,
    Within(Polyhedron),
    Any,
}

/// An analysis that can be paused between clauses.
pub(super) struct Analysis {
    sizes: Vec<Sizes>,
    growths: Vec<usize>,
    agenda: Agenda,
}

impl Analysis {
    pub(super) fn new(program: &Program) -> Self {
        Self {
            sizes: program.predicates.iter().map(|_| Sizes::None).collect(),
            growths: vec![0; program.predicates.len()],
            agenda: Agenda::new(program),
        }
    }

    /// Gives the constraints on each predicate, or nothing if they let the goal succeed.
    pub(super) fn run(
        &mut self,
        program: &Program,
        norms: &[Norm],
        budget: &mut Budget<'_>,
    ) -> Result<Option<Vec<Vec<Vector>>>, Halt> {
        while let Some(clause) = self.agenda.current(program) {
            let head = clause.head.predicate;
            let grown = match self.apply(program, clause, norms, budget) {
                // One unwieldy predicate must not spoil an argument about the others.
                Err(Halt::TooLarge) => Some(Sizes::Any),
                result => result?,
            };
            self.agenda.applied(grown.is_some().then_some(head));
            if let Some(sizes) = grown {
                if head == PredicateId::GOAL {
                    return Ok(None);
                }
                self.sizes[head.index()] = sizes;
                self.growths[head.index()] += 1;
            }
        }
        let invariants = self.sizes.drain(..).map(|sizes| match sizes {
            Sizes::None => vec![vec![-1]],
            Sizes::Within(polyhedron) => polyhedron.constraints,
            Sizes::Any => Vec::new(),
        });
        Ok(Some(invariants.collect()))
    }

    /// The new sizes of the head's predicate, if the clause adds to them.
    fn apply(
        &self,
        program: &Program,
        clause: &Clause,
        norms: &[Norm],
        budget: &mut Budget<'_>,
    ) -> Result<Option<Sizes>, Halt> {
        budget.spend(2 + clause.body.len())?;
        let head = clause.head.predicate;
        let is_blocked = clause.body.iter().any(|a| matches!(self.of(a.predicate), Sizes::None));
        if is_blocked || matches!(self.of(head), Sizes::Any) {
            return Ok(None);
        }
        within(clause.head.arguments.len() * norms.len(), MAX_DIMENSIONS / 2)?;
        let answers = self.answers(clause, norms, budget)?;
        let next = match self.of(head) {
            _ if answers.is_empty() => return Ok(None),
            Sizes::Within(old) if old.contains(&answers, budget)? => return Ok(None),
            Sizes::Within(old) => {
                let hull = old.hull(&answers, budget)?;
                let delay = WIDENING_DELAY + program.predicate(head).clauses.len();
                let is_early = self.growths[head.index()] < delay.min(MAX_WIDENING_DELAY);
                if is_early { hull } else { old.widen(hull, budget)? }
            }
            Sizes::None | Sizes::Any => Polyhedron::spanned_by(&answers, budget)?,
        };
        Ok(Some(Sizes::Within(next)))
    }

    /// Generators of the sizes that the clause gives to its head.
    fn answers(
        &self,
        clause: &Clause,
        norms: &[Norm],
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Vector>, Halt> {
        let Measures { length, axioms: mut constraints, head, body } =
            Measures::of(clause, norms, budget)?;
        for (atom, measures) in clause.body.iter().zip(body) {
            if let Sizes::Within(polyhedron) = self.of(atom.predicate) {
                for constraint in &polyhedron.constraints {
                    budget.spend(2 + length * constraint.len() / 16)?;
                    constraints.push(measures.substitute(constraint)?);
                }
            }
        }
        let generators = polyhedron::generators(length, &constraints, budget)?;
        budget.spend(generators.len() * (2 + length * head.0.len() / 16))?;
        let image = |vector: &Vector| head.0.iter().map(|measure| dot(measure, vector)).collect();
        generators.iter().map(image).collect()
    }

    fn of(&self, predicate: PredicateId) -> &Sizes {
        &self.sizes[predicate.index()]
    }
}

//! Convex polyhedra of sizes, with their hull and widening.
//! Cousot and Halbwachs, "Automatic Discovery of Linear Restraints among Variables of a Program".

use super::cone::Cone;
use super::linear::{Vector, dot, negated, unit};
use crate::progress::{Budget, Halt};

/// A polyhedron that has a point, and no negative coordinate.
pub(super) struct Polyhedron {
    /// Each equation is here as two inequalities.
    pub(super) constraints: Vec<Vector>,
    equations: usize,
    /// Vertices, which start with their denominator, and rays, which start with 0.
    generators: Vec<Vector>,
}

/// The generators of the sizes that meet the constraints; none if no sizes do.
pub(super) fn generators<'a>(
    length: usize,
    constraints: impl IntoIterator<Item = &'a Vector>,
    budget: &mut Budget<'_>,
) -> Result<Vec<Vector>, Halt> {
    budget.spend(2 * length)?;
    let mut cone = Cone::orthant(length);
    for constraint in constraints {
        cone.cut(constraint, budget)?;
    }
    let generators = cone.into_rays();
    Ok(if generators.iter().any(|vector| vector[0] > 0) { generators } else { Vec::new() })
}

fn satisfy(generators: &[Vector], constraint: &[i64]) -> bool {
    generators.iter().all(|vector| dot(constraint, vector).is_ok_and(|side| side >= 0))
}

impl Polyhedron {
    /// The least polyhedron with these generators, of which one is a vertex.
    pub(super) fn spanned_by(vectors: &[Vector], budget: &mut Budget<'_>) -> Result<Self, Halt> {
        let length = vectors[0].len();
        let mut dual = Cone::whole_space(length);
        for vector in vectors {
            dual.cut(vector, budget)?;
        }
        let equations = dual.lines.len();
        let mut constraints: Vec<_> =
            dual.lines.drain(..).flat_map(|line| [negated(&line), line]).collect();
        constraints.append(&mut dual.into_rays());
        let generators = generators(length, &constraints, budget)?;
        Ok(Self { constraints, equations, generators })
    }

    pub(super) fn contains(
        &self,
        vectors: &[Vector],
        budget: &mut Budget<'_>,
    ) -> Result<bool, Halt> {
        budget.spend(self.constraints.len() * vectors.len() / 2)?;
        Ok(self.constraints.iter().all(|constraint| satisfy(vectors, constraint)))
    }

    pub(super) fn hull(&self, vectors: &[Vector], budget: &mut Budget<'_>) -> Result<Self, Halt> {
        Self::spanned_by(&[&self.generators, vectors].concat(), budget)
    }

    /// Enlarges `next`, which contains this, so that a chain of such steps ends. It keeps those of
    /// the old constraints, and of the plain comparisons of sizes, that still hold.
    pub(super) fn widen(&self, next: Self, budget: &mut Budget<'_>) -> Result<Self, Halt> {
        if next.equations < self.equations {
            return Ok(next);
        }
        let length = self.generators[0].len();
        let mut kept = self.constraints.clone();
        budget.spend(length * length * 6)?;
        kept.extend(comparisons(length));
        kept.retain(|constraint| satisfy(&next.generators, constraint));
        Self::spanned_by(&generators(length, &kept, budget)?, budget)
    }
}

/// `x ≥ 1`, `x ≥ y + 1`, `x ≥ y` and `x + 1 ≥ y`, for all dimensions `x` and `y`.
fn comparisons(length: usize) -> Vec<Vector> {
    let mut comparisons = Vec::new();
    for greater in 1..length {
        for lesser in (0..length).filter(|&lesser| lesser != greater) {
            let mut difference = unit(length, greater);
            difference[lesser] = -1;
            if lesser == 0 {
                comparisons.push(difference);
            } else {
                comparisons.extend([-1, 0, 1].map(|slack| [&[slack], &difference[1..]].concat()));
            }
        }
    }
    comparisons
}

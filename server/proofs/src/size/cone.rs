//! Polyhedral cones by their generators, cut by one constraint at a time.
//! Motzkin's double description method, with Chernikova's treatment of lines.
//!
//! The method is its own dual: cut the whole space by the generators of a cone, and the lines and
//! rays that remain are that cone's equations and inequalities.

use super::linear::{Vector, blend, dot, negated, unit};
use crate::progress::{Budget, Halt, within};

const MAX_RAYS: usize = 256;

pub(super) struct Cone {
    pub(super) lines: Vec<Vector>,
    rays: Vec<Ray>,
    /// How many constraints have cut something off.
    cuts: usize,
}

struct Ray {
    direction: Vector,
    /// One bit for each cut on whose boundary it lies.
    tight: u128,
}

impl Cone {
    pub(super) fn whole_space(length: usize) -> Self {
        let lines = (0..length).map(|axis| unit(length, axis)).collect();
        Self { lines, rays: Vec::new(), cuts: 0 }
    }

    /// The vectors without a negative entry. `length` is below 128.
    pub(super) fn orthant(length: usize) -> Self {
        let ray = |axis| Ray { direction: unit(length, axis), tight: first(length) & !(1 << axis) };
        Self { lines: Vec::new(), rays: (0..length).map(ray).collect(), cuts: length }
    }

    pub(super) fn into_rays(self) -> Vec<Vector> {
        self.rays.into_iter().map(|ray| ray.direction).collect()
    }

    /// Keeps the part whose product with `constraint` is not negative.
    pub(super) fn cut(&mut self, constraint: &[i64], budget: &mut Budget<'_>) -> Result<(), Halt> {
        budget.spend(2 + (self.lines.len() + self.rays.len()) * (1 + constraint.len() / 16))?;
        for position in 0..self.lines.len() {
            if dot(constraint, &self.lines[position])? != 0 {
                return self.cut_line(position, constraint, budget);
            }
        }
        let sides = self.rays.iter().map(|ray| dot(constraint, &ray.direction));
        let sides = sides.collect::<Result<Vec<_>, _>>()?;
        if sides.iter().all(|&side| side >= 0) {
            return Ok(());
        }
        let bit = self.next_bit()?;
        let mut crossings = Vec::new();
        let sided = || self.rays.iter().zip(sides.iter().copied());
        for (inner, above) in sided().filter(|&(_, side)| side > 0) {
            for (outer, below) in sided().filter(|&(_, side)| side < 0) {
                budget.spend(1 + self.rays.len() / 32)?;
                // Two rays span an edge unless a third lies on every boundary that both lie on.
                let common = inner.tight & outer.tight;
                if self.rays.iter().filter(|ray| ray.tight & common == common).nth(2).is_none() {
                    budget.spend(2 + constraint.len() / 4)?;
                    let direction = blend(above, &outer.direction, -below, &inner.direction)?;
                    crossings.push(Ray { direction, tight: common | bit });
                    within(crossings.len(), MAX_RAYS)?;
                }
            }
        }
        for (ray, side) in std::mem::take(&mut self.rays).into_iter().zip(sides) {
            if side >= 0 {
                self.rays.push(Ray { tight: ray.tight | if side == 0 { bit } else { 0 }, ..ray });
            }
        }
        self.rays.append(&mut crossings);
        within(self.rays.len(), MAX_RAYS).map(drop)
    }

    /// Half of the line becomes a ray, and every other generator slides along it to the boundary.
    fn cut_line(
        &mut self,
        position: usize,
        constraint: &[i64],
        budget: &mut Budget<'_>,
    ) -> Result<(), Halt> {
        budget.spend((self.lines.len() + self.rays.len()) * (1 + constraint.len() / 8))?;
        let tight = first(self.cuts);
        let bit = self.next_bit()?;
        let line = self.lines.remove(position);
        let side = dot(constraint, &line)?;
        let direction = if side > 0 { line } else { negated(&line) };
        self.rays.iter_mut().for_each(|ray| ray.tight |= bit);
        for other in self.lines.iter_mut().chain(self.rays.iter_mut().map(|ray| &mut ray.direction))
        {
            let offset = dot(constraint, other)?;
            if offset != 0 {
                *other = blend(side.abs(), other, -offset, &direction)?;
            }
        }
        self.rays.push(Ray { direction, tight });
        Ok(())
    }

    fn next_bit(&mut self) -> Result<u128, Halt> {
        self.cuts = within(self.cuts + 1, 127)?;
        Ok(1 << (self.cuts - 1))
    }
}

fn first(bits: usize) -> u128 {
    (1 << bits) - 1
}

//! One step of resolution, and the row of tiles that it is.
//! Bruni, Montanari and Rossi, "From clauses to tiles".

use crate::paste::strip::{Direction, beside};
use crate::{Arrow, Error, Interface, Proof, Pullback, Rule, Tile, Tuple, paste};

/// A rule applied to one subgoal. Goals are tuples with a component for each subgoal.
#[derive(Clone, Debug)]
pub struct Step {
    goals: Tuple,
    subgoal: usize,
    rule: Rule,
    pullback: Pullback,
    resolvent: Tuple,
}

impl Step {
    /// Applies `rule` to the component of `goals` at `subgoal`.
    ///
    /// # Errors
    /// [`Error::NoPullback`] if the arguments do not unify, and [`Error::NoSubgoal`] if the rule is
    /// not for such a goal.
    pub fn new(goals: &Tuple, subgoal: usize, rule: &Rule) -> Result<Self, Error> {
        let count = goals.roots().len();
        goals.source().must_be(&Interface::terms(goals.variables()))?;
        let split = goals.roots().get(subgoal).map(|&id| goals.split(id));
        let (arguments, _) =
            split.filter(|it| it.1 == *rule.shape()).ok_or(Error::NoSubgoal(subgoal))?;
        let pullback = arguments.pullback(rule.arguments())?;

        let both = pullback.left.pair(&pullback.right).before(&goals.beside(rule.subgoals()));
        let resolvent =
            both.at((0..subgoal).chain(count..both.roots().len()).chain(subgoal + 1..count));
        Ok(Self { goals: goals.clone(), subgoal, rule: rule.clone(), pullback, resolvent })
    }

    /// The position of the subgoal that it rewrites.
    pub fn subgoal(&self) -> usize {
        self.subgoal
    }

    /// The rule that it applies.
    pub fn rule(&self) -> &Rule {
        &self.rule
    }

    /// What the variables of the goal become, on the left, and those of the rule, on the right.
    pub fn unifier(&self) -> &Pullback {
        &self.pullback
    }

    /// The goals that are left. Components of the tuple that are terms stay, under the unifier.
    pub fn resolvent(&self) -> &Tuple {
        &self.resolvent
    }

    /// The borders of its row.
    ///
    /// # Errors
    /// If an arrow would pass a limit.
    pub fn tile(&self) -> Result<Tile, Error> {
        Tile::rewriting(&self.goals, &self.pullback.left, &self.resolvent)
    }

    /// Its row. From left to right: the identity of `∧`, if there are other subgoals; the rule's
    /// tile, between their identities; and the pullback that takes its effect to the variables.
    ///
    /// # Errors
    /// If the pasting would pass a limit.
    pub fn paste(&self) -> Result<Proof, Error> {
        let row = self.row(self.rule.tile()?)?;
        match self.goals.roots().len() {
            1 => Ok(row),
            count => {
                Direction::Column.across([Proof::vertical_identity(Arrow::conjunction(count)), row])
            }
        }
    }

    /// Its row, around one of the rule's two tiles, with a wire for each subgoal.
    pub(crate) fn row(&self, tile: Tile) -> Result<Proof, Error> {
        let (goals, variables) = (&self.goals, self.goals.variables());
        let [(before, left), (after, right)] =
            [0..self.subgoal, self.subgoal + 1..goals.roots().len()].map(|wires| {
                let idle = goals.at(wires);
                let mut used = idle.occurring();
                used.sort_unstable();
                (idle.over(&used), Tuple::wiring(variables, used))
            });
        let (arguments, _) = goals.split(goals.roots()[self.subgoal]);
        let id = |idle: &Tuple| Tuple::identity(idle.variables());
        let pullback = paste(
            &left.pair(&arguments).pair(&right),
            &id(&before).beside(self.rule.arguments()).beside(&id(&after)),
        )?;
        let keep = |idle: &Tuple| idle.quick_arrow().map(Proof::vertical_identity);
        let rewrite = beside([keep(&before)?, self.rule.cell(tile), keep(&after)?])?;
        Direction::Column.across([rewrite, pullback])
    }
}

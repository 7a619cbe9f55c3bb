//! Whether two goals are equivalent.
//! Bruni, Montanari and Rossi, "Three goal equivalences via instantiation closures".

use std::ops::ControlFlow;

use indexmap::IndexSet;
use smol_str::{SmolStr, format_smolstr};
use tilelp_syntax::Subterm;
use tilelp_tiles::{Symbol, Tuple, TupleBuilder};

use super::answers::Computed;
use super::game::{Outcome, Rules, play};
use super::resolvent::{Resolvent, Selection, Walk, require_pure};
use super::universe::{Instances, Universe};
use super::{Bound, Extent, RESOLVENTS, observed};
use crate::derivation::TileSystem;
use crate::limits::Watch;
use crate::search::Effort;
use crate::store::unnamed;
use crate::{Bindings, Cancellation, Limits, Obstacle, Program, Terms, Verdict};

/// How two goals compare under each equivalence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// ∼₁: the same ground instances succeed, over the symbols of the file and the goals.
    pub ground: Equivalence,
    /// ∼₂: they have the same correct answers.
    pub correct: Equivalence,
    /// ∼₃: they have the same computed answers, which are their traces.
    pub computed: Equivalence,
    /// ≅: each can match every tile of the other, for ever. Success as such is not observed.
    pub bisimilar: Equivalence,
}

/// Whether two goals are equivalent in one sense.
#[derive(Clone, Debug)]
pub enum Equivalence {
    /// They are, for this reason.
    Equivalent(Reason),
    /// They are not.
    Different(Box<Witness>),
    /// Neither is proved, as a search ended for this reason.
    Unknown(Extent),
}

/// The proof of an equivalence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The answers of one goal were all listed, or one has an answer that binds nothing; and
    /// likewise, or by a simulation, the other way.
    Answers,
    /// Each can follow the other's steps, within this many pairs of goals.
    Simulation(usize),
}

/// One of two goals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The first.
    Left,
    /// The second.
    Right,
}

/// What one goal has, and the other is proved to lack.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Witness {
    /// The goal that has it.
    pub side: Side,
    /// An answer; or, against bisimilarity, the effect of a step that cannot be matched for ever.
    pub bindings: Bindings,
    /// The subgoals that the step leaves; none for an answer.
    pub subgoals: Terms,
}

/// Compares two goals, whose variables are the same if their names are. Each `_` is unobserved.
///
/// # Errors
/// If either depends on anything but definite clauses, equality and disjunction.
pub fn equiv(
    program: &Program,
    goals: [Subterm<'_>; 2],
    bound: Bound,
    limits: &Limits,
    cancellation: &Cancellation,
) -> Result<Comparison, Obstacle> {
    let system = &mut TileSystem::new(program, limits, Watch::start(limits.time, cancellation));
    let tuples = [system.goal(goals[0])?, system.goal(goals[1])?];
    let mut names = IndexSet::new();
    for (goal, tuple) in goals.iter().zip(&tuples) {
        require_pure(system, tuple)?;
        let written = tuple.occurring().into_iter().map(|it| goal.term().variables()[it].clone());
        names.extend(written.filter(|it| it != "_"));
    }
    let [left, right] = [0, 1].map(|at| by_name(&tuples[at], goals[at].term().variables(), &names));
    let (left, right, universe) = (left?, right?, Universe::of(system)?);

    // One hard question must not take the time of the others.
    let share = || Watch::start(limits.time / 4, cancellation);
    system.watch = share();
    let answers = [Computed::of(system, &left, bound)?, Computed::of(system, &right, bound)?];
    let mut inclusions = |goal, other, own, others| {
        system.watch = share();
        Inclusions { system, universe: &universe, bound, goal, other, own, others }.decide()
    };
    let forth = inclusions(&left, &right, &answers[0], &answers[1])?;
    let back = inclusions(&right, &left, &answers[1], &answers[0])?;
    system.watch = share();
    let bisimilar = play(system, [left, right], Rules::Bisimulation, bound)?;

    let different = |side, it: &Resolvent| {
        let values = system.signature.terms(&it.values(), unnamed);
        let bindings = Bindings { names: names.iter().cloned().collect(), values };
        let subgoals = system.signature.terms(&it.goals(), unnamed);
        Equivalence::Different(Box::new(Witness { side, bindings, subgoals }))
    };
    let [ground, correct, computed] = [0, 1, 2].map(|at| match (&forth[at], &back[at]) {
        (Inclusion::Fails(it), _) => different(Side::Left, &Resolvent::new(it, names.len())),
        (_, Inclusion::Fails(it)) => different(Side::Right, &Resolvent::new(it, names.len())),
        (Inclusion::Open(extent), _) | (_, Inclusion::Open(extent)) => {
            Equivalence::Unknown(extent.clone())
        }
        (Inclusion::Holds(Reason::Simulation(a)), Inclusion::Holds(Reason::Simulation(b))) => {
            Equivalence::Equivalent(Reason::Simulation(a + b))
        }
        (Inclusion::Holds(_), Inclusion::Holds(_)) => Equivalence::Equivalent(Reason::Answers),
    });
    let bisimilar = match bisimilar {
        Outcome::Matched(pairs) => Equivalence::Equivalent(Reason::Simulation(pairs)),
        Outcome::Unmatched(side, step) => different(side, &step),
        Outcome::Open(extent) => Equivalence::Unknown(extent),
    };
    Ok(Comparison { ground, correct, computed, bisimilar })
}

/// The start of a search from a goal whose variables are `written` so, which observes `names`.
fn by_name(
    goal: &Tuple,
    written: &[SmolStr],
    names: &IndexSet<SmolStr>,
) -> Result<Resolvent, Obstacle> {
    let builder = TupleBuilder::new(names.len() + written.len());
    let place = |(at, name)| {
        builder.variable(names.get_index_of::<SmolStr>(name).unwrap_or(names.len() + at))
    };
    let renaming =
        builder.tuple(&written.iter().enumerate().map(place).collect::<Result<Vec<_>, _>>()?)?;
    observed(&renaming.then(goal)?, names.len())
}

/// Whether the answers of one goal are among those of another.
#[derive(Clone)]
enum Inclusion {
    Holds(Reason),
    /// This one is not.
    Fails(Tuple),
    Open(Extent),
}

struct Inclusions<'a, 'p> {
    system: &'a mut TileSystem<'p>,
    universe: &'a Universe,
    bound: Bound,
    goal: &'a Resolvent,
    other: &'a Resolvent,
    own: &'a Computed,
    others: &'a Computed,
}

impl Inclusions<'_, '_> {
    /// For ground, correct and computed answers. Each inclusion implies those before it.
    fn decide(mut self) -> Result<[Inclusion; 3], Obstacle> {
        let mut computed = self.computed()?;
        if let Inclusion::Open(_) = computed {
            let pair = [self.goal.clone(), self.other.clone()];
            if let Outcome::Matched(pairs) = play(self.system, pair, Rules::Simulation, self.bound)?
            {
                computed = Inclusion::Holds(Reason::Simulation(pairs));
            }
        }
        if let Inclusion::Holds(_) = computed {
            return Ok([computed.clone(), computed.clone(), computed]);
        }
        if self.others.has_identity() {
            return Ok([
                Inclusion::Holds(Reason::Answers),
                Inclusion::Holds(Reason::Answers),
                computed,
            ]);
        }

        let (mut uncovered, mut correct) = (Vec::new(), self.if_all_were_seen(Extent::Complete));
        for answer in &self.own.found {
            match (self.is_correct(answer), &correct) {
                (Some(true), _) => continue,
                (_, Inclusion::Fails(_)) => {}
                (Some(false), _) => correct = Inclusion::Fails(answer.clone()),
                (None, _) => correct = self.if_all_were_seen(self.others.extent.clone()),
            }
            uncovered.push(answer.clone());
        }
        if let (Inclusion::Fails(_), Inclusion::Open(_)) = (&correct, &computed) {
            computed = correct.clone();
        }
        Ok([self.ground(&uncovered)?, correct, computed])
    }

    fn computed(&mut self) -> Result<Inclusion, Obstacle> {
        let mut extent = Extent::Complete;
        for answer in self.own.found.iter().filter(|it| !self.others.found.contains(*it)) {
            if self.others.extent == Extent::Complete {
                return Ok(Inclusion::Fails(answer.clone()));
            }
            // Only a branch whose bindings are still more general can end in this answer.
            let walk = Walk {
                selection: Selection::Leftmost,
                steps: self.bound.steps,
                resolvents: RESOLVENTS / 16,
            };
            let search = walk.run(self.system, self.other, |it| match it.tuple == *answer {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(it.values().subsumes(answer)),
            })?;
            match search {
                Extent::Complete => return Ok(Inclusion::Fails(answer.clone())),
                Extent::Entries => {}
                open => extent = open,
            }
        }
        Ok(self.if_all_were_seen(extent))
    }

    /// Splits the answers that the other goal may lack into cases, until each is correct for it.
    fn ground(&self, uncovered: &[Tuple]) -> Result<Inclusion, Obstacle> {
        let (mut witness, mut extent, mut cases) = (None, Extent::Complete, 0);
        let search =
            self.universe.instances(self.system, uncovered, Instances::Ground, |case| {
                cases += 1;
                match (self.is_correct(case), case.variables()) {
                    (Some(false), 0) => witness = Some(case.clone()),
                    (None, 0) => extent = self.others.extent.clone(),
                    (Some(true), _) => return ControlFlow::Continue(false),
                    _ => {}
                }
                let is_over = witness.is_some() || cases > self.bound.entries.saturating_mul(8);
                if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(true) }
            })?;
        let search = if search == Extent::Entries { Extent::Size } else { search };
        Ok(witness.map_or_else(|| self.if_all_were_seen(search.and(extent)), Inclusion::Fails))
    }

    /// Whether the other goal holds with these values, whatever their variables are, if that is known.
    fn is_correct(&self, values: &Tuple) -> Option<bool> {
        if self.others.found.iter().any(|it| it.subsumes(values)) {
            return Some(true);
        }
        if self.others.extent == Extent::Complete {
            return Some(false);
        }
        self.system.watch.check().ok()?;
        let goals = self.other.goals();
        let mut builder = TupleBuilder::new(goals.variables());
        let mut variables: Vec<_> = builder.variables().collect();
        // What holds of constants that the program does not know holds of anything.
        let names = (0_usize..).map(|it| format_smolstr!("any{it}"));
        let fresh = names
            .map(|it| Symbol::function(it, 0))
            .filter(|it| self.system.signature.indicator(it).is_none());
        let constants = fresh.take(values.variables()).map(|it| builder.apply(it, &[]));
        let constants = constants.collect::<Result<Vec<_>, _>>().ok()?;
        variables.splice(..self.other.observed, builder.instance(values, &constants).ok()?);
        let goals = builder.tuple(&variables).ok()?.then(&goals).ok()?;
        match self.system.solve(&goals.select(&[]), &goals, 1, Effort::GLANCE).ok()? {
            Verdict::Answers(_) => Some(true),
            Verdict::NoAnswer(_) => Some(false),
            Verdict::Error(_) | Verdict::Unknown(_) => None,
        }
    }

    /// The result of a search of this extent that found nothing missing.
    fn if_all_were_seen(&self, extent: Extent) -> Inclusion {
        match self.own.extent.clone().and(extent) {
            Extent::Complete => Inclusion::Holds(Reason::Answers),
            open => Inclusion::Open(open),
        }
    }
}

//! Simulation and bisimulation, as a game on pairs of goals.
//! Bruni, Montanari and Rossi, "Goal compositionality".
//!
//! One player takes a step of resolution on one goal. The other must reply on the other goal with
//! a tile of the same effect, which may have any number of steps. Effects compose, so single steps
//! are all that the first needs. Pairs are kept up to renaming, so recursion often closes a cycle.

use std::ops::ControlFlow;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use tilelp_tiles::{Tuple, TupleBuilder};

use super::resolvent::{Resolvent, Selection, Walk};
use super::{Bound, Extent, Side, observed};
use crate::derivation::{Obstacle, TileSystem};

/// The most pairs that are played from, and the most resolvents in a search for replies.
const PAIRS: usize = 64;
const REPLIES: usize = 64;

/// The most variables outside an effect's terms that are matched up in every order.
const UNSEEN: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rules {
    /// The right goal follows the left one's leftmost steps, and succeeds when it does. Variables
    /// that the values do not hold are private. Then it has every computed answer of the left.
    Simulation,
    /// Each follows the other, and every variable of an effect is observed: tile bisimilarity.
    Bisimulation,
}

pub(super) enum Outcome {
    /// There is a reply to every move, for ever, within so many pairs.
    Matched(usize),
    /// No reply to this first move holds out.
    Unmatched(Side, Resolvent),
    Open(Extent),
}

/// Two goals whose values are the same row of distinct variables.
type Pair = [Resolvent; 2];

struct Challenge {
    side: Side,
    step: Resolvent,
    /// The positions of the pairs that the replies lead to.
    replies: Vec<usize>,
    has_all_replies: bool,
}

struct Game<'a, 'p> {
    system: &'a mut TileSystem<'p>,
    rules: Rules,
    steps: usize,
    pairs: IndexSet<Pair, FxBuildHasher>,
    /// For each pair that has been played from.
    challenges: Vec<Vec<Challenge>>,
    extent: Extent,
}

pub(super) fn play(
    system: &mut TileSystem<'_>,
    pair: Pair,
    rules: Rules,
    bound: Bound,
) -> Result<Outcome, Obstacle> {
    let pairs = IndexSet::from_iter([pair]);
    let mut game = Game {
        system,
        rules,
        steps: bound.steps,
        pairs,
        challenges: Vec::new(),
        extent: Extent::Complete,
    };
    while let Some(pair) = game.pairs.get_index(game.challenges.len()).cloned() {
        if game.challenges.len() == PAIRS {
            break;
        }
        match game.challenges_from(&pair) {
            Err(Obstacle::Stopped(stop)) => return Ok(Outcome::Open(Extent::Stopped(stop))),
            challenges => game.challenges.push(challenges?),
        }
        let sure = game.survivors(false);
        if sure[0] {
            return Ok(Outcome::Matched(sure.iter().filter(|&&it| it).count()));
        }
        let possible = game.survivors(true);
        if let Some(winner) = game.challenges[0].iter().find(|it| !it.is_met(&possible, true)) {
            return Ok(Outcome::Unmatched(winner.side, winner.step.clone()));
        }
    }
    Ok(Outcome::Open(game.extent.and(Extent::Size)))
}

impl Challenge {
    fn is_met(&self, survivors: &[bool], hopeful: bool) -> bool {
        hopeful && !self.has_all_replies || self.replies.iter().any(|&it| survivors[it])
    }
}

impl Game<'_, '_> {
    /// The greatest set of pairs that is closed under play, when what is unexplored is all won by
    /// the second player, if `hopeful`, or all lost.
    fn survivors(&self, hopeful: bool) -> Vec<bool> {
        let played = self.challenges.len();
        let mut survivors: Vec<bool> = self
            .pairs
            .iter()
            .enumerate()
            .map(|(at, [a, b])| at < played || hopeful || a == b)
            .collect();
        while let Some(lost) = (0..played).find(|&at| {
            survivors[at] && !self.challenges[at].iter().all(|it| it.is_met(&survivors, hopeful))
        }) {
            survivors[lost] = false;
        }
        survivors
    }

    fn challenges_from(&mut self, [left, right]: &Pair) -> Result<Vec<Challenge>, Obstacle> {
        if left == right {
            return Ok(Vec::new());
        }
        if self.rules == Rules::Simulation {
            let steps = match left.is_refuted() {
                true => vec![left.clone()],
                false => left.successors(self.system, Selection::Leftmost)?,
            };
            return steps.into_iter().map(|it| self.challenge(Side::Left, it, right)).collect();
        }
        let [left, right] = [left, right].map(|it| Resolvent { dropped: Some(0), ..it.clone() });
        let mut challenges = Vec::new();
        for (side, mover, other) in [(Side::Left, &left, &right), (Side::Right, &right, &left)] {
            for step in mover.successors(self.system, Selection::Any)? {
                challenges.push(self.challenge(side, step, other)?);
            }
        }
        Ok(challenges)
    }

    fn challenge(
        &mut self,
        side: Side,
        step: Resolvent,
        other: &Resolvent,
    ) -> Result<Challenge, Obstacle> {
        let values = step.values().canonical();
        let unseen = |it: &Resolvent| {
            it.dropped.map(|dropped| it.tuple.variables() + dropped - values.variables())
        };
        let must_succeed = self.rules == Rules::Simulation && step.is_refuted();
        let selection = if must_succeed { Selection::Leftmost } else { Selection::Any };
        let mut found = Vec::new();
        let extent = Walk { selection, steps: self.steps, resolvents: REPLIES }.run(
            self.system,
            other,
            |it| {
                let so_far = it.values().canonical();
                if so_far == values
                    && unseen(it) == unseen(&step)
                    && (it.is_refuted() || !must_succeed)
                {
                    found.push(it.clone());
                }
                // Later steps only bind more, and never take back a variable that was dropped.
                ControlFlow::Continue(so_far.subsumes(&values) && it.dropped <= unseen(&step))
            },
        )?;
        if let Extent::Stopped(stop) = extent {
            return Err(stop.into());
        }

        let (seen, unseen) = (values.variables(), unseen(&step).unwrap_or(0));
        let orders = if unseen <= UNSEEN { orders(unseen) } else { vec![(0..unseen).collect()] };
        let mut replies = Vec::new();
        for (reply, order) in
            found.iter().flat_map(|it| orders.iter().map(move |order| (it, order)))
        {
            let [mover, other] = next_pair(&step, reply, seen, order)?;
            let pair = if side == Side::Left { [mover, other] } else { [other, mover] };
            replies.push(self.pairs.insert_full(pair).0);
        }
        let has_all_replies = extent == Extent::Complete && (unseen <= UNSEEN || found.is_empty());
        self.extent = self.extent.clone().and(extent);
        Ok(Challenge { side, step, replies, has_all_replies })
    }
}

/// The goals that two tiles with one effect leave. They share their first `seen` variables, and
/// then the reply's next ones are the step's in this `order`.
fn next_pair(
    step: &Resolvent,
    reply: &Resolvent,
    seen: usize,
    order: &[usize],
) -> Result<Pair, Obstacle> {
    let shared = seen + order.len();
    let mut builder =
        TupleBuilder::new(shared.max(step.tuple.variables()).max(reply.tuple.variables()));
    let own: Vec<_> = builder.variables().collect();
    let mut matched = own.clone();
    order.iter().enumerate().for_each(|(at, &to)| matched[seen + at] = own[seen + to]);
    let mut goals = |it: &Resolvent, values: &[_]| {
        let roots = builder.instance(&it.goals(), &values[..it.tuple.variables()])?;
        builder.tuple(&roots)
    };
    let goals = [goals(step, &own)?, goals(reply, &matched)?];

    // Neither goal can ever bind a variable that neither has, and to forget it closes cycles.
    let (mut kept, mut is_kept) = (Vec::new(), vec![false; own.len()]);
    for variable in goals.iter().flat_map(Tuple::occurring) {
        if variable < shared && !std::mem::replace(&mut is_kept[variable], true) {
            kept.push(variable);
        }
    }
    let mut renamed = own.clone();
    let order = kept.iter().copied().chain((0..own.len()).filter(|&it| !is_kept[it]));
    order.zip(&own).for_each(|(old, &new)| renamed[old] = new);
    let renaming = builder.tuple(&renamed)?;
    let [step, reply] = goals.map(|it| observed(&renaming.then(&it)?, kept.len()));
    Ok([step?, reply?])
}

/// Every order of the numbers below `count`.
fn orders(count: usize) -> Vec<Vec<usize>> {
    (0..count).fold(vec![Vec::new()], |orders, next| {
        let insert = |order: &[usize], at| [&order[..at], &[next], &order[at..]].concat();
        orders.iter().flat_map(|order| (0..=next).rev().map(move |at| insert(order, at))).collect()
    })
}

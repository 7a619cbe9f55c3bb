//! Derivations as pasted tiles: the refutation behind each answer, and steps taken by hand.
//! Bruni, Montanari and Rossi, "Tile systems for logic programs".

mod moves;
mod obstacle;
mod replay;
mod signature;
mod steps;
mod store;
mod tile_system;
mod translate;
mod unfolding;

use tilelp_syntax::{Subterm, Term};
use tilelp_tiles::{System, Tuple};

pub use obstacle::Obstacle;
pub(crate) use signature::GUARD;
pub use signature::{Bindings, Signature, Terms};
pub use steps::{Candidate, CheckedPasting, Choice, Derivation, MissingPullback, Row};
pub use tile_system::{Origin, ProgramTile};
pub(crate) use tile_system::{Source, TileSystem, written_size};
pub use translate::{Denotation, denote, tile_name};
pub(crate) use unfolding::UNFOLDING;

use crate::limits::Watch;
use crate::search::{Query, named_variables};
use crate::{Answer, Cancellation, Limits, Outcome, Program, Verdict, solve};

/// The result of [`derive()`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Derived {
    /// What [`solve`] says of the goal.
    pub outcome: Outcome,
    /// The refutation of each answer, in the same order.
    pub refutations: Vec<Result<Pasted, Obstacle>>,
    /// For a goal without an answer, a longest attempt. The [`Derivation::candidates`] for its
    /// next subgoal have the missing pullbacks, unless it is the start of an endless branch.
    pub attempt: Option<Result<Pasted, Obstacle>>,
}

/// A derivation, and its tile.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pasted {
    /// Its steps, which stand alone when the pasting is too large.
    pub derivation: Derivation,
    /// Its pasting.
    pub pasting: Result<CheckedPasting, Obstacle>,
}

/// Solves `goal`, and pastes the refutation tile of each answer, whose effect is that answer.
///
/// Solving has the time limit, and then deriving has it again.
pub fn derive(
    program: &Program,
    goal: &Term,
    limits: &Limits,
    cancellation: &Cancellation,
) -> Derived {
    let outcome = solve(program, goal, limits, cancellation, &mut |_| {});
    let watch = &Watch::start(limits.time, cancellation);
    let wanted = named_variables(goal);
    let query = Query { program, goal: goal.root(), wanted, memory: limits.memory, watch };
    let mut system = TileSystem::new(program, limits, watch.clone());
    let paste = |derivation: Derivation| Pasted {
        pasting: derivation.paste_within(System::Plain, watch),
        derivation,
    };

    let (mut refutations, mut attempt) = (Vec::new(), None);
    match &outcome.verdict {
        Verdict::Answers(answers) => {
            // Every answer gets its steps before any is pasted, in case time runs out.
            let derivations = refute(&query, &mut system, goal, &answers.found);
            refutations = derivations.into_iter().map(|it| it.map(paste)).collect();
        }
        Verdict::NoAnswer(_) => {
            let moves = moves::to_dead_end(&query, outcome.prolog_ends);
            let derivation = moves.and_then(|it| replay::replay(&mut system, goal, &it, &|_| true));
            attempt = Some(derivation.map(paste));
        }
        Verdict::Error(_) | Verdict::Unknown(_) => {}
    }
    Derived { outcome, refutations, attempt }
}

fn refute(
    query: &Query<'_>,
    system: &mut TileSystem<'_>,
    goal: &Term,
    answers: &[Answer],
) -> Vec<Result<Derivation, Obstacle>> {
    let valued = answers.iter().map(|it| Ok((it, system.values(it)?)));
    let answers: Vec<(&Answer, Tuple)> = match valued.collect::<Result<_, Obstacle>>() {
        Ok(answers) => answers,
        Err(obstacle) => return vec![Err(obstacle); answers.len()],
    };
    let found = moves::to_answers(query, system, &answers);
    let replayed = found.into_iter().zip(&answers).map(|(moves, (_, values))| {
        replay::replay(system, goal, &moves?, &|derivation| {
            let effect = derivation.steps.effect();
            let named =
                effect.roots().iter().zip(goal.variables()).filter(|(_, name)| *name != "_");
            let named = effect.select(&named.map(|(&value, _)| value).collect::<Vec<_>>());
            derivation.is_refutation() && named.canonical() == *values
        })
    });
    replayed.collect()
}

/// The derivation that takes these steps from `goal`. With none, its [`Derivation::candidates`]
/// tell which tiles can be pasted on a call. To go back, leave out the last choice.
///
/// A cut prunes nothing here, and either branch of a conditional may be chosen.
///
/// # Errors
/// If a choice names nothing, its pullback does not exist, or a limit is passed.
pub fn derive_by_hand(
    program: &Program,
    goal: Subterm<'_>,
    choices: &[Choice],
    limits: &Limits,
    cancellation: &Cancellation,
) -> Result<Derivation, Obstacle> {
    let mut system = TileSystem::new(program, limits, Watch::start(limits.time, cancellation));
    let mut derivation = Derivation::start(&mut system, goal)?;
    for (at, &choice) in choices.iter().enumerate() {
        let goals = derivation.steps.resolvent();
        let subgoal = *goals.roots().get(choice.subgoal).ok_or(Obstacle::NoSuchChoice(at))?;
        let tile = system.tiles(goals, subgoal)?.into_iter().nth(choice.tile);
        let tile = tile.ok_or(Obstacle::NoSuchChoice(at))?;
        let store = derivation.store.after(&system, goals, subgoal, None)?;
        derivation.take(choice.subgoal, Some(choice), tile, &store)?;
    }
    Ok(derivation.finish(&system))
}

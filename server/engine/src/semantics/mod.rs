//! The ordinary semantics of a pure program, and the equivalences of its goals.
//! Bruni, Montanari and Rossi, "Recovering ordinary semantics".

mod answers;
mod equivalence;
mod game;
mod resolvent;
mod universe;

use std::fmt;
use std::ops::ControlFlow;

use tilelp_syntax::{Indicator, Subterm};
use tilelp_tiles::{Arrow, Tuple, TupleBuilder};

pub use equivalence::{Comparison, Equivalence, Reason, Side, Witness, equiv};

use crate::derivation::TileSystem;
use crate::limits::Watch;
use crate::machine::MOST_ARGUMENTS;
use crate::store::unnamed;
use crate::{Cancellation, Limits, Obstacle, Program, Stop, Terms};
use answers::Computed;
use resolvent::{Resolvent, Selection, Walk, require_pure};
use universe::{Instances, Universe};

/// The most resolvents in a search for answers.
const RESOLVENTS: usize = 4096;

/// How far to look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bound {
    /// The most resolution steps in a derivation.
    pub steps: usize,
    /// The most entries in a list.
    pub entries: usize,
}

impl Default for Bound {
    fn default() -> Self {
        Self { steps: 16, entries: 20 }
    }
}

/// Whether a search saw all that there is, and if not, what ended it. It displays as a phrase.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extent {
    /// It is proved that there is no more.
    Complete,
    /// There are more entries than the bound allows.
    Entries,
    /// Derivations go on past the bound.
    Steps,
    /// There are too many resolvents or instances within the bound.
    Size,
    /// Time ran out, or the caller cancelled.
    Stopped(Stop),
}

impl Extent {
    /// The extent of a result that rests on both searches.
    fn and(self, other: Self) -> Self {
        if self == Self::Complete { other } else { self }
    }
}

impl fmt::Display for Extent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Complete => f.write_str("complete"),
            Self::Entries => f.write_str("there are more than the bound"),
            Self::Steps => f.write_str("derivations go on past the bound"),
            Self::Size => f.write_str("there is too much to search within the bound"),
            Self::Stopped(stop) => stop.fmt(f),
        }
    }
}

/// What a predicate means: the paper's Op₁ to Op₄.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Semantics {
    /// The ground atoms that hold, over the file's symbols, smallest first.
    pub model: Listing,
    /// The atoms that hold with any values for their variables, smallest first.
    pub correct: Listing,
    /// The answers of the most general call, shortest refutation first.
    pub computed: Listing,
    /// What that call becomes after any steps, with the subgoals that are left; fewest steps first.
    pub resolvents: Listing,
}

/// The start of a set, or all of it. No two entries are variants.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listing {
    /// Its entries.
    pub entries: Vec<Entry>,
    /// Whether they are all.
    pub extent: Extent,
}

/// An atom, with the subgoals that it still depends on. Its variables are `_A`, `_B`, ….
#[derive(Clone, Debug)]
pub struct Entry(Terms);

impl Entry {
    /// The atom. It may share its parts, so print it with a limit.
    pub fn atom(&self) -> Subterm<'_> {
        self.0.at(0)
    }

    /// The subgoals, which only a resolvent has.
    pub fn subgoals(&self) -> impl ExactSizeIterator<Item = Subterm<'_>> {
        self.0.iter().skip(1)
    }
}

/// Lists the semantics of `predicate` up to `bound`.
///
/// # Errors
/// If it depends on anything but definite clauses, equality and disjunction.
pub fn semantics(
    program: &Program,
    predicate: &Indicator,
    bound: Bound,
    limits: &Limits,
    cancellation: &Cancellation,
) -> Result<Semantics, Obstacle> {
    if predicate.arity > MOST_ARGUMENTS {
        return Err(
            Stop::Unsupported(format!("a predicate of over {MOST_ARGUMENTS} arguments")).into()
        );
    }
    let system = &mut TileSystem::new(program, limits, Watch::start(limits.time, cancellation));
    let call = Arrow::symbol(system.signature.predicate(predicate)).tuple();
    require_pure(system, &call)?;
    let universe = Universe::of(system)?;
    let goal = observed(&call, predicate.arity)?;

    let mut resolvents = Vec::new();
    let walk = Walk {
        selection: Selection::Any,
        steps: bound.steps,
        resolvents: bound.entries.saturating_add(1),
    };
    let resolvents_extent = walk.run(system, &goal, |it| add(&mut resolvents, &it.tuple, bound))?;

    let computed = Computed::of(system, &goal, bound)?;
    let general: Vec<Tuple> = computed.found.iter().cloned().collect();
    let rest = if computed.has_identity() { Extent::Complete } else { computed.extent.clone() };

    let list = |tuples: &[Tuple], extent| {
        // The values become the arguments of the atom, and the subgoals stay.
        let entry = |tuple: &Tuple| {
            let mut builder = TupleBuilder::new(tuple.variables());
            let variables: Vec<_> = builder.variables().collect();
            let roots = builder.instance(tuple, &variables)?;
            let (values, subgoals) = roots.split_at(predicate.arity);
            let roots = [&builder.instance(&call, values)?, subgoals].concat();
            Ok(Entry(system.signature.terms(&builder.tuple(&roots)?, unnamed)))
        };
        Ok::<_, Obstacle>(Listing {
            entries: tuples.iter().map(entry).collect::<Result<_, Obstacle>>()?,
            extent,
        })
    };
    let instances = |which| {
        let mut found = Vec::new();
        let extent = universe.instances(system, &general, which, |it| match which {
            Instances::Ground if it.variables() > 0 => ControlFlow::Continue(true),
            _ => add(&mut found, it, bound),
        })?;
        // Answers that were left out may have no instances but those that are listed.
        let rest = if rest == Extent::Entries { Extent::Size } else { rest.clone() };
        list(&found, extent.and(rest))
    };
    Ok(Semantics {
        model: instances(Instances::Ground)?,
        correct: instances(Instances::All)?,
        computed: list(&general, computed.extent)?,
        resolvents: list(&resolvents, resolvents_extent)?,
    })
}

fn add(entries: &mut Vec<Tuple>, entry: &Tuple, bound: Bound) -> ControlFlow<(), bool> {
    if entries.len() == bound.entries {
        return ControlFlow::Break(());
    }
    entries.push(entry.clone());
    ControlFlow::Continue(true)
}

/// The start of a search from `goals`, in which their first so many variables are observed.
fn observed(goals: &Tuple, count: usize) -> Result<Resolvent, Obstacle> {
    let mut builder = TupleBuilder::new(goals.variables());
    let variables: Vec<_> = builder.variables().collect();
    let roots = [&variables[..count], &builder.instance(goals, &variables)?].concat();
    Ok(Resolvent::new(&builder.tuple(&roots)?, count))
}

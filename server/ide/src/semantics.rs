//! What a predicate means, and whether two goals mean the same.

use tilelp_engine::{Bound, Cancellation, Equivalence, Extent, Limits, Reason, Side, Witness};
use tilelp_syntax::{Indicator, Printer, Subterm};

use crate::printing::{conjunction, equations};
use crate::wording::{counted, shorten};
use crate::{Goal, Snapshot, Style};

/// The most characters of a goal that a sentence quotes.
const QUOTED: usize = 60;

/// One of the four semantics of a predicate, or the start of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listing {
    /// Its name for tools: `model`, `correct`, `computed` or `resolvents`.
    pub key: &'static str,
    /// Its name for people, and the paper's.
    pub title: &'static str,
    /// Atoms; or, for a resolvent with subgoals, `Atom :- Subgoals`.
    pub entries: Vec<String>,
    /// Why there may be more, unless it is proved that there are not.
    pub stopped: Option<String>,
}

/// An equivalence of goals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Relation {
    /// ∼₁
    Ground,
    /// ∼₂
    Correct,
    /// ∼₃
    Computed,
    /// ≅
    Bisimilar,
}

/// How two goals compare under one [`Relation`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// Which.
    pub relation: Relation,
    /// Whether they are equivalent, if that is proved either way.
    pub holds: Option<bool>,
    /// The proof in a phrase, the witness, or why neither was found.
    pub explanation: String,
    /// What tells them apart.
    pub witness: Option<Difference>,
}

/// What one goal has and the other lacks, with terms as `writeq` prints them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// The goal that has it: 0 or 1.
    pub goal: usize,
    /// An answer, or the effect of a step.
    pub bindings: Vec<(String, String)>,
    /// The subgoals that the step leaves.
    pub subgoals: Vec<String>,
}

impl Relation {
    /// The paper's sign for it, and what it compares.
    pub fn title(self) -> &'static str {
        match self {
            Self::Ground => "∼₁ ground answers",
            Self::Correct => "∼₂ correct answers",
            Self::Computed => "∼₃ computed answers",
            Self::Bisimilar => "≅ tile bisimilarity",
        }
    }
}

impl Comparison {
    /// `equivalent`, `different` or `unknown`.
    pub fn verdict(&self) -> &'static str {
        self.holds.map_or("unknown", |holds| if holds { "equivalent" } else { "different" })
    }
}

impl Snapshot {
    /// The predicates of the file and of those that it loads, in the order of their first clauses.
    pub fn predicates(&self) -> Vec<Indicator> {
        let mut all: Vec<_> = self.program().predicates().cloned().collect();
        all.sort_by_cached_key(|it| {
            (self.program().clauses(it).next().map(|it| it.index), it.clone())
        });
        all
    }

    /// The least Herbrand model, the correct and the computed answers, and the resolvents.
    ///
    /// # Errors
    ///
    /// Why they are not known, such as that the predicate is not pure.
    pub fn semantics(
        &self,
        predicate: &Indicator,
        bound: Bound,
        style: Style,
        limits: &Limits,
        cancellation: &Cancellation,
    ) -> Result<[Listing; 4], String> {
        let all = tilelp_engine::semantics(self.program(), predicate, bound, limits, cancellation)
            .map_err(|obstacle| obstacle.to_string())?;
        let printer = style.printer(self.source().operators()).priority(999);
        let entry = |entry: &tilelp_engine::Entry| {
            let subgoals: Vec<_> = entry.subgoals().map(|it| printer.print(it)).collect();
            let neck = if subgoals.is_empty() { "" } else { " :- " };
            format!("{}{neck}{}", printer.print(entry.atom()), subgoals.join(", "))
        };
        let listings = [
            ("model", "Least Herbrand model (Op₁)", all.model),
            ("correct", "Correct answers (Op₂)", all.correct),
            ("computed", "Computed answers (Op₃)", all.computed),
            ("resolvents", "Resolvents (Op₄)", all.resolvents),
        ];
        Ok(listings.map(|(key, title, listing)| Listing {
            key,
            title,
            entries: listing.entries.iter().map(entry).collect(),
            stopped: (listing.extent != Extent::Complete).then(|| listing.extent.to_string()),
        }))
    }
}

impl Goal {
    /// Compares it with `other` under each relation. Variables of one name are one variable.
    ///
    /// # Errors
    ///
    /// Why nothing is known, such as that a goal is not pure.
    pub fn compare(
        &self,
        other: &Self,
        bound: Bound,
        limits: &Limits,
        cancellation: &Cancellation,
    ) -> Result<[Comparison; 4], String> {
        let goals = [self, other].map(|goal| goal.term().root());
        let all =
            tilelp_engine::equiv(self.snapshot().program(), goals, bound, limits, cancellation)
                .map_err(|obstacle| obstacle.to_string())?;
        let printer = Printer::new(self.operators());
        let results = [
            (Relation::Ground, all.ground),
            (Relation::Correct, all.correct),
            (Relation::Computed, all.computed),
            (Relation::Bisimilar, all.bisimilar),
        ];
        Ok(results.map(|(relation, result)| {
            let (holds, explanation, witness) = match result {
                Equivalence::Equivalent(Reason::Simulation(pairs)) => {
                    let pairs = counted(pairs, "pair");
                    (
                        Some(true),
                        format!("each follows the other's steps, within {pairs} of goals"),
                        None,
                    )
                }
                Equivalence::Equivalent(_) => {
                    (Some(true), "each has all the answers of the other".into(), None)
                }
                Equivalence::Different(witness) => {
                    let explanation = tell_apart(relation, &witness, goals, printer.spaced());
                    (
                        Some(false),
                        explanation,
                        Some(difference(&witness, Style::Exact.printer(self.operators()))),
                    )
                }
                Equivalence::Unknown(extent) => (None, extent.to_string(), None),
            };
            Comparison { relation, holds, explanation, witness }
        }))
    }
}

fn difference(
    Witness { side, bindings, subgoals, .. }: &Witness,
    printer: Printer<'_>,
) -> Difference {
    Difference {
        goal: usize::from(*side == Side::Right),
        bindings: bindings.iter().map(|(name, it)| (name.into(), printer.print(it))).collect(),
        subgoals: subgoals.iter().map(|it| printer.print(it)).collect(),
    }
}

fn tell_apart(
    relation: Relation,
    witness: &Witness,
    mut goals: [Subterm<'_>; 2],
    printer: Printer<'_>,
) -> String {
    goals.rotate_left(usize::from(witness.side == Side::Right));
    let [has, lacks] = goals.map(|it| shorten(&printer.limit(4 * QUOTED).print(it), QUOTED));
    let values = equations(&witness.bindings, printer, 2 * QUOTED).unwrap_or_else(|| "true".into());
    match relation {
        Relation::Ground => format!("with {values}, {has} succeeds and {lacks} does not"),
        Relation::Correct => format!("{values} is a correct answer of {has}, but not of {lacks}"),
        Relation::Computed => format!("{has} computes the answer {values}, and {lacks} does not"),
        Relation::Bisimilar => {
            let rest = conjunction(witness.subgoals.iter(), printer, 2 * QUOTED);
            format!(
                "{has} can become {rest} with the effect {values}, and {lacks} cannot match that"
            )
        }
    }
}

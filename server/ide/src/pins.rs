//! Pinned answers: what a goal is expected to give, written under it as a top level prints it.

mod constraints;
mod read;
mod variant;
pub(crate) mod write;

use tilelp_syntax::{NodeId, Operators, Printer, Term};

use crate::Answer;
use crate::solution::{End, Facts};
use crate::wording::counted;
use constraints::Agreement;

/// The most bytes of one value that a message quotes.
const QUOTED_BYTES: usize = 120;

/// The engine's kind for a ball that is not an ISO error.
const UNHANDLED: &str = "unhandled_exception";

/// How a goal's pinned answers fared, or a claim.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PinStatus {
    /// The goal gives them.
    Passed,
    /// It does not, or they cannot be read, as this sentence says.
    Failed(String),
    /// The search stopped, for this reason, before it could tell.
    Unknown(String),
}

/// Pinned answers, read.
pub(crate) struct Pin {
    /// All the answers, as one disjunction.
    term: Term,
    operators: Operators,
    answers: Vec<NodeId>,
    sequel: Sequel,
}

/// What is expected after the answers.
enum Sequel {
    /// A full stop, or `false`.
    Nothing,
    /// `...`
    Anything,
    /// An error of this kind, or of any.
    Error(Option<String>),
    /// `loops`: Prolog never comes back.
    Loop,
}

impl Pin {
    /// How many answers it takes to tell whether it holds.
    pub(crate) fn answers_needed(&self) -> usize {
        self.answers.len() + 1
    }

    pub(crate) fn expects_a_loop(&self) -> bool {
        matches!(self.sequel, Sequel::Loop)
    }

    pub(crate) fn check(&self, facts: &Facts) -> PinStatus {
        match (self.check_to(Agreement::Same, facts), || self.check_to(Agreement::Unsure, facts)) {
            (PinStatus::Failed(why), leniently) if !matches!(leniently(), PinStatus::Failed(_)) => {
                PinStatus::Unknown(format!("{why}, though the constraints may mean the same"))
            }
            (status, _) => status,
        }
    }

    /// Takes an answer to be a pinned one if they agree at least so far.
    fn check_to(&self, enough: Agreement, facts: &Facts) -> PinStatus {
        let Facts { answers: found, end, .. } = facts;
        let gives = |answer: &Answer, &pinned: &NodeId| {
            variant::agree(self.term.get(pinned), answer) >= enough
        };
        let quote = |answer: &Answer| answer.top_level(QUOTED_BYTES).text;

        // Prolog's answers come in an order. Those of the other methods have none to rely on.
        let (ordered, unordered) = found.split_at(found.partition_point(Answer::prolog_finds_it));
        for (number, (answer, pinned)) in (1..).zip(ordered.iter().zip(&self.answers)) {
            if !gives(answer, pinned) {
                let pinned = self.quote(*pinned);
                return PinStatus::Failed(format!(
                    "answer {number} is {}, not {pinned}",
                    quote(answer)
                ));
            }
        }
        let awaited = self.answers.get(ordered.len()..).unwrap_or_default();
        let missing = awaited.iter().find(|it| !unordered.iter().any(|answer| gives(answer, it)));
        let unpinned = |answer: &&Answer| !self.answers.iter().any(|it| gives(answer, it));
        let extra = match self.sequel {
            Sequel::Anything => None,
            Sequel::Loop => ordered.get(self.answers.len()),
            _ => ordered.get(self.answers.len()).or_else(|| unordered.iter().find(unpinned)),
        };
        if let Some(extra) = extra {
            return PinStatus::Failed(format!("the answer {} is not pinned", quote(extra)));
        }
        let so_far = match found.len() {
            0 => String::new(),
            count => format!(" after {}", counted(count, "answer")),
        };
        let failed = |what: String| PinStatus::Failed(format!("the goal {what}"));
        match (end, missing, &self.sequel) {
            (_, None, Sequel::Anything) => PinStatus::Passed,
            (_, None, Sequel::Loop) if facts.cycle.is_some() => PinStatus::Passed,
            (_, None, Sequel::Loop) if !facts.prolog_ends => {
                PinStatus::Unknown("Prolog is not proved to loop".into())
            }
            (End::NotAsked | End::Unknown(_) | End::Crashed, ..) => {
                PinStatus::Unknown(end.stop().unwrap_or_else(|| format!("stopped{so_far}")))
            }
            (End::Error(thrown), None, Sequel::Error(kind))
                if kind.as_ref().is_none_or(|kind| *kind == thrown.kind) =>
            {
                PinStatus::Passed
            }
            (End::Error(thrown), ..) => failed(format!("raises {}{so_far}", thrown.kind)),
            (_, Some(&missing), _) => failed(format!("does not give {}", self.quote(missing))),
            (_, None, Sequel::Error(_)) => failed("raises no error".into()),
            (_, None, Sequel::Loop) => failed("ends".into()),
            (_, None, Sequel::Nothing) => PinStatus::Passed,
        }
    }

    fn quote(&self, answer: NodeId) -> String {
        Printer::new(&self.operators).spaced().limit(QUOTED_BYTES).print(self.term.get(answer))
    }
}

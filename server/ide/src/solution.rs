//! All that solving a goal has shown.

use std::sync::Arc;

use tilelp_engine::{Countermodel, Explanation, Limits, Loop, Method, Refusal, Stop, Thrown};

use crate::{Answer, Goal, PinStatus};

/// A goal with its results. Cloning is cheap.
#[derive(Clone)]
pub struct Solution {
    goal: Goal,
    facts: Arc<Facts>,
}

/// The results alone, which may outlive an edit that does not bear on them.
pub(crate) struct Facts {
    pub(crate) answers: Vec<Answer>,
    pub(crate) end: End,
    pub(crate) method: Method,
    /// What the search was allowed.
    pub(crate) limits: Limits,
    pub(crate) output: String,
    pub(crate) prolog_ends: bool,
    /// The proof that Prolog never ends on the goal.
    pub(crate) cycle: Option<Loop>,
    pub(crate) pin: Option<PinStatus>,
}

/// What follows the answers, of which there may be none.
pub(crate) enum End {
    /// There are no more.
    Complete,
    /// No more were asked for.
    NotAsked,
    NoAnswer(Refusal, Box<Explanation>),
    Error(Thrown),
    Unknown(Stop),
    Crashed,
}

/// What is known of a goal, in one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It has at least one answer.
    Answers,
    /// It is proved never to succeed.
    NoAnswer,
    /// It raises an error before any answer.
    Error,
    /// Nothing is known.
    Unknown,
}

impl Facts {
    pub(crate) fn crashed() -> Self {
        Self {
            answers: Vec::new(),
            end: End::Crashed,
            method: Method::DepthFirst,
            limits: Limits::default(),
            output: String::new(),
            prolog_ends: false,
            cycle: None,
            pin: None,
        }
    }

    /// Whether they may be kept over an edit that changed no clause, but may have `moved` some.
    pub(crate) fn outlive_edit(&self, moved: bool) -> bool {
        match self.end {
            End::Complete | End::NotAsked | End::Unknown(Stop::Time(_) | Stop::Memory(_)) => {
                !(moved && self.cycle.is_some())
            }
            End::NoAnswer(..) => !moved,
            // An `assert` in another goal can turn an undefined predicate into an unknown one.
            End::Error(_) | End::Unknown(_) | End::Crashed => false,
        }
    }
}

impl End {
    /// Why the search stopped short, if it did.
    pub(crate) fn stop(&self) -> Option<String> {
        match self {
            Self::Unknown(stop) => Some(stop.to_string()),
            Self::Crashed => Some("tilelp failed on this goal; please report it".into()),
            _ => None,
        }
    }
}

impl Solution {
    pub(crate) fn new(goal: Goal, facts: Arc<Facts>) -> Self {
        Self { goal, facts }
    }

    /// The goal that was solved.
    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    /// What is known of it.
    pub fn verdict(&self) -> Verdict {
        match self.facts.end {
            _ if !self.answers().is_empty() => Verdict::Answers,
            End::NoAnswer(..) => Verdict::NoAnswer,
            End::Error(_) => Verdict::Error,
            _ => Verdict::Unknown,
        }
    }

    /// The method that settled it.
    pub fn method(&self) -> Method {
        self.facts.method
    }

    /// The answers that were found, in order.
    pub fn answers(&self) -> &[Answer] {
        &self.facts.answers
    }

    /// Whether it is known to have no other answers.
    pub fn is_complete(&self) -> bool {
        matches!(self.facts.end, End::Complete | End::NoAnswer(..))
    }

    /// What it wrote.
    pub fn output(&self) -> &str {
        &self.facts.output
    }

    /// The error that it raised, before any answer or after some.
    pub fn error(&self) -> Option<&Thrown> {
        match &self.facts.end {
            End::Error(thrown) => Some(thrown),
            _ => None,
        }
    }

    /// Why the search stopped short, before any answer or after some.
    pub fn stop(&self) -> Option<String> {
        self.facts.end.stop()
    }

    /// Why it has no answer, as a sentence and then the missing pullback; or why that is unknown.
    pub fn explanation(&self) -> Option<String> {
        match &self.facts.end {
            End::NoAnswer(_, explanation) => {
                let sentence = self.goal.snapshot().render(&explanation.sentence);
                Some(match &explanation.pullback {
                    Some(pullback) => format!("{sentence}\n{pullback}"),
                    None => sentence,
                })
            }
            _ => self.stop().filter(|_| self.answers().is_empty()),
        }
    }

    /// The finite model in which it is false, if that is the proof that it has no answer.
    pub fn countermodel(&self) -> Option<&Countermodel> {
        match &self.facts.end {
            End::NoAnswer(refusal, _) => refusal.countermodel(),
            _ => None,
        }
    }

    /// How the answers written under it fared, if there are any.
    pub fn pin(&self) -> Option<PinStatus> {
        let unchecked = || PinStatus::Unknown(self.stop().unwrap_or_default());
        self.goal.is_pinned().then(|| self.facts.pin.clone().unwrap_or_else(unchecked))
    }

    pub(crate) fn facts(&self) -> &Arc<Facts> {
        &self.facts
    }
}

//! All that solving a goal has shown.

use std::sync::Arc;

use tilelp_engine::{
    Changes, Countermodel, Explanation, Limits, Loop, Method, Reads, Refusal, Stop, Thrown,
};

use crate::{Answer, Goal, PinStatus};

/// A goal with its results. Cloning is cheap.
#[derive(Clone)]
pub struct Solution {
    goal: Goal,
    facts: Arc<Facts>,
}

/// The results alone, which may outlive an edit that does not bear on them.
#[derive(Clone)]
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
    /// What they depend on, unless they would not come again even from the same program.
    pub(crate) reads: Option<Reads>,
}

/// What follows the answers, of which there may be none.
#[derive(Clone)]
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
            reads: None,
        }
    }

    /// What they are after these changes, unless they depend on one.
    pub(crate) fn after(self: &Arc<Self>, changes: &Changes<'_>) -> Option<Arc<Self>> {
        self.reads.as_ref().filter(|reads| changes.spare(reads))?;
        if self.cycle.is_none() && !matches!(self.end, End::NoAnswer(..) | End::Error(_)) {
            return Some(Arc::clone(self));
        }
        let (mut facts, follow) = (Self::clone(self), |span| changes.follow(span));
        if let Some(cycle) = &mut facts.cycle {
            cycle.sentence.relocate(&mut cycle.related, &follow);
        }
        match &mut facts.end {
            End::NoAnswer(_, why) => why.relocate(&follow),
            End::Error(thrown) => thrown.place = thrown.place.map(follow),
            _ => {}
        }
        Some(facts.into())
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

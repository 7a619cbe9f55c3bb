//! Asking a goal for more than it was first given: more answers, or more time.

use std::time::Duration;

use tilelp_engine::{Limits, Stop};
use tilelp_syntax::Span;

use crate::analysis::Run;
use crate::solution::{End, Facts};
use crate::{Analysis, Answer, Goal, Solution};

/// The most answers that can be asked for.
pub const MOST_ANSWERS: usize = 1000;

/// The most time that can be asked for.
pub const MOST_TIME: Duration = Duration::from_secs(1_000_000);

/// A way to take a search further than it went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Further {
    /// For twice the answers, when it stopped at their number.
    More,
    /// For ten times as long, when it ran out of time or was stopped.
    Longer,
}

impl Further {
    /// What it does, for a menu, given the limits that it leads to.
    pub fn title(self, limits: &Limits) -> String {
        match self {
            Self::More => format!("More answers: up to {}", limits.answers),
            Self::Longer => format!("Run longer: {} s", limits.time.as_secs_f64()),
        }
    }
}

impl Solution {
    /// How another search could find out more, and its limits.
    pub fn further(&self) -> Option<(Further, Limits)> {
        let mut limits = self.facts().limits;
        match self.facts().end {
            End::NotAsked if limits.answers < MOST_ANSWERS => {
                limits.answers = (limits.answers * 2).min(MOST_ANSWERS);
                Some((Further::More, limits))
            }
            End::Unknown(Stop::Time(_) | Stop::Cancelled) => {
                limits.time = limits.time.saturating_mul(10).min(MOST_TIME);
                Some((Further::Longer, limits))
            }
            _ => None,
        }
    }
}

impl Goal {
    /// What is known of the goal when a search within `limits` is stopped after these answers.
    pub(crate) fn stopped(&self, answers: Vec<Answer>, limits: Limits) -> Solution {
        let blank = Facts::crashed();
        let method = answers.last().map_or(blank.method, Answer::method);
        let facts = Facts { answers, method, limits, end: End::Unknown(Stop::Cancelled), ..blank };
        Solution::new(self.clone(), facts.into())
    }
}

impl Analysis {
    /// The goal at `offset`, or else the first on its line, with its solution unless it still runs.
    pub fn goal_near(&self, offset: u32) -> Option<(&Goal, Option<&Solution>)> {
        let first_in = |span| self.runs_in(span).next();
        let run: &Run = first_in(Span::new(offset, offset))
            .or_else(|| first_in(self.snapshot().document().line_span(offset)))?;
        Some((run.goal(), run.solution()))
    }
}

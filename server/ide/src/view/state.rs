//! What the user has chosen in the view so far.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

/// The page, the steps that are open, and those that were taken by hand. Any value is safe: what
/// does not fit the program is ignored.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct ViewState {
    pub(super) page: Page,
    /// A hash of the text that it was made for.
    subject: Option<u32>,
    /// The two goals to compare.
    pub(super) goals: Option<[String; 2]>,
    /// Which answer is shown, from 0.
    pub(super) answer: usize,
    /// The first step that is shown of a long derivation.
    pub(super) from: usize,
    pub(super) opened: BTreeSet<usize>,
    /// For each step by hand, the subgoal and which of the tiles that apply to it.
    pub(super) taken: Vec<(usize, usize)>,
    /// The subgoal that is chosen for the next step by hand.
    pub(super) subgoal: usize,
    /// How often the bound of a listing or a comparison is doubled.
    pub(super) doublings: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Page {
    #[default]
    Tile,
    Hand,
    Semantics,
    Equiv,
}

impl ViewState {
    /// What holds of it for this subject: nothing, if it was made for another. Two goals that were
    /// typed in stay for as long as the cursor is on no other subject.
    pub(super) fn at(&self, subject: Option<u32>) -> Self {
        let holds = self.subject.is_none() || subject.is_none() || self.subject == subject;
        let kept = if holds { self.clone() } else { Self::default() };
        Self { subject: subject.or(kept.subject).or(Some(0)), ..kept }
    }

    pub(super) fn turn_to(&mut self, page: Page) {
        *self = Self { page, subject: self.subject, answer: self.answer, ..Self::default() };
    }
}

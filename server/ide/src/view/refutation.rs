//! The page of a goal: the refutation of an answer, or the attempt that comes to a dead end.

use super::ladder::missing_square;
use super::{Job, Page, View};
use crate::derivation::LABEL_BYTES;
use crate::page::{Ink, Line, Part};
use crate::wording::counted;
use crate::{Derivation, Derived, Goal, Verdict};

/// The most answers that the view turns through.
const ANSWERS: usize = 100;

/// The most missing pullbacks that get a square of their own.
const SQUARES: usize = 3;

impl Derived {
    /// The page of an answer, counted from 0, or else of what there is instead, as it is printed or
    /// exported: with every step, and each one open or each one closed.
    pub fn page(&self, answer: usize, opens_steps: bool) -> View {
        let mut view = View::still(self.solution.goal().place().span);
        view.state.answer = answer;
        if let Some(Ok(derivation)) = self.shown(answer).filter(|_| opens_steps) {
            view.state.opened.extend(0..derivation.steps().len());
        }
        view.derived(self);
        view
    }

    fn shown(&self, answer: usize) -> Option<&Result<Derivation, String>> {
        self.refutations.get(answer).or(self.attempt.as_ref())
    }
}

impl View {
    pub(super) fn refutation(&mut self, job: Job<'_>, goal: &Goal) {
        let mut limits = *job.limits;
        limits.answers = self.state.answer.min(ANSWERS - 1) + 1;
        let derived = goal.derive(&limits, job.cancellation);
        self.state.answer = self.state.answer.min(derived.refutations.len().saturating_sub(1));
        self.derived(&derived);
    }

    fn derived(&mut self, derived: &Derived) {
        let (solution, answer) = (&derived.solution, self.state.answer);
        self.entitle(&format!("?- {}.", solution.goal().text()));
        let mut buttons = self.answer_buttons(derived);
        buttons.push(self.page_button("hand", "Step by hand", Page::Hand));
        buttons.push(self.page_button("semantics", "Semantics", Page::Semantics));
        let drawing = derived.shown(answer).and_then(|it| it.as_ref().ok()).map(|derivation| {
            let (shown, turners) = self.window(derivation.steps().len());
            let ladder = self.ladder(derivation, shown.clone());
            buttons.extend(turners.into_iter().chain(self.exporting(&ladder, "derivation")));
            (derivation, ladder, shown)
        });
        self.buttons(buttons);

        let explanation = solution.explanation().unwrap_or_default();
        match (solution.answers().get(answer), solution.verdict(), solution.error()) {
            (Some(found), ..) => {
                let is_last = solution.is_complete() && answer + 1 == solution.answers().len();
                let lead =
                    format!("Answer {}{}: ", answer + 1, if is_last { ", the last" } else { "" });
                let values = Ink::Term.on(found.top_level(LABEL_BYTES).text);
                self.parts.push(Part::Paragraph(vec![Ink::Plain.on(lead), values]));
            }
            (_, Verdict::NoAnswer, _) => {
                let sentence = explanation.lines().next().unwrap_or_default();
                self.say(Ink::Missing, format!("No answer: {sentence}"));
            }
            (.., Some(thrown)) => {
                self.say(Ink::Missing, format!("It raises an error: {}", thrown.message))
            }
            _ => self.say(Ink::Plain, format!("Unknown: {explanation}")),
        }
        if let Some(Err(why)) = derived.shown(answer) {
            self.say(Ink::Faint, format!("There is no derivation to show: {why}."));
        }
        if let Some((derivation, ladder, shown)) = drawing {
            self.vouch(derivation);
            let is_stuck = ladder.rows.last().is_some_and(|row| row.is_missing);
            let is_at_end = shown.end == derivation.steps().len();
            self.draw(derivation, ladder, shown);
            if is_stuck {
                let squares =
                    derivation.misfits().take(SQUARES).filter_map(|it| missing_square(&it));
                self.parts.extend(squares.map(Part::Figure));
            } else if is_at_end && derivation.next.is_some() {
                self.say(
                    Ink::Faint,
                    "The attempt goes on from here, but never comes to an answer.",
                );
            }
        }
    }

    fn answer_buttons(&mut self, derived: &Derived) -> Line {
        let (answer, found) = (self.state.answer, derived.refutations.len());
        let solution = &derived.solution;
        let may_go_on = found > 0
            && !solution.is_complete()
            && solution.error().is_none()
            && solution.stop().is_none();
        let previous = answer.checked_sub(1).map(|it| ("previous", "Previous answer", it));
        let next = (may_go_on && found < ANSWERS).then_some(("next", "Next answer", answer + 1));
        let buttons = previous.into_iter().chain(next).map(|(id, label, answer)| {
            self.button(id, label, |state| {
                state.turn_to(Page::Tile);
                state.answer = answer;
            })
        });
        buttons.collect()
    }

    /// Says what the checker has confirmed.
    pub(super) fn vouch(&mut self, derivation: &Derivation) {
        let steps = counted(derivation.steps().len(), "step");
        let what = if derivation.next.is_none() { "A refutation" } else { "A partial pasting" };
        match derivation.pasting() {
            Ok((proof, _)) => {
                let size = format!("{what} of {steps} and {}", counted(proof.cells(), "cell"));
                if derivation.is_checked() {
                    self.say(Ink::Good, format!("{size}, checked."));
                } else {
                    self.say(Ink::Plain, format!("{size}. Its opaque steps are unchecked."));
                }
            }
            Err(why) => {
                self.say(Ink::Plain, format!("It is shown by its {steps} alone, unchecked: {why}."))
            }
        }
    }
}

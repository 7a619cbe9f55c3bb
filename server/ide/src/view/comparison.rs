//! The page that compares two goals under each equivalence.

use tilelp_syntax::{EquivAnnotation, Span};

use super::{Job, Page, View};
use crate::page::{Ink, Part};
use crate::{Comparison, Document, Goal};

impl View {
    /// The page of these comparisons, as it is printed.
    pub fn of_comparisons(goals: &[Goal; 2], results: &Result<[Comparison; 4], String>) -> Self {
        let mut view = Self::still(Span::default());
        view.judge(goals, results);
        view
    }

    pub(super) fn compare_claim(&mut self, job: Job<'_>, claim: &EquivAnnotation) {
        let goals = job.snapshot.read_equivalence(claim);
        self.compare(job, goals.map(|(goals, _)| goals).map_err(|(_, mistake)| mistake));
    }

    pub(super) fn compare_texts(&mut self, job: Job<'_>, texts: &[String; 2]) {
        let [left, right] = texts.each_ref().map(|text| {
            let goal = job.snapshot.ask(Document::new("goal", text.as_str()));
            goal.map_err(|error| format!("in {text}, {}", error.message))
        });
        self.compare(job, left.and_then(|left| Ok([left, right?])));
    }

    fn compare(&mut self, job: Job<'_>, goals: Result<[Goal; 2], String>) {
        match goals {
            Ok(goals) => {
                let results =
                    goals[0].compare(&goals[1], self.bound(), job.limits, job.cancellation);
                self.judge(&goals, &results);
            }
            Err(mistake) => {
                self.entitle("Two goals to compare");
                self.say(Ink::Missing, format!("They cannot be read: {mistake}"));
            }
        }
    }

    fn judge(&mut self, goals: &[Goal; 2], results: &Result<[Comparison; 4], String>) {
        self.entitle(&format!("{} ~ {}", goals[0].text(), goals[1].text()));
        let back =
            (self.state.page == Page::Equiv).then(|| self.page_button("back", "Back", Page::Tile));
        let further = self.further(results.iter().flatten().any(|it| it.holds.is_none()));
        self.buttons(back.into_iter().chain(further));
        if let Err(why) = results {
            self.say(Ink::Plain, format!("Unknown: {why}."));
        }
        for result in results.iter().flatten() {
            let ink = result
                .holds
                .map_or(Ink::Faint, |holds| if holds { Ink::Good } else { Ink::Missing });
            self.parts.push(Part::Paragraph(vec![
                Ink::Heading.on(format!("{}: ", result.relation.title())),
                ink.on(result.verdict()),
                Ink::Plain.on(format!(" · {}", result.explanation)),
            ]));
        }
    }
}

//! The page on which the user takes steps: a subgoal, then one of the tiles that fit it.

use tilelp_engine::{Choice, derive_by_hand};
use tilelp_tiles::{MAX_STEPS, System};

use super::ladder::tile_name;
use super::{Job, Page, View};
use crate::derivation::LABEL_BYTES;
use crate::page::{Ink, Part};
use crate::printing::conjunction;
use crate::{Derivation, Goal};

/// The most subgoals, and the most tiles, that are listed.
const LISTED: usize = 100;

impl View {
    pub(super) fn by_hand(&mut self, Job { snapshot, limits, cancellation }: Job<'_>, goal: &Goal) {
        self.entitle(&format!("?- {}.", goal.text()));
        let choices = self.state.taken.iter().take(MAX_STEPS);
        let choices: Vec<_> = choices.map(|&(subgoal, tile)| Choice { subgoal, tile }).collect();
        let replay = |count: usize| {
            derive_by_hand(
                snapshot.program(),
                goal.term().root(),
                &choices[..count],
                limits,
                cancellation,
            )
        };
        // After an edit, the steps that still apply are kept.
        let steps = replay(choices.len()).or_else(|_| {
            let counts: Vec<_> = (1..choices.len()).collect();
            replay(counts.partition_point(|&count| replay(count).is_ok()))
        });
        let steps = match steps {
            Ok(steps) => steps,
            Err(why) => {
                let back = self.page_button("back", "Back", Page::Tile);
                self.buttons([back]);
                return self.say(Ink::Plain, format!("No step can be taken: {why}."));
            }
        };
        let count = steps.rows().len();
        self.state.taken.truncate(count);
        let pasting = steps.paste(System::Plain, limits, cancellation);
        let derivation =
            Derivation::new(goal, steps, pasting, self.state.subgoal, limits, cancellation);

        let mut buttons = vec![match count.checked_sub(1) {
            None => self.page_button("back", "Back", Page::Tile),
            Some(last) => self.button("back", "Undo the step", |state| {
                state.subgoal = state.taken.pop().map_or(0, |(subgoal, _)| subgoal);
                state.opened.remove(&last);
            }),
        }];
        buttons.extend((count > 0).then(|| self.page_button("leave", "Stop stepping", Page::Tile)));
        let (shown, turners) = self.window(count);
        let ladder = self.ladder(&derivation, shown.clone());
        buttons.extend(turners.into_iter().chain(self.exporting(&ladder, "derivation")));
        self.buttons(buttons);

        let effect = Ink::Term.on(derivation.show_effect().unwrap_or_else(|| "true".into()));
        match derivation.next {
            None => self.parts.push(Part::Paragraph(vec![Ink::Good.on("Answer: "), effect])),
            Some((subgoal, _)) => {
                self.parts.extend(
                    (count > 0).then(|| Part::Paragraph(vec![Ink::Plain.on("So far: "), effect])),
                );
                self.subgoals(&derivation, subgoal);
                self.tiles(&derivation, subgoal);
            }
        }
        if count > 0 {
            self.vouch(&derivation);
        }
        self.draw(&derivation, ladder, shown);
    }

    fn subgoals(&mut self, derivation: &Derivation, chosen: usize) {
        let subgoals = derivation.steps.subgoals(derivation.steps().len());
        let rows = subgoals.iter().take(LISTED).enumerate().map(|(at, subgoal)| {
            let text = conjunction([subgoal], derivation.printer(), LABEL_BYTES);
            let (id, title) = (format!("subgoal-{}", at + 1), format!("Choose {text}"));
            let id = self.offer_state(&id, &title, |state| state.subgoal = at);
            vec![Ink::Plain.on(if at == chosen { "●" } else { "○" }), Ink::Term.on(text).doing(id)]
        });
        let table = Part::Table(rows.collect());
        self.parts.extend([Part::Heading("Choose a subgoal".into()), table]);
        self.leave_out(subgoals.iter().len());
    }

    fn tiles(&mut self, derivation: &Derivation, subgoal: usize) {
        self.parts.push(Part::Heading("Choose a tile".into()));
        if let Some((_, Err(why))) = &derivation.next {
            return self.say(Ink::Missing, format!("Its tiles are not known: {why}."));
        }
        let mut candidates: Vec<_> = derivation.candidates().iter().enumerate().collect();
        if candidates.is_empty() {
            return self.say(Ink::Missing, "There is no tile for this subgoal.");
        }
        candidates.sort_by_key(|(_, candidate)| candidate.missing.is_some());
        let rows = candidates.iter().take(LISTED).map(|&(at, candidate)| {
            let (tile, id) = (&candidate.tile, format!("take-{}", at + 1));
            let [link, ..] = self.links(derivation, tile, &id);
            let effect = derivation
                .steps
                .signature()
                .terms(tile.rule.arguments(), |it| tile.variables[it].clone());
            let printer = derivation.printer().priority(999);
            let effect: Vec<_> = effect.iter().take(LISTED).map(|it| printer.print(it)).collect();
            let (lead, remark) = match &candidate.missing {
                Some(missing) => (
                    Ink::Missing.on("✗"),
                    Ink::Missing.on(format!("no pullback: {}", missing.reason)),
                ),
                None => {
                    let id =
                        self.offer_state(&id, &format!("Paste {}", tile.rule.name()), |state| {
                            state.taken.push((subgoal, at));
                            (state.subgoal, state.from) = (0, state.taken.len());
                        });
                    let remark = if tile.rule.is_opaque() { "opaque, unchecked" } else { "" };
                    (Ink::Button.on("paste").doing(id), Ink::Faint.on(remark))
                }
            };
            vec![
                lead,
                tile_name(tile, link),
                Ink::Term.on(format!("⟨{}⟩", effect.join(", "))),
                remark,
            ]
        });
        let table = Part::Table(rows.collect());
        self.parts.push(table);
        self.leave_out(candidates.len());
    }

    fn leave_out(&mut self, count: usize) {
        if count > LISTED {
            self.say(Ink::Faint, format!("{} more are not listed.", count - LISTED));
        }
    }
}

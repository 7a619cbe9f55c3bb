//! A derivation as a figure: a step a row, and a missing pullback in red.

use std::ops::Range;

use tilelp_engine::{Origin, ProgramTile};
use tilelp_tiles::{Arrow, Interface, Label as Cell, Pasting, Proof, Tile};

use super::{Reaction, View, forest};
use crate::derivation::LABEL_BYTES;
use crate::page::{self, Ink, Label, Ladder, Line, Mosaic, Part, Piece, Row, Rung};
use crate::printing::equations;
use crate::wording::{counted, shorten};
use crate::{Derivation, Misfit, tiles};

/// The most steps on one page of the view.
const PAGE_STEPS: usize = 200;

/// Goals with more subterms than this are labelled with their terms alone.
const ARROW_SIZE: usize = 200;

/// The most cells that are drawn of one step, and the most kinds that are listed.
const CELLS: usize = 120;
const KINDS: usize = 24;

/// The most tiles that are named under a missing pullback.
const MISFITS: usize = 6;

/// The most characters of a border in the list of a step's tiles.
const BORDER_WIDTH: usize = 22;

/// The most characters of the store in a step.
const STORE_WIDTH: usize = 72;

impl View {
    /// The steps that are shown, and buttons that lead to the others.
    pub(super) fn window(&mut self, steps: usize) -> (Range<usize>, Line) {
        if !self.is_live || steps <= PAGE_STEPS {
            return (0..steps, Line::new());
        }
        let from = self.state.from.min(steps - 1) / PAGE_STEPS * PAGE_STEPS;
        let (to, mut buttons) = (steps.min(from + PAGE_STEPS), Line::new());
        if from > 0 {
            buttons.push(self.button("earlier", "Earlier steps", |it| it.from = from - PAGE_STEPS));
        }
        if to < steps {
            buttons.push(self.button("later", "Later steps", |it| it.from = to));
            buttons.push(self.button("last", "Last steps", |it| it.from = steps));
        }
        (from..to, buttons)
    }

    /// The figure, beside the causal forest.
    pub(super) fn draw(&mut self, derivation: &Derivation, ladder: Ladder, shown: Range<usize>) {
        let steps = derivation.steps().len();
        if shown.len() < steps {
            self.say(Ink::Faint, format!("Steps {} to {} of {steps}.", shown.start + 1, shown.end));
        }
        let mut left = vec![Part::Figure(ladder)];
        if !self.state.opened.is_empty() && derivation.pasting.is_ok() {
            let legend = "∗ pastes from left to right, · from the top down, and ⊗ in parallel.";
            left.push(Part::words(Ink::Faint, legend));
        }
        self.parts.push(Part::Beside(left, forest::describe(derivation, shown)));
    }

    pub(super) fn ladder(&mut self, derivation: &Derivation, shown: Range<usize>) -> Ladder {
        let steps = derivation.steps.calculus().steps();
        let tile = |step: usize| {
            let goals = step
                .checked_sub(1)
                .map_or(derivation.steps.calculus().goal(), |it| steps[it].resolvent());
            let size = goals.nodes().len() + steps.get(step)?.resolvent().nodes().len();
            (size <= ARROW_SIZE).then(|| steps[step].tile().ok())?
        };
        let rung = |after: usize, arrow: Option<&Arrow>, action: Option<String>| {
            let terms = Ink::Term.on(derivation.show(&derivation.steps.subgoals(after)));
            let variables = Interface::terms(derivation.steps.variables(after).len());
            let label =
                Label::new(terms.doing(action), arrow.map(Arrow::to_string).unwrap_or_default());
            Rung { corners: [Interface::goals(1).to_string(), variables.to_string()], label }
        };
        let goal = (shown.start == 0 && derivation.goal.item().is_some()).then(|| {
            self.offer("goal", "Go to the goal", Reaction::Jump(derivation.goal.place().span))
        });
        let top = rung(shown.start, tile(shown.start).as_ref().map(Tile::initial), goal);
        let mut rows = Vec::new();
        for step in shown.clone() {
            let (tile, used) = (tile(step), &derivation.steps.rows()[step].tile);
            let [name, arguments, body] =
                self.links(derivation, used, &format!("step-{}", step + 1));
            let bound =
                equations(&derivation.steps.unifier(step), derivation.printer(), LABEL_BYTES);
            let bound = bound.map_or_else(|| Ink::Faint.on("binds nothing"), |it| Ink::Term.on(it));
            let arrow = tile.as_ref().map(|it| it.effect().to_string()).unwrap_or_default();
            let mut title =
                vec![Ink::Faint.on(format!("{} ", step + 1)), tile_name(used, name.clone())];
            title.extend(used.rule.is_opaque().then(|| Ink::Faint.on(" (opaque, unchecked)")));
            let mut row = Row::new(
                title,
                Label::new(Ink::Arrow.on("id"), ""),
                Label::new(bound.doing(arguments), arrow),
                rung(step + 1, tile.as_ref().map(Tile::r#final), body),
            );
            if let Some(proof) = pasted_row(derivation, step) {
                let is_open = self.state.opened.contains(&step);
                row.handle = self.is_live.then(|| self.handle(step, is_open));
                if is_open {
                    open(&mut row, proof, name.as_ref());
                }
            }
            row.show_store(store(derivation, step));
            rows.push(row);
        }
        if shown.end == steps.len() {
            rows.extend(dead_end(derivation));
        }
        Ladder { top, rows }
    }

    /// Jumps to a tile's clause, to its head's arguments and to its body.
    pub(super) fn links(
        &mut self,
        derivation: &Derivation,
        tile: &ProgramTile,
        id: &str,
    ) -> [Option<String>; 3] {
        let snapshot = derivation.goal.snapshot();
        let Origin::Clause(index) = tile.origin else { return Default::default() };
        let item = snapshot.source().get(index);
        let [_, arguments, body] = tiles::parts(item);
        let name = tile.rule.name();
        let targets = [
            ("tile", "clause", item.place(item.span)),
            ("effect", "head's arguments", arguments),
            ("final", "body", body),
        ];
        targets.map(|(key, part, span)| {
            Some(self.offer(
                format!("{id}-{key}"),
                format!("Go to the {part} of {name}"),
                Reaction::Jump(span),
            ))
        })
    }

    fn handle(&mut self, step: usize, is_open: bool) -> Piece {
        let (sign, verb) = if is_open { ("▾", "Close") } else { ("▸", "Open") };
        let (id, title) = (format!("step-{}", step + 1), format!("{verb} step {}", step + 1));
        let id = self.offer_state(&id, &title, |state| {
            if is_open {
                state.opened.remove(&step)
            } else {
                state.opened.insert(step)
            };
        });
        Ink::Button.on(format!("{sign} {}", verb.to_lowercase())).doing(id)
    }
}

pub(super) fn tile_name(tile: &ProgramTile, action: Option<String>) -> Piece {
    Ink::Name.on(tile.rule.name()).doing(action)
}

/// The store after a step, if there is one before or after.
fn store(derivation: &Derivation, step: usize) -> Option<Line> {
    let after = match derivation.steps.store(step + 1) {
        Some(store) => Ink::Term.on(shorten(&derivation.show(&store), STORE_WIDTH)),
        None => derivation.steps.store(step).map(|_| Ink::Faint.on("empty"))?,
    };
    Some(vec![Ink::Faint.on("store "), after])
}

/// The part of the checked pasting that is this step.
fn pasted_row(derivation: &Derivation, step: usize) -> Option<&Proof> {
    let proof = &derivation.pasting.as_ref().ok()?.proof;
    match proof.form() {
        Pasting::Composite(_, rows) if derivation.steps().len() > 1 => rows.get(step),
        _ => Some(proof),
    }
}

fn open(row: &mut Row, proof: &Proof, clause: Option<&String>) {
    let (mut kinds, mut working) = (Vec::<(&Cell, &Tile, usize)>::new(), 0);
    for (label, tile) in proof.working_cells() {
        working += 1;
        match kinds.iter().position(|(known, ..)| *known == label) {
            Some(at) => kinds[at].2 += 1,
            None if kinds.len() < KINDS => kinds.push((label, tile, 1)),
            None => {}
        }
    }
    row.mosaic = (working <= CELLS).then(|| Mosaic::fold(proof, clause)).flatten();
    let heading =
        ["", "", "initial", "trigger", "effect", "final"].map(|it| Ink::Faint.on(it)).to_vec();
    let listed = kinds.iter().map(|(label, tile, count)| {
        let name = Ink::Name.on(shorten(&label.to_string(), BORDER_WIDTH));
        let borders =
            tile.borders().map(|it| Ink::Arrow.on(shorten(&it.to_string(), BORDER_WIDTH)));
        [name, Ink::Faint.on(format!("×{count}"))].into_iter().chain(borders).collect()
    });
    row.details = page::table(&std::iter::once(heading).chain(listed).collect::<Vec<_>>());
    let others = working - kinds.iter().map(|(.., count)| count).sum::<usize>();
    let folded = proof.cells() - working;
    let notes = [
        (others > 0).then(|| format!("{} of other kinds", counted(others, "tile"))),
        (working > CELLS).then(|| format!("{working} tiles are too many to draw")),
        (folded > 0)
            .then(|| format!("folded: {} of identities and permutations", counted(folded, "cell"))),
    ];
    row.details.extend(notes.into_iter().flatten().map(|note| vec![Ink::Faint.on(note)]));
}

/// The row that cannot be pasted, if no tile fits the next subgoal.
fn dead_end(derivation: &Derivation) -> Option<Row> {
    let (subgoal, Ok(tiles)) = derivation.next.as_ref()? else { return None };
    if tiles.iter().any(|it| it.missing.is_none()) {
        return None;
    }
    let lack = match (derivation.steps.is_guarded(*subgoal), tiles.is_empty()) {
        (true, _) => "no tile of the store",
        (_, true) => "no tile",
        _ => "no pullback",
    };
    let subgoal = derivation.show_subgoal(derivation.steps().len(), *subgoal);
    let unknown = || Label::new(Ink::Missing.on("?"), "");
    let bottom = Rung { corners: [Interface::goals(1).to_string(), "?".into()], label: unknown() };
    let title = vec![Ink::Missing.on(format!("{lack} for {subgoal}"))];
    let mut row = Row::new(title, Label::new(Ink::Arrow.on("id"), ""), unknown(), bottom);
    row.is_missing = true;
    row.details.extend(derivation.misfits().take(MISFITS).map(
        |Misfit { tile, reason, .. }| {
            vec![
                Ink::Name.on(shorten(tile, BORDER_WIDTH)),
                Ink::Missing.on(format!(": {}", shorten(&reason, 60))),
            ]
        },
    ));
    let others = tiles.len().saturating_sub(MISFITS);
    row.details.extend((others > 0).then(|| vec![Ink::Faint.on(format!("and {others} more"))]));
    Some(row)
}

/// The square that no tile fills: a subgoal's arguments on top, and a clause's effect on the left.
pub(super) fn missing_square(Misfit { tile, arrows, .. }: &Misfit<'_>) -> Option<Ladder> {
    let [initial, trigger] = arrows.as_ref()?;
    let label = |it: &Arrow| Label::new(Ink::Arrow.on(it.to_string()), it.tuple().to_string());
    let unknown = || Label::new(Ink::Missing.on("?"), "");
    let bottom = Rung { corners: [trigger.source().to_string(), "?".into()], label: unknown() };
    let title = vec![Ink::Missing.on(format!("no pullback beside {tile}"))];
    let mut row = Row::new(title, label(trigger), unknown(), bottom);
    row.is_missing = true;
    Some(Ladder { top: Rung::over(initial, label(initial)), rows: vec![row] })
}

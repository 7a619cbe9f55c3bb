//! The page of a clause: its tile, whose borders lead back to the text, and its decompositions.

use tilelp_engine::Signature;
use tilelp_syntax::{Located, Span};

use super::{Page, Reaction, View};
use crate::page::{self, Ink, Label, Ladder, Line, Part, Piece, Row, Rung};
use crate::tiles::StoreTile;
use crate::wording::shorten;
use crate::{Border, Borders, ClauseTile, Decompositions, Snapshot, Style};

/// The most decompositions that are listed.
const DECOMPOSITIONS: usize = 16;

/// The most characters in one cell of a table.
const CELL_WIDTH: usize = 400;

/// The most characters of a border of the store's tile, inside a clause's.
const STORE_WIDTH: usize = 24;

impl Snapshot {
    /// The page of the first tile with this name, as it is printed or exported.
    pub fn tile_page(&self, name: &str) -> Option<View> {
        let (item, _) = self.tile_names().find(|(_, other)| other == name)?;
        let mut view = View::still(item.place(item.span));
        view.clause(self, item).map(|()| view)
    }
}

impl View {
    pub(super) fn clause(&mut self, snapshot: &Snapshot, item: Located<'_>) -> Option<()> {
        let tile = snapshot.clause_tile(
            item,
            Style::Readable,
            DECOMPOSITIONS,
            &mut Signature::default(),
        )?;
        self.entitle(&format!("{} · a clause of {}", tile.name, tile.predicate));
        let semantics = self.page_button("semantics", "Semantics", Page::Semantics);
        let borders = match tile.drawn() {
            Ok(borders) => borders,
            Err(why) => {
                self.buttons([semantics]);
                self.say(Ink::Plain, format!("It has no tile: {why}."));
                return Some(());
            }
        };
        let [head, arguments, body] = tile.parts;
        let mut jump = |id: &str, part: &str, span: Span| {
            self.offer(id, format!("Go to {part}"), Reaction::Jump(span))
        };
        let name =
            Ink::Name.on(&tile.name).doing(jump("tile", "the clause", item.place(item.span)));
        let initial = Some(jump("initial", "the head", head));
        let effect = Some(jump("effect", "the head's arguments", arguments));
        let r#final = Some(jump("final", "the body", body));
        let rows = borders.rows().into_iter().zip([initial, None, effect, r#final]);
        let rows = rows.map(|((side, terms, arrow), action)| {
            let [terms, arrow] = [terms, arrow].map(|it| shorten(&it, CELL_WIDTH));
            vec![Ink::Faint.on(side), Ink::Term.on(terms).doing(action), Ink::Arrow.on(arrow)]
        });
        let rows: Vec<_> = rows.collect();

        let store = tile.encoded.as_ref().and_then(|it| it.store_tile());
        let mut square = square(name, borders, &rows);
        // In the figure too, so that an export has it.
        square.rows[0].show_store(store.as_ref().map(|StoreTile { name, borders, .. }| {
            let [initial, trigger, effect, last] =
                borders.each_ref().map(|it| shorten(it, STORE_WIDTH));
            vec![Ink::Faint.on(format!(
                "store: {name} from {initial} to {last}, trigger {trigger}, effect {effect}"
            ))]
        }));
        let exports = self.exporting(&square, &tile.name);
        self.buttons(std::iter::once(semantics).chain(exports));
        let mut sentence = vec![Ink::Plain.on("A call takes the shape "), Ink::Term.on(&tile.head)];
        for (verb, what) in tile.dealings() {
            sentence.extend([Ink::Plain.on(format!(", {verb} ")), Ink::Term.on(what)]);
        }
        sentence.extend(match &tile.body {
            Some(body) => {
                vec![Ink::Plain.on(" and becomes "), Ink::Term.on(body), Ink::Plain.on(".")]
            }
            None => vec![Ink::Plain.on(" and succeeds.")],
        });
        self.parts.extend([Part::Paragraph(sentence), Part::Figure(square), Part::Table(rows)]);
        self.parts.extend(tile.encoded.as_ref().map(|it| Part::words(Ink::Plain, it.summary())));
        if let Some(store) = &store {
            self.parts.push(Part::Heading("The tile of a store C".into()));
            self.say(
                Ink::Plain,
                format!("There is one where {}.", shorten(&store.condition, CELL_WIDTH)),
            );
            self.parts.push(Part::Figure(store_square(store)));
        }
        self.parts.extend(tile.note().map(|note| Part::words(Ink::Faint, note)));
        self.parts.push(Part::Heading("Decompositions of the head".into()));
        self.say(
            Ink::Faint,
            "The more of the head a call has already, the less is left to observe.",
        );
        self.parts.extend(decompositions(&tile.decompositions));
        Some(())
    }
}

impl ClauseTile {
    /// A table of the decompositions of its head.
    pub fn describe_decompositions(&self) -> Vec<Line> {
        page::lines(&decompositions(&self.decompositions))
    }
}

/// `rows` has the name, the terms and the arrow of each border.
fn square(name: Piece, Borders { initial, r#final, .. }: &Borders, rows: &[Line]) -> Ladder {
    let label = |row: &Line| Label::new(row[2].clone().doing(row[1].action.clone()), &row[1].text);
    let rung = |Border { arrow, .. }: &Border, row| Rung::over(arrow, label(row));
    let (trigger, effect) = (Label::new(rows[1][2].clone(), ""), label(&rows[2]));
    let row = Row::new(vec![name], trigger, effect, rung(r#final, &rows[3]));
    Ladder { top: rung(initial, &rows[0]), rows: vec![row] }
}

fn store_square(StoreTile { name, borders, .. }: &StoreTile) -> Ladder {
    let [initial, trigger, effect, r#final] =
        borders.each_ref().map(|it| Label::new(Ink::Arrow.on(it), ""));
    let rung = |label| Rung { corners: ["·"; 2].map(String::from), label };
    Ladder {
        top: rung(initial),
        rows: vec![Row::new(vec![Ink::Name.on(name)], trigger, effect, rung(r#final))],
    }
}

fn decompositions(Decompositions { found, is_complete }: &Decompositions) -> Vec<Part> {
    if found.is_empty() {
        return vec![Part::words(Ink::Faint, "The head is too large to take apart.")];
    }
    let heading = ["call", "effect", ""].map(|it| Ink::Faint.on(it)).to_vec();
    let rows = found.iter().map(|it| {
        let cells = [
            (Ink::Term, it.initial.terms.concat()),
            (Ink::Term, format!("⟨{}⟩", it.effect.terms.join(", "))),
            (Ink::Arrow, it.effect.arrow.to_string()),
        ];
        cells.map(|(ink, text)| ink.on(shorten(&text, CELL_WIDTH))).to_vec()
    });
    let table = Part::Table(std::iter::once(heading).chain(rows).collect());
    let more = (!is_complete).then(|| Part::words(Ink::Faint, "There are more."));
    std::iter::once(table).chain(more).collect()
}

//! A clause's tile, for people: plain words first, and then the algebra.

use unicode_width::UnicodeWidthStr;

use super::square::Square;
use crate::wording::{listed, shorten};
use crate::{Block, Border, Borders, ClauseTile};

/// Terms that are wider than this have their arrow on the next line.
const TERMS_WIDTH: usize = 44;

/// The most characters in one cell of the table.
const CELL_WIDTH: usize = 400;

impl ClauseTile {
    /// A sentence, the square, a table of its borders, and a note on what is not pure.
    pub fn describe(&self) -> Vec<Block> {
        let Self { name, predicate, head, .. } = self;
        let borders = match self.drawn() {
            Ok(borders) => borders,
            Err(why) => {
                return vec![Block::Prose(format!("{name} · a clause of {predicate}: {why}."))];
            }
        };
        let result = self.body.as_ref().map_or("succeeds".into(), |it| format!("becomes {it}"));
        let dealings = self.dealings().map(|(verb, what)| format!(", {verb} {what}"));
        let dealings: String = dealings.collect();
        let sentence =
            format!("{name} · a call of {predicate} takes the shape {head}{dealings} and {result}");
        let square = Square::new(name, borders);
        let mut blocks = vec![
            Block::Figure(format!("{sentence}\n\n{}\n\n{}", square.text(), table(borders))),
            Block::Image { svg: square.svg(), description: "The tile, drawn as a square" },
        ];
        if let Some(encoded) = &self.encoded {
            blocks.push(Block::Prose(encoded.summary()));
            blocks.extend(encoded.store_tile().map(|tile| {
                let (square, condition) =
                    (Square::of_store(&tile), shorten(&tile.condition, CELL_WIDTH));
                Block::Figure(format!(
                    "the tile of a store C, where {condition}\n\n{}",
                    square.text()
                ))
            }));
        }
        blocks.extend(self.note().map(Block::Prose));
        blocks
    }

    /// What it does with the store: each verb, and its constraints.
    pub(crate) fn dealings(&self) -> impl Iterator<Item = (&str, String)> {
        let both =
            self.encoded.iter().flat_map(|it| [("waits for", &it.guard), ("tells", &it.tell)]);
        let both = both.filter(|(_, constraints)| !constraints.is_empty());
        both.map(|(verb, constraints)| (verb, shorten(&constraints.join(", "), CELL_WIDTH)))
    }

    /// What in it is not pure.
    pub(crate) fn note(&self) -> Option<String> {
        let verb = match self.opaque.len() {
            0 => return None,
            1 => "is an opaque operator",
            _ => "are opaque operators",
        };
        let names = listed(&self.opaque);
        Some(format!("Here {names} {verb}: the theorems of tile logic cover the pure part only."))
    }
}

impl Borders {
    /// The name, the terms and the arrow of each border of a clause's tile.
    pub(crate) fn rows(&self) -> [(&'static str, String, String); 4] {
        let row = |side, border: &Border, terms| {
            (side, border.beside(terms), border.beside(&border.arrow))
        };
        [
            row("initial", &self.initial, self.initial.terms.concat()),
            row("trigger", &self.trigger, "none needed".into()),
            row("effect", &self.effect, format!("⟨{}⟩", self.effect.terms.join(", "))),
            row("final", &self.r#final, self.r#final.terms.concat()),
        ]
    }
}

fn table(borders: &Borders) -> String {
    let rows = borders.rows();
    let widths = rows.iter().map(|(_, terms, _)| terms.width());
    let width = widths.filter(|&width| width <= TERMS_WIDTH).max().unwrap_or(0);
    let lines = rows.map(|(border, terms, arrow)| {
        let gap = match width.checked_sub(terms.width()) {
            Some(short) => " ".repeat(short + 4),
            None => format!("\n{}", " ".repeat(10 + width + 4)),
        };
        let [terms, arrow] = [terms, arrow].map(|cell| shorten(&cell, CELL_WIDTH));
        format!("{border:10}{terms}{gap}{arrow}")
    });
    lines.join("\n")
}

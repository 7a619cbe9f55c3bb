//! A clause's tile, for people: plain words first, and then the algebra.

use unicode_width::UnicodeWidthStr;

use super::square::Square;
use crate::wording::{listed, shorten};
use crate::{Arrow, Block, Borders, ClauseTile};

/// Terms that are wider than this have their arrow on the next line.
const TERMS_WIDTH: usize = 44;

/// The most characters in one cell of the table.
const CELL_WIDTH: usize = 400;

impl ClauseTile {
    /// A sentence, the square, a table of its borders, and a note on what is not pure.
    pub fn describe(&self) -> Vec<Block> {
        let Self { name, predicate, head, .. } = self;
        let borders = match &self.borders {
            Ok(borders) => borders,
            Err(why) => {
                return vec![Block::Prose(format!("{name} · a clause of {predicate}: {why}."))];
            }
        };
        let result = self.body.as_ref().map_or("succeeds".into(), |it| format!("becomes {it}"));
        let sentence =
            format!("{name} · a call of {predicate} takes the shape {head} and {result}");
        let square = Square::new(name, borders);
        let mut blocks = vec![
            Block::Figure(format!("{sentence}\n\n{}\n\n{}", square.text(), table(borders))),
            Block::Image { svg: square.svg(), description: "The tile, drawn as a square" },
        ];
        blocks.extend(self.note().map(Block::Prose));
        blocks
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
    pub(crate) fn rows(&self) -> [(&'static str, String, &Arrow); 4] {
        [
            ("initial", self.initial.terms.concat(), &self.initial.arrow),
            ("trigger", "none needed".into(), &self.trigger.arrow),
            ("effect", format!("⟨{}⟩", self.effect.terms.join(", ")), &self.effect.arrow),
            ("final", self.r#final.terms.concat(), &self.r#final.arrow),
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
        let [terms, arrow] = [terms, arrow.to_string()].map(|cell| shorten(&cell, CELL_WIDTH));
        format!("{border:10}{terms}{gap}{arrow}")
    });
    lines.join("\n")
}

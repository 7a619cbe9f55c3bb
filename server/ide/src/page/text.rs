//! Draws a page in lines of text, for a terminal or a side buffer.

use super::{Ink, Ladder, Line, Part, Piece, RUNG_WIDTH, Rung, SIDE_WIDTH, width};

/// Where paragraphs are wrapped.
const PAGE_WIDTH: usize = 68;

/// The widest that a column grows for the sake of one long cell.
const COLUMN_WIDTH: usize = 40;

pub(crate) fn lines(parts: &[Part]) -> Vec<Line> {
    let sections = parts.iter().map(|part| match part {
        Part::Heading(text) => vec![vec![Ink::Heading.on(text)]],
        Part::Paragraph(line) => wrap(line, PAGE_WIDTH),
        Part::Buttons(buttons) => {
            let framed = buttons
                .iter()
                .flat_map(|it| [Piece { text: format!("[{}]", it.text), ..it.clone() }, spaces(1)]);
            wrap(&framed.collect::<Line>(), PAGE_WIDTH)
        }
        Part::Table(rows) => table(rows),
        Part::Listing(lines) => lines.clone(),
        Part::Figure(ladder) => figure(ladder),
        Part::Beside(first, second) => [lines(first), lines(second)].join(&Line::new()),
    });
    let mut all = sections.filter(|it| !it.is_empty()).collect::<Vec<_>>().join(&Line::new());
    for line in &mut all {
        line.retain(|piece| !piece.text.is_empty());
        while line.pop_if(|piece| piece.text.trim().is_empty()).is_some() {}
        if let Some(last) = line.last_mut() {
            last.text.truncate(last.text.trim_end().len());
        }
    }
    all
}

fn spaces(count: usize) -> Piece {
    Ink::Plain.on(" ".repeat(count))
}

/// Breaks at spaces, but never inside something that can be chosen.
fn wrap(line: &[Piece], limit: usize) -> Vec<Line> {
    let (mut lines, mut current, mut used) = (Vec::new(), Line::new(), 0);
    for piece in line {
        for text in piece.text.split_inclusive(|c| c == ' ' && piece.action.is_none()) {
            let word = Piece { text: text.into(), ink: piece.ink, action: piece.action.clone() };
            let may_break = current.last().is_some_and(|last| last.text.ends_with(' '));
            if may_break && used + word.width() > limit && text != " " {
                lines.push(std::mem::take(&mut current));
                used = 0;
            }
            used += word.width();
            match current.last_mut() {
                Some(last) if (last.ink, &last.action) == (word.ink, &word.action) => {
                    last.text += text;
                }
                _ => current.push(word),
            }
        }
    }
    lines.push(current);
    lines
}

pub(crate) fn table(rows: &[Vec<Piece>]) -> Vec<Line> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widest = |column: usize| {
        let widths = rows.iter().filter_map(|row| Some(row.get(column)?.width()));
        widths.filter(|&width| width <= COLUMN_WIDTH).max().unwrap_or(0)
    };
    let widths: Vec<_> = (0..columns).map(widest).collect();
    let pad = |(cell, width): (&Piece, &usize)| {
        [cell.clone(), spaces(width.saturating_sub(cell.width()) + 2)]
    };
    rows.iter().map(|row| row.iter().zip(&widths).flat_map(pad).collect()).collect()
}

fn figure(ladder: &Ladder) -> Vec<Line> {
    let triggers = ladder.rows.iter().map(|row| row.trigger.main.cut(SIDE_WIDTH).width());
    let margin = triggers.max().map_or(0, |width| width + 1);
    let labels = ladder.rungs().map(|rung| rung.label.main.cut(RUNG_WIDTH).width() + 7);
    let headings = ladder.rows.iter().map(|row| width(&row.heading()) + 4);
    let details = ladder.rows.iter().flat_map(|row| &row.details).map(|line| width(line) + 4);
    let inner = labels.chain(headings).chain(details).fold(16, usize::max);

    let rung = |rung: &Rung, ink: Ink| {
        let ([west, east], label) = (&rung.corners, rung.label.main.cut(RUNG_WIDTH));
        let west = ink.on(format!("{west} ◀─ "));
        let shaft = "─".repeat((inner + 1).saturating_sub(west.width() + label.width() + 2));
        vec![spaces(margin), west, label, ink.on(format!(" {shaft} {east}"))]
    };
    let mut lines = vec![rung(&ladder.top, Ink::Frame)];
    for row in &ladder.rows {
        let (ink, wall) = if row.is_missing { (Ink::Missing, "┆") } else { (Ink::Frame, "│") };
        let walled = |left: Piece, inside: Line, right: Piece| {
            let (indent, rest) =
                (margin - left.width() - 1, inner.saturating_sub(width(&inside) + 2));
            let before = vec![spaces(indent), left, ink.on(format!(" {wall}  "))];
            [before, inside, vec![spaces(rest), ink.on(format!("{wall} ")), right]].concat()
        };
        let [trigger, effect] = [&row.trigger, &row.effect].map(|it| it.main.cut(SIDE_WIDTH));
        lines.push(walled(trigger, row.heading(), effect));
        let formula = row.mosaic.iter().flat_map(|it| wrap(&it.formula(), inner - 6));
        let inside = formula.chain(row.details.iter().cloned());
        lines.extend(inside.map(|line| walled(Piece::default(), line, Piece::default())));
        lines.push(rung(&row.bottom, ink));
    }
    lines
}

//! Writes a figure as a LaTeX document with `tikz-cd` diagrams, which `pdflatex` can compile.

use super::{EXPORTED_WIDTH, Label, Ladder, Piece, Row, Rung, width};

/// As many rows as fit on a page. A longer figure goes on in another diagram.
const ROWS: usize = 8;

/// The width of A4 paper in ems. The paper grows for a wider figure.
const PAPER: usize = 60;

const PREAMBLE: &str = r"\usepackage{amssymb}
\usepackage{tikz-cd}
\pagestyle{empty}
\begin{document}
";

pub(super) fn document(ladder: &Ladder) -> String {
    let labels = ladder.rungs().flat_map(|it| it.label.cut(EXPORTED_WIDTH)).map(|it| it.width());
    let names = ladder.rows.iter().map(|row| width(&row.title()));
    let ems = labels.chain(names).fold(8, usize::max) / 2 + 1;
    let sides = ladder.rows.iter().flat_map(|row| row.effect.cut(EXPORTED_WIDTH));
    let paper = PAPER.max(ems + sides.map(|it| it.width()).max().unwrap_or(0) / 2 + 20);
    let geometry =
        format!("\\usepackage[paperwidth={paper}em, paperheight=297mm, margin=15mm]{{geometry}}");
    let mut text = format!("\\documentclass{{article}}\n{geometry}\n{PREAMBLE}");
    let mut top = &ladder.top;
    if ladder.rows.is_empty() {
        text += &diagram(top, &[], ems);
    }
    for rows in ladder.rows.chunks(ROWS) {
        text += &diagram(top, rows, ems);
        for row in rows {
            for line in row.mosaic.iter().map(|it| it.formula()).chain(row.store.clone()) {
                let [name, formula] = [row.title(), line].map(|it| math(&it));
                text += &format!("\n\\noindent ${name}$: ${formula}$\n\n");
            }
            top = &row.bottom;
        }
    }
    text + "\\end{document}\n"
}

fn diagram(top: &Rung, rows: &[Row], ems: usize) -> String {
    let mut text = format!("\\[\\begin{{tikzcd}}[column sep={ems}em, row sep=4.2em]\n");
    text += &rung(top, None);
    for row in rows {
        text += &format!(" \\\\\n{}", rung(&row.bottom, Some(row)));
    }
    text + "\n\\end{tikzcd}\\]\n"
}

/// A line of the matrix, with the sides and the name of the row above it.
fn rung(rung: &Rung, above: Option<&Row>) -> String {
    let [mut west, mut east] =
        rung.corners.each_ref().map(|it| format!("\\mathsf{{{}}}", notation(it)));
    let style = if above.is_some_and(|row| row.is_missing) { ", red, dashed" } else { "" };
    let [main, note] = rung.label.cut(EXPORTED_WIDTH).map(|it| math(&[it]));
    let note = if note.is_empty() { note } else { format!(", \"{{{note}}}\"") };
    east += &format!("\n    \\arrow[l{style}, \"{{{main}}}\"'{note}]");
    if let Some(row) = above {
        west += &format!("\n    \\arrow[u{style}, \"{{{}}}\"]", side(&row.trigger));
        let colour = if row.is_missing { ", red" } else { "" };
        let name = math(&row.title());
        west += &format!("\n    \\arrow[ur, phantom{colour}, \"{{\\scriptstyle {name}}}\"]");
        east += &format!("\n    \\arrow[u{style}, \"{{{}}}\"']", side(&row.effect));
    }
    format!("  {west}\n  & {east}")
}

fn side(label: &Label) -> String {
    match label.cut(EXPORTED_WIDTH).map(|it| math(&[it])) {
        [main, note] if note.is_empty() => main,
        [main, note] => {
            format!("{{\\scriptstyle\\mathstrut {main} \\atop \\scriptstyle\\mathstrut {note}}}")
        }
    }
}

fn math(line: &[Piece]) -> String {
    notation(&line.iter().map(|piece| piece.text.as_str()).collect::<String>())
}

const LOW: &str = "₀₁₂₃₄₅₆₇₈₉";
const HIGH: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Word,
    Subscript,
    Superscript,
    Space,
    Sign,
}

fn class(c: char) -> Class {
    match c {
        _ if c.is_ascii_alphanumeric() || c == '_' => Class::Word,
        _ if LOW.contains(c) => Class::Subscript,
        _ if HIGH.contains(c) => Class::Superscript,
        ' ' => Class::Space,
        _ => Class::Sign,
    }
}

/// The paper's signs become commands. All else stays text, whatever it spells.
fn notation(text: &str) -> String {
    let characters: Vec<char> = text.replace("D\u{302}", "\u{302}").chars().collect();
    let runs: Vec<_> = characters.chunk_by(|&a, &b| class(a) == class(b)).collect();
    let written = runs.iter().enumerate().map(|(at, run)| {
        let [before, after] =
            [at.wrapping_sub(1), at + 1].map(|it| runs.get(it).map(|it| class(it[0])));
        let script = |mark: char, digits: &str| {
            let values = run.iter().filter_map(|&c| digits.chars().position(|digit| digit == c));
            // TeX refuses two scripts on one base.
            let base = if matches!(before, Some(Class::Word | Class::Sign)) { "" } else { "{}" };
            format!("{base}{mark}{{{}}}", values.map(|it| it.to_string()).collect::<String>())
        };
        match class(run[0]) {
            Class::Word if run.len() == 1 && run[0] != '_' => run[0].into(),
            Class::Word => format!("\\mathit{{{}}}", String::from_iter(*run).replace('_', "\\_")),
            Class::Subscript => script('_', LOW),
            Class::Superscript => script('^', HIGH),
            Class::Space if [before, after] == [Some(Class::Word); 2] => "\\ ".into(),
            Class::Space => " ".into(),
            Class::Sign => run.iter().map(|&c| sign(c)).collect(),
        }
    });
    written.collect()
}

fn sign(c: char) -> String {
    let command = match c {
        '⊗' => r"\otimes ",
        '∇' => r"\nabla ",
        'γ' => r"\gamma ",
        'ε' => r"\epsilon ",
        '∧' => r"\wedge ",
        '□' => r"\Box ",
        '⟨' => r"\langle ",
        '⟩' => r"\rangle ",
        '…' => r"\ldots ",
        '∗' => r"\ast ",
        '·' => r"\cdot ",
        '\u{302}' => r"\hat{D}",
        _ if "()[]|,;.:!?=<>+-*/".contains(c) => return c.into(),
        // By its place in the typewriter font, where TeX cannot act on it.
        _ if c.is_ascii() => return format!("\\mathtt{{\\mathchar{}}}", 0x7000 + c as u32),
        // The standard fonts lack it, so it is spelled as Prolog would escape it.
        _ => return notation(&format!("\\x{:X}\\", c as u32)),
    };
    command.into()
}

//! `tilelp tiles`: each clause's tile, and the basis.

use std::io;
use std::path::Path;

use serde::Serialize;
use tilelp_ide::{Borders, Style, TileSystem};
use unicode_width::UnicodeWidthStr;

use super::Status;
use crate::arguments::Reading;
use crate::failure::Failure;
use crate::output::{FAINT, INDENT, Output, STRONG};
use crate::{json, sources};

/// The most decompositions that are listed of one head.
const DECOMPOSITIONS: usize = 64;

#[derive(Serialize)]
struct Report<'a> {
    tiles: Vec<ClauseTile<'a>>,
    basis: Vec<BasicTile<'a>>,
    skipped: Vec<Skipped<'a>>,
    diagnostics: Vec<json::Diagnostic>,
}

#[derive(Serialize)]
struct ClauseTile<'a> {
    name: &'a str,
    line: usize,
    predicate: String,
    variables: &'a [String],
    #[serde(flatten)]
    borders: json::Borders<'a>,
    #[serde(flatten)]
    encoded: Option<Encoded<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    decompositions: Option<Decompositions<'a>>,
}

#[derive(Serialize)]
struct Encoded<'a> {
    encoding: String,
    guard: &'a [String],
    tell: &'a [String],
    store: Option<serde_json::Value>,
}

impl<'a> Encoded<'a> {
    fn of(tile: &'a tilelp_ide::ClauseTile) -> Option<Self> {
        let encoded = tile.encoded.as_ref()?;
        let store = encoded.store_tile().map(|tile| {
            let [initial, trigger, effect, last] = tile.borders;
            serde_json::json!({
                "name": tile.name, "initial": initial, "trigger": trigger, "effect": effect,
                "final": last, "condition": tile.condition,
            })
        });
        Some(Self {
            encoding: encoded.encoding.to_string(),
            guard: &encoded.guard,
            tell: &encoded.tell,
            store,
        })
    }
}

#[derive(Serialize)]
struct Decompositions<'a> {
    found: Vec<Decomposition<'a>>,
    complete: bool,
}

#[derive(Serialize)]
struct Decomposition<'a> {
    initial: json::Border<'a>,
    effect: json::Border<'a>,
}

impl<'a> From<&'a tilelp_ide::Decompositions> for Decompositions<'a> {
    fn from(all: &'a tilelp_ide::Decompositions) -> Self {
        let found = all.found.iter();
        let found = found
            .map(|it| Decomposition { initial: (&it.initial).into(), effect: (&it.effect).into() });
        Self { found: found.collect(), complete: all.is_complete }
    }
}

#[derive(Serialize)]
struct BasicTile<'a> {
    name: &'a str,
    #[serde(flatten)]
    borders: json::Borders<'a>,
}

#[derive(Serialize)]
struct Skipped<'a> {
    name: &'a str,
    line: usize,
    reason: &'a str,
}

pub(crate) fn execute(
    file: &Path,
    decomposes: bool,
    reading: &Reading,
    output: &mut Output,
) -> Result<Status, Failure> {
    let snapshot = sources::load(file, reading)?;
    let errors = snapshot.syntax_errors();
    let most = if decomposes { DECOMPOSITIONS } else { 0 };
    if output.is_json() {
        output.json(&report(
            &snapshot.tiles(Style::Exact, most),
            decomposes,
            json::diagnostics(&errors),
        ))?;
    } else {
        output.diagnostics(&errors)?;
        let system = snapshot.tiles(Style::Readable, most);
        for tile in &system.clauses {
            output.lines(STRONG, "", &format!("{}:{}", snapshot.document().name(), tile.line))?;
            output.blocks(INDENT, &tile.describe())?;
            if decomposes && tile.borders.is_ok() {
                output.page(INDENT, &tile.describe_decompositions())?;
            }
        }
        print_basis(&system.basis, output)?;
    }
    Ok(Status::of(&errors))
}

fn report(system: &TileSystem, decomposes: bool, diagnostics: Vec<json::Diagnostic>) -> Report<'_> {
    let basis = system.basis.iter().map(|(name, it)| BasicTile { name, borders: it.into() });
    let mut report =
        Report { tiles: Vec::new(), basis: basis.collect(), skipped: Vec::new(), diagnostics };
    for tile in &system.clauses {
        let (name, line) = (&tile.name, tile.line);
        match &tile.borders {
            Ok(borders) => report.tiles.push(ClauseTile {
                name,
                line,
                predicate: tile.predicate.to_string(),
                variables: &tile.variables,
                borders: borders.into(),
                encoded: Encoded::of(tile),
                decompositions: decomposes.then(|| (&tile.decompositions).into()),
            }),
            Err(reason) => report.skipped.push(Skipped { name, line, reason }),
        }
    }
    report
}

/// The widest that a column grows for the sake of one long name.
const COLUMN_WIDTH: usize = 24;

fn print_basis(basis: &[(String, Borders)], output: &mut Output) -> io::Result<()> {
    let heading = ["", "initial", "trigger", "effect", "final"].map(String::from);
    let rows = basis.iter().map(|(name, Borders { initial, trigger, effect, r#final })| {
        let [a, b, c, d] = [initial, trigger, effect, r#final].map(|it| it.arrow.to_string());
        [name.clone(), a, b, c, d]
    });
    let rows: Vec<_> = std::iter::once(heading).chain(rows).collect();
    let widths: [usize; 5] = std::array::from_fn(|column| {
        rows.iter().map(|row| row[column].width()).max().unwrap_or(0).min(COLUMN_WIDTH)
    });
    output.lines(STRONG, "", "The basis, from which every pullback is pasted")?;
    rows.iter().enumerate().try_for_each(|(index, row)| {
        let pad = |(cell, width): (&String, usize)| {
            format!("{cell}{}", " ".repeat(width.saturating_sub(cell.width()) + 3))
        };
        let style = if index == 0 { FAINT } else { anstyle::Style::new() };
        output.lines(style, INDENT, &row.iter().zip(widths).map(pad).collect::<String>())
    })
}

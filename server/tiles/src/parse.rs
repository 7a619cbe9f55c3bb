//! Reads arrows, in the paper's notation and in the one that can be typed.
//!
//! The text gives neither the arity of a symbol nor the sorts of an identity. They are worked out
//! backwards from the wires that the arrow must give.

mod syntax;

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::{Arrow, Interface, MAX_SIZE, Symbol};
use syntax::{Expression, Shape};

/// The most readings of one text.
const READINGS: usize = 256;

/// Why a text is not an arrow.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct ParseError {
    /// The bytes of the text that are at fault.
    pub span: Range<usize>,
    /// What is wrong, in plain words.
    pub message: String,
}

type Scope<'a> = FxHashMap<&'a str, Vec<&'a Symbol>>;

/// Every arrow into `target` that `text` spells with these symbols: at least one, and several only
/// where symbols share a name. `f/2` picks one of those.
///
/// # Errors
/// If the text is malformed, names an unknown symbol, or joins wires that do not fit.
pub fn parse_arrow<'a>(
    text: &str,
    symbols: impl IntoIterator<Item = &'a Symbol>,
    target: &Interface,
) -> Result<Vec<Arrow>, ParseError> {
    let mut scope = Scope::default();
    for symbol in symbols {
        let namesakes = scope.entry(symbol.name()).or_default();
        if !namesakes.contains(&symbol) {
            namesakes.push(symbol);
        }
    }
    let read = |is_paper| readings(&syntax::read(text, &scope, is_paper)?, target);
    // Without a sign of the paper's, a text may be in either notation.
    read(syntax::has_paper_signs(text)).or_else(|error| read(true).map_err(|_| error))
}

fn readings(expression: &Expression, target: &Interface) -> Result<Vec<Arrow>, ParseError> {
    let error = |message: String| ParseError { span: expression.span.clone(), message };
    if expression.wires != target.len() {
        let (gives, needed) = (wires(expression.wires), wires(target.len()));
        return Err(error(format!("this gives {gives}, in a place for {needed}")));
    }
    let found = match &expression.shape {
        Shape::Identity => return Ok(vec![Arrow::identity(target.clone())]),
        Shape::OneOf(arrows) => {
            let found: Vec<_> = arrows.iter().filter(|it| it.target() == target).cloned().collect();
            let gives = arrows[0].target();
            if found.is_empty() {
                return Err(error(format!("this gives {gives}, in a place for {target}")));
            }
            return Ok(found);
        }
        Shape::Parallel(factors) => {
            let (mut found, mut rest) = (vec![Vec::new()], target.clone());
            for factor in factors {
                let own;
                (own, rest) = rest.split_at(factor.wires);
                let arrows = readings(factor, &own)?;
                found = extend(found, factor, |_| Ok(arrows.clone()))?;
            }
            found.into_iter().map(Arrow::par).collect::<Result<Vec<_>, _>>()
        }
        Shape::Sequence(layers) => {
            let mut found = vec![Vec::new()];
            for layer in layers.iter().rev() {
                // Readings mostly agree on their wires, and nesting must not multiply the work.
                let mut known = FxHashMap::default();
                found = extend(found, layer, |later| {
                    let wires = later.last().map_or(target, Arrow::source);
                    known.entry(wires.clone()).or_insert_with(|| readings(layer, wires)).clone()
                })?;
            }
            found.into_iter().map(|layers| Arrow::seq(layers.into_iter().rev())).collect()
        }
    };
    match found.map_err(|limit| error(limit.to_string()))? {
        found if found.iter().all(|it| it.source().len() <= MAX_SIZE) => Ok(found),
        _ => Err(error(format!("this takes more than {MAX_SIZE} wires"))),
    }
}

/// Goes on from each partial reading in each way that `next` gives. It is an error if none can.
fn extend(
    partial: Vec<Vec<Arrow>>,
    part: &Expression,
    mut next: impl FnMut(&[Arrow]) -> Result<Vec<Arrow>, ParseError>,
) -> Result<Vec<Vec<Arrow>>, ParseError> {
    let (mut longer, mut first_error) = (Vec::new(), None);
    for mut reading in partial {
        match next(&reading) {
            Ok(mut arrows) => {
                let last = arrows.pop();
                longer.extend(arrows.into_iter().map(|it| [&reading[..], &[it]].concat()));
                reading.extend(last);
                longer.push(reading);
            }
            Err(error) => _ = first_error.get_or_insert(error),
        }
        if longer.len() > READINGS {
            let message = "this can be read in too many ways; write arities, as in f/2".into();
            return Err(ParseError { span: part.span.clone(), message });
        }
    }
    first_error.filter(|_| longer.is_empty()).map_or(Ok(longer), Err)
}

fn wires(count: usize) -> String {
    if count == 1 { "1 wire".into() } else { format!("{count} wires") }
}

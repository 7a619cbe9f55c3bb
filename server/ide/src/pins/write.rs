//! Writes a goal's results under it, as pinned answers.

use tilelp_syntax::{Span, quote};

use super::UNHANDLED;
use crate::comments::is_remark;
use crate::solution::End;
use crate::{Solution, TextEdit};

/// The most bytes of a value that is worth writing into a file.
const VALUE_BYTES: usize = 4096;

const MARK: &str = "%@ ";

/// The edit that pins the results, or replaces the pinned ones; `None` if nothing is known.
pub(crate) fn edit(solution: &Solution) -> Option<TextEdit> {
    let goal = solution.goal();
    let document = goal.snapshot().document();
    let (lines, newline) = (lines(solution)?, document.line_ending());
    let indent = |offset| {
        let before = document.slice(Span::new(document.line_span(offset).start, offset));
        before.chars().take_while(|c| c.is_whitespace()).collect::<String>()
    };

    if let Some(span) = goal.pinned_span() {
        let mark = if document.slice(span).starts_with('%') { MARK } else { "" };
        let separator = format!("{newline}{}{mark}", indent(span.start));
        return Some(TextEdit { span, text: format!("{mark}{}", lines.join(&separator)) });
    }
    let span = goal.span()?;
    let separator = format!("{newline}{}{MARK}", indent(span.start));
    let text = format!("{separator}{}", lines.join(&separator));
    let line_end = document.line_span(span.end).end;
    let rest = document.slice(Span::new(span.end, line_end));
    // A comment stays on the goal's line. Anything else there goes below the answers.
    Some(if rest.trim().is_empty() || is_remark(&rest) {
        TextEdit { span: Span::new(line_end, line_end), text }
    } else {
        let gap = (rest.len() - rest.trim_start().len()) as u32;
        TextEdit { span: Span::new(span.end, span.end + gap), text: format!("{text}{newline}") }
    })
}

fn lines(solution: &Solution) -> Option<Vec<String>> {
    let printed = solution.answers().iter().map(|answer| answer.top_level(VALUE_BYTES));
    let mut lines: Vec<_> = printed.take_while(|it| !it.cut).map(|it| it.text).collect();
    let whole = lines.len() == solution.answers().len();
    match &solution.facts().end {
        End::Complete if whole => {}
        End::NoAnswer(..) => lines.push("false".into()),
        End::Error(thrown) if whole => lines.push(match thrown.kind.as_str() {
            UNHANDLED => "throw(_)".into(),
            kind if kind.ends_with("_error") => quote(kind).into(),
            // By itself, any other name would be read as a constraint.
            kind => format!("error({}, _)", quote(kind)),
        }),
        _ if lines.is_empty() => return None,
        _ => lines.push("...".into()),
    }
    let (last, others) = lines.split_last_mut()?;
    others.iter_mut().for_each(|line| line.push_str(" ;"));
    // A full stop would become part of a name made of symbols.
    let apart = !last.ends_with(|c: char| c.is_alphanumeric() || ")]}'\"_".contains(c));
    last.push_str(if apart { " ." } else { "." });
    Some(lines)
}

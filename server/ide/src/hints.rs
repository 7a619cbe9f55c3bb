//! The answers that show beside each goal, and the verdict beside each `% @equiv`.

use tilelp_syntax::Span;

use crate::analysis::Run;
use crate::wording::shorten;
use crate::{Analysis, Answer, PinStatus, Solution, Verdict};

/// Answers are added for as long as they fit in this many characters.
const WIDTH: usize = 72;

/// The most bytes of one value.
const VALUE_BYTES: usize = 48;

/// A label to show in the text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hint {
    /// The byte before which it shows.
    pub offset: u32,
    /// One line.
    pub label: String,
}

impl Analysis {
    /// The hints of the goals, the claims and the tests that end in `span`.
    pub fn hints(&self, span: Span) -> Vec<Hint> {
        let hint = |run: &Run| {
            let offset = run.goal().span().map(|goal| goal.end).filter(|&end| span.touches(end))?;
            let label = match run {
                Run::Searching(_, answers) if answers.is_empty() => "searching…".into(),
                Run::Searching(_, answers) => first_answers(answers, Some("…")),
                Run::Solved(solution) => label(solution)?,
            };
            Some(Hint { offset, label })
        };
        let verdicts = self.claims().iter().filter_map(|claim| {
            let label = match &claim.status {
                PinStatus::Passed => "✓".into(),
                PinStatus::Unknown(why) => format!("unknown: {}", shorten(why, WIDTH)),
                PinStatus::Failed(_) => return None,
            };
            Some(Hint { offset: claim.place.span.end, label }).filter(|it| span.touches(it.offset))
        });
        let mut hints: Vec<_> = self.runs_in(span).filter_map(hint).chain(verdicts).collect();
        hints.extend(self.tests().iter().filter_map(|test| test.hint(span)));
        hints.sort_by_key(|hint| hint.offset);
        hints
    }
}

/// A failure or an error has a diagnostic instead, unless it was expected.
fn label(solution: &Solution) -> Option<String> {
    let holds = solution.pin() == Some(PinStatus::Passed);
    let error = solution.error().map(|thrown| thrown.kind.as_str());
    let label = match solution.verdict() {
        Verdict::Answers => {
            let rest = (!solution.is_complete()).then(|| error.unwrap_or("…"));
            first_answers(solution.answers(), rest)
        }
        Verdict::NoAnswer | Verdict::Error if !holds => return None,
        Verdict::NoAnswer | Verdict::Error => error.unwrap_or("false").into(),
        Verdict::Unknown => format!("unknown: {}", solution.stop()?),
    };
    Some(if holds { format!("{label} ✓") } else { label })
}

fn first_answers<'a>(answers: &'a [Answer], mut rest: Option<&'a str>) -> String {
    let mut parts = Vec::new();
    let mut width = 0;
    for answer in answers {
        let text = answer.top_level(VALUE_BYTES).text;
        width += text.chars().count() + " ; ".len();
        if width > WIDTH && !parts.is_empty() {
            rest = Some("…");
            break;
        }
        parts.push(shorten(&text, WIDTH));
    }
    let missed = answers[..parts.len()].iter().filter(|answer| !answer.prolog_finds_it()).count();
    let note = match missed {
        0 => String::new(),
        1 if parts.len() == 1 => "  (Prolog would not find this)".into(),
        _ if missed == parts.len() => "  (Prolog would not find these)".into(),
        _ => format!("  (Prolog would find only the first{})", count(parts.len() - missed)),
    };
    parts.extend(rest.map(String::from));
    parts.join(" ; ") + &note
}

fn count(found: usize) -> String {
    if found == 1 { String::new() } else { format!(" {found}") }
}

//! The answers that show beside each goal, and the verdict beside each `% @equiv`.

use tilelp_engine::Limits;
use tilelp_syntax::Span;

use crate::analysis::Run;
use crate::wording::shorten;
use crate::{Analysis, Answer, PinStatus, Solution, Verdict};

/// Which hints show, and how long they are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inline {
    /// Those of goals.
    pub answers: bool,
    /// Those of claims and of plunit tests.
    pub tests: bool,
    /// Answers are added for as long as they fit in this many characters.
    pub width: usize,
}

impl Default for Inline {
    fn default() -> Self {
        Self { answers: true, tests: true, width: 72 }
    }
}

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
        self.chosen_hints(span, Inline::default())
    }

    /// Those of the [`hints`](Self::hints) that `inline` asks for.
    pub fn chosen_hints(&self, span: Span, inline: Inline) -> Vec<Hint> {
        let width = inline.width;
        let hint = |run: &Run| {
            let offset = run.goal().span().map(|goal| goal.end).filter(|&end| span.touches(end))?;
            let label = match run {
                Run::Searching(_, answers) if answers.is_empty() => "searching…".into(),
                Run::Searching(_, answers) => first_answers(answers, Some("…"), width),
                Run::Solved(solution) => label(solution, width)?,
            };
            Some(Hint { offset, label })
        };
        let verdicts = self.claims().iter().filter_map(|claim| {
            let label = match &claim.status {
                PinStatus::Passed => "✓".into(),
                PinStatus::Unknown(why) => format!("unknown: {}", shorten(why, width)),
                PinStatus::Failed(_) => return None,
            };
            Some(Hint { offset: claim.place.span.end, label }).filter(|it| span.touches(it.offset))
        });
        let mut hints = Vec::new();
        if inline.answers {
            hints.extend(self.runs_in(span).filter_map(hint));
        }
        if inline.tests {
            hints.extend(verdicts.chain(self.tests().iter().filter_map(|it| it.hint(span, width))));
        }
        hints.sort_by_key(|hint| hint.offset);
        hints
    }
}

/// A failure or an error has a diagnostic instead, unless it was expected.
fn label(solution: &Solution, width: usize) -> Option<String> {
    let holds = solution.pin() == Some(PinStatus::Passed);
    let error = solution.error().map(|thrown| thrown.kind.as_str());
    let label = match solution.verdict() {
        Verdict::Answers => {
            let rest = (!solution.is_complete()).then(|| error.unwrap_or("…"));
            first_answers(solution.answers(), rest, width)
        }
        Verdict::NoAnswer | Verdict::Error if !holds => return None,
        Verdict::NoAnswer | Verdict::Error => error.unwrap_or("false").into(),
        Verdict::Unknown => format!("unknown: {}", solution.stop()?),
    };
    Some(if holds { format!("{label} ✓") } else { label })
}

fn first_answers<'a>(answers: &'a [Answer], mut rest: Option<&'a str>, room: usize) -> String {
    let mut parts = Vec::new();
    let mut width = 0;
    for answer in answers {
        let text = answer.top_level(room * 2 / 3).text;
        width += text.chars().count() + " ; ".len();
        if width > room && !parts.is_empty() {
            rest = Some("…");
            break;
        }
        parts.push(shorten(&text, room));
    }
    let missed = answers[..parts.len()].iter().filter(|answer| !answer.prolog_finds_it()).count();
    let note = match missed {
        0 => String::new(),
        1 if parts.len() == 1 => "  (Prolog would not find this)".into(),
        _ if missed == parts.len() => "  (Prolog would not find these)".into(),
        _ => format!("  (Prolog would find only the first{})", count(parts.len() - missed)),
    };
    // Otherwise nothing here would change when more answers are asked for.
    let many = answers.len() > parts.len().max(Limits::default().answers);
    let tally = if many { format!("  ({} found)", answers.len()) } else { String::new() };
    let is_open = answers[..parts.len()].iter().any(|answer| !answer.is_satisfiable());
    let doubt = if is_open { "  (not known to be satisfiable)" } else { "" };
    parts.extend(rest.map(String::from));
    parts.join(" ; ") + &tally + doubt + &note
}

fn count(found: usize) -> String {
    if found == 1 { String::new() } else { format!(" {found}") }
}

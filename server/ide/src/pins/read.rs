//! Reads pinned answers.

use rustc_hash::FxHashSet;
use tilelp_syntax::{Operators, Shape, Subterm, SyntaxError, Term};

use super::{Pin, PinStatus, Sequel, UNHANDLED};

/// What Scryer's and Trealla's answers may say beyond bindings.
const UNCHECKED: [&str; 3] = ["maybe", "outputs", "sto"];

impl Pin {
    /// Reads the `text` under `goal`. One that makes no sense has failed.
    pub(crate) fn read(
        text: &str,
        goal: &Term,
        operators: &Operators,
        read_term: impl Fn(&str) -> Result<Term, SyntaxError>,
    ) -> Result<Self, PinStatus> {
        let fault = |why: &str| PinStatus::Failed(format!("cannot read the pinned answers: {why}"));
        let (text, written) = split_sequel(text);
        // With `false` for an answer that was split off, what is left is a disjunction again.
        let text = if written.is_some() { format!("{text} false") } else { text.to_owned() };
        let term = read_term(&text).map_err(|error| fault(&error.message))?;

        let mut answers: Vec<_> = term.root().operands(";").collect();
        let last = answers.last().and_then(|&last| sequel(last));
        if last.is_some() {
            answers.pop();
        }
        let names: FxHashSet<_> = goal.variables().iter().map(|name| name.as_str()).collect();
        for part in answers.iter().flat_map(|answer| answer.operands(",")) {
            match part.matches("=").map(|[left, _]| left.shape()) {
                Some(Shape::Variable(variable)) => {
                    let name = &term.variables()[variable.index()];
                    if !names.contains(name.as_str()) {
                        return Err(fault(&format!("{name} is not a variable of the goal")));
                    }
                }
                _ if part.matches::<0>("true").is_some() => {}
                _ if let Some((name, _)) = part.callable()
                    && UNCHECKED.contains(&name) =>
                {
                    return Err(PinStatus::Unknown(format!("tilelp does not check `{name}`")));
                }
                None if part.callable().is_some() && sequel(part).is_none() => {}
                _ => {
                    return Err(fault(
                        "an answer is `true`, or equations and constraints such as `X = a, dif(Y, b)`",
                    ));
                }
            }
        }
        let answers = answers.into_iter().map(Subterm::id).collect();
        let sequel = written.or(last).unwrap_or(Sequel::Nothing);
        Ok(Self { term, operators: operators.clone(), answers, sequel })
    }
}

/// Splits off an end that is no term: an ellipsis, or SWI-Prolog's report of an error.
fn split_sequel(text: &str) -> (&str, Option<Sequel>) {
    let follows_answers = |before: &str| before.trim().is_empty() || before.trim().ends_with(';');
    if let Some((before, _)) = text.split_once("ERROR:")
        && follows_answers(before)
    {
        return (before, Some(Sequel::Error(None)));
    }
    let before = text.trim_end_matches(|c: char| c.is_whitespace() || matches!(c, '.' | '…'));
    let dots = &text[before.len()..];
    if (dots.contains("...") || dots.contains('…')) && follows_answers(before) {
        return (before, Some(Sequel::Anything));
    }
    (text, None)
}

/// What the last alternative expects, unless it is an answer.
fn sequel(last: Subterm<'_>) -> Option<Sequel> {
    let error = |kind: Option<&str>| Some(Sequel::Error(kind.map(String::from)));
    let (name, arguments) = last.callable()?;
    match (name, arguments.len()) {
        ("false" | "fail", 0) => Some(Sequel::Nothing),
        ("loops", 0) => Some(Sequel::Loop),
        ("error", 0) => error(None),
        ("error", 1 | 2) => error(arguments.at(0).callable().map(|(kind, _)| kind)),
        ("throw", 1) => error(Some(UNHANDLED)),
        _ if name.ends_with("_error") => error(Some(name)),
        _ => None,
    }
}

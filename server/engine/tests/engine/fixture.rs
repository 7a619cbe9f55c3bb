//! Runs goals, and prints what comes of them.

use std::time::Duration;

use tilelp_engine::{Cancellation, Limits, Outcome, Program, Rest, Sentence, Verdict, solve};
use tilelp_syntax::{Printer, SourceFile, Term};

pub(crate) fn program(text: &str) -> Program {
    Program::new(SourceFile::from(text))
}

pub(crate) fn goal(program: &Program, text: &str) -> Term {
    program.source().read_term(text).unwrap()
}

/// Long enough that the clock decides nothing, even on a loaded machine.
pub(crate) fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.time = Duration::from_secs(300);
    limits
}

pub(crate) fn outcome(program: &Program, text: &str, limits: &Limits) -> Outcome {
    solve(program, &goal(program, text), limits, &Cancellation::default(), &mut |_| {})
}

/// The verdict as a top level would put it.
pub(crate) fn show(program: &Program, outcome: &Outcome) -> String {
    let printer = Printer::new(program.source().operators()).limit(60);
    match &outcome.verdict {
        Verdict::Answers(answers) => {
            let found = answers.found.iter().map(|answer| {
                let named = answer.bindings().filter(|(name, _)| !name.starts_with('_'));
                let bindings = named.map(|(name, it)| format!("{name} = {}", printer.print(it)));
                let constraints = answer.constraints().map(|it| printer.print(it).to_string());
                let bindings: Vec<_> = bindings.chain(constraints).collect();
                if bindings.is_empty() { "true".into() } else { bindings.join(", ") }
            });
            let rest = match &answers.rest {
                Rest::Nothing => None,
                Rest::Error(thrown) => Some(thrown.kind.to_string()),
                Rest::Unknown(stop) => Some(format!("unknown: {stop}")),
                _ => Some("…".into()),
            };
            found.chain(rest).collect::<Vec<_>>().join(" ; ")
        }
        Verdict::NoAnswer(_) => "no answer".into(),
        Verdict::Error(thrown) => format!("{}: {}", thrown.kind, thrown.message),
        Verdict::Unknown(stop) => format!("unknown: {stop}"),
    }
}

#[track_caller]
pub(crate) fn check(text: &str, cases: &[(&str, &str)]) {
    let program = program(text);
    for (goal, expected) in cases {
        assert_eq!(show(&program, &outcome(&program, goal, &limits())), *expected, "?- {goal}.");
    }
}

pub(crate) fn line_of(text: &str, offset: u32) -> usize {
    text[..offset as usize].matches('\n').count() + 1
}

pub(crate) fn render(text: &str, sentence: &Sentence) -> String {
    sentence.render(|offset| line_of(text, offset))
}

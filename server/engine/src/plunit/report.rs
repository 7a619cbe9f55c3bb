//! Puts what the driver yields in plain words.

use tilelp_syntax::{Operators, Printer, Subterm};

use super::TestStatus;
use crate::errors::describe;

/// The most bytes of one term in a message.
const TERM_BYTES: usize = 200;

pub(super) fn status(result: Subterm<'_>, operators: &Operators) -> TestStatus {
    match result.callable() {
        Some(("passed", _)) => TestStatus::Passed,
        Some(("skipped", _)) => TestStatus::Skipped("its condition fails".into()),
        _ => TestStatus::Failed(failure(result, operators)),
    }
}

fn failure(result: Subterm<'_>, operators: &Operators) -> String {
    let printer = Printer::new(operators).spaced().limit(TERM_BYTES);
    let show = |term| printer.print(term);
    let parts: Vec<_> = result.arguments().iter().collect();
    match (result.callable().map_or("", |(name, _)| name), &*parts) {
        ("instance", &[generator, inner]) => {
            format!("for {}: {}", show(generator), failure(inner, operators))
        }
        ("raised", &[ball]) => describe(ball, operators, None).message,
        ("not_raised", &[expected, outcome]) => {
            let instead = match outcome.matches("raised") {
                Some([ball]) => format!("got {}", show(ball)),
                None => format!("the body {}", show(outcome)),
            };
            format!("expected the exception {}, but {instead}", show(expected))
        }
        ("untrue", &[check]) => {
            match ["==", "=", "=@=", "=:="].into_iter().find_map(|name| check.matches(name)) {
                Some([found, wanted]) => {
                    format!("expected {}, but got {}", show(wanted), show(found))
                }
                None => format!("{} does not hold", show(check)),
            }
        }
        ("succeeded", []) => "expected the body to fail, but it succeeded".into(),
        ("no_setup", []) => "its setup fails".into(),
        _ => "its body fails".into(),
    }
}

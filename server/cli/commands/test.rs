//! `tilelp test`: whether pinned answers, the claims of annotations and plunit tests still hold.

use std::io;

use serde::Serialize;
use tilelp_ide::{Cancellation, Goal, Limits, PinStatus, Place, TestStatus, counted};

use super::Status;
use crate::arguments::{Files, Reading};
use crate::failure::Failure;
use crate::output::{BAD, FAINT, GOOD, Output, STRONG, UNSURE};
use crate::{json, sources};

#[derive(Default, Serialize)]
struct Report {
    tests: Vec<Test>,
    diagnostics: Vec<json::Diagnostic>,
    unread: Vec<String>,
}

#[derive(Serialize)]
struct Test {
    name: String,
    status: Outcome,
    file: String,
    line: usize,
    message: Option<String>,
    /// What stands before its name, for people.
    #[serde(skip)]
    mark: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Outcome {
    Passed,
    Failed,
    Unknown,
    Skipped,
}

pub(crate) fn execute(
    arguments: &Files,
    reading: &Reading,
    output: &mut Output,
) -> Result<Status, Failure> {
    let mut report = Report::default();
    let (mut diagnostics, mut unread) = (Vec::new(), Vec::new());
    for snapshot in sources::load_all(&arguments.paths, reading, &mut unread) {
        // A syntax error may hide a test, so it must not pass unseen.
        diagnostics.extend(snapshot.syntax_errors());
        for goal in snapshot.goals().filter(Goal::is_pinned) {
            let limits = arguments.budget.apply(goal.limits());
            let solution = goal.solve(&limits, &Cancellation::default(), &mut |_| {});
            let Some(status) = solution.pin() else { continue };
            if matches!(status, PinStatus::Failed(_)) {
                diagnostics.extend(solution.diagnostics());
            }
            let mut test = Test::new("?- ", &goal.text(), &goal.place(), status);
            test.line = goal.line().unwrap_or(test.line);
            report.add(test, output)?;
        }
        let limits = arguments.budget.apply(Limits::default());
        let equivalences = snapshot.equiv_claims(&limits, &Cancellation::default());
        for (mark, claims) in [("the ", snapshot.tile_claims()), ("@equiv ", equivalences)] {
            for claim in claims {
                diagnostics.extend(claim.diagnostic);
                report.add(Test::new(mark, &claim.name, &claim.place, claim.status), output)?;
            }
        }
        for test in snapshot.unit_tests(&limits, &Cancellation::default()) {
            diagnostics.extend(test.diagnostic());
            report.add(Test::new("test ", &test.name, &test.place, test.status), output)?;
        }
    }
    report.unread = unread;
    if output.is_json() {
        report.diagnostics = json::diagnostics(&diagnostics);
        output.json(&report)?;
    } else {
        if !report.tests.is_empty() {
            output.newline()?;
        }
        output.diagnostics(&diagnostics)?;
        output.lines(STRONG, "", &summary(&report.tests))?;
    }
    // A test fails even where its mark is turned off.
    let has_failed = report.tests.iter().any(|it| it.status == Outcome::Failed);
    let status = if has_failed { Status::Findings } else { Status::of(&diagnostics) };
    Ok(status.unless(&report.unread))
}

impl Report {
    fn add(&mut self, test: Test, output: &mut Output) -> io::Result<()> {
        if !output.is_json() {
            test.print(output)?;
        }
        self.tests.push(test);
        Ok(())
    }
}

impl Test {
    fn new(mark: &'static str, name: &str, place: &Place, status: impl Into<TestStatus>) -> Self {
        let (status, message) = match status.into() {
            TestStatus::Passed => (Outcome::Passed, None),
            TestStatus::Failed(why) => (Outcome::Failed, Some(why)),
            TestStatus::Unknown(why) => (Outcome::Unknown, Some(why)),
            TestStatus::Skipped(why) => (Outcome::Skipped, Some(why)),
        };
        Self {
            name: name.lines().map(str::trim).collect::<Vec<_>>().join(" "),
            status,
            file: place.document.name().into(),
            line: place.document.line(place.span.start),
            mark,
            message,
        }
    }

    fn print(&self, output: &mut Output) -> io::Result<()> {
        match self.status {
            Outcome::Passed => output.text(GOOD, "passed   "),
            Outcome::Failed => output.text(BAD, "FAILED   "),
            Outcome::Unknown => output.text(UNSURE, "unknown  "),
            Outcome::Skipped => output.text(FAINT, "skipped  "),
        }?;
        output.text(FAINT, &format!("{}:{}  ", self.file, self.line))?;
        let why = self.message.as_ref().filter(|_| self.status != Outcome::Failed);
        let why = why.map(|why| format!("  ({why})")).unwrap_or_default();
        output.lines(anstyle::Style::new(), self.mark, &format!("{}.{why}", self.name))?;
        output.flush()
    }
}

fn summary(tests: &[Test]) -> String {
    if tests.is_empty() {
        return "There is no test. Pin a goal's answers under it, as in `%@ X = 1.`".into();
    }
    let [passed, failed, unknown, skipped] =
        [Outcome::Passed, Outcome::Failed, Outcome::Unknown, Outcome::Skipped]
            .map(|status| tests.iter().filter(|test| test.status == status).count());
    let skipped = if skipped == 0 { String::new() } else { format!(", {skipped} skipped") };
    format!(
        "{}: {passed} passed, {failed} failed, {unknown} unknown{skipped}.",
        counted(tests.len(), "test")
    )
}

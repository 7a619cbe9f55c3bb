//! The results of a file's plunit tests.

use tilelp_engine::{Cancellation, Limits, TestStatus};
use tilelp_syntax::Span;

use crate::diagnostics::failed_test;
use crate::wording::shorten;
use crate::{Diagnostic, Hint, PinStatus, Place, Snapshot};

/// A plunit test that has been run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct UnitTest {
    /// `unit:name`.
    pub name: String,
    /// Where its head is.
    pub place: Place,
    /// What came of it.
    pub status: TestStatus,
    /// Where its clause ends.
    end: u32,
}

impl Snapshot {
    /// Runs the file's plunit tests, each within `limits`.
    pub fn unit_tests(&self, limits: &Limits, cancellation: &Cancellation) -> Vec<UnitTest> {
        let results = tilelp_engine::run_tests(self.program(), limits, cancellation);
        let tests = results.into_iter().map(|result| UnitTest {
            name: result.name,
            place: self.document().place(result.head),
            status: result.status,
            end: result.clause.end,
        });
        tests.collect()
    }
}

impl From<PinStatus> for TestStatus {
    fn from(status: PinStatus) -> Self {
        match status {
            PinStatus::Passed => Self::Passed,
            PinStatus::Failed(why) => Self::Failed(why),
            PinStatus::Unknown(why) => Self::Unknown(why),
        }
    }
}

impl UnitTest {
    /// Its mark, if it failed.
    pub fn diagnostic(&self) -> Option<Diagnostic> {
        failed_test::check(self)
    }

    /// Its hint, if it ends in `span`, with at most `width` characters of a reason.
    pub(crate) fn hint(&self, span: Span, width: usize) -> Option<Hint> {
        let label = || match &self.status {
            TestStatus::Passed => "✓".into(),
            TestStatus::Failed(_) => "✗".into(),
            TestStatus::Unknown(why) => format!("unknown: {}", shorten(why, width)),
            TestStatus::Skipped(why) => format!("skipped: {}", shorten(why, width)),
        };
        span.touches(self.end).then(|| Hint { offset: self.end, label: label() })
    }
}

//! `failed-test`: a plunit test that does not do what its options expect.

use super::{Code, Diagnostic, Severity};
use crate::{TestStatus, UnitTest};

pub(crate) fn check(test: &UnitTest) -> Option<Diagnostic> {
    let TestStatus::Failed(why) = &test.status else { return None };
    let message = format!("the test {} fails: {why}", test.name);
    Some(Diagnostic::new(Severity::Error, Code::FailedTest, test.place.clone(), message))
}

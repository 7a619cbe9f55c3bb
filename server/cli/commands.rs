//! One module a command.

pub(crate) mod check;
pub(crate) mod completions;
pub(crate) mod derive;
pub(crate) mod equiv;
pub(crate) mod explain;
pub(crate) mod export;
pub(crate) mod fmt;
pub(crate) mod run;
pub(crate) mod semantics;
pub(crate) mod test;
pub(crate) mod tiles;

use std::process::ExitCode;

/// How a command ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Clean = 0,
    Findings = 1,
    CouldNotRun = 2,
}

impl Status {
    fn of<T>(findings: &[T]) -> Self {
        if findings.is_empty() { Self::Clean } else { Self::Findings }
    }

    /// The status, unless some file could not be read.
    fn unless(self, unread: &[String]) -> Self {
        if unread.is_empty() { self } else { Self::CouldNotRun }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

//! Why a command could not run.

use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::json;
use tilelp_ide::{DecodeError, Diagnostic};

use crate::commands::Status;
use crate::output::Output;
use crate::{excerpt, json};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error("cannot read {}: {}", .0.display(), reason(.1))]
    Unreadable(PathBuf, io::Error),
    #[error("cannot read {}: {}", .0.display(), .1)]
    NotSource(PathBuf, DecodeError),
    #[error("cannot write {}: {}", .0.display(), reason(.1))]
    Unwritable(PathBuf, io::Error),
    #[error("cannot write {} without changing its characters: save it in one encoding first", .0.display())]
    MixedEncodings(PathBuf),
    #[error("there is no .tlp, .pl, .plt, .pro or .prolog file in {}", .0.display())]
    NoSources(PathBuf),
    #[error("{}", .0.message)]
    BadGoal(Box<Diagnostic>),
    /// What the arguments name is not there.
    #[error("{0}")]
    Absent(String),
    #[error(transparent)]
    Json(#[from] serde_json::Error),
    #[error("{}", reason(.0))]
    System(#[from] io::Error),
}

impl Failure {
    /// Tells people on standard error, and tools on standard output.
    pub(crate) fn report(&self, output: &mut Output) -> Status {
        // Whoever closed the pipe has seen all that they wanted.
        if matches!(self, Self::System(error) if error.kind() == io::ErrorKind::BrokenPipe) {
            return Status::CouldNotRun;
        }
        if output.is_json() {
            let error = match self {
                Self::BadGoal(diagnostic) => json!(json::Diagnostic::from(&**diagnostic)),
                _ => json!({"message": self.to_string()}),
            };
            output.json(&json!({"error": error})).ok();
        }
        output.flush().ok();
        self.warn();
        Status::CouldNotRun
    }

    /// Tells people on standard error. If that fails, there is nowhere left to say so.
    pub(crate) fn warn(&self) {
        let text = match self {
            Self::BadGoal(diagnostic) => excerpt::render(diagnostic),
            _ => excerpt::error(&self.to_string()),
        };
        writeln!(anstream::stderr(), "{text}").ok();
    }
}

fn reason(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".into(),
        io::ErrorKind::IsADirectory => "it is a folder, not a file".into(),
        io::ErrorKind::PermissionDenied => "permission denied".into(),
        _ => error.to_string(),
    }
}

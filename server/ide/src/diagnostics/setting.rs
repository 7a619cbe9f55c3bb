//! `setting`: a `% @allow` or a `tilelp.toml` that cannot be obeyed.

use super::{Code, Diagnostic, Related, Severity};
use crate::{Place, Snapshot};

pub(crate) fn warning(place: Place, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Severity::Warning, Code::Setting, place, message)
}

/// An editor marks only the file that is open. So a mistake in the project's settings is marked on
/// its first line, and points to its own place.
pub(super) fn relayed(snapshot: &Snapshot, mistake: &Diagnostic) -> Diagnostic {
    let Diagnostic { place, message, .. } = mistake;
    let (file, line) = (place.document.file_name(), place.document.line(place.span.start));
    let first_line = snapshot.document().place(snapshot.document().line_span(0));
    warning(first_line, format!("line {line} of {file}: {message}"))
        .with_related([Related::new(place.clone(), message)])
}

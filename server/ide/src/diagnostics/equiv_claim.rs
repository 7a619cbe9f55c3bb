//! `equiv-claim`: a claim of equivalence that is refuted, or cannot be read.

use super::{Code, Diagnostic, Severity};
use crate::Place;

pub(crate) fn error(place: Place, message: &str) -> Diagnostic {
    Diagnostic::new(Severity::Error, Code::EquivClaim, place, message)
}

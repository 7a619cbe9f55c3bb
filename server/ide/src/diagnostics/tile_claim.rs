//! `tile-claim`: a claim about a border that the tile does not have.

use super::{Code, Diagnostic, Severity};
use crate::Place;

pub(crate) fn error(place: Place, message: &str) -> Diagnostic {
    Diagnostic::new(Severity::Error, Code::TileClaim, place, message)
}

//! `constraint`: a declaration of tokens or guards, or a guard, that means nothing.

use super::{Code, Diagnostic, Severity};
use crate::Snapshot;

pub(super) fn check(snapshot: &Snapshot) -> impl Iterator<Item = Diagnostic> {
    let own = snapshot.program().constraint_mistakes().into_iter();
    let own = own.filter(|it| it.span.range().end <= snapshot.source().len_bytes());
    own.map(|it| {
        let place = snapshot.document().place(it.span);
        Diagnostic::new(Severity::Error, Code::Constraint, place, it.message)
    })
}

//! `no-matching-head` and `dead-clause`: mistakes that the engine proves without a goal.

use rustc_hash::FxHashSet;
use tilelp_engine::{Cancellation, Finding, FindingKind};

use super::{Code, Diagnostic, Severity};
use crate::solution::End;
use crate::{Analysis, Snapshot};

const DEAD_CLAUSE: &str = "this clause never succeeds: ";

/// The findings, but for a dead clause that a goal's failure explains in the same words: one
/// mistake gets one mark.
pub(super) fn not_yet_told(analysis: &Analysis) -> impl Iterator<Item = &Diagnostic> {
    let told = analysis.solutions().filter_map(|solution| match &solution.facts().end {
        End::NoAnswer(_, why) => Some(analysis.snapshot().render(&why.sentence)),
        _ => None,
    });
    let told: FxHashSet<_> = told.collect();
    analysis.findings().iter().filter(move |finding| {
        finding.message.strip_prefix(DEAD_CLAUSE).is_none_or(|why| !told.contains(why))
    })
}

impl Snapshot {
    /// The calls that no head can match, and the clauses that can never succeed. It is bounded,
    /// but may take as long as a goal.
    pub fn findings(&self, cancellation: &Cancellation) -> Vec<Diagnostic> {
        let convert = |finding: &Finding| {
            let (code, lead) = match finding.kind {
                FindingKind::NoMatchingHead => (Code::NoMatchingHead, ""),
                FindingKind::DeadClause => (Code::DeadClause, DEAD_CLAUSE),
                _ => return None,
            };
            let place = self.document().place(finding.span);
            let message = format!("{lead}{}", self.render(&finding.sentence));
            let related = self.related(&finding.related);
            Some(Diagnostic::new(Severity::Warning, code, place, message).with_related(related))
        };
        let found = self.lineage().findings.lock().update(self.program(), cancellation);
        found.iter().filter_map(convert).collect()
    }
}

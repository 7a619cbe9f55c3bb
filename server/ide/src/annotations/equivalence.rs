//! Reads and checks `% @equiv A ~ B.`

use tilelp_engine::{Bound, Cancellation, Limits};
use tilelp_syntax::{EquivAnnotation, Span};

use super::Claim;
use crate::diagnostics::equiv_claim;
use crate::{Document, Goal, PinStatus, Relation, Snapshot};

/// The signs, each before those that it starts with. A bare `~` is the paper's `≃`.
const SIGNS: [(&str, Relation); 5] = [
    ("~1 ", Relation::Ground),
    ("~2 ", Relation::Correct),
    ("~3 ", Relation::Computed),
    ("~=", Relation::Bisimilar),
    ("~", Relation::Computed),
];

/// The most `~` at which a claim is tried to be split, as its goals may have some of their own.
const SPLITS: usize = 16;

/// The two sides of a claim, as `read` makes them from a start and an end, and their relation.
/// Or else the first mistake, if the claim has a `~` at all.
pub(crate) fn split_claim<T, E>(
    text: &str,
    read: impl Fn(usize, usize) -> Result<T, E>,
) -> Result<([T; 2], Relation), Option<E>> {
    let mut first_mistake = None;
    for (at, _) in text.match_indices('~').take(SPLITS) {
        let sign = SIGNS.iter().find(|(sign, _)| text[at..].starts_with(sign));
        let Some(&(sign, relation)) = sign else { continue };
        match (read(0, at), read(at + sign.len(), text.len())) {
            (Ok(left), Ok(right)) => return Ok(([left, right], relation)),
            (Err(mistake), _) | (_, Err(mistake)) => first_mistake.get_or_insert(mistake),
        };
    }
    Err(first_mistake)
}

impl Snapshot {
    /// The goals and the relation of a claim, or else its mistake and where that is.
    pub(crate) fn read_equivalence(
        &self,
        annotation: &EquivAnnotation,
    ) -> Result<([Goal; 2], Relation), (Span, String)> {
        let text = self.document().slice(annotation.claim);
        let read = |start: usize, end: usize| {
            self.ask(Document::new("@equiv", &text[start..end])).map_err(|error| {
                (error.place.span.shifted(annotation.claim.start + start as u32), error.message)
            })
        };
        let advice = || (annotation.span, "expected two goals with `~` between them".into());
        split_claim(&text, read).map_err(|mistake| mistake.unwrap_or_else(advice))
    }

    pub(super) fn check_equivalence(
        &self,
        annotation: &EquivAnnotation,
        limits: &Limits,
        cancellation: &Cancellation,
    ) -> Claim {
        let (span, status) = match self.read_equivalence(annotation) {
            Err((span, mistake)) => (span, PinStatus::Failed(mistake)),
            Ok(([left, right], relation)) => {
                let all = left.compare(&right, Bound::default(), limits, cancellation);
                let status = all.map_or_else(PinStatus::Unknown, |all| {
                    let comparison = &all[relation as usize];
                    let why = comparison.explanation.clone();
                    match comparison.holds {
                        Some(true) => PinStatus::Passed,
                        Some(false) => PinStatus::Failed(format!("not equivalent: {why}")),
                        None => PinStatus::Unknown(why),
                    }
                });
                (annotation.claim, status)
            }
        };
        let place = self.document().place(span);
        let diagnostic = match &status {
            PinStatus::Failed(message) => Some(equiv_claim::error(place.clone(), message)),
            _ => None,
        };
        let name = self.document().slice(annotation.claim).trim_end_matches('.').into();
        Claim { name, place, status, diagnostic }
    }
}

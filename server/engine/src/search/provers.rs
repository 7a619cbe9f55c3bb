//! The searches for a proof that there is no answer, which never run the program.

use tilelp_proofs::{CountermodelSearch, Horn, Progress, SizeSearch};

use super::{Query, Search, Turn};
use crate::Method;
use crate::limits::Watch;
use crate::program::Logic;
use crate::verdict::Proof;

struct Prover<'a> {
    kind: Kind,
    watch: &'a Watch,
    spent: u64,
}

enum Kind {
    Countermodel(CountermodelSearch),
    TermSize(SizeSearch),
}

/// Countermodels first: they are the easier to show.
pub(super) fn provers<'a>(query: &Query<'a>, most_clauses: usize) -> Vec<Box<dyn Search + 'a>> {
    let watch = query.watch;
    let Ok(horn) =
        Horn::approximate_until(query.goal, &Logic::new(query.program, most_clauses), &|| {
            watch.check().is_err()
        })
    else {
        return Vec::new();
    };
    let kinds = [
        Kind::Countermodel(CountermodelSearch::new(&horn)),
        Kind::TermSize(SizeSearch::new(&horn)),
    ];
    kinds.into_iter().map(|kind| Box::new(Prover { kind, watch, spent: 0 }) as _).collect()
}

impl Search for Prover<'_> {
    fn method(&self) -> Method {
        match self.kind {
            Kind::Countermodel(_) => Method::Countermodel,
            Kind::TermSize(_) => Method::TermSize,
        }
    }

    fn advance(&mut self, until: u64) -> Turn {
        let steps = until.saturating_sub(std::mem::replace(&mut self.spent, until));
        let stop = || self.watch.check().is_err();
        match &mut self.kind {
            Kind::Countermodel(search) => turn(search.advance(steps, &stop), Proof::Countermodel),
            Kind::TermSize(search) => turn(search.advance(steps, &stop), Proof::TermSize),
        }
    }
}

fn turn<T>(progress: Progress<T>, proof: fn(Box<T>) -> Proof) -> Turn {
    match progress {
        Progress::Proved(certificate) => Turn::Refuted(proof(Box::new(certificate))),
        Progress::Exhausted => Turn::GaveUp,
        Progress::Paused => Turn::Paused,
    }
}

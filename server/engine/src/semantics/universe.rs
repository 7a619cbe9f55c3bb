//! The Herbrand universe, and the instances of terms over it.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use rustc_hash::FxHashSet;
use tilelp_syntax::ItemKind;
use tilelp_tiles::{Arrow, Symbol, SymbolKind, Tuple};

use super::Extent;
use crate::derivation::{Obstacle, TileSystem, denote, written_size};

/// The most subterms in all the instances of one enumeration.
const SUBTERMS: usize = 1 << 21;

/// The function symbols of the file's clauses and of the goals at hand, each applied to variables.
pub(super) struct Universe(Vec<Tuple>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Instances {
    /// Those on the way to the ground ones, by binding the first variable.
    Ground,
    All,
}

impl Universe {
    pub(super) fn of(system: &mut TileSystem<'_>) -> Result<Self, Obstacle> {
        for item in system.program.source().items() {
            system.watch.check()?;
            if let ItemKind::Clause(clause) = &item.kind {
                denote(system.program, clause, 0, &mut system.signature);
            }
        }
        let functions = system.signature.symbols().filter(|it| it.kind() == SymbolKind::Function);
        let mut functions: Vec<Symbol> = functions.cloned().collect();
        if functions.iter().all(|it| it.arity() > 0) {
            functions.push(Symbol::function("a", 0));
        }
        Ok(Self(functions.into_iter().map(|it| Arrow::symbol(it).tuple()).collect()))
    }

    /// Visits `general` and their instances once each, smallest first, and goes on from those for
    /// which `visit` continues with `true`. It ends in [`Extent::Entries`] if `visit` breaks.
    pub(super) fn instances(
        &self,
        system: &TileSystem<'_>,
        general: &[Tuple],
        which: Instances,
        mut visit: impl FnMut(&Tuple) -> ControlFlow<(), bool>,
    ) -> Result<Extent, Obstacle> {
        let mut queue =
            Queue { which, waiting: BTreeMap::new(), seen: FxHashSet::default(), subterms: 0 };
        general.iter().for_each(|it| queue.push(it));
        while let Some((_, terms)) = queue.waiting.pop_first() {
            match visit(&terms) {
                ControlFlow::Break(()) => return Ok(Extent::Entries),
                ControlFlow::Continue(true) => {}
                ControlFlow::Continue(false) => continue,
            }
            for substitution in self.refinements(terms.variables(), which) {
                if let Err(stop) = system.watch.check() {
                    return Ok(Extent::Stopped(stop));
                }
                if queue.subterms > SUBTERMS {
                    return Ok(Extent::Size);
                }
                queue.push(&substitution.then(&terms)?);
            }
        }
        Ok(Extent::Complete)
    }

    /// The least substitutions: a symbol for one variable, or an earlier variable.
    fn refinements(&self, variables: usize, which: Instances) -> impl Iterator<Item = Tuple> {
        let is_all = which == Instances::All;
        (0..if is_all { variables } else { variables.min(1) }).flat_map(move |at| {
            let (before, after) = (Tuple::identity(at), Tuple::identity(variables - at - 1));
            let symbols = self.0.iter().map(move |it| before.beside(it).beside(&after));
            symbols.chain((0..at).map(move |earlier| {
                let identity = Tuple::identity(variables);
                let mut roots = identity.roots().to_vec();
                roots[at] = roots[earlier];
                identity.select(&roots)
            }))
        })
    }
}

struct Queue {
    which: Instances,
    waiting: BTreeMap<(usize, usize, usize), Tuple>,
    seen: FxHashSet<Tuple>,
    subterms: usize,
}

impl Queue {
    fn push(&mut self, terms: &Tuple) {
        let terms = terms.canonical();
        self.subterms += terms.nodes().len();
        if self.seen.insert(terms.clone()) {
            // Among terms of one size, those nearest to ground go first, so that some are reached.
            let open = if self.which == Instances::Ground { terms.variables() } else { 0 };
            self.waiting.insert((written_size(&terms), open, self.seen.len()), terms);
        }
    }
}

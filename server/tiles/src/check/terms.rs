//! The checker's own terms, in which equal means identical.

use rustc_hash::FxHashMap;

use crate::{Arrow, Form, Sort, Symbol, SymbolKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Variable(usize),
    /// These two are positions in a [`Bank`].
    Ground(usize),
    Open(usize),
}

/// Keeps each term once.
#[derive(Default)]
pub(super) struct Bank {
    terms: Vec<(Symbol, Vec<Term>)>,
    known: FxHashMap<(Symbol, Vec<Term>), Term>,
}

impl Bank {
    pub(super) fn apply(&mut self, symbol: &Symbol, mut arguments: Vec<Term>) -> Term {
        if symbol.kind() != SymbolKind::Conjunction && symbol.sort() == Sort::Goal {
            arguments.iter_mut().for_each(|it| *it = self.associated(*it));
        }
        *self.known.entry((symbol.clone(), arguments)).or_insert_with_key(|key| {
            let is_ground = key.1.iter().all(|it| matches!(it, Term::Ground(_)));
            self.terms.push(key.clone());
            (if is_ground { Term::Ground } else { Term::Open })(self.terms.len() - 1)
        })
    }

    /// A conjunction nested to the right and without `□`; anything else as it is.
    pub(super) fn associated(&mut self, term: Term) -> Term {
        if self.conjuncts(term).is_none() {
            return term;
        }
        let (mut backwards, mut pending) = (Vec::new(), vec![term]);
        while let Some(term) = pending.pop() {
            match self.conjuncts(term) {
                Some(parts) => pending.extend(parts),
                None => backwards.push(term),
            }
        }
        let and = Symbol::conjunction();
        let whole = backwards.into_iter().reduce(|rest, first| self.apply(&and, vec![first, rest]));
        whole.unwrap_or_else(|| self.apply(&Symbol::empty_goal(), Vec::new()))
    }

    fn conjuncts(&self, term: Term) -> Option<&[Term]> {
        let (Term::Ground(at) | Term::Open(at)) = term else { return None };
        let (symbol, parts) = &self.terms[at];
        matches!(symbol.kind(), SymbolKind::Conjunction | SymbolKind::EmptyGoal).then_some(parts)
    }

    /// What `arrow` makes of `wires`.
    pub(super) fn evaluate(&mut self, arrow: &Arrow, wires: &[Term]) -> Vec<Term> {
        match arrow.form() {
            Form::Identity(_) => wires.to_vec(),
            Form::Duplicator(_) => wires.repeat(2),
            Form::Discharger(_) => Vec::new(),
            Form::Symmetry(m, _) => [&wires[m..], &wires[..m]].concat(),
            Form::Symbol(symbol) => vec![self.apply(symbol, wires.to_vec())],
            Form::Sequence(layers) => {
                layers.iter().fold(wires.to_vec(), |wires, layer| self.evaluate(layer, &wires))
            }
            Form::Parallel(factors) => {
                let (mut made, mut rest) = (Vec::new(), wires);
                for factor in factors {
                    let own;
                    (own, rest) = rest.split_at(factor.source().len());
                    made.extend(self.evaluate(factor, own));
                }
                made
            }
        }
    }

    /// `terms`, with `value` in place of each variable.
    pub(super) fn substitute(
        &mut self,
        terms: &[Term],
        value: impl Fn(usize) -> Term,
    ) -> Vec<Term> {
        let mut done = FxHashMap::default();
        let result = |done: &FxHashMap<usize, Term>, term: &Term| match *term {
            Term::Variable(index) => value(index),
            Term::Ground(_) => *term,
            Term::Open(at) => done[&at],
        };
        let mut pending: Vec<_> = terms.iter().map(|&term| (term, false)).collect();
        while let Some((term, is_ready)) = pending.pop() {
            let Term::Open(at) = term else { continue };
            let (symbol, arguments) = &self.terms[at];
            if is_ready {
                let arguments = arguments.iter().map(|it| result(&done, it)).collect();
                done.insert(at, self.apply(&symbol.clone(), arguments));
            } else if !done.contains_key(&at) {
                pending.push((term, true));
                pending.extend(arguments.iter().map(|&it| (it, false)));
            }
        }
        terms.iter().map(|it| result(&done, it)).collect()
    }
}

//! The ways to share a clause's head between the configuration and the effect.
//! Bruni, Montanari and Rossi, "From clauses to tiles".

use rustc_hash::FxHashSet;

use crate::paste::lemmas::{Lemmas, inverse, permutation};
use crate::paste::strip::Direction;
use crate::{Arrow, Error, MAX_SIZE, Node, Proof, Rule, Tile, Tuple};

/// The arguments `t` of a head as `observation ; pattern`: a call that has the pattern already
/// needs only the observation.
#[derive(Clone, Debug)]
pub struct Decomposition {
    rule: Rule,
    pattern: Tuple,
    observation: Tuple,
}

/// Some or all of the decompositions of a head.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decompositions {
    /// From the most general pattern, which is the clause's own tile, towards the head itself.
    pub found: Vec<Decomposition>,
    /// Whether there are no others.
    pub is_complete: bool,
}

impl Rule {
    /// Up to `most` decompositions of its head; fewer if it is very large.
    pub fn decompositions(&self, most: usize) -> Decompositions {
        let pattern = Tuple::identity(self.arguments().roots().len());
        let mut seen = FxHashSet::from_iter([pattern.clone()]);
        let observation = self.arguments().clone();
        let mut found = vec![Decomposition { rule: self.clone(), pattern, observation }];
        let (mut next, mut spent) = (0, 0);
        while let Some(coarser) = found.get(next).cloned() {
            for finer in coarser.refinements() {
                spent += finer.pattern.nodes().len() + finer.observation.nodes().len();
                if seen.insert(finer.pattern.clone()) {
                    found.push(finer);
                }
                if found.len() > most || spent > MAX_SIZE {
                    found.truncate(most);
                    return Decompositions { found, is_complete: false };
                }
            }
            next += 1;
        }
        let is_complete = found.len() <= most;
        found.truncate(most);
        Decompositions { found, is_complete }
    }
}

impl Decomposition {
    /// The arguments that the call has already, over variables of their own.
    pub fn pattern(&self) -> &Tuple {
        &self.pattern
    }

    /// What those variables become, over the variables of the clause.
    pub fn observation(&self) -> &Tuple {
        &self.observation
    }

    /// The tile from the call to the body.
    ///
    /// # Errors
    /// If an arrow would pass a limit.
    pub fn tile(&self) -> Result<Tile, Error> {
        let Tile { trigger, r#final, .. } = self.rule.tile()?;
        let initial = self.pattern.before(self.rule.shape()).arrow()?;
        Tile::new(initial, trigger, self.observation.arrow()?, r#final)
    }

    /// Pastes that tile from the clause's.
    ///
    /// # Errors
    /// If the pasting would pass a limit.
    pub fn paste(&self) -> Result<Proof, Error> {
        // The pattern, written without a discharger: copies, then a permutation, then symbols.
        let (symbols, word) = (self.pattern.linear_arrow()?, self.pattern.occurrences());
        let mut sorted: Vec<usize> = (0..word.len()).collect();
        sorted.sort_by_key(|&at| word[at]);
        let copies = sorted.chunk_by(|&a, &b| word[a] == word[b]).map(|run| copies(run.len()));
        let copies = Arrow::par(copies)?;
        let pattern = Arrow::seq([copies, permutation(&inverse(&sorted))?, symbols])?;

        let column =
            Lemmas::default().peel(Direction::Column, &pattern, self.observation.arrow()?)?;
        Direction::Column.across([self.rule.cell(self.rule.tile()?), column])
    }

    /// Each way to move one symbol, or one `∇`, from the observation into the pattern.
    fn refinements(&self) -> impl Iterator<Item = Self> {
        let (roots, classes) = (self.observation.roots(), self.observation.classes());
        let wires = roots.len();
        let symbols = (0..wires).filter_map(move |wire| {
            let Node::Apply(symbol, arguments) = self.observation.get(roots[wire]) else {
                return None;
            };
            let moved = Tuple::identity(wire).beside(&Arrow::symbol(symbol.clone()).tuple());
            let rest = [&roots[..wire], arguments, &roots[wire + 1..]].concat();
            Some((moved.beside(&Tuple::identity(wires - wire - 1)), self.observation.select(&rest)))
        });
        let mut sorted: Vec<usize> = (0..wires).collect();
        sorted.sort_by_key(|&wire| classes[wire]);
        let equals: Vec<_> =
            sorted.chunk_by(|&a, &b| classes[a] == classes[b]).map(Vec::from).collect();
        let pairs = equals.into_iter().flat_map(|run| {
            let pairs = (0..run.len()).flat_map(|late| (0..late).map(move |early| (early, late)));
            pairs.map(move |(early, late)| (run[early], run[late]))
        });
        let copies = pairs.map(move |(early, late)| {
            let word = (0..wires).map(|wire| if wire == late { early } else { wire });
            (Tuple::wiring(wires, word), self.observation.clone())
        });
        symbols.chain(copies).map(|(moved, observation)| {
            let pattern = moved.before(&self.pattern);
            let observation = observation.at(pattern.occurring());
            Self { rule: self.rule.clone(), pattern: pattern.canonical(), observation }
        })
    }
}

/// From one wire to `n`, with `∇₁` alone.
fn copies(n: usize) -> Arrow {
    if n == 1 {
        return Arrow::id(1);
    }
    Arrow::sequence(&[Arrow::dup(1), Arrow::parallel(&[copies(n / 2), copies(n - n / 2)])])
}

//! Checks a pasting by the rules of tile logic, and by nothing else.
//! Bruni, Montanari and Rossi, "Double categories and tile logic".
//!
//! It reads arrows and pastings as syntax. It has its own terms and its own table of the basis,
//! and never unifies, so a fault in pasting or in search cannot make it accept a wrong tile.

mod terms;

use rustc_hash::FxHashMap;

use crate::basis::Kind;
use crate::{Arrow, Composition, Interface, Label, Pasting, Proof, Tile};
use terms::{Bank, Term};

/// What an accepted pasting rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Checked {
    /// The clauses, the basis and identities alone: the program entails the tile.
    Entailed,
    /// Opaque cells as well, which were taken on trust.
    GivenOpaqueCells,
}

/// Why a pasting is not accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{fault}")]
pub struct Rejection {
    /// The position of the part at fault in each composite around it, outermost first.
    pub path: Vec<usize>,
    /// What is wrong with it.
    pub fault: Fault,
}

/// What is wrong with a part of a pasting.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// A cell is not the tile that its label names.
    #[error("a cell is not the tile {0}")]
    Cell(Label),
    /// Its trigger is not the effect on its left.
    #[error("a trigger is not the effect beside it")]
    Trigger,
    /// Its initial configuration is not the final one above it.
    #[error("an initial configuration is not the final one above it")]
    Initial,
    /// The pasting is sound, but of another tile.
    #[error("the pasting composes another tile")]
    Claim,
    /// The caller stopped the check.
    #[error("the check was stopped")]
    Stopped,
}

/// Checks that `proof` composes `claim` from identities, basic tiles and the named `clauses`.
/// It gives up soon after `stop` holds.
///
/// # Errors
/// If any part is wrong.
pub fn check(
    proof: &Proof,
    claim: &Tile,
    clauses: &[(&str, Tile)],
    stop: &dyn Fn() -> bool,
) -> Result<Checked, Rejection> {
    let mut checker = Checker {
        bank: Bank::default(),
        clauses: FxHashMap::default(),
        shared: FxHashMap::default(),
        path: Vec::new(),
        checked: Checked::Entailed,
        stop,
    };
    for (name, tile) in clauses {
        let square = checker.square(tile);
        checker.clauses.entry(name).or_default().push(square);
    }
    let claim = checker.square(claim);
    match checker.pasting(proof).map(|square| square == claim) {
        Ok(true) => Ok(checker.checked),
        Ok(false) => Err(Rejection { path: Vec::new(), fault: Fault::Claim }),
        Err(fault) => Err(Rejection { path: checker.path, fault }),
    }
}

/// An arrow, as the terms that it gives.
#[derive(Clone, Default, PartialEq, Eq)]
struct Side {
    source: Interface,
    terms: Vec<Term>,
}

/// Initial configuration, trigger, effect and final configuration. The box keeps the recursion's
/// frames small.
type Square = Box<[Side; 4]>;

struct Checker<'a> {
    bank: Bank,
    clauses: FxHashMap<&'a str, Vec<Square>>,
    shared: FxHashMap<usize, Square>,
    path: Vec<usize>,
    checked: Checked,
    stop: &'a dyn Fn() -> bool,
}

impl Checker<'_> {
    fn pasting(&mut self, proof: &Proof) -> Result<Square, Fault> {
        let address = proof.shared_address();
        if let Some(known) = address.and_then(|it| self.shared.get(&it)) {
            return Ok(known.clone());
        }
        let square = match proof.form() {
            Pasting::Cell(label, tile) => self.cell(label, tile)?,
            Pasting::Composite(how, parts) => self.composite(how, parts)?,
        };
        self.shared.extend(address.map(|it| (it, square.clone())));
        Ok(square)
    }

    fn composite(&mut self, how: Composition, parts: &[Proof]) -> Result<Square, Fault> {
        let mut whole = None;
        for count in 0..parts.len() {
            // In this order it is the part's terms that are rewritten, and never the whole's.
            let index = if how == Composition::Parallel { count } else { parts.len() - 1 - count };
            self.path.push(index);
            let part = self.pasting(&parts[index])?;
            self.path.pop();
            self.path.push(index + 1);
            whole = Some(match whole {
                None => part,
                Some(whole) if how == Composition::Parallel => self.compose(how, whole, part)?,
                Some(whole) => self.compose(how, part, whole)?,
            });
            self.path.pop();
        }
        Ok(whole.unwrap_or_default())
    }

    fn compose(
        &mut self,
        how: Composition,
        first: Square,
        second: Square,
    ) -> Result<Square, Fault> {
        if (self.stop)() {
            return Err(Fault::Stopped);
        }
        let ([s, u, v, t], [s2, u2, v2, t2]) = (*first, *second);
        let sides = match how {
            Composition::Horizontal if v != u2 => Err(Fault::Trigger),
            Composition::Horizontal => Ok([self.then(s2, &s), u, v2, self.then(t2, &t)]),
            Composition::Vertical if t != s2 => Err(Fault::Initial),
            Composition::Vertical => Ok([s, self.then(u2, &u), self.then(v2, &v), t2]),
            Composition::Parallel => {
                Ok([(s, s2), (u, u2), (v, v2), (t, t2)].map(|(a, b)| self.beside(a, &b)))
            }
        };
        sides.map(Box::new)
    }

    fn cell(&mut self, label: &Label, tile: &Tile) -> Result<Square, Fault> {
        let square = self.square(tile);
        let [s, u, v, t] = &*square;
        let is_id = |side: &Side| side.terms == variables(side.source.len());
        let is_right = match label {
            Label::Identity => s == t && is_id(u) && is_id(v) || u == v && is_id(s) && is_id(t),
            Label::Basic(basic) => *square == self.basic(basic.kind()),
            Label::Clause(name) => self.clauses.get(&**name).is_some_and(|it| it.contains(&square)),
            Label::Opaque(_) => {
                self.checked = Checked::GivenOpaqueCells;
                true
            }
        };
        if is_right { Ok(square) } else { Err(Fault::Cell(label.clone())) }
    }

    /// The paper's figure of the basic pullbacks.
    fn basic(&mut self, kind: &Kind) -> [Side; 4] {
        let side = |n, terms: &[Term]| Side { source: Interface::terms(n), terms: terms.to_vec() };
        let (x, y) = (Term::Variable(0), Term::Variable(1));
        let cancel = |t: Side| {
            let id = side(t.source.len(), &variables(t.source.len()));
            [t.clone(), t, id.clone(), id]
        };
        match kind {
            Kind::RDup => cancel(side(1, &[x, x])),
            Kind::RSwap => cancel(side(2, &[y, x])),
            Kind::DDup => {
                [side(2, &[x, x, y]), side(2, &[x, y, y]), side(1, &[x, x]), side(1, &[x, x])]
            }
            Kind::R(f) | Kind::D(f) | Kind::DHat(f) => {
                let n = f.arity();
                let term = self.bank.apply(f, variables(n));
                let (s, u) = (side(n + 1, &[term, Term::Variable(n)]), side(1, &[x, x]));
                let (v, t) = (side(n, &[variables(n), vec![term]].concat()), side(n, &[term]));
                match kind {
                    Kind::R(_) => cancel(t),
                    Kind::D(_) => [s, u, v, t],
                    _ => [u, s, t, v],
                }
            }
        }
    }

    fn square(&mut self, tile: &Tile) -> Square {
        Box::new(tile.borders().map(|arrow: &Arrow| {
            let terms = self.bank.evaluate(arrow, &variables(arrow.source().len()));
            self.side(arrow.source().clone(), terms)
        }))
    }

    /// `first ; second`.
    fn then(&mut self, first: Side, second: &Side) -> Side {
        let terms = self.bank.substitute(&second.terms, |index| first.terms[index]);
        self.side(first.source, terms)
    }

    /// `left ⊗ right`.
    fn beside(&mut self, mut left: Side, right: &Side) -> Side {
        let offset = left.source.len();
        left.terms.extend(self.bank.substitute(&right.terms, |it| Term::Variable(offset + it)));
        left.source.append(&right.source);
        left
    }

    fn side(&mut self, source: Interface, terms: Vec<Term>) -> Side {
        Side { source, terms: terms.into_iter().map(|it| self.bank.associated(it)).collect() }
    }
}

fn variables(n: usize) -> Vec<Term> {
    (0..n).map(Term::Variable).collect()
}

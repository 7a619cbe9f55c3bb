//! Tiles that the basis generates for whole arrows, in place of single symbols.
//! Bruni, Montanari and Rossi, the lemmas of "Finitary presentation of pullbacks".

use rustc_hash::FxHashMap;

use super::strip::{Direction, beside, whiskered};
use crate::{Arrow, BasicTile, Error, Form, MAX_PASTING, Proof};

/// Builds the lemmas, and shares those that recur.
#[derive(Default)]
pub(crate) struct Lemmas {
    symmetries: FxHashMap<(usize, usize), Proof>,
}

impl Lemmas {
    /// `R_t`, with the borders `t`, `t`, `id` and `id`. The wiring of `t` is `γ` and `∇₁` only.
    pub(crate) fn cancel(&mut self, t: &Arrow) -> Result<Proof, Error> {
        match t.form() {
            Form::Identity(_) => Ok(Proof::vertical_identity(t.clone())),
            Form::Symbol(f) => Ok(Proof::basic(BasicTile::r(f))),
            Form::Duplicator(1) => Ok(Proof::basic(BasicTile::R_DUP)),
            Form::Symmetry(m, n) => self.cancel_symmetry(m, n),
            Form::Sequence(layers) => {
                let (first, second) = halves(layers, Arrow::sequence);
                let row = self.peel(Direction::Row, &second, first.clone())?;
                Direction::Column.down([row, self.cancel(&first)?])
            }
            Form::Parallel(factors) => {
                beside(factors.iter().map(|it| self.cancel(it)).collect::<Result<Vec<_>, _>>()?)
            }
            Form::Duplicator(_) | Form::Discharger(_) => unreachable!("{t} is never cancelled"),
        }
    }

    fn cancel_symmetry(&mut self, m: usize, n: usize) -> Result<Proof, Error> {
        if let Some(known) = self.symmetries.get(&(m, n)) {
            return Ok(known.clone());
        }
        let (i, j) = (m / 2, n / 2);
        let proof = match (m, n) {
            (1, 1) => Proof::basic(BasicTile::R_SWAP),
            _ if m > n => {
                self.cancel(&Arrow::sequence(&[swap(i, m - i, n, 0), swap(0, i, n, m - i)]))?
            }
            _ => self.cancel(&Arrow::sequence(&[swap(0, m, j, n - j), swap(j, m, n - j, 0)]))?,
        };
        self.symmetries.insert((m, n), proof.clone());
        Ok(proof)
    }

    /// As a column: the borders `t`, `rest ; t`, `rest` and `id`.
    pub(crate) fn peel(&mut self, way: Direction, t: &Arrow, rest: Arrow) -> Result<Proof, Error> {
        way.down([self.cancel(t)?, way.pass(rest)])
    }

    /// As a column: `D_t`, with the borders `t ⊗ id`, `∇`, `∇ ; (id ⊗ t)` and `t`. There is no
    /// wiring in `t`.
    pub(super) fn copy(&mut self, way: Direction, t: &Arrow) -> Result<Proof, Error> {
        match t.form() {
            Form::Identity(n) => Ok(way.pass(Arrow::dup(n))),
            Form::Symbol(f) if way == Direction::Column => Ok(Proof::basic(BasicTile::d(f))),
            Form::Symbol(f) => Ok(Proof::basic(BasicTile::d_hat(f))),
            Form::Sequence(layers) => {
                let (first, second) = halves(layers, Arrow::sequence);
                let outer = self.copy(way, &second)?;
                let apart = beside([way.keep(first.clone()), way.pass(second)])?;
                way.across([outer, way.down([apart, self.copy(way, &first)?])?])
            }
            Form::Parallel(factors) => {
                let (a, b) = halves(factors, Arrow::parallel);
                let [p, q, k, l] =
                    [a.source(), b.source(), a.target(), b.target()].map(|it| it.len());
                let copies = beside([self.copy(way, &a)?, self.copy(way, &b)?])?;
                // Brings each half next to the wires that it is copied to.
                let regroup = way.across([
                    self.cancel(&swap(k, k, l, l))?,
                    way.keep(Arrow::parallel(&[a, Arrow::id(k), b, Arrow::id(l)])),
                    self.peel(way, &swap(p, q, k, l), swap(p, k, q, l))?,
                ])?;
                way.down([regroup, copies])
            }
            _ => unreachable!("{t} has wiring"),
        }
    }

    /// [`Self::copy`] for `∇₁`, from `D_∇` and `D̂_∇`.
    pub(super) fn copy_duplicator(&mut self) -> Result<Proof, Error> {
        let (column, row) = (Direction::Column, Direction::Row);
        let (id, dup, gamma) = (Arrow::id(1), Arrow::dup(1), Arrow::swap(1, 1));
        let merge = Proof::basic(BasicTile::D_DUP);
        let left = Arrow::parallel(&[dup.clone(), id.clone()]);

        // `D̂_∇` is `D_∇` in a mirror.
        let mirrored = column.down([
            self.peel(
                row,
                &permutation(&[2, 1, 0])?,
                Arrow::sequence(&[gamma.clone(), left.clone()]),
            )?,
            column.across([merge.clone(), self.peel(column, &gamma, dup.clone())?])?,
            self.peel(row, &gamma, dup.clone())?,
        ])?;
        let both = column.down([whiskered(1, merge, 0)?, mirrored])?;

        let (inwards, middle) = (swap(0, 1, 1, 1), Arrow::parallel(&[id.clone(), dup.clone(), id]));
        column.down([
            self.peel(row, &swap(0, 1, 2, 1), Arrow::sequence(&[inwards.clone(), middle]))?,
            column.across([both, self.peel(column, &inwards, Arrow::sequence(&[dup, left]))?])?,
        ])
    }
}

/// The arrow of `γ` alone that gives the wires in this order.
pub(crate) fn permutation(order: &[usize]) -> Result<Arrow, Error> {
    let mut wires: Vec<usize> = (0..order.len()).collect();
    let (mut layers, mut done, mut crossings) = (Vec::new(), 0, 0);
    while done < order.len() {
        let passed = wires[done..].iter().take_while(|&&wire| wire != order[done]).count();
        let run =
            wires[done + passed..].iter().zip(&order[done..]).take_while(|(a, b)| a == b).count();
        // Each crossing takes a cell.
        crossings += passed * run;
        if crossings > MAX_PASTING {
            return Err(Error::PastingTooLarge);
        }
        wires[done..done + passed + run].rotate_left(passed);
        layers.push(swap(done, passed, run, order.len() - done - passed - run));
        done += run;
    }
    Ok(Arrow::sequence(&layers))
}

/// The order that undoes this one.
pub(crate) fn inverse(order: &[usize]) -> Vec<usize> {
    let mut inverse = vec![0; order.len()];
    order.iter().enumerate().for_each(|(new, &old)| inverse[old] = new);
    inverse
}

/// `id ⊗ γₘ,ₙ ⊗ id`.
fn swap(before: usize, m: usize, n: usize, after: usize) -> Arrow {
    Arrow::parallel(&[Arrow::id(before), Arrow::swap(m, n), Arrow::id(after)])
}

/// Halving keeps a pasting shallow.
fn halves(parts: &[Arrow], join: fn(&[Arrow]) -> Arrow) -> (Arrow, Arrow) {
    let (first, second) = parts.split_at(parts.len() / 2);
    (join(first), join(second))
}

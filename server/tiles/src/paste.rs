//! Pastes the pullback of two arrows from the basic tiles.
//! Bruni, Montanari and Rossi, "Finitary presentation of pullbacks".
//!
//! The pasting follows unification. Each move cuts a column off the left of the square, or a row
//! off its top, and leaves the pullback of two arrows whose common instance is smaller.

pub(crate) mod lemmas;
pub(crate) mod strip;

use rustc_hash::FxHashMap;

use crate::{Arrow, BasicTile, Error, MAX_PASTING, Node, Proof, Tuple};
use lemmas::{Lemmas, inverse, permutation};
use strip::{Direction, beside, whiskered};

/// Pastes, from basic tiles and identities, the tile that has this initial configuration and this
/// trigger. Its effect and its final configuration are the projections of [`Tuple::pullback`].
///
/// # Errors
/// If there is no pullback, or the pasting would pass a limit.
pub fn paste(initial: &Tuple, trigger: &Tuple) -> Result<Proof, Error> {
    // Unify first: pasting never ends on a pair that fails the occurs check.
    initial.pullback(trigger)?;
    let mut square = Square {
        way: Direction::Column,
        near: Side::new(initial),
        far: Side::new(trigger),
        strips: Vec::new(),
        lemmas: Lemmas::default(),
        spent: 0,
    };
    loop {
        while square.advance()? {}
        square.reflect();
        if !square.advance()? {
            break;
        }
    }
    if square.way == Direction::Row {
        square.reflect();
    }
    square.finish()
}

/// One of the two arrows whose pullback is still to paste.
struct Side {
    terms: Tuple,
    /// What its first variables have become.
    origin: Tuple,
}

impl Side {
    fn new(terms: &Tuple) -> Self {
        Self { terms: terms.clone(), origin: Tuple::identity(terms.variables()) }
    }
}

/// A pasting under way.
struct Square {
    way: Direction,
    /// The side that the next strip takes a part of, and the side that it crosses.
    near: Side,
    far: Side,
    strips: Vec<(Direction, Proof)>,
    lemmas: Lemmas,
    spent: usize,
}

impl Square {
    fn reflect(&mut self) {
        self.way = self.way.other();
        std::mem::swap(&mut self.near, &mut self.far);
    }

    fn wires(&self) -> std::ops::Range<usize> {
        0..self.near.terms.roots().len()
    }

    /// Makes a move, if there is one in this direction.
    fn advance(&mut self) -> Result<bool, Error> {
        let subterms = self.near.terms.nodes().len() + self.far.terms.nodes().len();
        self.spend(subterms)?;
        self.near.terms.unfolded(|_| 1)?;
        self.far.terms.unfolded(|_| 1)?;
        if self.cancel_symbols()? {
            return Ok(true);
        }
        let mut uses = vec![0_usize; self.far.terms.variables()];
        self.far.terms.occurrences().into_iter().for_each(|variable| uses[variable] += 1);
        let (lone, shared): (Vec<_>, Vec<_>) = (self.wires())
            .filter_map(|wire| Some((wire, self.far.terms.variable_at(wire)?)))
            .partition(|&(_, variable)| uses[variable] == 1);

        if let Some(&(wire, _)) =
            shared.iter().find(|it| self.near.terms.variable_at(it.0).is_none())
        {
            self.bind(wire)?;
            return Ok(true);
        }
        // Columns alone can do the rest, and each change of direction nests the pasting deeper.
        if self.way == Direction::Row {
            return Ok(false);
        }
        if self.absorb(&lone)? {
            return Ok(true);
        }
        let mut first_wires = FxHashMap::default();
        for &(wire, variable) in lone.iter().chain(&shared) {
            let near = self.near.terms.variable_at(wire);
            if let Some((first, other)) = first_wires.insert(near, (wire, variable)) {
                self.merge([first, wire], [other, variable], uses[other] == 1)?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Cancels the symbols that both sides end in, with `R_f`.
    fn cancel_symbols(&mut self) -> Result<bool, Error> {
        let (near, far) = (&self.near.terms, &self.far.terms);
        let (mut outline, mut nears, mut fars) = (Vec::new(), Vec::new(), Vec::new());
        let mut pending: Vec<_> = near.roots().iter().zip(far.roots()).rev().collect();
        while let Some((&left, &right)) = pending.pop() {
            if let (Node::Apply(f, lefts), Node::Apply(_, rights)) =
                (near.get(left), far.get(right))
            {
                outline.push(Some(f));
                pending.extend(lefts.iter().zip(rights).rev());
            } else {
                outline.push(None);
                nears.push(left);
                fars.push(right);
            }
        }
        if outline.len() == nears.len() {
            return Ok(false);
        }
        let common = Tuple::context(&outline).linear_arrow()?;
        self.cancel(&common, near.select(&nears), far.select(&fars))?;
        Ok(true)
    }

    /// Cancels `common`, which leaves `near` and `far`.
    fn cancel(&mut self, common: &Arrow, near: Tuple, far: Tuple) -> Result<(), Error> {
        let strip = self.lemmas.peel(self.way, common, far.quick_arrow()?)?;
        (self.near.terms, self.far.terms) = (near, far);
        self.push(strip)
    }

    fn reorder(&mut self, order: &[usize]) -> Result<(), Error> {
        if order.is_sorted() {
            return Ok(());
        }
        let [near, far] = [&self.near, &self.far].map(|it| it.terms.at(order.iter().copied()));
        self.cancel(&permutation(&inverse(order))?, near, far)
    }

    /// Gives their terms to far variables that occur once, with identities alone.
    fn absorb(&mut self, lone: &[(usize, usize)]) -> Result<bool, Error> {
        let (wires, variables): (Vec<_>, Vec<_>) = lone.iter().copied().unzip();
        let terms = self.near.terms.at(wires.iter().copied());
        let mut leaves = terms.occurring();
        if leaves.len() == wires.len() && terms.symbols().next().is_none() {
            return Ok(false);
        }
        leaves.sort_unstable();
        let terms = terms.over(&leaves);
        let staying = others(&wires, self.wires().len());
        self.reorder(&[&staying[..], &wires].concat())?;

        let kept = others(&variables, self.far.terms.variables());
        let rest = self.far.terms.at(0..staying.len()).over(&kept);
        let top =
            beside([self.way.pass(rest.quick_arrow()?), self.way.keep(terms.quick_arrow()?)])?;
        let values = Tuple::identity(kept.len()).beside(&terms);
        self.substitute(top, &values, &[kept, variables].concat())?;
        self.far.terms = rest.beside(&Tuple::identity(leaves.len()));
        let near = &self.near.terms;
        self.near.terms = near.at(0..staying.len()).pair(&Tuple::wiring(near.variables(), leaves));
        Ok(true)
    }

    /// Binds a far variable that occurs again to the near term on its wire, with `D_f` or `D̂_f`.
    fn bind(&mut self, wire: usize) -> Result<(), Error> {
        self.reorder(&first(&[wire], self.wires().len()))?;
        let term = self.near.terms.at([0]);
        let context = term.linear_arrow()?;
        let copy = self.lemmas.copy(self.way, &context)?;
        self.instantiate(&context, term.occurrences(), copy, 0)
    }

    /// Merges the far variables on two wires that have one near variable, with `R_∇` or `D_∇`.
    fn merge(
        &mut self,
        wires: [usize; 2],
        far: [usize; 2],
        first_is_lone: bool,
    ) -> Result<(), Error> {
        self.reorder(&first(&wires, self.wires().len()))?;
        if far[0] == far[1] {
            let common = Arrow::parallel(&[Arrow::dup(1), Arrow::id(self.wires().len() - 2)]);
            let [near, far] = [&self.near, &self.far].map(|it| it.terms.at(self.wires().skip(1)));
            return self.cancel(&common, near, far);
        }
        let copy = if first_is_lone {
            Proof::basic(BasicTile::D_DUP)
        } else {
            self.lemmas.copy_duplicator()?
        };
        let leaves = self.near.terms.at([0]).occurrences();
        self.instantiate(&Arrow::dup(1), leaves, copy, usize::from(first_is_lone))
    }

    /// The near side begins with `leaves ; context`, and the far side with distinct variables.
    /// `copy` takes the context to the other occurrences of those, of which the first `lone` have none.
    fn instantiate(
        &mut self,
        context: &Arrow,
        leaves: Vec<usize>,
        copy: Proof,
        lone: usize,
    ) -> Result<(), Error> {
        let (bound, fresh) = (context.target().len(), leaves.len());
        let order = first(&self.far.terms.at(0..bound).occurring(), self.far.terms.variables());
        let (idle, wires) = (order.len() - bound, self.wires().skip(bound));
        let rest = self.far.terms.at(wires.clone());
        let passed = self.way.pass(rest.over(&order[lone..]).quick_arrow()?);
        let top = beside([self.way.keep(context.clone()), passed])?;
        let top = self.way.down([top, whiskered(0, copy, idle)?])?;

        let values =
            self.substitute(top, &context.tuple().beside(&Tuple::identity(idle)), &order)?;
        self.far.terms = Tuple::wiring(fresh + idle, 0..fresh).pair(&values.before(&rest));
        let near = &self.near.terms;
        self.near.terms = Tuple::wiring(near.variables(), leaves).pair(&near.at(wires));
        Ok(())
    }

    /// Ends a strip whose `top` leaves the `values` of the far variables in this `order`, by
    /// putting them back in their own. Gives them so.
    fn substitute(&mut self, top: Proof, values: &Tuple, order: &[usize]) -> Result<Tuple, Error> {
        let values = values.at(inverse(order));
        let back =
            self.lemmas.peel(self.way.other(), &permutation(order)?, values.quick_arrow()?)?;
        self.push(self.way.down([top, back])?)?;
        self.far.origin = values.before(&self.far.origin);
        Ok(values)
    }

    /// Ends the pasting, once the initial configuration is a row of distinct variables.
    fn finish(mut self) -> Result<Proof, Error> {
        let (column, row) = (Direction::Column, Direction::Row);
        let order = first(&self.near.terms.occurring(), self.near.terms.variables());
        let dropped = order.len() - self.wires().len();
        let far = &self.far.terms;
        let values = far.beside(&Tuple::identity(dropped)).at(inverse(&order));
        let drop = beside([column.pass(far.quick_arrow()?), column.keep(Arrow::drop(dropped))])?;
        let sort = self.lemmas.peel(column, &permutation(&order)?, values.quick_arrow()?)?;

        let r#final = self.far.origin.beside(&Tuple::wiring(dropped, []));
        let order = values.before(&self.near.origin).pair(&r#final).occurring();
        let rename =
            self.lemmas.peel(row, &permutation(&order)?, permutation(&inverse(&order))?)?;
        let rename = column.down([column.pass(values.over(&order).quick_arrow()?), rename])?;

        let last = column.across([drop, sort, rename])?;
        self.strips.chunk_by(|a, b| a.0 == b.0).try_rfold(last, |inner, run| {
            run[0].0.across(run.iter().map(|(_, strip)| strip.clone()).chain([inner]))
        })
    }

    fn push(&mut self, strip: Proof) -> Result<(), Error> {
        self.spend(strip.size())?;
        self.strips.push((self.way, strip));
        Ok(())
    }

    /// Looking at terms counts as well as pasting them, so that the limit bounds the time.
    fn spend(&mut self, parts: usize) -> Result<(), Error> {
        self.spent += parts;
        if self.spent > 2 * MAX_PASTING { Err(Error::PastingTooLarge) } else { Ok(()) }
    }
}

/// The numbers below `all` that are not `chosen`.
fn others(chosen: &[usize], all: usize) -> Vec<usize> {
    let mut is_chosen = vec![false; all];
    chosen.iter().for_each(|&index| is_chosen[index] = true);
    (0..all).filter(|&index| !is_chosen[index]).collect()
}

/// The numbers below `all`, with the `chosen` ones first.
fn first(chosen: &[usize], all: usize) -> Vec<usize> {
    [chosen, &others(chosen, all)].concat()
}

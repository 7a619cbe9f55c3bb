//! Linear equations, disequations and inequalities, and their truths.

use smallvec::SmallVec;

use super::Outcome;
use crate::finite::store::{Change, Store};
use crate::finite::sum::Sum;
use crate::finite::{Halt, Int, Relation, Variable};

/// `Σ coefficient · variable  relation  bound`, over variables that differ. One more variable in the
/// scope is its truth.
#[derive(Clone, Debug)]
pub(in crate::finite) struct Linear {
    pub(super) coefficients: SmallVec<[Int; 3]>,
    /// `=`, `≠` or `≤`.
    pub(in crate::finite) relation: Relation,
    pub(super) bound: Int,
}

type Term<'a> = (&'a Int, Variable);

/// The terms that are not fixed, and what they are compared with.
struct Open<'a> {
    terms: SmallVec<[Term<'a>; 8]>,
    bound: Int,
}

/// A sum of bounds, of which any one can be taken out again.
struct Total {
    finite: Int,
    infinities: usize,
    infinity: Int,
}

impl Linear {
    pub(in crate::finite) fn truth(&self, scope: &[Variable]) -> Option<Variable> {
        scope.get(self.coefficients.len()).copied()
    }

    /// What it compares with zero, without the variables that are fixed.
    pub(in crate::finite) fn sum(&self, store: &Store, scope: &[Variable]) -> Sum {
        let open = self.open(store, scope);
        let terms = open.terms.iter().map(|&(coefficient, it)| (coefficient.clone(), it)).collect();
        Sum { terms, constant: -&open.bound }
    }

    /// How the sum must relate to zero, unless its truth is still open.
    #[inline]
    pub(in crate::finite) fn required(
        &self,
        store: &Store,
        scope: &[Variable],
    ) -> Option<Relation> {
        let holds = self.truth(scope).map_or(Some(true), |it| store.truth(it))?;
        Some(if holds { self.relation } else { self.relation.negated() })
    }

    pub(super) fn trigger(&self, scope: &[Variable]) -> Change {
        match self.relation {
            Relation::Unequal if self.truth(scope).is_none() => Change::Fixed,
            Relation::Equal | Relation::Unequal if self.coefficients.len() <= 3 => Change::Any,
            _ => Change::Bounds,
        }
    }

    pub(super) fn propagate(&self, store: &mut Store, scope: &[Variable]) -> Result<Outcome, Halt> {
        let open = self.open(store, scope);
        store.work += open.bound.words();
        match self.required(store, scope) {
            Some(Relation::Equal) => open.equal(store),
            Some(Relation::Unequal) => open.unequal(store),
            Some(Relation::AtMost) => open.within(store, &Int::Inf, &open.bound),
            Some(_) => open.within(store, &open.bound.next(), &Int::Sup),
            None => match open.decide(store, self.relation).zip(self.truth(scope)) {
                Some((holds, truth)) => store.decide(truth, holds).map(|()| Outcome::Entailed),
                None => Ok(Outcome::Waiting),
            },
        }
    }

    #[inline]
    fn open(&self, store: &Store, scope: &[Variable]) -> Open<'_> {
        let mut open = Open { terms: SmallVec::new(), bound: self.bound.clone() };
        for (coefficient, &variable) in self.coefficients.iter().zip(scope) {
            match store.value(variable) {
                Some(value) => open.bound = &open.bound - &(coefficient * value),
                None => open.terms.push((coefficient, variable)),
            }
        }
        open
    }
}

impl Open<'_> {
    fn equal(&self, store: &mut Store) -> Result<Outcome, Halt> {
        match *self.terms {
            // One is the other, shifted, so holes carry over too.
            [(a, x), (b, y)] if a.abs() == b.abs() => {
                let shift = |by| self.bound.div_exact(by).ok_or(Halt::Inconsistent);
                if a != b && self.bound.sign() == 0 {
                    return Ok(Outcome::Equal(x, y));
                }
                store.intersect(x, &store.domain(y).image(a == b, &shift(a)?))?;
                store.intersect(y, &store.domain(x).image(a == b, &shift(b)?))?;
                Ok(Outcome::entailed_if(store.value(x).is_some()))
            }
            _ => self.within(store, &self.bound, &self.bound),
        }
    }

    fn unequal(&self, store: &mut Store) -> Result<Outcome, Halt> {
        match *self.terms {
            [] if self.bound.sign() == 0 => return Err(Halt::Inconsistent),
            [] => {}
            [(coefficient, variable)] => {
                if let Some(value) = self.bound.div_exact(coefficient) {
                    store.remove(variable, &value)?;
                }
            }
            _ => return Ok(Outcome::Waiting),
        }
        Ok(Outcome::Entailed)
    }

    /// Keeps the sum from `low` to `high`.
    fn within(&self, store: &mut Store, low: &Int, high: &Int) -> Result<Outcome, Halt> {
        let (least, most) = self.totals(store);
        let (min, max) = (least.value(), most.value());
        if min > high || max < low {
            return Err(Halt::Inconsistent);
        }
        if min >= low && max <= high {
            return Ok(Outcome::Entailed);
        }
        store.work += self.terms.len() * (1 + min.words() + max.words());
        for &(coefficient, variable) in &self.terms {
            let (own_min, own_max) = extent(store, (coefficient, variable));
            let (from, to) = (low - &most.without(&own_max), high - &least.without(&own_min));
            if from > own_min || to < own_max {
                let (from, to) = if coefficient.sign() > 0 { (from, to) } else { (to, from) };
                store.confine(variable, &from.div_ceil(coefficient), &to.div_floor(coefficient))?;
            }
        }
        Ok(Outcome::entailed_if(self.terms.len() == 1))
    }

    /// Whether the relation holds of all the values that are left, or of none.
    fn decide(&self, store: &Store, relation: Relation) -> Option<bool> {
        let (least, most) = self.totals(store);
        let (min, max) = (least.value(), most.value());
        if relation == Relation::AtMost {
            return (*max <= self.bound || *min > self.bound).then_some(*max <= self.bound);
        }
        let may_equal = (min..=max).contains(&&self.bound)
            && match *self.terms {
                [(coefficient, variable)] => {
                    let value = self.bound.div_exact(coefficient);
                    value.is_some_and(|it| store.domain(variable).contains(&it))
                }
                [(a, x), (b, y)] if self.bound.sign() == 0 && *a == -b => {
                    store.domain(x).intersection(store.domain(y)).is_some()
                }
                _ => true,
            };
        (!may_equal || self.terms.is_empty()).then_some(may_equal == (relation == Relation::Equal))
    }

    #[inline]
    fn totals(&self, store: &Store) -> (Total, Total) {
        let (mut least, mut most) = (Total::toward(Int::Inf), Total::toward(Int::Sup));
        for &term in &self.terms {
            let (min, max) = extent(store, term);
            least.add(&min);
            most.add(&max);
        }
        (least, most)
    }
}

#[inline]
fn extent(store: &Store, (coefficient, variable): Term<'_>) -> (Int, Int) {
    let (a, b) = (coefficient * store.min(variable), coefficient * store.max(variable));
    if coefficient.sign() > 0 { (a, b) } else { (b, a) }
}

impl Total {
    fn toward(infinity: Int) -> Self {
        Self { finite: Int::ZERO, infinities: 0, infinity }
    }

    #[inline]
    fn add(&mut self, bound: &Int) {
        if bound.is_finite() {
            self.finite = &self.finite + bound;
        } else {
            self.infinities += 1;
        }
    }

    fn value(&self) -> &Int {
        if self.infinities == 0 { &self.finite } else { &self.infinity }
    }

    #[inline]
    fn without(&self, bound: &Int) -> Int {
        match (self.infinities, bound.is_finite()) {
            (0, _) => &self.finite - bound,
            (1, false) => self.finite.clone(),
            _ => self.infinity.clone(),
        }
    }
}

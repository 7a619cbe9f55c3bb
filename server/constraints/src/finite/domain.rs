//! The values that a variable may still take.

use std::iter::successors;
use std::sync::Arc;

use super::Int;

/// The integers from one bound to another.
pub(super) type Interval = (Int, Int);

/// A set of integers that is not empty.
#[derive(Clone, Debug)]
pub struct Domain {
    min: Int,
    max: Int,
    holes: Holes,
}

/// What is missing. Holes beyond the bounds mean nothing, so that moving a bound copies none.
#[derive(Clone, Debug)]
enum Holes {
    None,
    /// Bit `i` says whether `base + i` is present. Both bounds are within the word.
    Bits {
        base: i64,
        present: u64,
    },
    /// Finite intervals, in order, of which no two touch.
    Gaps(Arc<[Interval]>),
}

impl Domain {
    /// All the integers.
    pub const ALL: Self = Self { min: Int::Inf, max: Int::Sup, holes: Holes::None };
    pub(super) const BOOLEAN: Self = Self { min: Int::ZERO, max: Int::ONE, holes: Holes::None };

    /// One integer.
    pub fn single(value: Int) -> Self {
        Self { min: value.clone(), max: value, holes: Holes::None }
    }

    /// The integers from `min` to `max`, if there are any.
    pub fn range(min: Int, max: Int) -> Option<Self> {
        is_inhabited(&min, &max).then_some(Self { min, max, holes: Holes::None })
    }

    /// The union of intervals, given in any order, unless it is empty.
    pub fn union(intervals: impl IntoIterator<Item = (Int, Int)>) -> Option<Self> {
        let mut intervals: Vec<_> =
            intervals.into_iter().filter(|(low, high)| is_inhabited(low, high)).collect();
        intervals.sort();
        let mut intervals = intervals.into_iter();
        let (min, mut max) = intervals.next()?;
        let mut gaps = Vec::new();
        for (low, high) in intervals {
            if low > max.next() {
                gaps.push((max.next(), low.previous()));
            }
            max = max.max(high);
        }
        let holes = Holes::new(&min, &max, &gaps);
        Some(Self { min, max, holes })
    }

    /// Its least value, or [`Int::Inf`].
    #[inline]
    pub fn min(&self) -> &Int {
        &self.min
    }

    /// Its greatest value, or [`Int::Sup`].
    #[inline]
    pub fn max(&self) -> &Int {
        &self.max
    }

    /// Its value, if it has only one.
    #[inline]
    pub fn value(&self) -> Option<&Int> {
        (self.min == self.max).then_some(&self.min)
    }

    /// Whether both bounds are integers.
    #[inline]
    pub fn is_finite(&self) -> bool {
        self.min.is_finite() && self.max.is_finite()
    }

    /// How many values it has, or [`Int::Sup`].
    pub fn size(&self) -> Int {
        match &self.holes {
            Holes::None => (&self.max - &self.min).next(),
            Holes::Bits { base, present } => {
                let (low, high) = (offset(&self.min, *base), offset(&self.max, *base));
                Int::Small(((present >> low) << (63 - (high - low))).count_ones().into())
            }
            Holes::Gaps(_) => {
                self.intervals().fold(Int::ZERO, |size, (low, high)| &size + &(&high - &low).next())
            }
        }
    }

    /// Whether it holds `value`.
    #[inline]
    pub fn contains(&self, value: &Int) -> bool {
        (&self.min..=&self.max).contains(&value)
            && match &self.holes {
                Holes::None => true,
                Holes::Bits { base, present } => present >> offset(value, *base) & 1 == 1,
                Holes::Gaps(gaps) => gap_at(gaps, value).is_none(),
            }
    }

    /// Its longest intervals, in order.
    pub fn intervals(&self) -> impl Iterator<Item = (Int, Int)> {
        let from = |low: Int| {
            let high = self.end_of_run(&low);
            (low, high)
        };
        successors(Some(from(self.min.clone())), move |(_, high)| {
            (*high < self.max).then(|| from(self.round_up(&high.next())))
        })
    }

    /// The values of a finite domain, in order.
    pub(super) fn values(&self) -> impl Iterator<Item = Int> {
        successors(Some(self.min.clone()), |it| (*it < self.max).then(|| self.round_up(&it.next())))
    }

    /// The least value that is at least `bound`, which is within the bounds.
    #[inline]
    fn round_up(&self, bound: &Int) -> Int {
        match &self.holes {
            Holes::None => bound.clone(),
            Holes::Bits { base, present } => {
                bound + &Int::Small((present >> offset(bound, *base)).trailing_zeros().into())
            }
            Holes::Gaps(gaps) => {
                gap_at(gaps, bound).map_or_else(|| bound.clone(), |it| it.1.next())
            }
        }
    }

    #[inline]
    fn round_down(&self, bound: &Int) -> Int {
        match &self.holes {
            Holes::None => bound.clone(),
            Holes::Bits { base, present } => {
                bound - &Int::Small((present << (63 - offset(bound, *base))).leading_zeros().into())
            }
            Holes::Gaps(gaps) => {
                gap_at(gaps, bound).map_or_else(|| bound.clone(), |it| it.0.previous())
            }
        }
    }

    /// The end of the interval that holds `value`.
    fn end_of_run(&self, value: &Int) -> Int {
        let end = match &self.holes {
            Holes::None => Int::Sup,
            Holes::Bits { base, present } => {
                value
                    + &Int::Small(i64::from((present >> offset(value, *base)).trailing_ones()) - 1)
            }
            Holes::Gaps(gaps) => {
                let next = gaps.get(gaps.partition_point(|gap| gap.0 < *value));
                next.map_or(Int::Sup, |gap| gap.0.previous())
            }
        };
        end.min(self.max.clone())
    }

    /// Its values from `low` to `high`, if there are any.
    #[inline]
    pub(super) fn between(&self, low: &Int, high: &Int) -> Option<Self> {
        if *low > self.max || *high < self.min {
            return None;
        }
        let min = if *low > self.min { self.round_up(low) } else { self.min.clone() };
        let max = if *high < self.max { self.round_down(high) } else { self.max.clone() };
        is_inhabited(&min, &max).then(|| Self { min, max, holes: self.holes.clone() })
    }

    /// The rest, once a value that it holds is gone.
    pub(super) fn without(&self, value: &Int) -> Option<Self> {
        if *value == self.min {
            return self.between(&value.next(), &Int::Sup);
        }
        if *value == self.max {
            return self.between(&Int::Inf, &value.previous());
        }
        let holes = match &self.holes {
            Holes::None => Holes::new(&self.min, &self.max, &[(value.clone(), value.clone())]),
            &Holes::Bits { base, present } => {
                Holes::Bits { base, present: present & !(1 << offset(value, base)) }
            }
            Holes::Gaps(gaps) => {
                let (mut below, mut above) =
                    gaps.split_at(gaps.partition_point(|it| it.0 < *value));
                let mut gap = (value.clone(), value.clone());
                if let Some((last, rest)) = below.split_last().filter(|it| it.0.1.next() == *value)
                {
                    (gap.0, below) = (last.0.clone(), rest);
                }
                if let Some((first, rest)) = above.split_first().filter(|it| it.0.0 == value.next())
                {
                    (gap.1, above) = (first.1.clone(), rest);
                }
                Holes::Gaps(below.iter().chain([&gap]).chain(above).cloned().collect())
            }
        };
        Some(Self { min: self.min.clone(), max: self.max.clone(), holes })
    }

    pub(super) fn intersection(&self, other: &Self) -> Option<Self> {
        match (&self.holes, &other.holes) {
            (_, Holes::None) => self.between(&other.min, &other.max),
            (Holes::None, _) => other.between(&self.min, &self.max),
            _ => {
                let (mut left, mut right) =
                    (self.intervals().peekable(), other.intervals().peekable());
                let mut common = Vec::new();
                while let (Some(a), Some(b)) = (left.peek(), right.peek()) {
                    common.push(((&a.0).max(&b.0).clone(), (&a.1).min(&b.1).clone()));
                    if a.1 < b.1 {
                        left.next()
                    } else {
                        right.next()
                    };
                }
                Self::union(common)
            }
        }
    }

    pub(super) fn is_subset(&self, other: &Self) -> bool {
        self.min >= other.min
            && self.max <= other.max
            && (matches!(other.holes, Holes::None)
                || self
                    .intervals()
                    .all(|it| other.contains(&it.0) && other.end_of_run(&it.0) >= it.1))
    }

    pub(super) fn complement(&self) -> Option<Self> {
        let starts = [Int::Inf].into_iter().chain(self.intervals().map(|it| it.1.next()));
        Self::union(starts.zip(self.intervals().map(|it| it.0.previous()).chain([Int::Sup])))
    }

    /// Each value, negated if `negate`, plus `shift`.
    pub(super) fn image(&self, negate: bool, shift: &Int) -> Self {
        let map = |(low, high): Interval| {
            if negate { (shift - &high, shift - &low) } else { (&low + shift, &high + shift) }
        };
        if matches!(self.holes, Holes::None) {
            let (min, max) = map((self.min.clone(), self.max.clone()));
            return Self { min, max, holes: Holes::None };
        }
        Self::union(self.intervals().map(map)).expect("a domain is not empty")
    }

    /// Its values and their negations.
    pub(super) fn mirrored(&self) -> Self {
        let both = self.intervals().flat_map(|(low, high)| [(-&high, -&low), (low, high)]);
        Self::union(both).expect("a domain is not empty")
    }

    /// The greatest magnitude of its values.
    pub(super) fn magnitude(&self) -> Int {
        self.min.abs().max(self.max.abs())
    }

    /// A value of the least magnitude.
    pub(super) fn nearest_zero(&self) -> Int {
        let above = self.between(&Int::ZERO, &Int::Sup).map(|it| it.min);
        let below = self.between(&Int::Inf, &Int::ZERO).map(|it| it.max);
        above.into_iter().chain(below).min_by_key(Int::abs).expect("a domain is not empty")
    }

    /// About how many words it holds on the heap, which is also the cost of a pass over it.
    #[inline]
    pub(super) fn words(&self) -> usize {
        let gaps = if let Holes::Gaps(gaps) = &self.holes { 4 * gaps.len() } else { 0 };
        self.min.words() + self.max.words() + gaps
    }

    /// Its [`words`](Self::words), less those that it shares with `other`.
    #[inline]
    pub(super) fn words_beside(&self, other: &Self) -> usize {
        match (&self.holes, &other.holes) {
            (Holes::Gaps(a), Holes::Gaps(b)) if Arc::ptr_eq(a, b) => self.words() - 4 * a.len(),
            _ => self.words(),
        }
    }
}

impl PartialEq for Domain {
    fn eq(&self, other: &Self) -> bool {
        self.intervals().eq(other.intervals())
    }
}

impl Holes {
    fn new(min: &Int, max: &Int, gaps: &[Interval]) -> Self {
        match (min, max - min) {
            _ if gaps.is_empty() => Self::None,
            (&Int::Small(base), Int::Small(0..64)) if max.small().is_some() => {
                let absent = gaps.iter().map(|(low, high)| {
                    (u64::MAX << offset(low, base)) & (u64::MAX >> (63 - offset(high, base)))
                });
                Self::Bits { base, present: !absent.fold(0, |all, gap| all | gap) }
            }
            _ => Self::Gaps(gaps.into()),
        }
    }
}

#[inline]
fn is_inhabited(low: &Int, high: &Int) -> bool {
    low < high || (low == high && low.is_finite())
}

/// The bit for a value within the bounds.
#[inline]
fn offset(value: &Int, base: i64) -> u32 {
    value.small().map_or(0, |value| (value - base) as u32)
}

fn gap_at<'a>(gaps: &'a [Interval], value: &Int) -> Option<&'a Interval> {
    gaps.get(gaps.partition_point(|gap| gap.1 < *value)).filter(|gap| gap.0 <= *value)
}

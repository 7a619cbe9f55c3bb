//! Shortens a composite by the interchange law, `(α ⊗ β) ; (α′ ⊗ β′) = (α ; α′) ⊗ (β ; β′)`.
//!
//! Identities then vanish: `(!₁ ⊗ id₂) ; p` becomes `!₁ ⊗ p`.

use std::collections::VecDeque;

use crate::{Arrow, Error};

/// Nobody reads a larger arrow, so no time goes into shortening it.
const READABLE: usize = 500;

/// `first ; second`, shortened if it is small enough to be read.
pub(super) fn compose(first: &Arrow, second: &Arrow) -> Result<Arrow, Error> {
    let plain = Arrow::seq([first.clone(), second.clone()])?;
    if plain.size() > READABLE {
        return Ok(plain);
    }
    // Terms that no wiring connects read best one by one.
    if first.is_identity() && second.factors().len() > 1 {
        let shortest = |term: &Arrow| spellings(term).into_iter().min_by_key(Arrow::size);
        return Arrow::par(second.factors().iter().filter_map(shortest));
    }
    let (firsts, seconds) = (spellings(first), spellings(second));
    let fused = firsts.iter().flat_map(|first| seconds.iter().map(|second| fuse(first, second)));
    Ok(fused.min_by_key(Arrow::size).unwrap_or(plain))
}

/// Ways to write `arrow`. Those without nested brackets read best, so they go first and win a tie.
fn spellings(arrow: &Arrow) -> Vec<Arrow> {
    let mut factors = arrow.layers().iter().flat_map(Arrow::factors);
    if factors.all(|factor| factor.layers().len() == 1) {
        return vec![arrow.clone()];
    }
    vec![layered(arrow, Align::End), layered(arrow, Align::Start), arrow.clone()]
}

/// Where a factor with few layers goes, beside one with more.
#[derive(Clone, Copy)]
enum Align {
    Start,
    End,
}

/// `arrow` as a sequence of plain rows, with no `;` under a `⊗`.
fn layered(arrow: &Arrow, align: Align) -> Arrow {
    let stack = |layer: &Arrow| {
        let [_, _, ..] = layer.factors() else { return layer.clone() };
        let columns: Vec<Arrow> = layer.factors().iter().map(|it| layered(it, align)).collect();
        let height = columns.iter().map(|column| column.layers().len()).max().unwrap_or(0);
        let cell = |column: &Arrow, row: usize| {
            let (index, idle) = match align {
                Align::Start => (Some(row), column.target()),
                Align::End => ((row + column.layers().len()).checked_sub(height), column.source()),
            };
            let layer = index.and_then(|index| column.layers().get(index));
            layer.cloned().unwrap_or_else(|| Arrow::identity(idle.clone()))
        };
        let row =
            |row| Arrow::parallel(&columns.iter().map(|it| cell(it, row)).collect::<Vec<_>>());
        Arrow::sequence(&(0..height).map(row).collect::<Vec<_>>())
    };
    Arrow::sequence(&arrow.layers().iter().map(stack).collect::<Vec<_>>())
}

/// `first ; second`, shortened where they meet. They must be small, and fit each other.
pub(super) fn fuse(first: &Arrow, second: &Arrow) -> Arrow {
    let plain = Arrow::sequence(&[first.clone(), second.clone()]);
    if let ([earlier @ .., last], [next, later @ ..]) = (first.layers(), second.layers())
        && !first.is_identity()
        && !second.is_identity()
        && let Some(mut fused) = interchange(last, next)
    {
        if !earlier.is_empty() {
            fused = fuse(&Arrow::sequence(earlier), &fused);
        }
        if !later.is_empty() {
            fused = fuse(&fused, &Arrow::sequence(later));
        }
        let is_one_row = fused.factors().iter().all(|factor| factor.size() == 1);
        if fused.size() < plain.size() + usize::from(is_one_row) {
            return fused;
        }
    }
    plain
}

/// `first ; second` as columns side by side, if it falls into more than one.
fn interchange(first: &Arrow, second: &Arrow) -> Option<Arrow> {
    let mut above: VecDeque<Arrow> = first.factors().iter().cloned().collect();
    let mut below: VecDeque<Arrow> = second.factors().iter().cloned().collect();
    let mut columns = Vec::new();
    while !(above.is_empty() && below.is_empty()) {
        let (mut top, mut bottom) = (Vec::new(), Vec::new());
        // Constants go before dischargers, as in the paper's `□ ⊗ !ₙ`.
        if let Some(constant) = below.pop_front_if(|arrow| arrow.source().is_empty()) {
            columns.push((None, Some(constant)));
            continue;
        }
        if let Some(discharger) = above.pop_front_if(|arrow| arrow.target().is_empty()) {
            columns.push((Some(discharger), None));
            continue;
        }
        let (mut given, mut taken) = (0, 0);
        while given != taken || given == 0 {
            // An identity is cut to fit the other side, so it is the one to wait.
            if given < taken || (given == taken && !above.front()?.is_identity()) {
                top.push(take(&mut above, taken - given)?);
                given += top.last()?.target().len();
            } else {
                let wanted = if given == 0 { above.front()?.target().len() } else { given - taken };
                bottom.push(take(&mut below, wanted)?);
                taken += bottom.last()?.source().len();
            }
        }
        columns.push((Some(Arrow::parallel(&top)), Some(Arrow::parallel(&bottom))));
    }
    if columns.len() < 2 {
        return None;
    }
    let columns = columns.into_iter().filter_map(|column| match column {
        (Some(top), Some(bottom)) => Some(fuse(&top, &bottom)),
        (top, bottom) => top.or(bottom),
    });
    Some(Arrow::parallel(&columns.collect::<Vec<_>>()))
}

/// The next factor, or as much of it as is `wanted` if it is an identity.
fn take(factors: &mut VecDeque<Arrow>, wanted: usize) -> Option<Arrow> {
    let factor = factors.pop_front()?;
    if !factor.is_identity() || factor.source().len() <= wanted {
        return Some(factor);
    }
    let (head, rest) = factor.source().split_at(wanted);
    factors.push_front(Arrow::identity(rest));
    Some(Arrow::identity(head))
}

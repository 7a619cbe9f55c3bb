//! Relations that are given by listing: an element of a list, and a row of a table.

use super::Outcome;
use crate::finite::store::Store;
use crate::finite::{Halt, Int, Variable};

pub(super) fn element(
    store: &mut Store,
    index: Variable,
    value: Variable,
    list: &[Variable],
) -> Result<Outcome, Halt> {
    let at = |place: &Int| list[place.small().map_or(0, |it| it as usize - 1)];
    if let Some(place) = store.value(index) {
        return Ok(Outcome::Equal(at(place), value));
    }
    let (mut places, mut values) = (Vec::new(), Vec::new());
    for place in store.domain(index).values() {
        if let Some(common) = store.domain(at(&place)).intersection(store.domain(value)) {
            values.extend(common.intervals());
            places.push((place.clone(), place));
        }
    }
    store.work += 2 * values.len();
    let is_ground = places.iter().all(|it| store.value(at(&it.0)).is_some());
    store.keep(index, places)?;
    let is_entailed = is_ground && store.value(value).is_some();
    store.keep(value, values)?;
    Ok(Outcome::entailed_if(is_entailed))
}

/// Sets aside the rows that no longer fit, and keeps the values of the others.
/// Ullmann's simple tabular reduction.
pub(super) fn table(
    store: &mut Store,
    rows: &[Vec<Int>],
    scope: &[Variable],
    order: &mut [u32],
    done: &mut usize,
) -> Result<Outcome, Halt> {
    store.work += (order.len() - *done) * scope.len();
    for next in *done..order.len() {
        let mut cells = scope.iter().zip(&rows[order[next] as usize]);
        if !cells.all(|(&variable, value)| store.domain(variable).contains(value)) {
            order.swap(*done, next);
            *done += 1;
        }
    }
    if *done == order.len() {
        return Err(Halt::Inconsistent);
    }
    let open = scope.iter().filter(|&&it| store.value(it).is_none()).count();
    for (column, &variable) in scope.iter().enumerate() {
        if store.value(variable).is_none() || open > 1 {
            let values = order[*done..].iter().map(|&row| &rows[row as usize][column]);
            store.keep(variable, values.map(|it| (it.clone(), it.clone())))?;
        }
    }
    Ok(Outcome::entailed_if(open <= 1))
}

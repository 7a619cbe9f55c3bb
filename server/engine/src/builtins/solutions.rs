//! Collecting, counting and ordering the answers of a goal.

use super::{Arguments, Builtin, library, private};
use crate::errors::Interrupt;
use crate::machine::Machine;
use crate::store::Cell;

pub(super) const SOLUTIONS: &[Builtin] = &[
    library("findall", 3, "The list of a template's values over all answers of a goal.")
        .calling(&[(1, 0)]),
    library("findall", 4, "Like findall/3, with a given tail.").calling(&[(1, 0)]),
    library("bagof", 3, "A template's values, for each binding of the goal's other variables.")
        .calling(&[(1, 0)]),
    library("setof", 3, "Like bagof/3, sorted and without duplicates.").calling(&[(1, 0)]),
    library("^", 2, "Runs a goal; bagof/3 does not group by the variables on the left.")
        .calling(&[(1, 0)]),
    library("aggregate_all", 3, "The count, sum, max, min, bag or set over all answers of a goal.")
        .calling(&[(1, 0)]),
    library("aggregate_all", 4, "Like aggregate_all/3, over answers that differ in a term.")
        .calling(&[(2, 0)]),
    library("aggregate", 3, "Like aggregate_all/3, for each binding of the other variables.")
        .calling(&[(1, 0)]),
    library("aggregate", 4, "Like aggregate/3, over answers that differ in a term.")
        .calling(&[(2, 0)]),
    library("foreach", 2, "The conjunction of the second goal over all answers of the first.")
        .calling(&[(0, 0), (1, 0)]),
    library("limit", 2, "The first so many answers of a goal.").calling(&[(1, 0)]),
    library("offset", 2, "The answers of a goal after the first so many.").calling(&[(1, 0)]),
    library("call_nth", 2, "Each answer of a goal, with its number from 1.").calling(&[(0, 0)]),
    library("distinct", 1, "The answers of a goal, without repeats.").calling(&[(0, 0)]),
    library("distinct", 2, "The answers of a goal that give a term a new value.")
        .calling(&[(1, 0)]),
    library("order_by", 2, "The answers of a goal, ordered by a list of asc(Term) and desc(Term).")
        .calling(&[(1, 0)]),
    library("group_by", 4, "A template's values, for each binding of some variables.")
        .calling(&[(2, 0)]),
    private("$open_bag", 1, open_bag),
    private("$add_to_bag", 2, add_to_bag),
    private("$close_bag", 2, close_bag),
    private("$open_tally", 1, |m, x| {
        m.state.tallies.push(Default::default());
        m.retain(TALLY)?;
        // As a height, since a table's consumer could not be resumed inside it.
        Ok(m.store.unify(x[0], Cell::height(m.state.tallies.len() - 1)))
    }),
    private("$tally", 2, |m, x| {
        m.note_tally(x[0].index());
        let count = &mut m.state.tallies[x[0].index()].0;
        *count += 1;
        Ok(m.store.unify(x[1], Cell::count(*count)))
    }),
    private("$is_new", 2, |m, x| {
        m.note_tally(x[0].index());
        let record = m.constrained_variant(x[1])?;
        let (bytes, is_new) = (record.bytes(), m.state.tallies[x[0].index()].1.insert(record));
        m.retain(if is_new { bytes } else { 0 })?;
        Ok(is_new)
    }),
    private("$share_variants", 1, share_variants),
];

/// The bytes of an empty tally.
const TALLY: usize = 40;

/// `'$share_variants'(Terms)` unifies those that differ only in the names of their variables.
fn share_variants(machine: &mut Machine<'_>, &[list, ..]: &Arguments) -> Result<bool, Interrupt> {
    let (mut firsts, mut bytes) = (rustc_hash::FxHashMap::default(), 0);
    for term in machine.store.elements(list).0 {
        machine.check_overrun()?;
        if !machine.store.is_ground(term) {
            let record = machine.store.variant(&[term])?;
            bytes += record.bytes();
            machine.store.afford(bytes)?;
            machine.store.unify(*firsts.entry(record).or_insert(term), term);
        }
    }
    Ok(true)
}

fn open_bag(machine: &mut Machine<'_>, &[bag, ..]: &Arguments) -> Result<bool, Interrupt> {
    machine.bags.push(Vec::new());
    Ok(machine.store.unify(bag, Cell::height(machine.bags.len() - 1)))
}

fn add_to_bag(machine: &mut Machine<'_>, &[bag, term, ..]: &Arguments) -> Result<bool, Interrupt> {
    machine.note_collection(bag.index());
    let record = machine.preserve(term)?;
    machine.retain(record.bytes())?;
    machine.bags[bag.index()].push(record);
    Ok(true)
}

fn close_bag(machine: &mut Machine<'_>, &[bag, list, ..]: &Arguments) -> Result<bool, Interrupt> {
    machine.store.reserve(machine.bags[bag.index()].iter().map(|it| it.len() + 2).sum())?;
    let records = machine.bags[bag.index()].iter();
    let elements: Vec<_> = records.map(|it| machine.store.restore(it)).collect();
    machine.close_bags(bag.index());
    let found = machine.store.list(&elements);
    Ok(machine.store.unify(list, found))
}

//! Lists.

use std::cmp::Ordering;

use super::terms::natural;
use super::{Arguments, Builtin, deterministic, library, private};
use crate::errors::{Error, Interrupt};
use crate::machine::Machine;
use crate::store::Cell;
use crate::symbols::Atom;

pub(super) const LISTS: &[Builtin] = &[
    library("length", 2, "A list and its number of elements.").logical(),
    library("append", 3, "The third list is the first followed by the second.").logical(),
    library("member", 2, "Each element of a list.").logical(),
    library("memberchk", 2, "The first element of a list that unifies with a term."),
    library("select", 3, "Each element of a list, and the list without it.").logical(),
    library("reverse", 2, "A list and its elements in the opposite order.").logical(),
    library("append", 2, "A list of lists, and their elements in one list."),
    library("prefix", 2, "Each list that another starts with.").logical(),
    library("selectchk", 3, "A list without the first element that unifies with a term."),
    library("select", 4, "Two lists that differ in one place, and their elements there.").logical(),
    library("selectchk", 4, "Like select/4, at the first place only."),
    library("nextto", 3, "Each two elements that follow one another.").logical(),
    library("nth0", 3, "Each element of a list, with its position from 0.").logical(),
    library("nth1", 3, "Each element of a list, with its position from 1.").logical(),
    library("nth0", 4, "Like nth0/3, with the other elements.").logical(),
    library("nth1", 4, "Like nth1/3, with the other elements.").logical(),
    library("last", 2, "The last element of a list.").logical(),
    library("same_length", 2, "Two lists have one length.").logical(),
    library("proper_length", 2, "The length of a list that ends in []."),
    library("permutation", 2, "Each order of a list's elements.").logical(),
    library("flatten", 2, "The elements of nested lists, in one list."),
    library("clumped", 2, "Each run of equal elements, as Element-Count."),
    library("numlist", 3, "The integers from a lower bound to an upper."),
    library("sum_list", 2, "The sum of a list of numbers."),
    library("sumlist", 2, "An old name of sum_list/2."),
    library("max_list", 2, "The greatest of a list of numbers."),
    library("min_list", 2, "The least of a list of numbers."),
    library("max_member", 2, "The last element in the standard order of terms."),
    library("min_member", 2, "The first element in the standard order of terms."),
    library("max_member", 3, "The greatest element, by a goal like @=<.").calling(&[(0, 2)]),
    library("min_member", 3, "The least element, by a goal like @=<.").calling(&[(0, 2)]),
    library("delete", 3, "A list without the elements that unify with a term."),
    library("subtract", 3, "The elements of a list that are not in another."),
    library("intersection", 3, "The elements of a list that are also in another."),
    library("union", 3, "The elements of a list that are not in another, and then the other."),
    library("subset", 2, "Each element of a list is in another."),
    library("list_to_set", 2, "A list without its later duplicates."),
    library("is_set", 1, "It is a list without duplicates."),
    library(
        "predsort",
        3,
        "Sorts by a goal like compare/3, and drops the elements that it calls equal.",
    )
    .calling(&[(0, 3)]),
    deterministic(
        "sort",
        4,
        "Sorts on an argument, or with 0 the whole, by @<, @=<, @> or @>=.",
        sort_on,
    ),
    deterministic(
        "keysort",
        2,
        "Sorts Key-Value pairs by key, and keeps the order of equal keys.",
        keysort,
    ),
    deterministic("msort", 2, "A list in the standard order of terms.", |m, x| sort(m, x, false)),
    deterministic("sort", 2, "A list in the standard order, without duplicates.", |m, x| {
        sort(m, x, true)
    }),
    private("$measure", 4, measure),
];

/// The elements of an argument that must be a list that ends in `[]`.
pub(crate) fn proper(machine: &mut Machine<'_>, list: Cell) -> Result<Vec<Cell>, Interrupt> {
    match machine.store.elements(list) {
        (elements, Cell::NIL) => Ok(elements),
        (_, tail) if tail.is_variable() => Err(machine.raise(Error::Instantiation)),
        _ => Err(machine.raise(Error::Type("list", list))),
    }
}

/// `'$measure'(List, Length, Known, Tail)` checks the arguments of `length/2`, and counts.
fn measure(
    machine: &mut Machine<'_>,
    &[list, length, known, tail]: &Arguments,
) -> Result<bool, Interrupt> {
    if !length.is_variable() {
        natural(machine, length)?;
    }
    let (count, end) = machine.store.measure(list);
    if end != Cell::NIL && !end.is_variable() {
        return Err(machine.raise(Error::Type("list", list)));
    }
    Ok(machine.store.unify(known, Cell::count(count)) && machine.store.unify(tail, end))
}

fn sort(
    machine: &mut Machine<'_>,
    &[list, sorted, ..]: &Arguments,
    unique: bool,
) -> Result<bool, Interrupt> {
    let keyed = proper(machine, list)?.into_iter().map(|it| (it, it)).collect();
    unify_sorted(machine, sorted, keyed, Ordering::Less, unique)
}

fn keysort(machine: &mut Machine<'_>, &[list, sorted, ..]: &Arguments) -> Result<bool, Interrupt> {
    let keyed = proper(machine, list)?.into_iter().map(|pair| {
        match machine.store.matches(pair, Atom::MINUS) {
            Some([key, _]) => Ok((key, pair)),
            None => Err(machine.reject("pair", pair)),
        }
    });
    let keyed = keyed.collect::<Result<_, _>>()?;
    unify_sorted(machine, sorted, keyed, Ordering::Less, false)
}

fn sort_on(
    machine: &mut Machine<'_>,
    &[key, order, list, sorted]: &Arguments,
) -> Result<bool, Interrupt> {
    let position = natural(machine, key)?.checked_sub(1);
    let (direction, unique) = match &*machine.atomic_text(order)? {
        "@<" | "<" => (Ordering::Less, true),
        "@=<" | "=<" => (Ordering::Less, false),
        "@>" | ">" => (Ordering::Greater, true),
        "@>=" | ">=" => (Ordering::Greater, false),
        _ => return Err(machine.raise(Error::Domain("order", order))),
    };
    let keyed = proper(machine, list)?.into_iter().map(|element| match position {
        None => Ok((element, element)),
        Some(at) if let Some(&key) = machine.store.arguments(element).get(at) => Ok((key, element)),
        _ if machine.store.resolve(element).is_compound() => {
            Err(machine.raise(Error::Existence("argument", key)))
        }
        _ => Err(machine.reject("compound", element)),
    });
    let keyed = keyed.collect::<Result<_, _>>()?;
    unify_sorted(machine, sorted, keyed, direction, unique)
}

/// A stable merge sort of keys with their elements. Unlike the standard one, it can be stopped.
fn unify_sorted(
    machine: &mut Machine<'_>,
    sorted: Cell,
    mut keyed: Vec<(Cell, Cell)>,
    direction: Ordering,
    unique: bool,
) -> Result<bool, Interrupt> {
    machine.store.reserve(2 * keyed.len())?;
    let mut order = |left: (Cell, Cell), right: (Cell, Cell)| {
        machine.store.fuel -= 1;
        machine.check_overrun().map(|()| machine.store.compare(left.0, right.0, machine.symbols()))
    };
    let (mut width, mut merged) = (1, Vec::with_capacity(keyed.len()));
    while width < keyed.len() {
        for runs in keyed.chunks(2 * width) {
            let (mut left, mut right) = runs.split_at(width.min(runs.len()));
            while let (Some(&first), Some(&second)) = (left.first(), right.first()) {
                let side = if order(second, first)? == direction { &mut right } else { &mut left };
                merged.extend(side.split_off_first());
            }
            merged.extend(left.iter().chain(right));
        }
        std::mem::swap(&mut keyed, &mut merged);
        merged.clear();
        width *= 2;
    }
    let mut elements = Vec::with_capacity(keyed.len());
    for (index, &entry) in keyed.iter().enumerate() {
        if !unique || index == 0 || order(keyed[index - 1], entry)?.is_ne() {
            elements.push(entry.1);
        }
    }
    let result = machine.store.list(&elements);
    Ok(machine.store.unify(sorted, result))
}

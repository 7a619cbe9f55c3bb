//! Testing, comparing, building and taking apart terms.

use std::cmp::Ordering;

use tilelp_syntax::Fixity;

use super::{
    Arguments, Builtin, Implementation, deterministic, library, private, row, test, type_test,
};
use crate::arithmetic::Number;
use crate::errors::{Error, Interrupt};
use crate::machine::Machine;
use crate::store::kinds::{ATOM, COMPOUND, FLOAT, INTEGER, STRING, VARIABLE};
use crate::store::{Cell, Tag};
use crate::symbols::Atom;

pub(super) const TERMS: &[Builtin] = &[
    row("=", 2, "Unifies two terms, with the occurs check.", Implementation::Unify).logical(),
    row("unify_with_occurs_check", 2, "Unifies two terms, like =.", Implementation::Unify)
        .logical(),
    test("\\=", 2, "The terms do not unify.", cannot_unify),
    test("==", 2, "The terms are the same already.", |m, x| Ok(m.store.identical(x[0], x[1]))),
    test("\\==", 2, "The terms are not yet the same.", |m, x| Ok(!m.store.identical(x[0], x[1]))),
    test("@<", 2, "The first term comes before the second.", |m, x| Ok(order(m, x).is_lt())),
    test(
        "@=<",
        2,
        "The first term does not come after the second.",
        |m, x| Ok(order(m, x).is_le()),
    ),
    test("@>", 2, "The first term comes after the second.", |m, x| Ok(order(m, x).is_gt())),
    test("@>=", 2, "The first term does not come before the second.", |m, x| {
        Ok(order(m, x).is_ge())
    }),
    deterministic("compare", 3, "The standard order of two terms: <, = or >.", compare),
    type_test::<VARIABLE>("var", "It is an unbound variable."),
    type_test::<{ !VARIABLE }>("nonvar", "It is not an unbound variable."),
    type_test::<ATOM>("atom", "It is an atom."),
    type_test::<{ INTEGER | FLOAT }>("number", "It is a number."),
    type_test::<INTEGER>("integer", "It is an integer."),
    type_test::<FLOAT>("float", "It is a float."),
    type_test::<STRING>("string", "It is a string."),
    type_test::<{ !(VARIABLE | COMPOUND) }>("atomic", "It is neither a variable nor compound."),
    type_test::<COMPOUND>("compound", "It is a compound term."),
    type_test::<{ ATOM | COMPOUND }>("callable", "It is an atom or a compound term."),
    test("is_list", 1, "It is a list that ends in [].", |m, x| {
        Ok(m.store.measure(x[0]).1 == Cell::NIL)
    }),
    test("ground", 1, "It holds no unbound variable.", |m, x| Ok(m.store.is_ground(x[0]))),
    deterministic("functor", 3, "A term's name and number of arguments.", functor).logical(),
    library("arg", 3, "Each argument of a compound term, with its position from 1.").logical(),
    deterministic("=..", 2, "A term, and the list of its name and its arguments.", univ).logical(),
    deterministic("copy_term", 2, "A copy of a term with new variables.", copy_term),
    test("=@=", 2, "The terms differ only in the names of their variables.", variant),
    test("\\=@=", 2, "The terms differ in more than the names of their variables.", |m, x| {
        Ok(!variant(m, x)?)
    }),
    type_test::<INTEGER>("rational", "It is an integer, since there are no other rationals."),
    deterministic("term_variables", 2, "The variables of a term, by first occurrence.", |m, x| {
        let variables = m.store.variables(x[0]);
        m.store.reserve(2 * variables.len())?;
        let variables = m.store.list(&variables);
        Ok(m.store.unify(x[1], variables))
    }),
    test("acyclic_term", 1, "Succeeds, since no term contains itself.", |_, _| Ok(true)),
    test("cyclic_term", 1, "Fails, since no term contains itself.", |_, _| Ok(false)),
    library("term_variables", 3, "Like term_variables/2, with a given tail."),
    library("current_op", 3, "Each priority and type of an operator, at the end of the file."),
    private("$operators", 2, operators),
    library("subsumes_term", 2, "The second term is an instance of the first."),
    test("?=", 2, "The terms are the same, or can never unify.", |m, x| {
        Ok(m.store.identical(x[0], x[1]) || !m.store.unifiable(x[0], x[1]))
    }),
    library("duplicate_term", 2, "A copy of a term with new variables."),
    library("compound_name_arguments", 3, "A compound term, its name and its arguments.").logical(),
    library("compound_name_arity", 3, "A compound term, its name and its number of arguments.")
        .logical(),
    library("numbervars", 3, "Binds each variable to '$VAR'(N), counting from a start to an end."),
    library("numbervars", 1, "Binds each variable to '$VAR'(N), counting from 0."),
    library("sub_term", 2, "Each part of a term, from the whole down."),
    private("$compound", 3, |m, x| {
        let arguments = super::lists::proper(m, x[1])?;
        if x[0].tag() != Tag::Atom {
            return Err(m.reject("atom", x[0]));
        }
        let term = m.store.compound(x[0].as_functor().name, &arguments);
        Ok(m.store.unify(x[2], term))
    }),
    private("$arg", 3, argument),
    private("$reject", 2, reject),
];

fn order(machine: &mut Machine<'_>, &[left, right, ..]: &Arguments) -> Ordering {
    machine.store.compare(left, right, machine.symbols())
}

/// `'$operators'(Name, Definitions)` lists each `Priority-Type`.
fn operators(machine: &mut Machine<'_>, &[name, list, ..]: &Arguments) -> Result<bool, Interrupt> {
    let (name, table) = (machine.atomic_text(name)?, machine.program.source().operators());
    let mut definitions = Vec::new();
    for fixity in [Fixity::Prefix, Fixity::Infix, Fixity::Postfix] {
        let Some(operator) = table.get(&name, fixity) else { continue };
        let specifier = machine.new_atom(&format!("{:?}", operator.specifier).to_lowercase())?;
        let priority = Cell::count(operator.priority.into());
        definitions.push(machine.store.compound(Atom::MINUS, &[priority, specifier]));
    }
    let definitions = machine.store.list(&definitions);
    Ok(machine.store.unify(list, definitions))
}

fn cannot_unify(
    machine: &mut Machine<'_>,
    &[left, right, ..]: &Arguments,
) -> Result<bool, Interrupt> {
    let store = &mut machine.store;
    let (unifies, wakes) = store.tentatively(|it| (it.unify(left, right), it.has_wakeups()));
    if unifies && wakes {
        let goal = store.compound(Atom::CANNOT_UNIFY, &[left, right]);
        store.schedule(goal);
    }
    Ok(!unifies || wakes)
}

fn variant(machine: &mut Machine<'_>, &[left, right, ..]: &Arguments) -> Result<bool, Interrupt> {
    if machine.store.is_ground(left) {
        return Ok(machine.store.identical(left, right));
    }
    Ok(machine.constrained_variant(left)? == machine.constrained_variant(right)?)
}

fn compare(
    machine: &mut Machine<'_>,
    &[result, left, right, ..]: &Arguments,
) -> Result<bool, Interrupt> {
    let orders = [Atom::LESS, Atom::EQUAL, Atom::GREATER].map(Cell::atom);
    if !result.is_variable() && !orders.contains(&result) {
        let error = if machine.store.is_of(result, ATOM) {
            Error::Domain("order", result)
        } else {
            Error::Type("atom", result)
        };
        return Err(machine.raise(error));
    }
    let order = machine.store.compare(left, right, machine.symbols());
    Ok(machine.store.unify(result, orders[(order as i8 + 1) as usize]))
}

fn functor(
    machine: &mut Machine<'_>,
    &[term, name, arity, ..]: &Arguments,
) -> Result<bool, Interrupt> {
    if !term.is_variable() {
        let (own, count) =
            machine.store.functor(term).map_or((term, 0), |it| (Cell::atom(it.name), it.arity));
        return Ok(machine.store.unify(name, own)
            && machine.store.unify(arity, Cell::count(count as usize)));
    }
    if name.is_variable() || name.is_compound() {
        return Err(machine.reject("atomic", name));
    }
    let built = match natural(machine, arity)? {
        0 => name,
        count if name.tag() == Tag::Atom => {
            machine.store.reserve(count)?;
            machine.store.skeleton(name.as_functor().name.with_arity(count))
        }
        _ => return Err(machine.raise(Error::Type("atom", name))),
    };
    // All that it holds is new, so it needs no occurs check.
    machine.store.assign(term.index(), built);
    Ok(true)
}

/// An argument that must be an integer from 0 up. One too large for memory is the largest.
pub(super) fn natural(machine: &mut Machine<'_>, cell: Cell) -> Result<usize, Interrupt> {
    match machine.store.as_number(cell) {
        None | Some(Number::Float(_)) => Err(machine.reject("integer", cell)),
        Some(it) if it.standard_order(&Number::Small(0)).is_lt() => {
            Err(machine.raise(Error::Domain("not_less_than_zero", cell)))
        }
        Some(Number::Small(value)) => Ok(value as usize),
        Some(Number::Big(_)) => Ok(usize::MAX),
    }
}

fn argument(
    machine: &mut Machine<'_>,
    &[position, term, value, ..]: &Arguments,
) -> Result<bool, Interrupt> {
    if !machine.store.is_of(position, INTEGER) {
        return Err(machine.reject("integer", position));
    }
    let index = position.is_integer().then(|| position.index().wrapping_sub(1));
    let found = index.and_then(|index| machine.store.arguments(term).get(index).copied());
    Ok(found.is_some_and(|found| machine.store.unify(value, found)))
}

fn univ(machine: &mut Machine<'_>, &[term, list, ..]: &Arguments) -> Result<bool, Interrupt> {
    if !term.is_variable() {
        let name = machine.store.functor(term).map_or(term, |it| Cell::atom(it.name));
        let parts = [&[name], machine.store.arguments(term)].concat();
        machine.store.reserve(2 * parts.len())?;
        let parts = machine.store.list(&parts);
        return Ok(machine.store.unify(list, parts));
    }
    let parts = super::lists::proper(machine, list)?;
    let Some((&name, arguments)) = parts.split_first() else {
        return Err(machine.raise(Error::Domain("non_empty_list", list)));
    };
    let name = machine.store.resolve(name);
    let built = match name.tag() {
        Tag::Atom | Tag::Integer | Tag::Boxed if arguments.is_empty() => name,
        Tag::Atom => machine.store.compound(name.as_functor().name, arguments),
        _ => return Err(machine.reject(if arguments.is_empty() { "atomic" } else { "atom" }, name)),
    };
    Ok(machine.store.unify(term, built))
}

fn copy_term(machine: &mut Machine<'_>, &[term, copy, ..]: &Arguments) -> Result<bool, Interrupt> {
    if machine.store.is_ground(term) {
        return Ok(machine.store.unify(copy, term));
    }
    let record = machine.preserve(term)?;
    machine.store.reserve(record.len())?;
    let copied = machine.store.restore(&record);
    Ok(machine.store.unify(copy, copied))
}

/// `'$reject'(Type, Term)` raises the error for a term that is not of that type, or not yet.
fn reject(machine: &mut Machine<'_>, &[wanted, found, ..]: &Arguments) -> Result<bool, Interrupt> {
    let wanted = machine.symbols().text(wanted.as_functor().name);
    Err(machine.reject(&wanted, found))
}

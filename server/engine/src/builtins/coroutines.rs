//! Constraints on terms, goals that wait for variables, and attributes.

use rustc_hash::FxHashSet;

use super::{Arguments, Builtin, control, deterministic, library, private, test};
use crate::errors::Interrupt;
use crate::machine::Machine;
use crate::store::{Attribute, Cell, Store};
use crate::symbols::Atom;

pub(super) const COROUTINES: &[Builtin] = &[
    deterministic(
        "dif",
        2,
        "The terms differ, and no later binding may make them the same.",
        differ,
    )
    .logical(),
    library("freeze", 2, "Runs a goal once a variable is bound.").calling(&[(1, 0)]),
    library("when", 2, "Runs a goal once a condition of nonvar/1, ground/1 and ?=/2 holds.")
        .calling(&[(1, 0)]),
    library("frozen", 2, "The conjunction of the constraints on a term."),
    deterministic("unifiable", 3, "The equations that would unify two terms.", unifiable),
    library("copy_term", 3, "A copy of a term without constraints, and the goals that tell them."),
    deterministic("copy_term_nat", 2, "A copy of a term without its constraints.", copy_bare),
    test("attvar", 1, "It is a variable with a constraint.", |m, x| {
        Ok(is_constrained(&mut m.store, x[0]))
    }),
    deterministic("term_attvars", 2, "The constrained variables that a term leads to.", reachable),
    library(
        "call_residue_vars",
        2,
        "Runs a goal, and lists the variables that it leaves constrained.",
    )
    .calling(&[(0, 0)]),
    library("put_attr", 3, "Gives a variable a value, which a module's attr_unify_hook/2 sees."),
    library("get_attr", 3, "The value that put_attr/3 has given a variable for a module."),
    library("del_attr", 2, "Takes that value away."),
    private("$differ", 1, |m, x| Ok(m.store.deny(x[0]))),
    private("$suspend_on", 3, suspend),
    private("$from_first_variable", 2, from_first_variable),
    private("$constraints_on", 2, |m, x| {
        let goals = m.project(x[0])?.shown();
        unify_list(m, x[1], &goals)
    }),
    private("$module_attributes", 2, |m, x| {
        let pairs = m.store.attribute(x[0], Attribute::Modules).unwrap_or(Cell::NIL);
        Ok(m.store.unify(x[1], pairs))
    }),
    private("$set_module_attributes", 2, |m, x| {
        m.store.set_attribute(x[0], Attribute::Modules, x[1]);
        Ok(true)
    }),
    private("$attribute_states", 1, |m, x| {
        let variables = m.store.attributed_variables();
        let states: Vec<_> = variables.into_iter().map(|it| state(&m.store, it)).collect();
        let states: Vec<_> = states.iter().map(|it| m.store.compound(Atom::TUPLE, it)).collect();
        unify_list(m, x[0], &states)
    }),
    private("$constrained_since", 2, constrained_since),
    private("$conclude", 0, |m, _| m.conclude()),
    private("$resume_clause", 1, |m, x| {
        m.resume_clause(x[0].index());
        Ok(true)
    }),
    control("$built_in", 1, "", |m, x| m.call_built_in(x[0])),
];

fn differ(machine: &mut Machine<'_>, &[left, right, ..]: &Arguments) -> Result<bool, Interrupt> {
    Ok(machine.store.differ(left, right))
}

/// `'$suspend_on'(Term, Goal, Shown)` waits for any variable of the term.
fn suspend(
    machine: &mut Machine<'_>,
    &[term, goal, shown, ..]: &Arguments,
) -> Result<bool, Interrupt> {
    let variables = machine.store.variables(term);
    machine.store.suspend(&variables, goal, shown);
    Ok(true)
}

/// `'$from_first_variable'(Parts, Left)` puts the variables of the first part that has any before
/// the later parts. So `when/2` searches no part of a long term twice.
fn from_first_variable(
    machine: &mut Machine<'_>,
    &[mut parts, left, ..]: &Arguments,
) -> Result<bool, Interrupt> {
    let store = &mut machine.store;
    while let Some([part, rest]) = store.matches(parts, Atom::LIST) {
        let variables = store.variables(part);
        parts = variables.iter().rfold(rest, |tail, &it| store.compound(Atom::LIST, &[it, tail]));
        if !variables.is_empty() {
            return Ok(store.unify(left, parts));
        }
    }
    Ok(false)
}

fn unifiable(
    machine: &mut Machine<'_>,
    &[left, right, list, ..]: &Arguments,
) -> Result<bool, Interrupt> {
    let store = &mut machine.store;
    let Some(unifier) = store.unifier(&[[left, right]]) else { return Ok(false) };
    let equations: Vec<_> =
        unifier.iter().rev().map(|it| store.compound(Atom::EQUAL, it)).collect();
    unify_list(machine, list, &equations)
}

fn copy_bare(machine: &mut Machine<'_>, &[term, copy, ..]: &Arguments) -> Result<bool, Interrupt> {
    let record = machine.store.record(&[term])?;
    machine.store.reserve(record.bytes() / size_of::<Cell>())?;
    let [copied] = machine.store.instantiate(&record);
    Ok(machine.store.unify(copy, copied))
}

fn is_constrained(store: &mut Store, term: Cell) -> bool {
    [Attribute::Domain, Attribute::Modules].iter().any(|&it| store.attribute(term, it).is_some())
        || !store.suspensions_on(term).is_empty()
}

fn reachable(machine: &mut Machine<'_>, &[term, list, ..]: &Arguments) -> Result<bool, Interrupt> {
    let terms = [vec![term], machine.project(term)?.shown()].concat();
    let terms = machine.store.list(&terms);
    let mut variables = machine.store.variables(terms);
    variables.retain(|&it| is_constrained(&mut machine.store, it));
    unify_list(machine, list, &variables)
}

/// A variable, and those of its attributes that a new constraint changes.
fn state(store: &Store, variable: Cell) -> [Cell; 3] {
    let of = |attribute| store.attribute(variable, attribute).unwrap_or(Cell::NIL);
    [variable, of(Attribute::Suspensions), of(Attribute::Modules)].map(Cell::unflagged)
}

/// `'$constrained_since'(States, Variables)`
fn constrained_since(
    machine: &mut Machine<'_>,
    &[states, list, ..]: &Arguments,
) -> Result<bool, Interrupt> {
    let store = &mut machine.store;
    let states = store.elements(states).0;
    let before: FxHashSet<[Cell; 3]> = states
        .iter()
        .filter_map(|&it| Some(store.matches(it, Atom::TUPLE)?.map(Cell::unflagged)))
        .collect();
    let mut variables = store.attributed_variables();
    variables.retain(|&it| !before.contains(&state(store, it)) && is_constrained(store, it));
    unify_list(machine, list, &variables)
}

fn unify_list(machine: &mut Machine<'_>, list: Cell, elements: &[Cell]) -> Result<bool, Interrupt> {
    machine.store.reserve(2 * elements.len())?;
    let elements = machine.store.list(elements);
    Ok(machine.store.unify(list, elements))
}

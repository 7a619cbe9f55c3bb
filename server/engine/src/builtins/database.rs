//! Changing and reading the clauses of a program, and global variables.

use super::{Arguments, Builtin, Implementation, control, deterministic, library, private};
use crate::Stop;
use crate::errors::{Error, Interrupt};
use crate::machine::{End, MOST_ARGUMENTS, Machine, Next, Purpose};
use crate::program::{Definition, Target};
use crate::store::{Cell, Goals, Tag};
use crate::symbols::{Atom, Functor};

pub(super) const DATABASE: &[Builtin] = &[
    deterministic("assert", 1, "Adds a last clause, like assertz/1.", |m, x| {
        add(m, x[0], End::Back)
    })
    .stateful(),
    deterministic("assertz", 1, "Adds a last clause to a dynamic predicate.", |m, x| {
        add(m, x[0], End::Back)
    })
    .stateful(),
    deterministic("asserta", 1, "Adds a first clause to a dynamic predicate.", |m, x| {
        add(m, x[0], End::Front)
    })
    .stateful(),
    control("retract", 1, "Removes each clause that matches, one for each answer.", retract)
        .stateful(),
    library("retractall", 1, "Removes every clause whose head matches.").stateful(),
    library("dynamic", 1, "Declares predicates whose clauses may change.").stateful(),
    control("clause", 2, "The head and the body of each clause that matches.", clause),
    library("current_predicate", 1, "Each Name/Arity that the program defines."),
    deterministic("nb_setval", 2, "Gives a global variable a copy of a term.", |m, x| {
        let key = key(m, x[0])?;
        Ok(m.set_global(key, x[1]).map(|()| true)?)
    })
    .stateful(),
    deterministic("b_setval", 2, "Gives a global variable a value until backtracking.", |m, x| {
        let key = key(m, x[0])?;
        Ok(m.bind_global(key, x[1]).map(|()| true)?)
    })
    .stateful(),
    deterministic("nb_getval", 2, "The value of a global variable.", global).stateful(),
    deterministic("b_getval", 2, "The value of a global variable.", global).stateful(),
    library("flag", 3, "The value of a counter, at first 0, and its next value.").stateful(),
    library("gensym", 2, "A new atom: a prefix and the next number.").stateful(),
    private("$make_dynamic", 1, |m, x| {
        let head = m.unqualify_head(x[0])?;
        let functor = head_functor(m, head)?;
        make_dynamic(m, functor).map(|()| true)
    }),
    private("$predicates", 2, predicates),
    private("$flag", 3, flag),
];

/// The head and the body of a clause, in the names of the whole program.
fn parts(machine: &mut Machine<'_>, clause: Cell) -> Result<[Cell; 2], Interrupt> {
    let (module, clause) = machine.strip_module(clause)?;
    let [mut head, mut body] =
        machine.store.matches(clause, Atom::NECK).unwrap_or([clause, Cell::TRUE]);
    if let Some(module) = module {
        head = machine.qualify(module, head);
        let goal = machine.store.resolve(body);
        if goal != Cell::TRUE && !goal.is_variable() {
            body = machine.qualify(module, body);
        }
    }
    Ok([machine.unqualify_head(head)?, body])
}

fn head_functor(machine: &mut Machine<'_>, head: Cell) -> Result<Functor, Interrupt> {
    match machine.store.functor(head) {
        None => Err(machine.reject("callable", head)),
        Some(functor) if functor.arity as usize > MOST_ARGUMENTS => {
            Err(machine.raise(Error::Representation("max_procedure_arity")))
        }
        Some(functor) => Ok(functor),
    }
}

/// Gets a predicate ready to be changed, and creates it if it is new.
fn make_dynamic(machine: &mut Machine<'_>, functor: Functor) -> Result<(), Interrupt> {
    machine.use_state()?;
    if machine.stores(functor) {
        return Ok(());
    }
    let (program, predicate) = (machine.program, machine.symbols().indicator(functor));
    let is_fixed = program.builtin(&predicate).is_some_and(|it| {
        use Implementation::{Control, Deterministic, Library};
        !matches!(it.implementation, Control(_) | Deterministic(_) | Library)
    });
    let definition = program.definition(&predicate);
    if is_fixed || functor.is_control() || definition == Definition::Static {
        let culprit = machine.indicator_term(functor);
        return Err(machine.raise(Error::Permission("modify", "static_procedure", culprit)));
    }
    let own = match definition {
        Definition::Undefined | Definition::Uncertain => None,
        Definition::Dynamic if let Target::Dynamic(_, own) = machine.target(functor)? => Some(own),
        _ => return Err(Stop::Unsupported(format!("changing {predicate}")).into()),
    };
    machine.doubt = machine.doubt.take().or_else(|| program.why_incomplete(&predicate));
    Ok(machine.adopt(functor, own)?)
}

fn add(machine: &mut Machine<'_>, clause: Cell, end: End) -> Result<bool, Interrupt> {
    let [head, body] = parts(machine, clause)?;
    let functor = head_functor(machine, head)?;
    let mut goals = vec![body];
    while let Some(goal) = goals.pop() {
        machine.store.fuel -= 1;
        machine.check_overrun()?;
        match machine.store.functor(goal) {
            Some(it) if it.is_control() => goals.extend(machine.store.arguments(goal)),
            None if !machine.store.resolve(goal).is_variable() => {
                return Err(machine.raise(Error::Type("callable", body)));
            }
            _ => {}
        }
    }
    make_dynamic(machine, functor)?;
    machine.add_clause(functor, [head, body], end)?;
    Ok(true)
}

fn retract<'p>(
    machine: &mut Machine<'p>,
    &[clause, ..]: &Arguments,
) -> Result<Next<'p>, Interrupt> {
    let [head, body] = parts(machine, clause)?;
    let functor = head_functor(machine, head)?;
    machine.use_state()?;
    if !machine.stores(functor) {
        match machine.target(functor)? {
            Target::Undefined(_) if !functor.is_control() => return Ok(Next::Fail),
            _ => make_dynamic(machine, functor)?,
        }
    }
    machine.search_stored(functor, [head, body], Purpose::Retract)
}

fn clause<'p>(
    machine: &mut Machine<'p>,
    &[head, body, ..]: &Arguments,
) -> Result<Next<'p>, Interrupt> {
    let head = machine.unqualify_head(head)?;
    let functor = head_functor(machine, head)?;
    if functor.is_control() {
        return Err(machine.raise(Error::PrivateProcedure(functor)));
    }
    if machine.stores(functor) {
        return machine.search_stored(functor, [head, body], Purpose::Read);
    }
    match machine.target(functor)? {
        Target::Procedure(own) | Target::Dynamic(_, own)
            if !machine.program.constraints().is_empty() && own.has_guards() =>
        {
            Err(Stop::Unsupported("clause/2 on a predicate with guards".into()).into())
        }
        Target::Procedure(own) | Target::Dynamic(_, own) if own.is_own() => {
            Ok(machine.reflect(own, head, Goals::Plain))
        }
        Target::Undefined(_) => Ok(Next::Fail),
        Target::Tabled(_) => Err(Stop::Unsupported("clause/2 on a tabled predicate".into()).into()),
        _ => Err(machine.raise(Error::PrivateProcedure(functor))),
    }
}

/// `'$predicates'(Name, Indicators)` lists those of the file and the database that may be `Name`.
fn predicates(machine: &mut Machine<'_>, &[name, list, ..]: &Arguments) -> Result<bool, Interrupt> {
    let program = machine.program;
    machine.doubt = machine.doubt.take().or_else(|| program.why_more_predicates());
    let mut functors = machine.stored_predicates();
    for predicate in program.predicates() {
        let functor =
            machine.new_atom(&predicate.name)?.as_functor().name.with_arity(predicate.arity);
        functors.extend((!machine.stores(functor)).then_some(functor));
    }
    machine.store.reserve(5 * functors.len())?;
    functors.retain(|it| name.is_variable() || name == Cell::atom(it.name));
    let indicators: Vec<_> = functors.into_iter().map(|it| machine.indicator_term(it)).collect();
    let indicators = machine.store.list(&indicators);
    Ok(machine.store.unify(list, indicators))
}

fn key(machine: &mut Machine<'_>, name: Cell) -> Result<Cell, Interrupt> {
    if name.tag() == Tag::Atom { Ok(name) } else { Err(machine.reject("atom", name)) }
}

fn global(machine: &mut Machine<'_>, &[name, value, ..]: &Arguments) -> Result<bool, Interrupt> {
    let key = key(machine, name)?;
    match machine.global(key)? {
        Some(found) => Ok(machine.store.unify(value, found)),
        None if machine.program.skips_directives() => {
            Err(Stop::Unsupported("a global variable that a directive may set".into()).into())
        }
        None => Err(machine.raise(Error::Existence("variable", name))),
    }
}

/// `'$flag'(Key, Old, New)` exchanges a flag's value, or only reads it if `New` is unbound.
fn flag(machine: &mut Machine<'_>, &[name, old, new, ..]: &Arguments) -> Result<bool, Interrupt> {
    // No global variable has a key with an arity.
    let key = match machine.store.functor(name) {
        Some(it) => Cell::functor(it.name.with_arity(1 + it.arity as usize)),
        None if name.is_integer() => name,
        None => return Err(machine.reject("key", name)),
    };
    let value = machine.global(key)?;
    if value.is_none() && machine.program.skips_directives() {
        machine.doubt.get_or_insert(Stop::Unsupported("a flag that a directive may set".into()));
    }
    if !new.is_variable() {
        machine.set_global(key, new)?;
    }
    Ok(machine.store.unify(old, value.unwrap_or(Cell::count(0))))
}

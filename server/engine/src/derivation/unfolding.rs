//! Which calls a derivation goes into, clause by clause, and which it runs whole.

use rustc_hash::FxHashSet;
use tilelp_syntax::Indicator;

use crate::builtins::{Arguments, Builtin, Implementation, control, private, test};
use crate::control::Control;
use crate::errors::Interrupt;
use crate::machine::{Machine, Next};
use crate::program::{ASK, Procedure, Program, Target, cuts};
use crate::store::{Cell, Goals, Root};
use crate::symbols::{Atom, Scope};

/// What `library/derivation.pl` asks of the machine.
pub(crate) const UNFOLDING: &[Builtin] = &[
    private("$unfolding", 2, |machine, x| {
        let (kind, _) = unfolding(machine, x)?;
        let kind = Cell::atom(machine.symbols().atom(kind, Scope::System));
        Ok(machine.store.unify(x[1], kind))
    }),
    control("$unfold", 3, "", |machine, x| {
        Ok(unfolding(machine, x)?
            .1
            .map_or(Next::Fail, |it| machine.reflect(it, x[0], Goals::Placed)))
    }),
    test("$is_ask", 1, "", |machine, x| {
        Ok(machine.store.functor(x[0]).is_some_and(|it| machine.symbols().text(it.name) == ASK))
    }),
    private("$add_ready", 1, |Machine { store, .. }, x| {
        let ready = store.compound(Atom::LIST, &[x[0], store.root(Root::Ready)]);
        store.set_root(Root::Ready, ready);
        Ok(true)
    }),
    test("$has_ready", 0, "", |machine, _| Ok(machine.store.root(Root::Ready) != Cell::NIL)),
    private("$take_ready", 1, |Machine { store, .. }, x| {
        let ready = store.root(Root::Ready);
        store.set_root(Root::Ready, Cell::NIL);
        Ok(store.unify(x[0], ready))
    }),
];

/// The kind of the goal that is the first argument, and its clauses.
fn unfolding<'p>(
    machine: &mut Machine<'p>,
    &[goal, ..]: &Arguments,
) -> Result<(&'static str, Option<&'p Procedure>), Interrupt> {
    let Some(functor) = machine.store.functor(goal).filter(|it| !it.is_control()) else {
        return Ok(("opaque", None));
    };
    if functor == Atom::TRUE.with_arity(0) {
        return Ok(("true", None));
    }
    let program = machine.program;
    let predicate = || program.symbols.indicator(functor);
    let (kind, procedure) = match machine.target(functor)? {
        // Once the goal has changed its clauses, the file's tiles are no longer the predicate's.
        Target::Dynamic(..) if machine.stores(functor) => ("opaque", None),
        Target::Procedure(procedure) | Target::Dynamic(_, procedure) if procedure.is_own() => {
            ("own", Some(procedure))
        }
        Target::Procedure(_) | Target::Dynamic(..) => ("pure", pure_library(program, &predicate())),
        Target::Tabled(_) => {
            let has_cut = |it: &&Procedure| it.bodies().any(cuts);
            ("tabled", program.own_procedure(&predicate()).filter(|it| !has_cut(it)))
        }
        Target::Builtin(builtin) if is_equality(builtin) => return Ok(("equal", None)),
        Target::Builtin(_) | Target::Token(_) | Target::Undefined(_) => ("opaque", None),
    };
    Ok((if procedure.is_some() { kind } else { "opaque" }, procedure))
}

pub(super) fn is_equality(builtin: &Builtin) -> bool {
    matches!(builtin.implementation, Implementation::Unify)
}

/// The library's clauses for a predicate, if they and all that they lead to are definite clauses
/// whose names the file leaves alone.
pub(super) fn pure_library<'p>(
    program: &'p Program,
    predicate: &Indicator,
) -> Option<&'p Procedure> {
    let clauses = |it: &Indicator| {
        let functor = program.symbols.atom(&it.name, Scope::System).with_arity(it.arity);
        match program.resolve(Scope::System, functor) {
            Ok((Target::Procedure(found) | Target::Dynamic(_, found), _))
                if program.own_procedure(it).is_none() =>
            {
                Some(found)
            }
            _ => None,
        }
    };
    let (mut pending, mut seen) = (vec![predicate.clone()], FxHashSet::default());
    while let Some(next) = pending.pop() {
        let bodies = clauses(&next)?.bodies();
        for goal in bodies.flat_map(|body| body.operands(",")) {
            let called = goal.indicator().filter(|_| Control::of(goal).is_none())?;
            if seen.insert(called.clone()) {
                pending.push(called);
            }
        }
    }
    clauses(predicate)
}

//! The attributes that `put_attr/3` gives, whose meaning is a module's `attr_unify_hook/2`.
//!
//! They are a list of `Module-Value`, which `library/attributes.pl` keeps.

use super::{Projection, System};
use crate::Stop;
use crate::errors::Interrupt;
use crate::machine::Machine;
use crate::store::{Attribute, Cell};
use crate::symbols::Scope;

pub(super) struct Hooks;

impl System for Hooks {
    fn attribute(&self) -> Option<Attribute> {
        Some(Attribute::Modules)
    }

    fn bound(
        &self,
        machine: &mut Machine<'_>,
        pairs: Cell,
        value: Cell,
    ) -> Result<bool, Interrupt> {
        let name = machine.symbols().atom("$unify_hooks", Scope::System);
        let goal = machine.store.compound(name, &[pairs, value]);
        machine.store.schedule(goal);
        Ok(true)
    }

    fn project(
        &self,
        machine: &mut Machine<'_>,
        variable: Cell,
        projection: &mut Projection,
    ) -> Result<(), Stop> {
        let (name, store) = (machine.symbols().atom("put_attr", Scope::System), &mut machine.store);
        let pairs = store.attribute(variable, Attribute::Modules).unwrap_or(Cell::NIL);
        for pair in store.elements(pairs).0 {
            let goal = store.compound(name, &[&[variable], store.arguments(pair)].concat());
            projection.add(store, goal);
        }
        Ok(())
    }

    fn is_satisfiable(&self, machine: &mut Machine<'_>) -> Result<bool, Stop> {
        let variables = machine.store.attributed_variables();
        Ok(variables.iter().all(|&it| machine.store.attribute(it, Attribute::Modules).is_none()))
    }
}

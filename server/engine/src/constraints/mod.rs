//! Joins the constraint systems to the machine's variables.
//! Bruni, Montanari and Rossi, "Tiles and constraints".

mod disequality;
mod finite;
mod guards;
mod hooks;
mod matching;
mod projection;
mod suspension;
mod tokens;

pub(crate) use finite::{Aspect, Finite};
pub(crate) use guards::{Ask, Guards};
pub(crate) use matching::Matched;
pub(crate) use projection::Projection;
pub(crate) use tokens::Tokens;

use crate::Stop;
use crate::errors::Interrupt;
use crate::machine::Machine;
use crate::store::{Attribute, Cell, Wakeup};

const SYSTEMS: &[&dyn System] = &[
    &finite::FiniteDomains,
    &suspension::Suspensions,
    &hooks::Hooks,
    &tokens::TokenSystem,
    &guards::GuardSystem,
];

/// What the machine asks of a constraint system. Its built-ins tell it constraints.
pub(crate) trait System {
    /// The attribute that it keeps on variables.
    fn attribute(&self) -> Option<Attribute> {
        None
    }

    /// Whether the store is still consistent, now that the variable which had `attribute` is
    /// `value`: a resolved term, or another attributed variable. It may bind, and schedule goals.
    fn bound(
        &self,
        _: &mut Machine<'_>,
        _attribute: Cell,
        _value: Cell,
    ) -> Result<bool, Interrupt> {
        Ok(true)
    }

    /// Adds the constraints on a variable that has its attribute. It is then asked about the other
    /// variables of those.
    fn project(
        &self,
        _: &mut Machine<'_>,
        _variable: Cell,
        _: &mut Projection,
    ) -> Result<(), Stop> {
        Ok(())
    }

    /// Adds the constraints that an answer shows, and that no variable leads to.
    fn project_rest(&self, _: &mut Machine<'_>, _: &mut Projection) -> Result<(), Stop> {
        Ok(())
    }

    /// Whether a goal that has come to its end has an answer.
    fn accepts(&self, _: &mut Machine<'_>) -> Result<bool, Interrupt> {
        Ok(true)
    }

    /// Whether all that it holds, shown or not, is known to have a solution.
    fn is_satisfiable(&self, _: &mut Machine<'_>) -> Result<bool, Stop> {
        Ok(true)
    }
}

impl Machine<'_> {
    /// Tells the systems of each queued binding. Gives the goals to run, or none on a clash.
    pub(crate) fn propagate(&mut self) -> Result<Option<Vec<Cell>>, Interrupt> {
        let (mut entries, mut goals) = (Vec::new(), Vec::new());
        while self.store.has_wakeups() {
            self.store.take_wakeups(&mut entries);
            for entry in entries.drain(..) {
                self.store.fuel -= 1;
                self.check_overrun()?;
                match self.store.wakeup(entry) {
                    Wakeup::Goal(goal) => goals.push(goal),
                    Wakeup::Bound(attributes, value) => {
                        for system in SYSTEMS {
                            let own = system.attribute().map(|it| attributes[it as usize]);
                            if let Some(own) = own.filter(|&it| it != Cell::NIL)
                                && !system.bound(self, own, self.store.resolve(value))?
                            {
                                return Ok(None);
                            }
                        }
                    }
                }
            }
        }
        Ok(Some(goals))
    }

    /// Whether a goal that has come to its end has an answer.
    pub(crate) fn conclude(&mut self) -> Result<bool, Interrupt> {
        for system in SYSTEMS {
            if self.store.is_constrained() && !system.accepts(self)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the whole store is known to have a solution.
    pub(crate) fn is_satisfiable(&mut self) -> bool {
        !self.store.is_constrained() || SYSTEMS.iter().all(|it| it.is_satisfiable(self) == Ok(true))
    }
}

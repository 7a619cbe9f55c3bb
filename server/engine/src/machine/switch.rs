//! Chooses a callee's clauses by one look at one argument.
//!
//! A predicate's index is shared by all searches, and reaches the code through several pointers. A
//! switch is one search's shortcut through them, and gives the same clauses.

use super::Machine;
use super::stacks::Alternative;
use crate::compile::{Code, Register};
use crate::program::{Clauses, Procedure};
use crate::store::{Cell, Tag};
use crate::symbols::Callee;

/// After so many calls, it pays to compile the first clause of every case.
const CALLS_TO_SWITCH: u32 = 32;

/// The code of the first clause, and the others. With no code, the indexes must be asked.
#[derive(Clone, Copy, Default)]
struct Case<'p> {
    code: Code<'p>,
    others: Clauses<'p>,
}

#[derive(Default)]
pub(super) struct Switch<'p> {
    procedure: Option<&'p Procedure>,
    calls: u32,
    /// None if all calls take the case `other`.
    register: Option<Register>,
    variable: Case<'p>,
    list: Case<'p>,
    keyed: Box<[(Cell, Case<'p>)]>,
    other: Case<'p>,
}

impl<'p> Machine<'p> {
    /// Enters a callee, if it has a switch. Inside is the code, if a clause may match.
    #[inline(always)]
    pub(super) fn switch(&mut self, callee: Callee) -> Option<Option<Code<'p>>> {
        let switch = self.links.switches.get(callee.0 as usize)?;
        let procedure = switch.procedure?;
        let &Case { code, others } = match switch.register {
            None => &switch.other,
            Some(register) => match self.store.resolve(self.registers[register]) {
                argument if argument.tag() == Tag::List => &switch.list,
                argument if argument.is_variable() => &switch.variable,
                argument => {
                    let key = self.store.key(argument);
                    switch.keyed.iter().find(|it| it.0 == key).map_or(&switch.other, |it| &it.1)
                }
            },
        };
        if code.is_empty() {
            return Some(self.enter(procedure));
        }
        self.store.fuel -= 1;
        self.entry_height = self.choices.len();
        if !others.is_empty() {
            self.save_arguments(Alternative::Clauses(others), procedure.arity);
        }
        Some(Some(code))
    }

    /// Counts a call that found no switch, and makes one when there have been enough.
    pub(super) fn count_call(&mut self, callee: Callee, procedure: &'p Procedure) {
        let (switches, index) = (&mut self.links.switches, callee.0 as usize);
        if switches.len() <= index {
            switches.resize_with(index + 1, Switch::default);
        }
        switches[index].calls = switches[index].calls.saturating_add(1);
        if switches[index].calls == CALLS_TO_SWITCH {
            self.links.switches[index] = self.new_switch(procedure);
        }
    }

    #[cold]
    fn new_switch(&self, procedure: &'p Procedure) -> Switch<'p> {
        let switch = Switch { procedure: Some(procedure), calls: u32::MAX, ..Switch::default() };
        let case = |key| {
            let found = procedure.settled_by(key).and_then(<[_]>::split_first);
            found.map_or(Case::default(), |(it, others)| Case {
                code: it.code(self.program),
                others,
            })
        };
        let Some((register, keys)) = procedure.first_index(self.symbols()) else {
            return if procedure.is_indexed() {
                switch
            } else {
                Switch { other: case(None), ..switch }
            };
        };
        Switch {
            register: Some(register),
            variable: case(None),
            list: case(Some(Cell::LIST)),
            keyed: keys.filter(|&it| it != Cell::LIST).map(|it| (it, case(Some(it)))).collect(),
            // No term has a variable as its key.
            other: case(Some(Cell::variable(0))),
            ..switch
        }
    }
}

//! A goal made ready for the searches.

use smol_str::SmolStr;
use tilelp_syntax::{Shape, Subterm, Term};

use crate::limits::Watch;
use crate::machine::Machine;
use crate::program::Program;
use crate::store::{Cell, Exporter, Goals, Record};
use crate::symbols::Atom;
use crate::{Answer, Method, Stop};

/// The largest answer, in cells, that is compared with others.
const COMPARABLE: usize = 1 << 16;
/// What a node of an answer takes, which is held until the search ends.
const NODE_BYTES: usize = 48;

pub(crate) struct Query<'a> {
    pub(crate) program: &'a Program,
    pub(crate) goal: Subterm<'a>,
    /// The parts of the goal's term whose values make an answer, and their names.
    pub(crate) wanted: Vec<(SmolStr, Subterm<'a>)>,
    pub(crate) memory: usize,
    pub(crate) watch: &'a Watch,
}

/// An answer, and what tells it from others unless it is very large.
pub(super) struct Solution {
    pub(super) answer: Answer,
    pub(super) variant: Option<Record>,
}

/// The first occurrence of each variable that has a name.
pub(crate) fn named_variables(term: &Term) -> Vec<(SmolStr, Subterm<'_>)> {
    let mut found = vec![None; term.variables().len()];
    for node in term.nodes() {
        if let Shape::Variable(variable) = node.shape() {
            found[variable.index()].get_or_insert(node);
        }
    }
    let named = term.variables().iter().zip(found).filter(|(name, _)| *name != "_");
    named.filter_map(|(name, node)| Some((name.clone(), node?))).collect()
}

impl<'a> Query<'a> {
    /// A machine about to call `entry(Values, Goal, More…)`.
    pub(crate) fn machine(&self, entry: &str, goals: Goals, more: &[Cell]) -> Machine<'a> {
        // Only depth-first search may take all the memory: the others run beside it.
        let memory = if goals == Goals::Plain { self.memory } else { self.memory / 4 };
        let mut machine = Machine::new(self.program, memory, self.watch);
        let wanted: Vec<_> = self.wanted.iter().map(|&(_, term)| term).collect();
        let record = Record::import_goal(self.goal, &wanted, goals, &self.program.symbols);
        let store = &mut machine.store;
        let base = store.instantiate_all(&record);
        let values = store.slice(base + 1..base + 1 + wanted.len()).to_vec();
        let arguments = [&[store.compound(Atom::TUPLE, &values), store.at(base)], more].concat();
        machine.start(entry, &arguments);
        machine
    }

    pub(super) fn solution(
        &self,
        machine: &mut Machine<'_>,
        values: Cell,
        method: Method,
    ) -> Result<Solution, Stop> {
        let constraints = machine.residue(values)?;
        let is_satisfiable = machine.is_satisfiable();
        let parts = [machine.store.arguments(values), &constraints].concat();
        let values = machine.store.compound(Atom::TUPLE, &parts);
        let variant = machine.store.record_within(&[values], COMPARABLE);
        let values = Exporter::new(&machine.store, &self.program.symbols).export(values);
        machine.store.charge(16 * values.nodes().len());
        machine.retained += NODE_BYTES * values.nodes().len();
        let names = self.wanted.iter().map(|(name, _)| name.clone()).collect();
        Ok(Solution { answer: Answer { names, values, is_satisfiable, method }, variant })
    }
}

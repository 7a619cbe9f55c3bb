//! Compiles a small dynamic predicate that is called far more often than it is changed.
//!
//! The code never changes, so a call goes on with the clauses that it began with. A change to the
//! predicate only makes the database forget it.

use super::Machine;
use super::stacks::Alternative;
use crate::Stop;
use crate::compile::{Code, Instruction, compile};
use crate::store::{Cell, Exporter, Record};
use crate::symbols::{Atom, Functor, Scope};

/// The largest clause that is compiled, in cells.
const LARGEST: usize = 512;
/// What an instruction takes with its operands, roughly.
const INSTRUCTION_BYTES: usize = 96;

/// A predicate's clauses as they once were.
#[derive(Debug)]
pub(crate) struct Rules {
    pub(super) arity: usize,
    clauses: Box<[Rule]>,
}

#[derive(Debug)]
pub(super) struct Rule {
    /// That of its first argument.
    key: Option<Cell>,
    code: Box<[Instruction]>,
}

impl<'p> Machine<'p> {
    /// Gives nothing if some clause must be interpreted.
    pub(super) fn compile_asserted<'r>(
        &mut self,
        functor: Functor,
        clauses: impl Iterator<Item = &'r Record>,
    ) -> Result<Option<&'p Rules>, Stop> {
        let arity = functor.arity as usize;
        let rules: Option<Box<[_]>> = clauses.map(|it| self.compile_rule(it, arity)).collect();
        let Some(clauses) = rules else { return Ok(None) };
        let instructions: usize = clauses.iter().map(|rule| rule.code.len()).sum();
        self.retain(INSTRUCTION_BYTES * (1 + instructions))?;
        Ok(Some(self.watch.keep(Rules { arity, clauses })))
    }

    fn compile_rule(&mut self, clause: &Record, arity: usize) -> Option<Rule> {
        if clause.len() > LARGEST {
            return None;
        }
        // The compiler counts a variable's occurrences, so nothing may be shared.
        let parts: [Cell; 2] = self.store.instantiate(clause);
        let tree = self.store.record_within(&parts, LARGEST)?;
        let parts: [Cell; 2] = self.store.instantiate(&tree);
        let pair = self.store.compound(Atom::NECK, &parts);
        let term = Exporter::new(&self.store, self.symbols()).with_every_occurrence().export(pair);
        // Text does not say whether a name is private, and a cut reaches through a module.
        let is_special = |name: &str| name.starts_with('$') || name == ":";
        if term.nodes().filter_map(|it| it.callable()).any(|(name, _)| is_special(name)) {
            return None;
        }
        let [head, body] = term.root().matches(":-")?;
        self.store.charge(64 * tree.len());
        let code = compile(head, Some(body), &self.program.context(Scope::Asserted)).code;
        Some(Rule { key: (arity > 0).then(|| tree.argument_key(0)).flatten(), code })
    }

    /// The code of the first clause that may match, with a choice for the others.
    pub(super) fn enter_asserted(&mut self, rules: &'p Rules) -> Option<Code<'p>> {
        self.store.fuel -= 1;
        let (first, others) = self.next_rules(&rules.clauses).split_first()?;
        self.entry_height = self.choices.len();
        if let Some(alternative) = self.among_rules(others) {
            self.save_arguments(alternative, rules.arity);
        }
        Some(&first.code)
    }

    /// Goes on with the choice among `rules` that was just restored.
    pub(super) fn resume_asserted(&mut self, rules: &'p [Rule]) -> Option<Code<'p>> {
        let (first, others) = rules.split_first()?;
        self.entry_height = self.choices.len() - 1;
        self.retry(self.among_rules(others));
        Some(&first.code)
    }

    fn among_rules(&self, rules: &'p [Rule]) -> Option<Alternative<'p>> {
        Some(self.next_rules(rules)).filter(|it| !it.is_empty()).map(Alternative::Asserted)
    }

    /// `rules`, from the first that may match the call.
    #[inline(always)]
    fn next_rules(&self, rules: &'p [Rule]) -> &'p [Rule] {
        let may_match = |key| {
            let argument = self.store.resolve(self.registers.0[0]);
            argument.is_variable() || self.store.key(argument) == key
        };
        &rules[rules.iter().position(|it| it.key.is_none_or(may_match)).unwrap_or(rules.len())..]
    }
}

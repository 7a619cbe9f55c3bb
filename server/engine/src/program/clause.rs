//! A clause, and the forms of it that are made on first use.

use std::sync::{Arc, OnceLock};

use tilelp_syntax::{Item, ItemKey, ItemKind, Neck, Span, Subterm, Term};

use super::Program;
use super::constraint_system::ConstraintSystem;
use super::translation::{translate_grammar_rule, translate_single_sided};
use crate::compile::{Code, Compiled, Context, Instruction, compile};
use crate::store::{Goals, Record};
use crate::symbols::{ClauseId, Scope, Symbols};

/// Where an item of a project stands, in every version that has it. Slots ascend in the order in
/// which Prolog loads the items.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slot {
    /// The item of the main file that it is, or that brings it in.
    pub(super) key: ItemKey,
    /// Its position among the program's other items, unless it is the main file's own.
    pub(super) other: Option<u32>,
}

impl Slot {
    pub(super) fn main(key: ItemKey) -> Self {
        Self { key, other: None }
    }
}

pub(crate) struct Clause {
    pub(crate) id: ClauseId,
    pub(super) scope: Scope,
    pub(super) slot: Slot,
    pub(super) item: Arc<Item>,
    /// For a `=>` rule, whether it is the last of its predicate, and so raises the error.
    single_sided: Option<bool>,
    /// The plain clause that a grammar rule, a `=>` rule or a guarded clause stands for.
    translation: Option<Box<Term>>,
    /// What runs in place of a guarded clause.
    waiting: Option<Box<Term>>,
    code: OnceLock<Box<[Instruction]>>,
    /// By [`Goals`].
    records: OnceLock<Box<[Record; 2]>>,
}

impl Clause {
    pub(super) fn new(symbols: &Symbols, scope: Scope, slot: Slot, item: &Arc<Item>) -> Self {
        Self::standing(symbols, scope, slot, item, false)
    }

    fn standing(
        symbols: &Symbols,
        scope: Scope,
        slot: Slot,
        item: &Arc<Item>,
        is_last: bool,
    ) -> Self {
        let ItemKind::Clause(rule) = &item.kind else { unreachable!("only clauses are loaded") };
        let (translation, single_sided) = match rule.neck() {
            Neck::Grammar => (translate_grammar_rule(rule), None),
            Neck::SingleSided => (translate_single_sided(rule, is_last), Some(is_last)),
            _ => (None, None),
        };
        Self {
            id: symbols.new_clause(),
            scope,
            slot,
            item: Arc::clone(item),
            single_sided,
            translation: translation.map(Box::new),
            waiting: None,
            code: OnceLock::new(),
            records: OnceLock::new(),
        }
    }

    /// What it becomes when it is last, or is not, if that makes a difference.
    pub(super) fn moved(&self, is_last: bool, symbols: &Symbols) -> Option<Self> {
        (self.single_sided? != is_last)
            .then(|| Self::standing(symbols, self.scope, self.slot, &self.item, is_last))
    }

    /// What it becomes if `system` makes a guard of its bar.
    pub(super) fn guarded(&self, system: &ConstraintSystem, symbols: &Symbols) -> Option<Self> {
        let ItemKind::Clause(rule) = &self.item.kind else { return None };
        let guarded = system.guarded(self.slot, &self.item)?;
        let plain = Self::new(symbols, self.scope, self.slot, &self.item);
        let readings = system.readings(rule, guarded, plain.id);
        let (translation, waiting) = (readings.logical.map(Box::new), readings.runnable.into());
        Some(Self { translation, waiting: Some(waiting), ..plain })
    }

    /// Its guard, as it is written.
    pub(crate) fn guard(&self) -> Option<Subterm<'_>> {
        let ItemKind::Clause(rule) = &self.item.kind else { return None };
        Some(self.waiting.as_ref().and(rule.body())?.arguments().at(0))
    }

    /// The head and the body that the machine runs.
    fn runnable(&self) -> (Subterm<'_>, Option<Subterm<'_>>) {
        let waiting = self.waiting.as_ref().and_then(|it| it.root().matches(":-"));
        waiting.map_or_else(|| self.parts(), |[head, body]| (head, Some(body)))
    }

    pub(super) fn is_single_sided(&self) -> bool {
        self.single_sided.is_some()
    }

    pub(super) fn is_translated(&self) -> bool {
        self.translation.is_some()
    }

    /// Its head and its body, of which a guard is the first goal.
    pub(crate) fn parts(&self) -> (Subterm<'_>, Option<Subterm<'_>>) {
        if let Some(root) = self.translation.as_deref().map(Term::root) {
            return root.matches(":-").map_or((root, None), |[head, body]| (head, Some(body)));
        }
        match &self.item.kind {
            ItemKind::Clause(clause) => (clause.head(), clause.body()),
            _ => unreachable!("only clauses are loaded"),
        }
    }

    #[inline(always)]
    pub(crate) fn code(&self, program: &Program) -> Code<'_> {
        self.code.get_or_init(|| self.compile(program).code)
    }

    /// The pair of its head and its body.
    pub(crate) fn record(&self, goals: Goals, program: &Program) -> &Record {
        let import =
            |goals| Record::import_clause(self.runnable(), goals, &program.symbols, self.scope);
        &self.records.get_or_init(|| Box::new([Goals::Plain, Goals::Placed].map(import)))
            [goals as usize]
    }

    /// The goal that had just run when `rest` was left to run, if that is this clause's code.
    /// Only errors need this, so it compiles again rather than keep a table.
    pub(super) fn site_before(&self, rest: Code<'_>, program: &Program) -> Option<Span> {
        let code = self.code.get().filter(|it| it.as_ptr_range().end == rest.as_ptr_range().end)?;
        let position = (code.len() - rest.len()).checked_sub(1)?;
        let site = self.compile(program).sites.into_iter().find(|site| site.0 == position);
        Some(site.map_or(self.parts().0.span(), |(_, span)| span))
    }

    fn compile(&self, program: &Program) -> Compiled {
        let (head, body) = self.runnable();
        compile(head, body, &program.context(self.scope))
    }
}

impl Program {
    /// What the compiler must know of it.
    pub(crate) fn context(&self, scope: Scope) -> Context<'_> {
        Context { symbols: &self.symbols, scope, redefined: &self.linkage.redefined }
    }
}

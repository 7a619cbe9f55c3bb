//! A clause, and the forms of it that are made on first use.

use std::sync::{Arc, OnceLock};

use tilelp_syntax::{Item, ItemKind, Neck, Span, Subterm, Term};

use super::Program;
use super::translation::{translate_grammar_rule, translate_single_sided};
use crate::compile::{Code, Compiled, Context, Instruction, compile};
use crate::store::{Goals, Record};
use crate::symbols::{ClauseId, Scope};

pub(crate) struct Clause {
    pub(crate) id: ClauseId,
    pub(super) scope: Scope,
    pub(super) item: Arc<Item>,
    /// The plain clause that a grammar rule or a `=>` rule stands for.
    translation: Option<Box<Term>>,
    code: OnceLock<Box<[Instruction]>>,
    /// By [`Goals`].
    records: OnceLock<Box<[Record; 2]>>,
}

impl Clause {
    pub(super) fn new(id: ClauseId, scope: Scope, item: Arc<Item>, is_last: bool) -> Self {
        let translation = match &item.kind {
            ItemKind::Clause(rule) => {
                translate_grammar_rule(rule).or_else(|| translate_single_sided(rule, is_last))
            }
            _ => None,
        };
        Self {
            id,
            scope,
            item,
            translation: translation.map(Box::new),
            code: OnceLock::new(),
            records: OnceLock::new(),
        }
    }

    /// Whether it means the same wherever it stands, which a `=>` rule does not.
    pub(super) fn is_movable(&self) -> bool {
        !matches!(&self.item.kind, ItemKind::Clause(it) if it.neck() == Neck::SingleSided)
    }

    /// Its head and its body.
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
            |goals| Record::import_clause(self.parts(), goals, &program.symbols, self.scope);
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
        let (head, body) = self.parts();
        let redefined = &program.redefined;
        compile(head, body, &Context { symbols: &program.symbols, scope: self.scope, redefined })
    }
}

//! Completes the atoms and the compound terms that the program has.

use rustc_hash::FxHashSet;
use tilelp_engine::Catalogue;
use tilelp_syntax::{Fixity, Indicator, ItemKind, LIST, Located, Subterm, quote};

use super::{Completion, CompletionKind, Search};
use crate::half_typed::{Expected, Level};
use crate::synopsis::Synopsis;

impl Search<'_> {
    /// First what the called predicate's heads have in this argument; last, closures.
    pub(super) fn data(&mut self) {
        let (snapshot, mut seen) = (self.snapshot, FxHashSet::default());
        let is_call = |it: &&Level| it.role != Expected::Term && it.functor.is_some();
        if let Some(Level { functor: Some(name), argument, .. }) =
            self.typed.levels.iter().rfind(is_call)
        {
            let arities = snapshot.predicates_named(name);
            let clauses = arities.iter().flat_map(|it| snapshot.program().clauses(it));
            for item in clauses {
                let ItemKind::Clause(clause) = &item.item.kind else { continue };
                let written = clause.subject().unqualified().arguments().iter().nth(*argument);
                written
                    .into_iter()
                    .flat_map(Subterm::descendants)
                    .for_each(|it| self.symbol(item, it, &mut seen));
            }
        }
        for file in &snapshot.members().all {
            for item in file.source.items() {
                let root = match &item.item.kind {
                    ItemKind::Clause(clause) => clause.term.root(),
                    ItemKind::Goal(goal) => goal.term.root(),
                    _ => continue,
                };
                let item = Located { offset: item.offset + file.offset, ..item };
                for term in root.descendants() {
                    if term.callable().is_some_and(|(name, _)| self.wants(name))
                        && !self.is_predicate(term)
                    {
                        self.symbol(item, term, &mut seen);
                    }
                }
            }
        }
        self.own_predicates();
    }

    fn is_predicate(&self, term: Subterm<'_>) -> bool {
        term.indicator().is_some_and(|it| {
            let is_own = |own: &Indicator| {
                own.arity == it.arity || it.arity > 0 && own.arity == it.arity + 2
            };
            self.snapshot.predicates_named(&it.name).iter().any(is_own)
                || it.arity > 0 && Catalogue::Predicates.get(&it).is_some()
        })
    }

    fn symbol<'t>(
        &mut self,
        item: Located<'_>,
        term: Subterm<'t>,
        seen: &mut FxHashSet<(&'t str, usize)>,
    ) {
        let Some((name, arguments)) = term.callable() else { return };
        let is_infix = || arguments.len() == 2 && item.operators.get(name, Fixity::Infix).is_some();
        let is_word = name != LIST && name.starts_with(char::is_alphanumeric);
        if !is_word
            || !self.wants(name)
            || item.place(term.span()).start == self.typed.word.start
            || is_infix()
            || !seen.insert((name, arguments.len()))
        {
            return;
        }
        self.add(match arguments.len() {
            0 => Completion::word(CompletionKind::Atom, quote(name)),
            arity => Completion::call(
                CompletionKind::Functor,
                &Synopsis::bare(Indicator::new(name, arity), false),
            ),
        });
    }
}

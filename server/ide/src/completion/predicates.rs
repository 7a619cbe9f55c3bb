//! Completes predicates: the program's, the built-in ones, and those that an import would bring.

use rustc_hash::FxHashMap;
use tilelp_engine::{Catalogue, Description};
use tilelp_syntax::{Fixity, Indicator};

use super::{Completion, CompletionKind, Search};
use crate::half_typed::Expected;
use crate::synopsis::{Manual, Manuals, Synopsis};

impl Search<'_> {
    pub(super) fn all_predicates(&mut self) {
        self.own_predicates();
        self.recursive_call();
        self.built_ins();
        self.exports();
    }

    pub(super) fn own_predicates(&mut self) {
        let (snapshot, manuals) = (self.snapshot, Manuals::new(self.snapshot));
        // A name with a module in it is one that this file does not see.
        for predicate in snapshot.program().predicates().filter(|it| !it.name.contains(':')) {
            if self.wants(&predicate.name) && !self.is_only_the_word(predicate) {
                self.offer(&manuals.own(predicate), |_| {});
            }
        }
    }

    /// Whether the word itself is all that defines a predicate, as `app` does before a full stop.
    fn is_only_the_word(&self, predicate: &Indicator) -> bool {
        let mut clauses = self.snapshot.program().clauses(predicate);
        clauses.next().is_some_and(|it| it.offset == self.typed.word.start)
            && clauses.next().is_none()
    }

    /// The clause that is being typed may be its predicate's first.
    fn recursive_call(&mut self) {
        let Some(head) = self.typed.head.as_ref().filter(|it| self.wants(&it.name)) else { return };
        let is_nonterminal = self.typed.is_grammar_rule();
        let arity = head.arity + if is_nonterminal { 2 } else { 0 };
        self.offer(
            &Synopsis::bare(Indicator::new(head.name.clone(), arity), is_nonterminal),
            |_| {},
        );
    }

    fn built_ins(&mut self) {
        let (snapshot, mut imports) = (self.snapshot, FxHashMap::default());
        for description in Catalogue::Predicates.all() {
            let is_replaced = || {
                snapshot
                    .predicates_named(description.name)
                    .iter()
                    .any(|it| it.arity == description.arity)
            };
            if !self.wants(description.name)
                || !self.is_called_by_name(description)
                || is_replaced()
            {
                continue;
            }
            self.offer(&description.into(), |completion| {
                let Some(name) = description.library else { return };
                let import = imports.entry(name).or_insert_with(|| snapshot.import_library(name));
                completion.origin = import.as_ref().map(|_| format!("library({name})"));
                completion.import.clone_from(import);
            });
        }
    }

    pub(super) fn is_called_by_name(&self, description: &Description) -> bool {
        let is_infix =
            self.snapshot.source().operators().get(description.name, Fixity::Infix).is_some();
        description.name.starts_with(char::is_alphabetic) && !(is_infix && description.arity == 2)
    }

    fn exports(&mut self) {
        let snapshot = self.snapshot;
        for module in snapshot.importable(self.codebase) {
            let manual = Manual::new(&module.file);
            for export @ (predicate, _) in &module.exports {
                if self.wants(&predicate.name)
                    && !snapshot.predicates_named(&predicate.name).contains(predicate)
                {
                    self.offer(&manual.describe(predicate), |completion| {
                        completion.origin = Some(module.path.clone());
                        completion.import = Some(snapshot.import(&module, export));
                    });
                }
            }
        }
    }

    /// Adds a predicate in the form that suits the place, if any does.
    fn offer(&mut self, synopsis: &Synopsis, finish: impl FnOnce(&mut Completion)) {
        let mut completion = Completion::call(CompletionKind::Predicate, synopsis);
        match self.typed.expected() {
            Expected::Head => {}
            Expected::Nonterminal if synopsis.is_nonterminal => {}
            Expected::Goal(0) | Expected::Directive if !synopsis.is_nonterminal => {}
            // How many arguments a closure lacks depends on those that follow it.
            Expected::Goal(extra @ 1..) if synopsis.predicate.arity >= extra => {
                completion.arguments.clear()
            }
            Expected::Term if synopsis.predicate.arity > 0 => completion.arguments.clear(),
            Expected::Indicator => {
                completion.arguments.clear();
                completion.text = synopsis.label();
            }
            _ => return,
        }
        finish(&mut completion);
        self.add(completion);
    }
}

//! Completion: the names that may stand at the cursor.

mod data;
mod predicates;

use rustc_hash::FxHashSet;
use tilelp_engine::Catalogue;
use tilelp_syntax::{Span, quote};

use crate::half_typed::{Expected, HalfTyped};
use crate::synopsis::Synopsis;
use crate::{Block, Codebase, Snapshot, TextEdit};

/// The most completions in a list.
const MOST: usize = 1000;

/// What may replace the word before the cursor.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Completions {
    /// That word, which may be empty.
    pub span: Span,
    /// The likeliest first.
    pub items: Vec<Completion>,
    /// Whether these are all, so that a longer word needs no new list.
    pub is_complete: bool,
}

/// One thing to write.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Completion {
    /// What the list shows, such as `append/3`.
    pub label: String,
    /// What it is.
    pub kind: CompletionKind,
    /// What is written, without any arguments.
    pub text: String,
    /// A placeholder for each argument that is to follow in brackets.
    pub arguments: Vec<String>,
    /// How it is called.
    pub template: Option<String>,
    /// The file or the library that it comes from, if that is not imported yet.
    pub origin: Option<String>,
    /// What it is for.
    pub documentation: Vec<Block>,
    /// The edit that imports it.
    pub import: Option<TextEdit>,
}

/// What a [`Completion`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CompletionKind {
    /// A variable of the clause.
    Variable,
    /// A predicate or a nonterminal.
    Predicate,
    /// An arithmetic function.
    Function,
    /// A directive.
    Directive,
    /// An atom.
    Atom,
    /// The name of a compound term.
    Functor,
    /// A library, or the file of a module.
    Module,
}

impl Completion {
    fn word(kind: CompletionKind, text: impl Into<String>) -> Self {
        let (text, (arguments, template, origin, documentation, import)) =
            (text.into(), Default::default());
        Self { label: text.clone(), kind, text, arguments, template, origin, documentation, import }
    }

    fn call(kind: CompletionKind, synopsis: &Synopsis) -> Self {
        Self {
            label: synopsis.label(),
            arguments: synopsis.variables(),
            template: Some(synopsis.call().0),
            documentation: synopsis.text.clone(),
            ..Self::word(kind, quote(&synopsis.predicate.name))
        }
    }
}

/// One request for completions.
struct Search<'a> {
    snapshot: &'a Snapshot,
    codebase: &'a Codebase,
    typed: &'a HalfTyped,
    prefix: &'a str,
    found: Vec<Completion>,
    labels: FxHashSet<String>,
}

impl Search<'_> {
    /// Whether there is room for a name, and it starts as the prefix does and has its other letters
    /// in order. The editor filters and ranks further.
    fn wants(&self, name: &str) -> bool {
        let mut letters = name.chars();
        self.found.len() <= MOST
            && self.prefix.chars().next().is_none_or(|first| name.starts_with(first))
            && self.prefix.chars().all(|wanted| letters.any(|it| it.eq_ignore_ascii_case(&wanted)))
    }

    fn add(&mut self, completion: Completion) {
        let origin = completion.origin.as_deref().unwrap_or_default();
        if self.labels.insert(format!("{} {origin}", completion.label)) {
            self.found.push(completion);
        }
    }

    fn words(&mut self, kind: CompletionKind, words: impl IntoIterator<Item = impl AsRef<str>>) {
        for word in words {
            if self.wants(word.as_ref().trim_start_matches(['\'', '.', '/'])) {
                self.add(Completion::word(kind, word.as_ref()));
            }
        }
    }

    /// Operators are not offered: they follow an operand, where a list would only be in the way.
    fn catalogue(&mut self, kind: CompletionKind, catalogue: Catalogue) {
        for description in catalogue.all() {
            if self.wants(description.name) && self.is_called_by_name(description) {
                self.add(Completion::call(kind, &description.into()));
            }
        }
    }

    fn run(&mut self) {
        let expected = self.typed.expected();
        if matches!(
            expected,
            Expected::Goal(_) | Expected::Nonterminal | Expected::Expression | Expected::Term
        ) {
            let named = self.typed.variables.iter().filter(|it| *it != "_");
            self.words(CompletionKind::Variable, named);
        }
        if self.prefix.starts_with(|c: char| c == '_' || c.is_uppercase()) {
            return;
        }
        match expected {
            Expected::Head | Expected::Indicator => self.own_predicates(),
            Expected::Directive => {
                self.catalogue(CompletionKind::Directive, Catalogue::Directives);
                self.all_predicates();
            }
            Expected::Goal(_) | Expected::Nonterminal => self.all_predicates(),
            Expected::Expression => self.catalogue(CompletionKind::Function, Catalogue::Functions),
            Expected::Library => self.words(CompletionKind::Module, Catalogue::libraries()),
            Expected::File => {
                let libraries = Catalogue::libraries().map(|it| format!("library({it})"));
                let modules = self.snapshot.importable(self.codebase).into_iter().map(|it| it.path);
                self.words(CompletionKind::Module, modules.chain(libraries));
            }
            Expected::Term => self.data(),
            Expected::Operator => {}
        }
    }
}

impl Snapshot {
    /// What may be written at `offset`. There is nothing in a comment or in quotes.
    pub fn completions(&self, offset: u32, codebase: &Codebase) -> Option<Completions> {
        let typed = HalfTyped::at(self, offset).filter(|it| !it.is_in_literal)?;
        let span = Span::new(typed.word.start, offset);
        let (prefix, (found, labels)) = (self.document().slice(span), Default::default());
        let mut search =
            Search { snapshot: self, codebase, typed: &typed, prefix: &prefix, found, labels };
        search.run();
        let mut items = search.found;
        items.sort_by_key(|it| !it.text.starts_with(&*prefix));
        let is_complete = items.len() <= MOST;
        items.truncate(MOST);
        if typed.has_arguments {
            items.iter_mut().for_each(|it| it.arguments.clear());
        }
        Some(Completions { span, items, is_complete })
    }
}

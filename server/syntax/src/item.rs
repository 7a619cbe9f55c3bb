//! The parts of a source file: clauses, directives, goals, and text that is none of these.
//!
//! Every span in an [`Item`] counts from [`Located::offset`], so an item is the same wherever an
//! edit moves it.

use std::ops::Deref;
use std::sync::Arc;

use smol_str::SmolStr;

use crate::{Operators, Span, Subterm, SyntaxError, Term};

/// Names an item in every version of a file that shares it. Keys ascend with the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ItemKey(pub(crate) u64);

impl ItemKey {
    /// Below the key of every item.
    pub const BEFORE_ALL: Self = Self(0);
}

/// An item, and where it stands in one version of a file.
#[derive(Clone, Copy, Debug)]
pub struct Located<'a> {
    /// Its position among the file's items.
    pub index: usize,
    /// The byte from which its spans count.
    pub offset: u32,
    /// What finds it again after an edit.
    pub key: ItemKey,
    /// The item, shared by all versions of the file in which it was not touched.
    pub item: &'a Arc<Item>,
}

impl Located<'_> {
    /// Where one of the item's spans is in the file.
    pub fn place(self, relative: Span) -> Span {
        relative.shifted(self.offset)
    }
}

impl Deref for Located<'_> {
    type Target = Item;

    fn deref(&self) -> &Item {
        self.item
    }
}

/// One part of a source file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Item {
    /// From its first token to its full stop, without annotations or pinned answers.
    pub span: Span,
    /// What it is.
    pub kind: ItemKind,
    /// The operators with which it was read.
    pub operators: Operators,
    /// Whether it starts at the very start of a line.
    pub is_at_margin: bool,
}

impl Item {
    /// A clause that stands for this item, in its place. The spans of `term` count as the item's.
    #[must_use]
    pub fn rewritten(&self, term: Term) -> Self {
        let term = match &self.kind {
            ItemKind::Clause(original) => term.made_from(&original.term),
            _ => term,
        };
        let kind = ItemKind::Clause(Clause { term, tile_name: None });
        Self { kind, operators: self.operators.clone(), ..*self }
    }
}

/// What an item is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ItemKind {
    /// A fact or a rule.
    Clause(Clause),
    /// The term after `:-`.
    Directive(Term),
    /// `?- Goal.` or `%?- Goal.`
    Goal(Goal),
    /// Text with a syntax error.
    Broken(Broken),
}

/// A fact or a rule. Its head is neither a variable, a number nor a string.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Clause {
    /// The whole clause.
    pub term: Term,
    /// The name that `% @tile` gives it.
    pub tile_name: Option<SmolStr>,
}

/// What joins a clause's head to its body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Neck {
    /// Nothing: there is no body.
    Fact,
    /// `:-`
    Rule,
    /// `-->`
    Grammar,
    /// `=>`
    SingleSided,
}

impl Clause {
    /// All that stands before the neck, with any module, guard or pushback list.
    pub fn head(&self) -> Subterm<'_> {
        match self.neck() {
            Neck::Fact => self.term.root(),
            _ => self.term.root().arguments().at(0),
        }
    }

    /// The head with any module, but without a guard or a pushback list.
    pub fn subject(&self) -> Subterm<'_> {
        match (self.neck(), self.head().matches(",")) {
            (Neck::Grammar | Neck::SingleSided, Some([head, _])) => head,
            _ => self.head(),
        }
    }

    /// All that stands after the neck.
    pub fn body(&self) -> Option<Subterm<'_>> {
        (self.neck() != Neck::Fact).then(|| self.term.root().arguments().at(1))
    }

    /// What joins the two.
    pub fn neck(&self) -> Neck {
        match self.term.root().callable().map(|(name, arguments)| (name, arguments.len())) {
            Some((":-", 2)) => Neck::Rule,
            Some(("-->", 2)) => Neck::Grammar,
            Some(("=>", 2)) => Neck::SingleSided,
            _ => Neck::Fact,
        }
    }
}

/// A goal to solve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Goal {
    /// The term after `?-`.
    pub term: Term,
    /// The answers written under it.
    pub pinned: Option<Pinned>,
}

/// The answers that a goal is expected to have: `%@` lines, or indented answers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pinned {
    /// From the first mark or answer to the end of the last answer.
    pub span: Span,
    /// The answers without their marks or indentation, lines joined by `\n`.
    pub text: String,
}

/// Text that could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Broken {
    /// Its first mistake.
    pub error: SyntaxError,
    /// What it was meant to be.
    pub role: Role,
}

/// What a broken item was meant to be.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A clause, with its head's name if that is plain to see. Without a name, the text may hold
    /// clauses of any predicate.
    Clause(Option<SmolStr>),
    /// A directive.
    Directive,
    /// A goal.
    Goal,
}

//! The operators of a program's signature.
//! Bruni, Montanari and Rossi, "From logic programs to a logic of tiles".

use std::fmt;
use std::sync::Arc;

use smol_str::SmolStr;

use crate::{Interface, Sort};

/// An operator. Two are the same if their names, kinds and argument sorts are.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(Arc<Inner>);

#[derive(Debug, PartialEq, Eq, Hash)]
struct Inner {
    name: SmolStr,
    kind: SymbolKind,
    source: Interface,
}

/// What a [`Symbol`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SymbolKind {
    /// A function symbol or a constant: `tⁿ → t`.
    Function,
    /// A predicate: `tⁿ → p`.
    Predicate,
    /// `∧ : p² → p`, which is associative.
    Conjunction,
    /// `□ : ε → p`, the unit of `∧`.
    EmptyGoal,
    /// A control construct, about which the calculus knows nothing but its sorts.
    Control,
    /// The name of a clause with `m` goals in its body, as a causal tile observes it: `pᵐ → p`.
    Clause,
}

impl Symbol {
    /// A function symbol. Here and below, `name` is the text to print, with any quotes it needs.
    pub fn function(name: impl Into<SmolStr>, arity: usize) -> Self {
        Self::new(name, SymbolKind::Function, Interface::terms(arity))
    }

    /// A predicate symbol.
    pub fn predicate(name: impl Into<SmolStr>, arity: usize) -> Self {
        Self::new(name, SymbolKind::Predicate, Interface::terms(arity))
    }

    /// `∧`.
    pub fn conjunction() -> Self {
        Self::new("∧", SymbolKind::Conjunction, Interface::goals(2))
    }

    /// `□`.
    pub fn empty_goal() -> Self {
        Self::new("□", SymbolKind::EmptyGoal, Interface::default())
    }

    /// A control construct, such as `;` or `\+`, whose arguments may be goals.
    pub fn control(name: impl Into<SmolStr>, arguments: impl IntoIterator<Item = Sort>) -> Self {
        Self::new(name, SymbolKind::Control, arguments.into_iter().collect())
    }

    pub(crate) fn clause(name: &str, goals: usize) -> Self {
        Self::new(name, SymbolKind::Clause, Interface::goals(goals))
    }

    /// Its printed name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The number of its arguments.
    pub fn arity(&self) -> usize {
        self.0.source.len()
    }

    /// What it stands for.
    pub fn kind(&self) -> SymbolKind {
        self.0.kind
    }

    /// The sorts of its arguments.
    pub fn source(&self) -> &Interface {
        &self.0.source
    }

    /// The sort of its result.
    pub fn sort(&self) -> Sort {
        if self.0.kind == SymbolKind::Function { Sort::Term } else { Sort::Goal }
    }

    fn new(name: impl Into<SmolStr>, kind: SymbolKind, source: Interface) -> Self {
        Self(Arc::new(Inner { name: name.into(), kind, source }))
    }
}

/// Prints `name/arity`.
impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.0.name, self.arity())
    }
}

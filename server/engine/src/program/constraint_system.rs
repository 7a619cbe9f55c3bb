//! What a program declares of constraints: its tokens, what they entail, and how guards are read.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use tilelp_syntax::{Indicator, Item, ItemKind, LIST, NodeId, Shape, Span, Subterm};

use super::clause::Slot;
use super::guard::is_reserved;
use super::specifications::{read_indicator, specifications};
use crate::machine::MOST_ARGUMENTS;

/// One of the paper's three ways to make a tile of a guarded clause. It displays as
/// `:- guards(Mode)` names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// The guard is part of the initial configuration, and the tell is an effect.
    Central,
    /// The guard is an effect, and the tell is part of the final configuration.
    Ask,
    /// As [`Encoding::Ask`], but the guard takes its tokens from the store.
    Consume,
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Central => "central",
            Self::Ask => "ask",
            Self::Consume => "consume",
        })
    }
}

/// A declaration of constraints, or a guard, that means nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mistake {
    /// The part that is wrong.
    pub span: Span,
    /// What is wrong with it.
    pub message: String,
}

/// One of the goals of a directive, and where the directive stands.
#[derive(Clone)]
pub(super) struct Declaration {
    slot: Slot,
    item: Arc<Item>,
    goal: NodeId,
}

impl Declaration {
    /// The goal of a directive, if it has the name of a declaration of constraints.
    pub(super) fn of(slot: Slot, item: &Arc<Item>, goal: Subterm<'_>) -> Option<Self> {
        let (name, _) = goal.callable()?;
        matches!(name, "token" | "entails" | "inconsistent" | "guards").then(|| Self {
            slot,
            item: Arc::clone(item),
            goal: goal.id(),
        })
    }

    fn goal(&self) -> Subterm<'_> {
        match &self.item.kind {
            ItemKind::Directive(term) => term.get(self.goal),
            _ => unreachable!("a declaration is part of a directive"),
        }
    }

    /// Whether it is no declaration after all, but a call of one of these predicates.
    pub(super) fn calls(&self, is_defined: impl Fn(&Indicator) -> bool) -> bool {
        self.goal().indicator().is_some_and(|it| is_defined(&it))
    }

    fn mistake(&self, part: Subterm<'_>, message: impl Into<String>) -> (Slot, Mistake) {
        (self.slot, Mistake { span: part.span(), message: message.into() })
    }
}

/// An `entails/2`, or an `inconsistent/1`, which has no conclusion.
pub(crate) struct Rule {
    declaration: Declaration,
    premises: Vec<NodeId>,
    conclusion: Option<NodeId>,
}

impl Rule {
    pub(crate) fn premises(&self) -> impl Iterator<Item = Subterm<'_>> {
        self.premises.iter().map(|&it| self.declaration.goal().term().get(it))
    }

    pub(crate) fn conclusion(&self) -> Option<Subterm<'_>> {
        self.conclusion.map(|it| self.declaration.goal().term().get(it))
    }

    pub(crate) fn place(&self, program: &super::Program) -> Span {
        program.item(self.declaration.slot).place(self.declaration.goal().span())
    }
}

#[derive(Default)]
pub(crate) struct ConstraintSystem {
    declarations: Vec<Declaration>,
    pub(super) tokens: FxHashSet<Indicator>,
    pub(crate) rules: Vec<Rule>,
    /// Each `guards/1`, which holds to the end of its file.
    encodings: Vec<(Slot, Encoding)>,
    /// The file of each item that is not the main file's own.
    files: Vec<usize>,
    /// Their spans count from their items.
    pub(super) mistakes: Vec<(Slot, Mistake)>,
    /// The built-in predicates that the program defines for itself, which no guard can ask.
    pub(super) redefined: Vec<Indicator>,
}

impl ConstraintSystem {
    pub(super) fn read(
        declarations: Vec<Declaration>,
        files: Vec<usize>,
        is_defined: impl Fn(&Indicator) -> bool,
        redefined: &[Indicator],
    ) -> Self {
        let mut system = Self { files, redefined: redefined.to_vec(), ..Self::default() };
        let own = declarations.iter().filter(|it| !it.calls(&is_defined));
        // A token may be declared after the entailments that name it.
        let (tokens, others): (Vec<_>, Vec<_>) =
            own.partition(|it| it.goal().matches::<1>("token").is_some());
        for declaration in tokens {
            for token in specifications(declaration.goal().arguments().at(0)) {
                match read_token(token, &is_defined) {
                    Ok(token) => _ = system.tokens.insert(token),
                    Err(message) => system.mistakes.push(declaration.mistake(token, message)),
                }
            }
        }
        for declaration in others {
            let mistake = system.declare(declaration).err();
            system.mistakes.extend(mistake);
        }
        Self { declarations, ..system }
    }

    fn declare(&mut self, declaration: &Declaration) -> Result<(), (Slot, Mistake)> {
        let goal = declaration.goal();
        let rule = |premises: &[NodeId], conclusion| Rule {
            declaration: declaration.clone(),
            premises: premises.to_vec(),
            conclusion,
        };
        if let Some([premises, conclusions]) = goal.matches("entails") {
            let premises = self.read_tokens(declaration, premises)?;
            let conclusions = self.read_tokens(declaration, conclusions)?;
            self.rules.extend(conclusions.into_iter().map(|it| rule(&premises, Some(it))));
        } else if let Some([tokens]) = goal.matches("inconsistent") {
            self.rules.push(rule(&self.read_tokens(declaration, tokens)?, None));
        } else if let Some([mode]) = goal.matches("guards") {
            let named = [Encoding::Central, Encoding::Ask, Encoding::Consume]
                .into_iter()
                .find(|it| mode.matches::<0>(&it.to_string()).is_some());
            // Whatever the mode was to be, its bars are no disjunctions.
            self.encodings.push((declaration.slot, named.unwrap_or(Encoding::Ask)));
            named.ok_or_else(|| {
                declaration.mistake(mode, "the mode of guards is central, ask or consume")
            })?;
        } else {
            let form = match goal.callable() {
                Some(("token", _)) => "token(Name/Arity), or a list of those",
                Some(("entails", _)) => "entails(Premise, Token), or with a list of premises",
                Some(("inconsistent", _)) => "inconsistent([Token, …])",
                _ => "guards(Mode)",
            };
            return Err(declaration.mistake(goal, format!("this declaration is written {form}")));
        }
        Ok(())
    }

    /// One token, or a list or a conjunction of them.
    fn read_tokens(
        &self,
        declaration: &Declaration,
        whole: Subterm<'_>,
    ) -> Result<Vec<NodeId>, (Slot, Mistake)> {
        let members = whole.operands(LIST).flat_map(|it| it.operands(","));
        let tokens = members.filter(|it| !matches!(it.shape(), Shape::Nil)).map(|token| {
            let message = match (token.indicator(), read_indicator(token)) {
                (Some(it), _) if self.tokens.contains(&it) => return Ok(token.id()),
                (_, Some(it)) => format!("write the token {it} as a term here, without its arity"),
                (Some(it), _) => format!("{it} is not a token: declare it with :- token({it})"),
                _ => "a token is an atom or a compound term".into(),
            };
            Err(declaration.mistake(token, message))
        });
        let tokens = tokens.collect::<Result<Vec<_>, _>>()?;
        if tokens.is_empty() {
            return Err(declaration.mistake(whole, "at least one token is needed here"));
        }
        Ok(tokens)
    }

    /// Whether nothing is declared.
    pub(crate) fn is_empty(&self) -> bool {
        self.declarations.is_empty()
    }

    /// Whether a declaration might read otherwise if `predicate` had clauses, or had none.
    pub(super) fn names(&self, predicate: &Indicator) -> bool {
        let mut parts = self.declarations.iter().flat_map(|it| it.goal().descendants());
        parts.any(|it| it.callable().is_some_and(|(name, _)| name == predicate.name))
    }

    pub(crate) fn is_token(&self, predicate: &Indicator) -> bool {
        self.tokens.contains(predicate)
    }

    /// How the clause in this slot reads a bar.
    pub(super) fn encoding_at(&self, slot: Slot) -> Option<Encoding> {
        let file = |it: Slot| it.other.and_then(|at| self.files.get(at as usize)).unwrap_or(&0);
        self.encodings.iter().rfind(|it| it.0 < slot && file(it.0) == file(slot)).map(|it| it.1)
    }

    /// How tokens are told and counted: as `consume` needs if any clause may, else as last declared.
    pub(crate) fn encoding(&self) -> Encoding {
        let declared = self.encodings.iter().map(|it| it.1);
        declared.max_by_key(|&it| it == Encoding::Consume).unwrap_or(Encoding::Ask)
    }

    /// Whether a clause that the two versions share means the same in both.
    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        let item = |it: &Declaration| (it.slot, Arc::as_ptr(&it.item));
        self.declarations.iter().map(item).eq(other.declarations.iter().map(item))
            && self.tokens == other.tokens
            && self.encodings == other.encodings
    }
}

fn read_token(
    token: Subterm<'_>,
    is_defined: impl Fn(&Indicator) -> bool,
) -> Result<Indicator, String> {
    match (read_indicator(token), token.shape()) {
        (Some(it), _) if it.arity > MOST_ARGUMENTS => {
            Err(format!("a token has at most {MOST_ARGUMENTS} arguments"))
        }
        (Some(it), _) if is_reserved(&it) => Err(format!("{it} is built in, so it is no token")),
        (Some(it), _) if is_defined(&it) => {
            Err(format!("{it} is a predicate of the program, so it is no token"))
        }
        (Some(it), _) => Ok(it),
        (None, Shape::Atom(name)) => {
            Err(format!("a token is declared with its arity, as {}", Indicator::new(name, 0)))
        }
        (None, _) => Err("a token is declared as Name/Arity".into()),
    }
}

//! Terms with spans.
//!
//! A term is a flat array in which arguments come before their parent. So a list or a chain of
//! operators of any length is cloned and dropped without recursion, and one loop over
//! [`Term::nodes`] folds it bottom-up.

use std::fmt;

use dashu_int::IBig;
use smol_str::SmolStr;

use crate::{Notation, Span};

/// The name of the list constructor, as in SWI-Prolog.
pub const LIST: &str = "[|]";

/// A term, with the names of its variables.
#[derive(Clone, Debug)]
pub struct Term {
    nodes: Box<[Node]>,
    arguments: Box<[NodeId]>,
    variables: Box<[SmolStr]>,
    root: NodeId,
    notation: Option<Notation>,
}

/// The position of a subterm in its [`Term`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

/// A variable of a [`Term`]. The reader numbers them by first occurrence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(u32);

impl NodeId {
    /// Its position in [`Term::nodes`].
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

impl Variable {
    /// Its position in [`Term::variables`].
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
struct Node {
    kind: Kind,
    span: Span,
}

#[derive(Clone, Debug)]
enum Kind {
    Variable(Variable),
    Atom(SmolStr),
    Nil,
    Integer(i64),
    BigInteger(Box<IBig>),
    Float(f64),
    String(SmolStr),
    Compound { name: SmolStr, first: u32, arity: u32 },
}

/// What a subterm is.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Shape<'a> {
    /// A variable. Each `_` is a variable of its own.
    Variable(Variable),
    /// An atom, by its unquoted text.
    Atom(&'a str),
    /// The empty list, which is not the atom `'[]'`.
    Nil,
    /// An integer that fits in 64 bits.
    Integer(i64),
    /// An integer that does not.
    BigInteger(&'a IBig),
    /// A float.
    Float(f64),
    /// A string.
    String(&'a str),
    /// A name applied to arguments. A list cell is named [`LIST`].
    Compound(&'a str, Arguments<'a>),
}

/// A predicate or function symbol: `name/arity`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Indicator {
    /// The unquoted name.
    pub name: SmolStr,
    /// The number of arguments.
    pub arity: usize,
}

impl Indicator {
    /// `name/arity`.
    pub fn new(name: impl Into<SmolStr>, arity: usize) -> Self {
        Self { name: name.into(), arity }
    }
}

impl Term {
    /// The whole term.
    pub fn root(&self) -> Subterm<'_> {
        self.get(self.root)
    }

    /// The subterm at `id`, which must come from this term.
    pub fn get(&self, id: NodeId) -> Subterm<'_> {
        Subterm { term: self, id }
    }

    /// Every subterm, each after its arguments.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Subterm<'_>> + ExactSizeIterator {
        (0..self.nodes.len() as u32).map(|index| self.get(NodeId(index)))
    }

    /// The name of each variable; an anonymous one is named `_`.
    pub fn variables(&self) -> &[SmolStr] {
        &self.variables
    }

    /// A notation for which the term holds only a stand-in, so that it cannot be run.
    pub fn notation(&self) -> Option<Notation> {
        self.notation
    }

    /// The same term, as one that was made from `original` and so holds its stand-ins.
    pub(crate) fn made_from(self, original: &Self) -> Self {
        Self { notation: original.notation, ..self }
    }

    /// The only argument of a compound term that was built last.
    pub(crate) fn into_operand(self) -> Self {
        let root = self.root().arguments().at(0).id;
        let (mut nodes, mut arguments) = (self.nodes.into_vec(), self.arguments.into_vec());
        nodes.pop();
        arguments.pop();
        Self { nodes: nodes.into(), arguments: arguments.into(), root, ..self }
    }
}

/// A part of a [`Term`].
#[derive(Clone, Copy)]
pub struct Subterm<'a> {
    term: &'a Term,
    id: NodeId,
}

impl<'a> Subterm<'a> {
    /// The term that this is a part of.
    pub fn term(self) -> &'a Term {
        self.term
    }

    /// Its position in that term.
    pub fn id(self) -> NodeId {
        self.id
    }

    /// Where it was read, without the brackets that group it.
    pub fn span(self) -> Span {
        self.term.nodes[self.id.index()].span
    }

    /// What it is.
    pub fn shape(self) -> Shape<'a> {
        match &self.term.nodes[self.id.index()].kind {
            Kind::Variable(variable) => Shape::Variable(*variable),
            Kind::Atom(name) => Shape::Atom(name),
            Kind::Nil => Shape::Nil,
            Kind::Integer(value) => Shape::Integer(*value),
            Kind::BigInteger(value) => Shape::BigInteger(value),
            Kind::Float(value) => Shape::Float(*value),
            Kind::String(text) => Shape::String(text),
            Kind::Compound { name, first, arity } => {
                let ids = &self.term.arguments[*first as usize..][..*arity as usize];
                Shape::Compound(name, Arguments { term: self.term, ids })
            }
        }
    }

    /// The name and arguments of an atom or a compound term.
    pub fn callable(self) -> Option<(&'a str, Arguments<'a>)> {
        match self.shape() {
            Shape::Atom(name) => Some((name, Arguments { term: self.term, ids: &[] })),
            Shape::Compound(name, arguments) => Some((name, arguments)),
            _ => None,
        }
    }

    /// The `name/arity` of an atom or a compound term.
    pub fn indicator(self) -> Option<Indicator> {
        self.callable().map(|(name, arguments)| Indicator::new(name, arguments.len()))
    }

    /// Its arguments; none unless it is compound.
    pub fn arguments(self) -> Arguments<'a> {
        self.callable().map_or(Arguments { term: self.term, ids: &[] }, |(_, arguments)| arguments)
    }

    /// Its arguments, if it is `name/N`.
    pub fn matches<const N: usize>(self, name: &str) -> Option<[Subterm<'a>; N]> {
        let (own, arguments) = self.callable()?;
        (own == name && arguments.len() == N).then(|| std::array::from_fn(|i| arguments.at(i)))
    }

    /// The term without the modules before it: the `g` of `m:n:g`.
    pub fn unqualified(self) -> Self {
        self.qualifications().last().map_or(self, |[_, inner]| inner)
    }

    /// The module that counts among those before it: the `n` of `m:n:g`.
    pub fn qualifier(self) -> Option<Self> {
        self.qualifications().last().map(|[module, _]| module)
    }

    fn qualifications(self) -> impl Iterator<Item = [Self; 2]> {
        std::iter::successors(self.matches(":"), |[_, inner]| inner.matches(":"))
    }

    /// Itself and all that it contains, from left to right, each before its arguments.
    pub fn descendants(self) -> impl Iterator<Item = Subterm<'a>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.arguments().iter().rev());
            Some(next)
        })
    }

    /// The operands of a tree of the binary operator `name`, from left to right.
    pub fn operands(self, name: &'a str) -> impl Iterator<Item = Subterm<'a>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let mut next = pending.pop()?;
            while let Some([left, right]) = next.matches(name) {
                pending.push(right);
                next = left;
            }
            Some(next)
        })
    }
}

impl fmt::Debug for Subterm<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Subterm").field("id", &self.id).field("span", &self.span()).finish()
    }
}

/// The arguments of a compound term.
#[derive(Clone, Copy)]
pub struct Arguments<'a> {
    term: &'a Term,
    ids: &'a [NodeId],
}

impl<'a> Arguments<'a> {
    /// How many there are.
    pub fn len(self) -> usize {
        self.ids.len()
    }

    /// Whether there are none.
    pub fn is_empty(self) -> bool {
        self.ids.is_empty()
    }

    /// The argument at `index`, from 0, which must exist.
    pub fn at(self, index: usize) -> Subterm<'a> {
        self.term.get(self.ids[index])
    }

    /// Each argument, from left to right.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = Subterm<'a>> + ExactSizeIterator + Clone {
        self.ids.iter().map(move |&id| self.term.get(id))
    }
}

impl fmt::Debug for Arguments<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.ids.fmt(f)
    }
}

/// Builds a [`Term`], arguments first.
#[derive(Debug, Default)]
pub struct TermBuilder {
    nodes: Vec<Node>,
    arguments: Vec<NodeId>,
    variables: Vec<SmolStr>,
    notation: Option<Notation>,
}

impl TermBuilder {
    /// Declares a variable that differs from every other, whatever its name.
    pub fn declare(&mut self, name: impl Into<SmolStr>) -> Variable {
        self.variables.push(name.into());
        Variable(self.variables.len() as u32 - 1)
    }

    /// Adds an occurrence of a declared variable.
    pub fn variable(&mut self, variable: Variable, span: Span) -> NodeId {
        self.push(Kind::Variable(variable), span)
    }

    /// Adds an atom.
    pub fn atom(&mut self, name: impl Into<SmolStr>, span: Span) -> NodeId {
        self.push(Kind::Atom(name.into()), span)
    }

    /// Adds the empty list.
    pub fn nil(&mut self, span: Span) -> NodeId {
        self.push(Kind::Nil, span)
    }

    /// Adds an integer.
    pub fn integer(&mut self, value: i64, span: Span) -> NodeId {
        self.push(Kind::Integer(value), span)
    }

    /// Adds an integer of any size.
    pub fn big_integer(&mut self, value: IBig, span: Span) -> NodeId {
        match i64::try_from(&value).ok() {
            Some(small) => self.integer(small, span),
            None => self.push(Kind::BigInteger(Box::new(value)), span),
        }
    }

    /// Adds a float.
    pub fn float(&mut self, value: f64, span: Span) -> NodeId {
        self.push(Kind::Float(value), span)
    }

    /// Adds a string.
    pub fn string(&mut self, text: impl Into<SmolStr>, span: Span) -> NodeId {
        self.push(Kind::String(text.into()), span)
    }

    /// Adds a copy of a term that is neither a variable nor compound, or else just its name.
    pub fn constant(&mut self, term: Subterm<'_>, span: Span) -> NodeId {
        let kind = match &term.term.nodes[term.id.index()].kind {
            Kind::Variable(variable) => Kind::Atom(term.term.variables[variable.index()].clone()),
            Kind::Compound { name, .. } => Kind::Atom(name.clone()),
            constant => constant.clone(),
        };
        self.push(kind, span)
    }

    /// Adds a compound term over arguments that were added before.
    pub fn compound(
        &mut self,
        name: impl Into<SmolStr>,
        arguments: &[NodeId],
        span: Span,
    ) -> NodeId {
        let first = self.arguments.len() as u32;
        self.arguments.extend_from_slice(arguments);
        self.push(Kind::Compound { name: name.into(), first, arity: arguments.len() as u32 }, span)
    }

    /// Where an added subterm was read.
    pub fn span(&self, id: NodeId) -> Span {
        self.nodes[id.index()].span
    }

    /// The term whose root is `root`.
    pub fn finish(self, root: NodeId) -> Term {
        Term {
            nodes: self.nodes.into(),
            arguments: self.arguments.into(),
            variables: self.variables.into(),
            root,
            notation: self.notation,
        }
    }

    /// Marks the term as holding a stand-in.
    pub(crate) fn note(&mut self, notation: Notation) {
        self.notation = Some(notation);
    }

    /// Whether the last stand-in was for `notation`.
    pub(crate) fn holds(&self, notation: Notation) -> bool {
        self.notation == Some(notation)
    }

    fn push(&mut self, kind: Kind, span: Span) -> NodeId {
        self.nodes.push(Node { kind, span });
        NodeId(self.nodes.len() as u32 - 1)
    }
}

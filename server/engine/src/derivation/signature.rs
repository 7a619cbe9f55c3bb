//! The symbols of the tile calculus, and the way back from them to terms.

use dashu_int::IBig;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;
use tilelp_syntax::{Indicator, LIST, Shape, Span, Subterm, Term, TermBuilder, quote};
use tilelp_tiles::{Node, Sort, Symbol, SymbolKind, Tuple};

/// What tells a guard's bar from a disjunction, and names the step that passes it.
pub(crate) const GUARD: &str = "ask";

/// The symbols that have been met, in order, and what each is in the source.
#[derive(Clone, Debug, Default)]
pub struct Signature(IndexMap<Symbol, Spelling, FxBuildHasher>);

#[derive(Clone, Debug)]
enum Spelling {
    Name(SmolStr),
    Nil,
    Integer(IBig),
    Float(f64),
    String(SmolStr),
}

/// Terms or goals that share their variables. They share parts too, so print them with a limit.
#[derive(Clone, Debug)]
pub struct Terms(Term);

impl Terms {
    /// Each of them, from left to right.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Subterm<'_>> + ExactSizeIterator {
        self.0.root().arguments().iter()
    }

    pub(crate) fn at(&self, index: usize) -> Subterm<'_> {
        self.0.root().arguments().at(index)
    }
}

/// Values for variables.
#[derive(Clone, Debug)]
pub struct Bindings {
    pub(crate) names: Vec<SmolStr>,
    pub(crate) values: Terms,
}

impl Bindings {
    /// Each variable, with its value. Values share their parts, so print them with a limit.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Subterm<'_>)> {
        self.names.iter().map(SmolStr::as_str).zip(self.values.iter())
    }
}

impl Signature {
    /// Every function symbol, predicate and control construct, in the order in which it was met.
    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.0.keys()
    }

    /// The unquoted name and the arity of a symbol, unless it is a number, a string or `[]`.
    pub fn indicator(&self, symbol: &Symbol) -> Option<Indicator> {
        match self.0.get(symbol)? {
            Spelling::Name(name) => Some(Indicator::new(name.clone(), symbol.arity())),
            _ => None,
        }
    }

    /// The components of `tuple` as terms, given the name of each variable.
    pub fn terms(&self, tuple: &Tuple, name: impl Fn(usize) -> SmolStr) -> Terms {
        let (mut builder, span) = (TermBuilder::default(), Span::default());
        let mut built = Vec::with_capacity(tuple.nodes().len());
        for node in tuple.nodes() {
            let arguments: Vec<_> = node.arguments().iter().map(|id| built[id.index()]).collect();
            built.push(match node {
                Node::Variable(index) => {
                    let variable = builder.declare(name(index));
                    builder.variable(variable, span)
                }
                Node::Apply(symbol, _) => match self.spelling(symbol) {
                    Spelling::Name(name) if arguments.is_empty() => builder.atom(name, span),
                    Spelling::Name(name) => builder.compound(name, &arguments, span),
                    Spelling::Nil => builder.nil(span),
                    Spelling::Integer(value) => builder.big_integer(value, span),
                    Spelling::Float(value) => builder.float(value, span),
                    Spelling::String(text) => builder.string(text, span),
                },
            });
        }
        let roots: Vec<_> = tuple.roots().iter().map(|id| built[id.index()]).collect();
        let root = builder.compound("", &roots, span);
        Terms(builder.finish(root))
    }

    fn spelling(&self, symbol: &Symbol) -> Spelling {
        self.0.get(symbol).cloned().unwrap_or_else(|| {
            Spelling::Name(match symbol.kind() {
                SymbolKind::Conjunction => ",".into(),
                SymbolKind::EmptyGoal => "true".into(),
                _ => symbol.name().into(),
            })
        })
    }

    /// The outermost symbol of a term that is not a variable.
    pub(super) fn function(&mut self, term: Subterm<'_>) -> Symbol {
        let spelling = match term.shape() {
            Shape::Compound(LIST, arguments) if arguments.len() == 2 => {
                return self.add(Symbol::function(LIST, 2), Spelling::Name(LIST.into()));
            }
            Shape::Atom(name) | Shape::Compound(name, _) => {
                let symbol = Symbol::function(quote(name), term.arguments().len());
                return self.add(symbol, Spelling::Name(name.into()));
            }
            Shape::Integer(value) => Spelling::Integer(value.into()),
            Shape::BigInteger(value) => Spelling::Integer(value.clone()),
            Shape::Float(value) => Spelling::Float(value),
            Shape::String(text) => Spelling::String(text.into()),
            _ => Spelling::Nil,
        };
        self.add(Symbol::function(term.to_string(), 0), spelling)
    }

    pub(crate) fn predicate(&mut self, predicate: &Indicator) -> Symbol {
        let symbol = Symbol::predicate(quote(&predicate.name), predicate.arity);
        self.add(symbol, Spelling::Name(predicate.name.clone()))
    }

    pub(super) fn control(&mut self, name: &str, sort: Sort, arity: usize) -> Symbol {
        let symbol = Symbol::control(name, std::iter::repeat_n(sort, arity));
        self.add(symbol, Spelling::Name(name.into()))
    }

    /// The control construct of a body behind its guard.
    pub(super) fn guard(&mut self) -> Symbol {
        self.add(Symbol::control(GUARD, [Sort::Goal; 2]), Spelling::Name("|".into()))
    }

    fn add(&mut self, symbol: Symbol, spelling: Spelling) -> Symbol {
        let entry = self.0.entry(symbol);
        let shared = entry.key().clone();
        entry.or_insert(spelling);
        shared
    }
}

pub(super) fn is_guard(goal: Node<'_>) -> bool {
    matches!(goal, Node::Apply(it, _) if it.kind() == SymbolKind::Control && it.name() == GUARD)
}

//! What a predicate is called in a sentence.

use std::sync::Arc;

use tilelp_syntax::{Indicator, Operators, Printer, Span, TermBuilder, quote};

use super::{Clause, Label, Node, Symbol};

/// Forms are cut at this many bytes.
const MAX_FORM_BYTES: usize = 80;

#[derive(Clone, Debug)]
pub(crate) enum Description {
    /// A predicate of the program.
    Named(Indicator),
    /// Its answers that are instances of this clause's head.
    Instances(Indicator, Arc<Clause>),
    /// The same answers, by the values that they give to the head's variables.
    Parts(Indicator, Arc<Clause>),
    /// Its answers that come from this clause.
    Case(Indicator, Arc<Clause>),
    /// A predicate that stands in for a built-in or a control construct.
    Auxiliary(&'static str),
}

impl Description {
    pub(crate) fn indicator(&self) -> Option<&Indicator> {
        match self {
            Self::Named(of) | Self::Instances(of, _) | Self::Parts(of, _) | Self::Case(of, _) => {
                Some(of)
            }
            Self::Auxiliary(_) => None,
        }
    }

    /// A noun phrase, such as `app/3` or `app(_, [_|A], A)`.
    pub(crate) fn text(&self, symbols: &[Symbol]) -> String {
        match self {
            Self::Named(of) => format!("{}/{}", quote(&of.name), of.arity),
            Self::Instances(of, clause) => head(&of.name, clause, symbols, 2),
            Self::Parts(of, clause) => head(&of.name, clause, symbols, 1),
            Self::Case(of, clause) => {
                format!("one clause for {}", head(&of.name, clause, symbols, 2))
            }
            Self::Auxiliary(text) => (*text).to_owned(),
        }
    }

    /// What the argument at `position` is called beside [`Self::text`].
    pub(crate) fn argument(&self, position: usize) -> String {
        match self {
            Self::Parts(..) => variable_name(position),
            _ => format!("arg {}", position + 1),
        }
    }
}

fn variable_name(position: usize) -> String {
    ('A'..='Z').nth(position).map_or_else(|| format!("V{position}"), String::from)
}

/// Prints the clause's head, with a name for each variable that occurs `named_from` times or more.
fn head(name: &str, clause: &Clause, symbols: &[Symbol], named_from: usize) -> String {
    let mut uses = vec![0_usize; clause.nodes.len()];
    clause.head.arguments.iter().for_each(|id| uses[id.index()] += 1);
    for (index, node) in clause.nodes.iter().enumerate().rev() {
        for id in node.arguments() {
            uses[id.index()] = uses[id.index()].saturating_add(uses[index]);
        }
    }

    let span = Span::default();
    let mut builder = TermBuilder::default();
    let mut names = (0..).map(variable_name);
    let mut built = Vec::with_capacity(clause.nodes.len());
    for (node, uses) in clause.nodes.iter().zip(uses) {
        let arguments: Vec<_> = node.arguments().iter().map(|id| built[id.index()]).collect();
        let label = match node {
            Node::Apply(symbol, _) => Some(&symbols[symbol.index()].0),
            Node::Variable => None,
        };
        built.push(match label {
            Some(Label::Atom(name)) => builder.atom(name.clone(), span),
            Some(Label::Nil) => builder.nil(span),
            Some(Label::Integer(value)) => builder.integer(*value, span),
            Some(Label::BigInteger(value)) => builder.big_integer((**value).clone(), span),
            Some(Label::Float(bits)) => builder.float(f64::from_bits(*bits), span),
            Some(Label::String(text)) => builder.string(text.clone(), span),
            Some(Label::Compound(name, _)) => builder.compound(name.clone(), &arguments, span),
            Some(other @ Label::Other(_)) => builder.atom(Symbol(other.clone()).name(), span),
            None => {
                let name = if uses >= named_from { names.next() } else { None };
                let variable = builder.declare(name.as_deref().unwrap_or("_"));
                builder.variable(variable, span)
            }
        });
    }
    let arguments: Vec<_> = clause.head.arguments.iter().map(|id| built[id.index()]).collect();
    let root = match arguments.as_slice() {
        [] => builder.atom(name, span),
        arguments => builder.compound(name, arguments, span),
    };
    let operators = Operators::default();
    Printer::new(&operators).spaced().limit(MAX_FORM_BYTES).print(builder.finish(root).root())
}

//! An answer, as tools and as people read it.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use tilelp_engine::Method;
use tilelp_syntax::{NodeId, Operators, Printer, Shape, Span, Subterm, Term, TermBuilder};

/// The most bytes of one value that are ever printed.
pub const VALUE_BYTES: usize = 1 << 20;

/// The highest priority that needs no brackets on the right of `=`.
const RIGHT_OF_EQUALS: u16 = 699;
/// And the highest that needs none beside a comma.
const CONJUNCT: u16 = 999;

/// One answer to a goal. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Answer {
    values: Arc<tilelp_engine::Answer>,
    operators: Operators,
}

/// Printed text, which ends in `…` if it was cut.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Printed {
    /// The text.
    pub text: String,
    /// Whether there was more.
    pub cut: bool,
}

impl Answer {
    pub(crate) fn new(values: tilelp_engine::Answer, operators: &Operators) -> Self {
        Self { values: Arc::new(values), operators: operators.clone() }
    }

    /// Every named variable of the goal, with its value as `writeq` prints it.
    pub fn bindings(&self) -> impl Iterator<Item = (&str, Printed)> {
        let printer = Printer::new(&self.operators);
        self.values().map(move |(name, value)| (name, print(printer, value, VALUE_BYTES)))
    }

    /// The constraints that are left on those values, as `writeq` prints them. Together they are cut
    /// as one value is.
    pub fn constraints(&self) -> Vec<Printed> {
        print_all(Printer::new(&self.operators), self.residue(), VALUE_BYTES)
    }

    /// Whether all the constraints that are left, shown or not, are known to have a solution.
    pub fn is_satisfiable(&self) -> bool {
        self.values.is_satisfiable()
    }

    /// The method that found it.
    pub fn method(&self) -> Method {
        self.values.method()
    }

    /// Whether Prolog's own search finds it.
    pub fn prolog_finds_it(&self) -> bool {
        self.method() == Method::DepthFirst
    }

    /// The answer as a top level shows it, such as `X = Y, Z = f(Y, _), dif(Y, a)` or `true`, with
    /// each value, and the constraints, cut to `limit` bytes. Variables whose names start with `_`
    /// are left out.
    pub fn top_level(&self, limit: usize) -> Printed {
        let shown: Vec<_> = self.values().filter(|(name, _)| !name.starts_with('_')).collect();
        self.describe(&shown, self.residue().collect(), limit)
    }

    /// The constraints that hold a variable of one value, in the names of [`Self::top_level`].
    pub(crate) fn constraints_on(&self, value: Subterm<'_>, limit: usize) -> Option<Printed> {
        let inside = occurrences(value.term(), [value.id()].into_iter());
        let mut is_linked = Vec::new();
        for node in value.term().nodes() {
            is_linked.push(match node.shape() {
                Shape::Variable(variable) => inside[variable.index()] > 0,
                _ => node.arguments().iter().any(|it| is_linked[it.id().index()]),
            });
        }
        let linked: Vec<_> = self.residue().filter(|it| is_linked[it.id().index()]).collect();
        let is_named = |it: &(&str, Subterm<'_>)| matches!(it.1.shape(), Shape::Variable(_));
        let shown: Vec<_> =
            self.values().filter(|it| is_named(it) || it.1.id() == value.id()).collect();
        (!linked.is_empty()).then(|| self.describe(&shown, linked, limit))
    }

    fn describe(
        &self,
        shown: &[(&str, Subterm<'_>)],
        constraints: Vec<Subterm<'_>>,
        limit: usize,
    ) -> Printed {
        let roots = || shown.iter().map(|&(_, value)| value).chain(constraints.iter().copied());
        let mut equations = Vec::new();
        let mut cut = false;
        if let Some(any) = roots().next() {
            // An unbound value goes by the name of the last variable that has it.
            let mut names = FxHashMap::default();
            let mut aliases = vec![None; shown.len()];
            for (index, &(name, value)) in shown.iter().enumerate() {
                if let Shape::Variable(variable) = value.shape()
                    && let Some((earlier, _)) = names.insert(variable.index(), (index, name))
                {
                    aliases[earlier] = Some(name);
                }
            }
            let counts = occurrences(any.term(), roots().map(Subterm::id));
            let mut fresh = any.term().variables().iter();
            let renamed = rename(any.term(), |variable| match names.get(&variable) {
                Some((_, name)) => name,
                None if counts[variable] <= 1 => "_",
                None => fresh.next().map_or("_", |name| name),
            });
            let printer = Printer::new(&self.operators).spaced().priority(RIGHT_OF_EQUALS);
            for (&(name, value), alias) in shown.iter().zip(aliases) {
                if let Some(alias) = alias {
                    equations.push(format!("{name} = {alias}"));
                } else if !matches!(value.shape(), Shape::Variable(_)) {
                    let value = print(printer, renamed.get(value.id()), limit);
                    equations.push(format!("{name} = {}", value.text));
                    cut |= value.cut;
                }
            }
            let constraints = constraints.iter().map(|it| renamed.get(it.id()));
            for constraint in print_all(printer.priority(CONJUNCT), constraints, limit) {
                equations.push(constraint.text);
                cut |= constraint.cut;
            }
        }
        let text = if equations.is_empty() { "true".into() } else { equations.join(", ") };
        Printed { text, cut }
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = (&str, Subterm<'_>)> {
        self.values.bindings()
    }

    pub(crate) fn residue(&self) -> impl Iterator<Item = Subterm<'_>> {
        self.values.constraints()
    }
}

/// Prints terms until they have taken `limit` bytes in all.
fn print_all<'t>(
    printer: Printer<'_>,
    terms: impl Iterator<Item = Subterm<'t>>,
    mut limit: usize,
) -> Vec<Printed> {
    let mut all: Vec<Printed> = Vec::new();
    for term in terms {
        let printed = print(printer, term, limit);
        if printed.cut {
            // The start of a later one would say too little.
            all.push(if all.is_empty() {
                printed
            } else {
                Printed { text: "…".into(), cut: true }
            });
            break;
        }
        limit = limit.saturating_sub(printed.text.len());
        all.push(printed);
    }
    all
}

fn print(printer: Printer<'_>, value: Subterm<'_>, limit: usize) -> Printed {
    let text = printer.limit(limit).print(value);
    Printed { cut: text.len() >= limit && text.ends_with('…'), text }
}

/// How often each variable shows when `roots` are printed. Nodes may be shared, so counts saturate.
fn occurrences(term: &Term, roots: impl Iterator<Item = NodeId>) -> Vec<u8> {
    let mut visits = vec![0_u8; term.nodes().len()];
    let mut counts = vec![0_u8; term.variables().len()];
    let add = |count: &mut u8, more: u8| *count = count.saturating_add(more);
    roots.for_each(|root| add(&mut visits[root.index()], 1));
    for node in term.nodes().rev() {
        let own = visits[node.id().index()];
        if let Shape::Variable(variable) = node.shape() {
            add(&mut counts[variable.index()], own);
        }
        node.arguments().iter().for_each(|argument| add(&mut visits[argument.id().index()], own));
    }
    counts
}

/// The same nodes in the same order, with a new name for each variable.
fn rename<'a>(term: &Term, mut name: impl FnMut(usize) -> &'a str) -> Term {
    let mut builder = TermBuilder::default();
    for index in 0..term.variables().len() {
        builder.declare(name(index));
    }
    let span = Span::default();
    for node in term.nodes() {
        match node.shape() {
            Shape::Variable(variable) => builder.variable(variable, span),
            Shape::Atom(name) => builder.atom(name, span),
            Shape::Nil => builder.nil(span),
            Shape::Integer(value) => builder.integer(value, span),
            Shape::BigInteger(value) => builder.big_integer(value.clone(), span),
            Shape::Float(value) => builder.float(value, span),
            Shape::String(text) => builder.string(text, span),
            Shape::Compound(name, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(Subterm::id).collect();
                builder.compound(name, &arguments, span)
            }
            _ => builder.atom(node.to_string(), span),
        };
    }
    builder.finish(term.root().id())
}

//! A test as it is written, and the goal that runs it.

use tilelp_syntax::{
    Clause, LIST, Located, Neck, NodeId, Printer, Shape, SourceFile, Span, Subterm, Term,
    TermBuilder,
};

use super::{NAME_BYTES, TestStatus};
use crate::Stop;
use crate::program::units::{self, Unit};

/// The parts of a goal that no text stands for.
const NOWHERE: Span = Span::new(0, 0);

/// A clause of `test/1` or `test/2` in a unit.
pub(super) struct Case<'a> {
    pub(super) item: Located<'a>,
    pub(super) clause: &'a Clause,
}

impl<'a> Case<'a> {
    pub(super) fn all(source: &'a SourceFile, unit: Unit) -> impl Iterator<Item = Self> {
        units::clauses(source, unit)
            .filter(|(_, clause, predicate)| {
                units::is_test(predicate) && matches!(clause.neck(), Neck::Fact | Neck::Rule)
            })
            .map(|(item, clause, _)| Self { item, clause })
    }

    pub(super) fn name(&self) -> Subterm<'a> {
        self.clause.head().arguments().at(0)
    }

    fn options(&self) -> Option<Subterm<'a>> {
        self.clause.head().arguments().iter().nth(1)
    }

    /// Why it is not to be run in a unit with these options.
    pub(super) fn obstacle(&self, unit: Option<Subterm<'a>>) -> Option<TestStatus> {
        let printer = Printer::new(&self.item.operators).unquoted().limit(NAME_BYTES);
        let mut options = listed(unit).chain(listed(self.options()));
        let mut unsupported = self.clause.term.notation().map(|it| it.to_string());
        let skipped = options.find_map(|option| {
            match option.callable().map(|(name, arguments)| (name, arguments.len())) {
                Some((name @ ("blocked" | "fixme"), 1)) => {
                    let reason = printer.print(option.arguments().at(0));
                    return Some(TestStatus::Skipped(format!("{name}: {reason}")));
                }
                Some(
                    ("true" | "fail" | "false" | "nondet", 0)
                    | ("true" | "all" | "set" | "throws" | "exception" | "error", 1)
                    | ("forall" | "condition" | "setup" | "cleanup" | "timeout", 1)
                    | ("error" | "=" | "==" | "=:=" | "=@=", 2),
                ) => {}
                _ => unsupported = Some(format!("the option {}", printer.print(option))),
            }
            None
        });
        skipped.or(unsupported.map(|what| Stop::Unsupported(what).into()))
    }

    /// `run(UnitOptions, EarlierTests, Test)`.
    pub(super) fn goal(&self, unit: Option<Subterm<'_>>, earlier: &[&Case<'_>]) -> Term {
        let mut builder = TermBuilder::default();
        let copies = unit.map(|options| copy(options.term(), &mut builder)).unwrap_or_default();
        let unit = list(listed(unit).map(|it| copies[it.id().index()]).collect(), &mut builder);
        let earlier = earlier.iter().map(|case| case.add_to(&mut builder)).collect();
        let parts = [unit, list(earlier, &mut builder), self.add_to(&mut builder)];
        let root = builder.compound("run", &parts, NOWHERE);
        builder.finish(root)
    }

    /// Adds `test(Options, Body)`.
    fn add_to(&self, builder: &mut TermBuilder) -> NodeId {
        let copies = copy(&self.clause.term, builder);
        let copied = |part: Subterm<'_>| copies[part.id().index()];
        let options = list(listed(self.options()).map(copied).collect(), builder);
        let body = self.clause.body().map_or_else(|| builder.atom("true", NOWHERE), copied);
        builder.compound("test", &[options, body], NOWHERE)
    }
}

/// The members of a list of options; a single one needs no brackets.
fn listed(mut rest: Option<Subterm<'_>>) -> impl Iterator<Item = Subterm<'_>> {
    std::iter::from_fn(move || {
        let options = rest.take().filter(|it| !matches!(it.shape(), Shape::Nil))?;
        let Some([first, others]) = options.matches(LIST) else { return Some(options) };
        rest = Some(others);
        Some(first)
    })
}

fn list(elements: Vec<NodeId>, builder: &mut TermBuilder) -> NodeId {
    let nil = builder.nil(NOWHERE);
    elements.into_iter().rfold(nil, |tail, head| builder.compound(LIST, &[head, tail], NOWHERE))
}

/// Adds a term with fresh variables, and gives the copy of each of its nodes.
fn copy(term: &Term, builder: &mut TermBuilder) -> Vec<NodeId> {
    let variables: Vec<_> = term.variables().iter().map(|it| builder.declare(it.clone())).collect();
    let mut copies: Vec<NodeId> = Vec::new();
    for node in term.nodes() {
        copies.push(match node.shape() {
            Shape::Variable(variable) => builder.variable(variables[variable.index()], NOWHERE),
            Shape::Compound(name, arguments) => {
                let parts: Vec<_> = arguments.iter().map(|it| copies[it.id().index()]).collect();
                builder.compound(name, &parts, NOWHERE)
            }
            _ => builder.constant(node, NOWHERE),
        });
    }
    copies
}

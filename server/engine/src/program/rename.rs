//! Rewrites a module's clauses in the names of the whole program.
//!
//! A goal that is written out is renamed. One that is only known at run time is wrapped as
//! `Module:Goal`, for the machine to rename then.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use tilelp_syntax::{Clause, Indicator, Neck, NodeId, Shape, Span, Subterm, Term, TermBuilder};

use super::calls::{bodies, visit_goals};
use super::modules::{Linked, ModuleId, Modules};
use crate::control::Control;

/// What a clause defines.
pub(super) struct Head<'t> {
    /// The module that is written before it.
    pub(super) module: Option<&'t str>,
    /// A grammar rule's has two more arguments.
    pub(super) predicate: Indicator,
    /// With its module, and without.
    terms: [Subterm<'t>; 2],
}

pub(super) fn head_of(clause: &Clause) -> Option<Head<'_>> {
    let (whole, head) = (clause.subject(), clause.subject().unqualified());
    let module = match whole.qualifier() {
        Some(module) => Some(module.callable()?.0),
        None => None,
    };
    let mut predicate = head.indicator()?;
    predicate.arity += if clause.neck() == Neck::Grammar { 2 } else { 0 };
    let is_rule =
        module.is_some() && matches!((&*predicate.name, predicate.arity), (":-" | "-->", 2));
    (Control::of(head).is_none() && !is_rule).then_some(Head {
        module,
        predicate,
        terms: [whole, head],
    })
}

enum Change {
    Rename(SmolStr),
    Qualify,
    Replace(NodeId),
}

/// A clause that was read in `module`, in the program's names; nothing if it is so already.
pub(super) fn renamed(clause: &Clause, module: ModuleId, modules: &Modules) -> Option<Term> {
    if module == ModuleId::MAIN
        && clause.head().descendants().take(2).all(|it| it.matches::<2>(":").is_none())
    {
        return None;
    }
    let Head { module: written, predicate, terms: [whole, head] } = head_of(clause)?;
    let mut changes = FxHashMap::default();
    let name = modules.link(written.map_or(module, |it| modules.named(it)), &predicate).name;
    changes.extend((name != predicate.name).then(|| (head.id(), Change::Rename(name))));
    changes.extend(written.map(|_| (whole.id(), Change::Replace(head.id()))));

    for (body, extra) in bodies(clause).filter(|_| module != ModuleId::MAIN) {
        visit_goals(body, extra, &mut |goal, predicate| {
            let Some(predicate) = predicate else {
                changes.extend(
                    matches!(goal.shape(), Shape::Variable(_))
                        .then_some((goal.id(), Change::Qualify)),
                );
                return None;
            };
            let Linked { name, qualified, builtin } = modules.link(module, &predicate);
            if qualified.iter().any(|&position| position >= goal.arguments().len()) {
                // A closure, whose argument is still to come.
                changes.insert(goal.id(), Change::Qualify);
                return None;
            }
            changes.extend((name != predicate.name).then(|| (goal.id(), Change::Rename(name))));
            changes.extend(
                qualified.iter().map(|&at| (goal.arguments().at(at).id(), Change::Qualify)),
            );
            if builtin
                .is_some_and(|it| it.goals.iter().any(|&(at, _)| at >= goal.arguments().len()))
            {
                changes.insert(goal.id(), Change::Qualify);
                return None;
            }
            builtin.filter(|_| qualified.is_empty())
        });
    }
    (!changes.is_empty()).then(|| copy(&clause.term, &changes, &modules.get(module).name))
}

fn copy(term: &Term, changes: &FxHashMap<NodeId, Change>, module: &str) -> Term {
    let mut builder = TermBuilder::default();
    let variables: Vec<_> = term.variables().iter().map(|it| builder.declare(it.clone())).collect();
    let mut built: Vec<NodeId> = Vec::with_capacity(term.nodes().len());
    for node in term.nodes() {
        let (span, change) = (node.span(), changes.get(&node.id()));
        let arguments: Vec<_> = node.arguments().iter().map(|it| built[it.id().index()]).collect();
        let copied = match (change, node.shape()) {
            (Some(Change::Replace(inner)), _) => built[inner.index()],
            (Some(Change::Rename(name)), _) => callable(&mut builder, name, &arguments, span),
            (_, Shape::Variable(it)) => builder.variable(variables[it.index()], span),
            (_, Shape::Compound(name, _)) => builder.compound(name, &arguments, span),
            _ => builder.constant(node, span),
        };
        let is_qualified = matches!(change, Some(Change::Qualify));
        built.push(if is_qualified { qualify(&mut builder, module, copied) } else { copied });
    }
    builder.finish(built[term.root().id().index()])
}

/// The clause by which the main file calls an import that has another name in the program.
pub(super) fn alias(local: &Indicator, modules: &Modules, span: Span) -> Option<Term> {
    let Linked { name, qualified, .. } = modules.link(ModuleId::MAIN, local);
    if name == local.name {
        return None;
    }
    let mut builder = TermBuilder::default();
    let variables: Vec<_> = (1..=local.arity).map(|at| builder.declare(format!("X{at}"))).collect();
    let given: Vec<_> = variables.iter().map(|&it| builder.variable(it, span)).collect();
    let head = callable(&mut builder, &local.name, &given, span);
    let mut passed: Vec<_> = variables.iter().map(|&it| builder.variable(it, span)).collect();
    for position in qualified {
        passed[position] =
            qualify(&mut builder, &modules.get(ModuleId::MAIN).name, passed[position]);
    }
    let body = callable(&mut builder, &name, &passed, span);
    let root = builder.compound(":-", &[head, body], span);
    Some(builder.finish(root))
}

fn callable(builder: &mut TermBuilder, name: &str, arguments: &[NodeId], span: Span) -> NodeId {
    if arguments.is_empty() {
        builder.atom(name, span)
    } else {
        builder.compound(name, arguments, span)
    }
}

fn qualify(builder: &mut TermBuilder, module: &str, term: NodeId) -> NodeId {
    let span = builder.span(term);
    let module = builder.atom(module, span);
    builder.compound(":", &[module, term], span)
}

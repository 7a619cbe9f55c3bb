//! What a call refers to.

use tilelp_engine::{Catalogue, Definition, Usage};
use tilelp_syntax::{Indicator, ItemKind, Located, Printer};

use crate::synopsis::{Manuals, Synopsis};
use crate::wording::counted;
use crate::{Block, Occurrence, Snapshot};

/// The most heads that are listed.
const HEADS: usize = 4;

/// The most bytes of one head.
const HEAD_BYTES: usize = 72;

pub(super) fn describe(snapshot: &Snapshot, predicate: &Indicator) -> Vec<Block> {
    let program = snapshot.program();
    let count = program.clauses(predicate).count();
    let clauses = counted(count, "clause");
    let summary = match program.definition(predicate) {
        Definition::Static => format!("{predicate} has {clauses}."),
        Definition::Dynamic => format!("{predicate} is dynamic, and starts with {clauses}."),
        Definition::BuiltIn { summary } => format!("{predicate} is built in. {summary}"),
        Definition::Token => format!("{predicate} is a token: a call tells it to the store."),
        Definition::Unsupported => format!("{predicate} is in SWI-Prolog, but not in tilelp."),
        Definition::Undefined => format!("{predicate} is not defined."),
        _ => format!(
            "{predicate} has no clause that can be read here. A clause with a syntax error, \
             an assert, or a file that is not loaded may define it."
        ),
    };
    let mut heads: Vec<_> =
        program.clauses(predicate).take(HEADS).filter_map(|it| head(snapshot, it)).collect();
    if count > HEADS {
        heads.push(format!("% and {} more", count - HEADS));
    }
    let heads = (count > 0).then(|| Block::Code(heads.join("\n")));
    let built_in = matches!(program.definition(predicate), Definition::BuiltIn { .. });
    let (comment, code) = match Catalogue::Predicates.get(predicate).filter(|_| built_in) {
        Some(description) => {
            let template = Synopsis::from(description).template(snapshot.source().operators());
            (Vec::new(), (predicate.arity > 0).then_some(Block::Code(template)))
        }
        None => (documentation(snapshot, predicate), heads),
    };
    comment.into_iter().chain([Block::Prose(summary)]).chain(code).collect()
}

fn documentation(snapshot: &Snapshot, predicate: &Indicator) -> Vec<Block> {
    Manuals::new(snapshot).own(predicate).documentation()
}

/// On a head, its predicate's comment. On any other mention, such as an export or a call in a broken
/// clause, all that is said of a call.
pub(super) fn named_at(snapshot: &Snapshot, offset: u32) -> Option<Vec<Block>> {
    let Occurrence { predicate, usage, .. } =
        snapshot.occurrence_at(offset).filter(|it| !it.is_guess)?;
    let Indicator { name, arity } = &predicate.indicator;
    let linked = predicate.module.as_ref().map(|it| Indicator::new(format!("{it}:{name}"), *arity));
    let linked = linked.filter(|it| snapshot.program().clauses(it).next().is_some());
    let predicate = linked.unwrap_or(predicate.indicator);
    match usage {
        Usage::Test => None,
        Usage::Definition => Some(documentation(snapshot, &predicate)).filter(|it| !it.is_empty()),
        // It may be of a module that is not loaded.
        _ if snapshot.program().definition(&predicate) == Definition::Undefined => None,
        _ => Some(describe(snapshot, &predicate)),
    }
}

fn head(snapshot: &Snapshot, item: Located<'_>) -> Option<String> {
    let ItemKind::Clause(clause) = &item.kind else { return None };
    let head = Printer::new(&item.operators).spaced().limit(HEAD_BYTES).print(clause.head());
    let neck = clause.body().and(clause.term.root().callable());
    let rest = neck.map_or(".".into(), |(neck, _)| format!(" {neck} …"));
    Some(format!("{head}{rest}  % line {}", snapshot.line(item.place(item.span).start)))
}

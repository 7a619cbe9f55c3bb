//! What a call refers to.

use tilelp_engine::Definition;
use tilelp_syntax::{Indicator, ItemKind, Located, Printer};

use crate::wording::counted;
use crate::{Block, Snapshot};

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
    std::iter::once(Block::Prose(summary)).chain(heads).collect()
}

fn head(snapshot: &Snapshot, item: Located<'_>) -> Option<String> {
    let ItemKind::Clause(clause) = &item.kind else { return None };
    let head = Printer::new(&item.operators).spaced().limit(HEAD_BYTES).print(clause.head());
    let neck = clause.body().and(clause.term.root().callable());
    let rest = neck.map_or(".".into(), |(neck, _)| format!(" {neck} …"));
    Some(format!("{head}{rest}  % line {}", snapshot.line(item.place(item.span).start)))
}

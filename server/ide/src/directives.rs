//! Reads a file's directives, and adds one.

use tilelp_syntax::{Indicator, ItemKind, Located, SourceFile, Span, Subterm, quote};

use crate::{Snapshot, TextEdit};

/// Each goal of each directive, in order.
pub(crate) fn directives(source: &SourceFile) -> impl Iterator<Item = (Located<'_>, Subterm<'_>)> {
    let terms = source.non_clauses().filter_map(|item| match &item.item.kind {
        ItemKind::Directive(term) => Some((item, term.root())),
        _ => None,
    });
    terms.flat_map(|(item, term)| term.operands(",").map(move |goal| (item, goal)))
}

/// The name and the export list of the module that a file declares, and that directive.
pub(crate) fn module_of(source: &SourceFile) -> Option<(&str, Located<'_>, Subterm<'_>)> {
    directives(source).find_map(|(item, goal)| {
        let [name, exports] = goal.matches("module")?;
        Some((name.callable()?.0, item, exports))
    })
}

/// `name/2`, or for a nonterminal `name//0`.
pub(crate) fn specification(predicate: &Indicator, is_nonterminal: bool) -> String {
    let written = predicate.to_string();
    match predicate.arity.checked_sub(2).filter(|_| is_nonterminal) {
        Some(arity) if written.starts_with('(') => format!("({})//{arity}", quote(&predicate.name)),
        Some(arity) => format!("{}//{arity}", quote(&predicate.name)),
        None => written,
    }
}

impl Snapshot {
    /// Writes a directive after those that open the file, or else above its first item.
    pub(crate) fn declare(&self, goal: &str) -> TextEdit {
        let (document, source) = (self.document(), self.source());
        let opens = |item: &Located<'_>| match &item.kind {
            ItemKind::Directive(term) => term.root().callable().is_some_and(|(name, _)| {
                matches!(name, "module" | "use_module" | "ensure_loaded" | "reexport" | "encoding")
            }),
            _ => false,
        };
        let (ending, end) = (document.line_ending(), document.text().len_bytes() as u32);
        let (at, text) = match (source.items().take_while(opens).last(), source.items().next()) {
            (Some(last), _) => {
                let at = self.with_comments(last).end;
                (at, format!("{ending}:- {goal}."))
            }
            (None, Some(first)) => return self.declare_above(first, goal),
            (None, None) => (end, format!("{ending}:- {goal}.{ending}")),
        };
        TextEdit { span: Span::new(at, at), text }
    }

    /// Writes a directive above an item and its comment.
    pub(crate) fn declare_above(&self, item: Located<'_>, goal: &str) -> TextEdit {
        let (at, ending) = (self.with_comments(item).start, self.document().line_ending());
        TextEdit { span: Span::new(at, at), text: format!(":- {goal}.{ending}{ending}") }
    }
}

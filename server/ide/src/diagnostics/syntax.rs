//! `syntax`: text that cannot be read.

use tilelp_syntax::{ItemKind, Span, SyntaxError, refusal};

use super::{Code, Diagnostic, Severity};
use crate::{Action, ActionKind, Place, Snapshot, TextEdit};

impl Snapshot {
    /// The first mistake in each clause, directive or goal that cannot be read.
    pub fn syntax_errors(&self) -> Vec<Diagnostic> {
        if let Some(why) = refusal(self.document().text()) {
            let start = self.document().place(Span::default());
            return vec![error(start, &why.to_string())];
        }
        let errors = self.source().non_clauses().filter_map(|item| {
            let ItemKind::Broken(broken) = &item.kind else { return None };
            if self.may_lack_operator(&broken.error) {
                return None;
            }
            Some(error(self.place(item, broken.error.span), &broken.error.message))
        });
        errors.collect()
    }

    /// Whether something that was not loaded may declare the operator that would mend `error`.
    pub(super) fn may_lack_operator(&self, error: &SyntaxError) -> bool {
        let mut imports = self.members().all.iter().flat_map(|member| &member.imports);
        error.hinges_on_operators && imports.any(|(_, found)| found.is_none())
    }
}

/// The fixes that the reader has for the mistakes that start in `lines`.
pub(crate) fn fixes(snapshot: &Snapshot, lines: Span) -> impl Iterator<Item = Action> {
    let items = snapshot.source().non_clauses().take_while(move |item| item.offset <= lines.end);
    items.filter_map(move |item| {
        let ItemKind::Broken(broken) = &item.kind else { return None };
        let place = snapshot.place(item, broken.error.span);
        let fix = broken.error.fix.as_ref().filter(|_| lines.touches(place.span.start))?;
        Some(Action {
            title: "Straighten the quotes".into(),
            kind: ActionKind::Fix,
            edits: vec![TextEdit { span: item.place(fix.span), text: fix.text.clone() }],
            resolves: Some(error(place, &broken.error.message)),
        })
    })
}

pub(crate) fn error(place: Place, message: &str) -> Diagnostic {
    Diagnostic::new(Severity::Error, Code::Syntax, place, message)
}

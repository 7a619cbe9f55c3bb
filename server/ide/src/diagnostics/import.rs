//! `import`: a file or a library that the program loads, and that was not read whole.

use tilelp_engine::Wanted;
use tilelp_syntax::ItemKind;

use super::{Code, Diagnostic, Related, Severity};
use crate::Snapshot;
use crate::workspace::{MOST_FILES, Member};

pub(super) fn check(snapshot: &Snapshot) -> Vec<Diagnostic> {
    let members = &snapshot.members().all;
    let marks = members[0].imports.iter().filter_map(|(import, found)| {
        let mark = |severity, message: String| {
            Diagnostic::new(severity, Code::Import, snapshot.document().place(import.span), message)
        };
        match (&import.wanted, found.filter(|&it| it > 0).map(|it| &members[it])) {
            (Wanted::File(path), _) if found.is_none() => Some(mark(
                Severity::Warning,
                match members.len() {
                    MOST_FILES => format!("{path} is past the limit of {MOST_FILES} files"),
                    _ => format!("no Prolog source file {path} can be read"),
                },
            )),
            (Wanted::Library(name), _) => Some(mark(
                Severity::Hint,
                format!("tilelp lacks {name}, so what it may define is not checked, and goals that need it are unknown"),
            )),
            (_, member) => {
                let mistake = first_mistake(snapshot, member?)?;
                let message = format!("{} has a syntax error", member?.document.file_name());
                Some(mark(Severity::Warning, message).with_related([mistake]))
            }
        }
    });
    marks.collect()
}

fn first_mistake(snapshot: &Snapshot, member: &Member) -> Option<Related> {
    member.source.non_clauses().find_map(|item| match &item.kind {
        ItemKind::Broken(broken) if !snapshot.may_lack_operator(&broken.error) => {
            Some(Related::new(
                member.document.place(item.place(broken.error.span)),
                &broken.error.message,
            ))
        }
        _ => None,
    })
}

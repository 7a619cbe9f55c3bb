//! Renames a predicate in every program that has it.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use tilelp_engine::{PredicateId, Usage};
use tilelp_syntax::{Indicator, Operators, Span, lexemes, quote};

use super::hazards::Survey;
use super::{DocumentEdits, RenameError};
use crate::occurrences::File;
use crate::references::{Searched, found_in};
use crate::{Codebase, Document, Occurrence, Snapshot, TextEdit};

/// The predicates that Prolog itself looks for.
const HOOKS: &[(&str, usize)] = &[
    ("attr_unify_hook", 2),
    ("attribute_goals", 3),
    ("file_search_path", 2),
    ("goal_expansion", 2),
    ("goal_expansion", 4),
    ("message_hook", 3),
    ("portray", 1),
    ("term_expansion", 2),
    ("term_expansion", 4),
];

/// One predicate's change of name.
pub(super) struct Renaming<'a> {
    /// Where it starts. Lines of any other document are told with their file.
    origin: &'a Document,
    /// As it is written at the cursor: an import's name for a predicate is renamed by itself.
    pub(super) old: Indicator,
    pub(super) new: Indicator,
    pub(super) programs: &'a [Searched],
}

pub(super) fn rename(
    codebase: &Codebase,
    snapshot: &Snapshot,
    start: &Occurrence,
    name: &str,
) -> Result<Vec<DocumentEdits>, RenameError> {
    check_own(&start.predicate, start.usage)?;
    let (origin, arity) = (snapshot.document(), start.predicate.indicator.arity);
    let old = Indicator::new(written(origin, start.name).ok_or(RenameError::NoName)?, arity);
    let new = Indicator::new(read_name(name)?, arity);
    if old == new {
        return Ok(Vec::new());
    }
    let programs = codebase.search(snapshot, &start.predicate);
    let renaming = Renaming { origin, old, new, programs: &programs };
    renaming.check_old()?;
    renaming.check_new()?;

    let mut found = found_in(&programs);
    found.retain(|(file, it)| {
        written(file.document(), it.name).as_ref() == Some(&renaming.old.name)
    });
    let survey = Survey::of(&renaming, &found)?;
    let text = spelling(&renaming.new.name);
    let names = found.iter().map(|(file, it)| (*file, it.name, text.clone()));
    let mut documents = BTreeMap::new();
    for (file, span, text) in names.chain(survey.further_edits()?) {
        let document = file.document();
        let (_, edits) = documents.entry(document.name()).or_insert((document, BTreeMap::new()));
        edits.insert(span, kept_apart(document, span, text));
    }
    let documents = documents.into_values().map(|(document, edits)| {
        let edits = edits.into_iter().map(|(span, text)| TextEdit { span, text }).collect();
        DocumentEdits { document: document.clone(), edits }
    });
    Ok(documents.collect())
}

/// Refuses a predicate whose name is not the program's to choose, whichever files there are.
pub(super) fn check_own(predicate: &PredicateId, usage: Usage) -> Result<(), RenameError> {
    let name = predicate.indicator.to_string();
    if predicate.is_built_in() {
        Err(RenameError::BuiltIn { predicate: name })
    } else if usage == Usage::Test
        || is_hook(&predicate.indicator)
        || predicate.module.as_deref() == Some("prolog")
    {
        Err(RenameError::Hook { predicate: name })
    } else {
        Ok(())
    }
}

fn is_hook(predicate: &Indicator) -> bool {
    HOOKS.contains(&(&predicate.name, predicate.arity))
}

/// The atom that is written at `span`.
fn written(document: &Document, span: Span) -> Option<SmolStr> {
    let text = document.slice(span);
    if text.starts_with('\'') {
        Some(lexemes(&text).first()?.name(&text)?.into())
    } else {
        Some(text.into())
    }
}

/// Bare symbols are refused, because they may run into their neighbours.
fn read_name(text: &str) -> Result<SmolStr, RenameError> {
    let whole = lexemes(text).first().copied().filter(|it| it.span.range() == (0..text.len()));
    let name = whole.and_then(|it| it.name(text)).filter(|it| {
        it.starts_with(char::is_alphabetic)
            || text.starts_with('\'')
            || Operators::default().contains(it)
    });
    name.map(SmolStr::from).ok_or_else(|| RenameError::NeedsQuotes { quoted: spelling(text) })
}

/// A name as it is to be written: in quotes, unless it is a word.
pub(super) fn spelling(name: &str) -> String {
    match quote(name) {
        word if word.starts_with(|it: char| it.is_alphabetic() || it == '\'') => word.into_owned(),
        symbols => format!("'{}'", symbols.replace('\\', "\\\\")),
    }
}

/// A name with the spaces that keep it from running into the words around `span`.
fn kept_apart(document: &Document, span: Span, name: String) -> String {
    let text = document.text();
    let [start, end] = [span.start, span.end].map(|it| text.byte_to_char(it as usize));
    let space = |neighbour: Option<char>| {
        if neighbour.is_some_and(|it| it.is_alphanumeric() || matches!(it, '_' | '\'')) {
            " "
        } else {
            ""
        }
    };
    let before = start.checked_sub(1).map(|it| text.char(it));
    format!("{}{name}{}", space(before), space(text.get_char(end)))
}

impl Renaming<'_> {
    /// Where a byte of a file is, in words.
    pub(super) fn at(&self, file: File<'_>, offset: u32) -> String {
        let document = file.document();
        match document.line(offset) {
            line if document.name() == self.origin.name() => format!("line {line}"),
            line => format!("line {line} of {}", document.file_name()),
        }
    }

    fn check_old(&self) -> Result<(), RenameError> {
        let predicate = self.old.to_string();
        let found = || self.programs.iter().flat_map(Searched::found).map(|(_, it)| it);
        found().try_for_each(|it| check_own(&it.predicate, it.usage))?;
        let is_own = |it: &Occurrence| {
            matches!(it.usage, Usage::Definition | Usage::Declaration | Usage::Database)
        };
        // One program may define what another takes from a library.
        let borrows = |program: &Searched| {
            program.sought.iter().any(PredicateId::is_predefined)
                && !program.found().any(|(_, it)| is_own(it))
        };
        // A file that is only a part of the other programs does not run by itself.
        let whole = &self.programs
            [usize::from(self.programs[1..].iter().any(|it| self.holds_origin(it)))..];
        if whole.iter().any(borrows) {
            Err(RenameError::Library { predicate })
        } else if !found().any(is_own) {
            Err(RenameError::Undefined { predicate })
        } else {
            Ok(())
        }
    }

    fn holds_origin(&self, program: &Searched) -> bool {
        program.snapshot.files().any(|it| it.document().name() == self.origin.name())
    }

    /// Refuses a name that already means something wherever the predicate is visible.
    fn check_new(&self) -> Result<(), RenameError> {
        let predicate = self.new.to_string();
        if is_hook(&self.new) {
            return Err(RenameError::Hook { predicate });
        }
        for program in self.programs.iter().filter(|it| !it.sought.is_empty()) {
            let mut rivals = FxHashSet::default();
            for (file, occurrences) in program.files() {
                let source = &file.member.source;
                let mut tables =
                    source.items().map(|it| &it.item.operators).chain([source.operators()]);
                if tables.any(|it| it.contains(&self.new.name)) {
                    return Err(RenameError::Operator { name: quote(&self.new.name).into() });
                }
                let loadings = file.namespaces();
                let seeing = loadings
                    .iter()
                    .flat_map(|it| it.all())
                    .filter(|it| program.sought.contains(&it.resolve(&self.old)));
                for rival in seeing.map(|it| it.resolve(&self.new)) {
                    if rival.is_built_in() {
                        return Err(RenameError::BuiltIn { predicate });
                    } else if rival.module.is_some() {
                        rivals.insert(rival);
                    } else if let Some(used) = occurrences.iter().find(|it| it.predicate == rival) {
                        return Err(RenameError::Captured {
                            predicate,
                            at: self.at(file, used.name.start),
                        });
                    }
                }
            }
            let is_rival = |it: &PredicateId| {
                let is_beside = || {
                    program
                        .sought
                        .iter()
                        .any(|own| own.module == it.module && own.indicator == self.old)
                };
                rivals.contains(it) || it.indicator == self.new && is_beside()
            };
            // An import's name may be changed back to the predicate's own.
            let uses = program.all().filter(|(_, it)| {
                is_rival(&it.predicate) && !program.sought.contains(&it.predicate)
            });
            if let Some((file, used)) = uses.min_by_key(|(_, it)| it.usage != Usage::Definition) {
                let predicate = used.predicate.to_string();
                return Err(RenameError::Defined { predicate, at: self.at(file, used.name.start) });
            }
        }
        Ok(())
    }
}

//! The files of a program, and the directives by which one loads another.
//!
//! The engine reads no file: its caller finds those that [`imports`] names. Spans of all files
//! share one range of offsets, in which the main file comes first.

use rustc_hash::FxHashMap;
use tilelp_syntax::{Item, ItemKind, LIST, Shape, SourceFile, Span, Subterm};

use super::specifications::specifications;
use crate::library;

/// A main file, and the files that it loads.
#[derive(Clone, Debug)]
pub struct Project {
    pub(super) files: Vec<File>,
    pub(super) companion: Option<FileId>,
}

/// A file of a [`Project`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileId(pub(super) usize);

impl FileId {
    /// The file whose goals are asked.
    pub const MAIN: Self = Self(0);
}

#[derive(Clone, Debug)]
pub(super) struct File {
    pub(super) source: SourceFile,
    pub(super) offset: u32,
    pub(super) found: FxHashMap<String, FileId>,
}

impl Project {
    /// A project of one file.
    pub fn new(main: SourceFile) -> Self {
        let mut project = Self { files: Vec::new(), companion: None };
        project.add(main, 0);
        project
    }

    /// Adds a file whose spans count from `offset`, which must be past the end of all others.
    pub fn add(&mut self, source: SourceFile, offset: u32) -> FileId {
        self.files.push(File { source, offset, found: FxHashMap::default() });
        FileId(self.files.len() - 1)
    }

    /// Says which file a [`Wanted::File`] of `importer` is. Imports may form a cycle.
    pub fn connect(&mut self, importer: FileId, path: &str, file: FileId) {
        self.files[importer.0].found.insert(path.into(), file);
    }

    /// Loads `file` first, into the main file's module, as the program that a file of tests is for.
    pub fn accompany(&mut self, file: FileId) {
        self.companion = Some(file);
    }

    /// Whether all but the text of the main file is the same, and that is what is loaded first.
    pub(super) fn loads_the_same(&self, other: &Self) -> bool {
        let is_same = |(at, (ours, theirs)): (usize, (&File, &File))| {
            (ours.offset, &ours.found) == (theirs.offset, &theirs.found)
                && (at == 0 || ours.source.is_same(&theirs.source))
        };
        self.companion.or(other.companion).is_none()
            && self.files.len() == other.files.len()
            && self.files.iter().zip(&other.files).enumerate().all(is_same)
    }
}

/// Something that a directive loads, and that is not built in.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// Where the file names it.
    pub span: Span,
    /// What it is.
    pub wanted: Wanted,
}

/// What an [`Import`] names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wanted {
    /// A path, from the folder of the importer, perhaps without its extension.
    File(String),
    /// `library(…)` or another search path, as it is written.
    Library(String),
}

/// What the directives of a file load, in order.
pub fn imports(source: &SourceFile) -> Vec<Import> {
    let mut found = Vec::new();
    for item in source.non_clauses() {
        let ItemKind::Directive(term) = &item.kind else { continue };
        for loading in term.root().operands(",").filter_map(Loading::of) {
            found.extend(
                loading.wanted().map(|(span, wanted)| Import { span: item.place(span), wanted }),
            );
        }
    }
    found
}

/// Whether an item is a directive that loads files or libraries.
pub fn is_import(item: &Item) -> bool {
    matches!(&item.kind, ItemKind::Directive(term) if term.root().operands(",").any(|it| Loading::of(it).is_some()))
}

/// A directive that loads files.
#[derive(Clone, Copy)]
pub(super) struct Loading<'t> {
    pub(super) manner: Manner,
    files: Subterm<'t>,
    /// The list of what to import, or `except(List)`.
    pub(super) selection: Option<Subterm<'t>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Manner {
    /// As if its text stood here.
    Include,
    /// Its clauses, or if it is a module its exports.
    Consult,
    Use,
    Reexport,
}

impl<'t> Loading<'t> {
    pub(super) fn of(goal: Subterm<'t>) -> Option<Self> {
        let (name, arguments) = goal.callable()?;
        let manner = match (name, arguments.len()) {
            (LIST, 2) => {
                return Some(Self { manner: Manner::Consult, files: goal, selection: None });
            }
            ("include", 1) => Manner::Include,
            ("ensure_loaded" | "consult", 1) | ("load_files", 1 | 2) => Manner::Consult,
            ("use_module" | "autoload", 1 | 2) => Manner::Use,
            ("reexport", 1 | 2) => Manner::Reexport,
            _ => return None,
        };
        let selection = arguments.iter().nth(1).filter(|_| manner != Manner::Consult);
        Some(Self { manner, files: arguments.at(0), selection })
    }

    pub(super) fn wanted(self) -> impl Iterator<Item = (Span, Wanted)> {
        specifications(self.files).filter_map(|file| {
            let wanted = match (path_of(file), file.matches("library")) {
                (Some(path), _) => Wanted::File(path),
                (_, Some([name])) if path_of(name).is_some_and(|it| library::provides(&it)) => {
                    return None;
                }
                _ => Wanted::Library(file.to_string()),
            };
            Some((file.span(), wanted))
        })
    }

    /// Whether it names `library(clpfd)`, by any of its names.
    pub(super) fn has_finite_domains(self) -> bool {
        let libraries = specifications(self.files).filter_map(|it| it.matches("library"));
        libraries
            .filter_map(|[it]| path_of(it))
            .any(|it| matches!(&*it, "clpfd" | "clp/clpfd" | "clpz"))
    }

    /// Whether it names a library that is built in.
    pub(super) fn has_built_in(self) -> bool {
        specifications(self.files).count() > self.wanted().count()
    }
}

/// `file`, `"file"` or `folder/file`.
fn path_of(term: Subterm<'_>) -> Option<String> {
    let parts = term.operands("/").map(|part| match part.shape() {
        Shape::Atom(text) | Shape::String(text) => Some(text),
        _ => None,
    });
    Some(parts.collect::<Option<Vec<_>>>()?.join("/"))
}

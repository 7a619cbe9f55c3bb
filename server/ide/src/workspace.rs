//! Finds and reads the files that a program loads.
//!
//! Only a file with one of Prolog's extensions is ever loaded, so that no directive can bring any
//! other file's text into a message.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tilelp_engine::{FileId, Import, Project, Wanted, imports};
use tilelp_syntax::{Dialect, MAX_FILE_BYTES, SourceFile, decode};

use crate::{Document, SETTINGS_FILE};

/// The extensions of source files, in the order in which an import tries them.
pub const EXTENSIONS: [&str; 5] = ["pl", "tlp", "pro", "prolog", "plt"];

/// The most files, and bytes, that one program loads. Any more count as missing.
pub(crate) const MOST_FILES: usize = 500;
const MOST_BYTES: usize = 512 << 20;

/// Where documents come from.
pub trait Files: Send + Sync {
    /// The one path of the document of this name, if it is a file.
    fn path(&self, name: &str) -> Option<PathBuf>;

    /// The text at `path`, if there is any.
    fn read(&self, path: &Path) -> Option<Document>;
}

/// The files on disk, named by their paths.
#[derive(Clone, Copy, Debug, Default)]
pub struct Disk;

impl Disk {
    /// A file's bytes, or one more than a source file may have.
    ///
    /// # Errors
    ///
    /// When it cannot be read.
    pub fn bytes(path: &Path) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        File::open(path)?.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

impl Files for Disk {
    fn path(&self, name: &str) -> Option<PathBuf> {
        Path::new(name).canonicalize().ok()
    }

    fn read(&self, path: &Path) -> Option<Document> {
        // A link may have an extension that its target lacks.
        let is_wanted = |real: &Path| {
            is_source(real) || path.ends_with(SETTINGS_FILE) && real.extension() == path.extension()
        };
        let real = path.canonicalize().ok().filter(|it| is_wanted(it) && it.is_file())?;
        let here = std::env::current_dir().and_then(|it| it.canonicalize()).unwrap_or_default();
        let name = real.strip_prefix(here).unwrap_or(&real).display().to_string();
        Some(Document::new(name, decode(&Self::bytes(&real).ok()?).ok()?))
    }
}

/// Whether a path has one of the [`EXTENSIONS`].
pub fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|it| EXTENSIONS.iter().any(|known| it == *known))
}

/// How programs are read. By default in SWI-Prolog's dialect, and with no file to import.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Workspace {
    /// Where imports are looked for.
    pub files: Option<Arc<dyn Files>>,
    /// The dialect in which each file starts.
    pub dialect: Dialect,
}

/// A file of a program, read.
#[derive(Clone)]
pub(crate) struct Member {
    pub(crate) document: Document,
    pub(crate) source: SourceFile,
    /// Where its spans start among the program's.
    pub(crate) offset: u32,
    /// Each import, and the member that it is.
    pub(crate) imports: Vec<(Import, Option<usize>)>,
}

/// The files of a program, the main one first.
#[derive(Default)]
pub(crate) struct Members {
    pub(crate) all: Vec<Member>,
    /// Each path that was tried, and the member that is there.
    pub(crate) tried: FxHashMap<PathBuf, Option<usize>>,
    /// The program that a `.plt` file tests.
    companion: Option<usize>,
}

impl Members {
    /// Reads `main` and all that it loads, reusing what has not changed since `earlier`.
    pub(crate) fn read(main: Document, workspace: &Workspace, earlier: &Self) -> Self {
        let mut reader =
            Reader { files: workspace.files.as_deref(), earlier, members: Self::default() };
        reader.read(main, &workspace.dialect);
        reader.members
    }

    pub(crate) fn project(&self) -> Project {
        let mut project = Project::new(self.all[0].source.clone());
        let others = self.all[1..].iter().map(|it| project.add(it.source.clone(), it.offset));
        let ids: Vec<_> = [FileId::MAIN].into_iter().chain(others).collect();
        for (member, &id) in self.all.iter().zip(&ids) {
            for (import, found) in &member.imports {
                if let (Wanted::File(path), Some(found)) = (&import.wanted, found) {
                    project.connect(id, path, ids[*found]);
                }
            }
        }
        self.companion.into_iter().for_each(|it| project.accompany(ids[it]));
        project
    }

    /// The member that holds an offset of the program.
    pub(crate) fn at(&self, offset: u32) -> &Member {
        &self.all[self.all.partition_point(|it| it.offset <= offset) - 1]
    }
}

struct Reader<'a> {
    files: Option<&'a dyn Files>,
    earlier: &'a Members,
    members: Members,
}

impl Reader<'_> {
    fn read(&mut self, document: Document, dialect: &Dialect) -> usize {
        let (index, source) = (self.members.all.len(), self.parse(&document, dialect));
        // The others start past the longest main file, so that typing in it moves none of them.
        let offset = match &self.members.all[..] {
            [] => 0,
            [_] => MAX_FILE_BYTES as u32 + 1,
            [.., last] => last.offset + last.document.text().len_bytes() as u32 + 1,
        };
        let path = self.files.and_then(|files| files.path(document.name()));
        self.members.tried.extend(path.clone().map(|path| (path, Some(index))));
        self.members.all.push(Member {
            document,
            source: source.clone(),
            offset,
            imports: Vec::new(),
        });

        // Imported operators hold from the start of the file, which saves reading it in pieces.
        let (mut own, mut passed_on) = (dialect.clone(), None);
        let mut load = |reader: &mut Self, path: PathBuf| {
            let found =
                reader.find(&path, passed_on.get_or_insert_with(|| source.exported_to(&own)))?;
            let gained = reader.members.all[found].source.exported_to(&own);
            if gained != own {
                (own, passed_on) = (gained, None);
            }
            Some(found)
        };
        if let Some(tests) =
            path.as_ref().filter(|it| index == 0 && it.extension() == Some("plt".as_ref()))
        {
            self.members.companion = load(self, tests.with_extension("pl"));
        }
        for import in imports(&source) {
            let found = match (&import.wanted, path.as_ref().and_then(|it| it.parent())) {
                (Wanted::File(name), Some(folder)) => load(self, folder.join(name)),
                _ => None,
            };
            self.members.all[index].imports.push((import, found));
        }
        let member = &mut self.members.all[index];
        if *source.dialect() != own && !member.document.is_refused() {
            member.source = SourceFile::parse_with(member.document.text(), &own);
        }
        index
    }

    fn parse(&self, document: &Document, dialect: &Dialect) -> SourceFile {
        let earlier = self.earlier.all.iter().find(|it| it.document.name() == document.name());
        match earlier.filter(|it| !it.document.is_refused()) {
            _ if document.is_refused() => SourceFile::default(),
            None => SourceFile::parse_with(document.text(), dialect),
            Some(earlier) => match document.edit_since(&earlier.document) {
                Some(edit) => earlier.source.edit(document.text(), edit),
                None => earlier.source.clone(),
            },
        }
    }

    /// The member at `path`, or at `path` with an extension.
    fn find(&mut self, path: &Path, dialect: &Dialect) -> Option<usize> {
        let files = self.files?;
        let extended = EXTENSIONS.iter().map(|it| path.with_added_extension(it));
        extended.chain(is_source(path).then(|| path.into())).find_map(|path| {
            let path = path.components().fold(PathBuf::new(), without_dots);
            if let Some(&known) = self.members.tried.get(&path) {
                return known;
            }
            let last = self.members.all.last()?;
            let has_room =
                self.members.all.len() < MOST_FILES && (last.offset as usize) < MOST_BYTES;
            let found = files.read(&path).filter(|_| has_room).map(|document| {
                let known =
                    files.path(document.name()).and_then(|it| *self.members.tried.get(&it)?);
                known.unwrap_or_else(|| self.read(document, dialect))
            });
            self.members.tried.insert(path, found);
            found
        })
    }
}

/// Adds a part to a path, as Prolog does: `..` takes the last part away.
fn without_dots(mut path: PathBuf, part: Component<'_>) -> PathBuf {
    match part {
        Component::CurDir => {}
        Component::ParentDir => _ = path.pop(),
        _ => path.push(part),
    }
    path
}

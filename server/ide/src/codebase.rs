//! Every program of a workspace, so that a predicate can be followed into the files that load its own.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::workspace::{Member, Members};
use crate::{Document, Files, Workspace};

/// Files that can also be listed.
pub trait Sources: Files {
    /// Every document of the workspace as it is now, under the name that [`Files::read`] gives it.
    fn documents(&self) -> Vec<Document>;
}

/// The programs of a workspace. Each question sees the files as they are then, and reads again only
/// the text that has changed.
pub struct Codebase {
    sources: Arc<dyn Sources>,
    /// The last reading of each document.
    readings: Mutex<Members>,
}

impl Codebase {
    /// Nothing is read until something is asked.
    pub fn new(sources: Arc<dyn Sources>) -> Self {
        Self { sources, readings: Mutex::default() }
    }

    /// How its programs are read.
    pub fn workspace(&self) -> Workspace {
        Workspace { files: Some(self.sources.clone()), ..Workspace::default() }
    }

    /// Programs that hold every document between them. None is a part of another.
    pub(crate) fn programs(&self) -> Vec<Members> {
        let documents = self.sources.documents();
        let listed =
            documents.iter().filter_map(|it| Some((self.sources.path(it.name())?, it.clone())));
        let listing = Listing { sources: self.sources.clone(), listed: listed.collect() };
        let workspace = Workspace { files: Some(Arc::new(listing)), ..self.workspace() };

        let mut earlier = self.readings.lock().unwrap_or_else(PoisonError::into_inner);
        let mut position: FxHashMap<_, _> = earlier
            .all
            .iter()
            .enumerate()
            .map(|(at, it)| (it.document.name().to_owned(), at))
            .collect();
        // Each document that a program holds, and the last program to hold it.
        let (mut programs, mut holders) = (Vec::new(), FxHashMap::default());
        for document in documents {
            if holders.contains_key(document.name()) {
                continue;
            }
            let program = Members::read(document, &workspace, &earlier);
            for member in &program.all {
                let name = member.document.name();
                holders.insert(name.to_owned(), programs.len());
                match *position.entry(name.to_owned()).or_insert(earlier.all.len()) {
                    at if at < earlier.all.len() => earlier.all[at] = member.clone(),
                    _ => earlier.all.push(member.clone()),
                }
            }
            programs.push(program);
        }
        earlier.all.retain(|it| holders.contains_key(it.document.name()));
        let numbered = programs.into_iter().enumerate();
        numbered
            .filter(|(at, it)| holders[it.all[0].document.name()] == *at)
            .map(|it| it.1)
            .collect()
    }

    /// Every document once, read with the operators that it imports, in the order of their names.
    pub(crate) fn members(&self) -> Vec<Member> {
        let mut seen = FxHashSet::default();
        let all = self.programs().into_iter().flat_map(|it| it.all);
        let mut all: Vec<_> = all.filter(|it| seen.insert(it.document.name().to_owned())).collect();
        all.sort_unstable_by(|a, b| a.document.name().cmp(b.document.name()));
        all
    }
}

/// The documents as they were listed, so that none is fetched for each of its importers.
struct Listing {
    sources: Arc<dyn Sources>,
    listed: FxHashMap<PathBuf, Document>,
}

impl Files for Listing {
    fn path(&self, name: &str) -> Option<PathBuf> {
        self.sources.path(name)
    }

    fn read(&self, path: &Path) -> Option<Document> {
        self.listed.get(path).cloned().or_else(|| self.sources.read(path))
    }
}

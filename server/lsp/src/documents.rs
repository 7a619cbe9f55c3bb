//! The open documents, which stand in for the files on disk that they are versions of.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tilelp_ide::{Document, Files, Sources, sources_directly_in, sources_in};
use tower_lsp_server::ls_types::Uri;

use crate::revision::Revision;
use crate::saved::Saved;
use crate::uris::{Identity, path_of};

#[derive(Default)]
pub(crate) struct Documents {
    open: Mutex<HashMap<Identity, Arc<Revision>>>,
    pub(crate) saved: Saved,
    /// The workspace's folders.
    folders: Mutex<BTreeSet<PathBuf>>,
}

impl Documents {
    pub(crate) fn open(&self) -> MutexGuard<'_, HashMap<Identity, Arc<Revision>>> {
        self.open.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn get(&self, uri: &Uri) -> Option<Arc<Revision>> {
        self.open().get(&Identity::of(uri)).cloned()
    }

    pub(crate) fn folders(&self) -> MutexGuard<'_, BTreeSet<PathBuf>> {
        self.folders.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The other open documents whose programs may load the file at `uri`.
    pub(crate) fn dependents(&self, uri: &Uri) -> Vec<Arc<Revision>> {
        let Some(path) = path_of(uri) else { return Vec::new() };
        let (own, open) = (Identity::of(uri), self.open());
        let others = open.iter().filter(|&(identity, it)| *identity != own && it.may_load(&path));
        others.map(|(_, it)| Arc::clone(it)).collect()
    }
}

impl Files for Documents {
    fn path(&self, name: &str) -> Option<PathBuf> {
        path_of(&name.parse().ok()?)
    }

    fn read(&self, path: &Path) -> Option<Document> {
        let open = self.open().get(&Identity::File(path.into())).map(|it| it.document.clone());
        open.or_else(|| self.saved.read(path))
    }
}

impl Sources for Documents {
    /// Those that are open, those in the workspace's folders, and those beside an open file that is
    /// in none of them.
    fn documents(&self) -> Vec<Document> {
        let folders = self.folders().clone();
        let (mut documents, mut open, mut beside) = (Vec::new(), HashSet::new(), BTreeSet::new());
        for (identity, revision) in self.open().iter() {
            documents.push(revision.document.clone());
            if let Identity::File(path) = identity {
                open.insert(path.clone());
                let is_stray = !folders.iter().any(|it| path.starts_with(it));
                beside.extend(path.parent().filter(|_| is_stray).map(Path::to_path_buf));
            }
        }
        let inside = folders.iter().flat_map(|it| sources_in(it));
        let paths = inside.chain(beside.iter().flat_map(|it| sources_directly_in(it))).flatten();
        let closed: BTreeSet<_> = paths.filter(|it| !open.contains(it)).collect();
        documents.extend(closed.iter().filter_map(|it| self.read(it)));
        documents.sort_by(|a, b| a.name().cmp(b.name()));
        documents
    }
}

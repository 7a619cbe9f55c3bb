//! The open documents, which stand in for the files on disk that they are versions of.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tilelp_ide::{Document, Files};
use tower_lsp_server::ls_types::Uri;

use crate::revision::Revision;
use crate::saved::Saved;

#[derive(Default)]
pub(crate) struct Documents {
    open: Mutex<HashMap<Uri, Arc<Revision>>>,
    pub(crate) saved: Saved,
}

impl Documents {
    pub(crate) fn open(&self) -> MutexGuard<'_, HashMap<Uri, Arc<Revision>>> {
        self.open.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The other open documents whose programs may load the file at `uri`.
    pub(crate) fn dependents(&self, uri: &Uri) -> Vec<Arc<Revision>> {
        let Some(path) = path_of(uri) else { return Vec::new() };
        let open = self.open();
        open.values().filter(|it| it.uri != *uri && it.may_load(&path)).cloned().collect()
    }
}

impl Files for Documents {
    fn path(&self, name: &str) -> Option<PathBuf> {
        path_of(&name.parse().ok()?)
    }

    fn read(&self, path: &Path) -> Option<Document> {
        let is_it = |revision: &&Arc<Revision>| path_of(&revision.uri).is_some_and(|it| it == path);
        let open = self.open().values().find(is_it).map(|revision| revision.document.clone());
        open.or_else(|| self.saved.read(path))
    }
}

fn path_of(uri: &Uri) -> Option<PathBuf> {
    uri.to_file_path().filter(|_| uri.scheme().as_str() == "file").map(Into::into)
}

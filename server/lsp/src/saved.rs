//! The files on disk, kept so that a keystroke does not read again all that its program loads.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use tilelp_ide::{Disk, Document, Files};
use tower_lsp_server::ls_types::Uri;

/// A file that is younger might change again and keep its time, which some systems round.
const SETTLED: Duration = Duration::from_secs(2);

/// When a file was changed, and its length.
type Stamp = (SystemTime, u64);

#[derive(Default)]
pub(crate) struct Saved(Mutex<HashMap<PathBuf, (Stamp, Document)>>);

impl Saved {
    pub(crate) fn read(&self, path: &Path) -> Option<Document> {
        let stamp = path.metadata().ok().and_then(|it| Some((it.modified().ok()?, it.len())));
        if let Some((_, document)) = self.files().get(path).filter(|it| Some(it.0) == stamp) {
            return Some(document.clone());
        }
        self.files().remove(path);
        let settled = stamp.filter(|it| it.0.elapsed().is_ok_and(|age| age > SETTLED));
        let text = Disk.read(path)?.text().clone();
        let document = Document::new(Uri::from_file_path(path)?.as_str(), text);
        self.files().extend(settled.map(|stamp| (path.into(), (stamp, document.clone()))));
        Some(document)
    }

    pub(crate) fn forget(&self) {
        self.files().clear();
    }

    fn files(&self) -> MutexGuard<'_, HashMap<PathBuf, (Stamp, Document)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

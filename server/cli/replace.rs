//! Replaces a file so that a reader, or a crash, sees all of the old contents or all of the new.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

/// Keeps the file's permissions, and writes through a symbolic link.
pub(crate) fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path)?;
    let permissions = fs::metadata(&path)?.permissions();
    // A rename would go through, as it needs only the folder's permission.
    if permissions.readonly() {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    // In the same folder, as a rename is atomic only within one file system.
    let mut new = NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    new.write_all(contents)?;
    new.as_file().set_permissions(permissions)?;
    new.as_file().sync_all()?;
    new.persist(&path).map(drop).map_err(|failure| failure.error)
}

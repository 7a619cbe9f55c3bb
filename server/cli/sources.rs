//! Finds and reads programs.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tilelp_ide::{Disk, Document, Goal, Snapshot, Workspace, decode, is_source};
use walkdir::{DirEntry, WalkDir};

use crate::arguments::Reading;
use crate::failure::Failure;

/// Reads a program, and the files that it loads.
pub(crate) fn load(path: &Path, reading: &Reading) -> Result<Snapshot, Failure> {
    let bytes = Disk::bytes(path).map_err(|error| Failure::Unreadable(path.into(), error))?;
    let text = decode(&bytes).map_err(|error| Failure::NotSource(path.into(), error))?;
    drop(bytes);
    let mut workspace = Workspace::default();
    workspace.files = Some(Arc::new(Disk));
    workspace.dialect.double_quotes = reading.double_quotes;
    Ok(Snapshot::open(Document::new(path.display().to_string(), text), workspace))
}

/// The goals that are given, or else those in the file.
pub(crate) fn goals(snapshot: &Snapshot, given: &[String]) -> Result<Vec<Goal>, Failure> {
    if given.is_empty() {
        return Ok(snapshot.goals().collect());
    }
    given.iter().map(|text| goal(snapshot, "--goal", text)).collect()
}

/// The goal that an `argument` holds.
pub(crate) fn goal(snapshot: &Snapshot, argument: &str, text: &str) -> Result<Goal, Failure> {
    snapshot.ask(Document::new(argument, text)).map_err(Failure::BadGoal)
}

/// Each file that is named, and the programs in each folder, by name. One that cannot be read does
/// not stop the others: it is reported, and the reason is added to `unread`.
pub(crate) fn load_all(
    paths: &[PathBuf],
    reading: &Reading,
    unread: &mut Vec<String>,
) -> impl Iterator<Item = Snapshot> {
    paths.iter().flat_map(|path| find(path)).filter_map(|path| {
        let loaded = path.and_then(|path| load(&path, reading)).inspect_err(Failure::warn);
        loaded.map_err(|failure| unread.push(failure.to_string())).ok()
    })
}

fn find(path: &Path) -> Vec<Result<PathBuf, Failure>> {
    if !path.is_dir() {
        return vec![Ok(path.into())];
    }
    let entries = WalkDir::new(path).sort_by_file_name().into_iter();
    let found = entries.filter_entry(|entry| !is_hidden(entry)).filter_map(|entry| match entry {
        Ok(entry) => {
            (is_source(entry.path()) && entry.path().is_file()).then(|| Ok(entry.into_path()))
        }
        Err(error) => {
            Some(Err(Failure::Unreadable(error.path().unwrap_or(path).into(), error.into())))
        }
    });
    let found: Vec<_> = found.collect();
    if found.is_empty() { vec![Err(Failure::NoSources(path.into()))] } else { found }
}

fn is_hidden(entry: &DirEntry) -> bool {
    entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".")
}

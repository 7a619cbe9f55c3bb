//! Finds and reads programs.

use std::io::{self, Read};
use std::path::{self, Path, PathBuf};
use std::sync::Arc;

use tilelp_ide::{
    Disk, Document, Files, Goal, MAX_FILE_BYTES, Snapshot, Workspace, decode, sources_in,
};

use crate::arguments::Reading;
use crate::failure::Failure;

/// Whether `path` stands for standard input.
pub(crate) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Reads a program, and the files that it loads.
pub(crate) fn load(path: &Path, reading: &Reading) -> Result<Snapshot, Failure> {
    open(path, &bytes(path, reading)?, reading)
}

/// The contents of a file, or of standard input.
pub(crate) fn bytes(path: &Path, reading: &Reading) -> Result<Vec<u8>, Failure> {
    let bytes = if is_stdin(path) { stdin() } else { Disk::bytes(path) };
    bytes.map_err(|error| Failure::Unreadable(name(path, reading).into(), error))
}

/// The program whose [`bytes`] these are, with the files that it loads.
pub(crate) fn open(path: &Path, bytes: &[u8], reading: &Reading) -> Result<Snapshot, Failure> {
    let mut workspace = Workspace::default();
    workspace.dialect.double_quotes = reading.double_quotes;
    let name = name(path, reading);
    workspace.files =
        Some(if is_stdin(path) { Arc::new(Piped(name.into())) } else { Arc::new(Disk) });
    let text = decode(bytes).map_err(|error| Failure::NotSource(name.into(), error))?;
    Ok(Snapshot::open(Document::new(name.display().to_string(), text), workspace))
}

fn name<'a>(path: &'a Path, reading: &'a Reading) -> &'a Path {
    if is_stdin(path) { &reading.stdin_name } else { path }
}

/// All of standard input, or one byte more than a source file may have.
fn stdin() -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    io::stdin().take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The disk, with standard input at a path where there need be no file.
struct Piped(PathBuf);

impl Files for Piped {
    fn path(&self, name: &str) -> Option<PathBuf> {
        Disk.path(name).or_else(|| path::absolute(name).ok().filter(|_| self.0 == Path::new(name)))
    }

    fn read(&self, path: &Path) -> Option<Document> {
        Disk.read(path)
    }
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

/// The programs in a folder, or else `path` itself.
pub(crate) fn find(path: &Path) -> Vec<Result<PathBuf, Failure>> {
    if is_stdin(path) || !path.is_dir() {
        return vec![Ok(path.into())];
    }
    let unreadable = |(path, error)| Failure::Unreadable(path, error);
    let found: Vec<_> = sources_in(path).map(|it| it.map_err(unreadable)).collect();
    if found.is_empty() { vec![Err(Failure::NoSources(path.into()))] } else { found }
}

//! Finds the programs in a folder.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ignore::WalkBuilder;

use crate::is_source;

/// How much of a `.pl` file is read to tell its language.
const OPENING_BYTES: u64 = 8192;

/// The source files under `folder`, in the order of their names. Hidden files are left out, as are
/// those that a `.gitignore` or `.ignore` lists, and Perl's.
///
/// What cannot be searched is an error, with its path.
pub fn sources_in(folder: &Path) -> impl Iterator<Item = Result<PathBuf, (PathBuf, io::Error)>> {
    sources(folder, None)
}

/// Like [`sources_in`], without those of its subfolders.
pub fn sources_directly_in(
    folder: &Path,
) -> impl Iterator<Item = Result<PathBuf, (PathBuf, io::Error)>> {
    sources(folder, Some(1))
}

fn sources(
    folder: &Path,
    depth: Option<usize>,
) -> impl Iterator<Item = Result<PathBuf, (PathBuf, io::Error)>> {
    // A folder that is exported from a repository means the same as it did inside.
    let walk = WalkBuilder::new(folder)
        .max_depth(depth)
        .require_git(false)
        .sort_by_file_name(Ord::cmp)
        .build();
    walk.filter_map(move |entry| match entry.map(ignore::DirEntry::into_path) {
        Ok(path) => (is_source(&path) && path.is_file() && !is_perl(&path)).then_some(Ok(path)),
        // Git passes over a pattern that it cannot read, too.
        Err(error) => {
            let kind = error.io_error()?.kind();
            let path = match error {
                ignore::Error::WithPath { path, .. } => path,
                _ => folder.into(),
            };
            Some(Err((path, kind.into())))
        }
    })
}

fn is_perl(path: &Path) -> bool {
    let mut opening = Vec::new();
    path.extension() == Some("pl".as_ref())
        && File::open(path).and_then(|it| it.take(OPENING_BYTES).read_to_end(&mut opening)).is_ok()
        && opens_as_perl(&String::from_utf8_lossy(&opening))
}

/// The first line that only one of the languages would have decides. Without one, it is Prolog.
fn opens_as_perl(text: &str) -> bool {
    const STATEMENTS: [&str; 9] =
        ["use ", "package ", "require ", "my ", "our ", "sub ", "print ", "$", "@"];
    let decide = |line: &str| {
        let starts_with = |marks: &[&str]| marks.iter().any(|mark| line.starts_with(mark));
        if line.starts_with("#!") {
            Some(line.contains("perl"))
        } else if starts_with(&["# ", "##", "=head1", "=pod"])
            || starts_with(&STATEMENTS) && line.ends_with([';', '{'])
        {
            Some(true)
        } else {
            let is_prolog = starts_with(&["%", "/*", "?-"]) || line.contains(":-");
            (is_prolog || line.ends_with('.')).then_some(false)
        }
    };
    text.trim_start_matches('\u{feff}').lines().map(str::trim).find_map(decide).unwrap_or(false)
}

#[cfg(test)]
mod tests {
    use super::opens_as_perl;

    #[test]
    fn the_first_telling_line_decides() {
        for perl in [
            "#!/usr/bin/env perl\nprint 1;",
            "\nuse strict;\n%h = ();",
            "# Sums a column.\n",
            "sub total {\n}",
            "$x = 1;",
        ] {
            assert!(opens_as_perl(perl), "{perl}");
        }
        for prolog in [
            "",
            "#!/usr/bin/env swipl\n# odd",
            "/*\nuse strict;\n*/",
            "p :-\n  use it;\n  q.",
            "likes(ann, tea).\n# a mistake",
            "half(typed",
        ] {
            assert!(!opens_as_perl(prolog), "{prolog}");
        }
    }
}

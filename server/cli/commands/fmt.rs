//! `tilelp fmt`: lays out programs in the usual way.

use std::io::Write;
use std::path::Path;
use std::time::Duration;

use anstyle::Style;
use serde::Serialize;
use similar::TextDiff;
use tilelp_ide::{counted, encode_like};

use super::Status;
use crate::arguments::{Fmt, Reading};
use crate::failure::Failure;
use crate::output::{BAD, FAINT, GOOD, Output, STRONG};
use crate::replace::replace;
use crate::{excerpt, sources};

/// After this long, a coarser difference is shown.
const DIFF_TIME: Duration = Duration::from_secs(1);

#[derive(Default, Serialize)]
struct Report {
    files: Vec<File>,
    unread: Vec<String>,
}

#[derive(Serialize)]
struct File {
    file: String,
    changed: bool,
    untouched: Vec<Untouched>,
    /// The result, for standard input.
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
}

#[derive(Serialize)]
struct Untouched {
    line: usize,
    column: usize,
    reason: String,
}

pub(crate) fn execute(
    arguments: &Fmt,
    reading: &Reading,
    output: &mut Output,
) -> Result<Status, Failure> {
    let mut report = Report::default();
    for path in arguments.paths.iter().flat_map(|path| sources::find(path)) {
        match path.and_then(|path| format(&path, arguments.check, reading, output)) {
            Ok(file) => report.files.push(file),
            Err(failure @ Failure::System(_)) => return Err(failure),
            Err(failure) => {
                failure.warn();
                report.unread.push(failure.to_string());
            }
        }
    }
    let changed: Vec<_> = report.files.iter().filter(|file| file.changed).collect();
    let is_filter = !arguments.check && arguments.paths.iter().any(|path| sources::is_stdin(path));
    if output.is_json() {
        output.json(&report)?;
    } else if !is_filter && !report.files.is_empty() {
        let (all, some) = (counted(report.files.len(), "file"), changed.len());
        match (some, arguments.check) {
            (0, _) => output.lines(GOOD, "", &format!("Nothing to change in {all}."))?,
            (_, true) => output.lines(STRONG, "", &format!("Would format {some} of {all}."))?,
            (_, false) => output.lines(STRONG, "", &format!("Formatted {some} of {all}."))?,
        }
    }
    let status = if arguments.check { Status::of(&changed) } else { Status::Clean };
    Ok(status.unless(&report.unread))
}

fn format(
    path: &Path,
    check: bool,
    reading: &Reading,
    output: &mut Output,
) -> Result<File, Failure> {
    let saved = sources::bytes(path, reading)?;
    let snapshot = sources::open(path, &saved, reading)?;
    let (document, formatting) = (snapshot.document(), snapshot.formatting());
    let untouched = formatting.untouched.iter().map(|(span, reason)| Untouched {
        line: document.line(span.start),
        column: document.column(span.start),
        reason: reason.to_string(),
    });
    let mut file = File {
        file: document.name().into(),
        changed: !formatting.edits.is_empty(),
        untouched: untouched.collect(),
        text: None,
    };
    if !output.is_json() {
        for Untouched { line, column, reason } in &file.untouched {
            let message = format!("{}:{line}:{column} stays as written: {reason}", file.file);
            writeln!(anstream::stderr(), "{}", excerpt::warning(&message))?;
        }
    }

    let text = formatting.apply(document.text());
    let encoded = || encode_like(&saved, &text).ok_or_else(|| Failure::MixedEncodings(path.into()));
    match (check, sources::is_stdin(path), output.is_json()) {
        (true, _, true) => {}
        (true, _, false) => {
            print_difference(&file.file, &document.text().to_string(), &text, output)?
        }
        (false, true, true) => file.text = Some(text),
        (false, true, false) => output.bytes(&encoded()?)?,
        (false, false, _) if file.changed => {
            replace(path, &encoded()?).map_err(|error| Failure::Unwritable(path.into(), error))?;
        }
        (false, false, _) => {}
    }
    Ok(file)
}

fn print_difference(name: &str, old: &str, new: &str, output: &mut Output) -> Result<(), Failure> {
    let difference = TextDiff::configure().timeout(DIFF_TIME).diff_lines(old, new);
    let text = difference.unified_diff().header(name, name).to_string();
    for line in text.split(['\r', '\n']).filter(|line| !line.is_empty()) {
        let style = match line.as_bytes()[0] {
            b'+' => GOOD,
            b'-' => BAD,
            b'@' => FAINT,
            _ => Style::new(),
        };
        output.text(style, line)?;
        output.newline()?;
    }
    Ok(())
}

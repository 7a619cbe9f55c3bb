//! Tells which URIs are spellings of one document.

use std::path::PathBuf;

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use serde_json::Value;
use tower_lsp_server::ls_types::Uri;

/// What may stand nowhere in a URI's path, besides all that is not ASCII.
const ILLEGAL: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// What all spellings of a URI have in common.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Identity {
    File(PathBuf),
    /// A buffer that is no file, such as `untitled:Untitled-1`.
    Other(String),
}

impl Identity {
    pub(crate) fn of(uri: &Uri) -> Self {
        path_of(uri).map_or_else(
            || {
                let (scheme, rest) = uri.as_str().split_at(uri.scheme().as_str().len());
                Self::Other(
                    scheme.to_ascii_lowercase() + &percent_decode_str(rest).decode_utf8_lossy(),
                )
            },
            Self::File,
        )
    }
}

/// The file that a URI names, if it names one.
pub(crate) fn path_of(uri: &Uri) -> Option<PathBuf> {
    local_path(uri, cfg!(windows)).map(PathBuf::from)
}

fn local_path(uri: &Uri, is_windows: bool) -> Option<String> {
    let decoded = percent_decode_str(uri.path().as_str()).decode_utf8().ok()?;
    if !uri.scheme().as_str().eq_ignore_ascii_case("file") || !decoded.starts_with('/') {
        return None;
    }
    let mut parts = Vec::new();
    for part in decoded.split(|it| it == '/' || is_windows && it == '\\') {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop(),
            _ => parts.push(part.to_owned()),
        }
    }
    // VS Code writes a drive in lower case, and Neovim as it was typed.
    let drive = parts
        .first_mut()
        .filter(|it| matches!(it.as_bytes(), [letter, b':'] if letter.is_ascii_alphabetic()));
    let has_drive = drive.map(|it| it.make_ascii_uppercase()).is_some();
    let host = uri.authority().map_or("", |it| it.host()).to_ascii_lowercase();
    let path = parts.join("/");
    match (&*host, is_windows) {
        ("" | "localhost", true) if has_drive => {
            Some(if parts.len() == 1 { path + "/" } else { path })
        }
        ("" | "localhost", _) => Some(format!("/{path}")),
        (_, true) => Some(format!("//{host}/{path}")),
        (_, false) => None,
    }
}

/// Escapes the spaces, accents and brackets that some clients leave in the URIs of a message.
pub(crate) fn escape_all(params: &mut Value) {
    let mut pending = vec![params];
    while let Some(value) = pending.pop() {
        match value {
            Value::Array(elements) => pending.extend(elements),
            Value::Object(fields) => {
                for (key, field) in fields {
                    match field {
                        Value::String(uri)
                            if matches!(&**key, "uri" | "rootUri")
                                && uri.parse::<Uri>().is_err() =>
                        {
                            *uri = utf8_percent_encode(uri, ILLEGAL).to_string();
                        }
                        _ => pending.push(field),
                    }
                }
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn path(uri: &str, is_windows: bool) -> Option<String> {
        local_path(&uri.parse().unwrap(), is_windows)
    }

    #[test]
    fn every_spelling_of_a_file_has_one_path() {
        for uri in [
            "file:///c%3A/a%20b/%C3%A9.pl",
            "file:///C:/a%20b/%c3%a9.pl",
            "FILE://localhost/c:/a%20b/./x/../%C3%A9.pl",
            "file:/C%3a//a%20b/%C3%A9%2Epl",
        ] {
            assert_eq!(path(uri, true).as_deref(), Some("C:/a b/é.pl"), "{uri}");
            assert_eq!(path(uri, false).as_deref(), Some("/C:/a b/é.pl"), "{uri}");
        }
        assert_eq!(path("file:///c%3A", true).as_deref(), Some("C:/"));
        assert_eq!(path("file:///c:%5Ca%5Cb.pl", true).as_deref(), Some("C:/a/b.pl"));
    }

    #[test]
    fn only_windows_has_files_on_other_hosts() {
        assert_eq!(path("file://Server/share/a.pl", true).as_deref(), Some("//server/share/a.pl"));
        assert_eq!(path("file://server/share/a.pl", false), None);
    }

    #[test]
    fn a_buffer_that_is_no_file_has_no_path() {
        for uri in ["untitled:Untitled-1", "untitled:/a/b.pl", "git:/a/b.pl?ref=HEAD", "file://"] {
            assert_eq!(path(uri, false), None, "{uri}");
        }
        let identity = |uri: &str| Identity::of(&uri.parse().unwrap());
        assert_eq!(identity("untitled:Untitled-1"), identity("untitled:Untitled%2D1"));
        assert_ne!(identity("untitled:/a/b.pl"), identity("file:///a/b.pl"));
    }
}

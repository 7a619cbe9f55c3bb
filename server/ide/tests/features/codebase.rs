//! Workspaces for navigation. In a fixture, `//- name` starts a file, and `$0` is the cursor.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tilelp_ide::{Codebase, Document, DocumentEdits, Files, Place, Snapshot, Sources};

pub(crate) struct Memory(pub(crate) Vec<Document>);

impl Files for Memory {
    fn path(&self, name: &str) -> Option<PathBuf> {
        Some(name.into())
    }

    fn read(&self, path: &Path) -> Option<Document> {
        self.0.iter().find(|it| Path::new(it.name()) == path).cloned()
    }
}

impl Sources for Memory {
    fn documents(&self) -> Vec<Document> {
        self.0.clone()
    }
}

/// The files of a fixture. Text before any `//- name` is `main.pl`.
pub(crate) fn documents(fixture: &str) -> Vec<Document> {
    let named = if fixture.trim_start().starts_with("//- ") {
        fixture.into()
    } else {
        format!("//- main.pl\n{fixture}")
    };
    let files = named.split("//- ").skip(1).filter_map(|file| file.split_once('\n'));
    files.map(|(name, text)| Document::new(name, text)).collect()
}

/// The workspace, the file that has the cursor or else the first, and the cursor.
pub(crate) fn workspace(fixture: &str) -> (Codebase, Snapshot, u32) {
    let mut marked = documents(fixture).into_iter().enumerate();
    let (file, offset) = marked
        .find_map(|(file, it)| Some((file, it.text().to_string().find("$0")?)))
        .unwrap_or_default();
    let documents = documents(&fixture.replace("$0", ""));
    let codebase = Codebase::new(Arc::new(Memory(documents.clone())));
    let snapshot = Snapshot::open(documents[file].clone(), codebase.workspace());
    (codebase, snapshot, offset as u32)
}

/// `file:line:column`
pub(crate) fn position(Place { document, span, .. }: &Place) -> String {
    format!("{}:{}:{}", document.name(), document.line(span.start), document.column(span.start))
}

/// The document after the edits.
pub(crate) fn apply(DocumentEdits { document, edits, .. }: &DocumentEdits) -> Document {
    let mut text = document.text().to_string();
    edits.iter().rev().for_each(|edit| text.replace_range(edit.span.range(), &edit.text));
    Document::new(document.name(), text)
}

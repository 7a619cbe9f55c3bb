//! Links from a document's imports to their files.

use tilelp_syntax::Span;

use crate::{Document, Snapshot};

/// The name of a file in a directive that loads it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Link {
    /// Where it is written.
    pub span: Span,
    /// The file.
    pub target: Document,
}

impl Snapshot {
    /// One for each import that was found, in order.
    pub fn links(&self) -> Vec<Link> {
        let all = &self.members().all;
        let links = all[0].imports.iter().filter_map(|(import, found)| {
            Some(Link { span: import.span, target: all[(*found)?].document.clone() })
        });
        links.collect()
    }
}

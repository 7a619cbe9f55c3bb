//! The usual layout of a file, read with the operators that it imports.

use tilelp_format::Formatting;

use crate::Snapshot;

impl Snapshot {
    /// The changes that lay out the document, and the items that must stay as they are.
    pub fn formatting(&self) -> Formatting {
        tilelp_format::format(self.source(), self.document().text())
    }
}

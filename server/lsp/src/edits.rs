//! Puts edits of one document in the protocol's form.

use tower_lsp_server::ls_types::{
    DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, TextEdit,
    WorkspaceEdit,
};

use crate::revision::Revision;
use crate::session::Session;

pub(crate) fn convert(
    session: &Session,
    revision: &Revision,
    edits: &[tilelp_ide::TextEdit],
) -> WorkspaceEdit {
    let encoding = session.preferences.encoding;
    let edits = edits.iter().map(|edit| {
        TextEdit::new(encoding.range(revision.document.text(), edit.span), edit.text.clone())
    });
    let uri = revision.uri.clone();
    if !session.preferences.versioned_edits {
        return WorkspaceEdit::new([(uri, edits.collect())].into());
    }
    let text_document = OptionalVersionedTextDocumentIdentifier::new(uri, revision.version);
    let edit = TextDocumentEdit { text_document, edits: edits.map(OneOf::Left).collect() };
    let document_changes = Some(DocumentChanges::Edits(vec![edit]));
    WorkspaceEdit { document_changes, ..Default::default() }
}

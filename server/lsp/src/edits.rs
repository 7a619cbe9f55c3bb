//! Puts edits in the protocol's form.

use tilelp_ide::{Document, DocumentEdits};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::{
    DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, TextEdit,
    Uri, WorkspaceEdit,
};

use crate::documents::Documents;
use crate::revision::Revision;
use crate::session::Session;

/// A document, its version if it is open, and its edits.
type Change<'a> = (Uri, Option<i32>, &'a Document, &'a [tilelp_ide::TextEdit]);

pub(crate) fn convert(
    session: &Session,
    revision: &Revision,
    edits: &[tilelp_ide::TextEdit],
) -> WorkspaceEdit {
    assemble(
        session,
        vec![(revision.uri.clone(), Some(revision.version), &revision.document, edits)],
    )
}

/// Fails if one of the documents has been edited since.
pub(crate) fn convert_all(
    session: &Session,
    documents: &Documents,
    all: &[DocumentEdits],
) -> Result<WorkspaceEdit> {
    let changes = all.iter().map(|DocumentEdits { document, edits, .. }| {
        let uri: Uri = document.name().parse().map_err(|_| Error::internal_error())?;
        match documents.get(&uri) {
            None => Ok((uri, None, document, &edits[..])),
            Some(open) if open.document.text() == document.text() => {
                Ok((open.uri.clone(), Some(open.version), document, &edits[..]))
            }
            Some(_) => Err(Error::content_modified()),
        }
    });
    Ok(assemble(session, changes.collect::<Result<_>>()?))
}

fn assemble(session: &Session, changes: Vec<Change<'_>>) -> WorkspaceEdit {
    let encoding = session.preferences.encoding;
    let changes = changes.into_iter().map(|(uri, version, document, edits)| {
        let edits = edits
            .iter()
            .map(|it| TextEdit::new(encoding.range(document.text(), it.span), it.text.clone()));
        (OptionalVersionedTextDocumentIdentifier { uri, version }, edits)
    });
    if !session.preferences.versioned_edits {
        return WorkspaceEdit::new(changes.map(|(it, edits)| (it.uri, edits.collect())).collect());
    }
    let edits = changes.map(|(text_document, edits)| TextDocumentEdit {
        text_document,
        edits: edits.map(OneOf::Left).collect(),
    });
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Edits(edits.collect())),
        ..Default::default()
    }
}

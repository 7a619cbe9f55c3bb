//! `textDocument/signatureHelp`

use tilelp_ide::Signature;
use tower_lsp_server::ls_types::{
    ParameterInformation, ParameterLabel, Position, SignatureHelp, SignatureInformation,
};

use crate::capabilities::Preferences;
use crate::markdown;
use crate::positions::Encoding;
use crate::query::Query;

pub(crate) fn handle(
    query: &Query,
    preferences: &Preferences,
    position: Position,
) -> Option<SignatureHelp> {
    let help = query.snapshot.signature_help(query.offset(position))?;
    Some(SignatureHelp {
        signatures: help.signatures.iter().map(|it| convert(it, preferences)).collect(),
        active_signature: Some(help.active as u32),
        active_parameter: Some(help.argument as u32),
    })
}

fn convert(
    Signature { label, parameters, documentation, .. }: &Signature,
    preferences: &Preferences,
) -> SignatureInformation {
    let column = |byte: usize| match preferences.encoding {
        Encoding::Utf8 => byte as u32,
        Encoding::Utf16 => label[..byte].encode_utf16().count() as u32,
    };
    let parameters = parameters.iter().map(|bytes| ParameterInformation {
        label: if preferences.label_offsets {
            ParameterLabel::LabelOffsets([bytes.start, bytes.end].map(column))
        } else {
            ParameterLabel::Simple(label[bytes.clone()].into())
        },
        documentation: None,
    });
    SignatureInformation {
        label: label.clone(),
        documentation: markdown::documentation(documentation, preferences.plain_signatures),
        parameters: Some(parameters.collect()),
        active_parameter: None,
    }
}

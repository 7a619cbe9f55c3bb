//! Diagnostics in the protocol's form.

use tilelp_ide::Severity;
use tower_lsp_server::ls_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString,
};

use crate::positions::Encoding;

pub(crate) fn convert(diagnostic: &tilelp_ide::Diagnostic, encoding: Encoding) -> Diagnostic {
    let related = diagnostic.related.iter().filter_map(|related| {
        let location = encoding.location(&related.place)?;
        Some(DiagnosticRelatedInformation { location, message: related.message.clone() })
    });
    Diagnostic {
        range: encoding.range(diagnostic.place.document.text(), diagnostic.place.span),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            _ => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(diagnostic.code.to_string())),
        source: Some("tilelp".into()),
        message: diagnostic.message.clone(),
        related_information: Some(related.collect()),
        ..Default::default()
    }
}

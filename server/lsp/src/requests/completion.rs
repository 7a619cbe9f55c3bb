//! `textDocument/completion`

use tilelp_ide::{Completion, CompletionKind};
use tower_lsp_server::ls_types::{
    CompletionItem, CompletionItemKind, CompletionItemLabelDetails, CompletionList,
    CompletionResponse, InsertTextFormat, Position, Range, TextEdit,
};

use crate::capabilities::Preferences;
use crate::markdown;
use crate::query::Query;

pub(crate) fn handle(
    query: &Query,
    preferences: &Preferences,
    position: Position,
) -> Option<CompletionResponse> {
    let found = query.snapshot.completions(query.offset(position), &query.codebase)?;
    let range = query.range(found.span);
    let items = found.items.into_iter().enumerate().map(|(rank, completion)| CompletionItem {
        sort_text: Some(format!("{rank:04}")),
        ..convert(query, preferences, completion, range)
    });
    Some(CompletionList { is_incomplete: !found.is_complete, items: items.collect() }.into())
}

fn convert(
    query: &Query,
    preferences: &Preferences,
    completion: Completion,
    range: Range,
) -> CompletionItem {
    let is_snippet = preferences.snippets && !completion.arguments.is_empty();
    let text = if is_snippet { snippet(&completion) } else { completion.text.clone() };
    let import = completion.import.map(|it| vec![TextEdit::new(query.range(it.span), it.text)]);
    let origin = completion.origin.as_ref().map(|it| format!("imports {it}"));
    let detail: Vec<_> = completion.template.into_iter().chain(origin).collect();
    CompletionItem {
        label: completion.label,
        label_details: completion
            .origin
            .map(|it| CompletionItemLabelDetails { detail: None, description: Some(it) }),
        kind: Some(kind(completion.kind)),
        detail: (!detail.is_empty()).then(|| detail.join(" · ")),
        documentation: markdown::documentation(
            &completion.documentation,
            preferences.plain_completions,
        ),
        filter_text: Some(completion.text.trim_matches('\'').into()),
        insert_text_format: is_snippet.then_some(InsertTextFormat::SNIPPET),
        text_edit: Some(TextEdit::new(range, text).into()),
        additional_text_edits: import,
        ..Default::default()
    }
}

/// `name(${1:First}, ${2:Second})`
fn snippet(completion: &Completion) -> String {
    let name = completion.text.replace('\\', "\\\\").replace('$', "\\$");
    let numbered = completion.arguments.iter().zip(1..);
    let placeholders: Vec<_> =
        numbered.map(|(name, number)| format!("${{{number}:{name}}}")).collect();
    format!("{name}({})", placeholders.join(", "))
}

fn kind(kind: CompletionKind) -> CompletionItemKind {
    match kind {
        CompletionKind::Variable => CompletionItemKind::VARIABLE,
        CompletionKind::Predicate | CompletionKind::Function => CompletionItemKind::FUNCTION,
        CompletionKind::Directive => CompletionItemKind::KEYWORD,
        CompletionKind::Functor => CompletionItemKind::CONSTRUCTOR,
        CompletionKind::Module => CompletionItemKind::MODULE,
        _ => CompletionItemKind::CONSTANT,
    }
}

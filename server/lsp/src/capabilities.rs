//! What the client and the server tell each other that they can do.

use tower_lsp_server::ls_types::{
    CodeActionKind, CodeActionOptions, CodeLensOptions, CompletionOptions, DocumentLinkOptions,
    ExecuteCommandOptions, InitializeParams, MarkupKind, OneOf, PositionEncodingKind,
    RenameOptions, ServerCapabilities, SignatureHelpOptions, TextDocumentSyncKind,
    TextDocumentSyncOptions, WorkspaceFoldersServerCapabilities, WorkspaceServerCapabilities,
};

use crate::positions::Encoding;
use crate::requests::ask;
use crate::requests::semantic_tokens;

/// What the client can do and wants.
#[derive(Clone, Debug, Default)]
pub(crate) struct Preferences {
    pub(crate) encoding: Encoding,
    /// It asks for hints again when told to.
    pub(crate) refreshes_hints: bool,
    /// It shows hovers as plain text only.
    pub(crate) plain_hovers: bool,
    /// It shows the documentation of a completion as plain text only.
    pub(crate) plain_completions: bool,
    /// And that of a signature.
    pub(crate) plain_signatures: bool,
    /// It fills in the placeholders of a completion.
    pub(crate) snippets: bool,
    /// It finds an argument in a signature by its place, not by its text.
    pub(crate) label_offsets: bool,
    /// It shows images in hovers.
    pub(crate) hover_images: bool,
    /// It refuses an edit that was made for another version of a document.
    pub(crate) versioned_edits: bool,
    /// It shows the progress of work that the server starts.
    pub(crate) shows_progress: bool,
    /// It shows an outline as a tree.
    pub(crate) nests_symbols: bool,
    /// It reports changes to files when asked to.
    pub(crate) watches_files: bool,
}

impl Preferences {
    pub(crate) fn new(params: &InitializeParams) -> Self {
        let client = &params.capabilities;
        let option = |name| params.initialization_options.as_ref()?.get(name);
        let workspace = client.workspace.as_ref();
        let encodings = client.general.as_ref().and_then(|it| it.position_encodings.as_ref());
        let utf8 = encodings.is_some_and(|all| all.contains(&PositionEncodingKind::UTF8));
        let hover = client.text_document.as_ref().and_then(|it| it.hover.as_ref());
        let formats = hover.and_then(|it| it.content_format.as_ref());
        let document = client.text_document.as_ref();
        let completion = document.and_then(|it| it.completion.as_ref()?.completion_item.as_ref());
        let signature =
            document.and_then(|it| it.signature_help.as_ref()?.signature_information.as_ref());
        let is_plain = |formats: Option<&Vec<_>>| {
            formats.is_none_or(|all| !all.contains(&MarkupKind::Markdown))
        };
        Self {
            encoding: if utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            refreshes_hints: workspace.and_then(|it| it.inlay_hint.as_ref()?.refresh_support)
                == Some(true),
            plain_hovers: formats.is_some_and(|all| !all.contains(&MarkupKind::Markdown)),
            plain_completions: is_plain(completion.and_then(|it| it.documentation_format.as_ref())),
            plain_signatures: is_plain(signature.and_then(|it| it.documentation_format.as_ref())),
            snippets: completion.and_then(|it| it.snippet_support) == Some(true),
            label_offsets: signature
                .and_then(|it| it.parameter_information.as_ref()?.label_offset_support)
                == Some(true),
            hover_images: option("hoverImages").and_then(|it| it.as_bool()) == Some(true),
            versioned_edits: workspace.and_then(|it| it.workspace_edit.as_ref()?.document_changes)
                == Some(true),
            shows_progress: client.window.as_ref().and_then(|it| it.work_done_progress)
                == Some(true),
            nests_symbols: (client.text_document.as_ref())
                .and_then(|it| it.document_symbol.as_ref()?.hierarchical_document_symbol_support)
                == Some(true),
            watches_files: workspace
                .and_then(|it| it.did_change_watched_files?.dynamic_registration)
                == Some(true),
        }
    }

    pub(crate) fn server_capabilities(&self) -> ServerCapabilities {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            ..Default::default()
        };
        let actions = CodeActionOptions {
            code_action_kinds: Some(vec![
                CodeActionKind::QUICKFIX,
                CodeActionKind::REFACTOR_REWRITE,
            ]),
            ..Default::default()
        };
        ServerCapabilities {
            position_encoding: Some(match self.encoding {
                Encoding::Utf8 => PositionEncodingKind::UTF8,
                Encoding::Utf16 => PositionEncodingKind::UTF16,
            }),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            completion_provider: Some(CompletionOptions::default()),
            signature_help_provider: Some(SignatureHelpOptions {
                trigger_characters: Some(vec!["(".into(), ",".into()]),
                retrigger_characters: Some(vec![")".into()]),
                work_done_progress_options: Default::default(),
            }),
            definition_provider: Some(OneOf::Left(true)),
            implementation_provider: Some(true.into()),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            document_symbol_provider: Some(OneOf::Left(true)),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            call_hierarchy_provider: Some(true.into()),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            document_link_provider: Some(DocumentLinkOptions {
                resolve_provider: None,
                work_done_progress_options: Default::default(),
            }),
            semantic_tokens_provider: Some(semantic_tokens::options().into()),
            workspace: Some(WorkspaceServerCapabilities {
                workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                    supported: Some(true),
                    change_notifications: Some(OneOf::Left(true)),
                }),
                file_operations: None,
            }),
            code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
            rename_provider: Some(OneOf::Right(RenameOptions {
                prepare_provider: Some(true),
                work_done_progress_options: Default::default(),
            })),
            document_formatting_provider: Some(OneOf::Left(true)),
            document_range_formatting_provider: Some(OneOf::Left(true)),
            inlay_hint_provider: Some(OneOf::Left(true)),
            execute_command_provider: Some(ExecuteCommandOptions {
                commands: ask::COMMANDS.map(String::from).into(),
                ..Default::default()
            }),
            code_action_provider: Some(actions.into()),
            ..Default::default()
        }
    }
}

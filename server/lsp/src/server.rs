//! The handler of each method.
//!
//! No handler waits before it has applied its edit or taken its revision.

use std::sync::{Arc, OnceLock};

use serde_json::{Value, json};
use tilelp_ide::{Codebase, Document, EXTENSIONS, SETTINGS_FILE, Workspace};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{
    CallHierarchyIncomingCall, CallHierarchyIncomingCallsParams, CallHierarchyItem,
    CallHierarchyOutgoingCall, CallHierarchyOutgoingCallsParams, CallHierarchyPrepareParams,
    CodeActionParams, CodeActionResponse, CodeLens, CodeLensParams, CompletionParams,
    CompletionResponse, DidChangeConfigurationParams, DidChangeTextDocumentParams,
    DidChangeWatchedFilesParams, DidChangeWorkspaceFoldersParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, DocumentFormattingParams, DocumentHighlight,
    DocumentHighlightParams, DocumentLink, DocumentLinkParams, DocumentRangeFormattingParams,
    DocumentSymbolParams, DocumentSymbolResponse, ExecuteCommandParams, FoldingRange,
    FoldingRangeParams, GotoDefinitionParams, GotoDefinitionResponse, Hover, HoverParams,
    InitializeParams, InitializeResult, InitializedParams, InlayHint, InlayHintParams, Location,
    Position, PrepareRenameResponse, ReferenceParams, Registration, RenameParams, SelectionRange,
    SelectionRangeParams, SemanticTokensParams, SemanticTokensRangeParams,
    SemanticTokensRangeResult, SemanticTokensResult, ServerInfo, SignatureHelp,
    SignatureHelpParams, TextDocumentPositionParams, TextEdit, Uri, WorkDoneProgressCancelParams,
    WorkspaceEdit, WorkspaceSymbolParams, WorkspaceSymbolResponse,
};
use tower_lsp_server::{Client, LanguageServer};

use crate::capabilities::Preferences;
use crate::documents::Documents;
use crate::lanes::off_thread;
use crate::query::{Query, Subject};
use crate::requests::tests::TestsParams;
use crate::requests::tile_view::{ExportParams, ViewParams};
use crate::requests::{
    ask, call_hierarchy, code_actions, code_lens, completion, definition, folding, formatting,
    hover, inlay_hints, links, references, rename, selection, semantic_tokens, signature_help,
    symbols, tests, tile_view,
};
use crate::revision::{Phase, Revision};
use crate::session::Session;
use crate::uris::{Identity, path_of};
use crate::{background, edits, progress};

pub(crate) struct Server {
    client: Client,
    session: OnceLock<Arc<Session>>,
    documents: Arc<Documents>,
    codebase: Arc<Codebase>,
}

impl Server {
    pub(crate) fn new(client: Client) -> Self {
        let documents = Arc::<Documents>::default();
        let codebase = Arc::new(Codebase::new(documents.clone()));
        Self { client, session: OnceLock::new(), documents, codebase }
    }

    pub(crate) async fn tile_view(&self, params: ViewParams) -> Result<Value> {
        let Some(revision) = self.current(&params.text_document.uri) else {
            return Ok(Value::Null);
        };
        revision.while_current(tile_view::show(self.session(), &revision, params)).await
    }

    pub(crate) async fn export(&self, params: ExportParams) -> Result<Value> {
        let Some(revision) = self.current(&params.view.text_document.uri) else {
            return Ok(Value::Null);
        };
        revision.while_current(tile_view::export(self.session(), &revision, params)).await
    }

    pub(crate) async fn tests(&self, params: TestsParams) -> Result<Value> {
        let Some(revision) = self.current(&params.text_document.uri) else {
            return Ok(Value::Null);
        };
        revision.while_current(tests::handle(self.session(), &revision)).await
    }

    pub(crate) async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        if let Some(revision) = progress::document(&params.token).and_then(|it| self.current(&it)) {
            revision.searches.stop_all();
        }
    }

    fn session(&self) -> &Arc<Session> {
        self.session.get().expect("the service refuses every method before `initialize`")
    }

    fn workspace(&self) -> Workspace {
        let mut workspace = Workspace::default();
        workspace.files = Some(self.documents.clone());
        workspace.dialect.double_quotes = self.session().settings().double_quotes;
        workspace
    }

    /// Reads again the documents that load the file at `uri`.
    fn refresh_dependents(&self, uri: &Uri) {
        for last in self.documents.dependents(uri) {
            self.make_current(last.next(last.version, last.document.clone()));
        }
    }

    fn current(&self, uri: &Uri) -> Option<Arc<Revision>> {
        self.documents.get(uri)
    }

    /// What `answer` makes of an open document, as it is now.
    async fn query<T: Send + 'static>(
        &self,
        uri: &Uri,
        answer: impl FnOnce(&Query) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(revision) = self.current(uri) else { return Ok(None) };
        let encoding = self.session().preferences.encoding;
        Query::run(Subject::Open(revision), Arc::clone(&self.codebase), encoding, answer).await
    }

    async fn query_at<T: Send + 'static>(
        &self,
        at: TextDocumentPositionParams,
        answer: impl FnOnce(&Query, Position) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.query(&at.text_document.uri, move |query| answer(query, at.position)).await
    }

    /// The calls to or from an item of a hierarchy, whose file need not be open.
    async fn calls<T: Send + 'static>(
        &self,
        item: CallHierarchyItem,
        answer: fn(&Query, Position) -> T,
    ) -> Result<Option<T>> {
        let subject = match self.current(&item.uri) {
            Some(revision) => Subject::Open(revision),
            None => Subject::Closed(item.uri, Arc::clone(&self.documents)),
        };
        let (encoding, position) =
            (self.session().preferences.encoding, item.selection_range.start);
        Query::run(subject, Arc::clone(&self.codebase), encoding, move |it| {
            Some(answer(it, position))
        })
        .await
    }

    fn make_current(&self, revision: Revision) {
        let revision = Arc::new(revision);
        if let Some(last) =
            self.documents.open().insert(Identity::of(&revision.uri), Arc::clone(&revision))
        {
            last.enter(Phase::Superseded);
        }
        tokio::spawn(background::analyse(Arc::clone(self.session()), revision));
    }
}

impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let start = || Session::start(self.client.clone(), Preferences::new(&params));
        let session = self.session.get_or_init(start);
        #[expect(deprecated, reason = "a client that has one folder may send nothing else")]
        let folders =
            params.workspace_folders.iter().flatten().map(|it| &it.uri).chain(&params.root_uri);
        self.documents.folders().extend(folders.filter_map(path_of));
        session.configure(&params.initialization_options.unwrap_or_default());
        Ok(InitializeResult {
            capabilities: session.preferences.server_capabilities(),
            server_info: Some(ServerInfo {
                name: "tilelp".into(),
                version: Some(env!("CARGO_PKG_VERSION").into()),
            }),
            ..Default::default()
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        if self.session().preferences.watches_files {
            let patterns = [format!("*.{{{}}}", EXTENSIONS.join(",")), SETTINGS_FILE.into()];
            let watchers = patterns.map(|it| json!({ "globPattern": format!("**/{it}") }));
            let registration = Registration {
                id: "sources".into(),
                method: "workspace/didChangeWatchedFiles".into(),
                register_options: Some(json!({ "watchers": watchers })),
            };
            let client = self.client.clone();
            // Without it, a change on disk is still seen at the next edit.
            tokio::spawn(async move { client.register_capability(vec![registration]).await.ok() });
        }
    }

    async fn shutdown(&self) -> Result<()> {
        self.documents.open().drain().for_each(|(_, revision)| revision.enter(Phase::Superseded));
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let opened = params.text_document;
        let document = Document::new(opened.uri.as_str(), opened.text);
        self.make_current(Revision::new(
            opened.uri.clone(),
            opened.version,
            document,
            self.workspace(),
        ));
        self.refresh_dependents(&opened.uri);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let Some(last) = self.current(&params.text_document.uri) else { return };
        let mut text = last.document.text().clone();
        for change in &params.content_changes {
            self.session().preferences.encoding.apply(&mut text, change);
        }
        let document = Document::new(last.document.name(), text);
        self.make_current(last.next(params.text_document.version, document));
        self.refresh_dependents(&last.uri);
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        let (session, before) = (self.session(), self.session().settings());
        session.configure(&params.settings);
        if !session.settings().solve_like(&before) {
            let open: Vec<_> = self.documents.open().values().cloned().collect();
            for last in open {
                let (uri, document) = (last.uri.clone(), last.document.clone());
                self.make_current(Revision::new(uri, last.version, document, self.workspace()));
            }
        }
        session.refresh_hints();
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let target = ask::Target::of(&params)?;
        let Some(revision) = self.current(&target.text_document.uri) else { return Ok(None) };
        ask::execute(self.session(), &revision, &params.command, target).await.map(Some)
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.documents.saved.forget();
        params.changes.iter().for_each(|change| self.refresh_dependents(&change.uri));
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let mut folders = self.documents.folders();
        for path in params.event.removed.iter().filter_map(|it| path_of(&it.uri)) {
            folders.remove(&path);
        }
        folders.extend(params.event.added.iter().filter_map(|it| path_of(&it.uri)));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.documents.saved.forget();
        let Some(last) = self.documents.open().remove(&Identity::of(&params.text_document.uri))
        else {
            return;
        };
        last.enter(Phase::Superseded);
        self.refresh_dependents(&last.uri);
        self.client.publish_diagnostics(last.uri.clone(), Vec::new(), None).await;
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let at = params.text_document_position_params;
        let Some(revision) = self.current(&at.text_document.uri) else { return Ok(None) };
        hover::handle(self.session(), &revision, at.position).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let client = self.session().preferences.clone();
        let complete = move |query: &Query, at| completion::handle(query, &client, at);
        self.query_at(params.text_document_position, complete).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        let client = self.session().preferences.clone();
        let help = move |query: &Query, at| signature_help::handle(query, &client, at);
        self.query_at(params.text_document_position_params, help).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.query_at(params.text_document_position_params, definition::definition).await
    }

    async fn goto_implementation(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.query_at(params.text_document_position_params, definition::implementation).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let with_definitions = params.context.include_declaration;
        let find = move |query: &Query, at| references::find(query, at, with_definitions);
        self.query_at(params.text_document_position, find).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.query_at(params.text_document_position_params, references::highlight).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        let nests = self.session().preferences.nests_symbols;
        self.query(&params.text_document.uri, move |it| Some(symbols::outline(it, nests))).await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<WorkspaceSymbolResponse>> {
        let (codebase, encoding) =
            (Arc::clone(&self.codebase), self.session().preferences.encoding);
        off_thread(move || Some(symbols::search(&codebase, encoding, &params.query))).await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.query_at(params.text_document_position_params, call_hierarchy::prepare).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.calls(params.item, call_hierarchy::incoming).await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.calls(params.item, call_hierarchy::outgoing).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.query(&params.text_document.uri, |it| Some(folding::handle(it))).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        let positions = params.positions;
        self.query(&params.text_document.uri, move |it| Some(selection::handle(it, &positions)))
            .await
    }

    async fn document_link(&self, params: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
        self.query(&params.text_document.uri, |it| Some(links::handle(it))).await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.query(&params.text_document.uri, |it| Some(semantic_tokens::handle(it, None).into()))
            .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let range = Some(params.range);
        self.query(&params.text_document.uri, move |it| {
            Some(semantic_tokens::handle(it, range).into())
        })
        .await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        let Some(revision) = self.current(&params.text_document.uri) else { return Ok(None) };
        code_lens::handle(self.session(), &revision).await.map(Some)
    }

    async fn prepare_rename(
        &self,
        at: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.query_at(at, rename::prepare).await?.transpose()
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let name = params.new_name;
        let rename = move |query: &Query, at| Some(rename::handle(query, at, &name));
        let changes = self.query_at(params.text_document_position, rename).await?.transpose()?;
        changes.map(|all| edits::convert_all(self.session(), &self.documents, &all)).transpose()
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        let Some(revision) = self.current(&params.text_document.uri) else { return Ok(None) };
        revision.while_current(formatting::handle(self.session(), &revision, None)).await.map(Some)
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        let Some(revision) = self.current(&params.text_document.uri) else { return Ok(None) };
        let edits = formatting::handle(self.session(), &revision, Some(params.range));
        revision.while_current(edits).await.map(Some)
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let Some(revision) = self.current(&params.text_document.uri) else { return Ok(None) };
        let hints = inlay_hints::handle(self.session(), &revision, params.range);
        revision.while_current(hints).await.map(Some)
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let Some(revision) = self.current(&params.text_document.uri) else { return Ok(None) };
        let actions =
            code_actions::handle(self.session(), &revision, Arc::clone(&self.codebase), params);
        revision.while_current(actions).await.map(Some)
    }
}

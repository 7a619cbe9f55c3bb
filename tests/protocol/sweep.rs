//! Sends every request that the server advertises, at every position of the examples.

use std::path::Path;
use std::{fs, iter};

use serde_json::{Value, json};

use crate::client::{Client, URI, at, range, within};

/// The methods that may refuse, and the protocol's code for that.
const REFUSALS: [(&str, i64); 3] = [
    ("textDocument/prepareRename", -32803),
    ("textDocument/rename", -32803),
    ("workspace/executeCommand", -32602),
];

/// What there is to ask about.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Document,
    Position,
}

/// The methods behind a capability. One that is missing here must be added, so that it is swept.
fn methods(capability: &str) -> &'static [(&'static str, Reach)] {
    use Reach::{Document, Position};
    match capability {
        "positionEncoding" | "textDocumentSync" | "workspace" => &[],
        "callHierarchyProvider" => &[
            ("textDocument/prepareCallHierarchy", Position),
            ("callHierarchy/incomingCalls", Position),
            ("callHierarchy/outgoingCalls", Position),
        ],
        "codeActionProvider" => &[("textDocument/codeAction", Position)],
        "codeLensProvider" => &[("textDocument/codeLens", Document)],
        "completionProvider" => &[("textDocument/completion", Position)],
        "definitionProvider" => &[("textDocument/definition", Position)],
        "documentFormattingProvider" => &[("textDocument/formatting", Document)],
        "documentHighlightProvider" => &[("textDocument/documentHighlight", Position)],
        "documentLinkProvider" => &[("textDocument/documentLink", Document)],
        "documentRangeFormattingProvider" => &[("textDocument/rangeFormatting", Position)],
        "documentSymbolProvider" => &[("textDocument/documentSymbol", Document)],
        "executeCommandProvider" => &[("workspace/executeCommand", Position)],
        "foldingRangeProvider" => &[("textDocument/foldingRange", Document)],
        "hoverProvider" => &[("textDocument/hover", Position)],
        "implementationProvider" => &[("textDocument/implementation", Position)],
        "inlayHintProvider" => &[("textDocument/inlayHint", Position)],
        "referencesProvider" => &[("textDocument/references", Position)],
        "renameProvider" => {
            &[("textDocument/prepareRename", Position), ("textDocument/rename", Position)]
        }
        "selectionRangeProvider" => &[("textDocument/selectionRange", Position)],
        "semanticTokensProvider" => &[
            ("textDocument/semanticTokens/full", Document),
            ("textDocument/semanticTokens/range", Position),
        ],
        "signatureHelpProvider" => &[("textDocument/signatureHelp", Position)],
        "workspaceSymbolProvider" => &[("workspace/symbol", Document)],
        _ => panic!("the sweep does not know the capability {capability}"),
    }
}

struct Sweep {
    client: Client,
    methods: Vec<(&'static str, Reach)>,
    commands: Vec<Value>,
    /// The methods that have yet to give anything but `null` or `[]`.
    silent: Vec<&'static str>,
}

impl Sweep {
    fn new() -> Self {
        let capabilities = json!({"workspace": {"inlayHint": {"refreshSupport": true}}});
        let (client, advertised) = Client::with(capabilities, json!({"timeout": 0.05}));
        let advertised = advertised.as_object().unwrap();
        let mut methods: Vec<_> = advertised.keys().flat_map(|it| methods(it)).copied().collect();
        methods.extend([("tilelp/tileView", Reach::Position), ("tilelp/tests", Reach::Document)]);
        let commands = advertised["executeCommandProvider"]["commands"].as_array().unwrap().clone();
        let silent = methods.iter().map(|it| it.0).collect();
        Self { client, methods, commands, silent }
    }

    /// Sends the requests that reach so far, all at once, and then reads their replies.
    fn ask(&mut self, reach: Reach, (line, character): (u32, u32), text: &str) {
        let mut sent = Vec::new();
        for &(method, _) in self.methods.iter().filter(|it| it.1 == reach) {
            for params in self.params(method, line, character) {
                sent.push((method, self.client.send(method, params)));
            }
        }
        for (method, id) in sent {
            let reply = self.client.reply(&id);
            let is_sound = reply.get("result").is_some()
                || reply["error"]["code"]
                    .as_i64()
                    .is_some_and(|it| REFUSALS.contains(&(method, it)));
            assert!(is_sound, "{method} at {line}:{character} gave {reply} in:\n{text}");
            if !reply["result"].is_null() && reply["result"] != json!([]) {
                self.silent.retain(|it| *it != method);
            }
        }
        self.client.forget_unread();
    }

    fn params(&self, method: &str, line: u32, character: u32) -> Vec<Value> {
        let cursor = range(line, character, line, character);
        // A server ignores the fields that a method does not have, so one object suits most.
        let mut params = within(range(line, character, line + 1, 0));
        params["position"] = cursor["start"].clone();
        params["positions"] = json!([cursor["start"]]);
        params["context"]["includeDeclaration"] = true.into();
        params["options"] = json!({"tabSize": 4, "insertSpaces": true});
        params["query"] = "".into();
        params["item"] =
            json!({"name": "", "kind": 12, "uri": URI, "range": cursor, "selectionRange": cursor});
        let with = |field: &str, value: Value| {
            let mut params = params.clone();
            params[field] = value;
            params
        };
        match method {
            "textDocument/rename" => {
                vec![with("newName", "other".into()), with("newName", "Other".into())]
            }
            "textDocument/completion" | "textDocument/signatureHelp" => vec![at(line, character)],
            // A command is for the goal on a line, and each one takes its search further.
            "workspace/executeCommand" if character > 0 => Vec::new(),
            "workspace/executeCommand" => {
                let arguments = [with("goal", "true".into())];
                self.commands
                    .iter()
                    .map(|it| json!({"command": it, "arguments": arguments}))
                    .collect()
            }
            _ => vec![params],
        }
    }
}

fn examples() -> Vec<String> {
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples")).unwrap();
    let paths =
        folder.map(|it| it.unwrap().path()).filter(|it| it.extension() == Some("tlp".as_ref()));
    let texts: Vec<_> = paths.map(|it| fs::read_to_string(it).unwrap()).collect();
    assert!(!texts.is_empty());
    texts
}

/// The text before each character, and then all of it, with the position at which that ends.
fn prefixes(text: &str) -> impl Iterator<Item = (&str, (u32, u32))> {
    let ends = text.char_indices().map(|(at, _)| at).chain(iter::once(text.len()));
    ends.map(|end| {
        let last_line = text[..end].rsplit('\n').next().unwrap_or_default();
        let position = (text[..end].matches('\n').count(), last_line.encode_utf16().count());
        (&text[..end], (position.0 as u32, position.1 as u32))
    })
}

#[test]
fn every_request_is_answered_at_every_position() {
    let mut sweep = Sweep::new();
    // The examples load no file, and are laid out well.
    for text in examples().into_iter().chain([":- ['/a b/c.tlp'].\np:-q(X),r(X).".into()]) {
        sweep.client.open(&text);
        sweep.ask(Reach::Document, (0, 0), &text);
        prefixes(&text).for_each(|(_, position)| sweep.ask(Reach::Position, position, &text));
    }
    assert_eq!(sweep.silent, [] as [&str; 0]);
}

#[test]
fn every_request_is_answered_wherever_the_text_is_cut_short() {
    let mut sweep = Sweep::new();
    sweep.client.open("");
    for text in examples() {
        for (prefix, end) in prefixes(&text) {
            sweep.client.change(json!([{"text": prefix}]));
            sweep.ask(Reach::Position, end, prefix);
            sweep.ask(Reach::Document, end, prefix);
        }
    }
}

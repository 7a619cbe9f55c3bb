//! Warnings with their fixes, completion and signature help.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::client::{Client, at, range, within};

fn codes_of(client: &mut Client, uri: &str, wanted: &[&str]) -> Value {
    let published = client.wait_for(|message| {
        let marks = message["params"]["diagnostics"].as_array();
        message["params"]["uri"] == uri
            && marks.is_some_and(|all| all.iter().map(|it| &it["code"]).eq(wanted))
    });
    published["params"]["diagnostics"].clone()
}

#[test]
fn a_warning_has_its_quick_fixes() {
    let mut client = Client::new();
    client.open("p(X).\n");
    client.diagnostics(|codes| codes == ["singleton"]);
    let mut params = within(range(0, 2, 0, 2));
    params["context"] = json!({"diagnostics": [], "only": ["quickfix"]});
    let actions = client.request("textDocument/codeAction", params);
    let offered = actions.as_array().unwrap().iter();
    let offered: Vec<_> = offered.map(|it| json!([it["title"], it["isPreferred"]])).collect();
    assert_eq!(offered, [json!(["Change X to _X", true]), json!(["Allow singleton here", false])]);
}

#[test]
fn a_change_to_the_settings_is_noticed() {
    let folder = TempDir::new().unwrap();
    let root = folder.path().canonicalize().unwrap();
    let [uri, settings] =
        ["a.pl", "tilelp.toml"].map(|it| format!("file://{}/{it}", root.display()));
    let mut client = Client::new();
    let opened = json!({"uri": uri, "languageId": "tilelp", "version": 1, "text": "p(X)."});
    client.notify("textDocument/didOpen", json!({"textDocument": opened}));
    codes_of(&mut client, &uri, &["singleton"]);

    let mut write = |text: &str, wanted: &[&str]| {
        fs::write(root.join("tilelp.toml"), text).unwrap();
        let changes = json!({"changes": [{"uri": settings, "type": 2}]});
        client.notify("workspace/didChangeWatchedFiles", changes);
        codes_of(&mut client, &uri, wanted)
    };
    write("allow = ['singleton']", &[]);
    let marks = write("\nallow = 1", &["setting", "singleton"]);
    let place = json!({"uri": settings, "range": range(1, 8, 1, 9)});
    assert_eq!(marks[0]["relatedInformation"][0]["location"], place);
}

#[test]
fn a_completion_has_placeholders_only_for_a_client_with_snippets() {
    let written = |snippets: bool| {
        let item = json!({"completionItem": {"snippetSupport": snippets}});
        let (mut client, _) =
            Client::with(json!({"textDocument": {"completion": item}}), json!({}));
        client.open("p('😀') :- numl");
        client.request("textDocument/completion", at(0, 15))["items"][0]["textEdit"].clone()
    };
    let edit = |text| json!({"range": range(0, 11, 0, 15), "newText": text});
    assert_eq!(written(true), edit("numlist(${1:Low}, ${2:High}, ${3:List})"));
    assert_eq!(written(false), edit("numlist"));
}

#[test]
fn a_module_of_the_workspace_is_imported_by_a_completion_and_by_a_fix() {
    let folder = TempDir::new().unwrap();
    let root = folder.path().canonicalize().unwrap();
    fs::write(root.join("geo.pl"), ":- module(geo, [zone/1]).\n%! zone(-Z).\n% A zone.\nzone(a).")
        .unwrap();
    let document = json!({"uri": format!("file://{}/main.pl", root.display())});
    let mut client = Client::new();
    let opened = json!({"uri": document["uri"], "languageId": "tilelp", "version": 1, "text": "p :- zone(_)."});
    client.notify("textDocument/didOpen", json!({"textDocument": opened}));
    let import = json!([{"range": range(0, 0, 0, 0), "newText": ":- use_module(geo).\n\n"}]);

    let cursor = json!({"textDocument": document, "position": {"line": 0, "character": 8}});
    let item = &client.request("textDocument/completion", cursor)["items"][0];
    assert_eq!(item["additionalTextEdits"], import);
    assert_eq!(item["documentation"]["value"], "A zone.");

    let line = json!({"textDocument": document, "range": range(0, 6, 0, 6), "context": {"diagnostics": []}});
    let action = &client.request("textDocument/codeAction", line)[0];
    assert_eq!(action["edit"]["changes"][document["uri"].as_str().unwrap()], import);
}

#[test]
fn signature_help_marks_the_argument() {
    let offsets =
        json!({"signatureInformation": {"parameterInformation": {"labelOffsetSupport": true}}});
    let (mut client, _) =
        Client::with(json!({"textDocument": {"signatureHelp": offsets}}), json!({}));
    client.open("é(A, B) :- A = B.\n?- é(1, ");
    let help = client.request("textDocument/signatureHelp", at(1, 8));
    let signature =
        json!({"label": "é(A, B)", "parameters": [{"label": [2, 3]}, {"label": [5, 6]}]});
    assert_eq!(
        help,
        json!({"signatures": [signature], "activeSignature": 0, "activeParameter": 1})
    );
}

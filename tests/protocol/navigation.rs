//! Navigation and renaming across a workspace, whichever way its URIs are spelled.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::client::{Client, range};

const LIB: &str = ":- module(lib, [p/1]).\np(a).\n";
const USER: &str = ":- use_module('../lib').\nq :- p(_).\n";

/// A folder whose importers are not open, and its URI.
fn folder() -> (TempDir, String) {
    let folder = TempDir::with_prefix("navigation").unwrap();
    let root = folder.path().join("é b");
    for (name, text) in [
        ("lib.pl", "stale."),
        ("sub/user.pl", USER),
        ("build/user.pl", USER),
        (".gitignore", "build/"),
    ] {
        fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
        fs::write(root.join(name), text).unwrap();
    }
    let uri = format!("file://{}/%C3%A9%20b", folder.path().display());
    (folder, uri)
}

fn start(folders: &[&str]) -> Client {
    let mut client = Client::spawn();
    let folders: Vec<_> = folders.iter().map(|uri| json!({"uri": uri, "name": ""})).collect();
    let capabilities = json!({"workspace": {"workspaceEdit": {"documentChanges": true}}});
    client
        .request("initialize", json!({"capabilities": capabilities, "workspaceFolders": folders}));
    client.notify("initialized", json!({}));
    client
}

fn open(client: &mut Client, uri: &str, text: &str) {
    let document = json!({"uri": uri, "languageId": "tilelp", "version": 7, "text": text});
    client.notify("textDocument/didOpen", json!({"textDocument": document}));
}

fn at(uri: &str, line: u32, character: u32) -> Value {
    let position = json!({"line": line, "character": character});
    json!({"textDocument": {"uri": uri}, "position": position, "context": {"includeDeclaration": true}, "newName": "r"})
}

/// The references, as `URI:line`, with `root` left out.
fn references(client: &mut Client, params: Value, root: &str) -> Vec<String> {
    let found = client.request("textDocument/references", params);
    let show = |it: &Value| {
        format!(
            "{}:{}",
            it["uri"].as_str().unwrap().replace(root, ""),
            it["range"]["start"]["line"]
        )
    };
    found.as_array().unwrap().iter().map(show).collect()
}

#[test]
fn a_rename_reaches_closed_files_that_are_not_ignored() {
    let (_folder, root) = folder();
    let (mut client, lib) = (start(&[&root]), format!("{root}/lib.pl"));
    open(&mut client, &lib, LIB);
    let edit = |range| json!({"range": range, "newText": "r"});
    assert_eq!(
        client.request("textDocument/rename", at(&lib, 1, 0))["documentChanges"],
        json!([
            {"textDocument": {"uri": lib, "version": 7}, "edits": [edit(range(0, 16, 0, 17)), edit(range(1, 0, 1, 1))]},
            {"textDocument": {"uri": format!("{root}/sub/user.pl"), "version": null}, "edits": [edit(range(1, 5, 1, 6))]},
        ])
    );
    let mut clash = at(&lib, 1, 0);
    clash["newName"] = "atom".into();
    let id = client.send("textDocument/rename", clash);
    assert_eq!(
        client.reply(&id)["error"],
        json!({"code": -32803, "message": "atom/1 is built in"})
    );
}

#[test]
fn a_hierarchy_goes_on_through_closed_files() {
    let (_folder, root) = folder();
    let (mut client, lib) = (start(&[&root]), format!("{root}/lib.pl"));
    open(&mut client, &lib, LIB);
    let item = client.request("textDocument/prepareCallHierarchy", at(&lib, 0, 16))[0].clone();
    let callers = client.request("callHierarchy/incomingCalls", json!({"item": item}));
    assert_eq!(
        (&callers[0]["from"]["name"], &callers[0]["fromRanges"]),
        (&json!("q/0"), &json!([range(1, 5, 1, 6)]))
    );
    let callees =
        client.request("callHierarchy/outgoingCalls", json!({"item": callers[0]["from"]}));
    assert_eq!(callees[0]["to"], item);
}

#[test]
fn folders_come_and_go_and_a_lone_file_sees_those_beside_it() {
    let (folder, root) = folder();
    fs::write(folder.path().join("é b/beside.pl"), USER.replace("../", "")).unwrap();
    let (mut client, lib) = (start(&[]), format!("{root}/lib.pl"));
    open(&mut client, &lib, LIB);
    let near = ["/beside.pl:1", "/lib.pl:0", "/lib.pl:1"];
    assert_eq!(references(&mut client, at(&lib, 1, 0), &root), near);

    let folders = json!([{"uri": root, "name": ""}]);
    client.notify(
        "workspace/didChangeWorkspaceFolders",
        json!({"event": {"added": folders, "removed": []}}),
    );
    assert_eq!(references(&mut client, at(&lib, 1, 0), &root)[3..], ["/sub/user.pl:1"]);
    client.notify(
        "workspace/didChangeWorkspaceFolders",
        json!({"event": {"added": [], "removed": folders}}),
    );
    assert_eq!(references(&mut client, at(&lib, 1, 0), &root), near);
}

#[test]
fn a_document_is_one_however_it_is_spelled() {
    let (mut client, opened) = (start(&[]), "file:///c%3A/%c3%a9%20b/lib.pl");
    let user = "file:///C:/%C3%A9%20b/sub/user.pl";
    open(&mut client, opened, "");
    open(&mut client, user, USER);
    let document = json!({"uri": "file:///C:/é b/lib.pl", "version": 8});
    client.notify(
        "textDocument/didChange",
        json!({"textDocument": document, "contentChanges": [{"text": LIB}]}),
    );
    let expected = [format!("{user}:1"), format!("{opened}:0"), format!("{opened}:1")];
    for params in [at(user, 1, 5), at("file://localhost/c:/é%20b/./lib.pl", 1, 0)] {
        assert_eq!(references(&mut client, params, "nothing"), expected);
    }
    let links = client.request("textDocument/documentLink", at(user, 0, 0));
    assert_eq!(links, json!([{"range": range(0, 14, 0, 22), "target": opened}]));

    client.notify("textDocument/didClose", json!({"textDocument": document}));
    assert_eq!(client.request("textDocument/references", at(opened, 1, 0)), Value::Null);
    assert_eq!(client.request("textDocument/definition", at(user, 1, 5)), Value::Null);
}

#[test]
fn an_untitled_buffer_is_a_program_of_its_own() {
    let mut client = start(&[]);
    open(&mut client, "untitled:Untitled-1", "p.\nq :- p.");
    open(&mut client, "untitled:Untitled-2", "p.");
    assert_eq!(
        references(&mut client, at("untitled:Untitled%2D1", 0, 0), "untitled:"),
        ["Untitled-1:0", "Untitled-1:1"]
    );
    let symbols = client.request("workspace/symbol", json!({"query": "p"}));
    let homes: Vec<_> =
        symbols.as_array().unwrap().iter().map(|it| &it["location"]["uri"]).collect();
    assert_eq!(homes, ["untitled:Untitled-1", "untitled:Untitled-2"]);
}

#[test]
fn tokens_count_from_one_another_in_the_clients_units() {
    let mut client = start(&[]);
    open(&mut client, "untitled:1", "'😀'(X) :-\n  X = a.");
    let tokens = client.request("textDocument/semanticTokens/full", at("untitled:1", 0, 0));
    let expected = [
        [0, 0, 4, 0, 1],
        [0, 5, 1, 5, 0],
        [0, 3, 2, 1, 0],
        [1, 2, 1, 5, 0],
        [0, 2, 1, 1, 2],
        [0, 2, 1, 3, 0],
    ];
    assert_eq!(tokens["data"], json!(expected.as_flattened()));
}

//! Clients that go wrong, and files that go away.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::client::{Client, UP, URI, range};

/// Each request that the server offers on a document, and is no more than a question.
const QUESTIONS: [&str; 8] = [
    "textDocument/hover",
    "textDocument/definition",
    "textDocument/implementation",
    "textDocument/codeLens",
    "textDocument/codeAction",
    "textDocument/inlayHint",
    "textDocument/formatting",
    "tilelp/tileView",
];

/// Parameters that suit any of them.
fn about(range: &Value) -> Value {
    json!({
        "textDocument": {"uri": URI},
        "position": range["start"],
        "range": range,
        "context": {"diagnostics": []},
        "options": {"tabSize": 4, "insertSpaces": true},
    })
}

#[test]
fn requests_on_a_document_that_is_not_open_have_no_result() {
    let mut client = Client::new();
    for was_open in [false, true] {
        if was_open {
            client.open("p.\n?- p.\n");
        }
        client.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
        client.edit(range(0, 0, 0, 0), "q.");
        for method in QUESTIONS {
            assert_eq!(client.request(method, about(&range(0, 0, 1, 0))), Value::Null, "{method}");
        }
    }
}

#[test]
fn a_range_outside_the_text_or_inside_a_character_is_answered() {
    let (mut client, most) = (Client::new(), u32::MAX);
    client.open("p('😀').\r\n?- p(X).\r\n");
    for range in
        [range(most, most, most, most), range(0, 4, 0, 4), range(1, 5, 0, 0), range(0, 9, 0, 99)]
    {
        for method in QUESTIONS {
            let id = client.send(method, about(&range));
            assert_eq!(client.reply(&id).get("error"), None, "{method} at {range}");
        }
    }
}

#[test]
fn an_edit_splits_no_character_and_no_line_ending() {
    let mut client = Client::new();
    client.open("?- X = '😀'\r\n");
    client.edit(range(0, 9, 0, 9), "a");
    client.edit(range(0, 13, 0, 13), ".");
    client.edit(range(u32::MAX, u32::MAX, u32::MAX, u32::MAX), "?- X = 2.");
    client.see_hints(&["X = 'a😀'", "X = 2"]);
}

#[test]
fn notifications_that_make_no_sense_do_no_harm() {
    let mut client = Client::new();
    client.open("?- X = 1.");
    let document = json!({"uri": URI, "version": 2});
    let negative =
        json!({"start": {"line": -1, "character": 0}, "end": {"line": 0, "character": 0}});
    for (method, params) in [
        ("no/such", json!({})),
        ("$/cancelRequest", json!({"id": 12345})),
        ("initialized", json!([])),
        ("textDocument/didOpen", json!({"textDocument": {"uri": "not a URI"}})),
        ("textDocument/didChange", json!({"textDocument": document, "contentChanges": []})),
        (
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": [{"range": negative, "text": "("}]}),
        ),
        ("workspace/didChangeWatchedFiles", json!({"changes": [{"uri": "untitled:1", "type": 9}]})),
        ("workspace/didChangeConfiguration", json!({"settings": 7})),
    ] {
        client.notify(method, params);
    }
    client.frame(r#"{"jsonrpc": "2.0", "id": 999, "result": "a reply to nothing"}"#);
    client.frame(&"[".repeat(1_000_000));
    client.see_hints(&["X = 1"]);
}

#[test]
fn a_file_or_folder_that_goes_unannounced_is_missed_at_the_next_edit() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("colours.pl");
    // An old file is one that the server keeps.
    let write = |text: &str, age| {
        fs::write(&path, text).unwrap();
        let time = std::time::UNIX_EPOCH + std::time::Duration::from_secs(age);
        fs::File::options().write(true).open(&path).unwrap().set_modified(time).unwrap();
    };
    write("colour(red).", 1);
    let mut client = Client::new();
    client.open(&format!(":- include('{}').\n?- colour(C).\n", path.display()));
    client.see_hints(&["C = red"]);

    write("colour(tan).", 2);
    client.edit(range(2, 0, 2, 0), " ");
    client.see_hints(&["C = tan"]);

    drop(folder);
    assert!(client.hover(1, 4).contains("colour"));
    client.edit(range(2, 0, 2, 0), " ");
    client.diagnostics(|codes| codes == ["import"]);
    client.see_hints(&["unknown: colour/1 may be defined in a file that is not loaded"]);
}

#[test]
fn the_server_ends_when_nothing_reads_its_output() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tilelp"));
    let mut server =
        command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    drop(server.stdout.take());
    let mut input = server.stdin.take().unwrap();
    let body =
        r#"{"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}}"#;
    // A server that another test is starting may hold the pipe for a moment, so keep asking.
    while write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).is_ok() {}
    assert_eq!(server.wait().unwrap().code(), Some(1));
}

fn busy_for(process: u32) -> Client {
    let mut client = Client::spawn();
    client.initialize(json!({"processId": process, "capabilities": {}, "initializationOptions": {"timeout": 1_000_000}}));
    client.open(&format!("{UP}?- up(0, 100000000000)."));
    client.diagnostics(|codes| codes.is_empty());
    client
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_the_process_of_its_client_though_the_pipes_stay_open() {
    let mut editor = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
    let client = busy_for(editor.id());
    editor.kill().unwrap();
    editor.wait().unwrap();
    assert_eq!(client.exit_status(), Some(1));
}

#[test]
fn a_client_whose_process_cannot_be_seen_is_served() {
    assert!(busy_for(i32::MAX as u32).hover(0, 0).contains("c1"));
}

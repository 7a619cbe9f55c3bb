//! Documents that load other files.

use std::fs;

use serde_json::json;
use tempfile::TempDir;

use crate::client::Client;

#[test]
fn a_change_to_a_file_refreshes_the_goals_that_load_it() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("colours.pl");
    let uri = format!("file://{}", path.display());
    fs::write(&path, "colour(saved).").unwrap();
    let mut client = Client::new();
    client.open(&format!(":- include('{}').\n?- colour(C).\n", path.display()));
    client.see_hints(&["C = saved"]);

    let opened = json!({"uri": uri, "languageId": "tilelp", "version": 1, "text": "colour(open)."});
    client.notify("textDocument/didOpen", json!({"textDocument": opened}));
    client.see_hints(&["C = open"]);

    let changes = json!([{"text": "colour(typed)."}]);
    let edited = json!({"textDocument": {"uri": uri, "version": 2}, "contentChanges": changes});
    client.notify("textDocument/didChange", edited);
    client.see_hints(&["C = typed"]);

    client.notify("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
    client.see_hints(&["C = saved"]);

    fs::remove_file(&path).unwrap();
    client.notify("workspace/didChangeWatchedFiles", json!({"changes": [{"uri": uri, "type": 3}]}));
    client.see_hints(&["unknown: colour/1 may be defined in a file that is not loaded"]);
}

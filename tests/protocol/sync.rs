//! Keeping the server's text equal to the client's.

use serde_json::json;

use crate::client::{Client, URI, at, range, within};

#[test]
fn columns_are_in_the_encoding_that_was_agreed() {
    for (offered, agreed, column) in
        [(json!(["utf-16"]), "utf-16", 15), (json!(["utf-16", "utf-8"]), "utf-8", 18)]
    {
        let capabilities = json!({"general": {"positionEncodings": offered}});
        let (mut client, server) = Client::with(capabilities, json!(null));
        assert_eq!(server["positionEncoding"], agreed);
        client.open("p.\r\n?- _ = 'é😀',X=1.\r\n");
        client.edit(range(1, column, 1, column + 1), "22");
        let hints = client.request("textDocument/inlayHint", within(range(0, 0, 2, 0)));
        assert_eq!(hints[0]["label"], "X = 22");
        assert_eq!(hints[0]["position"], json!({"line": 1, "character": column + 3}));
    }
}

#[test]
fn a_burst_of_edits_is_applied_in_order() {
    let mut client = Client::new();
    client.open("?- X = a.");
    let mut hovers = Vec::new();
    for (column, letter) in (8..).zip('b'..='z') {
        client.change(json!([
            {"range": range(0, column, 0, column), "text": "(("},
            {"range": range(0, column, 0, column + 2), "text": letter},
        ]));
        hovers.push((column, client.send("textDocument/hover", at(0, 0))));
    }
    client.see_hints(&["X = abcdefghijklmnopqrstuvwxyz"]);
    for (column, id) in hovers {
        assert_eq!(client.reply(&id)["result"]["range"], range(0, 0, 0, column + 2));
    }
}

#[test]
fn an_edit_out_of_range_goes_to_the_nearest_end() {
    let mut client = Client::new();
    client.open("?- X = 1\n");
    client.edit(range(0, 99, 0, 200), ".");
    client.edit(range(50, 0, 40, 7), "?- X = 2.");
    client.see_hints(&["X = 1", "X = 2"]);
}

#[test]
fn closing_clears_the_marks_and_forgets_the_document() {
    let mut client = Client::new();
    client.open("p(");
    client.diagnostics(|codes| codes == ["syntax"]);
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    client.wait_for(|message| message["params"] == json!({"uri": URI, "diagnostics": []}));
    client.edit(range(0, 0, 0, 0), "q.");
    assert_eq!(client.request("textDocument/hover", at(0, 0)), json!(null));
}

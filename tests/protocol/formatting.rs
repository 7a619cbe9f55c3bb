//! Formatting, in the protocol's form.

use serde_json::json;

use crate::client::{Client, range, within};

#[test]
fn a_document_or_a_range_is_formatted_around_a_syntax_error() {
    let mut client = Client::new();
    client.open("p('😀',a).\nq(X :- .\nr(b,c).\n");
    let mut params = within(range(2, 1, 2, 2));
    params["options"] = json!({"tabSize": 8, "insertSpaces": false});
    let first = json!({"range": range(0, 0, 0, 10), "newText": "p('😀', a)."});
    let last = json!({"range": range(2, 0, 2, 7), "newText": "r(b, c)."});
    assert_eq!(client.request("textDocument/formatting", params.clone()), json!([first, last]));
    assert_eq!(client.request("textDocument/rangeFormatting", params), json!([last]));
}

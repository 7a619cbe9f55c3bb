//! Starting, ending, and messages that make no sense.

use serde_json::{Value, json};

use crate::client::{Client, UP, at};

fn busy() -> Client {
    let mut client = Client::new();
    client.open(&format!("{UP}?- up(0, 100000000000)."));
    client.see_hints(&["searching…"]);
    client
}

#[test]
fn only_an_end_after_shutdown_is_a_success() {
    let exit: fn(&mut Client) = |client| client.notify("exit", Value::Null);
    for end in [exit, Client::close_input] {
        for (shuts_down, status) in [(true, 0), (false, 1)] {
            let mut client = busy();
            if shuts_down {
                assert_eq!(client.request("shutdown", Value::Null), Value::Null);
            }
            end(&mut client);
            assert_eq!(client.exit_status(), Some(status));
        }
    }
}

#[test]
fn the_input_may_end_inside_a_message() {
    let mut client = busy();
    client.write(b"Content-Length: 99999999999999\r\n\r\n{");
    client.close_input();
    assert_eq!(client.exit_status(), Some(1));
}

#[test]
fn requests_are_refused_before_initialize_and_after_shutdown() {
    let mut client = Client::spawn();
    client.open("p.");
    let id = client.send("textDocument/hover", at(0, 0));
    assert_eq!(client.reply(&id)["error"]["code"], -32002);

    let mut client = Client::new();
    client.request("shutdown", Value::Null);
    let id = client.send("textDocument/hover", at(0, 0));
    assert_eq!(client.reply(&id)["error"]["code"], -32600);
}

#[test]
fn a_malformed_message_gets_an_error_and_does_no_harm() {
    let mut client = Client::new();
    client.open("?- X = 1.");
    for (body, id, code) in [
        ("{not json", json!(null), -32700),
        ("", json!(null), -32700),
        ("[1, 2]", json!(null), -32600),
        (r#"{"jsonrpc": "2.0", "id": "a", "method": 7}"#, json!("a"), -32600),
        (r#"{"jsonrpc": "2.0", "id": "b", "method": "no/such"}"#, json!("b"), -32601),
        (r#"{"jsonrpc": "2.0", "id": "c", "method": "$/no"}"#, json!("c"), -32601),
        (r#"{"jsonrpc": "2.0", "id": "d", "method": "textDocument/hover"}"#, json!("d"), -32602),
    ] {
        client.frame(body);
        assert_eq!(client.reply(&id)["error"]["code"], code, "{body}");
    }
    client.write(b"noise \xff\r\n\r\nContent-Length: many\r\n\r\nContent-Length: 1\r\n\r\n{}}");
    client.notify("textDocument/didChange", json!({"textDocument": 1}));
    client.see_hints(&["X = 1"]);
}

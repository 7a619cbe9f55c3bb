//! Text that is huge, deep or not text at all, on the command line and in the server, each with
//! 2 GiB of address space. Only Linux enforces such a cap.

#![cfg(target_os = "linux")]

#[expect(dead_code, reason = "the protocol's tests use the rest")]
#[path = "../protocol/client.rs"]
mod client;

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::client::{Client, range};

fn capped() -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", r#"ulimit -v 2097152 && exec "$0" "$@""#, env!("CARGO_BIN_EXE_tilelp")]);
    command
}

/// The exit status of `tilelp run`, and all that it prints.
fn run(bytes: &[u8]) -> (Option<i32>, String) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("a.pl");
    fs::write(&path, bytes).unwrap();
    let output = capped().args(["run", "--timeout=1000"]).arg(path).output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[track_caller]
fn assert_prints(bytes: impl AsRef<[u8]>, status: i32, parts: &[&str]) {
    let (found, printed) = run(bytes.as_ref());
    assert!(printed.len() < 10_000, "{} bytes were printed", printed.len());
    assert_eq!(found, Some(status), "{printed}");
    parts.iter().for_each(|part| assert!(printed.contains(part), "{printed}"));
}

fn open(text: &str) -> Client {
    let mut client = Client::start(capped());
    let capabilities = json!({"workspace": {"inlayHint": {"refreshSupport": true}}});
    client.initialize(
        json!({"capabilities": capabilities, "initializationOptions": {"timeout": 1000}}),
    );
    client.open(text);
    client
}

/// The server marks one syntax error, with this in its message.
fn assert_refuses(client: &mut Client, part: &str) {
    let marks = client.diagnostics(|codes| codes == ["syntax"]);
    let message = marks[0]["message"].as_str().unwrap();
    assert!(message.contains(part), "{message}");
}

fn assert_goes_on(mut client: Client) {
    client.change(json!([{"text": "?- X = fine."}]));
    client.see_hints(&["X = fine"]);
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
}

#[test]
fn a_million_nested_brackets_are_refused() {
    let text = format!("p({}{}).\n?- X = 1.\n", "[".repeat(1_000_000), "]".repeat(1_000_000));
    assert_prints(&text, 1, &["limit of 10,000", "X = 1"]);
    let mut client = open(&text);
    assert_refuses(&mut client, "limit of 10,000");
    client.see_hints(&["X = 1"]);
    assert_goes_on(client);
}

#[test]
fn a_file_of_80_mib_is_refused() {
    let text = "fact(abcdefgh).\n".repeat(5 << 20);
    assert_prints(&text, 2, &["limit of 64 MiB"]);
    let mut client = open(&text);
    assert_refuses(&mut client, "limit of 64 MiB");
    assert_goes_on(client);
}

#[test]
fn a_binary_file_is_refused() {
    let bytes: Vec<_> =
        (0..1_u64 << 20).map(|it| (it.wrapping_mul(it * 0x9e37_79b9) >> 24) as u8).collect();
    assert_prints(&bytes, 2, &["binary, not text"]);
    // An editor sends whatever it has made of the bytes.
    let mut client = open(&String::from_utf8_lossy(&bytes));
    assert_refuses(&mut client, "binary, not text");
    assert_goes_on(client);
}

fn facts() -> String {
    (0..100_000).map(|number| format!("fact({number}).\n")).collect()
}

#[test]
fn an_unclosed_quote_spoils_only_its_own_clause() {
    let text = format!("p('oops).\n{}?- fact(99999).\n", facts());
    assert_prints(&text, 1, &["a.pl:1:3", "true."]);
    let mut client = open(&text);
    assert_refuses(&mut client, "quote");
    client.see_hints(&["true"]);
    assert_goes_on(client);
}

#[test]
fn an_unclosed_comment_is_one_error() {
    let text = format!("/* oops\n{}?- fact(99999).\n", facts());
    assert_prints(&text, 1, &["a.pl:1:1", "*/"]);
    let mut client = open(&text);
    assert_refuses(&mut client, "*/");
    client.edit(range(0, 7, 0, 7), " */");
    client.see_hints(&["true"]);
    assert_goes_on(client);
}

#[test]
fn a_list_of_500_000_elements_is_read_and_edited() {
    let text = format!("list([{}z]).\n?- list(_L), length(_L, N).\n", "a,".repeat(499_999));
    assert_prints(&text, 0, &["N = 500000"]);
    let mut client = open(&text);
    client.see_hints(&["N = 500000"]);
    client.edit(range(0, 500_000, 0, 500_000), "b,");
    client.see_hints(&["N = 500001"]);
    assert_goes_on(client);
}

#[test]
fn a_body_of_50_000_goals_is_read_and_run() {
    let goals: String = (0..50_000).map(|it| format!("    next(N{it}, N{}),\n", it + 1)).collect();
    let text =
        format!("next(M, N) :- N is M + 1.\np(N0, N50000) :-\n{goals}    true.\n?- p(0, N).\n");
    assert_prints(&text, 0, &["N = 50000"]);
    let mut client = open(&text);
    client.see_hints(&["N = 50000"]);
    client.diagnostics(|codes| codes.is_empty());
    assert_goes_on(client);
}

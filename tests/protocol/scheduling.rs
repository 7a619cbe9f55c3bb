//! What the server does while goals run. An endless goal never ends here, so whatever a test sees
//! came while it ran.

use serde_json::{Value, json};

use crate::client::{Client, UP, URI, range, within};

const ENDLESS: &str = "?- up(0, 100000000000).\n";

#[test]
fn hover_and_edits_are_answered_while_an_endless_goal_runs() {
    let mut client = Client::new();
    client.open(&format!("{UP}q(a).\n{ENDLESS}?- q(X).\n"));
    client.see_hints(&["searching…", "X = a"]);
    assert!(client.hover(2, 0).contains("c3 · a call of q/1"));
    assert!(client.hover(3, 0).contains("Searching…"));

    client.edit(range(2, 2, 2, 3), "b");
    assert!(client.hover(2, 0).contains("q(b)"));
    client.see_hints(&["searching…", "X = b"]);
}

#[test]
fn a_quick_goal_overtakes_more_endless_ones_than_there_are_workers() {
    let mut client = Client::new();
    client.open(&format!("{UP}{}?- X = 1.\n?- a = b.\n", ENDLESS.repeat(16)));
    client.see_hints(&[&["searching…"; 16][..], &["X = 1"]].concat());
    client.diagnostics(|codes| codes == ["no-answer"]);
}

#[test]
fn an_answer_shows_before_the_search_ends() {
    let mut client = Client::new();
    client.open(&format!("{UP}?- X = 1 ; up(0, 100000000000).\n"));
    client.see_hints(&["X = 1 ; …"]);
    assert!(client.hover(2, 0).contains("still searching"));
}

#[test]
fn an_edit_frees_the_workers_of_the_slowest_lane() {
    let mut client = Client::new();
    client.open(&format!("{UP}{}?- X = 1.\n", ENDLESS.repeat(40)));
    client.see_hints(&[&["searching…"; 40][..], &["X = 1"]].concat());
    client.change(json!([{"text": format!("{UP}?- up(0, 3000000), !.\n")}]));
    client.see_hints(&["true"]);
}

#[cfg(target_os = "linux")]
#[test]
fn the_server_rests_once_no_goal_runs() {
    let mut client = Client::new();
    client.open(&format!("{UP}{}", ENDLESS.repeat(8)));
    client.see_hints(&["searching…"; 8]);
    client.forget_unread();
    client.change(json!([{"text": "?- X = 1."}]));
    client.see_hints(&["X = 1"]);
    client.wait_until_idle();
}

#[test]
fn the_results_of_an_old_text_are_never_shown() {
    let mut client = Client::new();
    client.open(&format!("{UP}top(3).\n?- top(T), up(0, T), !.\n"));
    client.see_hints(&["T = 3"]);
    client.edit(range(2, 4, 2, 5), "100000000000");
    assert_eq!(client.hints(), ["searching…"]);
}

#[test]
fn a_client_without_refresh_gets_final_hints() {
    let (mut client, _) = Client::with(json!({}), json!({"timeout": 0.5}));
    client.open(&format!("{UP}{ENDLESS}"));
    assert_eq!(client.hints(), ["unknown: still searching after 0.5 s"]);
    assert!(client.unread().iter().all(|it| it["method"] != "workspace/inlayHint/refresh"));
}

/// A client, and the id of a request for hints that waits for an endless goal.
fn waiting() -> (Client, Value) {
    let (mut client, _) = Client::with(json!({}), json!({"timeout": 1_000_000}));
    client.open(&format!("{UP}{ENDLESS}"));
    let id = client.send("textDocument/inlayHint", within(range(0, 0, 9, 0)));
    (client, id)
}

#[test]
fn waiting_requests_hold_up_no_other() {
    let (mut client, _) = waiting();
    for _ in 0..200 {
        client.send("textDocument/inlayHint", within(range(0, 0, 9, 0)));
    }
    assert!(client.hover(0, 0).contains("c1"));
}

#[test]
fn a_waiting_request_ends_on_an_edit_a_close_or_a_cancellation() {
    let (mut client, id) = waiting();
    client.edit(range(0, 0, 0, 0), " ");
    assert_eq!(client.reply(&id)["error"]["code"], -32801);

    let (mut client, id) = waiting();
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    assert_eq!(client.reply(&id)["error"]["code"], -32801);

    let (mut client, id) = waiting();
    client.notify("$/cancelRequest", json!({"id": id}));
    assert_eq!(client.reply(&id)["error"]["code"], -32800);
}

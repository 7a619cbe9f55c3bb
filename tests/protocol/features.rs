//! Each feature, in the protocol's form.

use serde_json::{Value, json};

use crate::client::{Client, URI, at, range, within};

const CLASH: &str = "p(f(X1), X2) :- q(X1), r(X1, X2).\nr(a, a).\nq(b).\n\n?- p(A, B).\n";

fn failure(client: &mut Client) -> Value {
    let all = client.diagnostics(|codes| codes.contains(&"no-answer"));
    all.as_array().unwrap().iter().find(|it| it["code"] == "no-answer").unwrap().clone()
}

#[test]
fn typing_a_over_b_mends_the_example_of_the_paper() {
    let mut client = Client::new();
    client.open(CLASH);
    let failure = failure(&mut client);
    assert_eq!((&failure["range"], &failure["severity"]), (&range(4, 3, 4, 10), &json!(1)));
    assert!(failure["message"].as_str().unwrap().starts_with("no answer: "));
    assert_eq!(failure["relatedInformation"][0]["location"]["uri"], URI);
    assert!(client.hover(0, 0).contains("final     q(X1) ∧ r(X1, X2)    (∇₁ ⊗ id₁) ; (q ⊗ r) ; ∧"));

    client.edit(range(2, 2, 2, 3), "a");
    assert_eq!(client.diagnostics(|_| true), json!([]));
    client.see_hints(&["A = f(a), B = a"]);
}

#[test]
fn a_hover_has_an_image_or_markup_only_for_a_client_that_shows_them() {
    let hover = |capabilities, options| {
        let (mut client, _) = Client::with(capabilities, options);
        client.open(CLASH);
        client.hover(0, 0)
    };
    let image = "](data:image/svg+xml;base64,";
    assert!(hover(json!({}), json!({"hoverImages": true})).contains(image));
    assert!(!hover(json!({}), json!(null)).contains(image));
    let plain = json!({"textDocument": {"hover": {"contentFormat": ["plaintext"]}}});
    assert!(hover(plain, json!({"hoverImages": true})).starts_with("c1 · "));
}

#[test]
fn go_to_definition() {
    let mut client = Client::new();
    client.open(CLASH);
    let found = client.request("textDocument/definition", at(0, 16));
    assert_eq!(found, json!([{"uri": URI, "range": range(2, 0, 2, 4)}]));
}

#[test]
fn a_quick_fix_takes_the_mark_away() {
    let mut client = Client::new();
    client.open("parent(margaret, tom).\n?- parent(margret, C).\n");
    let marked = failure(&mut client)["range"].clone();
    let fix = &client.request("textDocument/codeAction", within(marked))[0];
    assert_eq!((&fix["kind"], &fix["isPreferred"]), (&json!("quickfix"), &json!(true)));
    let edit = &fix["edit"]["changes"][URI][0];
    client.edit(edit["range"].clone(), edit["newText"].as_str().unwrap());
    client.see_hints(&["C = tom"]);
}

#[test]
fn pinning_is_a_versioned_edit_and_no_quick_fix() {
    let capabilities = json!({"workspace": {"workspaceEdit": {"documentChanges": true}}});
    let (mut client, _) = Client::with(capabilities, json!(null));
    client.open("?- X = 1.\n");
    assert_eq!(client.hints(), ["X = 1"]);
    let mut params = within(range(0, 0, 0, 0));
    let actions = client.request("textDocument/codeAction", params.clone());
    let edit = json!({
        "textDocument": {"uri": URI, "version": 1},
        "edits": [{"range": range(0, 9, 0, 9), "newText": "\n%@ X = 1."}],
    });
    assert_eq!(actions[0]["edit"]["documentChanges"], json!([edit]));
    params["context"]["only"] = json!(["quickfix"]);
    assert_eq!(client.request("textDocument/codeAction", params), json!([]));
}

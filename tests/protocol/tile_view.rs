//! The tile view's extension, and the requests that lead to tiles.

use serde_json::{Value, json};

use crate::client::{Client, URI, at, range};

const PROGRAM: &str =
    "% @tile first\np('😀', X) :- q(X).\nq(a).\nq(b).\n\n?- p(_, b).\n% @equiv q(X) ~ p(_, X).\n";

fn open() -> Client {
    let (mut client, _) = Client::with(json!({}), json!({"timeout": 60}));
    client.open(PROGRAM);
    client
}

fn with(mut params: Value, key: &str, value: Value) -> Value {
    params[key] = value;
    params
}

fn text(view: &Value) -> String {
    let lines = view["lines"].as_array().unwrap().iter();
    lines.map(|line| format!("{}\n", line["text"].as_str().unwrap())).collect()
}

#[test]
fn a_lens_opens_a_tile_whose_borders_jump_back() {
    let mut client = open();
    let lenses = client.request("textDocument/codeLens", json!({"textDocument": {"uri": URI}}));
    let command = &lenses[0]["command"];
    assert_eq!([&command["title"], &command["command"]], ["tile first", "tilelp.showTile"]);

    let view = client.request("tilelp/tileView", command["arguments"][0].clone());
    assert_eq!(view["range"], range(1, 0, 1, 19));
    assert_eq!(view["actions"]["effect"]["range"], range(1, 2, 1, 9));
    assert!(view["html"].as_str().unwrap().contains("data-action=\"effect\""));
    let chosen = view["lines"].as_array().unwrap().iter().flat_map(|line| {
        let spans = line["spans"].as_array().unwrap().iter().filter(|it| it["action"] == "effect");
        spans.map(|span| {
            let [start, end] = ["start", "end"].map(|key| span[key].as_u64().unwrap() as usize);
            &line["text"].as_str().unwrap()[start..end]
        })
    });
    assert_eq!(chosen.collect::<Vec<_>>(), ["😀 ⊗ id₁", "⟨😀, X⟩"]);
}

#[test]
fn a_goal_is_stepped_through_states_and_exported() {
    let mut client = open();
    let mut view =
        client.request("tilelp/tileView", with(at(5, 4), "state", json!({"page": "hand"})));
    for id in ["take-1", "take-2"] {
        let params = with(at(5, 4), "state", view["actions"][id]["state"].clone());
        view = client.request("tilelp/tileView", with(params, "only", json!("lines")));
    }
    assert!(text(&view).contains("A refutation of 2 steps") && view["html"] == "");

    let params = with(with(at(5, 4), "state", view["state"].clone()), "format", json!("latex"));
    let export = client.request("tilelp/export", params);
    assert_eq!([&export["fileName"], &export["language"]], ["derivation.tex", "latex"]);
    assert!(export["text"].as_str().unwrap().contains("\\mathit{c3}"));
}

#[test]
fn any_state_is_safe_and_nothing_is_null() {
    let mut client = open();
    assert_eq!(client.request("tilelp/tileView", at(4, 0)), json!(null));
    assert_eq!(
        client.request("tilelp/export", with(at(6, 12), "format", json!("svg"))),
        json!(null)
    );
    let huge = u64::MAX;
    for state in [
        json!("junk"),
        json!({"answer": huge, "from": huge, "opened": [huge], "doublings": huge}),
        json!({"page": "hand", "taken": [[0, 0], [huge, huge]], "subgoal": huge}),
    ] {
        let view = client.request("tilelp/tileView", with(at(5, 4), "state", state));
        assert_eq!(view["title"], "?- p(_, b).");
    }
    let typed = json!({"page": "equiv", "goals": ["q(X)", "X = a"]});
    let view = client.request("tilelp/tileView", with(at(4, 0), "state", typed));
    assert!(text(&view).contains("q(X) computes the answer X = b"), "{view}");
}

#[test]
fn an_equivalence_is_checked_as_the_program_changes() {
    let mut client = open();
    client.see_hints(&["true", "✓"]);
    client.edit(range(1, 16, 1, 17), "b");
    let marks = client.diagnostics(|codes| codes == ["singleton", "equiv-claim"]);
    assert_eq!(marks[1]["range"], range(6, 9, 6, 24));
}

#[test]
fn rename_and_implementation_know_tiles() {
    let mut client = open();
    assert_eq!(client.request("textDocument/prepareRename", at(0, 9)), range(0, 8, 0, 13));
    let edit = client.request("textDocument/rename", with(at(0, 9), "newName", json!("top")));
    assert_eq!(edit["changes"][URI], json!([{"range": range(0, 8, 0, 13), "newText": "top"}]));
    let id = client.send("textDocument/rename", with(at(0, 9), "newName", json!("c2")));
    assert_eq!(
        client.reply(&id)["error"]["message"],
        "the tile of the clause on line 3 is already named c2"
    );

    client.edit(range(1, 16, 1, 17), "b");
    let heads = client.request("textDocument/implementation", at(1, 14));
    assert_eq!(heads, json!([{"uri": URI, "range": range(3, 0, 3, 4)}]));
}

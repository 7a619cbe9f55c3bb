//! Settings, which apply without a restart.

use serde_json::{Value, json};

use crate::client::{Client, UP};

fn configure(client: &mut Client, settings: Value) {
    client.notify("workspace/didChangeConfiguration", json!({"settings": {"tilelp": settings}}));
}

fn complaint(client: &mut Client) -> Value {
    client.wait_for(|it| it["method"] == "window/showMessage")["params"]["message"].clone()
}

#[test]
fn each_setting_changes_the_hints_of_an_open_document() {
    let mut client = Client::new();
    client.open("?- between(1, 3, X).\n?- X = \"a\".\n");
    client.see_hints(&["X = 1 ; X = 2 ; X = 3", "X = \"a\""]);
    configure(&mut client, json!({"maxAnswers": 2}));
    client.see_hints(&["X = 1 ; X = 2 ; …", "X = \"a\""]);
    configure(&mut client, json!({"doubleQuotes": "codes"}));
    client.see_hints(&["X = 1 ; X = 2 ; …", "X = [97]"]);
    configure(&mut client, json!({"inlineWidth": 10}));
    client.see_hints(&["X = 1 ; …", "X = [97]"]);
    configure(&mut client, json!({"inlineAnswers": false}));
    client.see_hints(&[]);
    configure(&mut client, json!({"inlineAnswers": null, "inlineWidth": null, "maxAnswers": null}));
    client.see_hints(&["X = 1 ; X = 2 ; X = 3", "X = [97]"]);
}

#[test]
fn a_shorter_time_limit_ends_a_goal_that_is_running() {
    let mut client = Client::new();
    client.open(&format!("{UP}?- up(0, 100000000000).\n"));
    client.see_hints(&["searching…"]);
    configure(&mut client, json!({"timeout": 0.1}));
    client.see_hints(&["unknown: still searching after 0.1 s"]);
}

#[test]
fn a_bad_setting_is_reported_and_keeps_its_value() {
    let options = json!({"timeout": 600, "maxAnswers": 1, "doubleQuotes": "bytes"});
    let (mut client, _) = Client::with(json!({}), options);
    assert_eq!(
        complaint(&mut client),
        r#"tilelp: the setting `doubleQuotes` must be "string", "codes", "chars" or "atom", not "bytes""#
    );
    client.open("?- between(1, 3, X).\n");
    for (name, value) in [
        ("timeout", json!(0)),
        ("timeout", json!(-1)),
        ("timeout", json!(1e300)),
        ("timeout", json!("2")),
        ("maxAnswers", json!(0)),
        ("maxAnswers", json!(2.5)),
        ("maxAnswers", json!(1001)),
        ("inlineAnswers", json!("no")),
        ("inlineWidth", json!(3)),
    ] {
        configure(&mut client, json!({name: value}));
        let complaint = complaint(&mut client);
        let complaint = complaint.as_str().unwrap();
        assert!(complaint.contains(name) && complaint.ends_with(&value.to_string()), "{complaint}");
        assert_eq!(client.hints(), ["X = 1 ; …"]);
    }
    client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    assert_eq!(client.hints(), ["X = 1 ; …"]);
}

//! More answers, more time, stopping, progress, goals from a prompt, and the list of tests.

use serde_json::{Value, json};

use crate::client::{Client, UP, URI, at, range, within};

const ENDLESS: &str = "?- up(0, 100000000000).\n";

fn execute(client: &mut Client, command: &Value) -> Value {
    let id = client.send("workspace/executeCommand", command.clone());
    let reply = client.reply(&id);
    reply.get("result").unwrap_or(&reply["error"]["message"]).clone()
}

fn command(name: &str, argument: Value) -> Value {
    json!({"command": format!("tilelp.goal.{name}"), "arguments": [argument]})
}

fn ask(goal: &str) -> Value {
    command("ask", json!({"textDocument": {"uri": URI}, "goal": goal}))
}

/// The command among the code actions of a line.
fn offered(client: &mut Client, line: u32) -> Value {
    let actions = client.request("textDocument/codeAction", within(range(line, 0, line, 0)));
    let mut commands = actions.as_array().unwrap().iter().filter_map(|it| it.get("command"));
    commands.next().cloned().unwrap_or_default()
}

fn progress(client: &mut Client, kind: &str) -> Value {
    client.wait_for(|message| message["params"]["value"]["kind"] == kind)["params"].clone()
}

#[test]
fn more_answers_come_and_outlive_an_edit_of_a_comment() {
    let mut client = Client::new();
    client.notify("workspace/didChangeConfiguration", json!({"settings": {"maxAnswers": 2}}));
    client.open("?- between(1, 5, X).\n");
    client.see_hints(&["X = 1 ; X = 2 ; …"]);
    let more = offered(&mut client, 0);
    assert_eq!(more["title"], "More answers: up to 4");
    let transcript = execute(&mut client, &more);
    client.see_hints(&["X = 1 ; X = 2 ; X = 3 ; X = 4 ; …"]);

    client.edit(range(1, 0, 1, 0), "\n% A comment.");
    assert_eq!(client.hints(), ["X = 1 ; X = 2 ; X = 3 ; X = 4 ; …"]);
    let transcript = execute(&mut client, &transcript["next"]);
    assert!(transcript["text"].as_str().unwrap().starts_with("Found 5 answers, and no more."));
    assert_eq!(transcript["next"], Value::Null);
    assert_eq!(offered(&mut client, 0), Value::Null);
}

#[test]
fn a_goal_that_ran_out_of_time_runs_longer() {
    let (mut client, _) = Client::with(json!({}), json!({"timeout": 0.05}));
    client.open(&format!("{UP}{ENDLESS}"));
    assert_eq!(client.hints(), ["unknown: still searching after 0.05 s"]);
    let longer = offered(&mut client, 2);
    assert_eq!(longer["title"], "Run longer: 0.5 s");
    assert_eq!(execute(&mut client, &longer)["text"], "Unknown: still searching after 0.5 s");
    assert_eq!(client.hints(), ["unknown: still searching after 0.5 s"]);
}

#[test]
fn one_goal_is_stopped_and_run_again_while_another_goes_on() {
    let mut client = Client::new();
    client.open(&format!("{UP}{ENDLESS}{ENDLESS}"));
    client.see_hints(&["searching…"; 2]);
    let stop = offered(&mut client, 3);
    assert_eq!(stop["title"], "Stop this goal");
    execute(&mut client, &stop);
    client.see_hints(&["searching…", "unknown: cancelled"]);

    let longer = client.send("workspace/executeCommand", command("longer", at(3, 0)));
    client.see_hints(&["searching…"; 2]);
    execute(&mut client, &command("stop", json!({"textDocument": {"uri": URI}})));
    client.see_hints(&["unknown: cancelled"; 2]);
    assert_eq!(client.reply(&longer)["result"]["text"], "Unknown: cancelled");
}

#[test]
fn a_long_run_is_reported_until_it_is_cancelled_or_edited() {
    let capabilities = json!({"window": {"workDoneProgress": true}});
    let (mut client, _) = Client::with(capabilities, json!({"timeout": 1_000_000}));
    client.open(&format!("{UP}{ENDLESS}{ENDLESS}"));
    let begun = progress(&mut client, "begin");
    assert_eq!(begun["value"]["cancellable"], true);
    let message = begun["value"]["message"].as_str().unwrap();
    assert!(message.starts_with("up(0, 100000000000) and 1 more, "), "{message}");
    client.notify("window/workDoneProgress/cancel", json!({"token": begun["token"]}));
    assert_eq!(progress(&mut client, "end")["token"], begun["token"]);
    assert_eq!(client.hints(), ["unknown: cancelled"; 2]);

    client.send("workspace/executeCommand", command("longer", at(2, 0)));
    let again = progress(&mut client, "begin");
    assert_ne!(again["token"], begun["token"]);
    client.change(json!([{"text": ""}]));
    assert_eq!(progress(&mut client, "end")["token"], again["token"]);
}

#[test]
fn a_goal_is_asked_without_an_edit() {
    let mut client = Client::new();
    client.open(&format!("{UP}likes(ann, tea).\n"));
    let transcript = execute(&mut client, &ask("?- likes(ann, X)."));
    let text = "Found 1 answer, and no more.\nX = tea.";
    assert_eq!(transcript, json!({"goal": "likes(ann, X)", "text": text, "next": null}));

    let first = execute(&mut client, &ask("between(1, inf, X)"));
    let more = execute(&mut client, &first["next"]);
    assert!(more["text"].as_str().unwrap().starts_with("Found 20 answers"));

    let endless = client.send("workspace/executeCommand", ask(ENDLESS));
    client.notify("$/cancelRequest", json!({"id": endless}));
    assert_eq!(client.reply(&endless)["error"]["code"], -32800);
}

#[test]
fn a_command_that_cannot_run_says_why() {
    let mut client = Client::new();
    client.open(&format!("{UP}{ENDLESS}"));
    for (command, why) in [
        (ask("up(0, 1) up"), "syntax error at column 10"),
        (ask(""), "syntax error at column 1"),
        (command("more", at(0, 0)), "there is no goal on this line"),
        (command("more", at(2, 0)), "this goal is still running"),
        (command("ask", at(0, 0)), "missing field `goal`"),
        (command("stop", json!({})), "missing field `textDocument`"),
        (command("guess", at(0, 0)), "there is no command"),
    ] {
        let message = execute(&mut client, &command);
        assert!(message.as_str().unwrap().starts_with(why), "{message}");
    }
}

#[test]
fn tests_are_listed_while_a_goal_that_is_no_test_runs() {
    let mut client = Client::new();
    client.open(&format!("{UP}{ENDLESS}?- X = 1.\n%@ X = 2.\n"));
    let tests = client.request("tilelp/tests", json!({"textDocument": {"uri": URI}}));
    let expected = json!({
        "kind": "pin", "name": "X = 1", "range": range(3, 3, 3, 8),
        "status": "failed", "message": "answer 1 is X = 1, not X = 2",
    });
    assert_eq!(tests, json!([expected]));
}

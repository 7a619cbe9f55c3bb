//! Warnings with their fixes, completion and signature help.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::client::{Client, range, within};

fn codes_of(client: &mut Client, uri: &str, wanted: &[&str]) -> Value {
    let published = client.wait_for(|message| {
        let marks = message["params"]["diagnostics"].as_array();
        message["params"]["uri"] == uri
            && marks.is_some_and(|all| all.iter().map(|it| &it["code"]).eq(wanted))
    });
    published["params"]["diagnostics"].clone()
}

#[test]
fn a_warning_has_its_quick_fixes() {
    let mut client = Client::new();
    client.open("p(X).\n");
    client.diagnostics(|codes| codes == ["singleton"]);
    let mut params = within(range(0, 2, 0, 2));
    params["context"] = json!({"diagnostics": [], "only": ["quickfix"]});
    let actions = client.request("textDocument/codeAction", params);
    let offered = actions.as_array().unwrap().iter();
    let offered: Vec<_> = offered.map(|it| json!([it["title"], it["isPreferred"]])).collect();
    assert_eq!(offered, [json!(["Change X to _X", true]), json!(["Allow singleton here", false])]);
}

#[test]
fn a_change_to_the_settings_is_noticed() {
    let folder = TempDir::new().unwrap();
    let root = folder.path().canonicalize().unwrap();
    let [uri, settings] =
        ["a.pl", "tilelp.toml"].map(|it| format!("file://{}/{it}", root.display()));
    let mut client = Client::new();
    let opened = json!({"uri": uri, "languageId": "tilelp", "version": 1, "text": "p(X)."});
    client.notify("textDocument/didOpen", json!({"textDocument": opened}));
    codes_of(&mut client, &uri, &["singleton"]);

    let mut write = |text: &str, wanted: &[&str]| {
        fs::write(root.join("tilelp.toml"), text).unwrap();
        let changes = json!({"changes": [{"uri": settings, "type": 2}]});
        client.notify("workspace/didChangeWatchedFiles", changes);
        codes_of(&mut client, &uri, wanted)
    };
    write("allow = ['singleton']", &[]);
    let marks = write("\nallow = 1", &["setting", "singleton"]);
    let place = json!({"uri": settings, "range": range(1, 8, 1, 9)});
    assert_eq!(marks[0]["relatedInformation"][0]["location"], place);
}

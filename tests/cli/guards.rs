//! Tokens and guards, as the commands show them.

use serde_json::json;

use crate::folder::Folder;

fn folder(mode: &str) -> Folder {
    Folder::new(format!(
        ":- guards({mode}).\n:- token([coin/0, cup/1]).\nserve(D) :- coin | brew(D), cup(D).\nbrew(tea).\n"
    ))
}

#[test]
fn the_vending_machine_gives_its_pinned_answers() {
    let (status, report) =
        Folder::new(include_str!("../../examples/vending.tlp")).json(&["test", "a.tlp"]);
    let statuses: Vec<_> =
        report["tests"].as_array().unwrap().iter().map(|it| &it["status"]).collect();
    assert_eq!((status, statuses), (0, vec![&json!("passed"); 7]), "{report:#}");
}

#[test]
fn json_borders_gain_their_constraints() {
    let (_, report) = folder("central").json(&["tiles", "a.tlp"]);
    let tile = &report["tiles"][0];
    let borders = ["initial", "effect", "final"].map(|side| &tile[side]["constraints"]);
    assert_eq!(json!(borders), json!([["coin"], ["cup(D)"], ["cup(D)", "coin"]]));
    assert_eq!(
        (&tile["encoding"], &tile["store"]["trigger"]),
        (&json!("central"), &json!("cup(D)"))
    );
    assert_eq!(tile["final"]["terms"], json!(["brew(D) ∧ cup(D)"]));
}

#[test]
fn semantics_refuses_a_guard() {
    let ran = Folder::new(":- guards(ask).\np(X) :- X = a | true.\nq(a).\n% @equiv p(X) ~ q(X).\n")
        .run(&["test", "a.tlp"]);
    assert!(ran.stdout.contains("a guard"), "{}", ran.stdout);
}

//! `tilelp semantics`, `tilelp equiv`, decompositions, and claims as tests.

use serde_json::{Value, json};

use crate::folder::Folder;

const FACTS: &str = "p(_).\np(a).\nq(_).\nimpure(X) :- X is 1.\n";

#[test]
fn semantics_lists_each_set_and_says_whether_it_is_complete() {
    let folder = Folder::new(FACTS);
    let (status, report) = folder.json(&["semantics", "a.tlp", "p/1", "-t", "60"]);
    let computed = json!({"entries": ["p(_A)", "p(a)"], "complete": true, "stopped": null});
    assert_eq!((status, &report["predicates"][0]["computed"]), (0, &computed));
    let (_, report) = folder.json(&["semantics", "a.tlp", "-n", "1", "-t", "60"]);
    assert_eq!(report["predicates"][0]["computed"]["complete"], false);
    assert!(report["predicates"][2]["unknown"].as_str().unwrap().contains("is"));
    assert_eq!(folder.run(&["semantics", "a.tlp", "p/2"]).status, 2);
}

#[test]
fn equiv_gives_a_witness_or_says_why_it_cannot_tell() {
    let equiv = |right| Folder::new(FACTS).json(&["equiv", "a.tlp", "p(X)", right, "-t", "60"]);
    let (status, report) = equiv("q(X)");
    let verdicts = ["ground", "correct", "computed", "bisimilar"].map(|it| &report[it]["verdict"]);
    assert_eq!(verdicts, ["equivalent", "equivalent", "different", "different"]);
    let witness = json!({"goal": 1, "bindings": {"X": "a"}, "subgoals": []});
    assert_eq!((status, &report["computed"]["witness"]), (1, &witness));
    let (status, report) = equiv("impure(X)");
    assert_eq!((status, &report["computed"]["verdict"]), (0, &json!("unknown")));
    assert_eq!(equiv("q(").0, 2);
}

#[test]
fn the_first_clause_of_sum_has_the_four_decompositions_of_the_paper() {
    let (_, report) = Folder::new("sum(0, X, X).").json(&["tiles", "a.tlp", "--decompositions"]);
    let all = &report["tiles"][0]["decompositions"];
    let pair = |it: &Value| json!([it["initial"]["terms"][0], it["effect"]["text"]]);
    let found: Value = all["found"].as_array().unwrap().iter().map(pair).collect();
    let expected = json!([
        ["sum(_1,_2,_3)", "0 ⊗ ∇₁"],
        ["sum(0,_1,_2)", "∇₁"],
        ["sum(_1,_2,_2)", "0 ⊗ id₁"],
        ["sum(0,_1,_1)", "id₁"],
    ]);
    assert_eq!((found, &all["complete"]), (expected, &json!(true)));
}

#[test]
fn claims_are_tests() {
    let claims = "% @tile t\n%   effect: a\n%   final: b\nr(a).\n% @equiv r(X) ~ X = a.\n% @equiv r(X) ~ impure(X).\n";
    let (status, report) =
        Folder::new(format!("{FACTS}{claims}")).json(&["test", "a.tlp", "-t", "60"]);
    let pair = |it: &Value| json!([it["name"], it["status"]]);
    let tests: Value = report["tests"].as_array().unwrap().iter().map(pair).collect();
    let expected = json!([
        ["effect of t", "passed"],
        ["final of t", "failed"],
        ["r(X) ~ X = a", "passed"],
        ["r(X) ~ impure(X)", "unknown"],
    ]);
    assert_eq!((status, tests), (1, expected));
}

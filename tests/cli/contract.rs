//! What tools read.

use serde_json::{Value, json};

use crate::folder::{CLASH, Folder};

fn column(rows: &Value, field: &str) -> Value {
    rows.as_array().unwrap().iter().map(|row| row[field].clone()).collect()
}

#[test]
fn run_gives_every_field() {
    let (status, report) =
        Folder::new("p(f(X), X).\n\n?- p(A, _B), write(hi).").json(&["run", "a.tlp"]);
    let answer = json!({
        "bindings": {"A": "f(_A)", "_B": "_A"}, "constraints": [], "satisfiable": true, "method": "depth-first", "cut": false,
    });
    let goal = json!({
        "goal": "p(A, _B), write(hi)", "line": 3, "verdict": "answers", "method": "depth-first",
        "complete": true, "answers": [answer], "output": "hi",
        "error": null, "explanation": null, "model": null, "stopped": null,
    });
    assert_eq!((status, report), (0, json!({"goals": [goal], "diagnostics": []})));
}

#[test]
fn run_gives_all_four_verdicts() {
    let folder = Folder::new("up(N, N).\nup(N, T) :- M is N + 1, up(M, T).");
    let goals = ["--goal=?- true.", "--goal=a = b", "--goal=X is a", "--goal=up(0, 100000000000)"];
    let (status, report) = folder.json(&[&["run", "a.tlp", "--timeout=0.5"], &goals[..]].concat());
    let goals = &report["goals"];
    assert_eq!(status, 1);
    assert_eq!(column(goals, "verdict"), json!(["answers", "no-answer", "error", "unknown"]));
    assert_eq!(column(goals, "line"), json!([null, null, null, null]));
    assert!(goals[1]["explanation"].is_string());
    assert_eq!(goals[2]["error"]["kind"], "type_error");
    assert_eq!(goals[3]["explanation"], "still searching after 0.5 s");
}

#[test]
fn given_goals_replace_those_of_the_file_and_use_its_operators() {
    let folder = Folder::new(":- op(700, xfx, likes).\n?- fail.");
    let (status, report) = folder.json(&["run", "a.tlp", "--goal=X = [a likes 'B', 1 + 2]"]);
    assert_eq!((status, report["goals"].as_array().unwrap().len()), (0, 1));
    assert_eq!(report["goals"][0]["answers"][0]["bindings"], json!({"X": "[a likes 'B',1+2]"}));
}

#[test]
fn max_answers_is_obeyed_even_under_a_longer_pin() {
    let folder = Folder::new("?- between(1, 3, X).\n%@ X = 1 ; X = 2 ; X = 3.");
    let (status, report) = folder.json(&["run", "a.tlp", "--max-answers=2"]);
    assert_eq!(column(&report["goals"][0]["answers"], "bindings"), json!([{"X": "1"}, {"X": "2"}]));
    assert_eq!((status, &report["goals"][0]["complete"]), (0, &json!(false)));
}

#[test]
fn an_answer_of_exponential_size_is_cut() {
    let folder = Folder::new("t(0, a) :- !.\nt(N, f(T, T)) :- M is N - 1, t(M, T).\n?- t(60, T).");
    let answer = &folder.json(&["run", "a.tlp"]).1["goals"][0]["answers"][0];
    assert_eq!(answer["cut"], true);
    assert!(answer["bindings"]["T"].as_str().unwrap().ends_with('…'));
}

#[test]
fn run_reports_syntax_errors_and_goes_on() {
    let (status, report) = Folder::new("p(a b).\nq.\n?- q.").json(&["run", "a.tlp"]);
    assert_eq!((status, column(&report["diagnostics"], "code")), (1, json!(["syntax"])));
    assert_eq!(column(&report["goals"], "verdict"), json!(["answers"]));
}

#[test]
fn a_countermodel_has_a_table_for_each_symbol() {
    let folder = Folder::new("e(0).\ne(s(N)) :- o(N).\no(s(N)) :- e(N).\n?- e(N), o(N).");
    let goal = &folder.json(&["run", "a.tlp", "--timeout=60"]).1["goals"][0];
    assert_eq!((&goal["method"], &goal["model"]["size"]), (&json!("countermodel"), &json!(2)));
    assert_eq!(goal["model"]["functions"]["s/1"], json!([1, 0]));
}

#[test]
fn check_gives_places_from_one() {
    let (status, report) = Folder::new(CLASH).json(&["check", "a.tlp"]);
    let all = report["diagnostics"].as_array().unwrap();
    let found = all.iter().find(|it| it["code"] == "no-answer").unwrap();
    let fields = ["file", "line", "column", "endLine", "endColumn", "severity"];
    assert_eq!(json!(fields.map(|it| &found[it])), json!(["a.tlp", 6, 4, 6, 11, "error"]));
    let lines = column(&found["related"], "line");
    assert!([2, 3].iter().all(|&line| lines.as_array().unwrap().contains(&json!(line))));
    assert_eq!(status, 1);
}

#[test]
fn check_searches_folders_in_order() {
    let folder = ["b/c.pl", "b/a.pro", "b/notes.txt", ".hidden/d.pl"]
        .iter()
        .fold(Folder::new("p."), |folder, name| folder.with(name, "é('😀') :- q."));
    let (_, report) = folder.json(&["check", "."]);
    let files = column(&report["diagnostics"], "file").to_string().replace("\\\\", "/");
    assert_eq!(files, r#"["./b/a.pro","./b/c.pl"]"#);
    assert_eq!(column(&report["diagnostics"], "column"), json!([11, 11]));
    assert_eq!(folder.json(&["check", "a.tlp"]), (0, json!({"diagnostics": [], "unread": []})));
}

#[test]
fn tiles_gives_terms_text_and_arrows() {
    let (status, report) = Folder::new(CLASH).json(&["tiles", "a.tlp"]);
    let op = |name: &str, arity: u8| json!({"op": name, "arity": arity});
    let first = json!({
        "name": "c1", "line": 1, "predicate": "p/2", "variables": ["X1", "X2"],
        "initial": {"terms": ["p(_,_)"], "text": "p", "arrow": op("p", 2)},
        "trigger": {"terms": ["_"], "text": "id", "arrow": {"id": 1}},
        "effect": {"terms": ["f(X1)", "X2"], "text": "f ⊗ id₁", "arrow": {"par": [op("f", 1), {"id": 1}]}},
        "final": {
            "terms": ["q(X1) ∧ r(X1,X2)"],
            "text": "(∇₁ ⊗ id₁) ; (q ⊗ r) ; ∧",
            "arrow": {"seq": [{"par": [{"dup": 1}, {"id": 1}]}, {"par": [op("q", 1), op("r", 2)]}, op("∧", 2)]},
        },
    });
    assert_eq!((status, &report["tiles"][0]), (0, &first));
    assert_eq!(report["tiles"][2]["final"]["arrow"], op("□", 0));
    assert_eq!(report["basis"].as_array().unwrap().len(), 3 * 3 + 3);
}

#[test]
fn test_gives_a_status_for_each_pinned_goal() {
    let passing = "q(a b).\n?- true.\n?- a = b.\n%@ false.\n?- q(c).\n%@ true.\n";
    let (status, report) =
        Folder::new(format!("{passing}?- X = 1.\n%@ X = 2.")).json(&["test", "."]);
    assert_eq!(column(&report["tests"], "name"), json!(["a = b", "q(c)", "X = 1"]));
    assert_eq!(column(&report["tests"], "status"), json!(["passed", "unknown", "failed"]));
    assert_eq!(status, 1);
}

#[test]
fn explain_adds_the_account() {
    let (status, report) = Folder::new(CLASH).json(&["explain", "a.tlp", "--goal=p(A, B)"]);
    let goal = &report["goals"][0];
    assert_eq!((status, &goal["verdict"]), (1, &json!("no-answer")));
    assert!(goal["account"][0].as_str().unwrap().starts_with("No answer: "));
}

#[test]
fn test_runs_the_units_of_plt_files() {
    let unit =
        ":- begin_tests(u).\ntest(a).\ntest(b) :- fail.\ntest(c, blocked(no)).\n:- end_tests(u).";
    let (status, report) = Folder::new("").with("u.plt", unit).json(&["test", ".", "-t", "60"]);
    assert_eq!(column(&report["tests"], "name"), json!(["u:a", "u:b", "u:c"]));
    assert_eq!(column(&report["tests"], "status"), json!(["passed", "failed", "skipped"]));
    assert_eq!((status, column(&report["diagnostics"], "code")), (1, json!(["failed-test"])));
}

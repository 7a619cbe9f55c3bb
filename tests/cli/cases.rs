//! The programs in `tests/cases`, whose comments mark each goal's verdict and the lines to blame.

use std::fs;

use serde_json::Value;

use crate::folder::Folder;

/// Each case's name and text.
fn cases() -> Vec<(String, String)> {
    let entries = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let cases: Vec<_> =
        paths.map(|it| (it.display().to_string(), fs::read_to_string(it).unwrap())).collect();
    assert!(!cases.is_empty());
    cases
}

/// A goal that must be settled gets time to spare, so that a busy machine changes nothing.
fn timeout(text: &str) -> &'static str {
    if text.contains("% expect: unknown") { "--timeout=2" } else { "--timeout=60" }
}

fn rows(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

#[test]
fn every_goal_gets_its_verdict() {
    for (name, text) in cases() {
        let (_, report) = Folder::new(&text).json(&["run", "a.tlp", timeout(&text)]);
        let got: Vec<_> = rows(&report["goals"]).iter().map(|it| it["verdict"].as_str()).collect();
        let marks = text.lines().filter_map(|line| line.split_once("% expect: "));
        assert_eq!(got, marks.map(|(_, verdict)| Some(verdict)).collect::<Vec<_>>(), "{name}");
    }
}

#[test]
fn the_first_failure_points_at_the_lines_to_blame() {
    for (name, text) in cases().iter().filter(|(_, text)| text.contains("% blame")) {
        let (_, report) = Folder::new(text).json(&["check", "a.tlp", timeout(text)]);
        let failure = rows(&report["diagnostics"]).iter().find(|it| it["code"] == "no-answer");
        let related = rows(&failure.expect(name)["related"]);
        assert!(related.len() <= 5, "{name}");
        for (line, _) in (1..).zip(text.lines()).filter(|(_, it)| it.ends_with("% blame")) {
            assert!(related.iter().any(|it| it["line"] == line), "{name}:{line}");
        }
    }
}

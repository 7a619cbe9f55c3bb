//! Commands that cannot run.

use expect_test::{Expect, expect};

use crate::folder::Folder;

fn check(folder: &Folder, arguments: &[&str], expected: Expect) {
    let ran = folder.run(arguments);
    expected.assert_eq(&ran.stderr);
    assert_eq!((ran.status, ran.stdout.as_str()), (2, ""));
}

#[test]
fn files_that_cannot_be_read() {
    let folder = Folder::new([0; 64]).with("empty/notes.txt", "");
    check(
        &folder,
        &["run", "b.tlp"],
        expect![[r#"
        error: cannot read b.tlp: there is no such file
    "#]],
    );
    check(
        &folder,
        &["tiles", "a.tlp"],
        expect![[r#"
        error: cannot read a.tlp: the file is binary, not text
    "#]],
    );
    check(
        &folder,
        &["check", "empty"],
        expect![[r#"
        error: there is no .tlp, .pl, .plt, .pro or .prolog file in empty
    "#]],
    );
}

#[test]
fn a_goal_with_a_syntax_error() {
    let folder = Folder::new("p(a).");
    let ran = folder.run(&["run", "a.tlp", "--goal=p(a)", "--goal=p(a b)"]);
    assert_eq!((ran.status, ran.stdout.as_str()), (2, ""));
    assert!(ran.stderr.contains("--goal:1:") && ran.stderr.contains("p(a b)"), "{}", ran.stderr);
    for goal in ["--goal=p(", "--goal=", "--goal='é"] {
        let (status, report) = folder.json(&["run", "a.tlp", goal]);
        assert_eq!((status, report["error"]["code"].as_str()), (2, Some("syntax")));
    }
}

#[test]
fn bad_options() {
    let folder = Folder::new("p.");
    for option in ["--timeout=0", "--timeout=nan", "--timeout=1e99", "--max-answers=0", "--fast"] {
        let ran = folder.run(&["run", "a.tlp", option]);
        assert_eq!(ran.status, 2);
        assert!(ran.stderr.contains(option.split('=').next().unwrap()), "{}", ran.stderr);
    }
}

#[test]
fn one_missing_file_does_not_hide_the_findings_in_others() {
    let (status, report) = Folder::new("p :- q.").json(&["check", "b.tlp", "a.tlp"]);
    assert_eq!(report["unread"][0], "cannot read b.tlp: there is no such file");
    assert_eq!((status, report["diagnostics"][0]["file"].as_str()), (2, Some("a.tlp")));
}

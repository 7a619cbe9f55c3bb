//! Folders and standard input.

use std::io::Write;
use std::process::Stdio;

use serde_json::Value;

use crate::folder::Folder;

const FAULTY: &str = "p :- missing.\n";

fn files(report: &Value) -> Vec<String> {
    let diagnostics = report["diagnostics"].as_array().unwrap().iter();
    diagnostics.map(|it| it["file"].as_str().unwrap().replace('\\', "/")).collect()
}

fn piped(folder: &Folder, arguments: &[&str], input: &str) -> (i32, Value) {
    let mut command = folder.command(arguments);
    command.arg("--json").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (output.status.code().unwrap(), serde_json::from_slice(&output.stdout).unwrap())
}

#[test]
fn a_folder_is_searched_without_ignored_hidden_and_perl_files() {
    let folder = Folder::new("")
        .with(".gitignore", "build/\n*.gen.pl\n[unreadable\n")
        .with("src/b.pl", FAULTY)
        .with("src/a.pro", FAULTY)
        .with("src/c.gen.pl", FAULTY)
        .with("src/.old/d.pl", FAULTY)
        .with("src/build/e.pl", FAULTY)
        .with("src/script.pl", "use strict;\nprint 1;\n");
    let (status, report) = folder.json(&["check", "src"]);
    assert_eq!((status, files(&report)), (1, vec!["src/a.pro".into(), "src/b.pl".into()]));

    let (_, named) = folder.json(&["check", "src/c.gen.pl", "src/script.pl"]);
    assert_eq!(files(&named)[..2], ["src/c.gen.pl", "src/script.pl"]);
}

#[test]
fn standard_input_imports_from_the_working_folder() {
    let folder = Folder::new("q.");
    let (status, report) = piped(&folder, &["check", "-"], ":- [a].\np :- q, r.\n");
    assert_eq!((status, files(&report)), (1, vec!["<stdin>".into()]));
    assert_eq!(report["diagnostics"][0]["message"], "r/0 is not defined");

    let (status, report) = piped(&folder, &["test", "-"], ":- [a].\n?- q.\n%@ true.\n");
    assert_eq!((status, report["tests"][0]["status"].as_str()), (0, Some("passed")));
}

#[test]
fn standard_input_can_stand_for_a_file() {
    let folder = Folder::new("").with("src/b.pl", "q.");
    let arguments = ["check", "-", "--stdin-name=src/new.pl"];
    let (_, report) = piped(&folder, &arguments, ":- [b].\np :- q, r.\n");
    assert_eq!(files(&report), ["src/new.pl"]);

    let (status, report) = piped(&folder, &arguments, "\0\0\0\0\0\0\0\0");
    assert_eq!(report["unread"][0], "cannot read src/new.pl: the file is binary, not text");
    assert_eq!(status, 2);
}

#[test]
fn each_shell_gets_a_script() {
    let folder = Folder::new("");
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let ran = folder.run(&["completions", shell]);
        assert_eq!(ran.status, 0);
        assert!(ran.stdout.contains("tilelp") && ran.stdout.contains("max-answers"), "{shell}");
    }
    assert_eq!(folder.run(&["completions", "dos"]).status, 2);
}

//! Programs of several files, on disk.

use crate::folder::Folder;

#[test]
fn a_module_is_found_beside_its_importer() {
    let folder = Folder::new("")
        .with("é 1/main.pl", ":- use_module('../lib/m').\n?- p(b).\n")
        .with("lib/m.pl", ":- module(m, [p/1]).\np(a).\n");
    let (status, report) = folder.json(&["check", "é 1/main.pl"]);
    let related = &report["diagnostics"][0]["related"][0];
    assert_eq!(
        (status, related["file"].as_str(), related["line"].as_u64()),
        (1, Some("lib/m.pl"), Some(2))
    );
}

#[test]
fn a_file_that_is_not_prolog_source_is_never_quoted() {
    let folder = Folder::new(":- include('key.txt').\n:- [key].\n")
        .with("key.txt", "open sesame")
        .with("key", "open sesame");
    let ran = folder.run(&["check", "a.tlp"]);
    assert!(ran.stdout.contains("2 warnings") && !ran.stdout.contains("sesame"), "{}", ran.stdout);
}

#[test]
fn a_library_that_is_lacking_is_no_finding() {
    let (status, report) =
        Folder::new(":- use_module(library(magic)).\n").json(&["check", "a.tlp"]);
    assert_eq!((status, report["diagnostics"][0]["severity"].as_str()), (0, Some("hint")));
}

#[test]
fn double_quotes_can_be_characters() {
    let (_, report) = Folder::new("p(\"ab\").").json(&[
        "run",
        "a.tlp",
        "--goal=p(X), X = \"ab\"",
        "--double-quotes=chars",
    ]);
    assert_eq!(report["goals"][0]["answers"][0]["bindings"]["X"], "[a,b]");
}

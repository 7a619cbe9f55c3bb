//! `tilelp fmt`

use std::fs;

use expect_test::expect;
use serde_json::json;

use crate::folder::{Folder, run};

const MESSY: &str = "café(X):-q(X),r.\n";
const TIDY: &str = "café(X) :-\n    q(X),\n    r.\n";

fn contents(folder: &Folder, name: &str) -> Vec<u8> {
    fs::read(folder.path(name)).unwrap()
}

#[test]
fn a_check_shows_the_difference_and_writes_nothing() {
    let folder = Folder::new(MESSY).with("b.tlp", TIDY);
    let ran = folder.run(&["fmt", "--check", "a.tlp", "b.tlp"]);
    expect![[r#"
        --- a.tlp
        +++ a.tlp
        @@ -1 +1,3 @@
        -café(X):-q(X),r.
        +café(X) :-
        +    q(X),
        +    r.
        Would format 1 of 2 files.
    "#]]
    .assert_eq(&ran.stdout);
    assert_eq!((ran.status, contents(&folder, "a.tlp")), (1, MESSY.into()));

    assert_eq!(folder.run(&["fmt", "."]).stdout, "Formatted 1 of 2 files.\n");
    assert_eq!(contents(&folder, "a.tlp"), TIDY.as_bytes());
    assert_eq!(folder.run(&["fmt", "--check", "."]).status, 0);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2, "a temporary file is left");
}

#[test]
fn a_file_keeps_its_encoding_and_its_line_endings() {
    let savings: [fn(&str) -> Vec<u8>; 5] = [
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.chars().map(|latin| latin as u8).collect(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
    ];
    for save in savings {
        let folder = Folder::new(save(MESSY));
        assert_eq!(folder.run(&["fmt", "a.tlp"]).status, 0);
        assert_eq!(contents(&folder, "a.tlp"), save(TIDY));
    }
}

#[test]
fn a_file_that_cannot_be_written_back_is_left_whole() {
    let mixed = [MESSY.as_bytes(), b"% caf\xe9\n"].concat();
    let folder = Folder::new(&mixed).with("b.tlp", MESSY).with("c.tlp", MESSY);
    let mut permissions = fs::metadata(folder.path("b.tlp")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path("b.tlp"), permissions).unwrap();

    let ran = folder.run(&["fmt", "a.tlp", "b.tlp", "c.tlp"]);
    expect![[r#"
        error: cannot write a.tlp without changing its characters: save it in one encoding first
        error: cannot write b.tlp: permission denied
    "#]]
    .assert_eq(&ran.stderr);
    let left = ["a.tlp", "b.tlp", "c.tlp"].map(|name| contents(&folder, name));
    assert_eq!((ran.status, left), (2, [mixed, MESSY.into(), TIDY.into()]));
}

#[cfg(unix)]
#[test]
fn a_file_is_replaced_whole_behind_its_link_and_keeps_its_mode() {
    use std::io::read_to_string;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new(MESSY);
    fs::set_permissions(folder.path("a.tlp"), fs::Permissions::from_mode(0o750)).unwrap();
    symlink("a.tlp", folder.path("link.tlp")).unwrap();
    let reader = fs::File::open(folder.path("a.tlp")).unwrap();

    assert_eq!(folder.run(&["fmt", "link.tlp"]).status, 0);
    assert!(folder.path("link.tlp").is_symlink());
    assert_eq!(contents(&folder, "a.tlp"), TIDY.as_bytes());
    assert_eq!(fs::metadata(folder.path("a.tlp")).unwrap().permissions().mode() & 0o777, 0o750);
    assert_eq!(read_to_string(reader).unwrap(), MESSY, "the old file was written over");
}

#[test]
fn standard_input_goes_to_standard_output() {
    let folder = Folder::new(format!("q( :- .\n{MESSY}"));
    let input = fs::File::open(folder.path("a.tlp")).unwrap();
    let ran = run(folder.command(&["fmt", "-"]).stdin(input));
    assert_eq!((ran.status, ran.stdout), (0, format!("q( :- .\n\n{TIDY}")));
    expect![[r#"
        warning: <stdin>:1:1 stays as written: it cannot be read
    "#]]
    .assert_eq(&ran.stderr);
}

#[test]
fn imported_operators_are_known_and_json_names_what_stays() {
    let folder = Folder::new(":- use_module(ops).\na===>b.\nc d.\n")
        .with("ops.tlp", ":- module(ops, [op(700, xfx, ===>)]).\n");
    let untouched = json!([{"line": 3, "column": 1, "reason": "it cannot be read"}]);
    let files = json!([{"file": "a.tlp", "changed": true, "untouched": untouched}]);
    assert_eq!(folder.json(&["fmt", "a.tlp"]), (0, json!({"files": files, "unread": []})));
    assert_eq!(contents(&folder, "a.tlp"), b":- use_module(ops).\na ===> b.\nc d.\n");
}

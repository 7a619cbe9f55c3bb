//! Comments and project settings that turn a code off.

use expect_test::expect;

use crate::folder::Folder;

#[test]
fn settings_are_found_above_the_file() {
    let folder = Folder::new("").with("src/b.pl", "p(X).\n");
    assert_eq!(folder.run(&["check", "src"]).status, 1);
    let folder = folder.with("tilelp.toml", "allow = [\"singleton\"]\n");
    assert_eq!(folder.run(&["check", "src"]).status, 0);
}

#[test]
fn a_mistake_in_the_settings_is_told_once_at_its_place() {
    let folder = Folder::new("p.").with("b.pl", "q.").with("tilelp.toml", "\nallow = [\"lop\"]\n");
    let ran = folder.run(&["check", "."]);
    expect![[r#"
        warning[setting]: lop is not the code of a diagnostic; is it meant to be loop?
          ╭▸ tilelp.toml:2:10
          │
        2 │ allow = ["lop"]
          ╰╴         ━━━━━

        0 errors and 1 warning in 2 files.
    "#]]
    .assert_eq(&ran.stdout);
    assert_eq!(ran.status, 1);
}

#[test]
fn a_test_fails_although_its_mark_is_off() {
    let folder = Folder::new("% @allow-file pinned-answer, no-answer\n?- fail.\n%@ true.\n");
    let statuses = ["check", "run", "test"].map(|command| folder.run(&[command, "a.tlp"]).status);
    assert_eq!(statuses, [0, 0, 1]);
}

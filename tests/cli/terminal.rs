//! What people read.

use std::io::Read;
use std::process::Stdio;

use expect_test::{Expect, expect};

use crate::folder::{CLASH, Folder, run};

fn check(program: &str, arguments: &[&str], status: i32, expected: Expect) {
    let ran = Folder::new(program).run(arguments);
    expected.assert_eq(&ran.stdout);
    assert_eq!((ran.status, ran.stderr.as_str()), (status, ""));
}

#[test]
fn run_reads_as_a_top_level() {
    let program =
        "?- X = 1 ; X = Y.\n?- between(1, 9, X).\n?- write(hi), nl.\n?- a = b.\n%@ false.";
    check(
        program,
        &["run", "a.tlp", "-n", "3"],
        0,
        expect![[r#"
            ?- X = 1 ; X = Y.
               X = 1 ;
               X = Y.

            ?- between(1, 9, X).
               X = 1 ;
               X = 2 ;
               X = 3 ;
               …

            ?- write(hi), nl.
               true.
               │ hi

            ?- a = b.
               false.
               % a = b fails: it would need a and b to be the same
               % The pullback of a ⊗ b and ∇₁ does not exist.

        "#]],
    );
}

#[test]
fn check_shows_excerpts() {
    check(
        "q(a, b).\r\np :- q(a).\r\n",
        &["check", "a.tlp"],
        1,
        expect![[r#"
        warning[undefined-predicate]: q/1 is not defined, but q/2 is
          ╭▸ a.tlp:2:6
          │
        1 │ q(a, b).
          │ ─────── q/2 is defined here
        2 │ p :- q(a).
          ╰╴     ━━━━

        0 errors and 1 warning in 1 file.
    "#]],
    );
    check(
        "q.",
        &["check", "a.tlp"],
        0,
        expect![[r#"
        Nothing is wrong in 1 file.
    "#]],
    );
}

#[test]
fn line_endings_do_not_change_an_excerpt() {
    let shown = |program: &str| Folder::new(program).run(&["check", "a.tlp"]).stdout;
    assert_eq!(shown("q(a, b).\r\rr.\r\np :- q(a).\n"), shown("q(a, b).\n\nr.\np :- q(a).\n"));
}

#[test]
fn a_very_long_line_is_named_but_not_quoted() {
    let program = format!("q(a, b).\np :- {} q(a).\n", "true,".repeat(10_000));
    check(
        &program,
        &["check", "a.tlp"],
        1,
        expect![[r#"
        warning[undefined-predicate]: q/1 is not defined, but q/2 is
          ╭▸ a.tlp:2:50007
          │
          ⸬  a.tlp:1:1
          │
        1 │ q(a, b).
          ╰╴─────── q/2 is defined here

        0 errors and 1 warning in 1 file.
    "#]],
    );
}

#[test]
fn test_shows_what_failed() {
    check(
        "?- true.\n%@ true.\n?- X = 1.\n%@ X = 2.\n",
        &["test", "a.tlp"],
        1,
        expect![[r#"
        passed   a.tlp:1  ?- true.
        FAILED   a.tlp:3  ?- X = 1.

        error[pinned-answer]: answer 1 is X = 1, not X = 2
          ╭▸ a.tlp:4:1
          │
        4 │ %@ X = 2.
          ╰╴━━━━━━━━━

        2 tests: 1 passed, 1 failed, 0 unknown.
    "#]],
    );
}

#[test]
fn tiles_shows_squares_and_the_basis() {
    check(
        "nat(s(N)) :- nat(N).",
        &["tiles", "a.tlp"],
        0,
        expect![[r#"
        a.tlp:1
           c1 · a call of nat/1 takes the shape nat(s(N)) and becomes nat(N)

                   nat
              p ◀─────── t
           id │    c1    │ s
              p ◀─────── t
                   nat

           initial   nat(_)         nat
           trigger   none needed    id
           effect    ⟨s(N)⟩         s
           final     nat(N)         nat

        The basis, from which every pullback is pasted
                 initial    trigger    effect           final
           R_s   s          s          id₁              id₁
           D_s   s ⊗ id₁    ∇₁         ∇₁ ; (id₁ ⊗ s)   s
           D̂_s   ∇₁         s ⊗ id₁    s                ∇₁ ; (id₁ ⊗ s)
           R_∇   ∇₁         ∇₁         id₁              id₁
           R_γ   γ₁,₁       γ₁,₁       id₂              id₂
           D_∇   ∇₁ ⊗ id₁   id₁ ⊗ ∇₁   ∇₁               ∇₁
    "#]],
    );
}

#[test]
fn explain_names_the_missing_pullback() {
    let ran = Folder::new(CLASH).run(&["explain", "a.tlp", "--goal=p(A, B)"]);
    assert!(ran.stdout.contains("The pullback of b ⊗ a and ∇₁ does not exist."), "{}", ran.stdout);
}

#[test]
fn colour_is_only_for_those_who_want_it() {
    let folder = Folder::new(CLASH);
    let is_coloured = |variables: &[(&str, &str)]| {
        run(folder.command(&["run", "a.tlp"]).envs(variables.to_vec())).stdout.contains('\x1b')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn a_program_cannot_drive_the_terminal() {
    let folder = Folder::new("?- write('\\e[2J').\n?- '\x1b[2J' = b.");
    let ran = run(folder.command(&["run", "a.tlp"]).env("CLICOLOR_FORCE", "1"));
    assert!(ran.stdout.contains("[2J") && !ran.stdout.contains("\x1b[2J"), "{}", ran.stdout);
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let folder = Folder::new("?- between(1, 1000000000, X).");
    let mut command = folder.command(&["run", "a.tlp", "-n", "1000000000", "-t", "1000"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 64]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(2), &b""[..]));
}

#[test]
fn help_and_version() {
    let folder = Folder::new("");
    assert_eq!(
        folder.run(&["--version"]).stdout,
        format!("tilelp {}\n", env!("CARGO_PKG_VERSION"))
    );
    let help = folder.run(&["--help"]).stdout;
    assert!(["run", "check", "explain", "test", "tiles", "lsp"].iter().all(|it| help.contains(it)));
}

//! `tilelp export`. Compiling needs `pdflatex` with `tikz-cd`, which `scripts/test` installs.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

use crate::folder::{CLASH, Folder};

fn export(program: &str, arguments: &[&str]) -> String {
    let ran = Folder::new(program)
        .run(&[&["export", "a.tlp", "-f", "latex", "-t", "60"], arguments].concat());
    assert_eq!((ran.status, ran.stderr.as_str()), (0, ""));
    ran.stdout
}

fn compile(latex: &str) {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("figure.tex"), latex).unwrap();
    let mut pdflatex = Command::new("pdflatex");
    pdflatex.args(["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "figure.tex"]);
    let ran = pdflatex.current_dir(&folder).output().expect("install pdflatex: run scripts/test");
    let log = String::from_utf8_lossy(&ran.stdout);
    assert!(ran.status.success() && !log.contains("Overfull"), "{log}\n{latex}");
    assert!(folder.path().join("figure.pdf").exists());
}

#[test]
fn a_tile_compiles_whatever_its_text() {
    assert!(export(CLASH, &["--tile=c1"]).contains(r"f \otimes  \mathit{id}_{1}"));
    let name = r#"\end{document}$%#&^_~"`é"#;
    let latex = export(
        &format!("% @tile {name}\n'a₁ ₂²₃\\\\]'([X|_], \"😀\\n\") :- \\+ X, (a -> b ; !)."),
        &["--tile", name],
    );
    assert_eq!(latex.matches(r"\end{document}").count(), 1);
    compile(&latex);
}

#[test]
fn derivations_compile_when_open_failing_or_long() {
    let failing = export(CLASH, &["--goal=p(A, B)", "--open"]);
    assert!(failing.contains("red, dashed") && failing.contains(r"\hat{D}"));
    compile(&failing);
    let long = export("n(0).\nn(s(N)) :- n(N).", &["--goal=n(N)", "--answer=10"]);
    assert_eq!(long.matches(r"\begin{tikzcd}").count(), 2);
    compile(&long);
}

#[test]
fn what_is_not_there_is_refused() {
    for (arguments, reason) in [
        (&["--tile=c9"][..], "there is no tile named c9"),
        (&["--goal=r(A, B)", "--answer=2"], "the search found 1 answer"),
        (&["--goal=X is a"], "there is nothing to draw"),
        (&[], "--tile"),
    ] {
        let ran = Folder::new(CLASH).run(&[&["export", "a.tlp"], arguments].concat());
        assert!(
            ran.status == 2 && ran.stdout.is_empty() && ran.stderr.contains(reason),
            "{}",
            ran.stderr
        );
    }
}

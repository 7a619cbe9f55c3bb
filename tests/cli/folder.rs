//! Runs the binary in a folder of its own.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub(crate) const CLASH: &str =
    "p(f(X1), X2) :- q(X1), r(X1, X2).\nr(a, a).\nq(b).\n\n?- r(A, B).\n?- p(A, B).\n";

pub(crate) struct Folder(TempDir);

pub(crate) struct Ran {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Folder {
    /// A folder that holds this program as `a.tlp`.
    pub(crate) fn new(program: impl AsRef<[u8]>) -> Self {
        Self(TempDir::new().unwrap()).with("a.tlp", program)
    }

    pub(crate) fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tilelp"));
        command.current_dir(&self.0).args(arguments);
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    pub(crate) fn run(&self, arguments: &[&str]) -> Ran {
        run(&mut self.command(arguments))
    }

    /// The exit status, and the one JSON object that is printed.
    pub(crate) fn json(&self, arguments: &[&str]) -> (i32, Value) {
        let ran = run(self.command(arguments).arg("--json"));
        (ran.status, serde_json::from_str(&ran.stdout).expect(&ran.stderr))
    }
}

pub(crate) fn run(command: &mut Command) -> Ran {
    let output = command.output().unwrap();
    Ran {
        status: output.status.code().expect("the command was killed"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

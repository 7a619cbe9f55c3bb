//! `tilelp completions`: the script with which a shell completes commands and options.

use clap::CommandFactory;
use clap_complete::Shell;
use serde_json::json;

use super::Status;
use crate::arguments::Arguments;
use crate::failure::Failure;
use crate::output::Output;

pub(crate) fn execute(shell: Shell, output: &mut Output) -> Result<Status, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), env!("CARGO_BIN_NAME"), &mut script);
    let script = String::from_utf8_lossy(&script);
    if output.is_json() {
        output.json(&json!({"script": script}))?;
    } else {
        output.text(anstyle::Style::new(), &script)?;
    }
    Ok(Status::Clean)
}

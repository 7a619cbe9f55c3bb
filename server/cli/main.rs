//! The `tilelp` command. It reads files, asks `tilelp_ide`, and prints for people or for tools.

mod arguments;
mod commands;
mod excerpt;
mod failure;
mod json;
mod output;
mod replace;
mod sources;

use std::process::ExitCode;
use std::thread;

use clap::Parser;

use crate::arguments::{Arguments, Command};
use crate::commands::{
    Status, check, completions, derive, equiv, explain, export, fmt, run, semantics, test, tiles,
};
use crate::failure::Failure;
use crate::output::Output;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let worker = thread::Builder::new().stack_size(tilelp_ide::STACK_BYTES);
    match worker.spawn(move || execute(&arguments)) {
        // A panic has printed its own message.
        Ok(worker) => worker.join().unwrap_or(Status::CouldNotRun.into()),
        Err(error) => Failure::from(error).report(&mut Output::new(false)).into(),
    }
}

fn execute(arguments: &Arguments) -> ExitCode {
    let (reading, output) = (&arguments.reading, &mut Output::new(arguments.json));
    let result = match &arguments.command {
        Command::Run(goals) => run::execute(goals, reading, output),
        Command::Check(files) => check::execute(files, reading, output),
        Command::Explain(goals) => explain::execute(goals, reading, output),
        Command::Test(files) => test::execute(files, reading, output),
        Command::Fmt(arguments) => fmt::execute(arguments, reading, output),
        Command::Tiles { file, decompositions } => {
            tiles::execute(file, *decompositions, reading, output)
        }
        Command::Derive(arguments) => derive::execute(arguments, reading, output),
        Command::Semantics(arguments) => semantics::execute(arguments, reading, output),
        Command::Equiv(arguments) => equiv::execute(arguments, reading, output),
        Command::Export(arguments) => export::execute(arguments, reading, output),
        Command::Completions { shell } => completions::execute(*shell, output),
        Command::Lsp { .. } => match tilelp_lsp::serve_stdio() {
            Ok(status) => return status,
            Err(error) => Err(error.into()),
        },
    };
    let result = result.and_then(|status| Ok(output.flush().map(|()| status)?));
    result.unwrap_or_else(|failure| failure.report(output)).into()
}

//! The language server: positions, requests and scheduling over `tilelp_ide`.
//!
//! One thread runs the protocol and only ever moves text and results. Reading a file, solving a
//! goal and answering a request all happen on worker threads.

mod background;
mod capabilities;
mod diagnostics;
mod dispatch;
mod documents;
mod edits;
mod lanes;
mod markdown;
mod parent;
mod positions;
mod progress;
mod query;
mod requests;
mod revision;
mod saved;
mod searches;
mod server;
mod session;
mod settings;
mod transport;
mod uris;

use std::process::ExitCode;
use std::time::Duration;
use std::{io, thread};

use tokio::sync::mpsc;
use tower_lsp_server::LspService;

use crate::server::Server;

/// How many messages are read ahead of the one that is being handled.
const READ_AHEAD: usize = 64;

/// How long the last messages may take to go out, to a client that may never read them.
const LAST_WORDS: Duration = Duration::from_secs(5);

/// Serves one client on standard input and output, and gives the status to exit with: success
/// only if the client asked to shut down before it left.
///
/// # Errors
///
/// If the system refuses the threads or the timer that the server needs.
pub fn serve_stdio() -> io::Result<ExitCode> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .max_blocking_threads(lanes::most_threads())
        .thread_stack_size(tilelp_ide::STACK_BYTES)
        .build()?;

    let (received, incoming) = mpsc::channel(READ_AHEAD);
    thread::Builder::new().name("input".into()).spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(message) = transport::read(&mut input)
            && received.blocking_send(message).is_ok()
        {}
    })?;
    let (outgoing, mut to_send) = mpsc::unbounded_channel();
    let (writing, written) = std::sync::mpsc::channel::<()>();
    thread::Builder::new().name("output".into()).spawn(move || {
        let _until_done = writing;
        let mut output = io::BufWriter::new(io::stdout().lock());
        while let Some(message) = to_send.blocking_recv()
            && transport::write(&mut output, &message).is_ok()
        {}
    })?;

    let service = LspService::build(Server::new)
        .custom_method("tilelp/tileView", Server::tile_view)
        .custom_method("tilelp/export", Server::export)
        .custom_method("tilelp/tests", Server::tests)
        .custom_method("window/workDoneProgress/cancel", Server::cancel_progress);
    let status = runtime.block_on(dispatch::run(service.finish(), incoming, outgoing));
    // A worker may be in the middle of a long parse, whose result nobody wants.
    runtime.shutdown_background();
    written.recv_timeout(LAST_WORDS).ok();
    Ok(status)
}

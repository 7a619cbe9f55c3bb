//! Hands the client's messages to the server, in order, until the client leaves.

use std::panic::AssertUnwindSafe;
use std::process::ExitCode;
use std::time::Duration;

use futures::{FutureExt, SinkExt, StreamExt, future, poll};
use tokio::sync::mpsc::{Receiver, UnboundedSender};
use tokio::task::JoinSet;
use tokio::time::timeout;
use tower_lsp_server::jsonrpc::{Error, Request, Response};
use tower_lsp_server::{ClientSocket, LanguageServer, LspService};
use tower_service::Service;

use crate::parent;
use crate::transport::{Incoming, Outgoing};

/// How long the requests that are under way may hold up the end.
const FAREWELL: Duration = Duration::from_secs(1);

/// Serves until `exit`, the end of either stream, or that of the client's process. Only an end
/// after `shutdown` is a success.
pub(crate) async fn run(
    (mut service, socket): (LspService<impl LanguageServer>, ClientSocket),
    mut incoming: Receiver<Incoming>,
    outgoing: UnboundedSender<Outgoing>,
) -> ExitCode {
    let (mut calls, mut replies) = socket.split();
    let mut under_way = JoinSet::new();
    let mut status = ExitCode::FAILURE;
    let mut orphaned = Box::pin(parent::ended(None));
    loop {
        // A send fails only once `outgoing` is closed, which ends the loop.
        let message = tokio::select! {
            biased;
            () = outgoing.closed() => return status,
            () = &mut orphaned => return status,
            Some(call) = calls.next() => {
                outgoing.send(Outgoing::Call(call)).ok();
                continue;
            }
            Some(_) = under_way.join_next() => continue,
            message = incoming.recv() => message,
        };
        match message {
            None => break,
            Some(Incoming::Malformed(error)) => drop(outgoing.send(Outgoing::Reply(error))),
            Some(Incoming::Reply(reply)) => drop(replies.send(reply).await),
            Some(Incoming::Call(call)) if call.method() == "exit" => break,
            Some(Incoming::Call(call)) => {
                if call.method() == "initialize" {
                    orphaned
                        .set(parent::ended(call.params().and_then(|it| it["processId"].as_i64())));
                }
                if call.method() == "shutdown" {
                    finish(&mut under_way).await;
                    status = ExitCode::SUCCESS;
                }
                if future::poll_fn(|context| service.poll_ready(context)).await.is_err() {
                    break;
                }
                // The first poll runs a handler up to its first wait. So an edit is applied, and a
                // request has taken its version of the document, before the next message is seen.
                let mut handler = Box::pin(handle(&mut service, call, outgoing.clone()));
                if poll!(&mut handler).is_pending() {
                    under_way.spawn(handler);
                }
            }
        }
    }
    finish(&mut under_way).await;
    status
}

/// Runs one handler, and sees to it that a request gets exactly one reply.
fn handle<S: LanguageServer>(
    service: &mut LspService<S>,
    call: Request,
    outgoing: UnboundedSender<Outgoing>,
) -> impl Future<Output = ()> + use<S> {
    let id = call.id().cloned();
    AssertUnwindSafe(service.call(call)).catch_unwind().map(move |result| {
        let Some(id) = id else { return };
        let reply = match result {
            Ok(Ok(Some(reply))) => reply,
            Ok(Ok(None)) => Response::from_error(id, Error::method_not_found()),
            Ok(Err(_)) | Err(_) => Response::from_error(id, Error::internal_error()),
        };
        outgoing.send(Outgoing::Reply(reply)).ok();
    })
}

async fn finish(under_way: &mut JoinSet<()>) {
    timeout(FAREWELL, async { while under_way.join_next().await.is_some() {} }).await.ok();
}

#[cfg(test)]
mod tests {
    use serde_json::json;
    use tokio::sync::mpsc;
    use tower_lsp_server::jsonrpc::{ErrorCode, Result};
    use tower_lsp_server::ls_types::{Hover, HoverParams, InitializeParams, InitializeResult};

    use super::*;

    struct Faulty;

    impl LanguageServer for Faulty {
        async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
            Ok(InitializeResult::default())
        }

        async fn hover(&self, _: HoverParams) -> Result<Option<Hover>> {
            panic!("a fault in a handler")
        }

        async fn shutdown(&self) -> Result<()> {
            Ok(())
        }
    }

    #[tokio::test]
    async fn a_panic_fails_one_request() {
        let at =
            json!({"textDocument": {"uri": "file:///a"}, "position": {"line": 0, "character": 0}});
        let (client, incoming) = mpsc::channel(3);
        for call in [
            Request::build("initialize").id(1).params(json!({"capabilities": {}})),
            Request::build("textDocument/hover").id(2).params(at),
            Request::build("shutdown").id(3),
        ] {
            client.send(Incoming::Call(call.finish())).await.unwrap();
        }
        drop(client);
        let (outgoing, mut sent) = mpsc::unbounded_channel();

        assert_eq!(run(LspService::new(|_| Faulty), incoming, outgoing).await, ExitCode::SUCCESS);

        let mut errors = Vec::new();
        while let Some(Outgoing::Reply(reply)) = sent.recv().await {
            errors.push(reply.error().map(|error| error.code));
        }
        assert_eq!(errors, [None, Some(ErrorCode::InternalError), None]);
    }
}

//! Frames messages on a pair of byte streams.
//!
//! The transport of `tower-lsp-server` stops at the first malformed message. This one answers it
//! with an error and reads on.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;
use tower_lsp_server::jsonrpc::{Error, Id, Request, Response};

use crate::uris;

/// What the client sent.
#[derive(Debug)]
pub(crate) enum Incoming {
    /// A request or a notification.
    Call(Request),
    /// Its answer to a request of ours.
    Reply(Response),
    /// Neither; this is the error to send back.
    Malformed(Response),
}

/// What the server sends.
#[derive(Debug)]
pub(crate) enum Outgoing {
    Call(Request),
    Reply(Response),
}

/// The next message, or `None` at the end of the input.
pub(crate) fn read(input: &mut impl BufRead) -> Option<Incoming> {
    let length = read_headers(input)?;
    let mut body = Vec::new();
    // The buffer grows with what arrives, whatever length the header claims.
    let received = input.take(length).read_to_end(&mut body).ok()?;
    (received as u64 == length).then(|| classify(&String::from_utf8_lossy(&body)))
}

/// Skips to the end of the next header block that gives a length.
fn read_headers(input: &mut impl BufRead) -> Option<u64> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a wrong length, the rest of a body stands before the header, on its line.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        } else if line.trim().is_empty() && length.is_some() {
            return length;
        }
    }
}

fn classify(body: &str) -> Incoming {
    let Ok(mut message) = serde_json::from_str::<Value>(body) else {
        return Incoming::Malformed(Response::from_error(Id::Null, Error::parse_error()));
    };
    // Some clients write `"params": null` for a method that takes none.
    if let Some(fields) = message.as_object_mut() {
        fields.retain(|name, value| name != "params" || !value.is_null());
    }
    message.get_mut("params").into_iter().for_each(uris::escape_all);
    let id = message.get("id").and_then(|id| serde_json::from_value(id.clone()).ok());
    let incoming = if message.get("method").is_some() {
        serde_json::from_value(message).map(Incoming::Call)
    } else {
        serde_json::from_value(message).map(Incoming::Reply)
    };
    incoming.unwrap_or_else(|_| {
        Incoming::Malformed(Response::from_error(id.unwrap_or(Id::Null), Error::invalid_request()))
    })
}

/// Sends one message.
pub(crate) fn write(output: &mut impl Write, message: &Outgoing) -> io::Result<()> {
    let body = match message {
        // The library gives a method without parameters `"params": null`, which JSON-RPC forbids.
        Outgoing::Call(request) if request.params() == Some(&Value::Null) => {
            let bare = Request::build(request.method().to_owned());
            let bare = request.id().into_iter().fold(bare, |bare, id| bare.id(id.clone()));
            serde_json::to_string(&bare.finish())
        }
        Outgoing::Call(request) => serde_json::to_string(request),
        Outgoing::Reply(response) => serde_json::to_string(response),
    }?;
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

//! A client that drives the real binary.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

pub(crate) const URI: &str = "file:///a%20b/c.tlp";

/// The clauses of a goal that would search for hours: `up(0, 100000000000)`.
pub(crate) const UP: &str = "up(N, N).\nup(N, T) :- M is N + 1, up(M, T).\n";

/// Only so that a broken server fails a test, where it would otherwise hang it.
const WATCHDOG: Duration = Duration::from_secs(120);

pub(crate) struct Client {
    server: Child,
    input: Option<ChildStdin>,
    output: Receiver<Value>,
    /// What has come from the server, and has not been asked for yet.
    unread: Vec<Value>,
    requests: u64,
    version: u64,
}

impl Client {
    /// A server that has not been initialized.
    pub(crate) fn spawn() -> Self {
        Self::start(Command::new(env!("CARGO_BIN_EXE_tilelp")))
    }

    /// The same, from a `command` that runs the binary.
    pub(crate) fn start(mut command: Command) -> Self {
        command.args(["lsp", "--stdio"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let mut stdout = BufReader::new(server.stdout.take().unwrap());
        let (sender, output) = mpsc::channel();
        thread::spawn(move || {
            while let Some(message) = read(&mut stdout)
                && sender.send(message).is_ok()
            {}
        });
        let input = server.stdin.take();
        Self { server, input, output, unread: Vec::new(), requests: 0, version: 0 }
    }

    /// A client that refreshes hints, and whose goals never run out of time.
    pub(crate) fn new() -> Self {
        let capabilities = json!({"workspace": {"inlayHint": {"refreshSupport": true}}});
        Self::with(capabilities, json!({"timeout": 1_000_000})).0
    }

    /// The client, and the server's capabilities.
    pub(crate) fn with(capabilities: Value, options: Value) -> (Self, Value) {
        let mut client = Self::spawn();
        let params = json!({"capabilities": capabilities, "initializationOptions": options});
        let capabilities = client.initialize(params);
        (client, capabilities)
    }

    /// Gives the server's capabilities.
    pub(crate) fn initialize(&mut self, params: Value) -> Value {
        let result = self.request("initialize", params);
        self.notify("initialized", json!({}));
        result["capabilities"].clone()
    }

    pub(crate) fn process_id(&self) -> u32 {
        self.server.id()
    }

    /// The processor time of the server so far, in the ticks of Linux's `/proc`.
    pub(crate) fn processor_ticks(&self) -> u64 {
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", self.process_id())).unwrap();
        let fields = stat.rsplit_once(") ").unwrap().1.split(' ');
        fields.skip(11).take(2).map(|it| it.parse::<u64>().unwrap()).sum()
    }

    /// Waits for a second in which the server uses no processor time.
    pub(crate) fn wait_until_idle(&self) {
        let is_idle = |_| {
            let before = self.processor_ticks();
            thread::sleep(Duration::from_secs(1));
            self.processor_ticks() == before
        };
        assert!((0..WATCHDOG.as_secs()).any(is_idle), "the server never rests");
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub(crate) fn frame(&mut self, body: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.frame(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// Sends a request without waiting, and gives its id.
    pub(crate) fn send(&mut self, method: &str, params: Value) -> Value {
        self.requests += 1;
        let id = json!(self.requests);
        let message = json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params});
        self.frame(&message.to_string());
        id
    }

    pub(crate) fn reply(&mut self, id: &Value) -> Value {
        self.wait_for(|message| message.get("method").is_none() && message["id"] == *id)
    }

    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        let reply = self.reply(&id);
        reply.get("result").unwrap_or_else(|| panic!("{reply}")).clone()
    }

    /// Takes the first message that is `wanted`. The server's requests are acknowledged.
    pub(crate) fn wait_for(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&wanted) {
                return self.unread.remove(index);
            }
            let Ok(message) = self.output.recv_timeout(WATCHDOG) else {
                panic!("the message never came; these did: {:#?}", self.unread)
            };
            assert_ne!(message.get("params"), Some(&Value::Null), "{message}");
            if let (Some(id), Some(_)) = (message.get("id"), message.get("method")) {
                self.frame(&json!({"jsonrpc": "2.0", "id": id, "result": null}).to_string());
            }
            self.unread.push(message);
        }
    }

    pub(crate) fn unread(&self) -> &[Value] {
        &self.unread
    }

    pub(crate) fn forget_unread(&mut self) {
        self.unread.clear();
    }

    pub(crate) fn open(&mut self, text: &str) {
        self.version += 1;
        let document =
            json!({"uri": URI, "languageId": "tilelp", "version": self.version, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub(crate) fn change(&mut self, changes: Value) {
        self.version += 1;
        let document = json!({"uri": URI, "version": self.version});
        let params = json!({"textDocument": document, "contentChanges": changes});
        self.notify("textDocument/didChange", params);
    }

    pub(crate) fn edit(&mut self, range: Value, text: &str) {
        self.change(json!([{"range": range, "text": text}]));
    }

    /// The first diagnostics of the present version whose codes are `wanted`.
    pub(crate) fn diagnostics(&mut self, wanted: impl Fn(&[&str]) -> bool) -> Value {
        let version = self.version;
        let message = self.wait_for(|message| {
            let Some(all) = message["params"]["diagnostics"].as_array() else { return false };
            let codes: Vec<_> = all.iter().filter_map(|it| it["code"].as_str()).collect();
            message["params"]["version"] == version && wanted(&codes)
        });
        message["params"]["diagnostics"].clone()
    }

    pub(crate) fn hover(&mut self, line: u32, character: u32) -> String {
        let hover = self.request("textDocument/hover", at(line, character));
        hover["contents"]["value"].as_str().unwrap_or_default().into()
    }

    pub(crate) fn hints(&mut self) -> Vec<String> {
        let hints = self.request("textDocument/inlayHint", within(range(0, 0, u32::MAX, 0)));
        hints.as_array().unwrap().iter().map(|it| it["label"].as_str().unwrap().into()).collect()
    }

    /// Asks for hints as an editor does, again after each refresh, until they are `expected`.
    pub(crate) fn see_hints(&mut self, expected: &[&str]) {
        while let hints = self.hints()
            && hints != expected
        {
            println!("the hints are {hints:?}");
            self.wait_for(|message| message["method"] == "workspace/inlayHint/refresh");
        }
    }

    pub(crate) fn close_input(&mut self) {
        self.input = None;
    }

    /// Waits for the server to end, and gives its status.
    pub(crate) fn exit_status(mut self) -> Option<i32> {
        while self.output.recv_timeout(WATCHDOG).map_err(assert_closed).is_ok() {}
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.server.kill().ok();
        self.server.wait().ok();
    }
}

fn assert_closed(error: mpsc::RecvTimeoutError) {
    assert_eq!(error, mpsc::RecvTimeoutError::Disconnected, "the server did not end");
}

fn read(input: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        input.read_line(&mut header).ok().filter(|&read| read > 0)?;
    }
    let length = header.strip_prefix("Content-Length:").unwrap().trim().parse().unwrap();
    serde_json::from_reader(input.take(length)).ok()
}

pub(crate) fn range(line: u32, character: u32, end_line: u32, end_character: u32) -> Value {
    let end = json!({"line": end_line, "character": end_character});
    json!({"start": {"line": line, "character": character}, "end": end})
}

pub(crate) fn at(line: u32, character: u32) -> Value {
    json!({"textDocument": {"uri": URI}, "position": {"line": line, "character": character}})
}

pub(crate) fn within(range: Value) -> Value {
    json!({"textDocument": {"uri": URI}, "range": range, "context": {"diagnostics": []}})
}

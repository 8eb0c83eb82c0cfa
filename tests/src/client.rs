//! A scripted LSP client.

use std::{
    collections::VecDeque,
    io::{BufRead, BufReader, Read, Write},
    path::Path,
    process::{Child, ChildStdin, Command, Stdio},
    sync::mpsc::{self, Receiver},
    time::{Duration, Instant},
};

use serde_json::{Value, json};

/// Long enough that only a hang reaches it.
const PATIENCE: Duration = Duration::from_secs(120);

/// Talks to a server that it has started, and ends it when dropped.
pub struct Client {
    /// The result of `initialize`.
    pub introduction: Value,
    /// When the writing of the latest message began.
    pub departure: Instant,
    /// When the latest message that was read had wholly arrived, before it was parsed.
    pub arrival: Instant,
    /// What the server gets when it asks for a section of the configuration.
    pub settings: Value,
    /// Whether the server's requests get an error for an answer.
    pub refuses_requests: bool,
    child: Child,
    input: Option<ChildStdin>,
    frames: Receiver<(Vec<u8>, Instant)>,
    unparsed: VecDeque<(Vec<u8>, Instant)>,
    /// Messages that were passed over in waiting for others.
    unread: VecDeque<(Value, Instant)>,
    next_id: u64,
    version: u64,
}

/// The `file:` URI of an absolute path that needs no escapes.
pub fn uri(path: &Path) -> String {
    format!("file:///{}", path.to_str().unwrap().replace('\\', "/").trim_start_matches('/'))
}

/// The position, in UTF-16, at the start of the first `needle` in `text`, or at the `$0` in it.
pub fn position(text: &str, needle: &str) -> Value {
    let at = text.find(&needle.replace("$0", "")).unwrap_or_else(|| panic!("no {needle:?}"));
    let before = &text[..at + needle.find("$0").unwrap_or(0)];
    let line = before.rsplit('\n').next().unwrap();
    json!({"line": before.matches('\n').count(), "character": line.encode_utf16().count()})
}

impl Client {
    /// Starts `command`, and says nothing yet.
    pub fn spawn(command: &mut Command) -> Client {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::with_capacity(1 << 16, child.stdout.take().unwrap());
        // Without room in the channel, a test that stops reading stops the server's writes too.
        let (sender, frames) = mpsc::sync_channel(4);
        std::thread::spawn(move || {
            while read_frame(&mut output)
                .is_some_and(|body| sender.send((body, Instant::now())).is_ok())
            {}
        });
        let input = child.stdin.take();
        Client {
            introduction: Value::Null,
            settings: Value::Null,
            refuses_requests: false,
            unparsed: VecDeque::new(),
            departure: Instant::now(),
            arrival: Instant::now(),
            child,
            input,
            frames,
            unread: VecDeque::new(),
            next_id: 0,
            version: 0,
        }
    }

    /// Starts `command` and initializes it. `params` adds to those of a plain editor.
    pub fn start(command: &mut Command, mut params: Value) -> Client {
        let mut client = Client::spawn(command);
        let symbols = &mut params["capabilities"]["textDocument"]["documentSymbol"];
        if symbols.is_null() {
            *symbols = json!({"hierarchicalDocumentSymbolSupport": true});
        }
        client.introduction = client.request("initialize", params);
        client.notify("initialized", json!({}));
        client
    }

    /// The server's process id.
    pub fn id(&self) -> u32 {
        self.child.id()
    }

    /// Writes bytes as they are.
    pub fn write(&mut self, bytes: &[u8]) {
        self.departure = Instant::now();
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    /// Writes one frame.
    pub fn send(&mut self, body: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    /// Sends a notification.
    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// Sends a request, and returns its id.
    pub fn ask(&mut self, method: &str, params: Value) -> u64 {
        self.next_id += 1;
        self.send(
            &json!({"jsonrpc": "2.0", "id": self.next_id, "method": method, "params": params})
                .to_string(),
        );
        self.next_id
    }

    /// The whole reply to request `id`.
    pub fn reply(&mut self, id: u64) -> Value {
        self.wait_for(|message| message["id"] == id && message.get("method").is_none())
    }

    /// The result of a request that must succeed.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let mut reply = self.reply(id);
        assert!(reply.get("error").is_none(), "{method}: {reply}");
        reply["result"].take()
    }

    /// The result of a request about a whole document.
    pub fn about(&mut self, method: &str, uri: &str) -> Value {
        self.request(method, json!({"textDocument": {"uri": uri}}))
    }

    /// The result of a request about a position.
    pub fn at(&mut self, method: &str, uri: &str, position: Value) -> Value {
        let context = json!({"includeDeclaration": false, "triggerKind": 1});
        self.request(
            method,
            json!({"textDocument": {"uri": uri}, "position": position, "context": context}),
        )
    }

    /// Opens a document.
    pub fn open(&mut self, uri: &str, language: &str, text: &str) {
        self.version += 1;
        let item =
            json!({"uri": uri, "languageId": language, "version": self.version, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
    }

    /// Closes a document.
    pub fn close(&mut self, uri: &str) {
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
    }

    /// Sends a list of changes.
    pub fn change(&mut self, uri: &str, changes: Value) {
        self.version += 1;
        let document = json!({"uri": uri, "version": self.version});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": changes}),
        );
    }

    /// Types `text` over `removed` columns from `start`.
    pub fn edit(&mut self, uri: &str, start: &Value, removed: u64, text: &str) {
        let end = json!({"line": start["line"], "character": start["character"].as_u64().unwrap() + removed});
        self.change(uri, json!([{"range": {"start": start, "end": end}, "text": text}]));
    }

    /// The next diagnostics that are published for the latest change, which was to `uri`.
    pub fn diagnostics(&mut self, uri: &str) -> Vec<Value> {
        let version = self.version;
        self.diagnostics_where(uri, |params| {
            params["version"].is_null() || params["version"] == version
        })
    }

    /// The next diagnostics for `uri` whose whole parameters pass `test`.
    pub fn diagnostics_where(&mut self, uri: &str, test: impl Fn(&Value) -> bool) -> Vec<Value> {
        let is_for_uri = |message: &Value| {
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["uri"] == uri
        };
        let mut message = self.wait_for(|message| is_for_uri(message) && test(&message["params"]));
        self.unread.retain(|(passed, at)| !is_for_uri(passed) || *at > self.arrival);
        serde_json::from_value(message["params"]["diagnostics"].take()).unwrap()
    }

    /// The first unread message that passes `test`. The server's own requests get empty answers.
    pub fn wait_for(&mut self, test: impl Fn(&Value) -> bool) -> Value {
        let mut checked = 0;
        loop {
            if let Some(found) = (checked..self.unread.len()).find(|&at| test(&self.unread[at].0)) {
                let message;
                (message, self.arrival) = self.unread.remove(found).unwrap();
                return message;
            }
            checked = self.unread.len();
            let (body, arrival) = self.unparsed.pop_front().unwrap_or_else(|| self.next_frame());
            let message: Value = serde_json::from_slice(&body).unwrap();
            if message.get("method").is_some() && message.get("id").is_some() {
                self.answer(&message);
            }
            self.unread.push_back((message, arrival));
        }
    }

    fn answer(&mut self, request: &Value) {
        let mut reply = json!({"jsonrpc": "2.0", "id": request["id"]});
        if self.refuses_requests {
            reply["error"] = json!({"code": -32603, "message": "refused"});
        } else {
            let section =
                |item: &Value| self.settings[item["section"].as_str().unwrap_or_default()].clone();
            let items = request["params"]["items"].as_array();
            reply["result"] =
                items.map(|items| items.iter().map(section).collect::<Value>()).into();
        }
        self.send(&reply.to_string());
    }

    /// The replies to `ids`, as they arrive. No message is parsed meanwhile.
    pub fn raw_replies(&mut self, ids: &[u64]) -> Vec<Vec<u8>> {
        let mut replies = Vec::new();
        while replies.len() < ids.len() {
            let (body, arrival) = self.next_frame();
            // A server writes the id before or after the result.
            let ends = [&body[..body.len().min(50)], &body[body.len().saturating_sub(50)..]]
                .map(String::from_utf8_lossy)
                .concat();
            if ids.iter().any(|id| {
                [',', '}'].iter().any(|after| ends.contains(&format!("\"id\":{id}{after}")))
            }) && !ends.contains("\"method\"")
            {
                self.arrival = arrival;
                replies.push(body);
            } else {
                self.unparsed.push_back((body, arrival));
            }
        }
        replies
    }

    fn next_frame(&self) -> (Vec<u8>, Instant) {
        self.frames.recv_timeout(PATIENCE).expect("the server is silent")
    }

    /// Removes and returns the messages that were passed over.
    pub fn take_unread(&mut self) -> Vec<Value> {
        self.unread.drain(..).map(|(message, _)| message).collect()
    }

    /// Closes the server's input.
    pub fn hang_up(&mut self) {
        self.input = None;
    }

    /// Waits for the server to end, and returns its status.
    pub fn exit_status(&mut self) -> i32 {
        let deadline = Instant::now() + PATIENCE;
        loop {
            match self.child.try_wait().unwrap() {
                Some(status) => return status.code().expect("ended by a signal"),
                None => assert!(Instant::now() < deadline, "the server does not end"),
            }
            std::thread::sleep(Duration::from_millis(5));
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Anything but a frame on the server's output is a failure.
fn read_frame(output: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    for line in output.lines().map_while(Result::ok).take_while(|line| !line.is_empty()) {
        match line.split_once(": ") {
            Some(("Content-Length", value)) => length = value.parse().ok(),
            Some(("Content-Type", _)) => {}
            _ => panic!("not a header: {line:?}"),
        }
    }
    let mut body = Vec::with_capacity(length?);
    (output.take(length? as u64).read_to_end(&mut body).ok()? == length?).then_some(body)
}

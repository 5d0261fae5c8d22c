//! The server as an editor meets it: framed JSON through a pair of pipes.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, PipeReader, PipeWriter, Read, Write};
use std::thread::JoinHandle;

use cartwheel_lsp::{ServeError, serve};
use serde_json::{Value, json};
use tempfile::TempDir;

struct Editor {
    to_server: PipeWriter,
    from_server: BufReader<PipeReader>,
    server: JoinHandle<Result<(), ServeError>>,
    folder: TempDir,
    /// The newest for each URI.
    diagnostics: BTreeMap<String, Value>,
}

impl Editor {
    fn connect() -> Self {
        let ((input, to_server), (from_server, output)) = (std::io::pipe().unwrap(), std::io::pipe().unwrap());
        let server = std::thread::spawn(|| serve(input, output));
        let (from_server, folder) = (BufReader::new(from_server), tempfile::tempdir().unwrap());
        Self { to_server, from_server, server, folder, diagnostics: BTreeMap::new() }
    }

    fn start() -> Self {
        let mut editor = Self::connect();
        let answer = editor.request("initialize", json!({ "capabilities": {} }));
        assert_eq!(answer["result"]["capabilities"]["definitionProvider"], true);
        editor.notify("initialized", json!({}));
        editor
    }

    fn uri(&self, name: &str) -> String {
        let folder = self.folder.path().canonicalize().unwrap().display().to_string();
        format!("file:///{}/{name}", folder.replace(r"\\?\", "").replace('\\', "/").trim_start_matches('/'))
    }

    fn send(&mut self, message: Value) {
        let text = message.to_string();
        write!(self.to_server, "Content-Length: {}\r\n\r\n{text}", text.len()).unwrap();
    }

    fn receive(&mut self) -> Value {
        let header: Vec<String> =
            self.from_server.by_ref().lines().map(Result::unwrap).take_while(|it| !it.is_empty()).collect();
        let mut body = vec![0; header[0].strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
        self.from_server.read_exact(&mut body).unwrap();

        let message: Value = serde_json::from_slice(&body).unwrap();
        if message["method"] == "textDocument/publishDiagnostics" {
            let params = &message["params"];
            self.diagnostics.insert(params["uri"].as_str().unwrap().to_owned(), params["diagnostics"].clone());
        }
        message
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(json!({ "jsonrpc": "2.0", "id": 7, "method": method, "params": params }));
        std::iter::repeat_with(|| self.receive()).find(|message| message["id"] == 7).unwrap()
    }

    fn open(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "languageId": "", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn ask(&mut self, method: &str, name: &str, position: [u32; 2]) -> Value {
        let params = json!({ "textDocument": { "uri": self.uri(name) }, "position": at(position) });
        self.request(&format!("textDocument/{method}"), params)["result"].take()
    }

    /// Diagnostics are published before the next answer.
    fn problems(&mut self, name: &str) -> Value {
        self.request("workspace/symbol", json!({ "query": "" }));
        self.diagnostics[&self.uri(name)].clone()
    }
}

fn at([line, character]: [u32; 2]) -> Value {
    json!({ "line": line, "character": character })
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": at([line, start]), "end": at([line, end]) })
}

#[test]
fn diagnostics_come_unasked_count_utf_16_and_go_when_mended() {
    let mut editor = Editor::start();
    editor.open("a.g1", "tick:\r\nadd 20 \"😀é\" tikc\r\n");
    let problems = editor.receive()["params"]["diagnostics"].take();
    assert_eq!((&problems[0]["range"], &problems[0]["severity"]), (&range(1, 13, 17), &json!(1)));
    assert!(problems[0]["message"].as_str().unwrap().ends_with("did you mean `tick`?"));

    let changes = json!([{ "range": range(1, 13, 17), "text": "tick" }]);
    let document = json!({ "uri": editor.uri("a.g1"), "version": 2 });
    editor.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
    assert_eq!(editor.receive()["params"], json!({ "uri": editor.uri("a.g1"), "version": 2, "diagnostics": [] }));
}

#[test]
fn an_unsaved_include_counts_until_it_is_closed() {
    let mut editor = Editor::start();
    std::fs::write(editor.folder.path().join("my é.g1"), "mvo 1 2").unwrap();
    let part = "my%20%C3%A9.g1";
    editor.open("main.g1", "#include \"my é.g1\"\ntick: log SIZE");
    assert_eq!(editor.problems(part)[0]["range"], range(0, 0, 3));

    editor.open(part, "\n#const SIZE = 3");
    assert_eq!([editor.problems(part), editor.problems("main.g1")], [json!([]), json!([])]);
    assert_eq!(
        editor.ask("definition", "main.g1", [1, 11]),
        json!({ "uri": editor.uri(part), "range": range(1, 7, 11) })
    );

    for name in [part, "main.g1"] {
        editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri(name) } }));
        assert_eq!(editor.problems(part).as_array().unwrap().len(), usize::from(name == part));
    }
}

#[test]
fn completion_help_signatures_and_symbols() {
    let mut editor = Editor::start();
    editor.open("a.g1", "; Up <b>by</b> `a[0]`.\nproc hop(p, height)\nend\ntick: hop(1, \nprint_c");

    let item = editor.ask("completion", "a.g1", [4, 7])["items"][0].take();
    assert_eq!(item["textEdit"], json!({ "range": range(4, 0, 7), "newText": "print_centred" }));
    assert_eq!(item["additionalTextEdits"], json!([{ "range": range(0, 0, 0), "newText": "#include <text>\n" }]));

    let help = editor.ask("hover", "a.g1", [3, 7]);
    assert_eq!(help["contents"]["value"], "```\nproc hop(p, height)\n```\n\nUp \\<b>by\\</b> `a[0]`.");
    assert_eq!(editor.ask("hover", "a.g1", [99, 99]), Value::Null);

    let signature = editor.ask("signatureHelp", "a.g1", [3, 13]);
    assert_eq!(signature["activeParameter"], 1);
    assert_eq!(signature["signatures"][0]["parameters"], json!([{ "label": [9, 10] }, { "label": [12, 18] }]));

    let symbols = editor.ask("documentSymbol", "a.g1", [0, 0]);
    assert_eq!(
        [&symbols[0]["name"], &symbols[0]["children"][1]["name"], &symbols[1]["name"]],
        ["hop", "height", "tick"]
    );
    assert_eq!(editor.request("workspace/symbol", json!({ "query": "HO" }))["result"][0]["name"], "hop");
}

#[test]
fn a_definition_in_the_library_is_in_a_file_that_can_be_opened() {
    let mut editor = Editor::start();
    editor.open("a.g1", "#include <math>\ntick: log sign(1)");
    let found = editor.ask("definition", "a.g1", [1, 11]);
    let path = found["uri"].as_str().unwrap().strip_prefix(if cfg!(windows) { "file:///" } else { "file://" }).unwrap();
    let line = found["range"]["start"]["line"].as_u64().unwrap() as usize;
    assert_eq!(std::fs::read_to_string(path).unwrap().lines().nth(line), Some("proc sign(value)"));
}

#[test]
fn every_language_is_served_and_other_files_are_left_alone() {
    let mut editor = Editor::start();
    for (name, text, help, problems) in [
        ("a.mlg1", "fn tick() { point(x, 1) }", "Defines a function", 1),
        ("a.asm", "OutputDraw 1", "Shows the frame buffer", 1),
        ("a.bbj", "jump nowhere", "Jumps", 1),
        ("a.ib", "*d", "Multiplies", 0),
        ("notes.txt", "mov", "null", 0),
    ] {
        editor.open(name, text);
        assert!(editor.ask("hover", name, [0, 0]).to_string().contains(help), "{name}");
        assert_eq!(editor.problems(name).as_array().unwrap().len(), problems, "{name}");
    }

    let document = json!({ "uri": "untitled:Untitled-1", "languageId": "g1", "version": 1, "text": "tick: mvo" });
    editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
    editor.problems("a.ib");
    assert_eq!(editor.diagnostics["untitled:Untitled-1"][0]["range"], range(0, 6, 9));
}

#[test]
fn requests_out_of_turn_or_of_no_known_shape_are_refused() {
    let mut editor = Editor::connect();
    assert_eq!(editor.request("textDocument/hover", json!({}))["error"]["code"], -32002);
    editor.request("initialize", json!({}));
    editor.notify("textDocument/didOpen", json!(3));
    assert_eq!(editor.request("textDocument/hover", json!({}))["error"]["code"], -32602);
    assert_eq!(editor.request("textDocument/paint", json!({}))["error"]["code"], -32601);

    assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(editor.request("workspace/symbol", json!({}))["error"]["code"], -32600);
    editor.notify("exit", Value::Null);
    assert!(editor.server.join().unwrap().is_ok());
}

#[test]
fn leaving_without_shutdown_or_sending_no_protocol_is_an_error() {
    assert!(matches!(serve(&b""[..], Vec::new()), Err(ServeError::NoShutdown)));
    assert!(matches!(serve(&b"hello\r\n\r\n"[..], Vec::new()), Err(ServeError::Connection(_))));
}

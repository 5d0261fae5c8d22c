use std::io::Write;
use std::process::Stdio;

use crate::*;

#[test]
fn the_language_server_talks_on_standard_input_and_output() {
    let sandbox = Sandbox::new();
    let document = r#"{"uri": "untitled:a", "languageId": "g1", "version": 1, "text": "tick: mvo 1 2"}"#;
    let messages = [
        r#""id": 1, "method": "initialize", "params": {"capabilities": {}}"#,
        &format!(r#""method": "textDocument/didOpen", "params": {{"textDocument": {document}}}"#),
        r#""id": 2, "method": "shutdown""#,
        r#""method": "exit""#,
    ];

    let mut command = sandbox.command(CARTWHEEL, "lsp --stdio");
    let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    for members in messages {
        let message = format!(r#"{{"jsonrpc": "2.0", {members}}}"#);
        write!(server.stdin.as_ref().unwrap(), "Content-Length: {}\r\n\r\n{message}", message.len()).unwrap();
    }
    drop(server.stdin.take());

    let output = server.wait_with_output().unwrap();
    assert!(output.status.success() && output.stdout.starts_with(b"Content-Length: "));
    assert_mentions(&text(&output.stdout), &["publishDiagnostics", "did you mean `mov`?"]);
}

//! Cartwheel's language server: the answers of [`cartwheel_language`] for any editor that speaks the
//! Language Server Protocol. `cartwheel lsp` is [`serve`] on standard input and output.
//!
//! ```
//! let frame = |json: &str| format!("Content-Length: {}\r\n\r\n{json}", json.len());
//! let input = [
//!     r#"{"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}}"#,
//!     r#"{"jsonrpc": "2.0", "id": 2, "method": "shutdown"}"#,
//!     r#"{"jsonrpc": "2.0", "method": "exit"}"#,
//! ];
//!
//! let mut output = Vec::new();
//! cartwheel_lsp::serve(std::io::Cursor::new(input.map(frame).concat()), &mut output)?;
//! assert!(String::from_utf8_lossy(&output).contains("hoverProvider"));
//! # Ok::<(), cartwheel_lsp::ServeError>(())
//! ```

#![forbid(unsafe_code)]

mod answers;
mod places;
mod server;
mod workspace;

use std::io::{self, BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use lsp_server::Message;

use crate::server::{Server, Stage};

/// How long typing has to pause before the program is built again.
const PAUSE: Duration = Duration::from_millis(50);

/// Why the server stopped before it was asked to.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ServeError {
    /// A message could not be read or written.
    #[error("the connection to the editor failed: {0}")]
    Connection(#[from] io::Error),
    /// The protocol counts this as a failure.
    #[error("the editor left without asking the language server to shut down")]
    NoShutdown,
}

/// Answers one editor until it sends `exit` or closes `input`.
pub fn serve(input: impl Read + Send + 'static, mut output: impl Write) -> Result<(), ServeError> {
    let messages = read_on_thread(input);
    let mut server = Server::new(&mut output);
    loop {
        let patience = if server.has_changes() { PAUSE } else { Duration::MAX };
        match messages.recv_timeout(patience) {
            Ok(Ok(Message::Notification(notification))) if notification.method == "exit" => break,
            Ok(message) => server.handle(message?)?,
            Err(RecvTimeoutError::Timeout) => server.publish_diagnostics()?,
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    if server.stage == Stage::ShutDown { Ok(()) } else { Err(ServeError::NoShutdown) }
}

/// With messages waiting in a channel, a burst of changes leads to one build.
fn read_on_thread(input: impl Read + Send + 'static) -> Receiver<io::Result<Message>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut input = BufReader::new(input);
        while let Some(message) = Message::read(&mut input).transpose() {
            let is_last = message.is_err();
            if sender.send(message).is_err() || is_last {
                break;
            }
        }
    });
    receiver
}

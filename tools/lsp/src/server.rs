//! The protocol's conversation: which message leads to what.

use std::collections::BTreeSet;
use std::io::{self, Write};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::request::{self as asked, Request as _};
use serde_json::{Value, from_value, json};

use crate::answers;
use crate::workspace::Workspace;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Uninitialized,
    Running,
    ShutDown,
}

/// A result, or the code and the message of an error.
type Answer = Result<Value, (ErrorCode, String)>;

pub struct Server<'a, W> {
    output: &'a mut W,
    pub stage: Stage,
    workspace: Workspace,
    /// Whether the editor can be asked to tell of files that change on disk.
    can_watch: bool,
    /// Whether something has changed since the diagnostics were published.
    has_changes: bool,
    /// The URIs that the editor has diagnostics for, which have to be taken back when they no longer hold.
    published: BTreeSet<String>,
}

impl<'a, W: Write> Server<'a, W> {
    pub fn new(output: &'a mut W) -> Self {
        let (stage, workspace) = (Stage::Uninitialized, Workspace::new());
        Self { output, stage, workspace, can_watch: false, has_changes: false, published: BTreeSet::new() }
    }

    pub fn has_changes(&self) -> bool {
        self.has_changes
    }

    pub fn handle(&mut self, message: Message) -> io::Result<()> {
        match message {
            Message::Request(Request { id, method, params }) => {
                self.publish_diagnostics()?;
                let response = match self.answer(&method, params) {
                    Ok(result) => Response::new_ok(id, result),
                    Err((code, message)) => Response::new_err(id, code as i32, message),
                };
                self.send(response)
            }
            Message::Notification(_) if self.stage != Stage::Running => Ok(()),
            Message::Notification(notification) if notification.method == told::Initialized::METHOD => {
                self.ask_to_watch()
            }
            Message::Notification(Notification { method, params }) => {
                // There is no way to refuse a notification, so one that is malformed is passed over.
                if self.take_in(&method, params).unwrap_or(false) {
                    self.workspace.forget_analyses();
                    self.has_changes = true;
                }
                Ok(())
            }
            Message::Response(_) => Ok(()),
        }
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(self.output)
    }

    fn answer(&mut self, method: &str, params: Value) -> Answer {
        match (self.stage, method) {
            (Stage::Uninitialized, asked::Initialize::METHOD) => Ok(self.initialize(&params)),
            (Stage::Uninitialized, _) => Err((ErrorCode::ServerNotInitialized, "`initialize` comes first".to_owned())),
            (Stage::ShutDown, _) => Err((ErrorCode::InvalidRequest, "the server is shut down".to_owned())),
            (_, asked::Shutdown::METHOD) => {
                // An editor may kill the server next, so the workspace's temporary files go now.
                (self.stage, self.workspace) = (Stage::ShutDown, Workspace::new());
                Ok(Value::Null)
            }
            (_, asked::Completion::METHOD) => self.ask::<asked::Completion>(params, answers::completion),
            (_, asked::HoverRequest::METHOD) => self.ask::<asked::HoverRequest>(params, answers::hover),
            (_, asked::SignatureHelpRequest::METHOD) => {
                self.ask::<asked::SignatureHelpRequest>(params, answers::signature)
            }
            (_, asked::GotoDefinition::METHOD) => self.ask::<asked::GotoDefinition>(params, answers::definition),
            (_, asked::DocumentSymbolRequest::METHOD) => {
                self.ask::<asked::DocumentSymbolRequest>(params, answers::symbols)
            }
            (_, asked::WorkspaceSymbolRequest::METHOD) => {
                self.ask::<asked::WorkspaceSymbolRequest>(params, answers::workspace_symbols)
            }
            _ => Err((ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
        }
    }

    fn ask<R: asked::Request>(&self, params: Value, answer: fn(&Workspace, R::Params) -> R::Result) -> Answer {
        let params = from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))?;
        serde_json::to_value(answer(&self.workspace, params))
            .map_err(|error| (ErrorCode::InternalError, error.to_string()))
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.stage = Stage::Running;
        self.can_watch = params["capabilities"]["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] == true;
        json!({
            "serverInfo": { "name": "cartwheel", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "textDocumentSync": { "openClose": true, "change": lsp_types::TextDocumentSyncKind::FULL, "save": true },
                "completionProvider": { "triggerCharacters": ["#", "$", ".", "<", "\"", "/"] },
                "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
                "hoverProvider": true,
                "definitionProvider": true,
                "documentSymbolProvider": true,
                "workspaceSymbolProvider": true,
            },
        })
    }

    /// Any file may be an asset, and so a part of a program.
    fn ask_to_watch(&mut self) -> io::Result<()> {
        if !self.can_watch {
            return Ok(());
        }
        let (method, watchers) = (told::DidChangeWatchedFiles::METHOD, json!([{ "globPattern": "**/*.*" }]));
        let registration = json!({ "id": "files", "method": method, "registerOptions": { "watchers": watchers } });
        let params = json!({ "registrations": [registration] });
        self.send(Request::new("watch".to_owned().into(), asked::RegisterCapability::METHOD.to_owned(), params))
    }

    /// Tells whether the notification was of a change.
    fn take_in(&mut self, method: &str, params: Value) -> serde_json::Result<bool> {
        match method {
            told::DidOpenTextDocument::METHOD => {
                let opened: lsp_types::DidOpenTextDocumentParams = from_value(params)?;
                self.workspace.open(opened.text_document);
            }
            told::DidChangeTextDocument::METHOD => {
                let lsp_types::DidChangeTextDocumentParams { text_document, content_changes } = from_value(params)?;
                self.workspace.change(&text_document.uri, text_document.version, content_changes);
            }
            told::DidCloseTextDocument::METHOD => {
                let closed: lsp_types::DidCloseTextDocumentParams = from_value(params)?;
                self.workspace.documents.remove(closed.text_document.uri.as_str());
            }
            told::DidSaveTextDocument::METHOD | told::DidChangeWatchedFiles::METHOD => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Builds the programs and tells the editor their problems, if anything has changed.
    pub fn publish_diagnostics(&mut self) -> io::Result<()> {
        if !std::mem::take(&mut self.has_changes) {
            return Ok(());
        }
        self.workspace.analyse();
        let mut by_file = answers::diagnostics(&self.workspace);
        for earlier in std::mem::replace(&mut self.published, by_file.keys().cloned().collect()) {
            by_file.entry(earlier).or_default();
        }

        for (uri, diagnostics) in by_file {
            let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
            if let Some(document) = self.workspace.documents.get(&uri) {
                params["version"] = document.version.into();
            }
            self.send(Notification::new(told::PublishDiagnostics::METHOD.to_owned(), params))?;
        }
        Ok(())
    }
}

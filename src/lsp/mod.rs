//! The language server: wrong words as diagnostics, and suggestions as quick fixes.

mod buffer;
mod client;
mod positions;
mod protocol;
mod server;
mod speller;

use std::io;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, channel};
use std::thread;

use lsp_server::{ErrorCode, Message, Request};
use serde_json::{Value, json};

use crate::{Checker, Error, Result};
use client::{refuse, respond};
use protocol::{INCREMENTAL_SYNC, PositionEncoding, path_of};
use server::{ADD_WORD, Server};

enum Phase {
    Starting(Vec<Checker>),
    Serving(Server),
    ShutDown,
}

/// Serves one client on standard input and output. Fails if the client breaks the protocol, or
/// leaves without asking for a shutdown.
pub(crate) fn serve(checkers: Vec<Checker>) -> Result<()> {
    let (messages, mut phase) = (read_messages(), Phase::Starting(checkers));
    while let Some(message) = phase.next_message(&messages) {
        match (message.map_err(Error::invalid)?, &mut phase) {
            (Message::Notification(notification), _) if notification.method == "exit" => break,
            (Message::Notification(notification), Phase::Serving(server)) => {
                server.notice(notification)
            }
            (Message::Request(request), _) => phase.answer(request),
            _ => {}
        }
    }
    match phase {
        Phase::ShutDown => Ok(()),
        _ => Err(Error::invalid("the editor left without a shutdown")),
    }
}

/// Reads on a thread of its own, so that it shows whether more messages wait.
fn read_messages() -> Receiver<io::Result<Message>> {
    let (sender, receiver) = channel();
    thread::spawn(move || {
        let mut messages =
            std::iter::from_fn(|| Message::read(&mut io::stdin().lock()).transpose());
        messages.try_for_each(|message| sender.send(message).ok())
    });
    receiver
}

impl Phase {
    /// Documents are checked only when no message waits, so quick typing never builds up a queue.
    fn next_message<T>(&mut self, messages: &Receiver<T>) -> Option<T> {
        messages.try_recv().ok().or_else(|| {
            if let Self::Serving(server) = self {
                server.publish_diagnostics();
            }
            messages.recv().ok()
        })
    }

    fn answer(&mut self, request: Request) {
        match (&mut *self, request.method.as_str()) {
            (Self::Starting(checkers), "initialize") => {
                let (encoding, folders) =
                    (position_encoding(&request.params), workspace_folders(&request.params));
                *self = Self::Serving(Server::new(std::mem::take(checkers), encoding, folders));
                respond(request.id, description(encoding));
            }
            (Self::Starting(_), _) => {
                refuse(request.id, ErrorCode::ServerNotInitialized, "initialize comes first")
            }
            (Self::Serving(_), "shutdown") => {
                *self = Self::ShutDown;
                respond(request.id, Value::Null);
            }
            (Self::Serving(server), _) => server.answer(request),
            (Self::ShutDown, _) => {
                refuse(request.id, ErrorCode::InvalidRequest, "the server is shut down")
            }
        }
    }
}

/// The first that the client offers. All clients have UTF-16.
fn position_encoding(parameters: &Value) -> PositionEncoding {
    let offered = parameters["capabilities"]["general"]["positionEncodings"].as_array();
    let mut names = offered.into_iter().flatten().filter_map(Value::as_str);
    names.find_map(PositionEncoding::named).unwrap_or(PositionEncoding::Utf16)
}

fn workspace_folders(parameters: &Value) -> Vec<PathBuf> {
    let folders = parameters["workspaceFolders"].as_array().into_iter().flatten();
    let uris = folders.map(|folder| &folder["uri"]).chain([&parameters["rootUri"]]);
    uris.filter_map(|uri| path_of(uri.as_str()?)?.canonicalize().ok()).collect()
}

fn description(encoding: PositionEncoding) -> Value {
    json!({
        "serverInfo": { "name": "phifst", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": encoding,
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL_SYNC, "save": true },
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "executeCommandProvider": { "commands": [ADD_WORD] },
        },
    })
}

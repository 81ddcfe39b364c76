//! The language server: wrong words as diagnostics, and suggestions as quick fixes.

mod buffer;
mod positions;
mod protocol;
mod server;
mod speller;

use lsp_server::{Connection, ErrorCode, Message, Response};
use serde_json::{Value, json};

use crate::{Checker, Error, Result};
use protocol::{INCREMENTAL_SYNC, PositionEncoding, path_of};
use server::{ADD_WORD, Server};

/// Serves one client on standard input and output. Fails if the client breaks the protocol, or
/// leaves without asking for a shutdown.
pub(crate) fn serve(checkers: Vec<Checker>) -> Result<()> {
    let (connection, threads) = Connection::stdio();
    let (id, parameters) = connection.initialize_start().map_err(Error::invalid)?;
    let encoding = position_encoding(&parameters);
    connection.initialize_finish(id, description(encoding)).map_err(Error::invalid)?;
    // If the client has gone, the loop ends for want of messages.
    let send = |message: Message| drop(connection.sender.send(message));
    let mut server = Server::new(checkers, encoding, workspace_folders(&parameters), &send);

    let mut is_shut_down = false;
    while let Some(message) = next_message(&connection, &mut server) {
        match message {
            Message::Notification(notification) if notification.method == "exit" => break,
            Message::Notification(notification) => server.notice(notification),
            Message::Request(request) if is_shut_down => {
                let (code, cause) = (ErrorCode::InvalidRequest as i32, "the server is shut down");
                send(Response::new_err(request.id, code, cause.to_owned()).into());
            }
            Message::Request(request) if request.method == "shutdown" => {
                is_shut_down = true;
                send(Response::new_ok(request.id, ()).into());
            }
            Message::Request(request) => server.answer(request),
            Message::Response(_) => {}
        }
    }
    drop(server);
    drop(connection);
    threads.join().map_err(Error::invalid)?;
    if is_shut_down { Ok(()) } else { Err(Error::invalid("the editor left without a shutdown")) }
}

/// Documents are checked only when no message waits, so quick typing never builds up a queue.
fn next_message(connection: &Connection, server: &mut Server) -> Option<Message> {
    connection.receiver.try_recv().ok().or_else(|| {
        server.publish_diagnostics();
        connection.receiver.recv().ok()
    })
}

/// The first that the client offers. All clients have UTF-16.
fn position_encoding(parameters: &Value) -> PositionEncoding {
    let offered = parameters["capabilities"]["general"]["positionEncodings"].as_array();
    let mut names = offered.into_iter().flatten().filter_map(Value::as_str);
    names.find_map(PositionEncoding::named).unwrap_or(PositionEncoding::Utf16)
}

fn workspace_folders(parameters: &Value) -> Vec<std::path::PathBuf> {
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

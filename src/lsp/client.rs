//! Messages to the editor. One that cannot be written is dropped: the editor has gone, and the
//! server ends with its input.

use std::fmt::Display;
use std::io::{self, Write};

use lsp_server::{ErrorCode, Message, RequestId, Response};
use serde::Serialize;
use serde_json::{Value, json};

use super::protocol::{Diagnostic, ERROR};
use crate::Error;

pub(super) fn respond(id: RequestId, result: Value) {
    let _ = Message::from(Response::new_ok(id, result)).write(&mut io::stdout().lock());
}

pub(super) fn refuse(id: RequestId, code: ErrorCode, cause: impl Display) {
    let response = Response::new_err(id, code as i32, cause.to_string());
    let _ = Message::from(response).write(&mut io::stdout().lock());
}

pub(super) fn publish(uri: &str, version: Option<i64>, diagnostics: &[Diagnostic]) {
    #[derive(Serialize)]
    struct Parameters<'a> {
        uri: &'a str,
        #[serde(skip_serializing_if = "Option::is_none")]
        version: Option<i64>,
        diagnostics: &'a [Diagnostic],
    }
    let _ = notify("textDocument/publishDiagnostics", Parameters { uri, version, diagnostics });
}

pub(super) fn show_error(error: Error) {
    let _ = notify(
        "window/showMessage",
        json!({ "type": ERROR, "message": format!("phifst: {error}") }),
    );
}

/// lsp-server's own notification holds a tree of JSON values, which for thousands of diagnostics
/// takes longer to build than the check does.
fn notify(method: &str, params: impl Serialize) -> io::Result<()> {
    #[derive(Serialize)]
    struct Notification<'a, T> {
        jsonrpc: &'a str,
        method: &'a str,
        params: T,
    }
    let body = serde_json::to_vec(&Notification { jsonrpc: "2.0", method, params })?;
    let mut out = io::stdout().lock();
    write!(out, "Content-Length: {}\r\n\r\n", body.len())?;
    out.write_all(&body).and_then(|()| out.flush())
}

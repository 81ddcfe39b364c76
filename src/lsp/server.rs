//! The open documents, and the answers to the client's messages.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use lsp_server::{ErrorCode, Notification, Request};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::buffer::{Buffer, Fixes};
use super::client::{publish, refuse, respond, show_error};
use super::protocol::{DocumentParameters, PositionEncoding};
use super::speller::{Speller, add_word};
use crate::project::Project;
use crate::{Checker, Error, ErrorKind, Model, Result};

/// Its arguments are a document's URI and a word.
pub(super) const ADD_WORD: &str = "phifst.addWord";

pub(super) struct Server {
    checkers: Vec<Checker>,
    models: Vec<Model>,
    encoding: PositionEncoding,
    workspace_folders: Vec<PathBuf>,
    /// By their URIs.
    buffers: HashMap<String, Buffer>,
    /// By their projects' roots.
    spellers: HashMap<Option<PathBuf>, Speller>,
}

impl Server {
    pub(super) fn new(
        checkers: Vec<Checker>,
        encoding: PositionEncoding,
        workspace_folders: Vec<PathBuf>,
    ) -> Self {
        let models = checkers.iter().map(|checker| checker.model().clone()).collect();
        let (buffers, spellers) = Default::default();
        Self { checkers, models, encoding, workspace_folders, buffers, spellers }
    }

    pub(super) fn notice(&mut self, Notification { method, params }: Notification) {
        let Some(event) = method.strip_prefix("textDocument/") else { return };
        let DocumentParameters { text_document, content_changes, .. } = match parsed(params) {
            Ok(parameters) => parameters,
            Err(error) => return show_error(error),
        };
        let uri = text_document.uri.clone();
        match (event, self.buffers.get_mut(&uri)) {
            ("didOpen", _) => {
                let mut buffer = Buffer::new(text_document, self.encoding);
                buffer.root = self.root_for(buffer.path.as_deref());
                self.buffers.insert(uri, buffer);
            }
            ("didChange", Some(buffer)) => {
                buffer.version = text_document.version;
                content_changes.into_iter().for_each(|change| buffer.change(change));
            }
            ("didClose", Some(_)) => {
                self.buffers.remove(&uri);
                publish(&uri, None, &[]);
            }
            _ => {}
        }
    }

    pub(super) fn answer(&mut self, Request { id, method, params }: Request) {
        let outcome = match method.as_str() {
            "textDocument/codeAction" => self.code_actions(params),
            "workspace/executeCommand" => self.execute(params),
            _ => return refuse(id, ErrorCode::MethodNotFound, format!("there is no {method}")),
        };
        match outcome {
            Ok(result) => respond(id, result),
            Err(error) if error.kind() == ErrorKind::Usage => {
                refuse(id, ErrorCode::InvalidParams, error)
            }
            Err(error) => refuse(id, ErrorCode::RequestFailed, error),
        }
    }

    /// Checks each document that has changed, or whose project has.
    pub(super) fn publish_diagnostics(&mut self) {
        self.spellers.retain(|_, speller| !speller.is_outdated());
        for buffer in self.buffers.values_mut() {
            if !self.spellers.contains_key(&buffer.root) {
                buffer.forget_verdicts();
            }
        }
        for (uri, buffer) in self.buffers.iter_mut().filter(|(_, buffer)| buffer.is_stale) {
            let speller = self.spellers.entry(buffer.root.clone()).or_insert_with_key(|root| {
                Speller::new(&self.checkers, root.as_deref(), show_error)
            });
            let diagnostics = buffer.check(speller, &self.models);
            publish(uri, buffer.version, &diagnostics);
        }
    }

    /// Where `check` would look for the words of the file at `path`, or else where it would find
    /// them once they are there.
    fn root_for(&self, path: Option<&Path>) -> Option<PathBuf> {
        let Some(folder) = path.and_then(Path::parent) else {
            let workspace = self.workspace_folders.first()?;
            return Some(Project::root_of(workspace).unwrap_or(workspace).to_owned());
        };
        let workspace =
            self.workspace_folders.iter().find(|workspace| folder.starts_with(workspace));
        Some(
            Project::root_of(folder)
                .or(workspace.map(PathBuf::as_path))
                .unwrap_or(folder)
                .to_owned(),
        )
    }

    fn code_actions(&mut self, parameters: Value) -> Result<Value> {
        let DocumentParameters { text_document, range, .. } = parsed(parameters)?;
        let (uri, span) =
            (text_document.uri, range.ok_or_else(|| Error::usage("no range is given"))?);
        self.publish_diagnostics();
        let Some(buffer) = self.buffers.get(&uri) else { return Ok(json!([])) };
        let Some(speller) = self.spellers.get_mut(&buffer.root) else { return Ok(json!([])) };
        let Some(fixes) = buffer.fixes(span, speller)? else { return Ok(json!([])) };
        let Fixes { word, diagnostic, replacements } = fixes;

        let mut actions = Vec::new();
        for (suggestion, edits) in replacements {
            let edits =
                edits.into_iter().map(|(range, text)| json!({ "range": range, "newText": text }));
            actions.push(json!({
                "title": format!("Change to {suggestion}"),
                "kind": "quickfix",
                "diagnostics": [diagnostic],
                "isPreferred": actions.is_empty(),
                "edit": { "changes": { &uri: Value::from_iter(edits) } },
            }));
        }
        if buffer.root.is_some() {
            let title = format!("Add {word} to the project's words");
            let command = json!({ "title": title, "command": ADD_WORD, "arguments": [uri, word] });
            actions.push(json!({ "title": title, "kind": "quickfix", "diagnostics": [diagnostic], "command": command }));
        }
        Ok(actions.into())
    }

    fn execute(&mut self, mut parameters: Value) -> Result<Value> {
        if parameters.get("command").is_none_or(|command| command != ADD_WORD) {
            return Err(Error::usage(format!("the only command is {ADD_WORD}")));
        }
        let (uri, word): (String, String) = parsed(parameters["arguments"].take())?;
        if word.trim().is_empty() || word.contains(char::is_control) {
            return Err(Error::usage(format!("{word:?} is not a word")));
        }
        let root = self.buffers.get(&uri).and_then(|buffer| buffer.root.as_ref());
        let root = root.ok_or_else(|| Error::usage(format!("{uri} is not open in any project")))?;
        add_word(&Project::words_file(root), &word).map(|()| Value::Null)
    }
}

fn parsed<T: DeserializeOwned>(parameters: Value) -> Result<T> {
    serde_json::from_value(parameters).map_err(Error::usage)
}

//! The parts of the Language Server Protocol that are used.

use std::path::PathBuf;

use percent_encoding::percent_decode_str;
use serde::{Deserialize, Serialize};

/// What the client counts a position's `character` in.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
pub(super) enum PositionEncoding {
    #[serde(rename = "utf-8")]
    Utf8,
    #[serde(rename = "utf-16")]
    Utf16,
    #[serde(rename = "utf-32")]
    Utf32,
}

impl PositionEncoding {
    pub(super) fn named(name: &str) -> Option<Self> {
        match name {
            "utf-8" => Some(Self::Utf8),
            "utf-16" => Some(Self::Utf16),
            "utf-32" => Some(Self::Utf32),
            _ => None,
        }
    }

    pub(super) fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

/// Both are counted from 0.
#[derive(Clone, Copy, Default, Deserialize, Serialize)]
pub(super) struct Position {
    pub(super) line: usize,
    pub(super) character: usize,
}

#[derive(Clone, Copy, Deserialize, Serialize)]
pub(super) struct Span {
    pub(super) start: Position,
    pub(super) end: Position,
}

#[derive(Serialize)]
pub(super) struct Diagnostic {
    range: Span,
    severity: u8,
    source: &'static str,
    message: String,
}

impl Diagnostic {
    pub(super) fn new(range: Span, severity: u8, message: String) -> Self {
        Self { range, severity, source: "phifst", message }
    }
}

/// The severity of a diagnostic, and the type of a message for the user.
pub(super) const ERROR: u8 = 1;
pub(super) const INFORMATION: u8 = 3;
/// The client sends only what has changed in a document.
pub(super) const INCREMENTAL_SYNC: u8 = 2;

/// The parameters of any message about a document. Each message has only some of them.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct DocumentParameters {
    pub(super) text_document: TextDocument,
    #[serde(default)]
    pub(super) content_changes: Vec<ContentChange>,
    pub(super) range: Option<Span>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct TextDocument {
    pub(super) uri: String,
    pub(super) version: Option<i64>,
    #[serde(default)]
    pub(super) language_id: String,
    #[serde(default)]
    pub(super) text: String,
}

#[derive(Deserialize)]
pub(super) struct ContentChange {
    /// Without it, the text is the whole document.
    pub(super) range: Option<Span>,
    pub(super) text: String,
}

/// The path of a `file:` URI on this machine.
pub(super) fn path_of(uri: &str) -> Option<PathBuf> {
    let path = uri.strip_prefix("file://")?;
    let path = percent_decode_str(path.strip_prefix("localhost").unwrap_or(path));
    let path = path.decode_utf8().ok()?;
    // On Windows a drive's letter follows the first slash.
    let path = PathBuf::from(if cfg!(windows) { path.strip_prefix('/')? } else { &path });
    path.is_absolute().then_some(path)
}

//! The prose of a marked-up text, and a client's own changes written back into it.
//!
//! Neither route searches. Between them a client can have the prose normalized in pieces of any
//! size, and have a person decide.

use std::ops::Range;

use axum::Json;
use axum::response::{IntoResponse, Response};
use serde::{Deserialize, Serialize};

use super::extract::FromBody;
use super::integer::Integer;
use super::target::Target;
use crate::prose::document::WholeDocument;
use crate::server::refusal::Refusal;
use crate::text::offsets::{Cursor, Position};
use crate::{DocumentOptions, DocumentWarning, Error, Markup, Model, Result, TeiOutput};

/// Aligning a word with its new spelling takes quadratic time.
const LONGEST_CHANGE_BYTES: usize = 1024;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::server) struct ProseRequest {
    text: String,
    markup: Markup,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::server) struct RewriteRequest {
    text: String,
    markup: Markup,
    #[serde(default)]
    tei: TeiOutput,
    changes: Vec<Change>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Change {
    /// The word's place in the prose.
    utf16: Range<Integer>,
    output: String,
}

#[derive(Serialize)]
struct Prose {
    prose: String,
    /// In UTF-16 code units.
    settled: Vec<Range<usize>>,
    warnings: Vec<DocumentWarning>,
}

#[derive(Serialize)]
struct Rewritten {
    output: String,
    warnings: Vec<DocumentWarning>,
}

pub(in crate::server) async fn prose(
    target: Target,
    FromBody(ProseRequest { text, markup }): FromBody<ProseRequest>,
) -> Result<Response, Refusal> {
    let (model, size) = (target.model.clone(), text.len());
    let work = move || -> Result<Response> {
        let document = read(&text, markup, TeiOutput::Replace, &model)?;
        let prose = document.prose();
        let mut cursor = Cursor::new(&prose, Position::default());
        let settled = document.settled().into_iter().map(|bytes| cursor.span(&bytes));
        let settled = settled.map(|place| place.start.utf16..place.end.utf16).collect();
        let warnings = Vec::from_iter(document.warning);
        Ok(Json(Prose { prose, settled, warnings }).into_response())
    };
    target.prepare(size, work).await?.map_err(Refusal::bad_request)
}

pub(in crate::server) async fn rewrite(
    target: Target,
    FromBody(RewriteRequest { text, markup, tei, changes }): FromBody<RewriteRequest>,
) -> Result<Response, Refusal> {
    let (model, size) = (target.model.clone(), text.len() + changes.len());
    let work = move || -> Result<Response> {
        let document = read(&text, markup, tei, &model)?;
        let changed = document.with_changes(in_bytes(&document.prose(), changes)?)?;
        Ok(Json(Rewritten { output: changed.output, warnings: changed.warnings }).into_response())
    };
    target.prepare(size, work).await?.map_err(Refusal::bad_request)
}

fn read(text: &str, markup: Markup, tei: TeiOutput, model: &Model) -> Result<WholeDocument> {
    if markup == Markup::Plain {
        return Err(Error::usage("a plain text is its own prose; this route is for markup"));
    }
    WholeDocument::read(text, DocumentOptions::new().markup(markup).tei(tei), model)
}

/// Fails unless the places are in order, apart, and between characters of `prose`.
fn in_bytes(prose: &str, changes: Vec<Change>) -> Result<Vec<(Range<usize>, String)>> {
    let (mut rest, mut passed) = (prose.chars(), 0);
    let mut seek = |Integer(utf16)| {
        while passed < utf16 {
            passed += rest.next()?.len_utf16() as u64;
        }
        (passed == utf16).then(|| prose.len() - rest.as_str().len())
    };
    let convert = |(index, Change { utf16, output })| {
        let fault = |cause: &str| Error::usage(format!("changes[{index}] {cause}"));
        let (start, end) = seek(utf16.start)
            .zip(seek(utf16.end))
            .ok_or_else(|| fault("is out of order, or not between characters of the prose"))?;
        if output.len().max(end - start) > LONGEST_CHANGE_BYTES {
            return Err(fault(&format!("has more than {LONGEST_CHANGE_BYTES} bytes")));
        }
        Ok((start..end, output))
    };
    changes.into_iter().enumerate().map(convert).collect()
}

//! Checking and normalizing running text.

use std::ops::Range;

use axum::Json;
use axum::response::{IntoResponse, Response};
use serde::Serialize;

use super::extract::FromBody;
use super::limits::search_request;
use super::target::{Answers, Target};
use crate::model::running_text::{APOSTROPHES, Place};
use crate::model::spelling::Speller;
use crate::server::refusal::Refusal;
use crate::server::scheduler::{Effort, Task};
use crate::{Error, Model, NormalizedWord, Normalizer, Options, Result, Status};

const DEFAULT_ALTERNATIVES: usize = 5;

search_request! {
    struct CheckRequest {
        text: String,
    }
}

search_request! {
    struct NormalizeRequest {
        text: String,
        #[serde(default)]
        threshold: f64,
    }
}

#[derive(Serialize)]
struct Checked {
    words: Vec<Span>,
}

#[derive(Serialize)]
struct Normalized {
    output: String,
    words: Vec<Span>,
}

#[derive(Serialize)]
struct Span {
    #[serde(flatten)]
    word: NormalizedWord,
    /// Where it stands in the units that JavaScript, Java and the Language Server Protocol count.
    utf16: Range<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

pub(in crate::server) async fn check(
    target: Target,
    FromBody(request): FromBody<CheckRequest>,
) -> Result<Response, Refusal> {
    let limits = request.limits();
    let options = limits.options(&target, DEFAULT_ALTERNATIVES)?;
    let task = Check { model: target.model.clone(), options };
    let places = crate::word_spans(&request.text).map(Place::from).collect();
    let respond = |_: &str, words| Json(Checked { words }).into_response();
    run_on_text(&target, task, request.text, places, limits.search_effort(&target)?, respond).await
}

pub(in crate::server) async fn normalize(
    target: Target,
    FromBody(request): FromBody<NormalizeRequest>,
) -> Result<Response, Refusal> {
    let (limits, threshold) = (request.limits(), request.threshold);
    let options = limits.options(&target, DEFAULT_ALTERNATIVES)?;
    let normalizer = Normalizer::new(&target.model).threshold(threshold);
    normalizer.check().map_err(Refusal::bad_request)?;
    let mut places = normalizer.places(&request.text);
    // The normalizer decides whether an apostrophe before a word belongs to it.
    for Place { bytes, .. } in places.iter_mut().filter(|place| !place.is_skipped) {
        let before = request.text[..bytes.start].strip_suffix(APOSTROPHES);
        bytes.start = before.map_or(bytes.start, str::len);
    }
    let task = Normalize { model: target.model.clone(), options, threshold };
    let respond = |text: &str, words: Vec<Span>| {
        Json(Normalized { output: rewritten(text, &words), words }).into_response()
    };
    run_on_text(&target, task, request.text, places, limits.search_effort(&target)?, respond).await
}

/// Does `task` for the words at `places` in `text`, and has `respond` write what it reports.
async fn run_on_text(
    target: &Target,
    task: impl Task<Answer = Report>,
    text: String,
    places: Vec<Place>,
    effort: Effort,
    respond: fn(&str, Vec<Span>) -> Response,
) -> Result<Response, Refusal> {
    // A skipped word goes as the empty one, which takes no search but counts towards the ceiling.
    let asked = |place: &Place| if place.is_skipped { "" } else { &text[place.bytes.clone()] };
    let words = places.iter().map(asked).map(str::to_owned).collect();
    target
        .run(task, words, effort, move |reports| respond(&text, spans(&text, &places, reports)))
        .await
}

fn spans(text: &str, places: &[Place], reports: Answers<'_, Report>) -> Vec<Span> {
    let (mut cursor, mut spans) = (Cursor { text, bytes: 0, chars: 0, utf16: 0 }, Vec::new());
    for (Place { bytes, is_skipped }, (_, report)) in places.iter().zip(reports) {
        let (start, input) = (bytes.start, &text[bytes.clone()]);
        match report {
            _ if *is_skipped => {
                spans.push(cursor.span(start, NormalizedWord::skipped(input), None))
            }
            Ok(Report { words }) => {
                spans.extend(words.iter().map(|word| cursor.span(start, word.clone(), None)));
            }
            Err(error) => spans.push(cursor.span(start, unsearched(input), Some(error))),
        }
    }
    spans
}

fn rewritten(text: &str, spans: &[Span]) -> String {
    let (mut output, mut bytes_done) = (String::with_capacity(text.len()), 0);
    for Span { word, .. } in spans {
        output.extend([&text[bytes_done..word.bytes.start], &word.output]);
        bytes_done = word.bytes.end;
    }
    output + &text[bytes_done..]
}

fn unsearched(input: &str) -> NormalizedWord {
    NormalizedWord::unchanged(input, Status::Truncated)
}

/// A place in a text in all three units. It only moves forward.
struct Cursor<'a> {
    text: &'a str,
    bytes: usize,
    chars: usize,
    utf16: usize,
}

impl Cursor<'_> {
    /// `word`, whose offsets count from the byte `origin`, with offsets in the whole text.
    fn span(&mut self, origin: usize, word: NormalizedWord, error: Option<&Error>) -> Span {
        let bytes = origin + word.bytes.start..origin + word.bytes.end;
        self.advance_to(bytes.start);
        let (first_char, first_unit) = (self.chars, self.utf16);
        self.advance_to(bytes.end);
        Span {
            word: NormalizedWord { bytes, chars: first_char..self.chars, ..word },
            utf16: first_unit..self.utf16,
            error: error.map(Error::to_string),
        }
    }

    fn advance_to(&mut self, bytes: usize) {
        let passed = &self.text[self.bytes..bytes];
        self.chars += passed.chars().count();
        self.utf16 += passed.encode_utf16().count();
        self.bytes = bytes;
    }
}

/// What there is to say about one word, or about its parts.
struct Report {
    words: Vec<NormalizedWord>,
}

impl Report {
    fn is_truncated(&self) -> bool {
        self.words.iter().any(|word| word.status == Status::Truncated)
    }
}

struct Check {
    model: Model,
    options: Options,
}

impl Task for Check {
    type Answer = Report;

    fn attempt(&self, word: &str, effort: Effort) -> Result<Report> {
        let verdicts = Speller::new(&self.model, effort.applied_to(&self.options)).check(word)?;
        let wrong = verdicts.into_iter().filter(|verdict| !verdict.is_right);
        Ok(Report { words: wrong.map(|verdict| verdict.word).collect() })
    }

    fn is_truncated(report: &Report) -> bool {
        report.is_truncated()
    }
}

struct Normalize {
    model: Model,
    options: Options,
    threshold: f64,
}

impl Task for Normalize {
    type Answer = Report;

    fn attempt(&self, word: &str, effort: Effort) -> Result<Report> {
        let normalizer = Normalizer::new(&self.model).options(effort.applied_to(&self.options));
        let letters = word.strip_prefix(APOSTROPHES).unwrap_or(word);
        let place = Place::from(word.len() - letters.len()..word.len());
        let words = normalizer.threshold(self.threshold).rewrite_at(word, [place], true)?.words;
        Ok(Report { words })
    }

    fn is_truncated(report: &Report) -> bool {
        report.is_truncated()
    }
}

//! Checking and normalizing running text.
//!
//! The library reads the text and decides. Only the searches in between are run here, so that they
//! take their turns and keep to the ceilings.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use axum::Json;
use axum::response::{IntoResponse, Response};
use serde::Serialize;

use super::extract::FromBody;
use super::integer::Integer;
use super::limits::search_request;
use super::target::Target;
use crate::prose::document::{PlacedWord, WholeDocument};
use crate::prose::{Candidates, Detail, Passage, Pipeline, Plan, Report, spliced};
use crate::server::refusal::Refusal;
use crate::server::scheduler::{Effort, Task};
use crate::text::offsets::{Cursor, Position};
use crate::{
    Checker, DocumentOptions, DocumentWarning, Markup, NormalizedWord, Normalizer, Result,
    TeiOutput,
};

const DEFAULT_ALTERNATIVES: usize = 5;

/// Declares a request with its own fields and those that both routes have.
macro_rules! text_request {
    (struct $name:ident { $($(#[$attribute:meta])* $field:ident: $type:ty,)* }) => {
        search_request! {
            struct $name with Integer {
                text: String,
                #[serde(default)]
                keep: Vec<String>,
                context: Option<bool>,
                markup: Option<Markup>,
                #[serde(default)]
                skip: Vec<String>,
                #[serde(default)]
                inline: Vec<String>,
                #[serde(default)]
                languages: Vec<String>,
                $($(#[$attribute])* $field: $type,)*
            }
        }

        impl $name {
            /// A text is plain unless the request says otherwise.
            fn document_options(&self) -> DocumentOptions {
                let options = DocumentOptions::new().markup(self.markup.unwrap_or(Markup::Plain));
                let options = self.skip.iter().fold(options, DocumentOptions::skip);
                let options = self.inline.iter().fold(options, DocumentOptions::inline);
                self.languages.iter().fold(options, DocumentOptions::language)
            }
        }
    };
}

text_request! {
    struct CheckRequest {
        #[serde(default)]
        real_words: bool,
    }
}

text_request! {
    struct NormalizeRequest {
        #[serde(default)]
        threshold: f64,
        #[serde(default)]
        exceptions: BTreeMap<String, String>,
        #[serde(default)]
        tei: TeiOutput,
        #[serde(default)]
        cert: bool,
        resp: Option<String>,
    }
}

#[derive(Serialize)]
struct Checked {
    words: Vec<Span>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<DocumentWarning>,
}

#[derive(Serialize)]
struct Normalized {
    output: String,
    words: Vec<Span>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<DocumentWarning>,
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
    let (options, effort) =
        (limits.options(&target, DEFAULT_ALTERNATIVES)?, limits.search_effort(&target)?);
    let checker = target.served.checker.clone().options(options).real_words(request.real_words);
    let mut checker = checker.context(request.context.unwrap_or(true));
    let size = request.text.len() + request.keep.iter().map(String::len).sum::<usize>();
    let prepare = move || {
        request.keep.iter().for_each(|word| checker.keep(word));
        let options = request.document_options();
        TextJob::new(checker, request.text, options)
    };
    run(&target, size, prepare, effort).await
}

pub(in crate::server) async fn normalize(
    target: Target,
    FromBody(request): FromBody<NormalizeRequest>,
) -> Result<Response, Refusal> {
    let limits = request.limits();
    let (options, effort) =
        (limits.options(&target, DEFAULT_ALTERNATIVES)?, limits.search_effort(&target)?);
    let normalizer = target.served.normalizer.clone().options(options).threshold(request.threshold);
    let normalizer = normalizer.context(request.context.unwrap_or(true));
    let listed = request.keep.iter().chain(request.exceptions.keys());
    let size = request.text.len() + listed.map(String::len).sum::<usize>();
    let prepare = move || {
        let normalizer =
            request.keep.iter().fold(normalizer, |normalizer, word| normalizer.keep(word));
        let add = |normalizer: Normalizer, (word, output): (String, String)| {
            normalizer.exception(&word, output)
        };
        let options = request.document_options();
        let options = options.tei(request.tei).cert(request.cert);
        let options = request.resp.into_iter().fold(options, DocumentOptions::resp);
        TextJob::new(request.exceptions.into_iter().fold(normalizer, add), request.text, options)
    };
    run(&target, size, prepare, effort).await
}

/// What the two routes differ in.
trait Route: Send + Sync + 'static {
    fn read(&mut self, text: &str) -> Result<Plan>;

    fn searches(&self) -> &Pipeline;

    fn respond(&self, text: &str, plan: &Plan, document: Option<&WholeDocument>) -> Response;
}

impl Route for Checker {
    fn read(&mut self, text: &str) -> Result<Plan> {
        self.plan(Passage::whole(text))
    }

    fn searches(&self) -> &Pipeline {
        self.pipeline()
    }

    fn respond(&self, text: &str, plan: &Plan, document: Option<&WholeDocument>) -> Response {
        let reports = self.decide(text, plan).0;
        let words = match document {
            Some(document) => spans(document.placed(reports)),
            None => spans(placed(text, reports)),
        };
        let warnings = Vec::from_iter(document.and_then(|document| document.warning.clone()));
        Json(Checked { words, warnings }).into_response()
    }
}

impl Route for Normalizer {
    fn read(&mut self, text: &str) -> Result<Plan> {
        self.plan(Passage::whole(text), Detail::Everything)
    }

    fn searches(&self) -> &Pipeline {
        self.pipeline()
    }

    fn respond(&self, text: &str, plan: &Plan, document: Option<&WholeDocument>) -> Response {
        let reports = self.decide(text, plan, Detail::Everything).0;
        let (output, words, warnings) = match document {
            Some(document) => {
                let rewritten = document.rewritten(reports);
                (rewritten.output, rewritten.words, rewritten.warnings)
            }
            None => {
                let output = spliced(text, reports.iter().map(|report| &report.word));
                (output, placed(text, reports), Vec::new())
            }
        };
        Json(Normalized { output, words: spans(words), warnings }).into_response()
    }
}

/// A text that has been read, and waits for its searches.
struct TextJob<R> {
    route: R,
    /// The request's text, or if that is marked up its prose.
    text: String,
    document: Option<WholeDocument>,
    plan: Plan,
}

impl<R: Route> TextJob<R> {
    fn new(mut route: R, mut text: String, options: DocumentOptions) -> Result<Arc<Self>> {
        let mut document = None;
        if options.markup == Some(Markup::Plain) {
            options.check(Markup::Plain)?;
        } else {
            let model = route.searches().model();
            text = document.insert(WholeDocument::read(&text, options, model)?).prose();
        }
        let plan = route.read(&text)?;
        Ok(Arc::new(Self { route, text, document, plan }))
    }
}

impl<R: Route> Task for Arc<TextJob<R>> {
    type Answer = Candidates;

    fn attempt(&self, word: &str, effort: Effort) -> Result<Candidates> {
        self.route.searches().search(word, |options| effort.applied_to(options))
    }

    fn is_truncated(candidates: &Candidates) -> bool {
        candidates.is_truncated()
    }
}

/// `size` is how many bytes `prepare` has to read.
async fn run<R: Route>(
    target: &Target,
    size: usize,
    prepare: impl FnOnce() -> Result<Arc<TextJob<R>>> + Send + 'static,
    effort: Effort,
) -> Result<Response, Refusal> {
    let job = target.prepare(size, prepare).await?.map_err(Refusal::bad_request)?;
    let (count, words) = (job.plan.word_count(), job.route.searches().open_words(&job.plan));
    let task = Arc::clone(&job);
    let respond = move |answers: Vec<(&str, &Result<Candidates>)>| {
        for (word, answer) in answers {
            job.route.searches().supply(word, || answer.clone().unwrap_or_else(Candidates::failed));
        }
        job.route.respond(&job.text, &job.plan, job.document.as_ref())
    };
    target.run_for(count, task, words, effort, respond).await
}

fn placed(text: &str, reports: Vec<Report>) -> Vec<PlacedWord> {
    let mut cursor = Cursor::new(text, Position::default());
    reports.into_iter().map(|report| (cursor.span(&report.word.bytes), report)).collect()
}

fn spans(words: Vec<PlacedWord>) -> Vec<Span> {
    let span = |(Range { start, end }, Report { word, error }): PlacedWord| Span {
        word,
        utf16: start.utf16..end.utf16,
        error: error.map(|error| error.to_string()),
    };
    words.into_iter().map(span).collect()
}

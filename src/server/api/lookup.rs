//! The best results for words.

use axum::Json;
use axum::response::{IntoResponse, Response};

use super::extract::{FromBody, FromQuery};
use super::integer::{Integer, QueryInteger};
use super::limits::{Limits, search_request};
use super::target::{Answers, Target};
use crate::formats::record::Record;
use crate::server::refusal::Refusal;
use crate::server::scheduler::{Effort, Task};
use crate::{Lookup, Model, Options, Result, Status};

search_request! {
    struct WordsRequest with Integer {
        words: Vec<String>,
        #[serde(default)]
        explain: bool,
    }
}

search_request! {
    struct WordRequest with QueryInteger {
        word: String,
        #[serde(default)]
        explain: bool,
    }
}

pub(in crate::server) async fn lookup(
    target: Target,
    FromBody(request): FromBody<WordsRequest>,
) -> Result<Response, Refusal> {
    look_up(&target, request.limits(), request.explain, request.words, |answers| {
        Json(answers.into_iter().map(record).collect::<Vec<_>>()).into_response()
    })
    .await
}

pub(in crate::server) async fn lookup_one(
    target: Target,
    FromQuery(request): FromQuery<WordRequest>,
) -> Result<Response, Refusal> {
    // The parser of queries puts this for whatever it cannot decode.
    if request.word.contains(char::REPLACEMENT_CHARACTER) {
        return Err(Refusal::bad_request("the word is not UTF-8"));
    }
    look_up(&target, request.limits(), request.explain, vec![request.word], |answers| {
        Json(record(answers[0])).into_response()
    })
    .await
}

async fn look_up(
    target: &Target,
    limits: Limits,
    explains: bool,
    words: Vec<String>,
    respond: fn(Answers<'_, Lookup>) -> Response,
) -> Result<Response, Refusal> {
    let model = target.model.clone();
    let options = limits.options(target, model.settings().defaults.k.unwrap_or(1))?;
    let task = LookUp { model, options: options.explain(explains) };
    target.run(task, words, limits.search_effort(target)?, respond).await
}

fn record<'a>((word, answer): (&'a str, &'a Result<Lookup>)) -> Record<'a, &'a Lookup> {
    Record::new(word, answer.as_ref())
}

struct LookUp {
    model: Model,
    options: Options,
}

impl Task for LookUp {
    type Answer = Lookup;

    fn attempt(&self, word: &str, effort: Effort) -> Result<Lookup> {
        self.model.lookup_with(word, &effort.applied_to(&self.options))
    }

    fn is_truncated(lookup: &Lookup) -> bool {
        lookup.status == Status::Truncated
    }
}

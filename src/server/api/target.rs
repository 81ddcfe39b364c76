//! The model that a request is for, and putting its words to that model.

use std::sync::Arc;
use std::time::Instant;

use axum::extract::{FromRequestParts, Path};
use axum::http::StatusCode;
use axum::http::request::Parts;
use axum::response::Response;
use hashbrown::HashMap;

use crate::formats::text::quoted;
use crate::server::catalog::Served;
use crate::server::metrics::WordCounts;
use crate::server::refusal::Refusal;
use crate::server::scheduler::{Effort, Job, Task};
use crate::server::{Ceilings, Service};
use crate::{Model, Result};

/// The answer for more words than this may take long to write, so no async thread does it.
const FEW_WORDS: usize = 16;
/// The same for reading a text.
const FEW_BYTES: usize = 512;

/// The words of a request in their order, each with its answer.
pub(super) type Answers<'a, Answer> = Vec<(&'a str, &'a Result<Answer>)>;

/// The model that the path names, as it was when the request arrived.
pub(in crate::server) struct Target {
    pub(super) model: Model,
    pub(super) served: Arc<Served>,
    name: String,
    service: Arc<Service>,
}

impl FromRequestParts<Arc<Service>> for Target {
    type Rejection = Refusal;

    async fn from_request_parts(
        parts: &mut Parts,
        service: &Arc<Service>,
    ) -> Result<Self, Refusal> {
        let path = Path::<String>::from_request_parts(parts, service).await;
        let Path(name) = path.map_err(|_| Refusal::bad_request("the model's name is not UTF-8"))?;
        let entry = service.catalog.find(&name).ok_or_else(|| {
            let cause = format!("there is no model {}; /v1/models lists them", quoted(&name));
            Refusal::new(StatusCode::NOT_FOUND, cause)
        })?;
        let served = entry.served();
        Ok(Self { model: served.model.clone(), served, name, service: Arc::clone(service) })
    }
}

impl Target {
    pub(super) fn ceilings(&self) -> &Ceilings {
        &self.service.config.ceilings
    }

    /// Does `work`, which reads `bytes` of the request.
    pub(super) async fn prepare<Output: Send + 'static>(
        &self,
        bytes: usize,
        work: impl FnOnce() -> Output + Send + 'static,
    ) -> Result<Output, Refusal> {
        if bytes <= FEW_BYTES {
            return Ok(work());
        }
        let _place = self.service.scheduler.admit()?;
        self.service.scheduler.run(work).await
    }

    /// Does `task` once for each distinct word, and has `respond` write the answers.
    pub(super) async fn run<T: Task>(
        &self,
        task: T,
        words: Vec<String>,
        effort: Effort,
        respond: impl FnOnce(Answers<'_, T::Answer>) -> Response + Send + 'static,
    ) -> Result<Response, Refusal> {
        self.run_for(words.len(), task, words, effort, respond).await
    }

    /// As [`run`](Self::run) for a request of `count` words, of which only `words` need a search.
    pub(super) async fn run_for<T: Task>(
        &self,
        count: usize,
        task: T,
        words: Vec<String>,
        effort: Effort,
        respond: impl FnOnce(Answers<'_, T::Answer>) -> Response + Send + 'static,
    ) -> Result<Response, Refusal> {
        let most = self.ceilings().words;
        if count > most {
            let cause =
                format!("the request has {count} words, and this server takes {most} at most");
            return Err(Refusal::too_large(cause));
        }
        let Service { scheduler, metrics, .. } = &*self.service;
        let _place = scheduler.admit()?;
        let deadline = Instant::now() + self.ceilings().request_time;
        let (distinct, indexes) = distinct(&words);
        let answers = scheduler.search(Job { task, words: distinct, effort, deadline }).await?;
        metrics.count_words(&self.name, outcomes::<T>(&answers));
        let write = move || {
            let answers = indexes.iter().map(|&index| &answers[index]);
            respond(words.iter().map(String::as_str).zip(answers).collect())
        };
        if count <= FEW_WORDS { Ok(write()) } else { scheduler.run(write).await }
    }
}

/// The distinct words, and for each of `words` its index among them.
fn distinct(words: &[String]) -> (Vec<String>, Vec<usize>) {
    let (mut distinct, mut seen) = (Vec::new(), HashMap::new());
    let indexes = words.iter().map(|word| {
        *seen.entry(word).or_insert_with(|| {
            distinct.push(word.clone());
            distinct.len() - 1
        })
    });
    let indexes = indexes.collect();
    (distinct, indexes)
}

fn outcomes<T: Task>(answers: &[Result<T::Answer>]) -> WordCounts {
    let mut counts = WordCounts::default();
    for answer in answers {
        match answer {
            Ok(answer) if T::is_truncated(answer) => counts.truncated += 1,
            Ok(_) => counts.answered += 1,
            Err(_) => counts.failed += 1,
        }
    }
    counts
}

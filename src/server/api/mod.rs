//! The routes under /v1.

mod extract;
mod integer;
mod limits;
mod lookup;
mod markup;
mod pathsum;
mod target;
mod text;

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use serde_json::{Value, json};

pub(super) use lookup::{lookup, lookup_one};
pub(super) use markup::{prose, rewrite};
pub(super) use pathsum::pathsum;
pub(super) use text::{check, normalize};

use super::Service;

pub(super) async fn models(State(service): State<Arc<Service>>) -> Json<Value> {
    let models = service.catalog.entries().iter().map(|entry| {
        let model = &entry.served().model;
        let stages: Vec<&str> = model.stage_names().collect();
        json!({ "name": entry.name, "description": model.description(), "stages": stages })
    });
    let spellers = service.catalog.entries().iter().filter(|entry| {
        let model = &entry.served().model;
        model.has_lexicon() && !model.roles().changes_listed_words
    });
    let ceilings = service.config.ceilings;
    Json(json!({
        "models": models.collect::<Vec<_>>(),
        "spellers": spellers.map(|entry| &entry.name).collect::<Vec<_>>(),
        "ceilings": {
            "k": ceilings.k,
            "max_steps": ceilings.steps,
            "timeout_ms": ceilings.word_time.as_millis(),
            "words": ceilings.words,
            "body_bytes": ceilings.body_bytes,
        },
    }))
}

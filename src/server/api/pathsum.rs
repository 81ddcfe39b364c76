//! Sums over the paths of words.

use std::time::Instant;

use axum::Json;
use axum::response::{IntoResponse, Response};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::extract::FromBody;
use super::integer::Integer;
use super::limits::Limits;
use super::target::{Answers, Target};
use crate::lattice::{Algorithm, LatticeOptions, SemiringName};
use crate::server::refusal::Refusal;
use crate::server::scheduler::{Effort, Task};
use crate::{Error, ErrorKind, Model, Result};

/// A lattice may have this many arcs for each step, which takes about the memory that a search does.
const ARCS_PER_STEP: u64 = 5;
const FOR_CYCLES: Algorithm = Algorithm::ShortestDistance { tolerance: 1e-9 };

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::server) struct SumRequest {
    words: Vec<String>,
    semiring: Option<SemiringName>,
    max_cost: Option<f64>,
    beam: Option<f64>,
    max_steps: Option<Integer>,
    timeout_ms: Option<Integer>,
}

struct Sum {
    /// With the digits that the command prints, which may be more than a float holds.
    value: Option<Box<RawValue>>,
    status: SumStatus,
}

impl Sum {
    fn new(printed: String, status: SumStatus) -> Self {
        // The one value that JSON lacks is the infinite cost of having no path.
        Self { value: RawValue::from_string(printed).ok(), status }
    }
}

#[derive(Serialize)]
struct Record<'a> {
    input: &'a str,
    value: Option<&'a RawValue>,
    status: SumStatus,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum SumStatus {
    Complete,
    Pruned,
    Error,
}

pub(in crate::server) async fn pathsum(
    target: Target,
    FromBody(request): FromBody<SumRequest>,
) -> Result<Response, Refusal> {
    let SumRequest { words, semiring, max_cost, beam, max_steps, timeout_ms } = request;
    let effort = Limits { max_steps, timeout_ms, ..Limits::default() }.effort(&target, u64::MAX)?;
    let options = LatticeOptions { max_cost, beam, ..LatticeOptions::new() };
    options.check().map_err(Refusal::bad_request)?;
    let semiring = semiring.unwrap_or(SemiringName::Log);
    let task = AddUp { model: target.model.clone(), options, semiring };
    target.run(task, words, effort, respond).await
}

fn respond(answers: Answers<'_, Sum>) -> Response {
    let records = answers.into_iter().map(|(input, sum)| match sum {
        Ok(sum) => Record { input, value: sum.value.as_deref(), status: sum.status, error: None },
        Err(error) => {
            Record { input, value: None, status: SumStatus::Error, error: Some(error.to_string()) }
        }
    });
    Json(records.collect::<Vec<_>>()).into_response()
}

struct AddUp {
    model: Model,
    options: LatticeOptions,
    semiring: SemiringName,
}

impl Task for AddUp {
    type Answer = Sum;

    fn attempt(&self, word: &str, effort: Effort) -> Result<Sum> {
        let arcs = effort.steps.saturating_mul(ARCS_PER_STEP).try_into().unwrap_or(usize::MAX);
        let began = Instant::now();
        let deadline = began.checked_add(effort.time);
        let options = self.options.clone().timeout(effort.time).max_arcs(arcs);
        if self.options == LatticeOptions::new()
            && let Some(sweep) = self.model.sweep(word, &options)?
        {
            let printed = sweep.printed_sum(self.semiring).map_err(without_flags)?;
            return Ok(Sum::new(printed, SumStatus::Complete));
        }
        let options = options.timeout(effort.time.saturating_sub(began.elapsed()));
        let lattice = self.model.lattice(word, &options).map_err(without_flags)?;
        let printed = match lattice.printed_sum(self.semiring, Algorithm::Auto, deadline) {
            // That is how the algorithms for acyclic lattices refuse a cycle.
            Err(error) if error.kind() == ErrorKind::Usage => {
                lattice.printed_sum(self.semiring, FOR_CYCLES, deadline)?
            }
            outcome => outcome?,
        };
        let status = if lattice.is_pruned() { SumStatus::Pruned } else { SumStatus::Complete };
        Ok(Sum::new(printed, status))
    }

    /// A part of a sum is of no use, so running out of effort is an error.
    fn is_truncated(_: &Sum) -> bool {
        false
    }
}

/// The library's advice names flags that a request does not have.
fn without_flags(error: Error) -> Error {
    match error.kind() {
        ErrorKind::Limit => Error::limit(
            "the lattice needs too many steps or too long: prune it with beam or max_cost",
        ),
        _ => error,
    }
}

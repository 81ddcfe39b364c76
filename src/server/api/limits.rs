//! The limits that a request asks for, held to the server's ceilings.

use std::time::Duration;

use super::integer::Integer;
use super::target::Target;
use crate::Options;
use crate::server::refusal::Refusal;
use crate::server::scheduler::Effort;

/// Declares a request with its own fields and those of [`Limits`], and the type of its integers.
/// Serde's `flatten` would do it, but cannot refuse a misspelled field, or read numbers from a query.
macro_rules! search_request {
    (struct $name:ident with $integer:ty { $($(#[$attribute:meta])* $field:ident: $type:ty,)* }) => {
        #[derive(serde::Deserialize)]
        #[serde(deny_unknown_fields)]
        pub(in crate::server) struct $name {
            $($(#[$attribute])* $field: $type,)*
            k: Option<$integer>,
            max_cost: Option<f64>,
            max_cost_per_char: Option<f64>,
            beam: Option<f64>,
            approximate: Option<f64>,
            max_steps: Option<$integer>,
            timeout_ms: Option<$integer>,
        }

        impl $name {
            fn limits(&self) -> super::limits::Limits {
                let Self { k, max_cost, max_cost_per_char, beam, approximate, max_steps, timeout_ms, .. } = *self;
                let [k, max_steps, timeout_ms] = [k, max_steps, timeout_ms].map(|given| given.map(Into::into));
                super::limits::Limits { k, max_cost, max_cost_per_char, beam, approximate, max_steps, timeout_ms }
            }
        }
    };
}
pub(super) use search_request;

#[derive(Default)]
pub(super) struct Limits {
    pub(super) k: Option<Integer>,
    pub(super) max_cost: Option<f64>,
    pub(super) max_cost_per_char: Option<f64>,
    pub(super) beam: Option<f64>,
    pub(super) approximate: Option<f64>,
    pub(super) max_steps: Option<Integer>,
    pub(super) timeout_ms: Option<Integer>,
}

impl Limits {
    /// What to search for. A ceiling lowers `default_k`, but refuses a request that exceeds it.
    pub(super) fn options(&self, target: &Target, default_k: usize) -> Result<Options, Refusal> {
        let Self { max_cost, max_cost_per_char, beam, approximate, .. } = *self;
        let most = target.ceilings().k;
        let k = within("k", self.k, most as u64)?.map_or(default_k.min(most), |k| k as usize);
        let options = Options { max_cost, max_cost_per_char, beam, approximate, ..Options::new() };
        options.check().map_err(Refusal::bad_request)?;
        Ok(options.k(k))
    }

    /// How hard to search. `default_steps` is lowered to the ceiling.
    pub(super) fn effort(&self, target: &Target, default_steps: u64) -> Result<Effort, Refusal> {
        let ceilings = target.ceilings();
        let steps = within("max_steps", self.max_steps, ceilings.steps)?;
        let time = within("timeout_ms", self.timeout_ms, ceilings.word_time.as_millis() as u64)?;
        Ok(Effort {
            steps: steps.unwrap_or(default_steps.min(ceilings.steps)),
            time: time.map_or(ceilings.word_time, Duration::from_millis),
        })
    }

    /// The effort of a k-best search, whose cap the model may have a default for.
    pub(super) fn search_effort(&self, target: &Target) -> Result<Effort, Refusal> {
        self.effort(target, target.model.settings().defaults.step_cap())
    }
}

impl Effort {
    pub(super) fn applied_to(self, options: &Options) -> Options {
        options.clone().max_steps(self.steps).timeout(self.time)
    }
}

fn within(field: &str, asked: Option<Integer>, ceiling: u64) -> Result<Option<u64>, Refusal> {
    let asked = asked.map(|Integer(number)| number);
    match asked {
        Some(asked) if !(1..=ceiling).contains(&asked) => Err(Refusal::bad_request(format!(
            "{field} must be from 1 to {ceiling} on this server, not {asked}"
        ))),
        _ => Ok(asked),
    }
}

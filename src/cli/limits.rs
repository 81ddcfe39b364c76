//! The flags that limit a search.

use crate::{Options, Result};

/// What is not given is taken from the model.
#[derive(clap::Args)]
#[command(next_help_heading = "Limits (the model has defaults)", about = None, long_about = None)]
pub(super) struct LimitArguments {
    /// Only results that cost this much or less
    #[arg(long, value_name = "COST", allow_hyphen_values = true)]
    max_cost: Option<f64>,

    /// Only results that cost at most this much for each character of the input
    #[arg(long, value_name = "COST", allow_hyphen_values = true)]
    max_cost_per_char: Option<f64>,

    /// Only results that cost at most this much more than the best
    #[arg(long, value_name = "COST")]
    beam: Option<f64>,

    /// Truncate a search after this many steps; 0 for no cap
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,

    /// Trade exactness for speed: drop paths this far behind the best at their place in the input
    #[arg(long, value_name = "WIDTH", num_args = 0..=1, require_equals = true, default_missing_value = "8")]
    approximate: Option<f64>,
}

impl LimitArguments {
    pub(super) fn options(&self) -> Result<Options> {
        let Self { max_cost, max_cost_per_char, beam, max_steps, approximate } = *self;
        let options =
            Options { max_cost, max_cost_per_char, beam, max_steps, approximate, ..Options::new() };
        options.check()?;
        Ok(options)
    }
}

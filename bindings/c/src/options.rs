//! The limits of a search.

use std::time::Duration;

use phifst::lattice::LatticeOptions;

use crate::boundary::{Status, guard, required};

/// Limits. Wherever options are taken, NULL stands for the model's defaults.
#[derive(Clone, Default)]
pub struct Options {
    pub(crate) search: phifst::Options,
    pub(crate) lattice: LatticeOptions,
    pub(crate) ignores_context: bool,
}

impl Options {
    pub(crate) fn or_default(options: Option<&Self>) -> Self {
        options.cloned().unwrap_or_default()
    }
}

fn change(options: Option<&mut Options>, changed: impl FnOnce(Options) -> Options) -> Status {
    guard(|| {
        let options = required(options, "the options")?;
        *options = changed(std::mem::take(options));
        Ok(())
    })
}

/// Options that leave everything to the model.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_options_new() -> Box<Options> {
    Box::default()
}

/// Only results that cost this much or less. Infinity lifts the model's cutoff.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_options_set_max_cost(options: Option<&mut Options>, cost: f64) -> Status {
    change(options, |old| Options {
        search: old.search.max_cost(cost),
        lattice: old.lattice.max_cost(cost),
        ..old
    })
}

/// Only results that cost at most this much for each character of the input.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_options_set_max_cost_per_char(
    options: Option<&mut Options>,
    cost: f64,
) -> Status {
    change(options, |old| Options { search: old.search.max_cost_per_char(cost), ..old })
}

/// Only results that cost at most this much more than the best.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_options_set_beam(options: Option<&mut Options>, width: f64) -> Status {
    change(options, |old| Options {
        search: old.search.beam(width),
        lattice: old.lattice.beam(width),
        ..old
    })
}

/// Truncates a search after this many steps; 0 for no cap.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_options_set_max_steps(
    options: Option<&mut Options>,
    steps: u64,
) -> Status {
    change(options, |old| Options { search: old.search.max_steps(steps), ..old })
}

/// Truncates a search that takes longer than this.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_options_set_timeout(
    options: Option<&mut Options>,
    microseconds: u64,
) -> Status {
    let timeout = Duration::from_micros(microseconds);
    change(options, |old| Options { search: old.search.timeout(timeout), ..old })
}

/// Whether a checker or a normalizer looks at the neighbouring words, as by default, if its model
/// has a word model.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_options_set_context(
    options: Option<&mut Options>,
    uses_context: bool,
) -> Status {
    change(options, |old| Options { ignores_context: !uses_context, ..old })
}

/// Frees options. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_options_free(options: Option<Box<Options>>) {
    drop(options);
}

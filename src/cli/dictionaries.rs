//! `phifst models`, and the progress bar of a dictionary that is being compiled.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::Outcome;
use super::tsv::Field;
use crate::model::dictionary::installed;
use crate::model::dictionary::progress::Step;

const TICK: Duration = Duration::from_millis(100);

/// Prints the name, the kind and the file of each model that has a name.
pub(super) fn list_models() -> Outcome {
    let mut out = io::BufWriter::new(io::stdout().lock());
    #[cfg(feature = "builtin")]
    for name in crate::model::embedded::model_names() {
        writeln!(out, "{name}\tbuilt-in\t")?;
    }
    for (name, files) in installed::all() {
        let path = files.words.display().to_string();
        writeln!(out, "{}\thunspell\t{}", Field(&name), Field(&path))?;
    }
    Ok(out.flush()?)
}

/// Draws on standard error, if that is a terminal.
pub(super) fn show_progress(name: &str, step: Step) {
    static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

    let mut shown = BAR.lock().unwrap_or_else(PoisonError::into_inner);
    // The shares are about those of the time.
    let (percent, doing) = match step {
        Step::Forms => (10, "joining stems and affixes"),
        Step::Edits => (60, "making the editor"),
        Step::Index => (65, "indexing"),
        Step::Done => return shown.take().iter().for_each(ProgressBar::finish_and_clear),
    };
    let bar = shown.get_or_insert_with(|| {
        let style = ProgressStyle::with_template("{spinner} {bar:20} {msg}");
        let bar = ProgressBar::new(100).with_style(style.unwrap_or(ProgressStyle::default_bar()));
        bar.enable_steady_tick(TICK);
        bar
    });
    bar.set_position(percent);
    bar.set_message(format!("compiling {name}: {doing}"));
}

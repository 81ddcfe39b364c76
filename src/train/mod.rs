//! Training a normalizer or a speller from pairs of words, and scoring any model against pairs.
//!
//! ```
//! use phifst::train::{Pairs, Trainer};
//!
//! let pairs: Pairs =
//!     [("haue", "have"), ("loue", "love"), ("euer", "ever"), ("vnto", "unto")].into_iter().collect();
//! let trained = Trainer::new().words(["give", "never"]).train(&pairs)?;
//! assert_eq!(trained.model.lookup("Neuer", 1)?.results[0].output, "Never");
//! # Ok::<(), phifst::Error>(())
//! ```

mod align;
mod association;
mod calibrate;
mod cases;
mod channel;
mod context;
mod corpus;
mod cues;
mod dictionary;
mod distance;
mod estimate;
mod evaluate;
mod features;
mod held_out;
mod joint;
mod kin;
mod letters;
mod memory;
mod parallel;
mod reading;
mod rivals;
mod separators;
mod text;
mod trainer;
mod tune;
mod vocabulary;
mod word_alignment;

pub use crate::formats::pairs::Pairs;
pub use evaluate::{
    ConfidenceBand, Confusion, Evaluation, Scores, evaluate, evaluate_without_context,
};
pub use parallel::ParallelText;
pub use trainer::{Phase, Progress, Trained, Trainer};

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
mod channel;
mod corpus;
mod estimate;
mod evaluate;
mod features;
mod held_out;
mod joint;
mod kin;
mod letters;
mod memory;
mod separators;
mod trainer;
mod tune;
mod vocabulary;

pub use crate::formats::pairs::Pairs;
pub use evaluate::{Confusion, Evaluation, Scores, evaluate};
pub use trainer::{Phase, Progress, Trained, Trainer};

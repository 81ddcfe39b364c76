//! How much say context has.

use crate::Result;
use crate::storage::{SectionReader, SectionWriter, damaged};

/// Declares each scale with its key in a manifest and its default. They are stored in this order,
/// and a file that has fewer gets the defaults, so add new ones at the end.
macro_rules! scales {
    ($($(#[$doc:meta])* $name:ident, $key:literal = $default:expr;)*) => {
        /// The numbers with which a model weighs the readings of a sentence.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(crate) struct ContextScales {
            $($(#[$doc])* pub(crate) $name: f64,)*
        }

        impl Default for ContextScales {
            fn default() -> Self {
                Self { $($name: $default,)* }
            }
        }

        impl ContextScales {
            /// Each scale with its key.
            pub(crate) fn fields(&mut self) -> impl Iterator<Item = (&'static str, &mut f64)> {
                [$(($key, &mut self.$name),)*].into_iter()
            }
        }
    };
}

scales! {
    /// Multiplies what the word model charges.
    scale, "scale" = 0.8;
    /// Multiplies the unigram costs, which are taken off because the cascade has charged its own.
    prior_discount, "prior-discount" = 0.8;
    /// Multiplies what a trained model makes of a word's neighbours.
    near_cues, "near-cues" = 0.3;
    /// Multiplies what it makes of the spellings further off.
    wide_cues, "wide-cues" = 0.3;
    /// Multiplies what it makes of the endings of neighbours.
    ending_cues, "ending-cues" = 0.2;
    /// The confidence in a remembered word whose posterior is one.
    seen_ceiling, "seen-ceiling" = 1.0;
    /// The power to which a remembered word's posterior is raised.
    seen_exponent, "seen-exponent" = 1.0;
    /// The same two for any other word.
    unseen_ceiling, "unseen-ceiling" = 1.0;
    unseen_exponent, "unseen-exponent" = 1.0;
    /// Multiplies the costs of the candidates themselves, those below included.
    cascade_scale, "cascade-scale" = 1.0;
    /// What it costs to put another word for a listed one, besides the cascade's cost.
    neighbour_cost, "neighbour-cost" = 0.0;
    /// What is added to that for each doubling of the share of the document's words that are unlisted.
    neighbour_share, "neighbour-share" = 0.0;
    /// What is added to it if the word model lacks the listed word, and so has nothing against it.
    rare_word_cost, "rare-word-cost" = 0.0;
    /// What it costs to put a word for one that it is confused with, besides the lexicon's cost.
    confusion_cost, "confusion-cost" = 5.0;
    /// The same for reading two words as one listed word.
    join_cost, "join-cost" = 12.0;
    /// The same for reading an unlisted word as two listed ones.
    split_cost, "split-cost" = 12.0;
    /// How far behind a listed word the cascade may put a neighbour that is still considered.
    neighbour_beam, "neighbour-beam" = 8.0;
    /// A listed word's neighbours are considered only where it and the word after it cost this much
    /// more in their sentence than by themselves.
    neighbour_surprise, "neighbour-surprise" = -1.0;
}

impl ContextScales {
    /// The chance that a result is right. That is less than its posterior, because the right one
    /// may not be among the candidates at all, and the more so the more they are in doubt.
    pub(crate) fn confidence(&self, posterior: f64, is_remembered: bool) -> f64 {
        let (ceiling, exponent) = match is_remembered {
            true => (self.seen_ceiling, self.seen_exponent),
            false => (self.unseen_ceiling, self.unseen_exponent),
        };
        (ceiling * posterior.powf(exponent)).clamp(0.0, 1.0)
    }

    pub(in crate::model) fn write(mut self, writer: &mut SectionWriter) {
        writer.table(&self.fields().map(|(_, value)| *value).collect::<Vec<_>>());
    }

    pub(in crate::model) fn read(reader: &mut SectionReader) -> Result<Self> {
        let (mut scales, stored) = (Self::default(), reader.table::<f64>()?);
        if !stored.iter().all(|value| value.is_finite()) {
            return Err(damaged("a scale is not a number"));
        }
        scales.fields().zip(stored.iter()).for_each(|((_, scale), &value)| *scale = value);
        Ok(scales)
    }
}

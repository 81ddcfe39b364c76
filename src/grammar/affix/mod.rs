//! Affix dictionaries, as Hunspell defines them.
//!
//! A [`Source`] becomes three things: a [`Dictionary`], which judges a word by taking it apart; a
//! lexicon, which is a machine for the search; and an editor to put before that.

mod casing;
mod condition;
mod editor;
mod flags;
mod machine;
mod settings;
mod source;
mod suggestion;
mod tables;
mod texts;
mod verdict;

pub(crate) use condition::parse_condition;
pub(crate) use flags::{Flag, FlagSetId, Traits};
pub(crate) use machine::{LexiconMachine, LexiconOptions};
pub(crate) use settings::{JointPattern, RuleStep, Switch};
pub(crate) use source::{AffixRule, Entry, Replacement, Source};
pub(crate) use tables::Dictionary;
pub(crate) use texts::MOST_KEYS;

use crate::Result;
use crate::fst::Fst;

/// Makes the stages of one dictionary.
pub(crate) struct Compiler {
    source: Source,
    dictionary: Dictionary,
}

impl Compiler {
    pub(crate) fn new(mut source: Source) -> Self {
        source.normalize();
        Self { dictionary: Dictionary::new(&mut source), source }
    }

    /// Fails if the affixes combine in so many ways that the machine would not fit in memory.
    pub(crate) fn lexicon(&self, options: LexiconOptions<'_>) -> Result<LexiconMachine> {
        machine::lexicon(&self.source, &self.dictionary, options)
    }

    pub(crate) fn editor(&self, lexicon: &Fst) -> Result<Fst> {
        editor::editor(&self.source, lexicon)
    }

    /// The entries, and up to `most` other forms that look like `examples`, all in small letters.
    /// Fails if there are no examples, or as [`lexicon`](Self::lexicon) does.
    #[cfg(feature = "train")]
    pub(crate) fn likeliest_forms(&self, examples: &[String], most: usize) -> Result<Vec<String>> {
        machine::likeliest_forms(&self.source, &self.dictionary, examples, most)
    }

    pub(crate) fn into_dictionary(self) -> Dictionary {
        self.dictionary
    }
}

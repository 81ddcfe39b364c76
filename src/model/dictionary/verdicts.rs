//! The dictionary that a model keeps beside its stages.

use std::sync::Arc as Shared;

use crate::Result;
use crate::grammar::affix::Dictionary;
use crate::search::Filter;
use crate::storage::{SectionReader, SectionWriter, damaged};

/// What a dictionary is to its model. The numbers are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    /// Both stages are made from it, and it converts the input and the results.
    Speller = 0,
    /// One stage is its lexicon.
    Lexicon = 1,
    /// The same in a model that folds case.
    FoldedLexicon = 2,
}

#[derive(Clone)]
pub(crate) struct Verdicts {
    pub(crate) dictionary: Shared<Dictionary>,
    pub(crate) part: Part,
}

impl Verdicts {
    pub(crate) fn new(dictionary: Dictionary, part: Part) -> Self {
        Self { dictionary: Shared::new(dictionary), part }
    }

    /// What keeps the machine's wrong forms out of the results.
    pub(crate) fn filter(&self) -> Filter {
        let Self { dictionary, part } = self.clone();
        Box::new(move |result| match part {
            Part::Speller => dictionary.offers(result),
            Part::Lexicon => dictionary.offers(&dictionary.internal(result)),
            Part::FoldedLexicon => dictionary.offers_in_any_case(&dictionary.internal(result)),
        })
    }

    /// The dictionary, if it converts the model's input and results.
    pub(crate) fn speller(&self) -> Option<&Dictionary> {
        (self.part == Part::Speller).then_some(&self.dictionary)
    }

    pub(crate) fn write(&self, writer: &mut SectionWriter) {
        writer.value(self.part as u32);
        self.dictionary.write(writer);
    }

    pub(crate) fn read(reader: &mut SectionReader) -> Result<Self> {
        let number = reader.value::<u32>()?;
        let mut parts = [Part::Speller, Part::Lexicon, Part::FoldedLexicon].into_iter();
        let part = parts.find(|&part| part as u32 == number);
        let part = part.ok_or_else(|| damaged("the part of its dictionary is unknown"))?;
        Ok(Self::new(Dictionary::read(reader)?, part))
    }
}

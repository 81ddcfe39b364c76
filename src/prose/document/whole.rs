//! A document that is read at once, for a caller that has its prose decided by itself.

use super::codec::Codec;
use super::options::DocumentOptions;
use super::places::{PlacedWord, open_words, placed_in_source};
use super::source::{Document, DocumentWarning};
use super::writer::{Rewritten, Writer};
use crate::prose::normalizer::Detail;
use crate::prose::report::Report;
use crate::text::markup::Section;
use crate::text::offsets::Position;
use crate::{Error, Model, Result};

pub(crate) struct WholeDocument {
    section: Section,
    codec: Codec,
    options: DocumentOptions,
    pub(crate) warning: Option<DocumentWarning>,
}

impl WholeDocument {
    /// Fails if XML is ill-formed, past a limit, or if the options do not fit the document.
    pub(crate) fn read(source: &str, options: DocumentOptions, model: &Model) -> Result<Self> {
        let document = Document::of_text(source, &options);
        options.check(document.markup)?;
        let (codec, mut runs) = (document.codec, Vec::new());
        let warning = document.for_each_section::<Error>(model, |section, _| {
            runs.append(&mut section.runs);
            Ok(())
        })?;
        let section = Section { start: 0, source: source.to_owned(), runs };
        Ok(Self { section, codec, options, warning })
    }

    /// The text that reports are to be about.
    pub(crate) fn prose(&self) -> String {
        self.section.prose()
    }

    pub(crate) fn placed(&self, reports: Vec<Report>) -> Vec<PlacedWord> {
        placed_in_source(&self.section, Position::default(), open_words(&self.section, reports))
    }

    pub(crate) fn rewritten(&self, reports: Vec<Report>) -> Rewritten {
        let writer =
            Writer { options: &self.options, codec: self.codec, detail: Detail::Everything };
        let mut rewritten = writer.rewrite(&self.section, Position::default(), reports);
        rewritten.warnings.extend(self.warning.clone());
        rewritten
    }
}

//! A document that is read at once, for a caller that has its prose decided by itself.

use std::ops::Range;

use super::codec::Codec;
use super::options::DocumentOptions;
use super::places::{PlacedWord, open_words, placed_in_source};
use super::source::{Document, DocumentWarning};
use super::writer::{Rewritten, Writer};
use crate::formats::text::quoted;
use crate::prose::normalizer::Detail;
use crate::prose::report::Report;
use crate::text::markup::Section;
use crate::text::offsets::Position;
use crate::{Error, Model, NormalizedWord, Result, Status};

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

    /// A word that overlaps one of these stretches of the prose is only context, and never changes.
    pub(crate) fn settled(&self) -> Vec<Range<usize>> {
        self.section.settled()
    }

    /// Writes each output in its place in the prose. The places must be in order and apart. Fails
    /// if one is settled, or is not a word or several words of one paragraph.
    pub(crate) fn with_changes(&self, changes: Vec<(Range<usize>, String)>) -> Result<Rewritten> {
        let (prose, settled) = (self.prose(), self.settled());
        let report = |(bytes, output): (Range<usize>, String)| {
            let input = &prose[bytes.clone()];
            let fault = |cause| Error::usage(format!("{} cannot change: {cause}", quoted(input)));
            if input.is_empty() || input.trim() != input || input.contains("\n\n") {
                return Err(fault("it is no word"));
            }
            let next = settled.partition_point(|stretch| stretch.end <= bytes.start);
            if settled.get(next).is_some_and(|stretch| stretch.start < bytes.end) {
                return Err(fault("the markup has settled it"));
            }
            let unchanged = NormalizedWord::unchanged(input, Status::Complete);
            Ok(Report { word: NormalizedWord { bytes, output, ..unchanged }, error: None })
        };
        Ok(self.rewritten(changes.into_iter().map(report).collect::<Result<_>>()?))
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

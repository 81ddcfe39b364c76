//! Checking a document.

use std::ops::Range;

use super::options::DocumentOptions;
use super::places::{open_words, placed_in_source, without_failures};
use super::source::{Document, DocumentWarning};
use crate::prose::passage::Passage;
use crate::text::offsets::Position;
use crate::{Checker, Error, Misspelling, NormalizedWord, Result};

impl Checker {
    /// The wrong words in the prose of `source`, in their order. Their offsets count in the source,
    /// and take in any markup within the word.
    ///
    /// ```
    /// # #[cfg(feature = "builtin")] {
    /// use phifst::{Checker, DocumentOptions, Markup, Model};
    ///
    /// let options = DocumentOptions::new().markup(Markup::Markdown);
    /// let found = Checker::new(&Model::load("en")?).check_document("`teh` *recieve*", &options)?;
    /// assert_eq!((found.len(), found[0].bytes.clone()), (1, 7..14));
    /// # }
    /// # Ok::<(), phifst::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If XML is ill-formed, or the document is past a limit.
    pub fn check_document(
        &mut self,
        source: &str,
        options: &DocumentOptions,
    ) -> Result<Vec<Misspelling>> {
        let mut all = Vec::new();
        self.check_sections::<Error>(Document::of_text(source, options), |place, word| {
            all.push(Misspelling {
                bytes: place.start.bytes..place.end.bytes,
                chars: place.start.chars..place.end.chars,
                utf16: place.start.utf16..place.end.utf16,
                word: word.input,
                suggestions: word.alternatives.into_iter().map(|one| one.output).collect(),
            });
            Ok(())
        })?;
        Ok(all)
    }

    /// Gives `take` each wrong word of `document` with its place.
    pub(crate) fn check_sections<E: From<Error>>(
        &mut self,
        document: Document,
        mut take: impl FnMut(Range<Position>, NormalizedWord) -> Result<(), E>,
    ) -> Result<Option<DocumentWarning>, E> {
        self.begin_document();
        document.for_each_section(&self.model().clone(), |section, start| {
            let reports = without_failures(self.read(Passage::whole(&section.prose()))?)?;
            let words = placed_in_source(section, start, open_words(section, reports));
            words.into_iter().try_for_each(|(place, report)| take(place, report.word))
        })
    }
}

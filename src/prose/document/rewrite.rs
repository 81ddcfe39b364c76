//! Normalizing a document.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use serde::Serialize;

use super::options::DocumentOptions;
use super::places::without_failures;
use super::source::{Document, DocumentWarning};
use super::writer::{Rewritten, Writer};
use crate::prose::normalizer::Detail;
use crate::prose::passage::Passage;
use crate::storage::write_atomically_with;
use crate::{Error, ErrorKind, NormalizedWord, Normalizer, Result};

/// A rewritten document.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NormalizedDocument {
    /// The source with the changes spliced in.
    pub output: String,
    /// The words of its prose in their order, changed or not. Their `bytes` and `chars` count in the
    /// source, and take in any markup within the word; their `input` is without it.
    pub words: Vec<NormalizedWord>,
    /// The changes that could not be written. Such a word's decision is [`Skipped`](crate::Decision::Skipped).
    pub warnings: Vec<DocumentWarning>,
}

impl Normalizer {
    /// `source` with the words of its prose rewritten, and what became of each.
    ///
    /// ```
    /// # #[cfg(feature = "builtin")] {
    /// use phifst::{DocumentOptions, Markup, Model, Normalizer};
    ///
    /// let mut normalizer = Normalizer::new(&Model::load("early-modern-en")?);
    /// let options = DocumentOptions::new().markup(Markup::Xml);
    /// let document = normalizer.analyze_document("<l><hi>V</hi>nto vs</l>", &options)?;
    /// assert_eq!(document.output, "<l><hi>U</hi>nto us</l>");
    /// # }
    /// # Ok::<(), phifst::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If XML is ill-formed, if the document is past a limit, or if the options do not fit it.
    pub fn analyze_document(
        &mut self,
        source: &str,
        options: &DocumentOptions,
    ) -> Result<NormalizedDocument> {
        let mut whole = NormalizedDocument::default();
        let document = Document::of_text(source, options);
        self.rewrite_sections::<Error>(document, Detail::Everything, |section| {
            whole.output.push_str(&section.output);
            whole.words.extend(section.words.into_iter().map(|(_, report)| report.word));
            whole.warnings.extend(section.warnings);
            Ok(())
        })?;
        Ok(whole)
    }

    /// Copies a document from `input` to `output` with its words rewritten, in the encoding that it
    /// has. XML passes through in memory that does not grow with it.
    ///
    /// # Errors
    ///
    /// As [`analyze_document`](Self::analyze_document), and if the bytes are not text or a stream
    /// fails. Some of the output may have been written by then.
    pub fn rewrite_document(
        &mut self,
        input: impl Read,
        mut output: impl Write,
        options: &DocumentOptions,
    ) -> Result<Vec<DocumentWarning>> {
        let document = Document::of_bytes(input, options, true)?;
        let (codec, mut warnings) = (document.codec, Vec::new());
        let failed = |cause| Error::new(ErrorKind::Io, cause);
        self.rewrite_sections(document, Detail::Outputs, |section| {
            warnings.extend(section.warnings);
            output.write_all(&codec.encode(&section.output)).map_err(failed)
        })?;
        output.flush().map_err(failed)?;
        Ok(warnings)
    }

    /// As [`rewrite_document`](Self::rewrite_document), from file to file. Unless the options name
    /// the markup, the extension of `input` does. `output` is replaced whole or not at all, and may
    /// be the same file.
    ///
    /// # Errors
    ///
    /// As [`rewrite_document`](Self::rewrite_document), and if a file cannot be opened or written.
    pub fn rewrite_file(
        &mut self,
        input: impl AsRef<Path>,
        output: impl AsRef<Path>,
        options: &DocumentOptions,
    ) -> Result<Vec<DocumentWarning>> {
        let input = input.as_ref();
        let file = File::open(input).map_err(|cause| Error::io(input, cause))?;
        write_atomically_with(output.as_ref(), |draft| {
            let outcome = self.rewrite_document(file, draft, &options.clone().for_path(input));
            outcome.map_err(|error| error.in_file(input))
        })
    }

    /// Gives `take` what becomes of each section of `document`. Words are listed only with
    /// [`Detail::Everything`].
    pub(crate) fn rewrite_sections<E: From<Error>>(
        &mut self,
        document: Document,
        mut detail: Detail,
        mut take: impl FnMut(Rewritten) -> Result<(), E>,
    ) -> Result<(), E> {
        document.options.check(document.markup)?;
        if detail == Detail::Outputs && document.options.attribution.cert {
            detail = Detail::Changes;
        }
        let writer = Writer { options: document.options, codec: document.codec, detail };
        self.begin_document();
        let warning = document.for_each_section(&self.model().clone(), |section, start| {
            let reports = self.read(Passage::whole(&section.prose()), detail)?;
            take(writer.rewrite(section, start, without_failures(reports)?))
        })?;
        take(Rewritten { warnings: Vec::from_iter(warning), ..Rewritten::default() })
    }
}

//! Normalizing a document.

use std::fs::File;
use std::io::{Read, Write};
use std::ops::Range;
use std::path::Path;

use serde::Serialize;

use super::codec::Codec;
use super::options::{DocumentOptions, TeiOutput};
use super::source::{Document, DocumentWarning, locate};
use crate::prose::normalizer::Detail;
use crate::prose::passage::Passage;
use crate::prose::report::Report;
use crate::storage::write_atomically_with;
use crate::text::markup::{self, Access, Change, Edits, Run, Section};
use crate::text::offsets::Position;
use crate::{Decision, Error, ErrorKind, NormalizedWord, Normalizer, Result};

/// A rewritten document.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NormalizedDocument {
    /// The source with the changes spliced in.
    pub output: String,
    /// The words of its prose in their order, changed or not. Their `bytes` and `chars` count in the
    /// source, and take in any markup within the word; their `input` is without it.
    pub words: Vec<NormalizedWord>,
    /// The changes that could not be written. Such a word's decision is [`Decision::Skipped`].
    pub warnings: Vec<DocumentWarning>,
}

/// What becomes of a section.
#[derive(Default)]
pub(crate) struct Rewritten {
    pub(crate) output: String,
    pub(crate) words: Vec<(Position, NormalizedWord)>,
    pub(crate) warnings: Vec<DocumentWarning>,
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
            whole.words.extend(section.words.into_iter().map(|(_, word)| word));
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
            let words = reports.into_iter().map(Report::into_word).collect::<Result<_>>()?;
            take(writer.rewrite(section, start, words))
        })?;
        take(Rewritten { warnings: Vec::from_iter(warning), ..Rewritten::default() })
    }
}

struct Writer<'a> {
    options: &'a DocumentOptions,
    codec: Codec,
    detail: Detail,
}

impl Writer<'_> {
    fn rewrite(&self, section: &Section, start: Position, words: Vec<NormalizedWord>) -> Rewritten {
        let (mut splices, mut listed, mut messages) = (Vec::new(), Vec::new(), Vec::new());
        for (run, mut words) in section.words_by_run(words, |word| &mut word.bytes) {
            words.retain(|word| run.access(&word.bytes) != Access::Settled);
            let edits = self.edits(run, &words);
            splices.extend(edits.splices);
            for bytes in edits.refused {
                let index = words.partition_point(|word| word.bytes.start < bytes.start);
                let word = &mut words[index];
                messages.push((run.source_of(&bytes), self.refusal(word)));
                (word.output, word.decision) = (word.input.clone(), Decision::Skipped);
            }
            if self.detail == Detail::Everything {
                listed.extend(words.into_iter().map(|word| (run.source_of(&word.bytes), word)));
            }
        }
        let words =
            locate(section, start, listed).into_iter().map(|(Range { start, end }, word)| {
                let (bytes, chars) = (start.bytes..end.bytes, start.chars..end.chars);
                (start, NormalizedWord { bytes, chars, ..word })
            });
        let warnings = locate(section, start, messages).into_iter();
        Rewritten {
            output: markup::spliced(section, splices),
            words: words.collect(),
            warnings: warnings
                .map(|(at, message)| DocumentWarning::at(at.start, message))
                .collect(),
        }
    }

    fn edits(&self, run: &Run, words: &[NormalizedWord]) -> Edits {
        let changed = words.iter().filter(|word| word.output != word.input);
        let changes = changed.map(|NormalizedWord { bytes, output, confidence, .. }| Change {
            bytes: bytes.clone(),
            output,
            confidence: *confidence,
        });
        let changes: Vec<_> = changes.collect();
        let (attribution, repertoire) = (&self.options.attribution, |next| self.codec.has(next));
        match self.options.tei {
            TeiOutput::Replace => markup::replace(run, &changes, &repertoire),
            TeiOutput::Choice => markup::add_choices(run, &changes, attribution, &repertoire),
            TeiOutput::Norm => markup::add_norms(run, &changes, attribution, &repertoire),
        }
    }

    fn refusal(&self, NormalizedWord { input, output, .. }: &NormalizedWord) -> String {
        let reason = match self.options.tei {
            TeiOutput::Replace => "its markup or its encoding does not allow",
            _ => "no element can be put around it to record",
        };
        format!("{input:?} stays, as {reason} {output:?}")
    }
}

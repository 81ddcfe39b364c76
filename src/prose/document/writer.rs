//! From the decisions about a section's words to its new source.

use super::codec::Codec;
use super::options::{DocumentOptions, TeiOutput};
use super::places::{PlacedWord, locate, open_words, placed_in_source};
use super::source::DocumentWarning;
use crate::prose::normalizer::Detail;
use crate::prose::report::Report;
use crate::text::markup::{self, Change, Edits, Run, Section};
use crate::text::offsets::Position;
use crate::{Decision, NormalizedWord};

/// What becomes of a section.
#[derive(Default)]
pub(crate) struct Rewritten {
    pub(crate) output: String,
    pub(crate) words: Vec<PlacedWord>,
    pub(crate) warnings: Vec<DocumentWarning>,
}

pub(super) struct Writer<'a> {
    pub(super) options: &'a DocumentOptions,
    pub(super) codec: Codec,
    pub(super) detail: Detail,
}

impl Writer<'_> {
    /// `reports` are about the prose of `section`, which begins at `start`.
    pub(super) fn rewrite(
        &self,
        section: &Section,
        start: Position,
        reports: Vec<Report>,
    ) -> Rewritten {
        let (mut splices, mut listed, mut messages) = (Vec::new(), Vec::new(), Vec::new());
        for (run, mut reports) in open_words(section, reports) {
            let edits = self.edits(run, &reports);
            splices.extend(edits.splices);
            for bytes in edits.refused {
                let index = reports.partition_point(|report| report.word.bytes.start < bytes.start);
                let word = &mut reports[index].word;
                messages.push((run.source_of(&bytes), self.refusal(word)));
                (word.output, word.decision) = (word.input.clone(), Decision::Skipped);
            }
            if self.detail == Detail::Everything {
                listed.push((run, reports));
            }
        }
        let warnings = locate(section, start, messages).into_iter();
        Rewritten {
            output: markup::spliced(section, splices),
            words: placed_in_source(section, start, listed),
            warnings: warnings
                .map(|(at, message)| DocumentWarning::at(at.start, message))
                .collect(),
        }
    }

    fn edits(&self, run: &Run, reports: &[Report]) -> Edits {
        let words = reports.iter().map(|report| &report.word);
        let changed = words.filter(|word| word.output != word.input);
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

//! From places in a section's prose to places in the document.

use std::ops::Range;

use crate::prose::report::Report;
use crate::text::markup::{Access, Run, Section};
use crate::text::offsets::{Cursor, Position};

/// A word whose `bytes` and `chars` count in the source, with that place in all units.
pub(crate) type PlacedWord = (Range<Position>, Report);

/// The `reports` about the prose of `section` by their runs, without the words that are settled.
pub(super) fn open_words(
    section: &Section,
    reports: Vec<Report>,
) -> impl Iterator<Item = (&Run, Vec<Report>)> {
    section.words_by_run(reports, |report| &mut report.word.bytes).map(|(run, mut reports)| {
        reports.retain(|report| run.access(&report.word.bytes) != Access::Settled);
        (run, reports)
    })
}

/// The words of the runs of `section`, which begins at `start`, in the order of the source.
pub(super) fn placed_in_source<'a>(
    section: &Section,
    start: Position,
    runs: impl IntoIterator<Item = (&'a Run, Vec<Report>)>,
) -> Vec<PlacedWord> {
    let in_source = runs.into_iter().flat_map(|(run, reports)| {
        reports.into_iter().map(|report| (run.source_of(&report.word.bytes), report))
    });
    let mut words = locate(section, start, in_source.collect());
    for (Range { start, end }, Report { word, .. }) in &mut words {
        (word.bytes, word.chars) = (start.bytes..end.bytes, start.chars..end.chars);
    }
    words
}

/// Fails if the search for any of the words did.
pub(super) fn without_failures(reports: Vec<Report>) -> crate::Result<Vec<Report>> {
    let failure = reports.iter().find_map(|report| report.error.clone());
    failure.map_or(Ok(reports), Err)
}

/// Puts `items` in the order of their bytes in `section`, which begins at `start`.
pub(super) fn locate<T>(
    section: &Section,
    start: Position,
    mut items: Vec<(Range<usize>, T)>,
) -> Vec<(Range<Position>, T)> {
    items.sort_by_key(|(bytes, _)| bytes.start);
    let mut cursor = Cursor::new(&section.source, start);
    // A word may hold a note with words of its own, so only the starts are in order.
    let located = items.into_iter().map(|(bytes, item)| {
        let bytes = bytes.start - section.start..bytes.end - section.start;
        let start = cursor.seek(bytes.start);
        (start..start.after(&section.source[bytes]), item)
    });
    located.collect()
}

//! Pairs in the order of a text, and telling them from a mere list.

use std::ops::Range;

use hashbrown::HashSet;

use super::Pairs;

/// A longer sentence is cut, as it is when running text is read.
const LONGEST_SENTENCE: usize = 500;
/// Words this far apart have the same subject, but seldom the same phrase.
const FAR: usize = 7;
/// Two counts differ by chance if they are within this many standard deviations.
const DEVIATIONS: f64 = 3.0;
/// More held-out words than this change the scales little.
const ENOUGH_WORDS: usize = 20_000;
/// At most one word in this many is held out.
const HELD_OUT_SHARE: usize = 6;
/// Few and long passages, so that they are as strange to the rest as a new text would be.
const HELD_OUT_PASSAGES: usize = 10;

/// One occurrence of a pair, as the cascade reads and writes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Token {
    pub(super) source: String,
    pub(super) target: String,
}

/// The numbers of the pairs of each sentence.
pub(super) fn sentence_ranges(pairs: &Pairs) -> Vec<Range<usize>> {
    let (mut ranges, mut start) = (Vec::new(), 0);
    for &end in pairs.sentence_ends().iter().chain([&pairs.iter().len()]) {
        let starts = (start..end).step_by(LONGEST_SENTENCE);
        ranges.extend(starts.map(|start| start..end.min(start + LONGEST_SENTENCE)));
        start = end;
    }
    ranges
}

/// Whether the order of `pairs` is that of a text. In a text, two words that have been neighbours
/// are neighbours again more often than two words far apart come back at that distance. That does
/// not hold in a list, whether it is sorted, shuffled, or has its entries over and over.
pub(super) fn is_text(pairs: &Pairs) -> bool {
    let targets: Vec<&str> = pairs.iter().map(|(_, target, _)| target).collect();
    let repeats = |distance: usize| {
        let mut seen = HashSet::new();
        let couples = targets.iter().zip(targets.iter().skip(distance));
        couples.filter(|&(left, right)| left != right && !seen.insert((left, right))).count() as f64
    };
    let (near, far) = (repeats(1), repeats(FAR));
    pairs.iter().all(|(_, _, count)| count == 1)
        && near - far > DEVIATIONS * (near + far).sqrt() + FAR as f64
}

/// The sentences to learn from, and evenly spaced passages of the others to tune on.
pub(super) fn hold_out(sentences: &[Vec<Token>]) -> (Vec<&[Token]>, Vec<&[Token]>) {
    let words: usize = sentences.iter().map(Vec::len).sum();
    let period = words.div_ceil(HELD_OUT_PASSAGES);
    let passage = ENOUGH_WORDS.min(words / HELD_OUT_SHARE) / HELD_OUT_PASSAGES;
    let (mut kept, mut held_out, mut position) = (Vec::new(), Vec::new(), 0);
    for mut rest in sentences.iter().map(Vec::as_slice) {
        while !rest.is_empty() {
            let (offset, turn) = (position % period, period - passage);
            let (part, end) =
                if offset < turn { (&mut kept, turn) } else { (&mut held_out, period) };
            let (piece, after) = rest.split_at(rest.len().min(end - offset));
            part.push(piece);
            (rest, position) = (after, position + piece.len());
        }
    }
    (kept, held_out)
}

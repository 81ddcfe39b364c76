//! What a column holds, judged by its cells alone.

use hashbrown::HashSet;

use super::grid::{sample, share};
use super::number::{Notation, is_number};

/// Fewer numbers show no pattern: any two ascend or descend.
pub(in crate::formats) const FEWEST_FOR_A_PATTERN: usize = 3;
/// So many counts do not run from some number to the next by chance.
const FEWEST_FOR_A_RUN: usize = 5;
/// So many counts do not ascend evenly and without a tie by chance.
const FEWEST_FOR_SPARSE_IDS: usize = 20;
const YEARS: std::ops::RangeInclusive<f64> = 1000.0..=2100.0;
/// Counts of words have a long tail: the greatest is at least this many times the median.
const LEAST_SKEW: f64 = 4.0;
/// A column of tags has each of its values at least so often, on average.
const LEAST_REPEATS_OF_TAGS: usize = 10;
/// A text of some length has more distinct words than any set of tags.
const MOST_TAGS: usize = 60;
const PARTS_OF_SPEECH: &str = "n v a r noun verb adj adjective adv adverb det determiner art \
    article prep preposition adp pron pronoun conj conjunction num numeral part particle intj \
    interjection propn aux punct";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::formats) enum Content {
    Empty,
    Numbers(Numbers),
    /// Ids, places and dates, such as `w12` or `1r,3`: text that has digits.
    Codes,
    /// A few labels, such as parts of speech or the names of corpora.
    Tags,
    Words,
}

/// Kinds of numbers, from the least like counts to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::formats) enum Numbers {
    /// Ranks, indexes, ids or years.
    Positions,
    /// They could be pages or ids as well as counts.
    Doubtful,
    Fractions,
    /// Counts with the rarest word first, or else ids with a gap.
    Ascending,
    Counts,
}

impl Content {
    /// `cells` are those that are not empty. `is_leading` says that no text stands before them.
    pub(super) fn of(cells: &[&str], is_leading: bool) -> Self {
        let mostly = |holds: fn(&str) -> bool| share(sample(cells), |cell| holds(cell)) > 0.5;
        if cells.is_empty() {
            Self::Empty
        } else if mostly(is_number) {
            Self::Numbers(Numbers::of(cells, is_leading))
        } else if mostly(is_code) {
            Self::Codes
        } else if mostly(is_tag) || has_few_values(cells) {
            Self::Tags
        } else {
            Self::Words
        }
    }

    pub(in crate::formats) fn is_text(self) -> bool {
        matches!(self, Self::Codes | Self::Tags | Self::Words)
    }
}

fn is_code(cell: &str) -> bool {
    cell.contains(|character: char| character.is_ascii_digit()) && cell.split(' ').count() <= 3
}

fn is_tag(cell: &str) -> bool {
    let is_upper_case = cell.contains(char::is_uppercase) && !cell.contains(char::is_lowercase);
    let bare = cell.trim_end_matches('.');
    is_upper_case || PARTS_OF_SPEECH.split(' ').any(|tag| tag.eq_ignore_ascii_case(bare))
}

fn has_few_values(cells: &[&str]) -> bool {
    let distinct = sample(cells).collect::<HashSet<_>>().len();
    let is_constant = distinct == 1 && cells.len() >= FEWEST_FOR_A_PATTERN;
    is_constant || distinct <= MOST_TAGS && distinct * LEAST_REPEATS_OF_TAGS <= cells.len()
}

impl Numbers {
    fn of(cells: &[&str], is_leading: bool) -> Self {
        let notation = Notation::of(cells.iter().copied());
        let values: Vec<f64> = cells.iter().filter_map(|cell| notation.parse(cell).ok()).collect();
        if values.is_empty() || values.iter().any(|value| value.fract() != 0.0) {
            return Self::Fractions;
        }
        let is_padded =
            |cell: &&str| cell.starts_with('0') && cell[1..].starts_with(char::is_numeric);
        let series = Series::new(values);
        if share(sample(cells), is_padded) > 0.5 || series.are_positions(is_leading) {
            Self::Positions
        } else if series.is_doubtful() {
            Self::Doubtful
        } else if series.values.is_sorted() {
            Self::Ascending
        } else {
            Self::Counts
        }
    }
}

/// At least one whole number.
struct Series {
    values: Vec<f64>,
    sorted: Vec<f64>,
}

impl Series {
    fn new(values: Vec<f64>) -> Self {
        let mut sorted = values.clone();
        sorted.sort_unstable_by(f64::total_cmp);
        Self { values, sorted }
    }

    fn are_positions(&self, is_leading: bool) -> bool {
        let (values, count) = (&self.values, self.values.len());
        let (ascends, descends) = (values.is_sorted(), values.iter().rev().is_sorted());
        // 1, 2, 3 are ranks before the words, but may well be counts after them.
        let shortest_run = match values[0] {
            0.0 => FEWEST_FOR_A_PATTERN,
            1.0 => FEWEST_FOR_A_PATTERN + usize::from(!is_leading),
            _ => FEWEST_FOR_A_RUN,
        };
        let is_index = self.is_run() && ascends && count >= shortest_run;
        let is_shuffled_index = self.is_run() && !descends && count > FEWEST_FOR_A_RUN;
        let are_sparse_ids = count >= FEWEST_FOR_SPARSE_IDS
            && values.is_sorted_by(|left, right| left < right)
            && !self.has_long_tail();
        let are_years = self.could_be_years()
            && count >= FEWEST_FOR_A_PATTERN
            && !descends
            && values.iter().any(|value| value % 100.0 != 0.0);
        is_index || is_shuffled_index || self.are_tied_ranks() || are_sparse_ids || are_years
    }

    fn is_doubtful(&self) -> bool {
        let (least, greatest) = (self.sorted[0], self.sorted[self.sorted.len() - 1]);
        let could_be_pages = self.values.is_sorted() && !self.has_long_tail();
        // Large numbers that are close together are ids.
        let is_narrow = least >= *YEARS.start() && !self.has_long_tail();
        least == greatest || could_be_pages || is_narrow || self.is_run()
    }

    /// Whether each number from the least to the greatest occurs once.
    fn is_run(&self) -> bool {
        self.sorted.windows(2).all(|pair| pair[0] + 1.0 == pair[1])
    }

    /// As in 1, 2, 2, 4, 5.
    fn are_tied_ranks(&self) -> bool {
        let values = &self.values;
        let fits = |index: usize| [values[index - 1], index as f64 + 1.0].contains(&values[index]);
        values.len() >= FEWEST_FOR_A_RUN
            && values[0] == 1.0
            && values[values.len() / 2] > 1.0
            && (1..values.len()).all(fits)
    }

    fn could_be_years(&self) -> bool {
        self.values.iter().all(|value| YEARS.contains(value))
    }

    fn has_long_tail(&self) -> bool {
        let last = self.sorted.len() - 1;
        self.sorted[last / 2] * LEAST_SKEW <= self.sorted[last]
    }
}

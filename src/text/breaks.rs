//! Words that are broken at the end of a line, and the gaps that end a sentence.

use std::ops::Range;

use super::case::is_capital;
use super::signs::{HYPHENS, SOFT_HYPHEN, letter_count};

/// A capitalized word of up to this many letters, none a vowel, is a title such as Mr or Dr.
const TITLE_LETTERS: usize = 3;

/// Transcriptions of old prints use ¬ for it.
fn is_breaking_sign(sign: char) -> bool {
    HYPHENS.contains(&sign) || matches!(sign, SOFT_HYPHEN | '¬')
}

fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t')
}

/// The length of the break that `text` begins with: a hyphen, one line ending, and the blanks
/// around that.
pub(crate) fn break_length(text: &str) -> Option<usize> {
    let rest = text.strip_prefix(is_breaking_sign)?.trim_start_matches(is_blank);
    let rest = rest.strip_prefix("\r\n").or_else(|| rest.strip_prefix(['\n', '\r']))?;
    Some(text.len() - rest.trim_start_matches(is_blank).len())
}

/// Whether `gap` is one break and nothing else.
pub(crate) fn is_break(gap: &str) -> bool {
    break_length(gap) == Some(gap.len())
}

/// Where `word` is broken.
pub(crate) fn breaks(word: &str) -> impl Iterator<Item = Range<usize>> {
    let signs = word.match_indices(is_breaking_sign);
    signs.filter_map(|(start, _)| Some(start..start + break_length(&word[start..])?))
}

/// Whether `gap` has a blank line.
pub(crate) fn ends_paragraph(gap: &str) -> bool {
    let endings = gap.matches(['\n', '\r']).count() - gap.matches("\r\n").count();
    let has_blank_line = || {
        let unified = gap.replace("\r\n", "\n");
        let lines: Vec<_> = unified.split(['\n', '\r']).collect();
        lines[1..lines.len() - 1].iter().any(|line| line.trim().is_empty())
    };
    endings > 1 && has_blank_line() || gap.contains(['\u{c}', '\u{2029}'])
}

/// Whether a sentence ends in `gap`, which follows `word`.
pub(crate) fn ends_sentence(word: &str, gap: &str) -> bool {
    let is_stop = |sign| matches!(sign, '!' | '?' | '。' | '！' | '？' | '।' | '؟' | '։' | '።');
    let has_period = || {
        let rest = gap.strip_prefix('.').filter(|_| is_abbreviated(word)).unwrap_or(gap);
        rest.split_once('.').is_some_and(|(_, after)| after.contains(char::is_whitespace))
    };
    gap != " " && (gap.contains(is_stop) || has_period() || ends_paragraph(gap))
}

/// Whether a period after `word` is more likely its own than the sentence's.
fn is_abbreviated(word: &str) -> bool {
    let is_title = word.len() <= TITLE_LETTERS
        && word.starts_with(is_capital)
        && !word.contains(|letter| "aeiouyAEIOUY".contains(letter));
    is_title || letter_count(word) == 1
}

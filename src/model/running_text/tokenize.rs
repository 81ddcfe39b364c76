//! Finding the words of running text.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

/// The forms of the two signs that may stand within a word; the plain one comes first.
pub(crate) const APOSTROPHES: [char; 2] = ['\'', '’'];
pub(crate) const HYPHENS: [char; 4] = ['-', '‐', '‑', '⸗'];

/// The byte ranges of the words in `text`.
///
/// A word is a run of letters with their combining marks, and with any apostrophe or hyphen that
/// stands between two letters. Private-use characters, which editions of manuscripts use for
/// letters, count as letters. Runs with a digit, web addresses and mail addresses are not words.
///
/// ```
/// let text = "’Tis o’er-ſhadow'd, the 3rd.";
/// let words: Vec<_> = phifst::word_spans(text).map(|span| &text[span]).collect();
/// assert_eq!(words, ["Tis", "o’er-ſhadow'd", "the"]);
/// ```
pub fn word_spans(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    let chunks = text.split_inclusive(char::is_whitespace).map(move |chunk| {
        end += chunk.len();
        (end - chunk.len(), chunk)
    });
    let runs = chunks.filter(|(_, chunk)| !is_address(chunk)).flat_map(|(offset, chunk)| {
        let first = next_run(chunk, 0);
        let runs = std::iter::successors(first, move |run| next_run(chunk, run.end));
        runs.map(move |run| offset + run.start..offset + run.end)
    });
    runs.filter(|run| !text[run.clone()].contains(char::is_numeric))
}

/// The next run of letters and digits that begins at or after `from`.
fn next_run(text: &str, from: usize) -> Option<Range<usize>> {
    let start = from + text[from..].find(|next: char| is_letter(next) || next.is_ascii_digit())?;
    let mut letters = text[start..].char_indices().peekable();
    let mut follows_digit = false;
    while let Some((offset, letter)) = letters.next() {
        let precedes_letter = letters.peek().is_some_and(|&(_, next)| is_letter(next));
        let joins = is_joiner(letter) && precedes_letter && !follows_digit;
        follows_digit = letter.is_numeric() && !is_raised(letter);
        if !(is_word_part(letter) || follows_digit || joins) {
            return Some(start..start + offset);
        }
    }
    Some(start..text.len())
}

pub(super) fn is_letter(character: char) -> bool {
    let is_private = matches!(character, '\u{e000}'..='\u{f8ff}' | '\u{f0000}'..);
    (character.is_alphabetic() || is_private) && !is_combining_mark(character)
}

/// Whether this is a letter or one of its marks.
pub(crate) fn is_word_part(character: char) -> bool {
    is_letter(character) || is_combining_mark(character)
}

/// A superscript digit after a word is a footnote's number, and no part of the word.
fn is_raised(digit: char) -> bool {
    matches!(digit, '¹' | '²' | '³' | '⁰'..='⁹')
}

fn is_joiner(character: char) -> bool {
    let is_invisible = matches!(character, '\u{ad}' | '\u{200c}' | '\u{200d}' | '\u{2060}');
    is_invisible || APOSTROPHES.contains(&character) || HYPHENS.contains(&character)
}

fn is_address(chunk: &str) -> bool {
    let is_host =
        |host: &str| host.trim_end_matches(|end: char| !end.is_alphanumeric()).contains('.');
    let is_mail = chunk.split_once('@').is_some_and(|(_, host)| is_host(host));
    is_mail || chunk.contains("://") || chunk.contains("www.")
}

pub(crate) fn is_single_letter(word: &str) -> bool {
    word.matches(is_letter).count() == 1
}

/// Whether the word at `span` is a single letter, has a capital after a small letter as in PhD, or
/// is a short part of a dotted form as in Ph.D.
pub(super) fn is_abbreviation(text: &str, span: &Range<usize>) -> bool {
    let word = &text[span.clone()];
    let is_dotted =
        text[span.end..].strip_prefix('.').is_some_and(|rest| rest.starts_with(is_letter))
            || text[..span.start].strip_suffix('.').is_some_and(|rest| rest.ends_with(is_letter));
    let mut neighbours = word.chars().zip(word.chars().skip(1));
    is_single_letter(word)
        || is_dotted && word.matches(is_letter).count() == 2
        || neighbours.any(|(left, right)| left.is_lowercase() && right.is_uppercase())
}

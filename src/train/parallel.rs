//! Making pairs of words from the lines of an original beside those of its modernization.

use std::ops::Range;
use std::path::Path;

use rayon::prelude::*;

use super::Pairs;
use super::word_alignment::{Link, Word, align};
use crate::formats::TableOptions;
use crate::formats::pairs::names_both_sides;
use crate::formats::table::TableFile;
use crate::formats::text::TextFile;
use crate::text::breaks::ends_sentence;
use crate::text::signs::{APOSTROPHES, base_letters, is_letter};
use crate::text::tokenizer::{Token, TokenKind, Tokenizer};
use crate::{Error, Result};

/// The pairs of words in a parallel text, in its order.
///
/// A source or a target may be several words, with one space between each two. A sign such as &
/// is a word. Numbers, code, and words that only one side has, are left out.
///
/// ```
/// use phifst::train::ParallelText;
///
/// let text = ParallelText::align([("Giue my selfe tis & more.", "Give myself it is and more.")]);
/// let pairs: Vec<_> = text.pairs.iter().map(|(source, target, _)| [source, target]).collect();
/// assert_eq!(pairs[1..4], [["my selfe", "myself"], ["tis", "it is"], ["&", "and"]]);
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ParallelText {
    /// With the ends of the sentences.
    pub pairs: Pairs,
    /// The lines, counted from 1, that gave no pairs because their sides do not say the same.
    pub skipped_lines: Vec<usize>,
}

impl ParallelText {
    /// Aligns the words of each original with those of its modernization, on all cores.
    pub fn align<S: AsRef<str> + Sync>(lines: impl IntoIterator<Item = (S, S)>) -> Self {
        let lines: Vec<_> = lines.into_iter().collect();
        let sides =
            |(original, modern): &(S, S)| AlignedLine::new(original.as_ref(), modern.as_ref());
        let aligned: Vec<_> = lines.par_iter().map(sides).collect();
        let mut text = Self::default();
        for (line, number) in aligned.into_iter().zip(1..) {
            let Some(AlignedLine(pairs)) = line else {
                text.skipped_lines.push(number);
                text.pairs.end_sentence();
                continue;
            };
            if pairs.is_empty() {
                text.pairs.end_sentence();
            }
            for WordPair { source, target, is_last } in pairs {
                text.pairs.push(source, target, 1);
                if is_last {
                    text.pairs.end_sentence();
                }
            }
        }
        text
    }

    /// Reads a file that has on each line the original, a tab, and the modernization; quotation marks
    /// are text there. Any other file, and any for which `options` say more than the encoding, is
    /// read as a table of [`Pairs`], whose rows are then the lines.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or if most lines do not say the same on both sides.
    pub fn read(path: impl AsRef<Path>, options: &TableOptions) -> Result<Self> {
        let path = path.as_ref();
        let is_plain =
            *options == TableOptions { encoding: options.encoding, ..TableOptions::default() };
        let file = TableFile::open(path, options.encoding)?;
        let table;
        let lines = match file.as_lines().filter(|_| is_plain).and_then(tabbed_lines) {
            Some(lines) => lines,
            None => {
                table = Pairs::of_file(&file, options)?;
                table.iter().map(|(original, modern, _)| (original, modern)).collect()
            }
        };
        let filled = lines.iter().filter(|(original, _)| !original.is_empty()).count();
        let text = Self::align(lines);
        if text.pairs.iter().len() == 0 || 2 * text.skipped_lines.len() > filled {
            let cause = "most lines do not have the same words on both sides; each needs its modernization beside it";
            return Err(Error::invalid(cause).in_file(path));
        }
        Ok(text)
    }
}

/// `None` unless most lines have two columns, none has more, and no header may put them
/// the other way round.
fn tabbed_lines(file: &TextFile) -> Option<Vec<(&str, &str)>> {
    let lines = file.lines().map(|(_, line)| line.trim_end());
    let lines: Vec<_> = lines.map(|line| line.split_once('\t').unwrap_or((line, ""))).collect();
    let originals = lines.iter().filter(|(original, _)| !original.is_empty()).count();
    let moderns = lines.iter().filter(|(_, modern)| !modern.is_empty()).count();
    let has_third_column = lines.iter().any(|(_, modern)| modern.contains('\t'));
    let has_header =
        lines.first().is_some_and(|&(one, other)| names_both_sides([one, other].into_iter()));
    (2 * moderns > originals && !has_third_column && !has_header).then_some(lines)
}

struct WordPair {
    source: String,
    target: String,
    /// Of its sentence.
    is_last: bool,
}

struct AlignedLine(Vec<WordPair>);

impl AlignedLine {
    /// `None` if the sides are too unlike.
    fn new(original: &str, modern: &str) -> Option<Self> {
        let (source, target) = (Side::new(original), Side::new(modern));
        let links = align(&source.words, &target.words);
        let is_alike = 2 * links.iter().filter(|link| link.is_alike).count() >= links.len();
        if !is_alike {
            // Between two scripts no letters are alike, and only the number of words can tell.
            let is_word_for_word =
                source.words.len() == target.words.len() && !source.shares_letters_with(&target);
            let link = |at| Link { source: at..at + 1, target: at..at + 1, is_alike: true };
            let links: Vec<_> = (0..source.words.len()).map(link).collect();
            return is_word_for_word.then(|| Self::of_links(&links, &source, &target));
        }
        Some(Self::of_links(&links, &source, &target))
    }

    /// Unlike words are a pair only between two links that are beyond doubt.
    fn of_links(links: &[Link], source: &Side, target: &Side) -> Self {
        let is_whole = |link: &Link| !link.source.is_empty() && !link.target.is_empty();
        let mut pairs = Vec::new();
        for (index, link) in links.iter().enumerate().filter(|(_, link)| is_whole(link)) {
            let neighbours = [index.checked_sub(1), Some(index + 1)].into_iter().flatten();
            if link.is_alike
                || neighbours.filter_map(|at| links.get(at)).all(|other| other.is_alike)
            {
                let (read, written) = (source.phrase(&link.source), target.phrase(&link.target));
                let (read, written) = without_quotes(&read, &written);
                let is_last = source.ends_sentence(link.source.end - 1);
                pairs.push(WordPair {
                    source: read.to_owned(),
                    target: written.to_owned(),
                    is_last,
                });
            }
        }
        Self(pairs)
    }
}

/// An apostrophe that both have at the same edge is no part of the change.
fn without_quotes<'a>(source: &'a str, target: &'a str) -> (&'a str, &'a str) {
    let opened = source.strip_prefix(APOSTROPHES).zip(target.strip_prefix(APOSTROPHES));
    let (source, target) = opened.unwrap_or((source, target));
    source
        .strip_suffix(APOSTROPHES)
        .zip(target.strip_suffix(APOSTROPHES))
        .unwrap_or((source, target))
}

/// One side of a line.
struct Side<'a> {
    text: &'a str,
    /// Of each word, with the apostrophes at its edges.
    spans: Vec<Range<usize>>,
    words: Vec<Word>,
}

impl<'a> Side<'a> {
    fn new(text: &'a str) -> Self {
        let (mut spans, mut words, mut taken) = (Vec::new(), Vec::new(), 0);
        // As in running text, code and numbers are not words.
        let tokens = Tokenizer::default().tokens(text).into_iter();
        for Token { bytes: Range { start, end }, kind } in
            tokens.filter(|token| !matches!(token.kind, TokenKind::Code | TokenKind::Other))
        {
            let is_sign = kind == TokenKind::Sign;
            let mut letters: Vec<_> = base_letters(&text[start..end]).chars().collect();
            letters.retain(|&letter| is_sign || is_letter(letter));
            let start = text[..start].strip_suffix(APOSTROPHES).map_or(start, str::len).max(taken);
            let end =
                text[end..].strip_prefix(APOSTROPHES).map_or(end, |rest| text.len() - rest.len());
            words.push(Word {
                letters,
                is_sign,
                follows_space: text[taken..start].trim().is_empty() && taken < start,
            });
            spans.push(start..end);
            taken = end;
        }
        Self { text, spans, words }
    }

    fn phrase(&self, words: &Range<usize>) -> String {
        let words = self.spans[words.clone()].iter().map(|span| &self.text[span.clone()]);
        words.collect::<Vec<_>>().join(" ")
    }

    fn ends_sentence(&self, word: usize) -> bool {
        let (span, next) = (&self.spans[word], self.spans.get(word + 1));
        let gap = &self.text[span.end..next.map_or(self.text.len(), |next| next.start)];
        ends_sentence(
            &self.text[span.clone()],
            &format!("{gap}{}", if next.is_none() { "\n" } else { "" }),
        )
    }

    fn shares_letters_with(&self, other: &Self) -> bool {
        let letters = |side: &Self| -> hashbrown::HashSet<char> {
            side.words.iter().flat_map(|word| word.letters.iter().copied()).collect()
        };
        !letters(self).is_disjoint(&letters(other))
    }
}

//! A word list as a minimal acceptor.

use std::ops::Range;

use hashbrown::HashSet;

use crate::fst::{Cost, Fst, StringSet, SymbolTable};
use crate::{Error, Result, Tokens};

/// Builds the minimal deterministic acceptor of a list of words.
///
/// If no word has a count, every word is free. Otherwise a word costs −ln(count / total), where
/// the counts of equal words are added up. A word with no count, or a count of zero, gets half
/// that of the rarest other word.
///
/// ```
/// use phifst::grammar::Lexicon;
///
/// let lexicon = Lexicon::new().counted_word("tap", 3.0).counted_word("top", 1.0).build()?;
/// assert_eq!(lexicon.state_count(), 4);
/// # Ok::<(), phifst::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    /// All words end to end, which spares an allocation each.
    text: String,
    entries: Vec<(Range<usize>, f64)>,
    has_counts: bool,
    tokens: Tokens,
}

impl Lexicon {
    /// A lexicon without words.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds words without counts.
    #[must_use]
    pub fn words(self, words: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        words.into_iter().fold(self, |lexicon, word| lexicon.entry(word.as_ref(), None))
    }

    /// Adds a word with its count or relative frequency, which must not be negative.
    #[must_use]
    pub fn counted_word(self, word: &str, count: f64) -> Self {
        self.entry(word, Some(count))
    }

    /// What the symbols of an entry are: its characters (the default) or its words.
    #[must_use]
    pub fn tokens(self, tokens: Tokens) -> Self {
        Self { tokens, ..self }
    }

    pub(crate) fn entry(mut self, word: &str, count: Option<f64>) -> Self {
        let start = self.text.len();
        self.text.push_str(word);
        self.entries.push((start..self.text.len(), count.unwrap_or(0.0)));
        self.has_counts |= count.is_some();
        self
    }

    /// The acceptor.
    ///
    /// # Errors
    ///
    /// If a count is negative or not finite, or the counts are too large to be added up.
    pub fn build(&self) -> Result<Fst> {
        let (mut symbols, mut strings) = (SymbolTable::new(), StringSet::default());
        let words = self.costs()?;
        if self.tokens == Tokens::Words {
            for (phrase, cost) in words {
                strings.insert(phrase.split_whitespace().map(|word| symbols.intern(word)), cost);
            }
        } else {
            // With labels in the order of their characters, the strings arrive sorted.
            for character in self.alphabet() {
                symbols.intern_char(character);
            }
            for (word, cost) in words {
                strings.insert(word.chars().map(|character| symbols.char_label(character)), cost);
            }
        }
        strings.into_fst(symbols)
    }

    fn alphabet(&self) -> Vec<char> {
        let mut alphabet = Vec::from_iter(self.text.chars().collect::<HashSet<_>>());
        alphabet.sort_unstable();
        alphabet
    }

    /// The distinct words in order, with their costs.
    fn costs(&self) -> Result<impl Iterator<Item = (&str, Cost)>> {
        let words = self.totals()?;
        let counts = || words.iter().map(|&(_, count)| count);
        let rarest = counts().filter(|&count| count > 0.0).reduce(f64::min);
        let floor = rarest.map_or(1.0, |count| (count / 2.0).max(f64::MIN_POSITIVE));
        let log_total = counts().map(|count| count.max(floor)).sum::<f64>().ln();
        if log_total == f64::INFINITY {
            return Err(Error::limit("the counts are too large to be added up"));
        }
        Ok(words.into_iter().map(move |(word, count)| {
            let cost = if self.has_counts { log_total - count.max(floor).ln() } else { 0.0 };
            (word, Cost::saturating(cost))
        }))
    }

    /// The distinct words in order, with the sums of their counts.
    fn totals(&self) -> Result<Vec<(&str, f64)>> {
        let entries = self.entries.iter().map(|(range, count)| (&self.text[range.clone()], *count));
        let mut words: Vec<_> = entries.collect();
        if let Some((word, count)) = words.iter().find(|(_, n)| !(0.0..f64::INFINITY).contains(n)) {
            return Err(Error::invalid(format!(
                "the count of {word:?} must be a finite number that is not negative, not {count}"
            )));
        }
        words.sort_by_key(|&(word, _)| word);
        words.dedup_by(|(word, count), (kept, total)| {
            let is_repeat = word == kept;
            if is_repeat {
                *total += *count;
            }
            is_repeat
        });
        Ok(words)
    }
}

//! Finding the spans of a long text that a model accepts.

use std::collections::VecDeque;
use std::fmt;
use std::ops::Range;

use serde::Serialize;

use super::cut::{Cut, Symbol};
use super::{Edges, Span, SpanLimits, SpanSearch};
use crate::fst::Label;
use crate::text::script::is_change_of_script;
use crate::text::signs::is_word_part;
use crate::{Error, Model, Options, Result, Searcher, Status};

/// A text is read in pieces of about this many bytes, however it is handed over.
const PIECE_BYTES: usize = 4096;
const CACHED_OUTPUTS: usize = 1 << 12;

/// Which spans a scan reports.
///
/// ```
/// let limits = phifst::Options::new().max_cost(1.0);
/// let options = phifst::ScanOptions::new().limits(limits).whole_words(true);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ScanOptions {
    limits: Options,
    max_length: Option<usize>,
    overlapping: bool,
    whole_words: bool,
}

impl ScanOptions {
    /// The best spans that do not overlap, within the model's default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Of these, `max_cost` and `max_cost_per_char` hold for each span, and `max_steps` and
    /// `timeout` for the work at each symbol. Only `max_cost` makes the scan quicker.
    #[must_use]
    pub fn limits(self, limits: Options) -> Self {
        Self { limits, ..self }
    }

    /// Reports every span, in the order of their ends. Otherwise, of spans that overlap, the
    /// cheapest is reported; of equally cheap ones the leftmost, and of those the longest.
    #[must_use]
    pub fn overlapping(self, overlapping: bool) -> Self {
        Self { overlapping, ..self }
    }

    /// Reports only spans with no letter, digit or underscore next to them, and no white space at
    /// either end. A letter of another script may be next to them.
    #[must_use]
    pub fn whole_words(self, whole_words: bool) -> Self {
        Self { whole_words, ..self }
    }

    /// The most symbols that a span may have, which bounds the memory. It is 256 by default, but a
    /// model that is just a [`PatternSet`](crate::grammar::PatternSet) needs no limit.
    #[must_use]
    pub fn max_length(self, symbols: usize) -> Self {
        Self { max_length: Some(symbols), ..self }
    }
}

/// A span that a model accepts.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Match {
    /// Where it stands in the whole text, in bytes.
    pub bytes: Range<u64>,
    /// The same in code points.
    pub chars: Range<u64>,
    /// The span as it stands there.
    pub input: String,
    /// The model's best output for it.
    pub output: String,
    /// The cost of that.
    pub cost: f64,
}

/// Scans a text that comes in pieces, in memory that does not grow with it. A scanner remembers
/// how the model reacts to what it has read, so it gets quicker over many texts.
///
/// ```
/// use phifst::grammar::PatternSet;
/// use phifst::{Model, ScanOptions};
///
/// let names = PatternSet::new().patterns(["London", "York", "New York"]).build()?;
/// let model = Model::builder().stage("names", names).build()?;
/// let mut scanner = model.scanner(&ScanOptions::new())?;
/// let mut matches = scanner.feed("from New Yo")?;
/// matches.extend(scanner.feed("rk to London")?);
/// matches.extend(scanner.finish()?);
/// assert_eq!((matches[0].bytes.clone(), matches[1].bytes.clone()), (5..13, 17..23));
/// # Ok::<(), phifst::Error>(())
/// ```
pub struct Scanner {
    model: Model,
    search: SpanSearch,
    /// Finds the outputs, so that the search need only know costs.
    searcher: Searcher,
    output_options: Options,
    whole_words: bool,
    cut: Cut,
    recent: Recent,
    spans: Vec<Span>,
}

/// The part of the text that may still be needed.
#[derive(Default)]
struct Recent {
    text: Tape,
    /// The part of it that the search has read, as it has read it.
    prepared: Tape,
    /// Where the unread part begins, and the character before it.
    read_to: u64,
    last_read: Option<char>,
    /// The latest symbols, each with its place in `text` and in `prepared`.
    symbols: VecDeque<(Range<u64>, Range<u64>)>,
    first_symbol: u64,
}

/// The end of a text, addressed by offsets into the whole.
#[derive(Default)]
struct Tape {
    kept: String,
    start: u64,
    /// The same in code points.
    first_char: u64,
}

impl Tape {
    fn end(&self) -> u64 {
        self.start + self.kept.len() as u64
    }

    fn get(&self, range: Range<u64>) -> &str {
        &self.kept[(range.start - self.start) as usize..(range.end - self.start) as usize]
    }

    fn in_chars(&self, offset: u64) -> u64 {
        self.first_char + self.get(self.start..offset).chars().count() as u64
    }

    fn forget_before(&mut self, offset: u64) {
        self.first_char = self.in_chars(offset);
        self.kept.drain(..(offset - self.start) as usize);
        self.start = offset;
    }
}

impl Model {
    /// The spans of `text` that the model accepts. For many texts, keep a [`Scanner`].
    ///
    /// # Errors
    ///
    /// As [`Model::scanner`] and [`Scanner::feed`].
    pub fn scan(&self, text: &str, options: &ScanOptions) -> Result<Vec<Match>> {
        self.scanner(options)?.scan(text)
    }

    /// A scanner at the start of a text.
    ///
    /// # Errors
    ///
    /// If an option makes no sense.
    pub fn scanner(&self, options: &ScanOptions) -> Result<Scanner> {
        let ScanOptions { ref limits, max_length, overlapping, whole_words } = *options;
        limits.check()?;
        if max_length == Some(0) {
            return Err(Error::usage("max-length must be at least 1"));
        }
        let limits = SpanLimits { options: self.complete(limits), max_length, overlapping };
        // The scan has found a path within its own limits, so the output must be found too.
        let exact = Options::new().k(1).approximate(f64::INFINITY).max_steps(0);
        Ok(Scanner {
            model: self.clone(),
            search: SpanSearch::new(self.engine(), limits),
            searcher: self.searcher().with_cache(CACHED_OUTPUTS),
            output_options: exact.max_cost(f64::INFINITY).max_cost_per_char(f64::INFINITY),
            whole_words,
            cut: Cut::new(self),
            recent: Recent::default(),
            spans: Vec::new(),
        })
    }
}

impl Scanner {
    /// Reads more of the text, and returns the matches that nothing after it can change. After an
    /// error the scanner is at the start of a new text.
    ///
    /// # Errors
    ///
    /// If a stage misbehaves, or has a cycle of negative cost that reads no input.
    pub fn feed(&mut self, mut text: &str) -> Result<Vec<Match>> {
        let mut matches = Vec::new();
        while !text.is_empty() {
            let length = (PIECE_BYTES..text.len()).find(|&end| text.is_char_boundary(end));
            let piece;
            (piece, text) = text.split_at(length.unwrap_or(text.len()));
            self.recent.text.kept.push_str(piece);
            self.read(false, &mut matches).inspect_err(|_| self.restart())?;
        }
        Ok(matches)
    }

    /// Ends the text and returns its last matches. The scanner is then at the start of a new text.
    ///
    /// # Errors
    ///
    /// As [`feed`](Self::feed).
    pub fn finish(&mut self) -> Result<Vec<Match>> {
        let mut matches = Vec::new();
        let outcome = self.read(true, &mut matches).and_then(|()| {
            self.search.finish(&mut self.spans);
            self.report(&mut matches)
        });
        self.restart();
        outcome.map(|()| matches)
    }

    /// [`feed`](Self::feed), then [`finish`](Self::finish).
    ///
    /// # Errors
    ///
    /// As [`feed`](Self::feed).
    pub fn scan(&mut self, text: &str) -> Result<Vec<Match>> {
        let mut matches = self.feed(text)?;
        matches.append(&mut self.finish()?);
        Ok(matches)
    }

    /// [`Status::Truncated`] once [`max_length`](ScanOptions::max_length) has cut off a span that
    /// might have matched, in any text.
    pub fn status(&self) -> Status {
        if self.search.has_dropped_long_span() { Status::Truncated } else { Status::Complete }
    }

    /// No match that is yet to be returned starts before this offset.
    #[cfg(feature = "cli")]
    pub(crate) fn first_needed(&self) -> u64 {
        self.recent.text.start
    }

    /// Gives up the current text.
    pub(crate) fn restart(&mut self) {
        self.search.finish(&mut self.spans);
        self.spans.clear();
        self.recent = Recent::default();
    }

    /// Gives the search the symbols that later text cannot change.
    fn read(&mut self, is_last: bool, matches: &mut Vec<Match>) -> Result<()> {
        let Self { model, cut, recent, .. } = self;
        let unread = recent.text.get(recent.read_to..recent.text.end());
        cut.read(model, unread)?;
        let all = (cut.symbols.len(), unread.len());
        let split = |count| Some((count, cut.safe_split(model, unread, count)?));
        let safe = if is_last { Some(all) } else { (1..=all.0).rev().find_map(split) };
        // Only what is hardly text, such as thousands of marks on one letter, has no safe split.
        let Some((count, length)) = safe.or((unread.len() > PIECE_BYTES).then_some(all)) else {
            return Ok(());
        };
        let (offset, prepared_offset) = (recent.read_to, recent.prepared.end());
        let prepared_length =
            if length == all.1 { cut.prepared.len() } else { cut.symbols[count - 1].prepared.end };
        recent.prepared.kept.push_str(&cut.prepared[..prepared_length]);
        let mut known_start = 0;
        for symbol in &cut.symbols[..count] {
            let mut edges = Edges {
                may_start: symbol.start.is_some(),
                may_end: symbol.end.is_some(),
                characters: cut.name(symbol).chars().count(),
            };
            if self.whole_words {
                keep_to_whole_words(&mut edges, symbol, unread, recent.last_read);
            }
            known_start = symbol.start.unwrap_or(known_start);
            let bytes = shifted(known_start..symbol.end.unwrap_or(known_start), offset);
            recent.symbols.push_back((bytes, shifted(symbol.prepared.clone(), prepared_offset)));
            // Costs do not depend on which unknown word it is.
            let label = symbol.label.as_foreign().map_or(symbol.label, |_| Label::foreign(0));
            self.search.push(model.engine(), label, edges, &mut self.spans)?;
        }
        recent.last_read = unread[..length].chars().next_back().or(recent.last_read);
        recent.read_to += length as u64;
        self.report(matches)?;
        self.recent.forget_before(self.search.first_needed());
        Ok(())
    }

    fn report(&mut self, matches: &mut Vec<Match>) -> Result<()> {
        let recent = &self.recent;
        let symbol = |number: u64| &recent.symbols[(number - recent.first_symbol) as usize];
        for span in self.spans.drain(..) {
            let (first, last) = (symbol(span.start), symbol(span.end - 1));
            let bytes = first.0.start..last.0.end;
            let input = recent.text.get(bytes.clone());
            let prepared = recent.prepared.get(first.1.start..last.1.end);
            let lookup = self.searcher.lookup(prepared, &self.output_options)?;
            let output = lookup.results.into_iter().next().map(|best| best.output);
            let output = self.model.prepare(input).restore(output.unwrap_or_default());
            let first_char = recent.text.in_chars(bytes.start);
            let chars = first_char..first_char + input.chars().count() as u64;
            let (input, cost) = (input.to_owned(), span.cost.to_f64());
            matches.push(Match { bytes, chars, input, output, cost });
        }
        Ok(())
    }
}

impl Recent {
    fn forget_before(&mut self, symbol: u64) {
        self.symbols.drain(..(symbol - self.first_symbol) as usize);
        self.first_symbol = symbol;
        let starts = self.symbols.front().map(|(bytes, prepared)| (bytes.start, prepared.start));
        let (start, prepared_start) = starts.unwrap_or((self.read_to, self.prepared.end()));
        self.text.forget_before(start);
        self.prepared.forget_before(prepared_start);
    }
}

impl fmt::Debug for Scanner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scanner").field("offset", &self.recent.text.end()).finish_non_exhaustive()
    }
}

/// `symbol` stands in `text`, which comes after the character `before_text`.
fn keep_to_whole_words(edges: &mut Edges, symbol: &Symbol, text: &str, before_text: Option<char>) {
    let is_edge = |inside: Option<char>, outside: Option<char>| {
        let is_in_word = |next: char| is_word_part(next) || next.is_numeric() || next == '_';
        let changes_script = inside.zip(outside).is_some_and(|(a, b)| is_change_of_script(a, b));
        !inside.is_some_and(char::is_whitespace)
            && (changes_script || !outside.is_some_and(is_in_word))
    };
    let after = |offset: usize| text[offset..].chars().next();
    let before = |offset: usize| text[..offset].chars().next_back().or(before_text);
    edges.may_start = symbol.start.is_some_and(|start| is_edge(after(start), before(start)));
    edges.may_end = symbol.end.is_some_and(|end| is_edge(before(end), after(end)));
}

fn shifted(range: Range<usize>, offset: u64) -> Range<u64> {
    offset + range.start as u64..offset + range.end as u64
}

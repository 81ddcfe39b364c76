//! The spans of a stream of symbols that a cascade accepts.

mod aho_corasick;
mod selection;
mod subsets;

use std::collections::VecDeque;

use crate::fst::{Cost, Label};
use crate::search::Engine;
use crate::{Options, Result};
use aho_corasick::AhoCorasick;
use selection::Selection;
use subsets::SubsetSearch;

/// A cascade may accept spans of any length, so memory is bounded only if their length is.
const DEFAULT_MAX_LENGTH: usize = 256;

/// Symbols `start..end` of the stream, which is never empty, and the cost of its best path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) start: u64,
    pub(crate) end: u64,
    pub(crate) cost: Cost,
}

/// What a span may do at a symbol.
#[derive(Clone, Copy)]
pub(crate) struct Edges {
    pub(crate) may_start: bool,
    pub(crate) may_end: bool,
    /// How many characters the symbol has.
    pub(crate) characters: usize,
}

pub(crate) struct SpanLimits {
    pub(crate) options: Options,
    /// In symbols.
    pub(crate) max_length: Option<usize>,
    pub(crate) overlapping: bool,
}

/// The latest symbols, from the first that a span may still start at.
#[derive(Default)]
struct Window {
    symbols: VecDeque<Recent>,
    /// How many symbols and characters the stream has had.
    end: u64,
    characters: u64,
}

struct Recent {
    label: Label,
    may_start: bool,
    characters_before: u64,
}

impl Window {
    fn get(&self, position: u64) -> &Recent {
        &self.symbols[self.symbols.len() - (self.end - position) as usize]
    }
}

enum Finder {
    AhoCorasick(AhoCorasick),
    Subsets(Box<SubsetSearch>),
}

/// It serves one engine, which each call is given.
pub(crate) struct SpanSearch {
    finder: Finder,
    options: Options,
    max_length: u64,
    window: Window,
    /// None if overlapping spans are wanted.
    selection: Option<Selection>,
    /// The starts and costs of the spans that end at the latest symbol.
    ending: Vec<(u64, Cost)>,
    has_dropped_long_span: bool,
}

impl SpanSearch {
    pub(crate) fn new(engine: &Engine, limits: SpanLimits) -> Self {
        let SpanLimits { options, max_length, overlapping } = limits;
        let (finder, max_length) = match AhoCorasick::recognize(engine) {
            Some(machine) => (Finder::AhoCorasick(machine), max_length.unwrap_or(usize::MAX)),
            None => {
                let search = Box::new(SubsetSearch::new(engine, &options));
                (Finder::Subsets(search), max_length.unwrap_or(DEFAULT_MAX_LENGTH))
            }
        };
        Self {
            finder,
            options,
            max_length: max_length as u64,
            window: Window::default(),
            selection: (!overlapping).then(Selection::default),
            ending: Vec::new(),
            has_dropped_long_span: false,
        }
    }

    /// Reads a symbol, and appends the spans that are now certain to `spans`.
    pub(crate) fn push(
        &mut self,
        engine: &Engine,
        label: Label,
        edges: Edges,
        spans: &mut Vec<Span>,
    ) -> Result<()> {
        let Window { symbols, end, characters } = &mut self.window;
        let Edges { may_start, may_end, characters: width } = edges;
        symbols.push_back(Recent { label, may_start, characters_before: *characters });
        (*end, *characters) = (*end + 1, *characters + width as u64);
        let (end, earliest) = (*end, end.saturating_sub(self.max_length));
        let progress = match &mut self.finder {
            Finder::AhoCorasick(machine) => {
                machine.advance(&self.window, earliest, &mut self.ending)
            }
            Finder::Subsets(search) => {
                search.advance(engine, &self.window, earliest, &mut self.ending)?
            }
        };
        self.has_dropped_long_span |= progress.has_dropped_long_span;
        for (start, cost) in self.ending.drain(..).filter(|_| may_end) {
            let length = self.window.characters - self.window.get(start).characters_before;
            if cost <= self.options.cutoff_for_length(length as usize) {
                match &mut self.selection {
                    Some(selection) => selection.offer(Span { start, end, cost }),
                    None => spans.push(Span { start, end, cost }),
                }
            }
        }
        while self.window.symbols.len() as u64 > end - progress.first_open {
            self.window.symbols.pop_front();
        }
        if let Some(selection) = &mut self.selection {
            selection.release(progress.first_open, spans);
        }
        Ok(())
    }

    /// Ends the stream, and begins another.
    pub(crate) fn finish(&mut self, spans: &mut Vec<Span>) {
        if let Some(selection) = &mut self.selection {
            selection.release(u64::MAX, spans);
        }
        match &mut self.finder {
            Finder::AhoCorasick(machine) => machine.restart(),
            Finder::Subsets(search) => search.restart(),
        }
        self.window.symbols.clear();
        self.window.end = 0;
        self.ending.clear();
    }

    /// No span that is yet to be reported starts before this symbol.
    pub(crate) fn first_needed(&self) -> u64 {
        let open = self.window.end - self.window.symbols.len() as u64;
        self.selection.as_ref().and_then(Selection::first_start).map_or(open, |held| held.min(open))
    }

    /// Whether any span has been given up only because it grew too long.
    pub(crate) fn has_dropped_long_span(&self) -> bool {
        self.has_dropped_long_span
    }
}

/// How a finder stands after a symbol.
struct ScanStatus {
    /// The start of the first span that may still grow.
    first_open: u64,
    has_dropped_long_span: bool,
}

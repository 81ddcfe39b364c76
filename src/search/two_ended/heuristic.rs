//! A lower bound on the slack that a path has yet to pay, from the rest of the input and the
//! [`Suffixes`] of its state in the lexicon.
//!
//! Each position of the input gets a price, such that no edge has less slack than the prices of the
//! letters that it reads and does not write. A letter of the input that no suffix has cannot be
//! written, so its price will be paid. Likewise no edge lengthens or shortens the text for less than
//! a rate for each letter.
//!
//! Say that edits cost 1, `tion` is left to read, and the suffixes are `ed` and `ing`. They lack `t`
//! and `o`, which makes 2, and they are one letter short or more, which makes 1. The bound is 2.

use super::change_cost::ChangeCost;
use super::suffixes::Suffixes;
use crate::fst::{Label, LabelMask};
use crate::search::graph::{Edge, Output, Rewrites, VertexId, WordGraph};

/// The bits of a letter's price.
const PLANES: usize = 4;
const LARGEST_PRICE: i64 = (1 << PLANES) - 1;
/// What stands for the price or the rate of what no edge can do. It keeps all products in range.
const IMPOSSIBLE: i64 = 1 << 40;

/// The bound for one position and direction.
#[derive(Clone, Copy, Default)]
pub(super) struct Heuristic {
    /// For each bit of a price, the letters that have it set: a sum takes one count of bits each.
    planes: [u32; PLANES],
    /// What one unit of a price is worth, in millionths.
    quantum: i64,
    unread: i64,
    insertion: i64,
    deletion: i64,
}

impl Heuristic {
    /// The part for lacking letters, which also holds for any state that comes after.
    #[inline(always)]
    pub(super) fn of_letters(&self, suffixes: Suffixes) -> i64 {
        let lacking = |bit: usize| (self.planes[bit] & !suffixes.letters).count_ones() << bit;
        i64::from((0..PLANES).map(lacking).sum::<u32>()) * self.quantum
    }

    #[inline(always)]
    pub(super) fn of(&self, suffixes: Suffixes) -> i64 {
        let letters = self.of_letters(suffixes);
        let too_long = (i64::from(suffixes.shortest) - self.unread) * self.insertion;
        let too_short = (self.unread - i64::from(suffixes.longest)) * self.deletion;
        letters.max(too_long).max(too_short)
    }
}

/// The least slack for each letter that is lost, added and dropped at one position.
#[derive(Clone, Copy)]
struct Rates {
    letter: i64,
    insertion: i64,
    deletion: i64,
}

impl Rates {
    const NONE: Self = Self { letter: IMPOSSIBLE, insertion: IMPOSSIBLE, deletion: IMPOSSIBLE };
}

/// Works out the heuristics of one word.
#[derive(Default)]
pub(super) struct HeuristicBuilder {
    rates: Vec<Rates>,
    /// The folded label of each position.
    letters: Vec<u32>,
    quantum: i64,
}

impl HeuristicBuilder {
    /// Reads the rates off the graph, whose slack is taken without the change cost.
    pub(super) fn measure(
        &mut self,
        (graph, rewrites): (&WordGraph, &Rewrites),
        word: &[Label],
        change: &ChangeCost,
        counted: LabelMask,
    ) {
        self.letters.clear();
        self.letters.extend(word.iter().map(|&label| LabelMask::of(label).folded()));
        self.rates.clear();
        self.rates.resize(word.len() + 1, Rates::NONE);
        for (index, vertex) in graph.vertices.iter().enumerate() {
            for edge in &graph.edges[vertex.edge_indices()] {
                if let Some(target) = graph.vertices.get(edge.target.index()) {
                    let slack = change.slack_without(VertexId::from_index(index), edge).units();
                    let span = vertex.position as usize..target.position as usize;
                    self.lower_rates(span, written(edge, rewrites, counted), slack);
                }
            }
        }
        // Two of a letter are to fit into one price.
        let prices =
            self.rates.iter().map(|rates| rates.letter).filter(|&price| price < IMPOSSIBLE);
        self.quantum = (prices.max().unwrap_or(0) / (LARGEST_PRICE / 2)).max(1);
    }

    #[inline]
    fn lower_rates(&mut self, span: std::ops::Range<usize>, written: Written, slack: i64) {
        let share = |count: usize| if count == 1 { slack } else { slack / count as i64 };
        let (read, rates) = (span.len(), &mut self.rates[span.start]);
        if written.length > read {
            rates.insertion = rates.insertion.min(share(written.length - read));
        } else if written.length < read {
            rates.deletion = rates.deletion.min(share(read - written.length));
        }
        let lost = span.filter(|&position| self.letters[position] & written.letters == 0);
        let count = lost.clone().count();
        for position in lost {
            self.rates[position].letter = self.rates[position].letter.min(share(count));
        }
    }

    /// Fills in the heuristic of each position for paths that read to the right, or to the left.
    pub(super) fn fill(&self, heuristics: &mut Vec<Heuristic>, is_backward: bool) {
        let length = self.letters.len();
        heuristics.resize(length + 1, Heuristic::default());
        let mut prices = [0; u32::BITS as usize];
        let mut heuristic = Heuristic {
            quantum: self.quantum,
            insertion: IMPOSSIBLE,
            deletion: IMPOSSIBLE,
            ..Heuristic::default()
        };
        for unread in 0..=length {
            let position = if is_backward { unread } else { length - unread };
            if unread > 0 {
                let next = position - usize::from(is_backward);
                let letter = self.letters[next];
                let price = &mut prices[letter.trailing_zeros() as usize];
                *price += self.rates[next].letter;
                let quanta = (*price / self.quantum).min(LARGEST_PRICE);
                for (bit, plane) in heuristic.planes.iter_mut().enumerate() {
                    *plane = *plane & !letter | (letter * (quanta >> bit & 1) as u32);
                }
            }
            heuristic.unread = unread as i64;
            heuristic.insertion = heuristic.insertion.min(self.rates[position].insertion);
            heuristic.deletion = heuristic.deletion.min(self.rates[position].deletion);
            heuristics[position] = heuristic;
            if unread > usize::from(u16::MAX) {
                // Suffixes of any length would pass for too short.
                heuristics[position].deletion = 0;
            }
        }
    }
}

/// What an edge is sure to write.
struct Written {
    length: usize,
    /// Folded. Every bit if one of them is not counted, as in [`Suffixes`].
    letters: u32,
}

#[inline]
fn written(edge: &Edge, rewrites: &Rewrites, counted: LabelMask) -> Written {
    let (length, labels) = match edge.output {
        Output::End | Output::Nothing => (0, LabelMask::EMPTY),
        Output::One(_) => (1, edge.labels),
        Output::String(span) => {
            let labels = rewrites.labels(span);
            (labels.len(), labels.iter().copied().collect())
        }
        Output::Fan(_) => {
            // No one of its labels is sure to be written.
            let letters = if edge.labels.intersects(counted) { 0 } else { u32::MAX };
            return Written { length: 1, letters };
        }
    };
    let is_counted = labels.without(counted) == LabelMask::EMPTY;
    Written { length, letters: if is_counted { labels.folded() } else { u32::MAX } }
}

//! Choosing among spans that overlap, as they come.
//!
//! The choice is that of going through all spans, the cheapest first, then the leftmost, then the
//! longest, and keeping each that overlaps none kept before it. A span that comes before all that it
//! overlaps is certain to be kept, and that settles all to its left.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Span;
use crate::fst::Cost;

#[derive(Default)]
pub(super) struct Selection {
    /// Spans of which others with the same or an earlier start may still come.
    early: BinaryHeap<Reverse<(u64, Cost, Reverse<u64>)>>,
    /// The best of a chain of overlapping spans.
    leader: Option<Span>,
    /// The spans of that chain that may yet lie before the leader, by their start.
    beaten: Vec<Span>,
}

impl Selection {
    pub(super) fn offer(&mut self, span: Span) {
        self.early.push(Reverse((span.start, span.cost, Reverse(span.end))));
    }

    /// Appends the spans that are kept whatever starts at `horizon` or later.
    #[inline]
    pub(super) fn release(&mut self, horizon: u64, kept: &mut Vec<Span>) {
        while let Some(&Reverse((start, cost, Reverse(end)))) = self.early.peek()
            && start < horizon
        {
            self.early.pop();
            self.settle_before(start, kept);
            let span = Span { start, end, cost };
            self.beaten.push(span);
            if self.leader.is_none_or(|leader| cost < leader.cost) {
                self.leader = Some(span);
            }
        }
        self.settle_before(horizon, kept);
    }

    pub(super) fn first_start(&self) -> Option<u64> {
        let early = self.early.peek().map(|&Reverse((start, ..))| start);
        self.beaten.first().map(|span| span.start).or(early)
    }

    /// Keeps the leader if it ends by `position`, with the best that fit before it.
    #[inline]
    fn settle_before(&mut self, position: u64, kept: &mut Vec<Span>) {
        let Some(leader) = self.leader.take_if(|leader| leader.end <= position) else { return };
        self.beaten.retain(|span| span.end <= leader.start);
        self.beaten.sort_unstable_by_key(|span| (span.cost, span.start, Reverse(span.end)));
        let first = kept.len();
        for span in self.beaten.drain(..) {
            let place = first + kept[first..].partition_point(|other| other.end <= span.start);
            if kept.get(place).is_none_or(|next| span.end <= next.start) {
                kept.insert(place, span);
            }
        }
        kept.push(leader);
    }
}

//! The tail's recent moves. Paths that align the same text differently all ask for the same ones,
//! and so do words that begin alike.

use crate::fst::{Cost, Label};
use crate::search::general::{PackedTail, TailState};

/// The cache fits into the processor's second-level cache. A larger one is no quicker.
const SLOT_BITS: u32 = 12;

/// The state after a move, what it writes, and its cost.
type Move = (TailState, Label, Cost);

#[derive(Clone, Copy)]
struct Slot {
    state: TailState,
    /// ε in an empty slot.
    symbol: Label,
    step: Move,
}

#[derive(Default)]
pub(super) struct TailCache(Vec<Slot>);

impl TailCache {
    /// With a negative cost in `tail`, a cached move may be one that `advance` would give up on. Moves
    /// are then not kept from word to word, so that no answer depends on the words before it.
    pub(super) fn begin_word(&mut self, tail: &PackedTail) {
        if tail.has_negative_costs() {
            self.0.clear();
        }
        let (state, symbol) = (TailState::default(), Label::EPSILON);
        self.0.resize(1 << SLOT_BITS, Slot { state, symbol, step: (state, symbol, Cost::ZERO) });
    }

    /// As [`PackedTail::advance`].
    #[inline(always)]
    pub(super) fn advance(
        &mut self,
        tail: &PackedTail,
        state: TailState,
        symbol: Label,
        most: Cost,
    ) -> Option<Move> {
        // Fibonacci hashing.
        let hash = (state.0 ^ (symbol.index() as u64).rotate_right(SLOT_BITS))
            .wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let slot = &mut self.0[(hash >> (u64::BITS - SLOT_BITS)) as usize];
        if (slot.state, slot.symbol) != (state, symbol) {
            *slot = Slot { state, symbol, step: tail.advance(state, symbol, most)? };
        }
        Some(slot.step)
    }
}

//! The compact form in which a word model ships: under three bytes for an n-gram, not twenty.
//!
//! After the magic line come five parts, each after its length in bytes. Numbers are LEB128.
//!
//! | part | holds |
//! | --- | --- |
//! | words | a line for each label from 2 on; label 0 is the end of a sentence and 1 the unknown word |
//! | counts | for each state, the number of its n-grams |
//! | backoffs | for each state, the cost of its φ arc as a signed byte |
//! | gaps | for each n-gram, how many labels lie between it and the one before it in its state |
//! | costs | for each n-gram, its cost in seven bits; the high bit says that it is a context |
//!
//! State 0 is the empty context and state 1 the start of a sentence. Each n-gram that is a context
//! opens the next state, so the states are in breadth-first order and no target need be stored.

use super::machine::{Machine, ROOT};
use crate::fst::{Arc, Cost, FstBuilder, Label, StateId, SymbolTable};
use crate::{Error, Result};

const MAGIC: &[u8] = b"\x89phifst n-grams 1\n";
/// A fifth of a nat, in the millionths that a `Cost` counts.
const COST_STEP: i64 = 200_000;
const OPENS_STATE: u8 = 0x80;
const START: StateId = StateId::new(1);

/// Fails if `bytes` do not begin as a packed model or are cut short. It looks no further.
pub(super) fn check(bytes: &[u8]) -> Result<()> {
    parts(bytes).map(|_| ()).ok_or_else(malformed)
}

pub(super) fn unpack(bytes: &[u8]) -> Result<Machine> {
    let [words, mut counts, backoffs, mut gaps, mut costs] = parts(bytes).ok_or_else(malformed)?;
    let words = str::from_utf8(words).map_err(|_| malformed())?.lines();
    let mut unpacker = Unpacker::new(words.clone().count());
    for &backoff in backoffs {
        let own = take_number(&mut counts).and_then(|count| costs.split_off(..count));
        let added = own.and_then(|own| unpacker.add(backoff as i8, own, &mut gaps));
        added.ok_or_else(malformed)?;
    }
    if unpacker.fallbacks.len() != backoffs.len() || !costs.is_empty() {
        return Err(malformed());
    }
    Machine::new(unpacker.builder.build()?, words)
}

fn malformed() -> Error {
    Error::invalid("the packed word model is damaged or cut short")
}

fn parts(bytes: &[u8]) -> Option<[&[u8]; 5]> {
    let (mut rest, mut parts) = (bytes.strip_prefix(MAGIC)?, [&bytes[..0]; 5]);
    for part in &mut parts {
        let length = take_number(&mut rest)?;
        *part = rest.split_off(..length)?;
    }
    rest.is_empty().then_some(parts)
}

#[inline]
fn take_number(bytes: &mut &[u8]) -> Option<usize> {
    let mut number = 0;
    for shift in [0, 7, 14, 21] {
        let byte = *bytes.split_off_first()?;
        number |= usize::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(number);
        }
    }
    None
}

struct Unpacker {
    builder: FstBuilder,
    /// Of each state that has been opened. It is an earlier state, but for the root's.
    fallbacks: Vec<StateId>,
    /// The n-grams of the finished states that are contexts, with the states that they open.
    contexts: Vec<(Label, StateId)>,
    /// Where those of each finished state begin, and then where the last ones end.
    first_contexts: Vec<usize>,
    /// The state after each label from the root, which spares the commonest search.
    after_root: Vec<StateId>,
}

impl Unpacker {
    fn new(word_count: usize) -> Self {
        let label_bound = word_count + 2;
        let mut builder = FstBuilder::with_symbols(SymbolTable::unnamed(label_bound));
        builder.set_start(START);
        Self {
            builder,
            fallbacks: vec![ROOT, ROOT],
            contexts: Vec::new(),
            first_contexts: vec![0],
            after_root: vec![ROOT; label_bound],
        }
    }

    /// Adds the next state with its n-grams, of which `costs` has one byte each.
    fn add(&mut self, backoff: i8, costs: &[u8], gaps: &mut &[u8]) -> Option<()> {
        let state = self.builder.add_state();
        let fallback = *self.fallbacks.get(state.index())?;
        if state != ROOT {
            let cost = Cost::from_units(i64::from(backoff) * COST_STEP);
            self.builder.set_fallback(state, fallback, cost).ok()?;
        }
        let mut least = 0;
        for &byte in costs {
            let index = least + take_number(gaps)?;
            let cost = Cost::from_units(i64::from(byte & !OPENS_STATE) * COST_STEP);
            least = index + 1;
            match Label::from_index(index) {
                _ if index >= self.after_root.len() => return None,
                Label::EPSILON => self.builder.set_final(state, cost),
                label => {
                    let shorter = self.after(fallback, label);
                    let opens_state = byte & OPENS_STATE != 0;
                    let target =
                        if opens_state { self.open(state, label, shorter) } else { shorter };
                    self.builder.add_arc(state, Arc::new(label, label, cost, target));
                }
            }
        }
        self.first_contexts.push(self.contexts.len());
        Some(())
    }

    fn open(&mut self, source: StateId, label: Label, fallback: StateId) -> StateId {
        let opened = StateId::from_index(self.fallbacks.len());
        self.fallbacks.push(fallback);
        self.contexts.push((label, opened));
        if source == ROOT {
            self.after_root[label.index()] = opened;
        }
        opened
    }

    /// The longest context that ends with `label` after a finished state.
    #[inline]
    fn after(&self, mut state: StateId, label: Label) -> StateId {
        while state != ROOT {
            let range = self.first_contexts[state.index()]..self.first_contexts[state.index() + 1];
            let own = &self.contexts[range];
            if let Ok(found) = own.binary_search_by_key(&label, |&(label, _)| label) {
                return own[found].1;
            }
            state = self.fallbacks[state.index()];
        }
        self.after_root[label.index()]
    }
}

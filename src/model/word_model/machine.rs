//! A backoff n-gram model as a stored acceptor, with its words.

use std::sync::Arc as Shared;

use super::names::Names;
use crate::fst::{ArcIter, Cost, Fst, Label, StateId, StoredArc, SymbolTable};
use crate::storage::{SectionReader, SectionWriter, damaged};
use crate::{Error, Result};

/// The state of the empty context.
pub(super) const ROOT: StateId = StateId::new(0);
/// What an impossible n-gram costs, so that every sentence has a cost and costs can be subtracted.
const HIGHEST_COST: f64 = 100.0;

/// A state is a context, an arc an n-gram, and a φ arc a backoff. The root has one arc for each
/// label, in order, beginning with ρ. Here ρ is the unknown word and never stands for a known one.
#[derive(Clone)]
pub(super) struct Machine {
    fst: Fst,
    names: Names,
}

impl Machine {
    /// `words` name the labels of `fst`, in order. Fails if one of them, or ρ, has no unigram.
    pub(super) fn new(fst: Fst, words: impl Iterator<Item = impl AsRef<str>>) -> Result<Self> {
        if !has_all_unigrams(&fst) {
            return Err(Error::invalid("a word of the n-gram model has no 1-gram"));
        }
        let names = Names::new(words, |label| bounded(unigram(&fst, label).cost.get()));
        if names.label_bound() != fst.symbols().label_bound() {
            return Err(Error::invalid("the n-gram model has not as many words as 1-grams"));
        }
        Ok(Self { fst, names })
    }

    #[inline]
    pub(super) fn label(&self, word: &str) -> Label {
        self.names.label(word)
    }

    pub(super) fn start(&self) -> StateId {
        self.fst.start()
    }

    #[inline]
    pub(super) fn step(&self, mut state: StateId, label: Label) -> (StateId, f64) {
        let mut backoffs = Cost::ZERO;
        let arc = loop {
            if state == ROOT {
                break unigram(&self.fst, label);
            } else if let Some(arc) = self.fst.own_arcs(state, label).first() {
                break arc;
            }
            let (fallback, cost) = self.fst.fallback(state).unwrap_or((ROOT, Cost::ZERO));
            (state, backoffs) = (fallback, backoffs + cost);
        };
        (arc.target, bounded(backoffs + arc.cost.get()))
    }

    #[inline]
    pub(super) fn unigram_cost(&self, label: Label) -> f64 {
        bounded(unigram(&self.fst, label).cost.get())
    }

    pub(super) fn end_cost(&self, state: StateId) -> f64 {
        bounded(self.fst.final_cost(state))
    }

    pub(super) fn write(&self, writer: &mut SectionWriter) {
        self.names.write(writer);
        self.fst.write(writer);
    }

    pub(super) fn read(reader: &mut SectionReader) -> Result<Self> {
        let names = Names::read(reader)?;
        let fst = Fst::read(reader, &Shared::new(SymbolTable::unnamed(names.label_bound())))?;
        if !has_all_unigrams(&fst) {
            return Err(damaged("a word has no 1-gram"));
        }
        Ok(Self { fst, names })
    }
}

fn has_all_unigrams(fst: &Fst) -> bool {
    let labels = fst.stored_arcs(ROOT).iter().map(|arc| arc.input.index());
    labels.eq(Label::RHO.index()..fst.symbols().label_bound())
}

#[inline]
fn unigram(fst: &Fst, label: Label) -> &StoredArc {
    &fst.stored_arcs(ROOT)[label.index() - Label::RHO.index()]
}

#[inline]
fn bounded(cost: Cost) -> f64 {
    cost.to_f64().min(HIGHEST_COST)
}

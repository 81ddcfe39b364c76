//! What it costs to leave a word as it is written, although the lexicon lacks it.

use std::sync::Arc as Shared;

use serde::Deserialize;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use super::Model;
use crate::Result;
use crate::fst::{ArcIter, Cost, Fst, SymbolTable};
use crate::storage::{SectionReader, SectionWriter, damaged};

/// The terms of that cost, in the units of the cascade's costs. Most of them are negative.
#[derive(
    Clone, Copy, Debug, Default, Deserialize, FromBytes, IntoBytes, Immutable, KnownLayout,
)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[repr(C)]
pub(crate) struct UnlistedTerms {
    /// For any word.
    pub(crate) cost: f64,
    /// Multiplies what the letter model charges for it.
    pub(crate) letter_scale: f64,
    /// For each doubling of its length.
    pub(crate) length: f64,
    /// If it has a letter with an accent, as names and loanwords do.
    pub(crate) accent: f64,
    /// If the word model has it.
    pub(crate) in_word_model: f64,
    /// If it has a capital where a sentence begins.
    pub(crate) first_capital: f64,
    /// If it has a capital elsewhere, here or in another place in the document.
    pub(crate) capital: f64,
    /// If it has a capital, and so has the word before or after it.
    pub(crate) beside_capital: f64,
    /// If it is in upper case, and its neighbours are not.
    pub(crate) acronym: f64,
    /// For each doubling of the number of times that the document has it.
    pub(crate) repeat: f64,
    /// For each doubling of the share of the document's words that are unlisted.
    pub(crate) unlisted_share: f64,
    /// If there is no word model to speak for its rivals.
    pub(crate) without_context: f64,
    /// Not for the word itself, but for a name that is put in any word's place.
    pub(crate) name: f64,
    /// Not for the word itself, but for any word without a capital that is read as a name.
    pub(crate) name_for_small: f64,
}

#[derive(Clone)]
pub(crate) struct UnlistedCosts {
    pub(crate) terms: UnlistedTerms,
    /// An n-gram model of the letters of words.
    pub(crate) letters: Fst,
    /// Rules that even an unlisted word is subject to, as a cascade of that one stage.
    respelling: Option<Model>,
}

impl UnlistedTerms {
    pub(crate) fn are_finite(&self) -> bool {
        <[f64]>::ref_from_bytes(self.as_bytes())
            .is_ok_and(|all| all.iter().all(|term| term.is_finite()))
    }
}

impl UnlistedCosts {
    pub(super) fn new(terms: UnlistedTerms, letters: Fst, respelling: Option<Fst>) -> Result<Self> {
        let respelling = respelling.map(|rules| Model::builder().stage("rules", rules).build());
        Ok(Self { terms, letters, respelling: respelling.transpose()? })
    }

    /// What the rules make of a prepared word, and their cost, if they change it.
    pub(crate) fn respelled(&self, word: &str) -> Option<(String, f64)> {
        let best = self.respelling.as_ref()?.lookup(word, 1).ok()?.results.pop()?;
        (best.output != word).then_some((best.output, best.cost))
    }

    /// The terms that depend on a prepared word's letters alone.
    pub(crate) fn of_letters(&self, word: &str) -> f64 {
        let (mut state, mut cost) = (self.letters.start(), Cost::ZERO);
        for letter in word.chars() {
            if let Some(arc) =
                self.letters.only_arc(state, self.letters.symbols().char_label(letter))
            {
                (state, cost) = (arc.target, cost + arc.cost);
            }
        }
        let by_model = (cost + self.letters.final_cost(state)).to_f64();
        let UnlistedTerms { cost, letter_scale, length, .. } = self.terms;
        cost + letter_scale * by_model + length * (word.chars().count().max(1) as f64).log2()
    }

    pub(super) fn write(&self, writer: &mut SectionWriter) {
        writer.value(self.terms);
        write_machine(writer, &self.letters);
        let rules = self.respelling.as_ref().and_then(|model| model.cascade().stages()[0].stored());
        writer.optional(rules, write_machine);
    }

    pub(super) fn read(reader: &mut SectionReader) -> Result<Self> {
        let terms: UnlistedTerms = reader.value()?;
        if !terms.are_finite() {
            return Err(damaged("a cost of unlisted words is not a number"));
        }
        Self::new(terms, read_machine(reader)?, reader.optional(read_machine)?)
    }
}

fn write_machine(writer: &mut SectionWriter, machine: &Fst) {
    machine.symbols().write(writer);
    machine.write(writer);
}

fn read_machine(reader: &mut SectionReader) -> Result<Fst> {
    let symbols = Shared::new(SymbolTable::read(reader)?);
    Fst::read(reader, &symbols)
}

//! A list of stages over one symbol table, and their lazy product.

mod input;
mod interner;
mod memoized;
mod product;
mod registers;
mod stage;
mod translated;

use std::cmp::Reverse;
use std::sync::Arc as Shared;

pub use input::Tokens;
pub(crate) use input::{Input, MAX_INPUT_SYMBOLS};
pub(crate) use interner::{SliceId, SliceInterner};
pub(crate) use memoized::{MemoizedProduct, StoredMove};
pub(crate) use product::{Move, Product, StageState};
pub(crate) use registers::RegistersId;
pub(crate) use stage::{Source, Stage};

use crate::fst::{Fst, Label, SymbolTable, only_char};
use crate::storage::{SectionReader, SectionWriter, damaged};
use crate::{Error, Result};
use input::Tokenizer;
use stage::Machine;

/// The product recurses once per stage, so depth is bounded by what a thread's stack holds.
pub(crate) const MAX_STAGES: usize = 1000;

/// Stages in order, each reading what the one before it wrote.
#[derive(Clone)]
pub(crate) struct Cascade {
    symbols: Shared<SymbolTable>,
    stages: Vec<Stage>,
    tokenizer: Tokenizer,
}

impl Cascade {
    /// Matches the symbols of the named `sources` by name.
    pub(crate) fn new(mut sources: Vec<(String, Source)>, tokens: Tokens) -> Result<Self> {
        name_unknown_outputs(&mut sources)?;
        let symbols = Shared::new(shared_symbols(&sources));
        let alphabet = sources.first().map(|(_, source)| long_inputs(source, &symbols));
        let stages = sources.into_iter().map(|(name, source)| Stage::new(name, source, &symbols));
        let stages = stages.collect();
        Self::assemble(symbols, stages, tokens, &alphabet.unwrap_or_default())
    }

    /// `alphabet` has the symbols of several characters that the first stage reads.
    fn assemble(
        symbols: Shared<SymbolTable>,
        stages: Vec<Stage>,
        tokens: Tokens,
        alphabet: &[Label],
    ) -> Result<Self> {
        if stages.is_empty() {
            return Err(Error::invalid("a model needs at least one stage"));
        }
        if stages.len() > MAX_STAGES {
            return Err(Error::limit(format!("a model may have at most {MAX_STAGES} stages")));
        }
        let alphabet = alphabet.iter().filter_map(|&label| Some((label, symbols.name(label)?)));
        Ok(Self { tokenizer: Tokenizer::new(tokens, alphabet), symbols, stages })
    }

    #[inline]
    pub(crate) fn symbols(&self) -> &SymbolTable {
        &self.symbols
    }

    #[inline]
    pub(crate) fn stages(&self) -> &[Stage] {
        &self.stages
    }

    #[inline]
    pub(crate) fn tokens(&self) -> Tokens {
        self.tokenizer.tokens
    }

    /// Cuts `text` into symbols, reusing the memory of `input`.
    pub(crate) fn tokenize(&self, text: &str, input: &mut Input) -> Result<()> {
        self.tokenizer.cut(&self.symbols, text, input)
    }

    /// Whether more characters after `text` could make it one longer input symbol.
    pub(crate) fn symbol_may_grow(&self, text: &str) -> bool {
        self.tokenizer.may_grow(text)
    }

    /// The text that `labels` spell in the lookup of `input`.
    pub(crate) fn spell(&self, labels: impl IntoIterator<Item = Label>, input: &Input) -> String {
        let labels = labels.into_iter();
        let mut text = String::with_capacity(labels.size_hint().0);
        for label in labels.filter(|&label| label != Label::EPSILON) {
            if self.tokens() == Tokens::Words && !text.is_empty() {
                text.push(' ');
            }
            match self.symbols.character(label) {
                Some(character) => text.push(character),
                None => text.push_str(input.long_name(&self.symbols, label)),
            }
        }
        text
    }

    pub(crate) fn write(&self, writer: &mut SectionWriter) -> Result<()> {
        self.symbols.write(writer);
        writer.value(u32::from(self.tokens() == Tokens::Words));
        writer.texts(self.stages.iter().map(|stage| stage.name.as_str()));
        for stage in &self.stages {
            let computed = || format!("stage {:?} is computed, so it cannot be stored", stage.name);
            stage.stored().ok_or_else(|| Error::usage(computed()))?.write(writer);
        }
        Ok(())
    }

    pub(crate) fn read(reader: &mut SectionReader) -> Result<Self> {
        let symbols = Shared::new(SymbolTable::read(reader)?);
        let tokens = match reader.value::<u32>()? {
            0 => Tokens::Characters,
            1 => Tokens::Words,
            _ => return Err(damaged("its kind of tokens is unknown")),
        };
        let mut stages = Vec::new();
        for name in reader.texts()? {
            stages.push(Stage { name, machine: Machine::Stored(Fst::read(reader, &symbols)?) });
        }
        let first = stages.first().and_then(Stage::stored).cloned().map(Source::Stored);
        let alphabet = first.map(|source| long_inputs(&source, &symbols));
        Self::assemble(symbols, stages, tokens, &alphabet.unwrap_or_default())
    }
}

/// Lets a stage that writes HFST's and foma's "any other symbol" write those of the later stages.
fn name_unknown_outputs(mut sources: &mut [(String, Source)]) -> Result<()> {
    while let [(_, source), later @ ..] = sources
        && !later.is_empty()
    {
        if let Source::Stored(fst) = source {
            let symbols = later.iter().flat_map(|(_, source)| source.symbols().iter());
            *fst = fst.writing_unknown_as(symbols.map(|(_, name)| name))?;
        }
        sources = later;
    }
    Ok(())
}

/// The symbols of several characters that a stage reads, as labels of `shared`.
fn long_inputs(source: &Source, shared: &SymbolTable) -> Vec<Label> {
    let symbols = source.symbols();
    let mut long: Vec<_> = symbols.iter().filter(|(_, name)| only_char(name).is_none()).collect();
    if let Source::Stored(fst) = source
        && !long.is_empty()
    {
        let counts = input_counts(fst, symbols);
        long.retain(|&(label, _)| counts[label.index()] > 0 || !fst.rho_reads(label));
    }
    long.into_iter().filter_map(|(_, name)| shared.label(name)).collect()
}

/// How many arcs read each label.
fn input_counts(fst: &Fst, symbols: &SymbolTable) -> Vec<usize> {
    let mut counts = vec![0; symbols.label_bound()];
    for arc in fst.all_arcs() {
        counts[arc.input.index()] += 1;
    }
    counts
}

/// One table for all stages. Lookahead works best on low labels and matters most in the last
/// stages, so their most read symbols come first.
fn shared_symbols(sources: &[(String, Source)]) -> SymbolTable {
    let mut shared = SymbolTable::new();
    for (_, source) in sources.iter().rev() {
        if let Source::Stored(fst) = source {
            let counts = input_counts(fst, source.symbols());
            let mut read: Vec<_> = source.symbols().iter().collect();
            read.retain(|(label, _)| counts[label.index()] > 0);
            read.sort_by_key(|&(label, name)| (Reverse(counts[label.index()]), name));
            for (_, name) in read {
                shared.intern(name);
            }
        }
    }
    for (_, name) in sources.iter().flat_map(|(_, source)| source.symbols().iter()) {
        shared.intern(name);
    }
    shared
}

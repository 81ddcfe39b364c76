//! A trained tagger, and its file.

use std::fmt;
use std::path::Path;

use super::contexts::{Contexts, MAX_TAGS, TagId};
use super::corpus::is_tag;
use super::features::{Features, Property};
use super::lexicon::Lexicon;
use super::trellis::{Potentials, Trellis};
use super::weights::Weights;
use super::word::Word;
use crate::Result;
use crate::fst::Label;
use crate::lattice::Lattice;
use crate::semiring::Real;
use crate::storage::{self, Bytes, Content, SectionReader, SectionWriter, damaged};

/// A variable-order CRF over strings of tags. It is immutable, and threads can share it; each tags
/// with a [`Decoder`](super::Decoder) of its own.
#[derive(Clone)]
pub struct Tagger {
    pub(super) tags: Vec<String>,
    pub(super) features: Features,
    pub(super) lexicon: Lexicon,
    pub(super) weights: Weights,
    pub(super) contexts: Contexts,
    /// By context.
    pub(super) context_weights: Vec<f32>,
}

impl Tagger {
    /// Opens a tagger's file, which is mapped into memory. While it is open, replace the file only
    /// by renaming another over it, as [`save`](Self::save) does.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is no tagger, or is damaged.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::read(Bytes::open(path)?).map_err(|error| error.in_file(path))
    }

    /// As [`load`](Self::load), but the file is copied into memory, so that it may be overwritten.
    ///
    /// # Errors
    ///
    /// As [`load`](Self::load).
    pub fn load_in_memory(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::read(Bytes::read(path)?).map_err(|error| error.in_file(path))
    }

    /// Opens a tagger from a copy of its file's bytes.
    ///
    /// # Errors
    ///
    /// If they are no tagger, or are damaged.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::read(Bytes::copied(bytes))
    }

    /// The bytes of the tagger's file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut writer = SectionWriter::new(Content::Tagger);
        writer.value(self.features as u32);
        writer.texts(self.tags());
        self.contexts.write(&mut writer);
        writer.table(&self.context_weights);
        self.lexicon.write(&mut writer);
        self.weights.write(&mut writer);
        writer.finish()
    }

    /// Writes the tagger's file, which is replaced whole or not at all.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        storage::write_atomically(path.as_ref(), &self.to_bytes())
    }

    fn read(bytes: Bytes) -> Result<Self> {
        let reader = &mut SectionReader::new(bytes, Content::Tagger)?;
        let features = Features::from_code(reader.value()?)?;
        let tags = reader.texts()?;
        if !(1..=MAX_TAGS).contains(&tags.len()) || !tags.iter().all(|tag| is_tag(tag)) {
            return Err(damaged("the tags are not a list of names"));
        }
        let contexts = Contexts::read(reader, tags.len())?;
        let context_weights = reader.table::<f32>()?.to_vec();
        if context_weights.len() != contexts.len()
            || !context_weights.iter().all(|weight| weight.is_finite())
        {
            return Err(damaged("the contexts' weights are not a list of numbers"));
        }
        let lexicon = Lexicon::read(reader)?;
        let weights = Weights::read(reader, contexts.column_count())?;
        Ok(Self { tags, features, lexicon, weights, contexts, context_weights })
    }

    /// The tags, from the commonest in the training data to the rarest.
    pub fn tags(&self) -> impl ExactSizeIterator<Item = &str> {
        self.tags.iter().map(String::as_str)
    }

    /// The strings of tags that have a weight, shortest first. There are no more than the budget.
    pub fn contexts(&self) -> impl Iterator<Item = Vec<&str>> {
        let strings = self.contexts.ids().skip(1).map(|context| self.contexts.string(context));
        strings.map(|string| string.into_iter().map(|tag| self.name(tag)).collect())
    }

    /// The lattice of a sentence, with its φ and ρ arcs. It has one path for each string of tags,
    /// whose weight over the pathsum is its probability. [`tag_of`](Self::tag_of) names the labels.
    ///
    /// # Errors
    ///
    /// If the lattice would have 2³² states or arcs.
    pub fn lattice(&self, words: &[impl AsRef<str>]) -> Result<Lattice<Real>> {
        let (factors, scores) = (self.factors(), self.scores(&Word::all(words)));
        Trellis::new(&self.contexts).lattice(Potentials { factors: &factors, scores: &scores })
    }

    /// The tag that an arc of a [`lattice`](Self::lattice) reads.
    pub fn tag_of(&self, label: Label) -> Option<&str> {
        self.tags.get(TagId::of_label(label)?.index()).map(String::as_str)
    }

    pub(super) fn name(&self, tag: TagId) -> &str {
        &self.tags[tag.index()]
    }

    pub(super) fn factors(&self) -> Vec<f64> {
        self.contexts.factors(self.context_weights.iter().map(|&weight| weight.into()))
    }

    /// By token, then by column: the summed weights of the token's properties.
    pub(super) fn scores(&self, words: &[Word]) -> Vec<f64> {
        let width = self.contexts.column_count();
        let mut scores = vec![0.0; words.len() * width];
        for (position, scores) in scores.chunks_exact_mut(width).enumerate() {
            let add = |property: Property| self.weights.add_row(property.bin, scores);
            self.features.extract(&self.lexicon, words, position, add);
        }
        scores
    }
}

impl fmt::Debug for Tagger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Tagger({} tags, {} contexts)", self.tags.len(), self.contexts.len() - 1)
    }
}

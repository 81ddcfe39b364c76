//! The training data as numbers, extracted once for all epochs.

use hashbrown::HashMap;

use crate::tagger::Corpus;
use crate::tagger::contexts::{MAX_TAGS, TagId};
use crate::tagger::corpus::TaggedSentence;
use crate::tagger::features::Features;
use crate::tagger::hash::{Bin, BinIndex};
use crate::tagger::lexicon::{Lexicon, Tally};
use crate::tagger::word::Word;
use crate::{Error, Result};

/// A sentence sees the lexicon of the other folds only, so that it has unknown words and wrong
/// classes about as often as new text has. Its own tags would be trusted far too much.
const FOLDS: usize = 20;

/// A property that has weights, by its place in [`Examples::bins`].
#[derive(Clone, Copy)]
pub(super) struct RowId(u32);

impl RowId {
    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

pub(super) struct Example {
    pub(super) tags: Vec<TagId>,
    /// By token.
    pub(super) rows: Vec<Box<[RowId]>>,
}

pub(super) struct Examples {
    /// Commonest first.
    pub(super) tags: Vec<String>,
    pub(super) lexicon: Lexicon,
    /// Of the properties that occur often enough to have weights.
    pub(super) bins: BinIndex,
    pub(super) sentences: Vec<Example>,
}

impl Examples {
    pub(super) fn new(corpus: &Corpus, features: Features) -> Result<Self> {
        let sentences = corpus.sentences()?;
        let tags = tags_by_frequency(sentences).map_err(|error| corpus.named(error))?;
        let ids: HashMap<_, _> = tags.iter().zip((0..=u16::MAX).map(TagId)).collect();
        let folds = || (0..).zip(sentences.chunks(sentences.len().div_ceil(FOLDS)));

        let mut tally = Tally::default();
        for (fold, sentences) in folds() {
            for sentence in sentences {
                for (word, tag) in Word::all(&sentence.words).iter().zip(&sentence.tags) {
                    tally.add_word(word, ids[tag], fold);
                    if features == Features::Extended {
                        tally.add_prefixes(word, ids[tag], fold);
                    }
                }
            }
        }

        let (mut census, mut found) = (Census::default(), Vec::new());
        for (fold, sentences) in folds() {
            let lexicon = tally.lexicon(Some(fold));
            for sentence in sentences {
                found.push(census.take(features, &lexicon, &Word::all(&sentence.words)));
            }
        }
        let bins = census.common_bins();
        let row = |&bin: &Bin| bins.find(bin).map(|place| RowId(place as u32));
        let examples = sentences.iter().zip(found).map(|(sentence, tokens)| Example {
            tags: sentence.tags.iter().map(|tag| ids[tag]).collect(),
            rows: tokens.iter().map(|token| token.iter().filter_map(row).collect()).collect(),
        });
        let sentences = examples.collect();
        drop(ids);
        Ok(Self { tags, lexicon: tally.lexicon(None), bins, sentences })
    }
}

/// For each property, how many more times it must occur to have weights.
#[derive(Default)]
struct Census(HashMap<Bin, u32>);

impl Census {
    /// Counts the properties of a sentence, and gives their bins by token.
    fn take(&mut self, features: Features, lexicon: &Lexicon, words: &[Word]) -> Vec<Box<[Bin]>> {
        let bins = |position| {
            let mut bins = Vec::new();
            features.extract(lexicon, words, position, |property| {
                let lacking = self.0.entry(property.bin).or_insert(property.least_count);
                *lacking = lacking.saturating_sub(1);
                bins.push(property.bin);
            });
            bins.into()
        };
        (0..words.len()).map(bins).collect()
    }

    fn common_bins(self) -> BinIndex {
        let common = self.0.into_iter().filter(|&(_, lacking)| lacking == 0);
        let mut bins: Vec<_> = common.map(|(bin, _)| bin).collect();
        bins.sort_unstable();
        BinIndex::new(bins)
    }
}

fn tags_by_frequency(sentences: &[TaggedSentence]) -> Result<Vec<String>> {
    let mut counts = HashMap::<_, usize>::new();
    for tag in sentences.iter().flat_map(|sentence| &sentence.tags) {
        *counts.entry(tag).or_default() += 1;
    }
    if counts.len() > MAX_TAGS {
        let cause = format!("there are {} tags, and a tagger can have {MAX_TAGS}", counts.len());
        return Err(Error::limit(cause));
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_unstable_by_key(|&(tag, count)| (std::cmp::Reverse(count), tag));
    Ok(counts.into_iter().map(|(tag, _)| tag.clone()).collect())
}

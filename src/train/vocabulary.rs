//! The last stage: the known words, with priced ways round them.
//!
//! It is a deterministic acceptor of every text but the empty one. Where a text leaves the known
//! words, a φ arc leads to the start if a long word has just ended (a compound), and else to a ρ
//! loop that charges for each further letter, so that a known stem with a new ending costs little.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::features::{Feature, Features};
use super::separators::Separators;
use crate::Result;
use crate::fst::{Arc, Branch, Cost, Fst, FstBuilder, Label, MinimalAcceptor, StateId};
use crate::fst::{StringSet, SymbolTable};

/// The fewest letters of a word that can begin a compound.
const COMPOUND_HEAD: u8 = 4;
/// Logarithms of counts are rounded to one part in this many, so that more words share states.
const STEPS_PER_NAT: f64 = 4.0;
/// Lengths are rounded up to one of these, for the same reason.
const LENGTHS: [u8; 6] = [1, 2, 3, 5, 7, 12];
const LONGEST: u8 = LENGTHS[LENGTHS.len() - 1];

/// What is known of a word.
#[derive(Clone, Copy, Default)]
pub(super) struct Evidence {
    /// How much rarer than the commonest word it is in the word lists, as a logarithm.
    pub(super) rarity: Option<f64>,
    /// How often it is a training target.
    pub(super) count: u64,
    /// Of how many different sources.
    pub(super) spellings: u64,
}

/// Evidence, rounded.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct WordClass {
    rarity: Option<u16>,
    count_and_spellings: Option<(u16, u16)>,
    length: u8,
}

impl WordClass {
    fn new(word: &str, evidence: &Evidence) -> Self {
        let round = |nats: f64| (nats * STEPS_PER_NAT).round() as u16;
        let logarithm = |count: u64| round((count as f64).ln());
        let (is_target, letters) = (evidence.count > 0, word.chars().count());
        Self {
            rarity: evidence.rarity.map(round),
            count_and_spellings: is_target
                .then(|| (logarithm(evidence.count), logarithm(evidence.spellings))),
            length: LENGTHS.into_iter().find(|&length| letters <= length.into()).unwrap_or(LONGEST),
        }
    }
}

fn nats(steps: u16) -> f32 {
    f32::from(steps) / STEPS_PER_NAT as f32
}

pub(super) struct Vocabulary {
    symbols: SymbolTable,
    /// Each word is followed by a label past the symbols, which stands for its class.
    words: MinimalAcceptor,
    classes: Vec<WordClass>,
    /// With their rarities.
    separators: BTreeMap<Label, f32>,
    /// The greatest rarity in the word lists, which is also that of the words they lack.
    rarest: f32,
}

impl Vocabulary {
    pub(super) fn new(words: &BTreeMap<&str, Evidence>, separators: &Separators) -> Self {
        let mut symbols = SymbolTable::new();
        let separators = separators
            .rarities()
            .map(|(letter, rarity)| (symbols.intern_char(letter), rarity))
            .collect();
        words
            .keys()
            .flat_map(|word| word.chars())
            .for_each(|letter| _ = symbols.intern_char(letter));
        let (mut strings, mut classes) = (StringSet::default(), Vec::new());
        let mut class_labels = HashMap::new();
        for (word, evidence) in words {
            let class = WordClass::new(word, evidence);
            let class_label = *class_labels.entry(class).or_insert_with(|| {
                classes.push(class);
                Label::from_index(symbols.label_bound() + classes.len() - 1)
            });
            let letters = word.chars().map(|letter| symbols.char_label(letter));
            strings.insert(letters.chain([class_label]), Cost::ZERO);
        }
        let rarest = nats(classes.iter().filter_map(|class| class.rarity).max().unwrap_or(0));
        Self { symbols, words: strings.minimize(), classes, separators, rarest }
    }

    /// The state's branches for letters, and the class of the word that ends in it.
    fn split(&self, state: StateId) -> (&[Branch], Option<WordClass>) {
        let (branches, bound) = (self.words.branches(state), self.symbols.label_bound());
        match branches.split_last() {
            Some((last, letters)) if last.label.index() >= bound => {
                (letters, Some(self.classes[last.label.index() - bound]))
            }
            _ => (branches, None),
        }
    }

    fn rarity(&self, class: Option<WordClass>) -> Features {
        let rarity = class.and_then(|class| class.rarity).map_or(self.rarest, nats);
        let shortness =
            class.map_or(0.0, |class| (f32::from(LONGEST) / f32::from(class.length)).ln());
        Features::NONE.with(Feature::Rarity, rarity).with(Feature::Shortness, shortness)
    }

    fn end(&self, class: Option<WordClass>) -> Features {
        let rarity = self.rarity(class);
        let Some(class) = class else { return rarity.with(Feature::Prefix, 1.0) };
        match class.count_and_spellings {
            None => rarity.with(Feature::ListOnly, 1.0),
            Some((count, spellings)) => rarity
                .with(Feature::TargetOnly, class.rarity.is_none().into())
                .with(Feature::TargetCount, nats(count))
                .with(Feature::Spellings, nats(spellings)),
        }
    }

    fn separator(&self, class: WordClass, rarity: f32) -> Features {
        self.rarity(Some(class)).with(Feature::Split, 1.0).with(Feature::SeparatorRarity, rarity)
    }

    fn compound(&self, class: Option<WordClass>) -> Option<Features> {
        let begins_compounds = class?.length >= COMPOUND_HEAD;
        begins_compounds.then(|| self.rarity(class).with(Feature::Compound, 1.0))
    }

    fn leaving(&self) -> Features {
        self.rarity(None).with(Feature::Unknown, 1.0)
    }

    pub(super) fn features(&self, word: &str) -> Features {
        let (start, mut features) = (self.words.start(), Features::NONE);
        let (mut state, mut rest) = (start, word.chars());
        while let Some(letter) = rest.clone().next() {
            let (label, (branches, class)) = (self.symbols.char_label(letter), self.split(state));
            if let Some(branch) = branches.iter().find(|branch| branch.label == label) {
                state = branch.target;
                rest.next();
            } else if let Some((class, &rarity)) = class.zip(self.separators.get(&label)) {
                (state, features) = (start, features + self.separator(class, rarity));
                rest.next();
            } else if let Some(compound) = self.compound(class) {
                (state, features) = (start, features + compound);
            } else {
                return features + self.leaving().with(Feature::UnknownLetter, rest.count() as f32);
            }
        }
        features + self.end(self.split(state).1)
    }

    pub(super) fn compile(&self, scales: &Features) -> Result<Fst> {
        let mut builder = FstBuilder::with_symbols(self.symbols.clone());
        let states: Vec<_> = (0..self.words.state_count()).map(|_| builder.add_state()).collect();
        let (start, outside) = (self.words.start(), builder.add_state());
        // Paid once by every text, this changes no ranking and keeps final costs positive.
        let classes = self.classes.iter().copied().map(Some).chain([None]);
        let cheapest = classes.map(|class| self.end(class).cost(scales)).min();
        let offset = Cost::ZERO.minus(cheapest.unwrap_or_default().min(Cost::ZERO));

        for state in states {
            let (branches, class) = self.split(state);
            builder.set_final(state, self.end(class).cost(scales) + offset);
            for &Branch { label, target, .. } in branches {
                builder.add_arc(state, Arc::new(label, label, Cost::ZERO, target));
            }
            let is_free = |label: Label| branches.iter().all(|branch| branch.label != label);
            if let Some(class) = class {
                for (&label, &rarity) in self.separators.iter().filter(|entry| is_free(*entry.0)) {
                    let cost = self.separator(class, rarity).cost(scales);
                    builder.add_arc(state, Arc::new(label, label, cost, start));
                }
            }
            let (fallback, features) = self
                .compound(class)
                .map_or((outside, self.leaving()), |features| (start, features));
            builder.set_fallback(state, fallback, features.cost(scales))?;
        }

        let letter_cost = Features::one(Feature::UnknownLetter).cost(scales);
        builder.add_arc(outside, Arc::new(Label::RHO, Label::RHO, letter_cost, outside));
        builder.set_final(outside, offset);

        // A start of its own, which is not final, shuts out the empty text.
        let first = builder.add_state();
        builder.set_fallback(first, start, Cost::ZERO)?;
        builder.set_final(first, Cost::INFINITY);
        builder.set_start(first);
        builder.build()
    }
}

//! The properties of a token in its sentence. Joined with a tag, a property is a feature.
//!
//! Stored taggers hold the hashes of properties, so an existing set of them must never change.
//! Other properties make a new variant of [`Features`].

use super::hash::{Bin, Hash};
use super::lexicon::Lexicon;
use super::word::{Word, growing};
use crate::{Error, Result};

/// The longest affixes that are properties. Like all numbers here, they are part of the file format.
const BASIC_AFFIX_LETTERS: usize = 4;
const PREFIX_LETTERS: usize = 10;
const SUFFIX_LETTERS: usize = 8;

/// Which properties of the words a tagger looks at. None is made for a particular language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Features {
    /// Those of the paper's appendix B: the words up to three away, three pairs of them, affixes of
    /// up to four letters, case, digits and shape.
    Basic = 1,
    /// Lower-cased words with long affixes and inner strings, the affixes of their neighbours, and
    /// the tags that the training data give to them and to words that begin alike.
    #[default]
    Extended = 2,
}

impl Features {
    pub(super) fn from_code(code: u32) -> Result<Self> {
        let known = [Self::Basic, Self::Extended].into_iter().find(|&known| known as u32 == code);
        known.ok_or_else(|| {
            Error::invalid(format!("the tagger has feature set {code}, which needs a later phifst"))
        })
    }

    /// Calls `found` with each property of the token at `position`.
    pub(super) fn extract(
        self,
        lexicon: &Lexicon,
        words: &[Word],
        position: usize,
        found: impl FnMut(Property),
    ) {
        let mut token = Token { words, position, boundary: &Word::default(), found };
        match self {
            Self::Basic => token.basic(),
            Self::Extended => {
                token.spelling();
                token.neighbours();
                token.classes(lexicon);
                token.relatives(lexicon);
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Property {
    pub(super) bin: Bin,
    /// How often the training data must have the property for it to get weights.
    pub(super) least_count: u32,
}

/// A kind of property. Its number begins the hash.
#[derive(Clone, Copy)]
enum Template {
    Exact = 1,
    ExactPair = 2,
    ExactPrefix = 3,
    ExactSuffix = 4,
    AllUpper = 5,
    AllLower = 6,
    HasDigit = 7,
    Shape = 8,
    Lower = 9,
    LowerPair = 10,
    Prefix = 11,
    Suffix = 12,
    Infix = 13,
    NeighbourPrefix = 14,
    NeighbourSuffix = 15,
    Class = 16,
    ClassAndOutline = 17,
    ClassPair = 18,
    WordAndNeighbourClass = 19,
    SuffixAndNeighbourClass = 20,
    StemClassAndLengths = 21,
    StemClassAndRest = 22,
    StemClassAndSuffix = 23,
    HeadTagAndLength = 24,
    HeadTagAndRest = 25,
    RestAfterHead = 26,
}

impl Template {
    fn least_count(self) -> u32 {
        match self {
            Self::Exact
            | Self::ExactPair
            | Self::AllUpper
            | Self::AllLower
            | Self::HasDigit
            | Self::Shape => 1,
            Self::ExactPrefix | Self::ExactSuffix | Self::Prefix | Self::Suffix | Self::Infix => 5,
            _ => 2,
        }
    }

    /// The start of the hash of a property of the token `offset` away.
    #[inline]
    fn at(self, offset: i8) -> OpenProperty {
        OpenProperty { template: self, hash: Hash::of(self as u8).with(offset as u8) }
    }
}

/// A property to which values are still being added.
#[derive(Clone, Copy)]
struct OpenProperty {
    template: Template,
    hash: Hash,
}

impl OpenProperty {
    #[inline]
    fn with(self, value: impl Into<u64>) -> Self {
        Self { hash: self.hash.with(value), ..self }
    }
}

struct Token<'a, Found> {
    words: &'a [Word],
    position: usize,
    boundary: &'a Word,
    found: Found,
}

impl<'a, Found: FnMut(Property)> Token<'a, Found> {
    fn word(&self, offset: i8) -> &'a Word {
        let position = self.position.checked_add_signed(offset.into());
        position.and_then(|position| self.words.get(position)).unwrap_or(self.boundary)
    }

    #[inline]
    fn add(&mut self, draft: OpenProperty) {
        (self.found)(Property { bin: draft.hash.bin(), least_count: draft.template.least_count() });
    }

    fn add_each(&mut self, template: Template, values: impl Iterator<Item = Hash>) {
        values.for_each(|value| self.add(template.at(0).with(value)));
    }

    fn basic(&mut self) {
        let word = self.word(0);
        for offset in -3..=3 {
            self.add(Template::Exact.at(offset).with(self.word(offset).exact));
        }
        for (left, right) in [(-1, 0), (0, 1), (-1, 1)] {
            let pair = Template::ExactPair.at(left + right);
            self.add(pair.with(self.word(left).exact).with(self.word(right).exact));
        }
        self.add_each(
            Template::ExactPrefix,
            growing(word.letters.iter()).take(BASIC_AFFIX_LETTERS),
        );
        self.add_each(
            Template::ExactSuffix,
            growing(word.letters.iter().rev()).take(BASIC_AFFIX_LETTERS),
        );
        let has = |test: fn(char) -> bool| word.letters.iter().copied().any(test);
        let (has_upper, has_lower) = (has(char::is_uppercase), has(char::is_lowercase));
        for (template, holds) in [
            (Template::AllUpper, has_upper && !has_lower),
            (Template::AllLower, has_lower && !has_upper),
            (Template::HasDigit, has(char::is_numeric)),
        ] {
            if holds {
                self.add(template.at(0));
            }
        }
        self.add(Template::Shape.at(0).with(word.shape));
    }

    fn spelling(&mut self) {
        let word = self.word(0);
        self.add(Template::Lower.at(0).with(word.lower));
        self.add(Template::Shape.at(0).with(word.shape));
        self.add_each(Template::Prefix, word.prefixes.iter().copied().take(PREFIX_LETTERS));
        self.add_each(Template::Suffix, word.suffixes.iter().copied().take(SUFFIX_LETTERS));
        self.add_each(Template::Infix, word.infixes(3).chain(word.infixes(4)));
    }

    fn neighbours(&mut self) {
        for offset in [-1, 1] {
            let near = self.word(offset);
            self.add(Template::Lower.at(offset).with(near.lower));
            self.add(Template::LowerPair.at(offset).with(near.lower).with(self.word(0).lower));
            for length in [2, 4] {
                self.add(
                    Template::NeighbourPrefix
                        .at(offset)
                        .with(length as u8)
                        .with(near.prefix(length)),
                );
            }
            for length in 1..=4 {
                self.add(
                    Template::NeighbourSuffix
                        .at(offset)
                        .with(length as u8)
                        .with(near.suffix(length)),
                );
            }
        }
        for offset in [-2, 2] {
            let far = self.word(offset);
            self.add(Template::Lower.at(offset).with(far.lower));
            self.add(Template::NeighbourSuffix.at(offset).with(far.suffix(2)));
        }
    }

    fn classes(&mut self, lexicon: &Lexicon) {
        let word = self.word(0);
        let (class, is_first) = (lexicon.class(word), self.position == 0);
        self.add(Template::Class.at(0).with(class));
        self.add(Template::ClassAndOutline.at(0).with(class).with(word.outline).with(is_first));
        for offset in [-1, 1] {
            let near = lexicon.class(self.word(offset));
            self.add(Template::Class.at(offset).with(near));
            self.add(Template::ClassPair.at(offset).with(near).with(class));
            self.add(Template::WordAndNeighbourClass.at(offset).with(near).with(word.lower));
            self.add(Template::SuffixAndNeighbourClass.at(offset).with(near).with(word.suffix(2)));
        }
    }

    /// What the known words that begin alike say, which matters most for an unknown one.
    fn relatives(&mut self, lexicon: &Lexicon) {
        let word = self.word(0);
        let (length, stem) = lexicon.stem(word);
        let rest = word.lower_letters.len() - length;
        let lengths = Hash::of(length.min(7) as u8).with(rest.min(3) as u8);
        self.add(Template::StemClassAndLengths.at(0).with(stem).with(lengths));
        self.add(Template::StemClassAndRest.at(0).with(stem).with(word.suffix(rest)));
        self.add(Template::StemClassAndSuffix.at(0).with(stem).with(word.suffix(2)));
        for (rank, (length, tag)) in lexicon.heads(word).take(3).enumerate() {
            let rest = word.suffix(word.lower_letters.len() - length);
            self.add(Template::HeadTagAndRest.at(0).with(tag.0).with(rest));
            self.add(Template::RestAfterHead.at(0).with(rest));
            if rank == 0 {
                self.add(Template::HeadTagAndLength.at(0).with(tag.0).with(length.min(6) as u8));
            }
        }
    }
}

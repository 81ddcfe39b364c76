//! The slips that an editor undoes, and what each costs: roughly −ln of its chance.

use std::collections::BTreeMap;

use unicode_normalization::char::decompose_canonical;

use crate::grammar::affix::casing::Casing;
use crate::grammar::affix::source::Hints;

const INSERT: f64 = 6.5;
const DELETE: f64 = 8.0;
const SUBSTITUTE: f64 = 9.0;
const SWAP: f64 = 5.5;
const DOUBLE: f64 = 4.0;
const UNDOUBLE: f64 = 4.5;
const ADD_ACCENT: f64 = 2.5;
const CHANGE_ACCENT: f64 = 4.0;
/// `MAP`.
const RELATED: f64 = 4.5;
/// `REP` and `ph:`.
const TYPICAL: f64 = 5.0;
/// One of those that makes two words, which pay for themselves twice.
const TYPICAL_SPLIT: f64 = 1.0;
const SIMILAR_SOUND: f64 = 6.5;
/// `KEY`.
const NEIGHBOUR: f64 = 8.0;
const SPLIT: f64 = 8.0;
/// What putting in a hyphen or a full stop costs above a letter.
const MARK: f64 = 3.0;
/// The letters of `TRY` get this many costs, so that the search can take those of one cost together.
const TIERS: usize = 4;
/// What the last letter of `TRY` costs above the first.
const LAST_TRIED: f64 = 0.4;

/// Hunspell's keyboard for a dictionary without `KEY`.
const QWERTY: &str = "qwertyuiop|asdfghjkl|zxcvbnm";
/// Letters that sound alike in most languages that have them, without their accents.
const SIMILAR_SOUNDS: &str = "aeiouy|bp|dt|gk|ckq|csz|sx|gj|fvw|bv|mn|ijy|\
    аеиоуыэюя|иіїй|бп|дт|гкх|вф|зсц|жшщч|ьъ|αεηιουω|βφ|δθ|ζσς";
/// Letters whose stroke or missing dot Unicode does not take for an accent, after their bases.
const STROKED: [(char, char); 7] =
    [('i', 'ı'), ('l', 'ł'), ('o', 'ø'), ('d', 'đ'), ('d', 'ð'), ('h', 'ħ'), ('s', 'ß')];

/// Where in a word a slip may be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Anchors {
    pub(super) at_start: bool,
    pub(super) at_end: bool,
}

/// What was written, what was meant and where, with the least cost of that.
#[derive(Default)]
pub(super) struct Slips(pub(super) BTreeMap<(String, String, Anchors), f64>);

impl Slips {
    /// `common` are the small letters that may be put in anywhere, the likeliest first. `letters`
    /// are all that the lexicon has.
    pub(super) fn new(hints: &Hints, casing: Casing, common: &[char], letters: &[char]) -> Self {
        let mut slips = Self::default();
        slips.add_plain_edits(common);
        slips.add_accents(common, letters);
        for group in SIMILAR_SOUNDS.split('|') {
            let members = || common.iter().filter(|&&letter| group.contains(base(letter)));
            slips.add_all_pairs(&members().map(char::to_string).collect::<Vec<_>>(), SIMILAR_SOUND);
        }
        for row in hints.keyboard.as_deref().unwrap_or(QWERTY).split('|') {
            for (left, right) in row.chars().zip(row.chars().skip(1)) {
                slips.add_all_pairs(&[left, right].map(String::from), NEIGHBOUR);
            }
        }
        for set in &hints.related {
            // Capitals have rules of their own.
            let small: Vec<_> = set.iter().map(|member| casing.lower(member)).collect();
            slips.add_all_pairs(&small, RELATED);
        }
        for typical in &hints.replacements {
            let anchors = Anchors { at_start: typical.at_start, at_end: typical.at_end };
            let splits = typical.to.contains(' ') && !typical.from.contains(' ');
            let cost = if splits { TYPICAL_SPLIT } else { TYPICAL };
            slips.add_at(&typical.from, &typical.to, anchors, cost);
        }
        if !hints.never_splits {
            slips.add(&[], &[' '], SPLIT);
        }
        slips
    }

    fn add_plain_edits(&mut self, common: &[char]) {
        for (rank, &meant) in common.iter().enumerate() {
            let surcharge = LAST_TRIED * (TIERS * rank / common.len()) as f64 / (TIERS - 1) as f64;
            self.add(&[], &[meant], INSERT + surcharge + for_mark(meant));
            self.add(&[meant], &[meant, meant], DOUBLE);
            self.add(&[meant, meant], &[meant], UNDOUBLE);
            for &other in common {
                self.add(&[other, meant], &[meant, other], SWAP);
            }
        }
    }

    fn add_accents(&mut self, common: &[char], letters: &[char]) {
        let mut families: BTreeMap<char, Vec<char>> = BTreeMap::new();
        // A writer may use an accent that the language lacks.
        let latin = ('à'..='ž').filter(|letter| letter.is_lowercase());
        for letter in letters.iter().copied().filter(|it| !it.is_uppercase()).chain(latin) {
            families.entry(base(letter)).or_insert_with_key(|&base| vec![base]).push(letter);
        }
        families.retain(|&root, _| common.iter().any(|&letter| base(letter) == root));
        for (base, family) in families {
            for &meant in family.iter().filter(|meant| letters.contains(meant)) {
                for &written in &family {
                    let cost = if written == base { ADD_ACCENT } else { CHANGE_ACCENT };
                    self.add(&[written], &[meant], cost);
                }
            }
        }
    }

    /// What any letter can become, with its cost: another letter, or nothing.
    pub(super) fn general_edits(common: &[char]) -> impl Iterator<Item = (Option<char>, f64)> {
        common
            .iter()
            .map(|&meant| (Some(meant), SUBSTITUTE + for_mark(meant)))
            .chain([(None, DELETE)])
    }

    fn add_all_pairs(&mut self, members: &[String], cost: f64) {
        for written in members {
            members.iter().for_each(|meant| self.add_at(written, meant, Anchors::default(), cost));
        }
    }

    pub(super) fn add(&mut self, written: &[char], meant: &[char], cost: f64) {
        self.add_at(
            &String::from_iter(written),
            &String::from_iter(meant),
            Anchors::default(),
            cost,
        );
    }

    pub(super) fn add_at(&mut self, written: &str, meant: &str, anchors: Anchors, cost: f64) {
        if written != meant {
            let least = self.0.entry((written.into(), meant.into(), anchors)).or_insert(cost);
            *least = least.min(cost);
        }
    }
}

fn for_mark(meant: char) -> f64 {
    if meant.is_ascii_punctuation() && meant != '\'' { MARK } else { 0.0 }
}

/// `letter` without its accents.
fn base(letter: char) -> char {
    let mut first = None;
    decompose_canonical(letter, |part| first = first.or(Some(part)));
    let stroked = STROKED.iter().find(|&&(_, stroked)| stroked == letter);
    stroked.map(|&(base, _)| base).or(first).unwrap_or(letter)
}

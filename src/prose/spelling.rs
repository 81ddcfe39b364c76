//! From a word as it is written to the way in which a model spells it, and whether it lists it.

use super::kept::KeptWords;
use crate::Model;
use crate::Normalization;
use crate::grammar::affix::Dictionary;
use crate::model::lexicon::LetterMatch;
use crate::model::memory::Memory;
use crate::text::breaks::breaks;
use crate::text::case::{CasePattern, CaseRules};
use crate::text::signs::{APOSTROPHES, HYPHENS, JOINERS, plain};
use crate::text::typography::{Typography, without_ligatures};

/// A word's entry in the lexicon.
#[derive(Clone, Debug)]
pub(super) struct Listing {
    /// The word as the lexicon has it.
    pub(super) form: String,
    pub(super) cost: f64,
    /// Whether the word's capitals are right too.
    pub(super) has_right_case: bool,
}

/// A model, seen from the words of a text.
#[derive(Clone, Copy)]
pub(super) struct Spelling<'a> {
    pub(super) model: &'a Model,
    pub(super) kept: &'a KeptWords,
}

impl Spelling<'_> {
    pub(super) fn knows(self, character: char) -> bool {
        self.model.alphabet().contains(character)
    }

    pub(super) fn case_rules(self) -> CaseRules {
        self.model.settings().text.case_rules
    }

    pub(super) fn typography(self, written: &str) -> Typography<'_> {
        Typography::new(written, |sign| JOINERS.contains(&sign) && self.knows(sign))
    }

    /// What to look up for a word. It still has its capitals.
    pub(super) fn query(self, written: &str) -> String {
        if written.bytes().all(|byte| byte.is_ascii_alphabetic()) {
            return written.to_owned();
        }
        // Without a lexicon, a ligature that the model knows is a spelling to be changed. So is a
        // hyphen such as ⸗ in any model.
        let expands = |ligature| self.model.has_lexicon() || !self.knows(ligature);
        let query = without_ligatures(self.typography(written).letters(), expands);
        let query = query.replace(|sign| HYPHENS.contains(&sign) && !self.knows(sign), "-");
        // A trained model knows best the apostrophe that its pairs had.
        let own = query.chars().find(|sign| APOSTROPHES.contains(sign));
        let learned = own.filter(|_| Memory::of(self.model).is_some());
        match learned.into_iter().chain(APOSTROPHES).find(|&sign| self.knows(sign)) {
            Some(known) => with_apostrophe(&query, known),
            None => query,
        }
    }

    /// All the ways in which the model may spell a word, its query first.
    fn forms(self, written: &str) -> Vec<String> {
        let query = self.query(written);
        if written.bytes().all(|byte| byte.is_ascii_alphabetic()) {
            return vec![query];
        }
        let mut forms = vec![query.clone(), written.to_owned(), plain(&query).into_owned()];
        let known_apostrophes = APOSTROPHES.into_iter().filter(|&sign| self.knows(sign));
        forms.extend(known_apostrophes.map(|sign| with_apostrophe(&query, sign)));
        // The hyphen at a line's end may be the word's own.
        let hyphenate = |word: &str, at: std::ops::Range<usize>| {
            self.query(&format!("{}-{}", &word[..at.start], &word[at.end..]))
        };
        forms.extend(breaks(written).map(|at| hyphenate(written, at)));
        if self.model.settings().text.normalization == Normalization::None {
            forms.push(Normalization::Nfd.apply(&query).into_owned());
        }
        forms.dedup();
        forms
    }

    /// Whether it is worth asking if the model remembers two words together.
    pub(super) fn may_remember_pairs(self) -> bool {
        Memory::of(self.model).is_some() && self.knows(' ')
            || self.model.roles().remembered.iter().any(|text| text.contains(' '))
    }

    /// The form in which the model remembers a word, if it does.
    pub(super) fn remembered(self, written: &str) -> Option<String> {
        let (memory, others) = (Memory::of(self.model), &self.model.roles().remembered);
        if memory.is_none() && others.is_empty() {
            return None;
        }
        self.forms(written).into_iter().find(|form| {
            let prepared = self.model.prepare(form);
            others.binary_search_by_key(&prepared.text(), String::as_str).is_ok()
                || memory.as_ref().is_some_and(|memory| memory.contains(prepared.text()))
        })
    }

    /// The entry of a word, or of its parts if it is a listed or kept word with a clitic. A clitic
    /// is listed with its apostrophe, as l' or 's.
    pub(super) fn listing(self, written: &str) -> Option<Listing> {
        let whole = self.own_listing(written);
        if whole.as_ref().is_some_and(|whole| whole.has_right_case) {
            return whole;
        }
        let host = |word: &str| match self.kept.contains(word, self.case_rules()) {
            true => Some(Listing { form: word.to_owned(), cost: 0.0, has_right_case: true }),
            // A Hunspell dictionary has its own rules for clitics.
            false if self.model.dictionary().is_some() => None,
            false => self.own_listing(word),
        };
        let joined = |first: Listing, second: Listing| Listing {
            form: first.form + &second.form,
            cost: first.cost + second.cost,
            has_right_case: first.has_right_case && second.has_right_case,
        };
        let with_clitic = written.match_indices(APOSTROPHES).find_map(|(start, sign)| {
            let (before, after) = written.split_at(start + sign.len());
            let proclitic = || Some(joined(self.own_listing(before)?, host(after)?));
            let (before, after) = written.split_at(start);
            proclitic().or_else(|| Some(joined(host(before)?, self.own_listing(after)?)))
        });
        with_clitic.or(whole)
    }

    /// The entry of a word as a whole.
    pub(super) fn own_listing(self, written: &str) -> Option<Listing> {
        if !self.model.has_lexicon() || written.is_empty() {
            return None;
        }
        if let Some(dictionary) = self.model.dictionary() {
            return self.dictionary_listing(dictionary, written);
        }
        let mut with_wrong_case = None;
        for form in self.forms(written) {
            let listing = match self.model.settings().text.fold_case {
                true => self.folded_listing(&form),
                false => self.cased_listing(&form),
            };
            if listing.as_ref().is_some_and(|listing| listing.has_right_case) {
                return listing;
            }
            with_wrong_case = with_wrong_case.or(listing);
        }
        with_wrong_case
    }

    /// A dictionary judges capitals itself, and the word as it is written comes first.
    fn dictionary_listing(self, dictionary: &Dictionary, written: &str) -> Option<Listing> {
        let composed = |form: &str| Normalization::Nfc.apply(form).into_owned();
        let mut forms = vec![written.to_owned(), composed(written)];
        forms.extend(self.forms(written).iter().map(|form| composed(form)));
        forms.dedup();
        let form = forms.into_iter().find(|form| dictionary.accepts(form))?;
        Some(Listing { cost: self.model.dictionary_cost(&form), form, has_right_case: true })
    }

    fn entry(self, form: &str, letters: LetterMatch) -> Option<Listing> {
        let form = self.model.settings().text.normalization.apply(form).into_owned();
        let cost = self.model.lexicon_cost(&form, letters)?;
        Some(Listing { form, cost, has_right_case: true })
    }

    /// In a lexicon of lower-case words.
    fn folded_listing(self, word: &str) -> Option<Listing> {
        let lowerings = self.case_rules().lowerings(word);
        let listing = lowerings.iter().find_map(|lower| self.entry(lower, LetterMatch::Exact))?;
        Some(Listing { has_right_case: self.has_right_case(word, &listing.form), ..listing })
    }

    /// Any word may be written in capitals. Otherwise a word that is listed with capitals needs
    /// them, and another may not have any in the middle.
    fn has_right_case(self, word: &str, folded: &str) -> bool {
        let (rules, capitals) = (self.case_rules(), &self.model.roles().capitals);
        let pattern = rules.pattern(word);
        let is_whole_upper = pattern == CasePattern::Upper
            || pattern == CasePattern::UpperWithEnding && word.contains(APOSTROPHES);
        let mut forms = capitals.get(folded).peekable();
        if is_whole_upper {
            true
        } else if capitals.is_empty() {
            pattern != CasePattern::Slip
        } else if forms.peek().is_none() {
            rules.is_regular(word)
        } else {
            let word = plain(word);
            forms.any(|form| {
                form == folded && rules.is_regular(&word)
                    || plain(form) == word
                    || plain(&rules.capitalize(form)) == word
            })
        }
    }

    /// In a lexicon whose words have their capitals. A listed word may also be capitalized or in
    /// upper case.
    fn cased_listing(self, word: &str) -> Option<Listing> {
        let rules = self.case_rules();
        let letters = match rules.pattern(word) {
            CasePattern::Upper => LetterMatch::AnyCase,
            CasePattern::Lower => return self.entry(word, LetterMatch::Exact),
            _ => LetterMatch::Exact,
        };
        self.entry(word, LetterMatch::Exact).or_else(|| {
            let lowerings = rules.lowerings(word).into_iter().filter(|_| rules.is_regular(word));
            let capitalized = |lower: &String| rules.capitalize(lower);
            let is_upper = letters == LetterMatch::AnyCase;
            lowerings
                .flat_map(|lower| [is_upper.then(|| capitalized(&lower)), Some(lower)])
                .flatten()
                .find_map(|form| self.entry(&form, letters))
        })
    }
}

fn with_apostrophe(word: &str, sign: char) -> String {
    word.replace(APOSTROPHES, sign.encode_utf8(&mut [0; 4]))
}

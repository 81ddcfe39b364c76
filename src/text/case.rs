//! Capitals: telling a word's pattern of them, removing it, and giving it to another word.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::signs::{APOSTROPHES, HYPHENS};
use crate::fst::is_greek;

/// The most lower-case words that are tried for one word with capitals.
const MOST_LOWERINGS: usize = 64;
const DOT_ABOVE: char = '\u{307}';
const ACUTE: char = '\u{301}';
const DIAERESIS: char = '\u{308}';
const GREEK_VOWELS: &str = "αεηιουω";

/// How a word uses capitals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CasePattern {
    /// No capital, as in any word of a script without case.
    Lower,
    /// Only the first letter is a capital.
    Title,
    /// Two capitals or more, and no small letter.
    Upper,
    /// Two capitals or more, and then a small ending, as in DVDs and NASA's.
    UpperWithEnding,
    /// The shift key was held too long or caps lock was on, as in THe and hELLO.
    Slip,
    /// Any other, as in iPhone and McDonald.
    Mixed,
}

/// The languages whose capitals differ from Unicode's defaults.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum CaseRules {
    /// The language is not known. Words are changed by the defaults, but read by any rules.
    #[default]
    Unknown,
    Default,
    /// The capital of i is İ, and that of ı is I.
    Turkic,
    /// A word that begins with ij is capitalized with IJ.
    Dutch,
}

impl CaseRules {
    /// The rules of a language, given as a BCP 47 tag.
    pub(crate) fn of(language: Option<&str>) -> Self {
        let Some(tag) = language else { return Self::Unknown };
        match tag.split(['-', '_']).next().unwrap_or(tag).to_ascii_lowercase().as_str() {
            "tr" | "tur" | "az" | "aze" | "crh" | "gag" | "ota" => Self::Turkic,
            "nl" | "nld" | "dut" => Self::Dutch,
            _ => Self::Default,
        }
    }

    pub(crate) fn lower(self, word: &str) -> String {
        if self != Self::Turkic {
            return word.to_lowercase();
        }
        word.replace("I\u{307}", "i").replace('İ', "i").replace('I', "ı").to_lowercase()
    }

    pub(crate) fn upper(self, word: &str) -> String {
        let upper = match self {
            Self::Turkic => word.replace('i', "İ").to_uppercase(),
            _ => word.to_uppercase(),
        };
        if upper.contains(is_greek) { without_greek_stress(&upper) } else { upper }
    }

    /// `word` with a capital for its first letter, and the rest as it is.
    pub(crate) fn capitalize(self, word: &str) -> String {
        let Some((start, initial)) = word.char_indices().find(|(_, next)| next.is_alphabetic())
        else {
            return word.to_owned();
        };
        let (before, rest) = (&word[..start], &word[start + initial.len_utf8()..]);
        match (self, initial) {
            (Self::Turkic, 'i') => format!("{before}İ{rest}"),
            (Self::Dutch, 'i' | 'I') if rest.starts_with('j') => {
                format!("{before}IJ{}", &rest[1..])
            }
            _ => format!("{before}{}{rest}", title_case(initial)),
        }
    }

    pub(crate) fn pattern(self, word: &str) -> CasePattern {
        let capitals = word.chars().filter(|&letter| is_capital(letter)).count();
        if capitals == 0 {
            return CasePattern::Lower;
        }
        let mut letters =
            word.char_indices().filter(|&(_, next)| is_capital(next) || is_small(next));
        let first_small = letters.clone().find(|&(_, letter)| is_small(letter));
        let leading = letters.clone().take_while(|&(_, letter)| is_capital(letter)).count();
        let has_dutch_initial =
            matches!(self, Self::Dutch | Self::Unknown) && word.starts_with("IJ");
        match first_small {
            _ if capitals == 1 && leading == 1 => CasePattern::Title,
            None => CasePattern::Upper,
            Some((start, _)) if leading == capitals => {
                if capitals == 2 && has_dutch_initial {
                    CasePattern::Title
                } else if &word[start..] == "s" || word[..start].ends_with(APOSTROPHES) {
                    CasePattern::UpperWithEnding
                } else if capitals == 2 && !word.contains(HYPHENS) {
                    CasePattern::Slip
                } else {
                    CasePattern::Mixed
                }
            }
            Some(_)
                if leading == 0 && letters.by_ref().skip(1).all(|(_, next)| is_capital(next)) =>
            {
                CasePattern::Slip
            }
            Some(_) => CasePattern::Mixed,
        }
    }

    /// Whether any word may be written with these capitals: each part between its hyphens and
    /// apostrophes is in lower case, capitalized or in upper case.
    pub(crate) fn is_regular(self, word: &str) -> bool {
        let mut parts = word.split(|sign| HYPHENS.contains(&sign) || APOSTROPHES.contains(&sign));
        parts.all(|part| {
            matches!(
                self.pattern(part),
                CasePattern::Lower | CasePattern::Title | CasePattern::Upper
            )
        })
    }

    /// `word` with the capitals of `cased`.
    pub(crate) fn transfer(self, cased: &str, word: &str) -> String {
        match self.pattern(cased) {
            CasePattern::Upper => self.upper(word),
            CasePattern::UpperWithEnding => {
                let stem = word.rfind(APOSTROPHES).map(|end| &word[..end]);
                let plural_stem = word.strip_suffix('s').filter(|_| cased.ends_with('s'));
                let stem = stem.or(plural_stem).unwrap_or(word);
                self.upper(stem) + &word[stem.len()..]
            }
            _ => {
                let word = self.copy_capitals_at_ends(cased, word);
                match cased.chars().find(|letter| letter.is_alphabetic()) {
                    Some(initial) if is_capital(initial) => self.capitalize(&word),
                    _ => word,
                }
            }
        }
    }

    /// Keeps the capitals inside a word such as McDonald wherever `word` begins or ends as it does.
    fn copy_capitals_at_ends(self, cased: &str, word: &str) -> String {
        let cased: Vec<char> = cased.chars().collect();
        let mut letters: Vec<char> = word.chars().collect();
        let agree = |(cased, letter): &(&char, &mut char)| {
            self.lower(cased.encode_utf8(&mut [0; 4])).chars().eq([**letter])
        };
        let mut shared = 0;
        for (cased, letter) in cased.iter().zip(&mut letters).take_while(agree) {
            *letter = *cased;
            shared += 1;
        }
        // A capital that begins the word belongs to its beginning, not to its letter.
        let initial = cased.iter().position(|letter| letter.is_alphabetic()).unwrap_or(0);
        let cased_end = cased.get(shared.max(initial + 1)..).unwrap_or_default();
        for (cased, letter) in
            cased_end.iter().rev().zip(letters[shared..].iter_mut().rev()).take_while(agree)
        {
            *letter = *cased;
        }
        letters.into_iter().collect()
    }

    /// The lower-case words that `word` may stand for, the likeliest first. Capitals lose
    /// distinctions: SS may be ß, a Greek vowel may have had the stress, and I may be ı.
    pub(crate) fn lowerings(self, word: &str) -> Vec<String> {
        let lower = self.lower(word);
        if lower == word {
            return vec![lower];
        }
        let is_upper =
            matches!(self.pattern(word), CasePattern::Upper | CasePattern::UpperWithEnding);
        let mut forms = vec![lower.clone()];
        if self == Self::Unknown && word.contains(['I', 'İ']) {
            forms.push(Self::Turkic.lower(word));
            forms.push(lower.replace(DOT_ABOVE, ""));
            // A list's İzmir is lowered with a dot that the other İ of İZMİR must not get.
            let rest = word.strip_prefix('İ').map(|rest| Self::Turkic.lower(rest));
            forms.extend(rest.map(|rest| format!("i{DOT_ABOVE}{rest}")));
            // And a list's Isparta with an i that the other I of ISPARTALI must not get.
            let rest = word.strip_prefix('I').map(|rest| Self::Turkic.lower(rest));
            forms.extend(rest.map(|rest| format!("i{rest}")));
        }
        if is_upper {
            // From the end, so that a ß leaves the earlier offsets as they are.
            for (offset, _) in lower.rmatch_indices('s') {
                let sharpened =
                    forms.iter().filter(|form| form.get(offset..offset + 2) == Some("ss"));
                let sharpened =
                    sharpened.map(|form| format!("{}ß{}", &form[..offset], &form[offset + 2..]));
                forms.extend(sharpened.take(MOST_LOWERINGS).collect::<Vec<_>>());
                forms.truncate(MOST_LOWERINGS);
            }
            forms.extend(stressed_forms(&lower).take(MOST_LOWERINGS));
        }
        forms.dedup();
        forms
    }
}

#[inline]
pub(crate) fn is_capital(letter: char) -> bool {
    if letter.is_ascii() {
        letter.is_ascii_uppercase()
    } else {
        !letter.to_lowercase().eq([letter])
    }
}

/// ß is not counted: it has no capital of its own, so it may stand in a word of capitals.
#[inline]
pub(crate) fn is_small(letter: char) -> bool {
    letter.is_lowercase() && (letter.is_ascii() || letter.to_uppercase().len() == 1)
}

/// A letter's form at the start of a capitalized word: ǆ becomes ǅ, and ﬁ becomes Fi.
fn title_case(letter: char) -> String {
    match letter {
        'Ǆ'..='ǆ' => "ǅ".to_owned(),
        'Ǉ'..='ǉ' => "ǈ".to_owned(),
        'Ǌ'..='ǌ' => "ǋ".to_owned(),
        'Ǳ'..='ǳ' => "ǲ".to_owned(),
        _ => {
            let mut capitals = letter.to_uppercase();
            capitals.next().into_iter().chain(capitals.flat_map(char::to_lowercase)).collect()
        }
    }
}

/// Greek in capitals has no accents or breathings. Where the stress kept two vowels apart, as in
/// τσάι, a diaeresis does it instead: ΤΣΑΪ.
fn without_greek_stress(upper: &str) -> String {
    let (mut kept, mut base, mut had_stress) = (String::new(), ' ', false);
    for character in upper.nfd() {
        if !is_combining_mark(character) {
            let would_merge =
                matches!((base, character), ('Α' | 'Ε' | 'Ο' | 'Υ', 'Ι') | ('Α' | 'Ε' | 'Ο', 'Υ'));
            kept.push(character);
            kept.extend((had_stress && would_merge).then_some(DIAERESIS));
            (base, had_stress) = (character, false);
        } else if !is_greek(base) || character == DIAERESIS && !kept.ends_with(DIAERESIS) {
            kept.push(character);
        } else {
            had_stress |= character == ACUTE;
        }
    }
    kept.nfc().collect()
}

/// A Greek word with the stress on each of its vowels in turn.
fn stressed_forms(word: &str) -> impl Iterator<Item = String> {
    let is_vowel = |letter: char| GREEK_VOWELS.contains(letter) || matches!(letter, 'ϊ' | 'ϋ');
    word.match_indices(is_vowel).map(move |(start, vowel)| {
        let (before, after) = word.split_at(start + vowel.len());
        let after = match after.chars().next() {
            Some('ϊ') => after.replacen('ϊ', "ι", 1),
            Some('ϋ') => after.replacen('ϋ', "υ", 1),
            _ => after.to_owned(),
        };
        format!("{before}{ACUTE}{after}").nfc().collect()
    })
}

#[cfg(test)]
mod tests {
    use super::CasePattern::*;
    use super::*;

    #[test]
    fn patterns_are_told_apart() {
        for (pattern, words) in [
            (Lower, "the 北京 straße"),
            (Title, "The I 'Tis IJs ǅak"),
            (Upper, "THE STRAßE DON'T"),
            (UpperWithEnding, "DVDs NASA's"),
            (Slip, "THe hELLO"),
            (Mixed, "iPhone McDonald PhD HTMLParser UK-based"),
        ] {
            for word in words.split(' ') {
                assert_eq!(CaseRules::Unknown.pattern(word), pattern, "{word}");
            }
        }
    }

    #[test]
    fn capitals_follow_the_language() {
        for (language, cased, word, expected) in [
            ("tr", "Iyii", "ılık", "Ilık"),
            ("tr", "İyii", "iyi", "İyi"),
            ("tr", "Iyii", "iyi", "İyi"),
            ("az-Latn", "BİLGİİ", "bilgi", "BİLGİ"),
            ("nl-BE", "Ysbeer", "ijsbeer", "IJsbeer"),
            ("en", "Ysbeer", "ijsbeer", "Ijsbeer"),
            ("el", "ΔΡΟΜΟΣΣ", "δρόμος", "ΔΡΟΜΟΣ"),
            ("el", "ΤΣΑ", "τσάι", "ΤΣΑΪ"),
            ("el", "Ομως", "όμως", "Όμως"),
            ("hr", "Zep", "ǆep", "ǅep"),
            ("en", "NASA's", "nasal's", "NASAL's"),
            ("en", "DVDs", "duds", "DUDs"),
        ] {
            assert_eq!(CaseRules::of(Some(language)).transfer(cased, word), expected);
        }
    }

    #[test]
    fn a_word_is_among_the_lowerings_of_its_capitals() {
        for word in ["δρόμος", "τσάι", "προϊόν", "maßstabmasse", "ılık", "bilgi"]
        {
            for rules in [CaseRules::Default, CaseRules::Turkic] {
                let upper = rules.upper(word);
                assert!(CaseRules::Unknown.lowerings(&upper).contains(&word.to_owned()), "{upper}");
            }
        }
    }
}

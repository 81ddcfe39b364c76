//! What the machine's results must pass, and how they are then written.

use super::casing::Capitals;
use super::flags::Traits;
use super::settings::Switch;
use super::tables::Dictionary;

impl Dictionary {
    /// Whether `result`, a path of the lexicon, is right: as one form, or as several that spaces or
    /// break marks join.
    pub(crate) fn offers(&self, result: &str) -> bool {
        let is_mark = |letter: char| self.settings.breaks.iter().any(|it| it.chars().eq([letter]));
        let offers_broken = |word: &str| {
            word.contains(is_mark)
                && word.split(is_mark).all(|part| self.offers_part(part))
                && self.accepts(word)
        };
        self.offers_part(result)
            || offers_broken(result)
            || (result.contains(' ')
                && result.split(' ').all(|word| self.offers_part(word) || offers_broken(word)))
    }

    /// The same for a lexicon in small letters, where `result` may stand for a word with capitals.
    pub(crate) fn offers_in_any_case(&self, result: &str) -> bool {
        let casing = self.settings.casing();
        let offers_word = |word: &str| {
            self.offers_form(word)
                || self.offers_form(&casing.capitalize(word))
                || self.accepts(&casing.upper(word))
        };
        offers_word(result) || (result.contains(' ') && result.split(' ').all(offers_word))
    }

    fn offers_part(&self, form: &str) -> bool {
        self.offers_form(form) || self.forced_capital(form).is_some()
    }

    /// `FORCEUCASE`: the machine has `foobaz` for the compound `Foobaz`.
    fn forced_capital(&self, form: &str) -> Option<String> {
        let casing = self.settings.casing();
        let may_be = self.settings.declared.has(Traits::FORCE_CAPITAL)
            && casing.capitals(form) == Capitals::None;
        may_be.then(|| casing.capitalize(form)).filter(|name| self.accepts(name))
    }

    /// `result` as a suggestion for `word`: with its capitals, unless that is wrong, and after `OCONV`.
    pub(crate) fn present(&self, result: String, word: &str) -> String {
        let casing = self.settings.casing();
        let is_right = |text: &String| {
            *text == result || self.accepts(text) || text.split(' ').all(|word| self.accepts(word))
        };
        let recased = match casing.capitals(word) {
            Capitals::All if self.settings.is(Switch::CheckSharps) => {
                Some(casing.upper(&result).replace('ß', "SS"))
            }
            Capitals::All => Some(casing.upper(&result)),
            _ if word.starts_with(|it| casing.is_capital(it)) => Some(casing.capitalize(&result)),
            _ => None,
        };
        let forced = || {
            let may_be = self.settings.declared.has(Traits::FORCE_CAPITAL);
            (may_be && !self.offers_form(&result)).then(|| self.forced_capital(&result))?
        };
        let cased = recased.filter(is_right).or_else(forced).unwrap_or(result);
        self.output_conversions.convert(&cased).into_owned()
    }
}

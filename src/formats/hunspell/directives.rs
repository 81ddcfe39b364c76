//! The directives of an affix file that take one line.

use super::reader::Reader;
use super::syntax::{number, shown};
use crate::grammar::affix::{Switch, Traits};
use crate::{Error, Result};

const FLAGS: [(&str, Traits); 17] = [
    ("FORBIDDENWORD", Traits::FORBIDDEN),
    ("NEEDAFFIX", Traits::NEED_AFFIX),
    ("PSEUDOROOT", Traits::NEED_AFFIX),
    ("CIRCUMFIX", Traits::CIRCUMFIX),
    ("KEEPCASE", Traits::KEEP_CASE),
    ("NOSUGGEST", Traits::NO_SUGGEST),
    ("SUBSTANDARD", Traits::SUBSTANDARD),
    ("WARN", Traits::WARN),
    ("ONLYINCOMPOUND", Traits::ONLY_IN_COMPOUND),
    ("COMPOUNDFLAG", Traits::COMPOUND),
    ("COMPOUNDBEGIN", Traits::COMPOUND_BEGIN),
    ("COMPOUNDMIDDLE", Traits::COMPOUND_MIDDLE),
    ("COMPOUNDEND", Traits::COMPOUND_END),
    ("COMPOUNDPERMITFLAG", Traits::COMPOUND_PERMIT),
    ("COMPOUNDFORBIDFLAG", Traits::COMPOUND_FORBID),
    ("COMPOUNDROOT", Traits::COMPOUND_ROOT),
    ("FORCEUCASE", Traits::FORCE_CAPITAL),
];

const SWITCHES: [(&str, Switch); 11] = [
    ("FULLSTRIP", Switch::FullStrip),
    ("COMPLEXPREFIXES", Switch::ComplexPrefixes),
    ("CHECKSHARPS", Switch::CheckSharps),
    ("FORBIDWARN", Switch::ForbidWarn),
    ("COMPOUNDMORESUFFIXES", Switch::CompoundMoreSuffixes),
    ("CHECKCOMPOUNDDUP", Switch::CheckCompoundDup),
    ("CHECKCOMPOUNDREP", Switch::CheckCompoundRep),
    ("CHECKCOMPOUNDCASE", Switch::CheckCompoundCase),
    ("CHECKCOMPOUNDTRIPLE", Switch::CheckCompoundTriple),
    ("SIMPLIFIEDTRIPLE", Switch::SimplifiedTriple),
    ("SYLLABLENUM", Switch::SyllableNum),
];

/// These steer Hunspell's own ways of finding suggestions, which phifst does not have.
const FOR_SUGGESTIONS: [&str; 7] = [
    "MAXCPDSUGS",
    "MAXDIFF",
    "MAXNGRAMSUGS",
    "NONGRAMSUGGEST",
    "ONLYMAXDIFF",
    "PHONE",
    "SUGSWITHDOTS",
];

/// The vowels of `COMPOUNDSYLLABLE` when it lists none.
const DEFAULT_VOWELS: &str = "AEIOUaeiou";

impl Reader<'_> {
    pub(super) fn directive(&mut self, name: &[u8], values: &[&[u8]]) -> Result<()> {
        let keyword = str::from_utf8(name).unwrap_or_default();
        let missing = || Error::invalid(format!("{keyword} lacks its value"));
        let value = || values.first().copied().ok_or_else(missing);
        let syntax = self.syntax;
        let text = || syntax.text(values.first().copied().unwrap_or_default());
        let (settings, hints) = (&mut self.source.settings, &mut self.source.hints);
        match keyword {
            // These were read first, and `HOME` says nothing about words.
            "SET" | "FLAG" | "HOME" => {}
            "NAME" | "VERSION" => self.title.extend(syntax.text(&values.join(&b' ')).ok()),
            "LANG" => self.set_language(text()?),
            "TRY" => hints.letters = text()?,
            "KEY" => hints.keyboard = Some(text()?),
            "NOSPLITSUGS" => hints.never_splits = true,
            "IGNORE" => settings.ignored = text()?,
            "WORDCHARS" => settings.word_characters = text()?,
            "COMPOUNDMIN" => settings.shortest_part = number(value()?)?.max(1),
            "COMPOUNDWORDMAX" => settings.most_parts = number(value()?)?,
            "COMPOUNDSYLLABLE" => {
                settings.most_syllables = number(value()?)?;
                let vowels = values.get(1).copied().unwrap_or(DEFAULT_VOWELS.as_bytes());
                settings.vowels = syntax.text(vowels)?;
            }
            _ => {
                if let Some(&(_, traits)) = FLAGS.iter().find(|(known, _)| *known == keyword) {
                    self.source.meanings.push((syntax.flag(value()?)?, traits));
                } else if let Some(&(_, on)) = SWITCHES.iter().find(|(known, _)| *known == keyword)
                {
                    settings.set(on);
                } else {
                    self.pass_over(name, keyword);
                }
            }
        }
        Ok(())
    }

    fn pass_over(&mut self, name: &[u8], keyword: &str) {
        let is_keyword = name.iter().all(|&byte| byte.is_ascii_uppercase() || byte == b'_');
        self.warn(&match keyword {
            _ if FOR_SUGGESTIONS.contains(&keyword) => {
                format!("{keyword} is not honoured; it bears only on suggestions")
            }
            "COMPOUNDLAST" => "COMPOUNDLAST is not honoured; Hunspell reads COMPOUNDEND".to_owned(),
            _ if is_keyword => format!("the directive {} is not honoured", shown(name)),
            _ => "this is neither a directive nor a comment, and was left out".to_owned(),
        });
    }

    fn set_language(&mut self, code: String) {
        match code.split(['_', '-']).next() {
            Some("hu") => self.source.settings.set(Switch::Hungarian),
            Some("tr" | "az" | "crh") => self.source.settings.set(Switch::Turkic),
            _ => {}
        }
        self.language = Some(code);
    }
}

//! What a model does to a word before the cascade sees it, and to results afterwards.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::case::{CaseRules, is_capital};
use crate::Result;
use crate::storage::{SectionReader, SectionWriter, damaged};

/// The Unicode normalization form that a model's input is brought to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Normalization {
    /// The input is taken as it is.
    #[default]
    None = 0,
    /// Composed: `e` and a combining acute become `é`.
    Nfc = 1,
    /// Decomposed: `é` becomes `e` and a combining acute.
    Nfd = 2,
    /// Composed, with compatibility characters such as `ﬁ` and `ſ` replaced.
    Nfkc = 3,
    /// Decomposed, with compatibility characters replaced.
    Nfkd = 4,
}

impl Normalization {
    const ALL: [Self; 5] = [Self::None, Self::Nfc, Self::Nfd, Self::Nfkc, Self::Nfkd];

    pub(crate) fn apply(self, text: &str) -> Cow<'_, str> {
        match self {
            _ if text.is_ascii() => text.into(),
            Self::None => text.into(),
            Self::Nfc => text.nfc().collect(),
            Self::Nfd => text.nfd().collect(),
            Self::Nfkc => text.nfkc().collect(),
            Self::Nfkd => text.nfkd().collect(),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct TextHandling {
    pub(crate) normalization: Normalization,
    pub(crate) fold_case: bool,
    /// Those of the model's language, which is stored with its roles.
    pub(crate) case_rules: CaseRules,
}

impl TextHandling {
    /// Composes, and keeps case.
    pub(crate) const COMPOSING: Self = Self {
        normalization: Normalization::Nfc,
        fold_case: false,
        case_rules: CaseRules::Unknown,
    };

    /// Whether each character of `text` is prepared as one of the same length, as far as a glance tells.
    pub(crate) fn keeps_offsets(&self, text: &str) -> bool {
        let has_dotless_i = self.case_rules == CaseRules::Turkic && text.contains('I');
        !self.fold_case && self.normalization == Normalization::None
            || text.is_ascii() && !has_dotless_i
    }

    pub(crate) fn prepare<'a>(&self, word: &'a str) -> Prepared<'a> {
        let (normalized, case_rules) = (self.normalization.apply(word), self.case_rules);
        if !self.fold_case || !normalized.chars().any(is_capital) {
            return Prepared { text: normalized, cased: None, case_rules };
        }
        // Lowering can undo normalization: there is a composed ǰ, but no composed capital.
        let folded = self.normalization.apply(&case_rules.lower(&normalized)).into_owned();
        Prepared { text: folded.into(), cased: Some(normalized), case_rules }
    }

    pub(crate) fn write(&self, writer: &mut SectionWriter) {
        writer.value([self.normalization as u32, self.fold_case.into()]);
    }

    pub(crate) fn read(reader: &mut SectionReader) -> Result<Self> {
        let [form, fold_case] = reader.value::<[u32; 2]>()?;
        let normalization = Normalization::ALL.into_iter().find(|&known| known as u32 == form);
        let normalization = normalization.ok_or_else(|| damaged("its normalization is unknown"))?;
        Ok(Self { normalization, fold_case: fold_case != 0, ..Self::default() })
    }
}

/// A word as the cascade reads it.
pub(crate) struct Prepared<'a> {
    text: Cow<'a, str>,
    /// The word before folding, if that changed it.
    cased: Option<Cow<'a, str>>,
    case_rules: CaseRules,
}

impl Prepared<'_> {
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// Whether `restore` may change an output, and so make two outputs one.
    pub(crate) fn was_folded(&self) -> bool {
        self.cased.is_some()
    }

    /// Gives `output` the case of the word.
    pub(crate) fn restore(&self, output: String) -> String {
        let Some(cased) = self.cased.as_deref() else { return output };
        if output == self.text {
            return cased.to_owned();
        }
        self.case_rules.transfer(cased, &output)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FOLDING: TextHandling = TextHandling { fold_case: true, ..TextHandling::COMPOSING };

    #[test]
    fn outputs_take_the_case_of_the_input() {
        for (input, output, restored) in [
            ("vnto", "unto", "unto"),
            ("Vnto", "unto", "Unto"),
            ("VNTO", "unto", "UNTO"),
            ("STRAßE", "strasse", "STRASSE"),
            ("McDonlad", "mcdonald", "McDonald"),
            ("MackDonald", "macdonald", "MacDonald"),
            ("iPhnoe", "iphone", "iPhone"),
            ("Our", "hour", "Hour"),
            ("'Tis", "'twas", "'Twas"),
            ("I", "in", "In"),
            ("Fine", "ﬁne", "Fine"),
            ("İzmir", "i\u{307}zmir", "İzmir"),
            ("A", "", ""),
        ] {
            assert_eq!(FOLDING.prepare(input).restore(output.to_owned()), restored);
        }
    }

    #[test]
    fn a_folded_word_is_still_normalized() {
        assert_eq!(FOLDING.prepare("E\u{301}J\u{30c}").text(), "é\u{1f0}");
    }
}

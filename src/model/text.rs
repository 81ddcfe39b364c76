//! What a model does to a word before the cascade sees it, and to results afterwards.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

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

    fn apply(self, text: &str) -> Cow<'_, str> {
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
}

impl TextHandling {
    pub(crate) fn prepare<'a>(&self, word: &'a str) -> Prepared<'a> {
        let normalized = self.normalization.apply(word);
        if !self.fold_case || !normalized.chars().any(is_capital) {
            return Prepared { text: normalized, cased: None };
        }
        // Lowering can undo normalization: there is a composed ǰ, but no composed capital.
        let folded = self.normalization.apply(&normalized.to_lowercase()).into_owned();
        Prepared { text: folded.into(), cased: Some(normalized) }
    }

    pub(super) fn write(&self, writer: &mut SectionWriter) {
        writer.value([self.normalization as u32, self.fold_case.into()]);
    }

    pub(super) fn read(reader: &mut SectionReader) -> Result<Self> {
        let [form, fold_case] = reader.value::<[u32; 2]>()?;
        let normalization = Normalization::ALL.into_iter().find(|&known| known as u32 == form);
        let normalization = normalization.ok_or_else(|| damaged("its normalization is unknown"))?;
        Ok(Self { normalization, fold_case: fold_case != 0 })
    }
}

/// A word as the cascade reads it.
pub(crate) struct Prepared<'a> {
    text: Cow<'a, str>,
    /// The word before folding, if that changed it.
    cased: Option<Cow<'a, str>>,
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
        // ß has no capital of its own, so it may stand in a word of capitals.
        let is_small = |letter: char| letter.is_lowercase() && letter.to_uppercase().len() == 1;
        let capitals = cased.chars().filter(|&letter| is_capital(letter)).count();
        if capitals > 1 && !cased.chars().any(is_small) {
            return output.to_uppercase();
        }
        let output = copy_case_at_ends(cased, &output);
        match cased.chars().find(|letter| letter.is_alphabetic()) {
            Some(initial) if is_capital(initial) => capitalize(&output),
            _ => output,
        }
    }
}

fn is_capital(letter: char) -> bool {
    if letter.is_ascii() {
        letter.is_ascii_uppercase()
    } else {
        !letter.to_lowercase().eq([letter])
    }
}

/// Keeps the capitals inside a word such as McDonald wherever the output begins or ends as it does.
fn copy_case_at_ends(cased: &str, output: &str) -> String {
    let model: Vec<char> = cased.chars().collect();
    let mut letters: Vec<char> = output.chars().collect();
    let agree = |(model, letter): &(&char, &mut char)| model.to_lowercase().eq([**letter]);
    let mut shared = 0;
    for (model, letter) in model.iter().zip(&mut letters).take_while(agree) {
        *letter = *model;
        shared += 1;
    }
    // A capital that begins the word belongs to its beginning, not to its letter.
    let initial = model.iter().position(|letter| letter.is_alphabetic()).unwrap_or(0);
    let model_end = model.get(shared.max(initial + 1)..).unwrap_or_default();
    for (model, letter) in
        model_end.iter().rev().zip(letters[shared..].iter_mut().rev()).take_while(agree)
    {
        *letter = *model;
    }
    letters.into_iter().collect()
}

fn capitalize(text: &str) -> String {
    let Some((start, initial)) = text.char_indices().find(|(_, letter)| letter.is_alphabetic())
    else {
        return text.to_owned();
    };
    // A ligature has several capitals, of which only the first is wanted: ﬁ becomes Fi.
    let mut capitals = initial.to_uppercase();
    let mut capitalized = text[..start].to_owned();
    capitalized.extend(capitals.next());
    capitalized.extend(capitals.flat_map(char::to_lowercase));
    capitalized + &text[start + initial.len_utf8()..]
}

#[cfg(test)]
mod tests {
    use super::*;

    const FOLDING: TextHandling =
        TextHandling { normalization: Normalization::Nfc, fold_case: true };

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

//! Writing systems, as far as they tell where a word ends.

use unicode_script::{Script, UnicodeScript};

use super::signs::is_word_part;

/// The script of a letter; `None` for one that goes with any script. Japanese mixes kana and Han
/// within a word, so they count as one.
#[inline]
pub(crate) fn script_of(letter: char) -> Option<Script> {
    if letter.is_ascii() {
        return letter.is_ascii_alphabetic().then_some(Script::Latin);
    }
    match letter.script() {
        Script::Hiragana | Script::Katakana => Some(Script::Han),
        // Unicode gives the sign for a long kana vowel no script.
        Script::Common if matches!(letter, 'ー' | 'ｰ') => Some(Script::Han),
        Script::Common | Script::Inherited | Script::Unknown => None,
        script => is_word_part(letter).then_some(script),
    }
}

/// Whether letters of this script are typed for those of the others by mistake or by design.
pub(crate) fn has_lookalikes(script: Script) -> bool {
    matches!(script, Script::Latin | Script::Greek | Script::Cyrillic)
}

/// Whether two neighbouring letters belong to different words by their scripts alone.
pub(crate) fn is_change_of_script(before: char, after: char) -> bool {
    script_of(before).zip(script_of(after)).is_some_and(|(before, after)| before != after)
}

//! What a word's letters alone tell: that it is a numeral, or an identifier.

use super::case::{is_capital, is_small};

/// For hundreds, tens and units: the signs for one, five and ten of them.
const PLACES: [[char; 3]; 3] = [['c', 'd', 'm'], ['x', 'l', 'c'], ['i', 'v', 'x']];
/// Old numerals have iiii as well as iv.
const MOST_REPEATS: usize = 4;

/// Whether `word` is a Roman numeral of two letters or more. Old forms count: a final j, u for v,
/// and the ending of an ordinal.
pub(crate) fn is_roman_numeral(word: &str) -> bool {
    if !word.starts_with(|first| "mdclxviMDCLXVI".contains(first)) {
        return false;
    }
    let mut numeral = word.to_ascii_lowercase();
    if numeral.ends_with('j') || numeral.ends_with("jth") {
        numeral = numeral.replacen('j', "i", 1).replacen('u', "v", 1);
    }
    // Shorter ones with that ending are words: lith, dith.
    let numeral = numeral.strip_suffix("th").filter(|rest| rest.len() > 2).unwrap_or(&numeral);
    let rest = PLACES.iter().fold(after_repeats(numeral, 'm'), |rest, &[one, five, ten]| {
        let subtracted = rest.strip_prefix(one).and_then(|rest| rest.strip_prefix([five, ten]));
        subtracted.unwrap_or_else(|| after_repeats(rest.strip_prefix(five).unwrap_or(rest), one))
    });
    rest.is_empty() && numeral.len() > 1
}

fn after_repeats(text: &str, sign: char) -> &str {
    &text[text.chars().take(MOST_REPEATS).take_while(|&next| next == sign).count()..]
}

/// Whether a capital follows a small letter, as in getElement and PhD.
pub(crate) fn has_inner_capital(word: &str) -> bool {
    word.chars().zip(word.chars().skip(1)).any(|(left, right)| is_small(left) && is_capital(right))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numerals_are_told_from_words() {
        for numeral in "ij xxiiij XVIIJ MDCXII Cxx xciv xuiij mcmxcix xxiijth lxxxx".split(' ') {
            assert!(is_roman_numeral(numeral), "{numeral}");
        }
        for word in "i did mild ciuil vvil dim vic mid lith mu ill".split(' ') {
            assert!(!is_roman_numeral(word), "{word}");
        }
    }
}

//! The signs that a Hunspell dictionary allows in words, by `WORDCHARS`.
//!
//! Hunspell's program takes them for letters everywhere, and so reports `and/or` as one wrong word.
//! Here a sign joins a word only if the dictionary has the whole, as with `USA:s` and `usw.`.

use crate::grammar::affix::Dictionary;
use crate::text::signs::APOSTROPHES;
use crate::text::tokenizer::{Token, TokenKind};

/// A word is looked for across no more tokens than this.
const MOST_JOINED: usize = 4;

pub(super) fn with_word_characters(
    dictionary: &Dictionary,
    text: &str,
    tokens: Vec<Token>,
) -> Vec<Token> {
    let (mut words, mut rest) = (Vec::with_capacity(tokens.len()), tokens.as_slice());
    while let [first, ..] = rest {
        let (count, word) = widened(dictionary, text, rest).unwrap_or((1, first.clone()));
        words.push(word);
        rest = &rest[count..];
    }
    words
}

/// The longest word with such signs that begins with the first of `tokens`, and how many it takes.
fn widened(dictionary: &Dictionary, text: &str, tokens: &[Token]) -> Option<(usize, Token)> {
    // Whether an apostrophe closes a quotation is settled elsewhere.
    let is_sign = |sign: char| {
        dictionary.word_characters().contains(sign)
            && !sign.is_alphanumeric()
            && !APOSTROPHES.contains(&sign)
    };
    let after_sign = |token: &Token| {
        let sign = text[token.bytes.end..].chars().next().filter(|&sign| is_sign(sign))?;
        (token.kind <= TokenKind::DoubtfulWord).then(|| token.bytes.end + sign.len_utf8())
    };
    after_sign(&tokens[0])?;
    let joints = tokens.windows(2).take(MOST_JOINED - 1);
    let joined =
        joints.take_while(|pair| after_sign(&pair[0]) == Some(pair[1].bytes.start)).count();
    let start = tokens[0].bytes.start;
    (0..=joined).rev().find_map(|last| {
        let (bare, next) = (tokens[last].bytes.end, tokens.get(last + 1));
        let is_last_sign = |&end: &usize| next.is_none_or(|next| next.bytes.start > end);
        let mut ends = [bare].into_iter().chain(after_sign(&tokens[last]).filter(is_last_sign));
        let end = ends.find(|&end| dictionary.accepts(&text[start..end]))?;
        Some((last + 1, Token { bytes: start..end, kind: tokens[0].kind }))
    })
}

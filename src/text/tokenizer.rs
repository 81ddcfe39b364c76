//! Finding the words of running text.

use std::ops::Range;

use super::alphabet::Alphabet;
use super::code::{is_address, is_code, separates};
use super::script::{has_lookalikes, script_of};
use super::signs::{APOSTROPHES, HYPHENS, JOINERS, is_invisible, is_letter, is_word_part};

/// Punctuation to most languages and spelling to some: the middle dot of Catalan, Hebrew's geresh
/// and gershayim, and the signs that Armenian and Tibetan put inside a word.
const INNER_MARKS: [char; 9] = ['·', '׳', '״', '‧', '՚', '՛', '՜', '՞', '་'];
/// Those that may also end a word.
const FINAL_MARKS: [char; 3] = ['׳', JOINERS[0], JOINERS[1]];
/// A low guess, so that the list of a text's tokens seldom has to grow.
const BYTES_PER_TOKEN: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum TokenKind {
    Word,
    /// A word that may be part of something else, as after a backslash or beside a slash. It is
    /// worth a warning if it is wrong, but not safe to rewrite.
    DoubtfulWord,
    /// Letters within a path, an identifier or the like.
    Code,
    /// A sign such as & between spaces, which may stand for a word.
    Sign,
    /// An address, or a run with a digit.
    Other,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub(crate) bytes: Range<usize>,
    pub(crate) kind: TokenKind,
}

/// The byte ranges of the words in `text`.
///
/// A word is a run of letters of one script with their combining marks, and with any apostrophe or
/// hyphen that stands between two letters. Private-use characters, which editions of manuscripts
/// use for letters, count as letters. Runs with a digit, web addresses and mail addresses are not
/// words.
///
/// ```
/// let text = "’Tis o’er-ſhadow'd, the 3rd.";
/// let words: Vec<_> = phifst::word_spans(text).map(|span| &text[span]).collect();
/// assert_eq!(words, ["Tis", "o’er-ſhadow'd", "the"]);
/// ```
pub fn word_spans(text: &str) -> impl Iterator<Item = Range<usize>> {
    let tokens = Tokenizer::default().tokens(text).into_iter();
    let words = tokens.filter(|token| token.kind <= TokenKind::Code);
    words.flat_map(|token| script_runs(text, token.bytes))
}

/// The parts of the word at `bytes` that each have one script.
pub(crate) fn script_runs(text: &str, bytes: Range<usize>) -> Vec<Range<usize>> {
    let (mut runs, mut script) = (Vec::<Range<usize>>::new(), None);
    let parts = text[bytes.clone()].char_indices().filter(|&(_, next)| is_word_part(next));
    for (offset, letter) in parts {
        let (start, own) = (bytes.start + offset, script_of(letter));
        match runs.last_mut() {
            Some(run) if own.is_none() || script.is_none() || own == script => {
                run.end = start + letter.len_utf8();
            }
            _ => runs.push(start..start + letter.len_utf8()),
        }
        script = own.or(script);
    }
    runs
}

#[derive(Clone, Default)]
pub(crate) struct Tokenizer {
    /// The marks that belong to words.
    marks: Vec<char>,
}

impl Tokenizer {
    /// For texts whose words are written with `alphabet`.
    pub(crate) fn new(alphabet: &Alphabet) -> Self {
        let marks = INNER_MARKS.into_iter().chain(JOINERS);
        Self { marks: marks.filter(|&mark| alphabet.contains(mark)).collect() }
    }

    /// A change of script ends a word, but not one between Latin, Greek and Cyrillic: some
    /// languages mix those, and only a word list can tell.
    pub(crate) fn tokens(&self, text: &str) -> Vec<Token> {
        let (mut tokens, mut start) = (Vec::with_capacity(text.len() / BYTES_PER_TOKEN), 0);
        while start < text.len() {
            if let Some((letters, length)) = plain_word(&text.as_bytes()[start..]) {
                tokens.push(Token { bytes: start..start + letters, kind: TokenKind::Word });
                start += length;
            } else {
                let rest = &text[start..];
                let spaced = rest.split_inclusive(char::is_whitespace).next().unwrap_or(rest);
                self.add_chunk(spaced.trim_end(), start, &mut tokens);
                start += spaced.len();
            }
        }
        tokens
    }

    /// `chunk` has no white space, and stands at `start`.
    fn add_chunk(&self, chunk: &str, mut start: usize, tokens: &mut Vec<Token>) {
        let mut add = |bytes, kind| tokens.push(Token { bytes, kind });
        let letters = chunk.strip_suffix([',', '.']).unwrap_or(chunk);
        if chunk.is_empty() {
            return;
        }
        if is_address(chunk) {
            return add(start..start + chunk.len(), TokenKind::Other);
        }
        if matches!(letters, "&" | "⁊" | "🙰" | "+" | "§") {
            return add(start..start + letters.len(), TokenKind::Sign);
        }
        for piece in chunk.split_inclusive(separates) {
            let is_code = is_code(piece.strip_suffix(separates).unwrap_or(piece));
            let mut end = 0;
            while let Some(run) = self.next_run(piece, end) {
                end = run.end;
                add(start + run.start..start + run.end, kind_of(piece, run, is_code));
            }
            start += piece.len();
        }
    }

    /// The next run of letters and digits that begins at or after `from`.
    fn next_run(&self, text: &str, from: usize) -> Option<Range<usize>> {
        let start = from + text[from..].find(|next| is_letter(next) || is_digit(next))?;
        let (mut end, mut script, mut follows_digit) = (start, None, false);
        // Signs after `end` belong to the run only if a letter follows, and only one may be visible.
        let mut visible_signs = 0;
        for (offset, next) in text[start..].char_indices().map(|(at, next)| (start + at, next)) {
            if is_letter(next) || offset == end && (is_word_part(next) || is_digit(next)) {
                let own = script_of(next);
                let may_mix = |(a, b)| a == b || has_lookalikes(a) && has_lookalikes(b);
                if !script.zip(own).is_none_or(may_mix) {
                    break;
                }
                (end, script) = (offset + next.len_utf8(), own.or(script));
                (follows_digit, visible_signs) = (is_digit(next), 0);
            } else if offset == end && FINAL_MARKS.contains(&next) && self.marks.contains(&next) {
                end += next.len_utf8();
            } else if follows_digit {
                break;
            } else if !is_invisible(next) {
                visible_signs += 1;
                if visible_signs > 1 || !self.may_join(next) {
                    break;
                }
            }
        }
        Some(start..end)
    }

    fn may_join(&self, sign: char) -> bool {
        APOSTROPHES.contains(&sign) || HYPHENS.contains(&sign) || self.marks.contains(&sign)
    }
}

/// Most words of most texts are ASCII letters and a [`plain_gap`]. If `text` begins with such a word,
/// this is the length of its letters and that of it all.
#[inline]
fn plain_word(text: &[u8]) -> Option<(usize, usize)> {
    let letters = Some(leading_ascii_letters(text)).filter(|&letters| letters > 0)?;
    Some((letters, letters + plain_gap(&text[letters..])?))
}

/// The length of the blank or line ending that `text` begins with, and of a comma or period before it.
#[inline]
pub(crate) fn plain_gap(text: &[u8]) -> Option<usize> {
    match text {
        [b' ' | b'\n' | b'\r', ..] => Some(1),
        [b',' | b'.', b' ' | b'\n' | b'\r', ..] => Some(2),
        _ => None,
    }
}

/// It tests sixteen bytes at once, since a loop would mispredict the end of every word.
#[inline]
fn leading_ascii_letters(text: &[u8]) -> usize {
    const HIGH_BIT: u8 = 0x80;
    let in_every_byte = |byte: u8| u128::from_ne_bytes([byte; size_of::<u128>()]);
    let one_by_one = || text.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    let Some(bytes) = text.first_chunk().copied().map(u128::from_le_bytes) else {
        return one_by_one();
    };
    let lowered = bytes & !in_every_byte(HIGH_BIT) | in_every_byte(b'a' - b'A');
    // The high bit of each byte is set where it is at least `least`. No sum carries over.
    let from = |least: u8| lowered + in_every_byte(HIGH_BIT - least);
    match (!from(b'a') | from(b'z' + 1) | bytes) & in_every_byte(HIGH_BIT) {
        0 => one_by_one(),
        others => (others.trailing_zeros() / u8::BITS) as usize,
    }
}

/// A superscript digit after a word is a footnote's number, and no part of the word.
fn is_digit(character: char) -> bool {
    character.is_numeric() && !matches!(character, '¹' | '²' | '³' | '⁰'..='⁹')
}

fn kind_of(piece: &str, run: Range<usize>, is_code: bool) -> TokenKind {
    let (before, after) = (&piece[..run.start], &piece[run.end..]);
    let precedes_slash =
        after.strip_prefix('/').is_some_and(|rest| rest.starts_with(char::is_alphanumeric));
    // A name with its number, as in UTF-8.
    let precedes_number =
        after.strip_prefix(HYPHENS).is_some_and(|rest| rest.starts_with(char::is_numeric));
    if piece[run].contains(char::is_numeric) {
        TokenKind::Other
    } else if is_code || precedes_number {
        TokenKind::Code
    } else if precedes_slash || before.ends_with(['/', '\\']) {
        TokenKind::DoubtfulWord
    } else {
        TokenKind::Word
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn prose_words(text: &str) -> Vec<&str> {
        let tokens = Tokenizer::default().tokens(text).into_iter();
        tokens
            .filter(|token| token.kind == TokenKind::Word)
            .map(|token| &text[token.bytes])
            .collect()
    }

    #[test]
    fn any_byte_but_a_letter_ends_a_run_of_ascii_letters() {
        for (length, next) in
            (0..20).flat_map(|length| (0..=u8::MAX).map(move |next| (length, next)))
        {
            let text = [&b"azAZ".repeat(5)[..length], &[next], &[b' '; 4]].concat();
            let expected = length + usize::from(next.is_ascii_alphabetic());
            assert_eq!(leading_ascii_letters(&text), expected);
            assert_eq!(leading_ascii_letters(&[&text[..], &[b'x'; 16]].concat()), expected);
        }
    }

    #[test]
    fn code_is_not_prose() {
        let code = r"README.md /usr/bin ./run ~/notes C:\Users\me src/lib @handle #hashtag --flag -rf
            &nbsp; par_iter __init__ std::fmt call() key=value $HOME %path% {name} <tag> :smile:
            .gitignore *.rs UTF-8 w[i]th [t]he th[e] wh(ich) w[…]h f**k `code` \emph ℹ️ 🅰️";
        assert_eq!(prose_words(code), [""; 0]);
    }

    #[test]
    fn punctuation_around_a_word_is_not_code() {
        let text = "(a) [b], \"c\"; *d* _e_ f/ g[1] h...i j—k.l “m” n--o >p 'q'?!";
        assert_eq!(prose_words(text).concat(), "abcdefghijmnopq");
    }

    #[test]
    fn a_change_of_script_ends_a_word() {
        let text = "我用email和 Windowsの test가 helloпривет x-线 第3个mail";
        let words: Vec<_> = word_spans(text).map(|span| &text[span]).collect();
        let expected = "我用 email 和 Windows の test 가 hello привет x 线 mail";
        assert_eq!(words.join(" "), expected);
    }
}

//! Telling what is not prose by its punctuation: addresses, paths, flags, identifiers and the like.

use super::signs::{APOSTROPHES, is_letter, is_word_part};

/// Stands in a text for something that cannot be judged, such as a formula or a gap.
pub(crate) const PLACEHOLDER: char = '\u{fffc}';

/// Signs that prose does not have within a word or next to it. The last four stand for letters that
/// could not be read.
const CODE_SIGNS: [char; 17] = [
    '=',
    '`',
    '|',
    '^',
    '@',
    '#',
    '<',
    '>',
    '$',
    '&',
    '*',
    '~',
    PLACEHOLDER,
    '\u{fffd}',
    '•',
    '●',
    '◊',
];
const OPENING_BRACKETS: [char; 5] = ['[', '(', '⟨', '〈', '⸢'];
const CLOSING_BRACKETS: [char; 5] = [']', ')', '⟩', '〉', '⸣'];

/// Whether a text without white space is a web or mail address.
pub(super) fn is_address(chunk: &str) -> bool {
    let is_host =
        |host: &str| host.trim_end_matches(|end: char| !end.is_alphanumeric()).contains('.');
    let is_mail = chunk.split_once('@').is_some_and(|(_, host)| is_host(host));
    is_mail || chunk.contains("://") || chunk.contains("www.")
}

/// Whether this sign ends a piece of code as white space does: a dash, a typographic quote, or
/// punctuation of a script that has no spaces.
pub(super) fn separates(sign: char) -> bool {
    matches!(sign, '–' | '—' | '“' | '”' | '„' | '«' | '»')
        || matches!(
            sign,
            '、' | '。' | '「'..='】' | '！' | '（' | '）' | '，' | '：' | '；' | '？'
        )
}

/// Whether a text without white space is a path, a file name, a handle, a hashtag, a flag, an
/// entity, an identifier, or a word with an editor's brackets in it.
pub(super) fn is_code(piece: &str) -> bool {
    let is_shortcode = piece.starts_with(':') && piece[1..].contains(':');
    let core = without_punctuation(piece);
    let mut neighbours = core.chars().zip(core.chars().skip(1));
    is_shortcode
        || begins_as_code(core)
        || core.contains(CODE_SIGNS)
        || core.contains('_')
        || core.contains("::")
        || core.matches('/').count() > 1
        // Braces belong to TeX, whose arguments are prose, or else to a template.
        || core.contains('{') && !core.contains('\\')
        || neighbours.any(|(left, right)| joins_as_code(left, right))
        || has_inner_dot(core)
        || has_inner_bracket(core)
}

/// `piece` without what prose puts around a word, emphasis by `*` or `_` included.
fn without_punctuation(piece: &str) -> &str {
    let is_either = |sign| matches!(sign, '"' | '*') || APOSTROPHES.contains(&sign);
    let core = piece.trim_start_matches(|sign| is_either(sign) || matches!(sign, '(' | '[' | '>'));
    let core = core.trim_end_matches(|sign| {
        is_either(sign) || matches!(sign, '.' | ',' | ';' | ':' | '!' | '?' | '/' | ')' | ']')
    });
    core.strip_prefix('_').and_then(|rest| rest.strip_suffix('_')).unwrap_or(core)
}

fn begins_as_code(core: &str) -> bool {
    let signs = ["--", "-", "../", "./", ".", "/", "%", "+", "\\\\"];
    signs.iter().any(|sign| core.strip_prefix(sign).is_some_and(|rest| rest.starts_with(is_letter)))
}

fn joins_as_code(left: char, right: char) -> bool {
    let is_in_path = right == '\\' && (left == ':' || left.is_alphanumeric());
    is_in_path || CLOSING_BRACKETS.contains(&left) && is_letter(right)
}

fn has_inner_dot(core: &str) -> bool {
    core.match_indices('.').any(|(offset, _)| {
        core[..offset].ends_with(char::is_alphanumeric) && core[offset + 1..].starts_with(is_letter)
    })
}

/// One before a digit does not count: it opens a footnote's number.
fn has_inner_bracket(core: &str) -> bool {
    core.match_indices(OPENING_BRACKETS).any(|(offset, bracket)| {
        let after = &core[offset + bracket.len()..];
        core[..offset].ends_with(is_word_part) && !after.starts_with(char::is_numeric)
    })
}

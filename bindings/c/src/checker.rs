//! Spell checking.

use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;

use crate::boundary::{Outcome, Status, give, give_handle, guard, required, text};
use crate::model::Model;
use crate::options::Options;
use crate::strings::{Strings, terminated};

/// A spell checker. It remembers the words that it has met.
pub struct Checker(phifst::Checker);

/// The wrong words of a text, in their order.
pub struct Misspellings(Vec<Misspelling>);

struct Misspelling {
    word: CString,
    span: Span,
    suggestions: Strings,
}

/// Where a word starts and ends in a text: in bytes, in code points and in UTF-16 code units.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Span {
    byte_start: usize,
    byte_end: usize,
    char_start: usize,
    char_end: usize,
    utf16_start: usize,
    utf16_end: usize,
}

impl Misspelling {
    fn new(found: phifst::Misspelling) -> Outcome<Self> {
        let phifst::Misspelling { bytes, chars, utf16, word, suggestions, .. } = found;
        let span = Span {
            byte_start: bytes.start,
            byte_end: bytes.end,
            char_start: chars.start,
            char_end: chars.end,
            utf16_start: utf16.start,
            utf16_end: utf16.end,
        };
        Ok(Self { word: terminated(word)?, span, suggestions: Strings::new(suggestions)? })
    }
}

fn inner(checker: Option<&mut Checker>) -> Outcome<&mut phifst::Checker> {
    Ok(&mut required(checker, "the checker")?.0)
}

/// Makes a checker that gives at most `k` suggestions for a word.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_checker_new(
    model: Option<&Model>,
    k: usize,
    options: Option<&Options>,
    checker: Option<&mut MaybeUninit<Option<Box<Checker>>>>,
) -> Status {
    give_handle(checker, || {
        let Options { search, ignores_context, .. } = Options::or_default(options);
        let checker = phifst::Checker::new(&required(model, "the model")?.0);
        Ok(Checker(checker.options(search.k(k)).context(!ignores_context)))
    })
}

/// Takes a word, or each word of a name, as right. One in lower case stands for any case.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phifst_checker_keep(
    checker: Option<&mut Checker>,
    word: *const c_char,
) -> Status {
    guard(|| {
        // SAFETY: the header's contract.
        let word = unsafe { text(word, "the word") }?;
        inner(checker).map(|checker| checker.keep(word))
    })
}

/// As `phifst_checker_keep`, and suggests the word for its own misspellings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phifst_checker_add(
    checker: Option<&mut Checker>,
    word: *const c_char,
) -> Status {
    guard(|| {
        // SAFETY: the header's contract.
        let word = unsafe { text(word, "the word") }?;
        inner(checker).map(|checker| checker.add(word))
    })
}

/// Tells whether a word is right. With a lexicon that takes no search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phifst_checker_is_right(
    checker: Option<&mut Checker>,
    word: *const c_char,
    is_right: Option<&mut MaybeUninit<bool>>,
) -> Status {
    give(is_right, false, || {
        // SAFETY: the header's contract.
        let word = unsafe { text(word, "the word") }?;
        Ok(inner(checker)?.is_right(word)?)
    })
}

/// Finds what a word may stand for, the likeliest first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phifst_checker_suggestions(
    checker: Option<&mut Checker>,
    word: *const c_char,
    suggestions: Option<&mut MaybeUninit<Option<Box<Strings>>>>,
) -> Status {
    give_handle(suggestions, || {
        // SAFETY: the header's contract.
        let word = unsafe { text(word, "the word") }?;
        Strings::new(inner(checker)?.suggestions(word)?)
    })
}

/// Finds the wrong words of a text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phifst_checker_check(
    checker: Option<&mut Checker>,
    prose: *const c_char,
    misspellings: Option<&mut MaybeUninit<Option<Box<Misspellings>>>>,
) -> Status {
    give_handle(misspellings, || {
        // SAFETY: the header's contract.
        let prose = unsafe { text(prose, "the text") }?;
        let found = inner(checker)?.check(prose)?.into_iter().map(Misspelling::new);
        found.collect::<Outcome<_>>().map(Misspellings)
    })
}

/// Frees a checker. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_checker_free(checker: Option<Box<Checker>>) {
    drop(checker);
}

fn get(misspellings: Option<&Misspellings>, index: usize) -> Option<&Misspelling> {
    misspellings?.0.get(index)
}

/// How many wrong words there are; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_misspellings_count(misspellings: Option<&Misspellings>) -> usize {
    misspellings.map_or(0, |all| all.0.len())
}

/// A wrong word, valid until the misspellings are freed; NULL if there is no such word.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_misspellings_word(
    misspellings: Option<&Misspellings>,
    index: usize,
) -> *const c_char {
    get(misspellings, index).map_or(std::ptr::null(), |found| found.word.as_ptr())
}

/// Where it stands; all zero if there is no such word.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_misspellings_span(
    misspellings: Option<&Misspellings>,
    index: usize,
) -> Span {
    get(misspellings, index).map_or_else(Span::default, |found| found.span)
}

/// Its suggestions, which are freed with the misspellings; NULL if there is no such word.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_misspellings_suggestions(
    misspellings: Option<&Misspellings>,
    index: usize,
) -> Option<&Strings> {
    get(misspellings, index).map(|found| &found.suggestions)
}

/// Frees misspellings. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_misspellings_free(misspellings: Option<Box<Misspellings>>) {
    drop(misspellings);
}

//! Matching a text while it is being typed.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use crate::boundary::{Outcome, Status, give, give_handle, guard, required, text};
use crate::model::Model;
use crate::options::Options;
use crate::results::Results;

/// A text that grows and shrinks, with the search for it kept alive.
pub struct Matcher(phifst::Matcher);

fn inner(matcher: Option<&mut Matcher>) -> Outcome<&mut phifst::Matcher> {
    Ok(&mut required(matcher, "the matcher")?.0)
}

/// Makes a matcher with an empty text. The limits hold for each of its questions.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_matcher_new(
    model: Option<&Model>,
    options: Option<&Options>,
    matcher: Option<&mut MaybeUninit<Option<Box<Matcher>>>>,
) -> Status {
    give_handle(matcher, || {
        let options = Options::or_default(options).search;
        Ok(Matcher(required(model, "the model")?.0.matcher_with(&options)?))
    })
}

/// Makes a matcher with the same text, which shares the work done and can go on differently.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_matcher_fork(
    matcher: Option<&Matcher>,
    fork: Option<&mut MaybeUninit<Option<Box<Matcher>>>>,
) -> Status {
    give_handle(fork, || Ok(Matcher(required(matcher, "the matcher")?.0.fork())))
}

/// Adds whole characters to the text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phifst_matcher_push(
    matcher: Option<&mut Matcher>,
    characters: *const c_char,
) -> Status {
    guard(|| {
        // SAFETY: the header's contract.
        let characters = unsafe { text(characters, "the text") }?;
        inner(matcher).map(|matcher| matcher.push_str(characters))
    })
}

/// Takes the last code point back, if there is one.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_matcher_pop(matcher: Option<&mut Matcher>) -> Status {
    guard(|| inner(matcher).map(|matcher| _ = matcher.pop()))
}

/// Takes the whole text back.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_matcher_clear(matcher: Option<&mut Matcher>) -> Status {
    guard(|| inner(matcher).map(phifst::Matcher::clear))
}

/// Tells whether the text, or any that begins with it, has a result. After a truncated search the
/// answer is true.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_matcher_can_match(
    matcher: Option<&mut Matcher>,
    can_match: Option<&mut MaybeUninit<bool>>,
) -> Status {
    give(can_match, false, || Ok(inner(matcher)?.can_match()?))
}

/// Finds the `k` best results for the text as it is: those of `phifst_lookup`.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_matcher_best(
    matcher: Option<&mut Matcher>,
    k: usize,
    results: Option<&mut MaybeUninit<Option<Box<Results>>>>,
) -> Status {
    give_handle(results, || Results::new(inner(matcher)?.best(k)?))
}

/// Finds the `k` best results over all texts that begin with this one.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_matcher_completions(
    matcher: Option<&mut Matcher>,
    k: usize,
    results: Option<&mut MaybeUninit<Option<Box<Results>>>>,
) -> Status {
    give_handle(results, || Results::new(inner(matcher)?.completions(k)?))
}

/// Frees a matcher. Its forks stay usable. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_matcher_free(matcher: Option<Box<Matcher>>) {
    drop(matcher);
}

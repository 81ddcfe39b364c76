//! Rewriting running text.

use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;

use crate::boundary::{Status, give, give_handle, guard, required, text};
use crate::model::Model;
use crate::options::Options;
use crate::strings::terminated;

/// Rewrites the words of texts. It remembers the words that it has met.
pub struct Normalizer {
    inner: phifst::Normalizer,
    model: phifst::Model,
}

/// Makes a normalizer that leaves a word alone unless a change has the confidence `threshold`,
/// from 0 to 1.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_normalizer_new(
    model: Option<&Model>,
    threshold: f64,
    options: Option<&Options>,
    normalizer: Option<&mut MaybeUninit<Option<Box<Normalizer>>>>,
) -> Status {
    give_handle(normalizer, || {
        let Options { search, ignores_context, .. } = Options::or_default(options);
        let model = required(model, "the model")?.0.clone();
        let inner = phifst::Normalizer::new(&model).options(search).threshold(threshold);
        Ok(Normalizer { inner: inner.context(!ignores_context), model })
    })
}

/// Leaves a word, or each word of a name, alone. One in lower case stands for any case.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phifst_normalizer_keep(
    normalizer: Option<&mut Normalizer>,
    word: *const c_char,
) -> Status {
    guard(|| {
        // SAFETY: the header's contract.
        let word = unsafe { text(word, "the word") }?;
        let Normalizer { inner, model } = required(normalizer, "the normalizer")?;
        let stand_in = phifst::Normalizer::new(model);
        *inner = std::mem::replace(inner, stand_in).keep(word);
        Ok(())
    })
}

/// Rewrites the words of a text, and nothing else in it. Free the result with `phifst_text_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phifst_normalizer_rewrite(
    normalizer: Option<&mut Normalizer>,
    prose: *const c_char,
    rewritten: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    give(rewritten, std::ptr::null_mut(), || {
        // SAFETY: the header's contract.
        let prose = unsafe { text(prose, "the text") }?;
        Ok(terminated(required(normalizer, "the normalizer")?.inner.rewrite(prose)?)?.into_raw())
    })
}

/// Frees a rewritten text, which must not have been changed. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phifst_text_free(rewritten: *mut c_char) {
    if !rewritten.is_null() {
        // SAFETY: by the header's contract it came from `into_raw`, and is freed once.
        drop(unsafe { CString::from_raw(rewritten) });
    }
}

/// Frees a normalizer. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_normalizer_free(normalizer: Option<Box<Normalizer>>) {
    drop(normalizer);
}

//! Texts that are handed to C.

use std::ffi::{CString, c_char};

use crate::boundary::{Failure, Outcome, Status};

/// A list of texts.
pub struct Strings(Vec<CString>);

pub(crate) fn terminated(text: String) -> Outcome<CString> {
    CString::new(text)
        .map_err(|_| Failure { status: Status::Invalid, message: "an output has a NUL".into() })
}

impl Strings {
    pub(crate) fn new(texts: impl IntoIterator<Item = String>) -> Outcome<Self> {
        texts.into_iter().map(terminated).collect::<Outcome<_>>().map(Self)
    }
}

/// How many texts there are; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_strings_count(strings: Option<&Strings>) -> usize {
    strings.map_or(0, |strings| strings.0.len())
}

/// One of the texts, valid until the list is freed; NULL if there is no such text.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_strings_get(strings: Option<&Strings>, index: usize) -> *const c_char {
    strings.and_then(|strings| strings.0.get(index)).map_or(std::ptr::null(), |text| text.as_ptr())
}

/// Frees a list of texts. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_strings_free(strings: Option<Box<Strings>>) {
    drop(strings);
}

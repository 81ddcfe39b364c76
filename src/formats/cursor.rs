//! Taking little-endian binary data apart without trusting it.

use std::borrow::Cow;

use super::Encoding;
use super::text::name_the_encoding;
use crate::{Error, Result};

/// A position in a file's bytes.
#[derive(Clone)]
pub(super) struct Cursor<'a> {
    rest: &'a [u8],
    position: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes, position: 0 }
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    #[inline]
    pub(super) fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        let (taken, rest) = self.rest.split_at_checked(length).ok_or_else(cut_short)?;
        (self.rest, self.position) = (rest, self.position + length);
        Ok(taken)
    }

    /// The next value, made by a function such as `u32::from_le_bytes`.
    #[inline]
    pub(super) fn read<T, const N: usize>(&mut self, from_bytes: fn([u8; N]) -> T) -> Result<T> {
        let bytes = *self.rest.first_chunk().ok_or_else(cut_short)?;
        self.take(N)?;
        Ok(from_bytes(bytes))
    }

    /// Skips to the next multiple of `alignment`.
    #[inline]
    pub(super) fn align(&mut self, alignment: usize) -> Result<()> {
        self.take(self.position.next_multiple_of(alignment) - self.position).map(drop)
    }

    /// The bytes after their 32-bit length, as OpenFst writes a string.
    pub(super) fn counted_bytes(&mut self) -> Result<&'a [u8]> {
        let length = self.read(u32::from_le_bytes)?;
        self.take(length as usize)
    }

    /// The bytes before the next NUL, which is skipped too.
    pub(super) fn until_nul(&mut self) -> Result<&'a [u8]> {
        let length = self.rest.iter().position(|&byte| byte == 0).ok_or_else(cut_short)?;
        Ok(&self.take(length + 1)?[..length])
    }

    /// A count from a header, if the rest of the file can hold that many items of `size` bytes.
    pub(super) fn checked_count(&self, count: i64, size: usize, items: &str) -> Result<usize> {
        let fits = usize::try_from(count).ok().filter(|&count| count <= self.rest.len() / size);
        fits.ok_or_else(|| {
            Error::invalid(format!(
                "the file is cut short or damaged: it has no room for the {count} {items} that it \
                 announces"
            ))
        })
    }
}

#[cold]
pub(super) fn cut_short() -> Error {
    Error::invalid("the file is cut short")
}

#[cold]
pub(super) fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::invalid(format!("the file is damaged: {cause}"))
}

/// The name of a symbol in a binary file.
pub(super) fn symbol_name(bytes: &[u8], encoding: Option<Encoding>) -> Result<Cow<'_, str>> {
    let name = match encoding {
        Some(encoding) => encoding.decode_name(bytes),
        None => str::from_utf8(bytes).ok().map(Cow::Borrowed),
    };
    name.ok_or_else(|| {
        Error::invalid(format!(
            "the symbol \"{}\" is not valid {}",
            bytes[..bytes.len().min(60)].escape_ascii(),
            encoding.map_or("UTF-8".to_owned(), |encoding| encoding.to_string())
        ))
        .advising(name_the_encoding())
    })
}

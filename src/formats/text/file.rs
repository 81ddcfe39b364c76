//! A whole text file in memory.

use std::path::Path;

use super::decoder::{BYTE_ORDER_MARK, Decoder, END_OF_FILE_MARK};
use super::encoding::Encoding;
use crate::formats::bytes::{self, GZIP_MAGIC};
use crate::formats::foreign;
use crate::{Error, Result};

/// A decoded text file.
#[derive(Clone, Debug)]
pub(crate) struct TextFile {
    name: String,
    /// Every line ends with LF, but perhaps the last.
    text: String,
}

impl TextFile {
    /// Reads the file at `path`, which may be compressed with gzip.
    pub(crate) fn open(path: impl AsRef<Path>, encoding: Option<Encoding>) -> Result<Self> {
        let path = path.as_ref();
        Self::decode(path.display().to_string(), bytes::read_file(path)?, encoding)
    }

    /// Reads `bytes`, which may be compressed with gzip. Errors call them `name`.
    #[cfg_attr(not(feature = "builtin"), allow(dead_code))]
    pub(crate) fn from_bytes(
        name: impl Into<String>,
        bytes: &[u8],
        encoding: Option<Encoding>,
    ) -> Result<Self> {
        let name = name.into();
        let bytes = if bytes.starts_with(GZIP_MAGIC) {
            bytes::gunzip(bytes).map_err(|error| error.in_file(&name))?
        } else {
            bytes.to_vec()
        };
        Self::decode(name, bytes, encoding)
    }

    pub(in crate::formats) fn decode(
        name: String,
        bytes: Vec<u8>,
        encoding: Option<Encoding>,
    ) -> Result<Self> {
        let mut decoder = Decoder::for_text(&bytes, encoding);
        let known_format = foreign::refuse_as_text(&bytes).err();
        let mut utf8 = decoder.decode_all(bytes).map_err(|error| error.in_file(&name))?;
        unify_line_endings(&mut utf8);
        for (line, number) in utf8.split(|&byte| byte == b'\n').zip(1..) {
            if let Err(error) = decoder.check_line(line) {
                return Err(known_format.unwrap_or(error.at_line(number)).in_file(&name));
            }
        }
        let mut text = String::from_utf8(utf8).map_err(Error::invalid)?;
        if text.contains(BYTE_ORDER_MARK) {
            drop_byte_order_marks(&mut text);
        }
        Ok(Self { name, text })
    }

    /// What errors call the file.
    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// The whole text, without byte-order marks and with LF for every line ending.
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// Every line with its number, counted from 1. Blank lines are included and none is trimmed.
    pub(crate) fn lines(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        (1..).zip(self.text.split_terminator('\n'))
    }
}

fn unify_line_endings(text: &mut Vec<u8>) {
    text.pop_if(|last| *last == END_OF_FILE_MARK);
    if !text.contains(&b'\r') {
        return;
    }
    let mut after_return = false;
    text.retain_mut(|byte| {
        let completes_ending = after_return && *byte == b'\n';
        after_return = *byte == b'\r';
        if after_return {
            *byte = b'\n';
        }
        !completes_ending
    });
}

fn drop_byte_order_marks(text: &mut String) {
    let mut at_line_start = true;
    text.retain(|character| {
        let is_mark = at_line_start && character == BYTE_ORDER_MARK;
        at_line_start = is_mark || character == '\n';
        !is_mark
    });
}

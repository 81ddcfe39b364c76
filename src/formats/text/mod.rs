//! Text from whole files and from streams, all through one decoder.
//!
//! It takes UTF-8, UTF-16 and UTF-32 with or without a byte-order mark, a legacy code page when it
//! is named, and LF, CRLF or CR at the end of a line. What it cannot decode is an error.

mod decoder;
mod encoding;
mod fields;
mod file;
#[cfg(any(feature = "cli", feature = "tagger"))]
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
mod line_reader;
#[cfg(feature = "cli")]
pub(crate) mod passages;
#[cfg(any(feature = "cli", feature = "tagger"))]
mod stream;
#[cfg(all(test, feature = "cli"))]
mod tests;

pub(crate) use super::bytes::GZIP_MAGIC;
pub(crate) use decoder::{BYTE_ORDER_MARK, Decoder, MAX_LINE_BYTES};
#[cfg(feature = "cli")]
pub(crate) use decoder::{SNIFFED_BYTES, is_utf8_file};
pub use encoding::Encoding;
pub(crate) use encoding::name_the_encoding;
pub(crate) use fields::{parse_decimal, parse_number, quoted};
pub(crate) use file::TextFile;
#[cfg(any(feature = "cli", feature = "tagger"))]
pub(crate) use line_reader::{Line, LineReader};

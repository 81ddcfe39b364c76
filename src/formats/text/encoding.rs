//! The names of character encodings.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use crate::{Error, Result};

/// A character encoding, parsed from a name such as `utf-8`, `latin1`, `cp1251` or `shift_jis`.
/// The names are those of the WHATWG Encoding Standard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(try_from = "String")]
pub struct Encoding(pub(super) &'static encoding_rs::Encoding);

impl Encoding {
    /// A name within a binary file, where only encodings that extend ASCII occur.
    pub(in crate::formats) fn decode_name(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        self.0.output_encoding().decode_without_bom_handling_and_without_replacement(bytes)
    }
}

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        // Other programs know the same names with other punctuation, as in `latin-1`.
        let name = name.to_ascii_lowercase();
        let bare = name.replace(['-', '_'], "");
        let alias = match bare.as_str() {
            "macroman" => "macintosh",
            "latin9" => "l9",
            "utf16" | "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            bare => bare,
        };
        let find = |name: &str| encoding_rs::Encoding::for_label_no_replacement(name.as_bytes());
        let found = find(&name).or_else(|| find(&name.replace('_', "-"))).or_else(|| find(alias));
        found.map(Self).ok_or_else(|| {
            Error::usage(format!(
                "unknown encoding {name:?}; known ones include utf-8, utf-16le, windows-1252, \
                 iso-8859-2, koi8-r, macintosh, shift_jis and gbk"
            ))
        })
    }
}

impl TryFrom<String> for Encoding {
    type Error = Error;

    fn try_from(name: String) -> Result<Self> {
        name.parse()
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }
}

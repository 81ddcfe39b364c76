//! The names of character encodings.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use crate::error::Advice;
use crate::{Error, Result};

/// A character encoding, parsed from a name such as `utf-8`, `latin1`, `cp1251` or `shift_jis`.
/// The names are those of the WHATWG Encoding Standard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(try_from = "String")]
pub struct Encoding {
    pub(super) standard: &'static encoding_rs::Encoding,
    yields_to_utf8: bool,
}

impl Encoding {
    /// The encoding for those files alone that are not valid UTF-8. Use it where one encoding is
    /// named for several files, of which some may be in UTF-8.
    #[must_use]
    pub fn unless_utf8(self) -> Self {
        Self { yields_to_utf8: true, ..self }
    }

    /// The encoding as it applies to each of `count` files for which it was named together.
    pub(crate) fn for_files(self, count: usize) -> Self {
        if count > 1 { self.unless_utf8() } else { self }
    }

    /// Whether a text that begins with `start` is in this encoding even if it could be UTF-8.
    pub(super) fn is_binding_for(self, start: &[u8]) -> bool {
        // UTF-16 and ISO-2022-JP can pass for UTF-8, but for their NULs and escapes.
        let shows = || start.iter().any(|byte| matches!(byte, 0 | 0x1b));
        !self.yields_to_utf8 || !self.standard.is_ascii_compatible() && shows()
    }

    /// `None` if the encoding lacks one of the characters.
    pub(crate) fn encode(self, text: &str) -> Option<Cow<'_, [u8]>> {
        let (bytes, _, has_lost) = self.standard.encode(text);
        (!has_lost).then_some(bytes)
    }

    /// A name within a binary file or a line of a protocol, where only encodings that extend ASCII
    /// occur.
    pub(crate) fn decode_name(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        let utf8 = str::from_utf8(bytes).ok().filter(|_| self.yields_to_utf8);
        let encoding = self.standard.output_encoding();
        utf8.map(Cow::Borrowed)
            .or_else(|| encoding.decode_without_bom_handling_and_without_replacement(bytes))
    }
}

pub(crate) fn name_the_encoding() -> Advice {
    Advice::from("name its encoding, as in ").setting("encoding", "windows-1252")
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
        found.map(|standard| Self { standard, yields_to_utf8: false }).ok_or_else(|| {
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
        f.write_str(self.standard.name())
    }
}

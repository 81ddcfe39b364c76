//! The kinds of markup, and telling them apart.

use std::path::Path;
use std::str::FromStr;

use crate::{Error, Result};

/// How a document is marked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(try_from = "String")]
#[non_exhaustive]
pub enum Markup {
    /// Not at all: everything is prose.
    Plain,
    /// XML, with TEI's elements known. XHTML's are known under an `html` root.
    Xml,
    /// HTML, which need not be well-formed.
    Html,
    /// CommonMark, with GitHub's extensions, mathematics and front matter.
    Markdown,
    /// LaTeX or plain TeX.
    Tex,
}

impl Markup {
    /// The markup that the extension of `path` stands for, if it is a known one.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" | "text" => Some(Self::Plain),
            "xml" | "tei" | "xhtml" | "dbk" => Some(Self::Xml),
            "html" | "htm" => Some(Self::Html),
            "md" | "markdown" | "mdown" | "mkd" | "rmd" | "qmd" => Some(Self::Markdown),
            "tex" | "ltx" | "latex" => Some(Self::Tex),
            _ => None,
        }
    }

    /// The markup that a text declares at its start: by an XML declaration, a document type or a
    /// root element of TEI or HTML.
    pub fn of_text(text: &str) -> Self {
        let text = text.trim_start_matches('\u{feff}').trim_start();
        let opens_with = |opening: &&str| {
            text.split_at_checked(opening.len()).is_some_and(|(start, rest)| {
                start.eq_ignore_ascii_case(opening) && !rest.starts_with(char::is_alphanumeric)
            })
        };
        if ["<!doctype html", "<html"].iter().any(opens_with) {
            Self::Html
        } else if ["<?xml", "<!doctype", "<tei", "<teiCorpus"].iter().any(opens_with) {
            Self::Xml
        } else {
            Self::Plain
        }
    }
}

impl FromStr for Markup {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name.to_ascii_lowercase().as_str() {
            "plain" | "text" | "none" => Ok(Self::Plain),
            "xml" | "tei" => Ok(Self::Xml),
            "html" => Ok(Self::Html),
            "markdown" | "md" => Ok(Self::Markdown),
            "tex" | "latex" => Ok(Self::Tex),
            _ => Err(Error::usage(format!(
                "unknown markup {name:?}; the kinds are plain, xml (or tei), html, markdown and tex"
            ))),
        }
    }
}

impl TryFrom<String> for Markup {
    type Error = Error;

    fn try_from(name: String) -> Result<Self> {
        name.parse()
    }
}

//! How a document is to be read and written.

use std::path::Path;
use std::str::FromStr;

use crate::formats::Encoding;
use crate::text::markup::{Attribution, Markup, Selection};
use crate::{Error, Model, Result};

/// How changes are written into XML.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(try_from = "String")]
#[non_exhaustive]
pub enum TeiOutput {
    /// The new spelling takes the place of the old.
    #[default]
    Replace,
    /// `<choice><orig>loue</orig><reg>love</reg></choice>`
    Choice,
    /// `<w norm="love">loue</w>`, using the text's own `<w>` where it has one.
    Norm,
}

impl FromStr for TeiOutput {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "replace" => Ok(Self::Replace),
            "choice" => Ok(Self::Choice),
            "norm" => Ok(Self::Norm),
            _ => Err(Error::usage(format!(
                "unknown TEI output {name:?}; the kinds are replace, choice and norm"
            ))),
        }
    }
}

impl TryFrom<String> for TeiOutput {
    type Error = Error;

    fn try_from(name: String) -> Result<Self> {
        name.parse()
    }
}

/// What is prose in a document, and how changes to it are written.
#[derive(Clone, Debug, Default)]
pub struct DocumentOptions {
    pub(crate) markup: Option<Markup>,
    pub(crate) tei: TeiOutput,
    pub(crate) selection: Selection,
    pub(super) attribution: Attribution,
    pub(crate) encoding: Option<Encoding>,
}

impl DocumentOptions {
    /// Options that take the markup from the [document's start](Markup::of_text), and replace words.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the document as `markup`, however it begins.
    #[must_use]
    pub fn markup(self, markup: Markup) -> Self {
        Self { markup: Some(markup), ..self }
    }

    /// Leaves alone the elements called `name`, or in TeX such commands and environments.
    #[must_use]
    pub fn skip(mut self, name: impl Into<String>) -> Self {
        self.selection.skipped.push(name.into());
        self
    }

    /// Takes what `name` holds as part of the prose around it, so that words run through it.
    #[must_use]
    pub fn inline(mut self, name: impl Into<String>) -> Self {
        self.selection.inline.push(name.into());
        self
    }

    /// Takes text that is marked as being in the language `tag`, and leaves other marked text
    /// alone. It may be called for several languages. The default is the model's.
    #[must_use]
    pub fn language(mut self, tag: impl Into<String>) -> Self {
        self.selection.languages.push(tag.into());
        self
    }

    /// How changes are written. Any way but the default needs XML.
    #[must_use]
    pub fn tei(self, tei: TeiOutput) -> Self {
        Self { tei, ..self }
    }

    /// Whether each `<reg>` or `<w>` that records a change gives its confidence as `@cert`.
    #[must_use]
    pub fn cert(mut self, is_given: bool) -> Self {
        self.attribution.cert = is_given;
        self
    }

    /// Gives each `<reg>` or `<w>` that records a change this `@resp`.
    #[must_use]
    pub fn resp(mut self, resp: impl Into<String>) -> Self {
        self.attribution.resp = Some(resp.into());
        self
    }

    /// The encoding of a stream that is not Unicode and does not declare one.
    #[must_use]
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// Takes the markup from the extension of `path`, unless it is named already. A text file may
    /// still declare itself to be XML.
    pub(crate) fn for_path(self, path: &Path) -> Self {
        let by_name = Markup::of_path(path).filter(|&markup| markup != Markup::Plain);
        Self { markup: self.markup.or(by_name), ..self }
    }

    /// Fails if the options make no sense for a document in `markup`.
    pub(crate) fn check(&self, markup: Markup) -> Result<()> {
        let is_attributed = self.attribution.cert || self.attribution.resp.is_some();
        match self.tei {
            TeiOutput::Replace if is_attributed => {
                Err(Error::usage("cert and resp need the TEI output choice or norm"))
            }
            TeiOutput::Choice | TeiOutput::Norm if markup != Markup::Xml => {
                Err(Error::usage("the TEI outputs choice and norm need a document in XML"))
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn selection_for(&self, models: &[Model]) -> Selection {
        let mut selection = self.selection.clone();
        if selection.languages.is_empty() {
            selection
                .languages
                .extend(models.iter().filter_map(Model::language).map(str::to_owned));
        }
        selection
    }
}

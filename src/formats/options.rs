//! What a stage file cannot say for itself.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::Encoding;
use crate::fst::{Fst, Properties};
use crate::{Error, Tokens};

/// How to read stage files. The same settings are flags of the program and keys of a manifest.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args), command(about = None, long_about = None))]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct ReadOptions {
    /// Encoding of text that is not Unicode, such as windows-1252
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub(crate) encoding: Option<Encoding>,

    /// What numeric labels stand for when there is no symbol table
    #[cfg_attr(feature = "cli", arg(long, value_name = "KIND"))]
    pub(crate) labels: Option<Labels>,

    /// OpenFst symbol table for both sides
    #[cfg_attr(feature = "cli", arg(long, value_name = "FILE"))]
    pub(crate) symbols: Option<PathBuf>,

    /// OpenFst symbol table for the input side
    #[cfg_attr(feature = "cli", arg(long, value_name = "FILE"))]
    pub(crate) isymbols: Option<PathBuf>,

    /// OpenFst symbol table for the output side
    #[cfg_attr(feature = "cli", arg(long, value_name = "FILE"))]
    pub(crate) osymbols: Option<PathBuf>,

    /// Whether an AT&T arc has one label or two
    #[cfg_attr(feature = "cli", arg(long, value_name = "KIND"))]
    pub(crate) columns: Option<Columns>,

    /// Where AT&T text starts [default: first-line, with a warning if the two differ]
    #[cfg_attr(feature = "cli", arg(long, value_name = "STATE"))]
    pub(crate) start: Option<Start>,

    /// The rule to take from a FAR archive; several, with commas between them, form a cascade
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub(crate) rule: Option<String>,

    /// Symbol that stands for ε, besides the usual spellings
    #[cfg_attr(feature = "cli", arg(long, value_name = "SYMBOL"))]
    pub(crate) epsilon: Option<String>,

    /// Symbol or number of the failure arcs: 0 for OpenGrm, '#0' for Kaldi
    #[cfg_attr(feature = "cli", arg(long, value_name = "LABEL", allow_negative_numbers = true))]
    #[serde(deserialize_with = "name_or_number")]
    pub(crate) phi: Option<String>,

    /// Symbol or number of the arcs that read any other symbol
    #[cfg_attr(feature = "cli", arg(long, value_name = "LABEL", allow_negative_numbers = true))]
    #[serde(deserialize_with = "name_or_number")]
    pub(crate) rho: Option<String>,

    /// Symbol of the arcs that read any symbol outside the machine's alphabet, such as `<unk>`
    #[cfg_attr(feature = "cli", arg(long, value_name = "SYMBOL"))]
    pub(crate) unknown: Option<String>,

    /// Whether a state inherits a final cost through its failure arc [default: true]
    #[cfg_attr(feature = "cli", arg(long, value_name = "BOOL"))]
    pub(crate) inherit_final: Option<bool>,

    /// Whether the symbols are `characters` or `words` [default: told from the file]
    #[cfg_attr(feature = "cli", arg(long, value_name = "KIND", value_parser = parse_tokens))]
    pub(crate) tokens: Option<Tokens>,
}

/// What numeric labels stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Labels {
    /// The bytes of UTF-8 text, as Pynini writes them
    Bytes,
    /// Unicode code points
    Unicode,
    /// Themselves: 12 is the symbol "12"
    Names,
}

/// The columns of an arc in AT&T text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Columns {
    /// Source, target, label and an optional cost
    Acceptor,
    /// Source, target, input, output and an optional cost
    Transducer,
    /// Either of them: a fourth and last field that is a number is a cost
    Mixed,
}

/// The start state of a machine in AT&T text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Start {
    /// The state of the first line, as for OpenFst
    FirstLine,
    /// State 0, as for HFST and foma
    Zero,
}

impl ReadOptions {
    /// Fails if the φ or ρ label is on no arc of the machines that were read, as after a typing slip.
    pub(crate) fn check_marks<'a>(
        &self,
        machines: impl Iterator<Item = &'a Fst> + Clone,
    ) -> crate::Result<()> {
        if self.labels == Some(Labels::Bytes) {
            // Turning bytes into characters may have spelled those arcs out.
            return Ok(());
        }
        let marks =
            [("phi", &self.phi, Properties::HAS_FALLBACK), ("rho", &self.rho, Properties::HAS_RHO)];
        for (option, label, property) in marks {
            if let Some(label) = label
                && !machines.clone().any(|machine| machine.is(property))
            {
                return Err(Error::invalid(format!(
                    "{option} is set to {label:?}, but no arc has that label"
                )));
            }
        }
        Ok(())
    }

    /// The options as they apply to each of `count` stage files, and to the tables that they name.
    pub(crate) fn for_files(&self, count: usize) -> Self {
        let tables = [&self.symbols, &self.isymbols, &self.osymbols].into_iter().flatten().count();
        let encoding = self.encoding.map(|encoding| encoding.for_files(count + tables));
        Self { encoding, ..self.clone() }
    }

    /// The same options with their relative paths starting at `folder`.
    pub(crate) fn relative_to(mut self, folder: &Path) -> Self {
        let paths = [&mut self.symbols, &mut self.isymbols, &mut self.osymbols];
        for path in paths.into_iter().flatten() {
            *path = folder.join(&*path);
        }
        self
    }
}

fn name_or_number<'de, D: serde::Deserializer<'de>>(value: D) -> Result<Option<String>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "a symbol or a label's number")]
    enum Spelling {
        Name(String),
        Number(i64),
    }
    Ok(Some(match Spelling::deserialize(value)? {
        Spelling::Name(name) => name,
        Spelling::Number(number) => number.to_string(),
    }))
}

#[cfg(feature = "cli")]
fn parse_tokens(name: &str) -> Result<Tokens, serde::de::value::Error> {
    Tokens::deserialize(serde::de::value::StrDeserializer::new(name))
}

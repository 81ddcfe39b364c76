//! Telling the format of a stage file from its content.

use std::path::Path;

use super::text::TextFile;
use super::{ReadOptions, att, bytes};
use crate::fst::Fst;
use crate::{Result, Tokens};

/// The stages that one file holds: two for a speller archive, and otherwise one.
#[derive(Clone, Debug)]
pub(crate) struct StageFile {
    pub(crate) stages: Vec<(String, Fst)>,
    pub(crate) tokens: Tokens,
}

/// Reads a machine in any of the formats, compressed with gzip or not.
pub(crate) fn read_stages(path: &Path, options: &ReadOptions) -> Result<StageFile> {
    let name = path.display().to_string();
    let file = TextFile::decode(name.clone(), bytes::read_file(path)?, options.encoding)?;
    let fst = att::read(&file, options).map_err(|error| error.in_file(path))?;
    Ok(StageFile { stages: vec![(name, fst)], tokens: options.tokens.unwrap_or_default() })
}

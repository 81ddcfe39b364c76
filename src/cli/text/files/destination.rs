//! Where a rewritten text goes.

use std::collections::HashMap;
use std::fs;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::SpooledTempFile;

use super::diff::write_diff;
use super::input::Input;
use super::ordered::Printer;
use super::walk::Inputs;
use crate::cli::outcome::Outcome;
use crate::prose::document::read_block;
use crate::storage::write_atomically_with;
use crate::{Error, Result};

/// A longer output waits in a temporary file until it is complete.
const HELD_BYTES: usize = 4 << 20;

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
#[group(multiple = false)]
pub(in crate::cli::text) struct Destination {
    /// Write each file into this folder, under the path that it has in the folder that was named
    #[arg(short, long, value_name = "FOLDER", help_heading = "Files")]
    output_dir: Option<PathBuf>,

    /// Replace each file that changes, whole or not at all
    #[arg(long, help_heading = "Files")]
    in_place: bool,

    /// Print the changes as a unified diff
    #[arg(long, help_heading = "Files")]
    diff: bool,
}

impl Destination {
    pub(in crate::cli::text) fn is_standard_output(&self) -> bool {
        self.output_dir.is_none() && !self.in_place && !self.diff
    }

    /// The real path of the output folder, if it exists.
    pub(super) fn folder(&self) -> Option<PathBuf> {
        self.output_dir.as_ref()?.canonicalize().ok()
    }

    /// Fails before any work is done if an output would be lost, or would destroy an input.
    pub(super) fn check(&self, inputs: &Inputs) -> Result<()> {
        let is_stream = |input: &&Input| {
            input.is_standard_input() || input.path.metadata().is_ok_and(|found| !found.is_file())
        };
        if let Some(input) =
            inputs.list.iter().find(is_stream).filter(|_| !self.is_standard_output())
        {
            let cause = "--output-dir, --in-place and --diff need regular files";
            return Err(Error::usage(cause).in_file(&input.name));
        }
        let Some(folder) = &self.output_dir else { return Ok(()) };
        let mut sources = HashMap::new();
        for input in &inputs.list {
            let target = folder.join(&input.below);
            if target.canonicalize().is_ok_and(|real| inputs.has(&real)) {
                return Err(Error::usage("the output would replace an input; see --in-place")
                    .in_file(target));
            }
            if let Some(other) = sources.insert(&input.below, &input.name) {
                let cause = format!("both {other} and {} would be written here", input.name);
                return Err(Error::usage(cause).in_file(target));
            }
        }
        Ok(())
    }

    /// Delivers what `write` writes for `input`, but nothing if it fails.
    pub(in crate::cli::text) fn deliver(
        &self,
        input: &Input,
        printer: &Printer,
        write: impl FnOnce(&mut dyn Write) -> Outcome,
    ) -> Outcome {
        let mut whole = SpooledTempFile::new(HELD_BYTES);
        let mut buffered = io::BufWriter::new(&mut whole);
        write(&mut buffered)?;
        buffered.flush()?;
        drop(buffered);
        whole.rewind()?;
        if let Some(folder) = &self.output_dir {
            let target = folder.join(&input.below);
            let parent = target.parent().unwrap_or(folder);
            fs::create_dir_all(parent).map_err(|cause| Error::io(parent, cause))?;
            save(&mut whole, &target)?;
        } else if self.in_place {
            if !are_same(&mut input.reopen()?, &mut whole)? {
                whole.rewind()?;
                save(&mut whole, &input.path)?;
            }
        } else if self.diff {
            let (mut old, mut new, mut out) = (Vec::new(), Vec::new(), printer.output());
            input.reopen()?.read_to_end(&mut old)?;
            whole.read_to_end(&mut new)?;
            write_diff(&input.name, &old, &new, &mut out)?;
            out.flush()?;
        } else {
            let mut out = printer.output();
            io::copy(&mut whole, &mut out)?;
            out.flush()?;
        }
        Ok(())
    }
}

fn save(contents: &mut impl Read, path: &Path) -> Result<()> {
    let copy =
        |file: &mut dyn Write| io::copy(contents, file).map_err(|cause| Error::io(path, cause));
    write_atomically_with(path, copy).map(drop)
}

fn are_same(one: &mut impl Read, other: &mut impl Read) -> Result<bool> {
    loop {
        let (block, other_block) = (read_block(one)?, read_block(other)?);
        if block != other_block || block.is_empty() {
            return Ok(block == other_block);
        }
    }
}

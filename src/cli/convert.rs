//! `phifst export` and `phifst draw`.

use std::io::{self, Write};
use std::path::PathBuf;

use hashbrown::HashSet;

use super::outcome::{Outcome, warn};
use super::output_file::check_output;
use crate::formats::att::{self, Spaces};
use crate::formats::text::quoted;
use crate::formats::{Listing, ReadOptions, dot, openfst};
use crate::fst::{ArcIter, Fst, Label, only_char};
use crate::storage::write_atomically;
use crate::{Error, Model, Result};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Write a stage as AT&T text or in OpenFst's format
    Export(Export),
    /// Write a small stage as a Graphviz drawing
    Draw(Conversion),
}

#[derive(clap::Args)]
pub(super) struct Export {
    /// What to write
    #[arg(long, default_value = "att")]
    format: Format,

    /// Replace φ and ρ arcs, which other tools take for ordinary symbols, by what they stand for
    #[arg(long)]
    expand: bool,

    /// Also write the symbol table that fstcompile needs for the text
    #[arg(long, value_name = "FILE")]
    save_symbols: Option<PathBuf>,

    #[command(flatten)]
    conversion: Conversion,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// AT&T text for HFST, lttoolbox and OpenFst
    Att,
    /// AT&T text for foma, which needs spaces written as they are
    FomaAtt,
    /// OpenFst's binary vector format, with its symbol tables
    Openfst,
}

#[derive(clap::Args)]
pub(super) struct Conversion {
    /// A compiled model, a manifest, a speller archive, a stage file, or a built-in's name
    model: PathBuf,

    /// The stage, by its name or its number from 1, if the model has several
    #[arg(long)]
    stage: Option<String>,

    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten, next_help_heading = "Reading a stage file")]
    reading: ReadOptions,
}

impl Command {
    pub(super) fn run(self) -> Outcome {
        match self {
            Self::Export(export) => export.run(),
            Self::Draw(drawing) => drawing.write(dot::write(&drawing.machine()?)?.as_bytes()),
        }
    }
}

impl Export {
    fn run(self) -> Outcome {
        let machine = self.conversion.machine()?;
        let exported = if self.expand { machine.spelled_out()? } else { machine.clone() };
        let listing = Listing::new(&exported)?;
        if let Some(name) = new_long_input(&machine, &exported) {
            warn(format_args!(
                "the expanded machine also reads {} as one symbol, so as a first stage it cuts \
                 its input differently",
                quoted(name)
            ));
        }
        let contents = match self.format {
            Format::Att => att::write(&listing, Spaces::Escaped)?.into_bytes(),
            Format::FomaAtt => att::write(&listing, Spaces::Literal)?.into_bytes(),
            Format::Openfst => openfst::write(&listing)?,
        };
        if let Some(path) = &self.save_symbols {
            write_atomically(path, att::write_symbols(&listing)?.as_bytes())?;
        }
        if listing.has_failure_arcs() {
            warn("other tools take <phi> and <rho> for ordinary symbols; --expand replaces them");
        }
        if self.format == Format::Openfst && listing.blocks_inheritance() {
            warn(
                "OpenFst's format cannot keep final costs from being inherited through φ arcs; \
                  read the file with --inherit-final false",
            );
        }
        self.conversion.write(&contents)
    }
}

impl Conversion {
    fn machine(&self) -> Result<Fst> {
        self.output.iter().try_for_each(|output| check_output(output, [&self.model]))?;
        let model = Model::load_or_compile(&[&self.model], &self.reading)?;
        let stages = model.cascade().stages();
        let chosen = match &self.stage {
            None => stages.first().filter(|_| stages.len() == 1),
            Some(wanted) => match wanted.parse::<usize>() {
                Ok(number) => number.checked_sub(1).and_then(|index| stages.get(index)),
                Err(_) => stages.iter().find(|stage| stage.name == *wanted),
            },
        };
        let stage = chosen.ok_or_else(|| choose_a_stage(&model).in_file(&self.model))?;
        stage.stored().cloned().ok_or_else(|| Error::usage("the stage is computed, not stored"))
    }

    fn write(&self, contents: &[u8]) -> Outcome {
        if let Some(path) = &self.output {
            return Ok(write_atomically(path, contents)?);
        }
        let mut stdout = io::stdout().lock();
        stdout.write_all(contents)?;
        Ok(stdout.flush()?)
    }
}

/// A symbol of several characters that only ρ read before it was spelled out.
fn new_long_input<'a>(before: &Fst, after: &'a Fst) -> Option<&'a str> {
    let known: HashSet<Label> = before.all_arcs().iter().map(|arc| arc.input).collect();
    let added = after.all_arcs().iter().filter(|arc| !known.contains(&arc.input));
    added.filter_map(|arc| after.symbols().name(arc.input)).find(|name| only_char(name).is_none())
}

fn choose_a_stage(model: &Model) -> Error {
    let entry = |(name, number): (&str, usize)| format!("{number} is {}", quoted(name));
    let stages: Vec<_> = model.stage_names().zip(1..).map(entry).collect();
    Error::usage(format!("choose one of the model's stages with --stage: {}", stages.join(", ")))
}

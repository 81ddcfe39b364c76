//! `phifst completions` and `phifst man`, which are made from the program's own description.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap_complete::Shell;
use clap_mangen::Man;

use super::outcome::Outcome;
use crate::storage::write_atomically;
use crate::{Error, Result};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Print a script that lets a shell complete commands and flags
    #[command(after_help = "Example:\n  source <(phifst completions bash)")]
    Completions {
        /// The shell that is to read it
        shell: Shell,
    },
    /// Print the man page of the program or of a command, or write them all
    #[command(after_help = MAN_EXAMPLES)]
    Man {
        /// The command whose page is wanted
        #[arg(value_name = "COMMAND")]
        names: Vec<String>,

        /// Write all pages into this folder
        #[arg(short, long, value_name = "FOLDER", conflicts_with = "names")]
        output: Option<PathBuf>,
    },
}

const MAN_EXAMPLES: &str = "\
Examples:
  phifst man check | man -l -
  phifst man -o ~/.local/share/man/man1";

impl Command {
    pub(super) fn run(self, program: clap::Command) -> Outcome {
        let mut program = program.disable_help_subcommand(true);
        program.build();
        // The generator of completions panics if a write fails, so it writes to memory.
        let mut text = Vec::new();
        match self {
            Self::Completions { shell } => {
                let name = program.get_name().to_owned();
                clap_complete::generate(shell, &mut program, name, &mut text);
            }
            Self::Man { output: Some(folder), .. } => {
                std::fs::create_dir_all(&folder).map_err(|cause| Error::io(&folder, cause))?;
                write_pages(&program, &folder)?;
            }
            Self::Man { names, output: None } => {
                page(names.iter().try_fold(&program, subcommand)?).render(&mut text)?;
            }
        }
        Ok(io::stdout().write_all(&text)?)
    }
}

fn subcommand<'a>(parent: &'a clap::Command, name: &String) -> Result<&'a clap::Command> {
    let missing = || Error::usage(format!("{} has no command {name:?}", parent.get_name()));
    parent.find_subcommand(name).ok_or_else(missing)
}

fn page(command: &clap::Command) -> Man {
    Man::new(command.clone()).source(concat!("phifst ", env!("CARGO_PKG_VERSION")))
}

/// Writes the page of `command`, and those of all commands below it.
fn write_pages(command: &clap::Command, folder: &Path) -> Outcome {
    let (page, mut text) = (page(command), Vec::new());
    page.render(&mut text)?;
    write_atomically(&folder.join(page.get_filename()), &text)?;
    command.get_subcommands().try_for_each(|subcommand| write_pages(subcommand, folder))
}

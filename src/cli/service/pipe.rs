//! `phifst pipe`: the flags that editors pass to ispell and to Aspell.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::ArgAction;

use super::ispell::Session;
use super::personal::PersonalWords;
use crate::cli::limits::LimitArguments;
use crate::cli::outcome::Outcome;
use crate::cli::text::{Part, Stream};
use crate::formats::Encoding;
use crate::{Checker, Model, Result};

/// Clients read the protocol's version from this, so it begins as ispell's does.
const BANNER: &str = concat!(
    "@(#) International Ispell Version 3.1.20 (but really phifst ",
    env!("CARGO_PKG_VERSION"),
    ")"
);

#[derive(clap::Args)]
#[command(args_override_self = true)]
pub(in crate::cli) struct Arguments {
    /// A compiled model, a manifest, a speller archive, a stage file, or a name from `phifst models`
    #[arg(required_unless_present_any = ["dictionary", "version"])]
    model: Option<PathBuf>,

    /// The most suggestions for a word
    #[arg(short, value_name = "N", default_value = "10", value_parser = clap::value_parser!(u16).range(1..))]
    k: u16,

    /// The personal word list, one word a line [default: ~/.phifst_MODEL]
    #[arg(short = 'p', long, value_name = "FILE")]
    personal: Option<PathBuf>,

    /// Only list the misspelled words of the input
    #[arg(short = 'l')]
    lists: bool,

    /// Skip the names of TeX commands
    #[arg(short = 't')]
    is_tex: bool,

    /// Take words of up to N letters as right
    #[arg(short = 'W', long = "ignore", value_name = "N", default_value = "1")]
    ignored_length: usize,

    /// The encoding that the editor speaks, if it is not UTF-8
    #[arg(long, short = 'i', value_name = "NAME")]
    encoding: Option<Encoding>,

    /// As --encoding if it names an encoding, and as -t if it is tex
    #[arg(short = 'T', value_name = "TYPE")]
    formatter: Option<String>,

    /// Print the version line and stop
    #[arg(short = 'v', action = ArgAction::Count)]
    version: u8,

    /// Ignored, as are -b, -B, -C, -m, -n, -P, -S, -x and -w CHARS: editors pass them
    #[arg(short = 'a', short_aliases = ['b', 'B', 'C', 'm', 'n', 'P', 'S', 'x'])]
    _switches: bool,

    #[arg(short = 'w', long = "sug-mode", aliases = ["lang", "mode"], hide = true, allow_hyphen_values = true)]
    _settings: Option<String>,

    /// The model or Hunspell dictionary, as editors name it; ignored if MODEL is given
    #[arg(short = 'd', value_name = "NAME")]
    dictionary: Option<PathBuf>,

    #[command(flatten)]
    limits: LimitArguments,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let mut out = io::BufWriter::new(io::stdout().lock());
        if self.version > 0 {
            writeln!(out, "{BANNER}")?;
            return Ok(out.flush()?);
        }
        let mut session = self.session()?;
        if !self.lists {
            writeln!(out, "{BANNER}")?;
            return session.converse(io::stdin().lock(), &mut out);
        }
        let stream = Stream { reads_ahead: false, ..Stream::open(None, session.encoding)? };
        stream.for_each_part(&mut out, |part, out| {
            if let Part::Text { passage, .. } = part {
                session.list(passage, out)?;
            }
            Ok(Vec::new())
        })
    }

    fn session(&self) -> Result<Session> {
        let options = self.limits.options()?.k(self.k.into());
        let mut checker = Checker::new(&Model::load(self.model())?).options(options);
        let personal = PersonalWords::new(self.personal_path());
        personal.saved()?.iter().for_each(|word| checker.keep(word));
        let formatter = self.formatter.as_deref().map(|name| name.trim_start_matches('.'));
        Ok(Session {
            checker,
            personal,
            encoding: self.encoding.or_else(|| formatter?.parse().ok()),
            ignored_length: self.ignored_length,
            is_terse: false,
            is_tex: self.is_tex || formatter == Some("tex"),
        })
    }

    fn model(&self) -> &Path {
        self.model.as_deref().or(self.dictionary.as_deref()).unwrap_or(Path::new(""))
    }

    fn personal_path(&self) -> Option<PathBuf> {
        self.personal.clone().or_else(|| {
            let name = self.model().file_stem()?.to_string_lossy();
            Some(std::env::home_dir()?.join(format!(".phifst_{name}")))
        })
    }
}

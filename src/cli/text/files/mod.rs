//! Many files and folders: finding them, opening them, working on them at once, and writing them.

mod destination;
mod diff;
mod input;
mod ordered;
mod walk;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::thread;

use crate::cli::outcome::{Failure, Outcome};
use crate::formats::Encoding;
use crate::project::Projects;
use crate::{DocumentOptions, Error, Markup, Result};
pub(super) use destination::Destination;
use input::Progress;
pub(super) use input::{Input, Opened};
pub(super) use ordered::Printer;
use walk::{Filter, Inputs};

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct FileArguments {
    /// Files and folders; without any, standard input
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// plain, xml, html, markdown or tex; by default as each file's name or start says
    #[arg(long, value_name = "KIND", help_heading = "Markup")]
    markup: Option<Markup>,

    /// Elements, TeX commands or environments to leave alone; may be repeated
    #[arg(long, value_name = "NAME", value_delimiter = ',', help_heading = "Markup")]
    skip: Vec<String>,

    /// Elements or TeX commands that words run through; may be repeated
    #[arg(long, value_name = "NAME", value_delimiter = ',', help_heading = "Markup")]
    inline: Vec<String>,

    /// Leave alone text that is marked as another language; by default the model's
    #[arg(long, value_name = "TAG", value_delimiter = ',', help_heading = "Markup")]
    language: Vec<String>,

    /// In folders, also take the files that match, as in .gitignore; may be repeated
    #[arg(long, value_name = "PATTERN", help_heading = "Files")]
    include: Vec<String>,

    /// In folders, pass over the files that match; may be repeated
    #[arg(long, value_name = "PATTERN", help_heading = "Files")]
    exclude: Vec<String>,

    /// In folders, also take hidden files and those that .gitignore names
    #[arg(long, help_heading = "Files")]
    no_ignore: bool,

    /// 0 for one on each core
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Files",
        value_parser = clap::value_parser!(u16).range(..=1024))]
    threads: u16,

    /// Show no progress
    #[arg(short, long, help_heading = "Files")]
    quiet: bool,
}

impl FileArguments {
    /// `encoding` as it applies to the texts and to `other_files` more.
    pub(super) fn shared(
        &self,
        encoding: Option<Encoding>,
        other_files: usize,
    ) -> Option<Encoding> {
        let has_folder = self.paths.iter().any(|path| path.is_dir());
        let count = self.paths.len().max(1) + usize::from(has_folder) + other_files;
        encoding.map(|encoding| encoding.for_files(count))
    }

    pub(super) fn document_options(&self, encoding: Option<Encoding>) -> DocumentOptions {
        let options = self.markup.into_iter().fold(DocumentOptions::new(), DocumentOptions::markup);
        let options = encoding.into_iter().fold(options, DocumentOptions::encoding);
        let options = self.skip.iter().fold(options, DocumentOptions::skip);
        let options = self.inline.iter().fold(options, DocumentOptions::inline);
        self.language.iter().fold(options, DocumentOptions::language)
    }

    /// The texts to check, each with its project.
    pub(super) fn inputs_in_projects(&self) -> Result<Inputs> {
        Inputs::find(&self.paths, Filter { projects: Some(Projects::default()), ..self.filter() })
    }

    /// The texts to rewrite. Fails if they cannot go to `destination`.
    pub(super) fn inputs_for(&self, destination: &Destination) -> Result<Inputs> {
        let filter = Filter { output_folder: destination.folder(), ..self.filter() };
        let inputs = Inputs::find(&self.paths, filter)?;
        destination.check(&inputs).map(|()| inputs)
    }

    fn filter(&self) -> Filter<'_> {
        let (include, exclude, takes_ignored) = (&self.include, &self.exclude, self.no_ignore);
        Filter { include, exclude, takes_ignored, output_folder: None, projects: None }
    }

    /// Does `work` on each of the `inputs`, with a copy of `worker` for each thread. A file that
    /// fails is reported, and the others go on.
    pub(super) fn for_each<W: Clone + Send>(
        &self,
        inputs: &Inputs,
        worker: W,
        work: impl Fn(&mut W, &Input, Opened, &Printer) -> Outcome + Sync,
    ) -> Outcome {
        let threads = match self.threads {
            0 => thread::available_parallelism().map_or(1, NonZeroUsize::get),
            threads => threads.into(),
        };
        if self.threads > 0 {
            // Within a file the work is shared by rayon. If its pool exists already, that is used.
            let _ = rayon::ThreadPoolBuilder::new().num_threads(threads).build_global();
        }
        let workers = vec![worker; threads.min(inputs.list.len()).max(1)];
        let progress = Progress::new(&inputs.list, self.quiet);
        let outcome =
            ordered::in_order(workers, &inputs.list, &progress.bar, |worker, input, printer| {
                let outcome = match input.open(&progress) {
                    Ok(opened) if inputs.are_many && opened.is_binary() => {
                        if input.is_named {
                            printer.warn(format!("{}: passed over, as it is not text", input.name));
                        }
                        Ok(())
                    }
                    Ok(opened) => work(worker, input, opened, printer),
                    Err(error) => Err(error.into()),
                };
                match outcome {
                    Err(Failure::Error(error)) if !inputs.are_many => {
                        printer.end_with(error.in_file(&input.name))
                    }
                    Err(Failure::Error(error)) => printer.fail(error.in_file(&input.name)),
                    Err(Failure::Output(cause)) => printer.fail(Error::io(&input.name, cause)),
                    // The printer has had the rest already.
                    _ => {}
                }
            });
        progress.bar.finish_and_clear();
        outcome.and(if inputs.has_faults { Err(Failure::Reported) } else { Ok(()) })
    }
}

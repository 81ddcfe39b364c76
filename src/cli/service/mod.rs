//! `phifst serve` and `phifst pipe`.

mod ispell;
mod personal;
mod pipe;
#[cfg(feature = "server")]
mod serve;

use super::Outcome;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Answer HTTP requests, and show a page to try models
    #[cfg(feature = "server")]
    Serve(serve::Arguments),
    /// Be an editor's spell checker, by the protocol of `ispell -a`
    Pipe(pipe::Arguments),
}

impl Command {
    pub(super) fn run(self) -> Outcome {
        match self {
            #[cfg(feature = "server")]
            Self::Serve(arguments) => arguments.run(),
            Self::Pipe(arguments) => arguments.run(),
        }
    }
}

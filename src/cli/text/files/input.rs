//! One text to be read, and how far all reading has come.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::cli::text::stream::Stream;
use crate::formats::text::Decoder;
use crate::project::Project;
use crate::prose::document::{BLOCK_BYTES, Codec, Document, markup_of, read_block};
use crate::{DocumentOptions, Error, Markup, Result};

/// Quicker work shows no progress.
const QUIET_TIME: Duration = Duration::from_secs(1);

pub(in crate::cli::text) struct Input {
    /// `-` is standard input.
    pub(in crate::cli::text) path: PathBuf,
    /// What messages call it.
    pub(in crate::cli::text) name: String,
    pub(in crate::cli::text) project: Option<Arc<Project>>,
    /// Its path within the folder that it was found in, or else its last part.
    pub(super) below: PathBuf,
    /// It was given by itself, not found in a folder.
    pub(super) is_named: bool,
}

/// An input whose start has been looked at.
pub(in crate::cli::text) struct Opened {
    /// It still has the start to give.
    stream: Stream<'static>,
    start: Vec<u8>,
}

impl Input {
    pub(super) fn is_standard_input(&self) -> bool {
        self.path.as_os_str() == "-"
    }

    pub(super) fn open(&self, progress: &Progress) -> Result<Opened> {
        let stream = Stream::open(Some(&self.path), None)?;
        let mut source = BufReader::with_capacity(BLOCK_BYTES, progress.counting(stream.source));
        let mut start = Vec::new();
        if stream.reads_ahead {
            start = read_block(&mut source)?;
        } else {
            // The writer may be waiting for the answer to its first line.
            read_first_line(&mut source, &mut start)
                .map_err(|cause| Error::io(&self.name, cause))?;
        }
        let source = Box::new(io::Cursor::new(start.clone()).chain(source));
        Ok(Opened { stream: Stream { source, ..stream }, start })
    }

    /// `options` with the project's settings, and with the markup settled.
    pub(in crate::cli::text) fn options(
        &self,
        opened: &Opened,
        options: &DocumentOptions,
    ) -> (Markup, DocumentOptions) {
        let options = match &self.project {
            Some(project) => project.options(&self.path, options.clone()),
            None => options.clone(),
        };
        let options = options.for_path(&self.path);
        let markup = markup_of(&opened.start, &options);
        (markup, options.markup(markup))
    }

    pub(super) fn reopen(&self) -> Result<File> {
        File::open(&self.path).map_err(|cause| Error::io(&self.path, cause))
    }
}

/// Reads what has arrived until that has a line's end, and keeps only the line.
fn read_first_line(source: &mut impl BufRead, line: &mut Vec<u8>) -> io::Result<()> {
    let is_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    while line.len() < BLOCK_BYTES && !line.last().is_some_and(is_end) {
        let arrived = source.fill_buf()?;
        let Some(part) = arrived.split_inclusive(is_end).next() else { break };
        line.extend_from_slice(part);
        let length = part.len();
        source.consume(length);
    }
    Ok(())
}

impl Opened {
    pub(super) fn is_binary(&self) -> bool {
        let is_wide = |codec| matches!(codec, Decoder::Other(_) | Decoder::Utf32 { .. });
        let has_nul = self.start.contains(&0) && !is_wide(Decoder::for_text(&self.start, None));
        has_nul || self.start.starts_with(b"%PDF-")
    }

    /// The input as plain text, whose faults go to `report`.
    pub(in crate::cli::text) fn into_stream<'a>(
        self,
        options: &DocumentOptions,
        report: &'a dyn Fn(Error),
    ) -> Stream<'a> {
        Stream { encoding: options.encoding, report, ..self.stream }
    }

    pub(in crate::cli::text) fn into_document(
        self,
        options: &DocumentOptions,
        is_rewritten: bool,
    ) -> Result<Document<'_>> {
        Document::of_bytes(self.stream.source, options, is_rewritten)
    }

    pub(in crate::cli::text) fn is_utf8(&self, options: &DocumentOptions) -> bool {
        Codec::of_bytes(&self.start, Markup::Plain, options.encoding).is_ok_and(Codec::is_utf8)
    }
}

/// A bar on the terminal, by the bytes that have been read.
pub(super) struct Progress {
    pub(super) bar: ProgressBar,
    is_wanted: bool,
}

impl Progress {
    pub(super) fn new(inputs: &[Input], is_quiet: bool) -> Self {
        let length = |input: &Input| input.path.metadata().map_or(0, |metadata| metadata.len());
        let total = inputs.iter().map(length).sum();
        let bar = ProgressBar::with_draw_target(Some(total), ProgressDrawTarget::hidden());
        let style = ProgressStyle::with_template("{wide_bar} {bytes} of {total_bytes}, {eta} left");
        bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        Self { bar, is_wanted: !is_quiet && total > 0 }
    }

    fn counting(&self, source: Box<dyn Read>) -> Counting {
        Counting { source, bar: self.bar.clone(), is_to_show: self.is_wanted }
    }
}

struct Counting {
    source: Box<dyn Read>,
    bar: ProgressBar,
    is_to_show: bool,
}

impl Read for Counting {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        if self.is_to_show && self.bar.elapsed() > QUIET_TIME {
            self.is_to_show = false;
            if self.bar.is_hidden() {
                // This draws nothing unless standard error is a terminal.
                self.bar.set_draw_target(ProgressDrawTarget::stderr());
            }
        }
        self.bar.inc(count as u64);
        Ok(count)
    }
}

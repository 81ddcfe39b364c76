//! Reading plain text passage by passage, and going on past what cannot be read.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

use crate::cli::outcome::{Failure, Outcome, complain};
use crate::formats::Encoding;
use crate::formats::text::passages::{Piece, PieceReader};
use crate::prose::{Layout, Lookahead, Passage, Report};
use crate::text::offsets::{Cursor, Position};
use crate::{Error, Result};

/// A plain text that is about to be read.
pub(in crate::cli) struct Stream<'a> {
    pub(in crate::cli) source: Box<dyn Read + 'a>,
    /// What errors call it.
    pub(in crate::cli) name: String,
    pub(in crate::cli) encoding: Option<Encoding>,
    /// Whether lines may wait for those after them.
    pub(in crate::cli) reads_ahead: bool,
    pub(in crate::cli) layout: Layout,
    /// Is told of each fault that the reading goes on after.
    pub(in crate::cli) report: &'a dyn Fn(Error),
}

/// The next part of a stream.
pub(in crate::cli) enum Part<'a> {
    Text {
        passage: Passage<'a>,
        start: Position,
    },
    /// A line that is not text. It has been reported.
    Unreadable(&'a [u8]),
}

impl Stream<'_> {
    /// The file at `path`, or standard input for none or `-`. Only a regular file is
    /// read ahead.
    pub(in crate::cli) fn open(path: Option<&Path>, encoding: Option<Encoding>) -> Result<Self> {
        let (source, name, reads_ahead): (Box<dyn Read>, _, _) = match path {
            Some(path) if path.as_os_str() != "-" => {
                let file = File::open(path).map_err(|cause| Error::io(path, cause))?;
                let is_regular = file.metadata().is_ok_and(|metadata| metadata.is_file());
                (Box::new(file), path.display().to_string(), is_regular)
            }
            _ => (Box::new(io::stdin().lock()), "standard input".to_owned(), is_input_a_file()),
        };
        Ok(Self {
            source,
            name,
            encoding,
            reads_ahead,
            layout: Layout::Prose,
            report: &|error| complain(&error),
        })
    }

    /// Has it read ahead unless someone may be typing it.
    pub(in crate::cli) fn unless_typed(self) -> Self {
        Self { reads_ahead: self.reads_ahead || !io::stdin().is_terminal(), ..self }
    }

    /// Calls `handle` with each part and flushes `out` after it. `handle` returns the words whose
    /// search failed. Those and unreadable lines are reported, and make the outcome a failure.
    pub(in crate::cli) fn for_each_part(
        self,
        out: &mut dyn Write,
        mut handle: impl FnMut(Part<'_>, &mut dyn Write) -> Result<Vec<Report>, Failure>,
    ) -> Outcome {
        let Self { source, name, encoding, reads_ahead, layout, report } = self;
        let mut pieces = PieceReader::new(source, &name, encoding, reads_ahead);
        let (mut start, mut outcome) = (Position::default(), Ok(()));
        let mut fail = |error: Error, place: Position| {
            report(error.at_line(place.lines + 1).in_file(&name));
            outcome = Err(Failure::Reported);
        };
        while let Some(piece) = pieces.next_piece()? {
            match piece {
                Piece::Text { text, is_last } => {
                    let lookahead = match (reads_ahead, is_last) {
                        (false, _) => Lookahead::Line,
                        (true, false) => Lookahead::Passage,
                        (true, true) => Lookahead::ToTheEnd,
                    };
                    let passage = Passage { layout, lookahead, ..Passage::whole(text) };
                    let mut cursor = Cursor::new(text, start);
                    for Report { word, error } in handle(Part::Text { passage, start }, out)? {
                        error
                            .into_iter()
                            .for_each(|error| fail(error, cursor.seek(word.bytes.start)));
                    }
                    start = cursor.seek(text.len());
                }
                Piece::Unreadable { bytes, error } => {
                    fail(error, start);
                    handle(Part::Unreadable(bytes), out)?;
                    let end = start.bytes + bytes.len();
                    start = start.after(&String::from_utf8_lossy(bytes));
                    start.bytes = end;
                }
            }
            out.flush()?;
        }
        outcome
    }
}

/// Whether standard input is redirected from a file, and so is all there.
fn is_input_a_file() -> bool {
    std::fs::metadata("/dev/stdin").is_ok_and(|metadata| metadata.is_file())
}

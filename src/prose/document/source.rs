//! A document that is ready to be read.

use std::fmt;
use std::io::Read;

use super::codec::{BLOCK_BYTES, Codec, read_block};
use super::options::DocumentOptions;
#[cfg(feature = "lsp")]
use crate::text::markup::Run;
use crate::text::markup::{Markup, Reader, Section, Source};
use crate::text::offsets::Position;
use crate::{Error, Model, Result};

const MOST_SNIFFED_BYTES: usize = 16 << 20;

/// Something in a document that could not be done. The rest of it was.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct DocumentWarning {
    /// Counted from 1.
    pub line: usize,
    /// In code points, counted from 1.
    pub column: usize,
    /// What was left, and why.
    pub message: String,
}

impl fmt::Display for DocumentWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.message)
    }
}

impl DocumentWarning {
    pub(super) fn at(position: Position, message: String) -> Self {
        Self { line: position.lines + 1, column: position.column + 1, message }
    }
}

pub(crate) struct Document<'a> {
    pub(crate) markup: Markup,
    pub(crate) codec: Codec,
    pub(super) options: &'a DocumentOptions,
    source: Source<'a>,
}

/// The markup of a document that begins with the bytes `start`.
pub(crate) fn markup_of(start: &[u8], options: &DocumentOptions) -> Markup {
    options.markup.unwrap_or_else(|| {
        let codec = Codec::of_bytes(start, Markup::Plain, None).unwrap_or(Codec::UTF_8);
        Markup::of_text(&codec.decode_lossily(start))
    })
}

impl<'a> Document<'a> {
    pub(crate) fn of_text(mut text: &'a str, options: &'a DocumentOptions) -> Self {
        let markup = options.markup.unwrap_or_else(|| Markup::of_text(text));
        let codec = Codec::of_text(text, markup);
        let source = Box::new(move |buffer: &mut String| {
            let (block, rest) = (BLOCK_BYTES..text.len())
                .find_map(|end| text.split_at_checked(end))
                .unwrap_or((text, ""));
            buffer.push_str(block);
            text = rest;
            Ok(!text.is_empty())
        });
        Self { markup, codec, options, source }
    }

    /// A document that `is_rewritten` must be one whose bytes can be written again.
    pub(crate) fn of_bytes(
        mut bytes: impl Read + 'a,
        options: &'a DocumentOptions,
        is_rewritten: bool,
    ) -> Result<Self> {
        let mut start = read_block(&mut bytes)?;
        let mut block = 0..start.len();
        // A named encoding may yield to UTF-8, which shows only where the ASCII ends.
        while options.encoding.is_some()
            && block.len() == BLOCK_BYTES
            && block.end < MOST_SNIFFED_BYTES
            && start[block].is_ascii()
        {
            let end = start.len();
            start.extend(read_block(&mut bytes)?);
            block = end..start.len();
        }
        let markup = markup_of(&start, options);
        let codec = Codec::of_bytes(&start, markup, options.encoding)?;
        let source = codec.decoding(std::io::Cursor::new(start).chain(bytes), is_rewritten);
        Ok(Self { markup, codec, options, source })
    }

    /// The runs of the prose up to the first fault, and that fault.
    #[cfg(feature = "lsp")]
    pub(crate) fn runs(self, models: &[Model]) -> (Vec<Run>, Option<Error>) {
        let selection = self.options.selection_for(models);
        let (mut reader, mut runs) =
            (Reader::new(self.markup, self.source, &selection), Vec::new());
        loop {
            match reader.next_section() {
                Ok(Some(section)) => runs.extend(section.runs),
                Ok(None) => return (runs, None),
                Err(fault) => {
                    runs.extend(reader.remaining_runs());
                    return (runs, Some(fault));
                }
            }
        }
    }

    /// Calls `handle` with every section and the place of its start. Warns if the whole text was
    /// passed over for its language.
    pub(super) fn for_each_section<E: From<Error>>(
        self,
        model: &Model,
        mut handle: impl FnMut(&mut Section, Position) -> Result<(), E>,
    ) -> Result<Option<DocumentWarning>, E> {
        let selection = self.options.selection_for(std::slice::from_ref(model));
        let mut reader = Reader::new(self.markup, self.source, &selection);
        let mut start = Position::default();
        while let Some(mut section) = reader.next_section()? {
            handle(&mut section, start)?;
            start = start.after(&section.source);
        }
        Ok(reader.language_of_all().map(|tag| {
            let message = format!("all of the text is passed over, as its language is {tag:?}");
            DocumentWarning::at(Position::default(), message)
        }))
    }
}

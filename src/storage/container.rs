//! The compiled file: a versioned, checksummed header, then sections that are read in place.
//!
//! A section is its length in bytes as a `u64`, then the bytes, padded to a multiple of eight.
//! Sections have no names: the reader asks for them in the order in which they were written.
//! After them come the appendices: files of the same kind, which are not read until they are needed.

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use super::{Bytes, Record, Table};
use crate::{Error, Result};

#[cfg(target_endian = "big")]
compile_error!("compiled models are little-endian and are read in place");

/// The high byte and the line ends reveal a file that was copied as text.
const MAGIC: [u8; 8] = *b"\x89phi\r\n\x1a\n";
const ALIGNMENT: usize = 8;

/// What a compiled file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Cascade = 1,
    Tagger = 2,
    Appendix = 3,
}

impl Content {
    /// The version that is written. All earlier ones are read.
    fn format_version(self) -> u32 {
        match self {
            Self::Cascade => 2,
            Self::Tagger | Self::Appendix => 1,
        }
    }

    fn describe(code: u32) -> &'static str {
        match code {
            code if code == Self::Cascade as u32 => "a lookup model",
            code if code == Self::Tagger as u32 => "a tagger",
            _ => "an unknown kind of model",
        }
    }
}

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
struct Header {
    magic: [u8; 8],
    version: u32,
    content: u32,
    /// The bytes before the appendices.
    length: u64,
    /// CRC-32 of those after the header.
    checksum: u32,
    /// The length of the appendices, in units of `ALIGNMENT`.
    appendix_units: u32,
}

/// Whether these first bytes of a file are those of a compiled file.
pub(crate) fn is_container(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAGIC[..4])
}

/// The error for a compiled file whose contents are not what was written.
pub(crate) fn damaged(detail: &str) -> Error {
    Error::invalid(format!("the compiled model is damaged ({detail}); copy or compile it again"))
}

/// Assembles a compiled file in memory.
pub(crate) struct SectionWriter {
    content: Content,
    bytes: Vec<u8>,
    appendices: Vec<u8>,
}

impl SectionWriter {
    pub(crate) fn new(content: Content) -> Self {
        Self { content, bytes: vec![0; size_of::<Header>()], appendices: Vec::new() }
    }

    pub(crate) fn table<T: Record>(&mut self, records: &[T]) {
        let bytes = records.as_bytes();
        self.bytes.extend((bytes.len() as u64).as_bytes());
        self.bytes.extend(bytes);
        self.bytes.resize(self.bytes.len().next_multiple_of(ALIGNMENT), 0);
    }

    pub(crate) fn value<T: Record>(&mut self, value: T) {
        self.table(&[value]);
    }

    pub(crate) fn text(&mut self, text: &str) {
        self.table(text.as_bytes());
    }

    pub(crate) fn texts<'a>(&mut self, texts: impl IntoIterator<Item = &'a str>) {
        let mut joined = String::new();
        let mut ends = Vec::new();
        for text in texts {
            joined.push_str(text);
            ends.push(joined.len() as u64);
        }
        self.text(&joined);
        self.table(&ends);
    }

    /// Writes whether there is a `part`, and then the part.
    pub(crate) fn optional<T>(&mut self, part: Option<T>, write: impl FnOnce(&mut Self, T)) {
        self.value(u32::from(part.is_some()));
        if let Some(part) = part {
            write(self, part);
        }
    }

    /// Writes a part that opening the file does not touch.
    pub(crate) fn appendix(&mut self, appendix: &Appendix) {
        self.value([self.appendices.len() as u64, appendix.0.len() as u64]);
        self.appendices.extend_from_slice(&appendix.0);
    }

    pub(crate) fn finish(mut self) -> Vec<u8> {
        let length = self.bytes.len() as u64;
        let (head, body) = self.bytes.split_at_mut(size_of::<Header>());
        let header = Header {
            magic: MAGIC,
            version: self.content.format_version(),
            content: self.content as u32,
            length,
            checksum: crc32fast::hash(body),
            appendix_units: (self.appendices.len() / ALIGNMENT) as u32,
        };
        head.copy_from_slice(header.as_bytes());
        self.bytes.extend(self.appendices);
        self.bytes
    }
}

/// A part of a compiled file with a checksum of its own, for what most uses of the file do not need.
#[derive(Clone)]
pub(crate) struct Appendix(Bytes);

impl Appendix {
    /// An appendix in memory, with the sections that `write` gives it.
    pub(crate) fn new(write: impl FnOnce(&mut SectionWriter)) -> Self {
        let mut writer = SectionWriter::new(Content::Appendix);
        write(&mut writer);
        Self(Bytes::copied(&writer.finish()))
    }

    /// Checks it and begins to read it.
    pub(crate) fn open(&self) -> Result<SectionReader> {
        SectionReader::new(self.0.clone(), Content::Appendix)
    }
}

/// Reads the sections of a compiled file. The checksum catches accidents only, so callers still
/// validate whatever they use as an index.
pub(crate) struct SectionReader {
    bytes: Bytes,
    offset: usize,
    /// Where the appendices begin.
    length: usize,
    format_version: u32,
}

impl SectionReader {
    pub(crate) fn new(bytes: Bytes, expected: Content) -> Result<Self> {
        if !is_container(&bytes) {
            return Err(Error::invalid("this is not a compiled phifst model"));
        }
        let (header, _) =
            Header::read_from_prefix(&bytes).map_err(|_| damaged("it ends inside its header"))?;
        if header.magic != MAGIC {
            return Err(damaged("its first bytes were changed, as by a copy in text mode"));
        }
        let latest = Content::Cascade.format_version();
        if !(1..=latest).contains(&header.version) {
            return Err(Error::invalid(format!(
                "the model has format version {}, and this phifst reads up to version {latest}",
                header.version
            )));
        }
        let appendix_length = u64::from(header.appendix_units) * ALIGNMENT as u64;
        let (found, written) = (bytes.len(), header.length.saturating_add(appendix_length));
        if written != found as u64 {
            return Err(damaged(&format!("it has {found} bytes, not {written}")));
        }
        let length = header.length as usize;
        bytes.prefault(length);
        let body = bytes.get(size_of::<Header>()..length);
        if body.is_none_or(|body| header.checksum != crc32fast::hash(body)) {
            return Err(damaged("its checksum is wrong"));
        }
        if header.content != expected as u32 {
            return Err(Error::invalid(format!(
                "this is {}, where {} is needed",
                Content::describe(header.content),
                Content::describe(expected as u32)
            )));
        }
        Ok(Self { bytes, offset: size_of::<Header>(), length, format_version: header.version })
    }

    pub(crate) fn format_version(&self) -> u32 {
        self.format_version
    }

    pub(crate) fn appendix(&mut self) -> Result<Appendix> {
        let [offset, length] = self.value::<[u64; 2]>()?;
        let view = || {
            let start = self.length.checked_add(usize::try_from(offset).ok()?)?;
            self.bytes.view(start..start.checked_add(usize::try_from(length).ok()?)?)
        };
        view().map(Appendix).ok_or_else(|| damaged("an appendix is out of bounds"))
    }

    pub(crate) fn table<T: Record>(&mut self) -> Result<Table<T>> {
        self.next_section().ok_or_else(|| damaged("a section has the wrong size"))
    }

    fn next_section<T: Record>(&mut self) -> Option<Table<T>> {
        let (length, _) = u64::read_from_prefix(self.bytes.get(self.offset..)?).ok()?;
        let start = self.offset + size_of::<u64>();
        let end = start.checked_add(usize::try_from(length).ok()?)?;
        let table = self.bytes.view(start..end)?;
        self.offset = end.next_multiple_of(ALIGNMENT);
        Some(table)
    }

    pub(crate) fn value<T: Record>(&mut self) -> Result<T> {
        match *self.table()? {
            [value] => Ok(value),
            _ => Err(damaged("a section has the wrong size")),
        }
    }

    pub(crate) fn optional<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        (self.value::<u32>()? != 0).then(|| read(self)).transpose()
    }

    pub(crate) fn text(&mut self) -> Result<String> {
        String::from_utf8(self.table()?.to_vec()).map_err(|_| damaged("a name is not UTF-8"))
    }

    pub(crate) fn texts(&mut self) -> Result<Vec<String>> {
        let joined = self.text()?;
        let mut start = 0;
        let mut cut = |&end: &u64| {
            let end = usize::try_from(end).ok()?;
            joined.get(std::mem::replace(&mut start, end)..end).map(str::to_owned)
        };
        let texts: Option<_> = self.table()?.iter().map(&mut cut).collect();
        texts.ok_or_else(|| damaged("a name is out of bounds"))
    }
}

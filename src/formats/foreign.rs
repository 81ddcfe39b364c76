//! Files that people may give to phifst and that it does not read, known by their first bytes.

use crate::{Error, Result};

const SPHINX: &str = "a Sphinx binary language model; write it as ARPA with sphinx_lm_convert";
const IRSTLM: &str = "an IRSTLM binary model; write it as ARPA with IRSTLM's compile-lm";

/// Each format's magic number, where that stands, and what to do with the file.
const FORMATS: [(&[u8], usize, &str); 22] = [
    (b"mmap lm http", 0, "a KenLM binary model; give the ARPA file that it was built from"),
    (b"Trie Language Model", 0, SPHINX),
    (b"Darpa Trigram LM", 4, SPHINX),
    (b"blmt ", 0, IRSTLM),
    (b"blmtI ", 0, IRSTLM),
    (b"Qblmt ", 0, IRSTLM),
    (b"QblmtI ", 0, IRSTLM),
    (b"SRILM_BINARY_NGRAM", 0, "an SRILM binary model; write it as ARPA with ngram -write-lm"),
    (b"BOX\0", 0, BHFST),
    (b"\xffBOX", 0, BHFST),
    (b"LTTB", 0, "an lttoolbox binary; write it as AT&T text with lt-print"),
    (b"\x6e\x3a\x01\x00\xfa\x51\x03\x00", 0, "a Voikko transducer; give its AT&T text"),
    (b"\\fsa", 0, "a Morfologik dictionary; write out its words with dict_decompile"),
    (b"aspell default speller", 0, "an Aspell dictionary; write out its words with aspell dump"),
    (b"1AY&SY", 4, "compressed with bzip2; decompress it, or use gzip"),
    (b"\x28\xb5\x2f\xfd", 0, "compressed with zstd; decompress it, or use gzip"),
    (b"7z\xbc\xaf\x27\x1c", 0, "a 7z archive; take the file out of it"),
    (b"version https://git-lfs", 0, "a Git LFS pointer; fetch its content with git lfs pull"),
    (b"PAR1\x15", 0, "a Parquet table; export it as CSV"),
    (b"SQLite format 3\0", 0, "an SQLite database; export its table as CSV"),
    (b"%PDF-1.", 0, "a PDF document; extract its text first"),
    (b"{\\rtf1", 0, "a document of a word processor; save it as plain text"),
];
const BHFST: &str = "a bhfst speller of divvunspell; give the .zhfst that it was converted from";

pub(super) const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
/// The container of Microsoft Office's files up to 2003, and of its encrypted ones.
pub(super) const OLD_OFFICE_MAGIC: &[u8] = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";

pub(super) fn is_tar(bytes: &[u8]) -> bool {
    const MAGIC_PLACE: usize = 257;
    let is_followed_rightly = |rest: &[u8]| rest.starts_with(b"\0") || rest.starts_with(b"  \0");
    let rest = bytes.get(MAGIC_PLACE..).and_then(|rest| rest.strip_prefix(b"ustar"));
    rest.is_some_and(is_followed_rightly)
}

/// Fails if `bytes` are of a format that no reader takes.
pub(super) fn refuse(bytes: &[u8]) -> Result<()> {
    let is_there = |(magic, place, _): &&(&[u8], usize, &str)| {
        bytes.get(*place..).is_some_and(|rest| rest.starts_with(magic))
    };
    FORMATS.iter().find(is_there).map_or(Ok(()), |(.., what)| Err(is(what)))
}

/// The same where text is expected, which also rules out the binary formats that phifst reads.
pub(super) fn refuse_as_text(bytes: &[u8]) -> Result<()> {
    if bytes.starts_with(ZIP_MAGIC) || bytes.starts_with(OLD_OFFICE_MAGIC) || is_tar(bytes) {
        Err(is("an archive, a workbook or a document of an office program, not plain text"))
    } else if crate::storage::is_container(bytes) {
        Err(is("a compiled model, not text"))
    } else {
        refuse(bytes)
    }
}

pub(super) fn is(what: &str) -> Error {
    Error::invalid(format!("the file is {what}"))
}

//! Getting a file's bytes, through gzip or xz if need be, within bounds.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use flate2::read::MultiGzDecoder;
use lzma_rust2::XzReader;

use crate::{Error, Result};

/// The most bytes taken from a source whose size is not known beforehand: a compressed file, a
/// member of an archive, or a pipe.
pub(super) const MAX_UNPACKED_BYTES: u64 = 512 << 20;

pub(crate) const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
const XZ_MAGIC: &[u8] = b"\xfd7zXZ\0";
/// The most memory that xz's decoder may take, in KiB. A file from `xz -9` needs 65 MiB.
const MAX_XZ_MEMORY: u32 = 256 << 10;

/// The contents of the file at `path`, decompressed if it is gzip or xz.
pub(super) fn read_file(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        let mut file = File::open(path).map_err(|cause| Error::io(path, cause))?;
        let mut bytes = Vec::new();
        if file.metadata().is_ok_and(|metadata| metadata.is_file() || metadata.is_dir()) {
            file.read_to_end(&mut bytes).map_err(|cause| Error::io(path, cause))?;
        } else {
            bytes = read_bounded(file)?;
        }
        if bytes.starts_with(XZ_MAGIC) {
            let unpacked = read_bounded(XzReader::new_mem_limit(&bytes[..], true, MAX_XZ_MEMORY));
            return unpacked.map_err(|error| error.in_part("compressed with xz"));
        }
        if bytes.starts_with(GZIP_MAGIC) { gunzip(&bytes) } else { Ok(bytes) }
    };
    read().map_err(|error| error.in_file(path))
}

pub(super) fn gunzip(bytes: &[u8]) -> Result<Vec<u8>> {
    read_bounded(MultiGzDecoder::new(bytes))
}

/// All that `source` yields, up to the limit.
pub(super) fn read_bounded(source: impl Read) -> Result<Vec<u8>> {
    let too_large = |bound: &str| {
        Error::limit(format!(
            "the unpacked data is larger than {bound}; an uncompressed file may have any size"
        ))
    };
    let mut bytes = Vec::new();
    match source.take(MAX_UNPACKED_BYTES).read_to_end(&mut bytes) {
        _ if bytes.len() as u64 == MAX_UNPACKED_BYTES => {
            Err(too_large(&format!("the limit of {} MiB", MAX_UNPACKED_BYTES >> 20)))
        }
        Ok(_) => Ok(bytes),
        Err(cause) if cause.kind() == io::ErrorKind::OutOfMemory => {
            Err(too_large("the memory that is available"))
        }
        Err(cause) => Err(Error::invalid(format!("the data is damaged or cut short: {cause}"))),
    }
}

/// Fails if the process cannot have `bytes` more memory. Rust aborts when an allocation fails, so
/// a reader asks here before it builds something in proportion to its file.
pub(super) fn ensure_memory(bytes: usize) -> Result<()> {
    let mut probe = Vec::<u8>::new();
    let outcome = probe.try_reserve_exact(bytes);
    // An allocation that nothing looks at may be optimized away.
    std::hint::black_box(&probe);
    outcome.map_err(|_| {
        Error::limit(format!(
            "the file is too large: it needs about {} MiB of memory, which is not available",
            bytes >> 20
        ))
    })
}

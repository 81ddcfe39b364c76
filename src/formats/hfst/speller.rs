//! `.zhfst` spellers: a zip archive with an error model and a lexicon.

use std::io::Cursor;

use zip::ZipArchive;

use crate::formats::{ReadOptions, bytes};
use crate::fst::{Fst, Side};
use crate::{Error, Result};

pub(in crate::formats) const ZIP_MAGIC: &[u8] = b"PK\x03\x04";

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// The error model, if there is one, and the lexicon, under their names in the archive.
pub(in crate::formats) fn read_speller(
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<Vec<(String, Fst)>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))
        .map_err(|cause| Error::invalid(format!("the zip archive is damaged: {cause}")))?;
    let (name, lexicon) = read_member(&mut archive, "acceptor", options)?.ok_or_else(|| {
        Error::invalid("the zip archive is not a speller: it has no acceptor.default.hfst")
    })?;
    // A speller suggests what its lexicon reads; what that writes, if anything, is an analysis.
    let lexicon = (name, lexicon.projected(Side::Input)?);
    Ok(read_member(&mut archive, "errmodel", options)?.into_iter().chain([lexicon]).collect())
}

/// The member `ROLE.default.hfst`, or else the first by name of that role, as in hfst-ospell.
fn read_member(
    archive: &mut Archive,
    role: &str,
    options: &ReadOptions,
) -> Result<Option<(String, Fst)>> {
    let names = (0..archive.len()).filter_map(|index| {
        let member = archive.by_index_raw(index).ok()?;
        Some((String::from_utf8_lossy(member.name_raw()).into_owned(), index))
    });
    let of_role = names.filter(|(name, _)| name.starts_with(&format!("{role}.")));
    let default = format!("{role}.default.hfst");
    let Some((name, index)) = of_role.min_by_key(|(name, _)| (*name != default, name.clone()))
    else {
        return Ok(None);
    };
    let mut read = || {
        let member = archive.by_index(index).map_err(Error::invalid)?;
        super::read(&bytes::read_bounded(member)?, options)
    };
    let fst = read().map_err(|error| Error::new(error.kind(), format!("{name}: {error}")))?;
    Ok(Some((name, fst)))
}

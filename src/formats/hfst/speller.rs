//! `.zhfst` spellers: a zip or tar archive with an error model and a lexicon.

use std::io::Cursor;

use zip::ZipArchive;

use super::machine;
use crate::formats::foreign::{ZIP_MAGIC, is_tar};
use crate::formats::{ReadOptions, bytes};
use crate::fst::{Arc, ArcIter, Cost, Fst, FstBuilder, Label, Properties, Side, StateId};
use crate::{Error, Result};

pub(in crate::formats) fn is_speller(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_MAGIC) || is_tar(bytes)
}

/// The error model, if there is one, and the lexicon, under their names in the archive.
pub(in crate::formats) fn read_speller(
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<Vec<(String, Fst)>> {
    let mut archive = Archive::open(bytes)?;
    let kind = if matches!(archive, Archive::Zip(_)) { "zip" } else { "tar" };
    let (name, lexicon) = read_member(&mut archive, "acceptor", options)?.ok_or_else(|| {
        Error::invalid(format!(
            "the {kind} archive is not a speller: it has no acceptor.default.hfst"
        ))
    })?;
    // A speller suggests what its lexicon reads; what that writes, if anything, is an analysis.
    let lexicon = lexicon.projected(Side::Input)?;
    let mut stages = Vec::new();
    if let Some((name, errors)) = read_member(&mut archive, "errmodel", options)? {
        let takes_unknown = lexicon.is(Properties::HAS_RHO);
        stages.push((name, if takes_unknown { errors } else { as_in_ospell(&errors)? }));
    }
    stages.push((name, lexicon));
    Ok(stages)
}

/// In hfst-ospell a suggestion has only symbols that the error model names: identity and unknown
/// outputs match no letter of the lexicon. But a word with other letters is still accepted as it
/// is, since that is checked without the error model.
fn as_in_ospell(errors: &Fst) -> Result<Fst> {
    let unknown = errors.symbols().label(Fst::UNKNOWN_OUTPUT);
    let is_named = |arc: &Arc| arc.output != Label::RHO && Some(arc.output) != unknown;
    let (alphabet, mut builder) = (errors.alphabet(), FstBuilder::like(errors));
    builder.close_alphabet(alphabet.iter().copied());
    errors.with_arcs(builder, |builder, state| {
        errors.arcs(state).filter(is_named).for_each(|arc| builder.add_arc(state, arc));
        if state == errors.start() {
            copy_words_with_other_letters(builder, state, &alphabet);
        }
        errors.copy_fallback(builder, state)
    })
}

fn copy_words_with_other_letters(builder: &mut FstBuilder, start: StateId, alphabet: &[Label]) {
    let [either, before, after] = [(); 3].map(|()| builder.add_state());
    let mut copy = |source, label, target| {
        builder.add_arc(source, Arc::new(label, label, Cost::ZERO, target));
    };
    copy(either, Label::EPSILON, start);
    copy(either, Label::EPSILON, before);
    for state in [before, after] {
        alphabet.iter().for_each(|&letter| copy(state, letter, state));
        copy(state, Label::RHO, after);
    }
    builder.set_final(after, Cost::ZERO);
    builder.set_start(either);
}

/// The member `ROLE.default.hfst`, or else the first by name of that role, as in hfst-ospell.
fn read_member(
    archive: &mut Archive,
    role: &str,
    options: &ReadOptions,
) -> Result<Option<(String, Fst)>> {
    let names = archive.names().into_iter().zip(0..);
    let of_role = names.filter(|(name, _)| name.starts_with(&format!("{role}.")));
    let default = format!("{role}.default.hfst");
    let Some((name, index)) = of_role.min_by_key(|(name, _)| (*name != default, name.clone()))
    else {
        return Ok(None);
    };
    let fst = archive.contents(index).and_then(|bytes| machine::read(&bytes, options));
    let fst = fst.map_err(|error| error.in_part(&name))?;
    Ok(Some((name, fst)))
}

enum Archive<'a> {
    Zip(ZipArchive<Cursor<&'a [u8]>>),
    /// Each member's name and contents.
    Tar(Vec<(String, &'a [u8])>),
}

impl<'a> Archive<'a> {
    fn open(bytes: &'a [u8]) -> Result<Self> {
        if bytes.starts_with(ZIP_MAGIC) {
            let archive = ZipArchive::new(Cursor::new(bytes)).map(Self::Zip);
            archive.map_err(|cause| Error::invalid(format!("the zip archive is damaged: {cause}")))
        } else {
            let archive = tar_members(bytes).map(Self::Tar);
            archive.map_err(|cause| Error::invalid(format!("the tar archive is damaged: {cause}")))
        }
    }

    fn names(&mut self) -> Vec<String> {
        match self {
            Self::Zip(archive) => {
                let count = archive.len();
                let name = |index| {
                    let member = archive.by_index_raw(index).ok()?;
                    Some(String::from_utf8_lossy(member.name_raw()).into_owned())
                };
                (0..count).map(name).map(Option::unwrap_or_default).collect()
            }
            Self::Tar(members) => members.iter().map(|(name, _)| name.clone()).collect(),
        }
    }

    fn contents(&mut self, index: usize) -> Result<Vec<u8>> {
        match self {
            Self::Zip(archive) => {
                bytes::read_bounded(archive.by_index(index).map_err(Error::invalid)?)
            }
            Self::Tar(members) => Ok(members[index].1.to_vec()),
        }
    }
}

fn tar_members(bytes: &[u8]) -> std::io::Result<Vec<(String, &[u8])>> {
    let (mut archive, mut members) = (tar::Archive::new(bytes), Vec::new());
    for member in archive.entries()? {
        let member = member?;
        let name =
            String::from_utf8_lossy(&member.path_bytes()).trim_start_matches("./").to_owned();
        let rest = usize::try_from(member.raw_file_position()).ok().and_then(|at| bytes.get(at..));
        let contents =
            rest.zip(usize::try_from(member.size()).ok()).and_then(|(rest, size)| rest.get(..size));
        members.push((name, contents.ok_or(std::io::ErrorKind::UnexpectedEof)?));
    }
    Ok(members)
}

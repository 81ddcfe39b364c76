//! Telling the format of a stage file from its content.

use std::path::Path;

use super::cursor::Cursor;
use super::openfst::Tables;
use super::text::TextFile;
use super::{ReadOptions, arpa, att, bytes, foma, foreign, hfst, openfst};
use crate::error::Advice;
use crate::fst::{ArcIter, Fst, only_char};
use crate::warning::{amending, warn};
use crate::{Error, Result, Tokens};

const KALDI_BACKOFF: &str = "#0";

/// The stages that one file holds. A speller archive has two, and a foma stack any number.
#[derive(Clone, Debug)]
pub(crate) struct StageFile {
    pub(crate) stages: Vec<(String, Fst)>,
    pub(crate) tokens: Tokens,
    /// Which of the stages is the lexicon, if the format says so.
    pub(crate) lexicon: Option<usize>,
    /// An ARPA model whose words all have one letter may be one of words all the same.
    may_be_words: bool,
}

impl StageFile {
    /// The stages for a model that has no others. If the file may be a model of characters or of
    /// words, it then serves as both: `a b` costs what `ab` does.
    pub(crate) fn alone(mut self) -> Result<Self> {
        for (_, fst) in self.stages.iter_mut().filter(|_| self.may_be_words) {
            *fst = arpa::passing_spaces(fst)?;
        }
        Ok(self)
    }
}

/// Reads a machine in any of the formats, compressed with gzip or not.
pub(crate) fn read_stages(path: &Path, options: &ReadOptions) -> Result<StageFile> {
    let read = || {
        let file = parse(path, bytes::read_file(path)?, options)?;
        if options.phi.is_none() && file.stages.iter().any(|(_, fst)| reads_kaldi_backoff(fst)) {
            let advice = Advice::from("if it marks the backoff arcs, as in Kaldi, give ");
            let doubt = Error::invalid(format!("took {KALDI_BACKOFF} for an ordinary symbol"));
            warn(doubt.advising(advice.setting("phi", KALDI_BACKOFF)));
        }
        Ok(file)
    };
    amending(|error| error.in_file(path), read)
}

fn reads_kaldi_backoff(fst: &Fst) -> bool {
    let label = fst.symbols().label(KALDI_BACKOFF);
    label.is_some_and(|label| fst.all_arcs().iter().any(|arc| arc.input == label))
}

fn parse(path: &Path, bytes: Vec<u8>, options: &ReadOptions) -> Result<StageFile> {
    foreign::refuse(&bytes)?;
    // The name is stored in compiled models, which should not depend on where they were made.
    let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let of = |stages, tokens| StageFile {
        stages,
        tokens: options.tokens.unwrap_or(tokens),
        lexicon: None,
        may_be_words: false,
    };
    if hfst::is_speller(&bytes) {
        let file = of(hfst::read_speller(&bytes, options)?, Tokens::Characters);
        return Ok(StageFile { lexicon: file.stages.len().checked_sub(1), ..file });
    } else if openfst::is_archive(&bytes) {
        let stages = openfst::read_archive(&bytes, options)?;
        let has_words = stages.first().is_some_and(|(_, fst)| reads_words(fst, options));
        return Ok(of(stages, if has_words { Tokens::Words } else { Tokens::Characters }));
    } else if bytes.starts_with(foma::MAGIC) {
        return Ok(of(numbered(name, foma::read(&bytes, options)?), Tokens::Characters));
    } else if hfst::recognizes(&bytes) {
        return Ok(of(vec![(name, hfst::read(&bytes, options)?)], Tokens::Characters));
    }
    let fst = if bytes.starts_with(&openfst::MAGIC) {
        openfst::read(&mut Cursor::new(&bytes), Tables::PerSide, options)?
    } else {
        let file = TextFile::decode(path.display().to_string(), bytes, options.encoding)?;
        if arpa::recognizes(&file) {
            let (fst, tokens) = arpa::read(&file, options)?;
            let is_guessed = options.tokens.is_none() && tokens == Tokens::Characters;
            let may_be_words = is_guessed && fst.symbols().label(" ").is_none();
            return Ok(StageFile {
                stages: vec![(name, fst)],
                tokens,
                lexicon: None,
                may_be_words,
            });
        }
        att::read(&file, options)?
    };
    let tokens = if reads_words(&fst, options) { Tokens::Words } else { Tokens::Characters };
    Ok(of(vec![(name, fst)], tokens))
}

fn numbered(name: String, machines: Vec<Fst>) -> Vec<(String, Fst)> {
    let is_alone = machines.len() == 1;
    let name = |number| if is_alone { name.clone() } else { format!("{name}#{number}") };
    (1..).map(name).zip(machines).collect()
}

/// Whether the machine has a vocabulary, not an alphabet: it reads no space, and most of what it
/// reads are words of several letters. A few of those could be digraphs, but not in a machine
/// whose φ label has to be named, which is a language model.
fn reads_words(fst: &Fst, options: &ReadOptions) -> bool {
    const SMALLEST_VOCABULARY: usize = 100;
    let mut is_read = vec![false; fst.symbols().label_bound()];
    fst.all_arcs().iter().for_each(|arc| is_read[arc.input.index()] = true);
    let read = || fst.symbols().iter().filter(|(label, _)| is_read[label.index()]);
    let is_word = |name: &str| only_char(name).is_none() && name.starts_with(char::is_alphanumeric);
    let words = read().filter(|(_, name)| is_word(name)).count();
    let is_large = words >= SMALLEST_VOCABULARY || options.phi.is_some();
    is_large && 2 * words > read().count() && read().all(|(_, name)| !name.contains(' '))
}

//! `phifst tagger tag`.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::{DecodingArguments, Outcome, TextArguments};
use crate::Error;
use crate::formats::conllu::write::Annotation;
use crate::formats::conllu::{SentenceReader, Token};
use crate::tagger::{Tagger, Tagging};

const INPUT_NAME: &str = "standard input";
/// Smaller probabilities would be written as 0.0000.
const LEAST_SHOWN: f64 = 0.000_05;

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// A file that `phifst tagger train` wrote
    tagger: PathBuf,

    /// CoNLL-U, or one token a line with a blank line after each sentence [default: standard input]
    sentences: Option<PathBuf>,

    /// Add the probabilities of each token's tags: to MISC in CoNLL-U, else as a third column
    #[arg(long)]
    marginals: bool,

    #[command(flatten)]
    decoding: DecodingArguments,

    #[command(flatten)]
    text: TextArguments,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let (tagger, encoding) = (Tagger::load(&self.tagger)?, self.text.encoding);
        match self.sentences.as_deref().filter(|&path| path != Path::new("-")) {
            Some(path) => self.tag_all(&tagger, path, SentenceReader::open(path, encoding)?),
            None => {
                let reader = SentenceReader::new(io::stdin().lock(), INPUT_NAME.into(), encoding);
                self.tag_all(&tagger, Path::new(INPUT_NAME), reader)
            }
        }
    }

    fn tag_all(
        &self,
        tagger: &Tagger,
        name: &Path,
        mut reader: SentenceReader<impl Read>,
    ) -> Outcome {
        let mut decoder = tagger.decoder(self.decoding.decoding());
        let mut out = io::BufWriter::new(io::stdout().lock());
        while let Some(sentence) = reader.next_sentence()? {
            let words: Vec<_> = sentence.tokens().map(Token::form).collect();
            let tagging = decoder.tag(&words).map_err(|error| {
                sentence.first_line().into_iter().fold(error, Error::at_line).in_file(name)
            })?;
            let annotations = tagging.tags().enumerate().map(|(token, tag)| Annotation {
                tag,
                marginals: self.marginals.then(|| likeliest_first(&tagging, token)),
            });
            sentence.write(annotations, &mut out)?;
            // Whoever sent the sentence may be waiting for it.
            out.flush()?;
        }
        Ok(())
    }
}

fn likeliest_first<'a>(tagging: &Tagging<'a>, token: usize) -> Vec<(&'a str, f64)> {
    let mut marginals: Vec<_> =
        tagging.marginals(token).filter(|&(_, probability)| probability >= LEAST_SHOWN).collect();
    marginals.sort_by(|left, right| right.1.total_cmp(&left.1));
    marginals
}

//! `phifst tagger eval`.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::PathBuf;

use super::{DecodingArguments, Outcome, TextArguments};
use crate::cli::outcome::warn;
use crate::formats::text::quoted;
use crate::tagger::{Corpus, Evaluation, Score, Tagger};

/// One long tag must not push the whole table off the screen.
const WIDEST_COLUMN: usize = 40;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Tables to read
    Text,
    /// One object with the counts
    Json,
}

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// A file that `phifst tagger train` wrote
    tagger: PathBuf,

    /// The right tags: CoNLL-U, or on each line a word, a tab and a tag
    sentences: PathBuf,

    /// How to write the report
    #[arg(long, value_enum, default_value = "text")]
    format: Format,

    #[command(flatten)]
    decoding: DecodingArguments,

    #[command(flatten)]
    text: TextArguments,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let tagger = Tagger::load(&self.tagger)?;
        let corpus = Corpus::read(&self.sentences, self.text.encoding)?;
        let evaluation = tagger.evaluate(&corpus, self.decoding.decoding())?;
        self.warn_of_unknown_tags(&tagger, &evaluation);
        let report = match self.format {
            Format::Text => tables(&evaluation),
            Format::Json => serde_json::to_string_pretty(&evaluation).map_err(io::Error::from)?,
        };
        Ok(writeln!(io::stdout(), "{report}")?)
    }

    /// Many of them point to another tag set, or to columns in another order.
    fn warn_of_unknown_tags(&self, tagger: &Tagger, evaluation: &Evaluation) {
        let known: HashSet<_> = tagger.tags().collect();
        let mut unknown = evaluation.by_tag.keys().filter(|tag| !known.contains(tag.as_str()));
        if let Some(first) = unknown.next() {
            warn(format_args!(
                "{}: the tagger lacks {} of the tags, such as {}",
                self.sentences.display(),
                1 + unknown.count(),
                quoted(first)
            ));
        }
    }
}

fn tables(evaluation: &Evaluation) -> String {
    let Evaluation { tokens, seen, unseen, sentences, by_tag } = evaluation;
    let width = by_tag
        .keys()
        .map(|tag| tag.chars().count())
        .fold("sentences".len(), usize::max)
        .min(WIDEST_COLUMN);
    let row = |name: &str, score: &Score| {
        let percent =
            score.accuracy().map_or("-".to_owned(), |share| format!("{:.2}%", 100.0 * share));
        format!("{name:width$}{percent:>10}{:>10}{:>10}", score.right, score.total)
    };
    let mut lines = vec![format!("{:width$}{:>10}{:>10}{:>10}", "", "accuracy", "right", "total")];
    let totals = [("tokens", tokens), ("seen", seen), ("unseen", unseen), ("sentences", sentences)];
    lines.extend(totals.map(|(name, score)| row(name, score)));
    lines.push(String::new());
    lines.extend(by_tag.iter().map(|(tag, score)| row(tag, score)));
    lines.join("\n")
}

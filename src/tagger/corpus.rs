//! Tagged sentences, to train on or to score against.

use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use crate::formats::Encoding;
use crate::formats::conllu::SentenceReader;
use crate::formats::text::quoted;
use crate::{Error, Result};

/// Sentences whose words have tags.
#[derive(Clone, Debug, Default)]
pub struct Corpus {
    sentences: Vec<TaggedSentence>,
    path: Option<PathBuf>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct TaggedSentence {
    pub(super) words: Vec<String>,
    pub(super) tags: Vec<String>,
    /// Where the first word stands in the corpus's file.
    line: Option<usize>,
}

impl Corpus {
    /// A corpus without sentences.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the forms and UPOS tags of a CoNLL-U file, or a file with a word, a tab and a tag on
    /// each line and a blank line after each sentence. Only a legacy `encoding` has to be named.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or a line is malformed.
    pub fn read(path: impl AsRef<Path>, encoding: Option<Encoding>) -> Result<Self> {
        let path = path.as_ref();
        let mut corpus = Self { sentences: Vec::new(), path: Some(path.to_owned()) };
        let mut reader = SentenceReader::open(path, encoding)?;
        while let Some(sentence) = reader.next_sentence()? {
            let mut tagged = TaggedSentence { line: sentence.first_line(), ..Default::default() };
            for token in sentence.tokens() {
                let pushed =
                    token.tag().and_then(|tag| tagged.push(token.form().into(), tag.into()));
                pushed.map_err(|error| error.at_line(token.line()).in_file(path))?;
            }
            corpus.keep(tagged);
        }
        Ok(corpus)
    }

    /// Adds a sentence of words with their tags. A tag must not be empty or hold white space.
    ///
    /// # Errors
    ///
    /// For such a tag.
    pub fn push(
        &mut self,
        sentence: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
    ) -> Result<()> {
        let mut tagged = TaggedSentence::default();
        sentence.into_iter().try_for_each(|(word, tag)| tagged.push(word.into(), tag.into()))?;
        self.keep(tagged);
        Ok(())
    }

    /// The number of sentences.
    pub fn sentence_count(&self) -> usize {
        self.sentences.len()
    }

    /// Every word with its tag, in order.
    pub fn tokens(&self) -> impl Iterator<Item = (&str, &str)> {
        let pairs =
            self.sentences.iter().flat_map(|sentence| sentence.words.iter().zip(&sentence.tags));
        pairs.map(|(word, tag)| (word.as_str(), tag.as_str()))
    }

    fn keep(&mut self, sentence: TaggedSentence) {
        if !sentence.words.is_empty() {
            self.sentences.push(sentence);
        }
    }

    /// The sentences, of which there must be some.
    pub(super) fn sentences(&self) -> Result<&[TaggedSentence]> {
        if self.sentences.is_empty() {
            return Err(self.named(Error::invalid("there are no tagged sentences")));
        }
        Ok(&self.sentences)
    }

    /// Names the file in `error`, if there is one.
    pub(super) fn named(&self, error: Error) -> Error {
        self.path.iter().fold(error, Error::in_file)
    }

    /// Names the file and line of the sentence with this `index` in `error`.
    pub(super) fn placed(&self, index: usize, error: Error) -> Error {
        self.named(self.sentences[index].line.into_iter().fold(error, Error::at_line))
    }
}

impl TaggedSentence {
    fn push(&mut self, word: String, tag: String) -> Result<()> {
        if !is_tag(&tag) {
            let cause = format!("the tag {} is empty or has white space in it", quoted(&tag));
            return Err(Error::invalid(cause));
        }
        self.words.push(word);
        self.tags.push(tag.nfc().collect());
        Ok(())
    }
}

/// Whether `text` can stand in a column of a file as a tag.
pub(super) fn is_tag(text: &str) -> bool {
    !text.is_empty() && !text.contains(|letter: char| letter.is_whitespace() || letter.is_control())
}

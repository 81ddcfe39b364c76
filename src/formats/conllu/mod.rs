//! Sentences in CoNLL-U, or with one token a line.

#[cfg(feature = "cli")]
pub(crate) mod write;

use std::collections::VecDeque;
use std::io::{Cursor, Read};
use std::path::Path;

use super::text::{Line, LineReader, quoted};
use super::{Encoding, bytes};
use crate::{Error, Result};

const COLUMNS: usize = 10;
/// What stands in a CoNLL-U column that has no value.
const NO_VALUE: &str = "_";
/// Begins the item that holds a token's marginals.
const MARGINALS: &str = "Marginals=";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Layout {
    Conllu,
    /// A word, then perhaps a tag, then perhaps its marginals.
    Tokens,
}

impl Layout {
    /// What `line` shows of its file. Comments and blank lines show nothing.
    fn shown_by(line: &str) -> Option<Self> {
        let line = line.trim();
        let is_wide = line.split('\t').count() > 3;
        (!line.is_empty() && !line.starts_with('#')).then_some(if is_wide {
            Self::Conllu
        } else {
            Self::Tokens
        })
    }

    /// The places of the form, the tag and the marginals among the fields of a line.
    fn places(self) -> [usize; 3] {
        match self {
            Self::Conllu => [1, 3, 9],
            Self::Tokens => [0, 1, 2],
        }
    }
}

/// Reads sentences from a stream, each as soon as the blank line after it has arrived.
pub(crate) struct SentenceReader<R> {
    lines: LineReader<R>,
    name: String,
    layout: Option<Layout>,
    /// The lines that were read to tell the layout.
    ahead: VecDeque<Line>,
}

impl SentenceReader<Cursor<Vec<u8>>> {
    /// Reads a file, which may be compressed with gzip.
    pub(crate) fn open(path: &Path, encoding: Option<Encoding>) -> Result<Self> {
        let source = Cursor::new(bytes::read_file(path)?);
        let mut reader = Self::new(source, path.display().to_string(), encoding);
        let is_named_so =
            path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("conllu"));
        reader.layout = is_named_so.then_some(Layout::Conllu);
        Ok(reader)
    }
}

impl<R: Read> SentenceReader<R> {
    /// A reader whose errors call the stream `name`.
    pub(crate) fn new(source: R, name: String, encoding: Option<Encoding>) -> Self {
        let lines = LineReader::new(source, name.clone(), encoding);
        Self { lines, name, layout: None, ahead: VecDeque::new() }
    }

    /// The lines up to and with the next blank one, which may hold no token; `None` at the end.
    pub(crate) fn next_sentence(&mut self) -> Result<Option<Sentence>> {
        let mut sentence = Sentence { layout: self.layout()?, lines: Vec::new(), token_count: 0 };
        while let Some(line) = self.ahead.pop_front().map(Ok).or_else(|| self.lines.next_line()) {
            let line = line?;
            let (number, is_blank) = (line.number, line.text.trim().is_empty());
            sentence.push(line).map_err(|error| error.at_line(number).in_file(&self.name))?;
            if is_blank {
                break;
            }
        }
        Ok((!sentence.lines.is_empty()).then_some(sentence))
    }

    fn layout(&mut self) -> Result<Layout> {
        while self.layout.is_none()
            && let Some(line) = self.lines.next_line().transpose()?
        {
            self.layout = Layout::shown_by(&line.text);
            self.ahead.push_back(line);
        }
        Ok(*self.layout.get_or_insert(Layout::Tokens))
    }
}

/// The lines of a sentence, comments and all.
pub(crate) struct Sentence {
    layout: Layout,
    /// Each with whether it is a token: a multiword token's range and an empty node are not.
    lines: Vec<(Line, bool)>,
    token_count: usize,
}

impl Sentence {
    pub(crate) fn tokens(&self) -> impl Iterator<Item = Token<'_>> {
        let lines = self.lines.iter().filter(|(_, is_token)| *is_token);
        lines.map(|(line, _)| Token { layout: self.layout, line })
    }

    /// The number of the first token's line.
    pub(crate) fn first_line(&self) -> Option<usize> {
        self.tokens().next().map(Token::line)
    }

    fn push(&mut self, line: Line) -> Result<()> {
        let is_token = match self.layout {
            _ if line.text.trim().is_empty() => false,
            Layout::Conllu => is_word_line(&line.text, self.token_count + 1)?,
            Layout::Tokens => is_token_line(&line.text)?,
        };
        if is_token && (Token { layout: self.layout, line: &line }).form().is_empty() {
            return Err(Error::invalid("the word is empty"));
        }
        self.token_count += usize::from(is_token);
        self.lines.push((line, is_token));
        Ok(())
    }
}

/// Checks a line of CoNLL-U, where the next word must have the ID `expected`.
fn is_word_line(text: &str, expected: usize) -> Result<bool> {
    if text.trim_start().starts_with('#') {
        return Ok(false);
    }
    let fields: Vec<_> = text.split('\t').map(str::trim).collect();
    if fields.len() < COLUMNS || fields[COLUMNS..].iter().any(|field| !field.is_empty()) {
        return Err(Error::invalid(format!(
            "CoNLL-U has {COLUMNS} columns with tabs between them, and this line has {}",
            fields.len()
        )));
    }
    let number = |digits: &str| digits.parse::<usize>().ok();
    let id = fields[0];
    match (number(id), id.split_once(['-', '.'])) {
        (Some(found), _) if found == expected => Ok(true),
        (Some(1), _) => Err(Error::invalid("a new sentence begins without a blank line before it")),
        (Some(found), _) => {
            Err(Error::invalid(format!("the ID is {found}, where {expected} comes next")))
        }
        (_, Some((first, second))) if number(first).and(number(second)).is_some() => Ok(false),
        _ => Err(Error::invalid(format!("{} is not an ID such as 3, 3-4 or 3.1", quoted(id)))),
    }
}

/// Checks a line of a list of tokens, where `#` and `#word` are tokens and `# words` is a comment.
fn is_token_line(text: &str) -> Result<bool> {
    let fields: Vec<_> = text.trim_end().split('\t').map(str::trim).collect();
    match fields[..] {
        [first, ..] if first.starts_with("# ") => Ok(false),
        [word] if word.contains(' ') => Err(Error::invalid(format!(
            "{} is not one token; put each on a line of its own, and a tab before any tag",
            quoted(word)
        ))),
        [_] | [_, _] => Ok(true),
        [_, _, marginals] if marginals.starts_with(MARGINALS) => Ok(true),
        _ => Err(Error::invalid(format!(
            "the line has {} columns, where a list of tokens has a word and perhaps a tag, \
             and CoNLL-U has {COLUMNS} on every line",
            fields.len()
        ))),
    }
}

/// The line of a word that has or gets a tag.
#[derive(Clone, Copy)]
pub(crate) struct Token<'a> {
    layout: Layout,
    line: &'a Line,
}

impl<'a> Token<'a> {
    pub(crate) fn line(self) -> usize {
        self.line.number
    }

    pub(crate) fn form(self) -> &'a str {
        let [form, ..] = self.layout.places();
        self.field(form)
    }

    /// The tag, which it is an error to lack.
    pub(crate) fn tag(self) -> Result<&'a str> {
        let [_, tag, _] = self.layout.places();
        let place = match (self.field(tag), self.layout) {
            ("" | NO_VALUE, Layout::Conllu) => "in the UPOS column",
            ("" | NO_VALUE, Layout::Tokens) => "after a tab",
            (tag, _) => return Ok(tag),
        };
        Err(Error::invalid(format!("the word {} has no tag {place}", quoted(self.form()))))
    }

    fn field(self, place: usize) -> &'a str {
        self.line.text.split('\t').nth(place).unwrap_or_default().trim()
    }
}

//! Cutting a text into the symbols that the first stage reads.

use hashbrown::HashMap;

use crate::fst::{Label, SymbolTable, only_char};
use crate::{Error, Result};

/// The most symbols that one input may have.
pub(crate) const MAX_INPUT_SYMBOLS: usize = 100_000;

/// What the symbols of a text are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Tokens {
    /// Characters, or longer symbols where the first stage has them: the longest match wins.
    #[default]
    Characters,
    /// Words: the input is cut at white space, and output symbols are joined by spaces.
    Words,
}

/// A text as symbols. It also knows the names of the words that no stage knows.
#[derive(Clone, Debug, Default)]
pub(crate) struct Input {
    pub(crate) labels: Vec<Label>,
    unknown_words: SymbolTable,
}

impl Input {
    /// The text of a symbol of several characters; empty for any other label.
    pub(crate) fn long_name<'a>(&'a self, symbols: &'a SymbolTable, label: Label) -> &'a str {
        let name = match label.as_foreign() {
            Some(index) => self.unknown_words.name(Label::from_index(index)),
            None => symbols.name(label),
        };
        name.unwrap_or_default()
    }
}

#[derive(Clone)]
pub(super) struct Tokenizer {
    pub(super) tokens: Tokens,
    /// The first stage's symbols of several characters, by their first, longest first.
    long_symbols: HashMap<char, Vec<(Box<str>, Label)>>,
}

impl Tokenizer {
    pub(super) fn new<'a>(
        tokens: Tokens,
        alphabet: impl Iterator<Item = (Label, &'a str)>,
    ) -> Self {
        let mut long_symbols: HashMap<char, Vec<(Box<str>, Label)>> = HashMap::new();
        if tokens == Tokens::Characters {
            for (label, name) in alphabet.filter(|(_, name)| only_char(name).is_none()) {
                if let Some(first) = name.chars().next() {
                    long_symbols.entry(first).or_default().push((name.into(), label));
                }
            }
        }
        for symbols in long_symbols.values_mut() {
            symbols.sort_by_key(|(name, _)| std::cmp::Reverse(name.len()));
        }
        Self { tokens, long_symbols }
    }

    pub(super) fn cut(&self, symbols: &SymbolTable, text: &str, input: &mut Input) -> Result<()> {
        input.labels.clear();
        let too_many = MAX_INPUT_SYMBOLS + 1;
        input.labels.reserve(text.len().min(too_many));
        match self.tokens {
            Tokens::Characters => {
                input.labels.extend(self.characters(symbols, text).take(too_many))
            }
            Tokens::Words => {
                input.unknown_words = SymbolTable::new();
                for word in words(text, symbols).take(too_many) {
                    let known =
                        only_char(word).map(|c| symbols.char_label(c)).or(symbols.label(word));
                    let unknown = || Label::foreign(input.unknown_words.intern(word).index());
                    input.labels.push(known.unwrap_or_else(unknown));
                }
            }
        }
        if input.labels.len() == too_many {
            return Err(Error::limit(format!(
                "the input has more than {MAX_INPUT_SYMBOLS} symbols"
            )));
        }
        Ok(())
    }

    fn characters(&self, symbols: &SymbolTable, mut rest: &str) -> impl Iterator<Item = Label> {
        std::iter::from_fn(move || {
            let first = rest.chars().next()?;
            let candidates = self.long_symbols.get(&first).map_or(&[][..], Vec::as_slice);
            let (length, label) =
                match candidates.iter().find(|(name, _)| rest.starts_with(&**name)) {
                    Some((name, label)) => (name.len(), *label),
                    None => (first.len_utf8(), symbols.char_label(first)),
                };
            rest = &rest[length..];
            Some(label)
        })
    }

    /// Whether `text` is the beginning, but not the whole, of a symbol of several characters.
    pub(super) fn may_grow(&self, text: &str) -> bool {
        let candidates = text.chars().next().and_then(|first| self.long_symbols.get(&first));
        let is_longer =
            |(name, _): &(Box<str>, Label)| name.len() > text.len() && name.starts_with(text);
        candidates.is_some_and(|symbols| symbols.iter().any(is_longer))
    }
}

/// The words between white space. Other tools cut at ASCII's spaces alone, so a symbol may hold
/// another kind, as `10 000` does a no-break space. Such a symbol stays whole.
fn words<'a>(text: &'a str, symbols: &'a SymbolTable) -> impl Iterator<Item = &'a str> {
    text.split_ascii_whitespace().flat_map(|run| {
        let is_whole = run.contains(char::is_whitespace) && symbols.label(run).is_some();
        run.split(move |character: char| !is_whole && character.is_whitespace())
            .filter(|word| !word.is_empty())
    })
}

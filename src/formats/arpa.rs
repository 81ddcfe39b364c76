//! Backoff n-gram models in the ARPA format.

use std::f64::consts::LN_10;

use super::assembler::BYTES_PER_ITEM;
use super::bytes::ensure_memory;
use super::text::{TextFile, parse_decimal, quoted};
use super::{ReadOptions, foreign};
use crate::fst::{Arc, Cost, Fst, FstBuilder, Label, SymbolTable, only_char};
use crate::grammar::{BackoffModel, Token, Weights};
use crate::{Error, Result, Tokens};

const DATA: &str = "\\data\\";
const END: &str = "\\end\\";
/// The first word of IRSTLM's files whose probabilities lack the share of the lower orders.
const INTERMEDIATE: &str = "iARPA";
/// The first word of its files that have numbers of clusters for probabilities.
const QUANTIZED: &str = "qARPA";
/// How models of characters spell the space, which separates the fields of a line.
const SPACE_NAMES: [&str; 4] = ["<space>", "<SPACE>", "<sp>", "<spc>"];
/// The log₁₀ probability of an unknown word in a model without `<unk>`, as in KenLM.
const UNLISTED_UNKNOWN: f64 = -100.0;
const MAX_ORDER: usize = 64;

/// Whether the text has a `\data\` line. Anything may come before it.
pub(super) fn recognizes(file: &TextFile) -> bool {
    file.text().contains(DATA) && file.lines().any(|(_, line)| line.trim_ascii() == DATA)
}

pub(super) fn read(file: &TextFile, options: &ReadOptions) -> Result<(Fst, Tokens)> {
    let reader = read_ngrams(file, options.tokens)?;
    let tokens = reader.tokens;
    Ok((reader.finish()?, tokens))
}

/// The n-grams of a model of words, just as they are listed, and the names of their labels.
pub(crate) fn read_words(file: &TextFile) -> Result<(BackoffModel, SymbolTable)> {
    if !recognizes(file) {
        return Err(Error::invalid(format!("this is not an ARPA file: it has no {DATA} line")));
    }
    read_ngrams(file, Some(Tokens::Words)).map(|reader| (reader.model, reader.symbols))
}

fn read_ngrams(file: &TextFile, tokens: Option<Tokens>) -> Result<Reader> {
    let lines = file.lines().map(|(number, line)| (number, line.trim_ascii()));
    let dialect = lines.clone().find_map(|(_, line)| line.split_ascii_whitespace().next());
    if dialect == Some(QUANTIZED) {
        return Err(foreign::is("IRSTLM's quantized qARPA; give the model that it was made from"));
    }
    let lines = lines.skip_while(|&(_, line)| line != DATA).skip(1);
    let lines = lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
    // An n-gram is an entry of a trie, an arc and perhaps a state.
    ensure_memory(lines.clone().count().saturating_mul(2 * BYTES_PER_ITEM))?;
    let tokens = tokens.unwrap_or_else(|| tokens_of(lines.clone().map(|(_, line)| line)));
    let mut reader = Reader { tokens, ..Reader::default() };
    for (number, line) in lines {
        let outcome = if line == END { reader.end_sections() } else { reader.add_line(line) };
        outcome.map_err(|error| error.at_line(number))?;
        if line == END {
            if dialect == Some(INTERMEDIATE) {
                reader.model.interpolate();
            }
            return Ok(reader);
        }
    }
    Err(Error::invalid(format!("the file is cut short: it has no {END} line")))
}

/// The model of characters with spaces copied for free, and without changing the context.
pub(super) fn passing_spaces(model: &Fst) -> Result<Fst> {
    let mut builder = FstBuilder::like(model);
    let space = builder.symbol(" ");
    model.with_arcs(builder, |builder, state| {
        builder.add_arc(state, Arc::new(space, space, Cost::ZERO, state));
        model.arcs(state).for_each(|arc| builder.add_arc(state, arc));
        model.copy_fallback(builder, state)
    })
}

/// A model is one of characters if none of its words has two.
fn tokens_of<'a>(lines: impl Iterator<Item = &'a str>) -> Tokens {
    let unigrams = lines.skip_while(|line| !line.starts_with('\\')).skip(1);
    let unigrams = unigrams.take_while(|line| !line.starts_with('\\'));
    let mut words = unigrams.filter_map(|line| line.split_ascii_whitespace().nth(1));
    let is_marker = |word| special_token(word).is_some() || SPACE_NAMES.contains(&word);
    if words.all(|word| only_char(word).is_some() || is_marker(word)) {
        Tokens::Characters
    } else {
        Tokens::Words
    }
}

fn special_token(word: &str) -> Option<Token> {
    match word {
        "<s>" => Some(Token::begin()),
        "</s>" => Some(Token::END),
        "<unk>" | "<UNK>" => Some(Token::UNKNOWN),
        _ => None,
    }
}

#[derive(Default)]
struct Reader {
    tokens: Tokens,
    symbols: SymbolTable,
    model: BackoffModel,
    /// The number of n-grams that the header gives for each order.
    announced: Vec<u64>,
    /// That of the current section; 0 in the header.
    order: usize,
    listed_in_section: u64,
    has_unknown: bool,
    gram: Vec<Token>,
}

impl Reader {
    fn add_line(&mut self, line: &str) -> Result<()> {
        if line.starts_with('\\') {
            self.begin_section(line)
        } else if self.order == 0 {
            self.add_count(line)
        } else {
            self.add_gram(line)
        }
    }

    fn add_count(&mut self, line: &str) -> Result<()> {
        let order = self.announced.len() + 1;
        let count = line.strip_prefix("ngram").and_then(|rest| rest.split_once('='));
        let count = count.filter(|(named, _)| named.trim().parse() == Ok(order));
        let count = count.and_then(|(_, count)| count.trim().parse().ok());
        self.announced.push(count.ok_or_else(|| expected(&format!("ngram {order}=COUNT"), line))?);
        if order > MAX_ORDER {
            return Err(Error::limit(format!("the order of a model may be at most {MAX_ORDER}")));
        }
        Ok(())
    }

    fn begin_section(&mut self, line: &str) -> Result<()> {
        self.check_count()?;
        let heading = format!("\\{}-grams:", self.order + 1);
        if self.order == self.announced.len() {
            return Err(expected(if self.order == 0 { "ngram 1=COUNT" } else { END }, line));
        } else if line != heading {
            return Err(expected(&heading, line));
        }
        (self.order, self.listed_in_section) = (self.order + 1, 0);
        Ok(())
    }

    /// The heading of a section without n-grams may be left out at the end.
    fn end_sections(&mut self) -> Result<()> {
        self.check_count()?;
        if self.order == 0 || self.announced[self.order..].iter().any(|&count| count > 0) {
            return Err(expected(&format!("\\{}-grams:", self.order + 1), END));
        }
        Ok(())
    }

    fn check_count(&self) -> Result<()> {
        let (order, listed) = (self.order, self.listed_in_section);
        match order.checked_sub(1).map(|index| self.announced[index]) {
            Some(announced) if announced != listed => Err(Error::invalid(format!(
                "the header announces {announced} {order}-grams, but {listed} are listed"
            ))),
            _ => Ok(()),
        }
    }

    fn add_gram(&mut self, line: &str) -> Result<()> {
        let mut fields = line.split_ascii_whitespace();
        let cost = parse_log(fields.next().unwrap_or_default())?;
        self.gram.clear();
        for word in fields.by_ref().take(self.order) {
            let token = self.token(word)?;
            self.gram.push(token);
        }
        let backoff = fields.next().map_or(Ok(0.0), parse_log);
        let (Ok(backoff), true, None) = (backoff, self.gram.len() == self.order, fields.next())
        else {
            let shape = format!("a log probability, a {}-gram and perhaps a backoff", self.order);
            return Err(expected(&shape, line));
        };
        let backoff = if self.order == self.announced.len() { 0.0 } else { backoff };
        let is_new = self.model.insert(&self.gram, Weights { cost, backoff });
        // A model may list both spellings of the unknown word; the later one counts.
        if !is_new && !self.gram.contains(&Token::UNKNOWN) {
            return Err(Error::invalid("this n-gram is listed twice"));
        }
        self.has_unknown |= self.gram == [Token::UNKNOWN];
        self.listed_in_section += 1;
        Ok(())
    }

    fn token(&mut self, word: &str) -> Result<Token> {
        if let Some(token) = special_token(word) {
            return Ok(token);
        }
        let is_space = self.tokens == Tokens::Characters && SPACE_NAMES.contains(&word);
        let name = if is_space { " " } else { word };
        let label: Option<Label> = if self.order == 1 {
            Some(self.symbols.intern(name))
        } else {
            self.symbols.label(name)
        };
        let unlisted = || Error::invalid(format!("{} is not among the 1-grams", quoted(word)));
        label.map(Token::symbol).ok_or_else(unlisted)
    }

    fn finish(mut self) -> Result<Fst> {
        if !self.has_unknown {
            let weights = Weights { cost: -UNLISTED_UNKNOWN * LN_10, backoff: 0.0 };
            self.model.insert(&[Token::UNKNOWN], weights);
        }
        self.model.to_fst(self.symbols)
    }
}

/// The cost of a base-10 logarithm.
fn parse_log(field: &str) -> Result<f64> {
    let cost = -parse_decimal(field)? * LN_10;
    Cost::new(cost).map(|_| cost)
}

fn expected(what: &str, line: &str) -> Error {
    Error::invalid(format!("expected {what}, not {}", quoted(line)))
}

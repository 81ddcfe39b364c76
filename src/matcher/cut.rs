//! The symbols of a text that may go on, and where each of them stands in it.
//!
//! A later character can change what came before it: a combining mark joins its letter, a final
//! sigma stops being final, a symbol of several characters is completed.

use std::iter::once;
use std::ops::Range;

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::cascade::Input;
use crate::fst::Label;
use crate::{Model, Normalization, Result, Tokens};

/// A text as the cascade reads it. The memory serves one text after another.
pub(super) struct Cut {
    pub(super) prepared: String,
    pub(super) symbols: Vec<Symbol>,
    input: Input,
    /// The offsets that correspond in the prepared text and in the text as it was given.
    seams: Vec<(usize, usize)>,
    /// In bytes.
    longest_symbol: usize,
}

#[derive(Clone)]
pub(super) struct Symbol {
    pub(super) label: Label,
    /// Where it stands in the prepared text.
    pub(super) prepared: Range<usize>,
    /// The same in the text as it was given, unless that is inside a character, as in the `fi` of `ﬁ`.
    pub(super) start: Option<usize>,
    pub(super) end: Option<usize>,
}

impl Cut {
    pub(super) fn new(model: &Model) -> Self {
        let lengths = model.cascade().symbols().iter().map(|(_, name)| name.len());
        let (prepared, symbols, input, seams) = Default::default();
        Self { prepared, symbols, input, seams, longest_symbol: lengths.max().unwrap_or(0) }
    }

    pub(super) fn read(&mut self, model: &Model, text: &str) -> Result<()> {
        self.read_prepared(model, model.prepare(text).text())?;
        if model.settings().text.keeps_offsets(text) {
            return Ok(());
        }
        self.find_seams(model, text);
        let given = |offset| {
            let seam = self.seams.binary_search_by_key(&offset, |&(prepared, _)| prepared);
            seam.ok().map(|index| self.seams[index].1)
        };
        for symbol in &mut self.symbols {
            (symbol.start, symbol.end) = (given(symbol.prepared.start), given(symbol.prepared.end));
        }
        Ok(())
    }

    /// Reads a text that is normalized and folded already.
    pub(super) fn read_prepared(&mut self, model: &Model, prepared: &str) -> Result<()> {
        let cascade = model.cascade();
        prepared.clone_into(&mut self.prepared);
        cascade.tokenize(prepared, &mut self.input)?;
        self.symbols.clear();
        let mut end = 0;
        for &label in &self.input.labels {
            let start = match cascade.tokens() {
                Tokens::Words => prepared.len() - prepared[end..].trim_start().len(),
                Tokens::Characters => end,
            };
            let long_name = || self.input.long_name(cascade.symbols(), label).len();
            end = start + cascade.symbols().character(label).map_or_else(long_name, char::len_utf8);
            let (prepared, start, end) = (start..end, Some(start), Some(end));
            self.symbols.push(Symbol { label, prepared, start, end });
        }
        Ok(())
    }

    pub(super) fn name(&self, symbol: &Symbol) -> &str {
        &self.prepared[symbol.prepared.clone()]
    }

    /// Whether the prepared text from `symbol` up to `end` may be the beginning of a longer symbol.
    pub(super) fn may_grow(&self, model: &Model, symbol: &Symbol, end: usize) -> bool {
        match model.cascade().tokens() {
            Tokens::Words => symbol.prepared.end >= end,
            Tokens::Characters => {
                model.cascade().symbol_may_grow(&self.prepared[symbol.prepared.start..end])
            }
        }
    }

    /// Whether `text`, which this has read, can be split after its first `count` symbols, such that
    /// the parts have the symbols of the whole whatever follows. If so, the offset of the split.
    pub(super) fn safe_split(&self, model: &Model, text: &str, count: usize) -> Option<usize> {
        let last = self.symbols[..count].last()?;
        let offset = last.end.filter(|&offset| is_safe_to_prepare_apart(model, text, offset))?;
        let is_finished = match model.cascade().tokens() {
            Tokens::Words => text[offset..].starts_with(char::is_whitespace),
            Tokens::Characters => !self.any_may_grow(model, count),
        };
        is_finished.then_some(offset)
    }

    fn any_may_grow(&self, model: &Model, count: usize) -> bool {
        let end = self.symbols[count - 1].prepared.end;
        let near = self.symbols[..count].iter().rev();
        let mut near = near.take_while(|symbol| end - symbol.prepared.start < self.longest_symbol);
        near.any(|symbol| self.may_grow(model, symbol, end))
    }

    /// Only a final sigma is prepared by its context, and both small sigmas are equally long.
    fn find_seams(&mut self, model: &Model, text: &str) {
        let form = model.settings().text.normalization;
        let starts = text.char_indices().skip(1).filter(|&(_, next)| starts_afresh(form, next));
        self.seams.clear();
        self.seams.push((0, 0));
        let (mut prepared, mut start) = (0, 0);
        for end in starts.map(|(offset, _)| offset).chain([text.len()]) {
            let piece = &text[start..end];
            let keeps_length = model.settings().text.keeps_offsets(piece);
            prepared += if keeps_length { piece.len() } else { model.prepare(piece).text().len() };
            self.seams.push((prepared, end));
            start = end;
        }
    }
}

/// Whether normalization never joins `character` to what comes before it, or moves it there.
pub(super) fn starts_afresh(form: Normalization, character: char) -> bool {
    let first = match form {
        _ if character.is_ascii() => None,
        Normalization::None => None,
        Normalization::Nfc | Normalization::Nfd => once(character).nfd().next(),
        Normalization::Nfkc | Normalization::Nfkd => once(character).nfkd().next(),
    };
    first.is_none_or(|first| {
        canonical_combining_class(first) == 0 && is_nfc_quick(once(first)) == IsNormalized::Yes
    })
}

/// At the end of the text only a space or a line ending will do, since anything may follow.
fn is_safe_to_prepare_apart(model: &Model, text: &str, offset: usize) -> bool {
    let (before, after) = (text[..offset].chars().next_back(), text[offset..].chars().next());
    let handling = model.settings().text;
    match (before, after) {
        (Some(before), _) if before.is_ascii_whitespace() => true,
        (Some(before), Some(after)) => {
            let keeps_sigmas = || shields_sigma(model, before) && shields_sigma(model, after);
            starts_afresh(handling.normalization, after)
                && (!handling.fold_case || after.is_ascii_whitespace() || keeps_sigmas())
        }
        _ => false,
    }
}

/// How a capital sigma is folded depends on the nearest letters, past any marks and apostrophes.
/// This tells whether `character` is neither a sigma nor one of those.
fn shields_sigma(model: &Model, character: char) -> bool {
    if character.is_ascii() {
        return !"'.:^`".contains(character);
    }
    let sigma_before = |rest| model.prepare(&format!("AΣ{character}{rest}")).text().chars().nth(1);
    let is_sigma = model.prepare(character.encode_utf8(&mut [0; 4])).text().contains('σ');
    !is_sigma && sigma_before("") == sigma_before("A")
}

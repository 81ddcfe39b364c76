//! How an input can go on.

use std::iter::once;

use unicode_normalization::UnicodeNormalization;

use super::cut::starts_afresh;
use crate::cascade::Input;
use crate::fst::{Label, only_char};
use crate::{Model, Tokens};

/// Stands for every symbol that no stage knows, which ρ arcs treat alike.
const ANY_OTHER: char = char::REPLACEMENT_CHARACTER;
/// No composed character has more marks.
const MOST_MARKS: usize = 3;

/// The symbols that an input can have.
pub(super) struct Alphabet {
    /// Sorted.
    pub(super) labels: Vec<Label>,
    /// Those of several characters, sorted by name.
    long_symbols: Vec<Label>,
    /// The characters in the symbols that normalization can join to an earlier one.
    marks: Vec<char>,
}

impl Alphabet {
    pub(super) fn new(model: &Model) -> Self {
        let (cascade, mut input) = (model.cascade(), Input::default());
        let can_be_typed = |&(label, name): &(Label, &str)| {
            cascade.tokenize(model.prepare(name).text(), &mut input).is_ok()
                && input.labels == [label]
        };
        let mut typed: Vec<_> = cascade.symbols().iter().filter(can_be_typed).collect();
        let mut labels: Vec<_> = typed.iter().map(|&(label, _)| label).collect();
        labels.push(cascade.symbols().char_label(ANY_OTHER));
        labels.sort_unstable();

        let form = model.settings().text.normalization;
        let parts = typed.iter().flat_map(|(_, name)| name.nfd());
        let mut marks: Vec<_> = parts.filter(|&part| !starts_afresh(form, part)).collect();
        marks.sort_unstable();
        marks.dedup();

        typed.retain(|(_, name)| only_char(name).is_none());
        typed.sort_unstable_by_key(|&(_, name)| name);
        Self { labels, long_symbols: typed.iter().map(|&(label, _)| label).collect(), marks }
    }

    /// The sorted symbols that more characters can make of `beginning`.
    pub(super) fn growing_from(&self, model: &Model, beginning: &str) -> Vec<Label> {
        let symbols = model.cascade().symbols();
        let name = |label: &Label| symbols.name(*label).unwrap_or_default();
        let first = self.long_symbols.partition_point(|label| name(label) <= beginning);
        let longer = self.long_symbols[first..].iter();
        let mut labels: Vec<_> =
            longer.take_while(|label| name(label).starts_with(beginning)).copied().collect();
        if model.cascade().tokens() == Tokens::Words {
            labels.push(symbols.char_label(ANY_OTHER));
        }
        labels.sort_unstable();
        labels
    }

    /// The prepared form of `text`, and each other form that it takes once some more is typed.
    pub(super) fn forms(&self, model: &Model, text: &str) -> Vec<String> {
        let prepared = |text: &str| model.prepare(text).text().to_owned();
        let mut forms = vec![prepared(text)];
        if model.settings().text.fold_case && forms[0].contains('ς') {
            let mut before_letter = prepared(&format!("{text}a"));
            before_letter.pop();
            forms.extend((before_letter != forms[0]).then_some(before_letter));
        }
        let mut newest = 0..forms.len();
        for _ in 0..MOST_MARKS {
            for index in newest.clone() {
                for &mark in &self.marks {
                    let marked =
                        prepared(&forms[index].chars().chain(once(mark)).collect::<String>());
                    if !marked.starts_with(&forms[index]) && !forms.contains(&marked) {
                        forms.push(marked);
                    }
                }
            }
            newest = newest.end..forms.len();
        }
        forms
    }
}

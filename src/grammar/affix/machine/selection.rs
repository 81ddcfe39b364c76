//! A finite list of a dictionary's forms, for where no machine will do.
//!
//! A language may have billions, so the list has the entries themselves and those other forms that
//! look most like some example words, by a model of their letters.

use super::dawg::{Dawg, Key, Node};
use super::layout::{LexiconOptions, lay_out, spelling};
use super::pieces::Junction;
use crate::Result;
use crate::fst::{ArcIter, Fst, StateId};
use crate::grammar::Ngram;
use crate::grammar::affix::settings::Switch;
use crate::grammar::affix::source::{Source, mirrored};
use crate::grammar::affix::tables::Dictionary;

/// A longer context would favour the examples themselves over words like them.
const ORDER: usize = 3;
/// In nats. Each pass allows this much more, and finds up to about three times as many forms.
const STRIDE: f64 = 1.5;

/// Up to `most` simple forms besides the entries, sorted and in small letters. Fails if there are
/// no examples, or as [`lexicon`](super::lexicon) does.
pub(in crate::grammar::affix) fn likeliest_forms(
    source: &Source,
    dictionary: &Dictionary,
    examples: &[String],
    most: usize,
) -> Result<Vec<String>> {
    let options = LexiconOptions { folds_case: true, ..LexiconOptions::default() };
    let (dawg, pieces) = lay_out(source, dictionary, options)?;
    let simple = pieces.iter().find(|it| (it.from, it.to) == (Junction::START, Junction::END));
    let letters = Ngram::new(ORDER).build(examples)?;
    let mut walk = Walk { dawg: &dawg, letters: &letters, limit: 0.0, is_cut: true, found: vec![] };
    while walk.is_cut && walk.found.len() < most {
        walk = Walk { limit: walk.limit + STRIDE, is_cut: false, found: Vec::new(), ..walk };
        let root = simple.map_or(Node::NOTHING, |piece| piece.words);
        walk.visit(root, (letters.start(), 0.0), &mut String::new());
    }
    walk.found.sort_by(|a, b| a.0.total_cmp(&b.0).then_with(|| a.1.cmp(&b.1)));
    walk.found.dedup();
    let mut forms: Vec<String> = walk.found.into_iter().take(most).map(|(_, form)| form).collect();
    forms.retain(|form| dictionary.offers_in_any_case(&dictionary.internal(form)));

    let is_mirrored = dictionary.settings.is(Switch::ComplexPrefixes);
    let entries = source.entries.iter().map(|entry| &entry.word);
    let entries = entries.map(|word| if is_mirrored { mirrored(word) } else { word.clone() });
    let respell = |word: String| word.chars().map(|it| spelling(it, dictionary, options)).collect();
    forms.extend(entries.filter(|word| dictionary.offers_form(word)).map(respell));
    forms.sort_unstable();
    forms.dedup();
    Ok(forms)
}

/// One pass over all forms that cost at most `limit`.
struct Walk<'a> {
    dawg: &'a Dawg,
    letters: &'a Fst,
    limit: f64,
    /// Whether a form was left out.
    is_cut: bool,
    found: Vec<(f64, String)>,
}

impl Walk<'_> {
    fn visit(&mut self, node: Node, (state, cost): (StateId, f64), form: &mut String) {
        if cost > self.limit {
            self.is_cut = true;
            return;
        }
        for &(key, target) in self.dawg.branches(node) {
            match key {
                Key::End => match cost + self.letters.final_cost(state).to_f64() {
                    total if total <= self.limit => self.found.push((total, form.clone())),
                    total => self.is_cut |= total.is_finite(),
                },
                Key::Link => self.visit(target, (state, cost), form),
                Key::Letter(letter) => {
                    let label = self.letters.symbols().char_label(letter);
                    if let Some(arc) = self.letters.only_arc(state, label) {
                        form.push(letter);
                        self.visit(target, (arc.target, cost + arc.cost.to_f64()), form);
                        form.pop();
                    }
                }
            }
        }
    }
}

//! A dictionary as a weighted acceptor, after Pirinen and Lindén (2010).
//!
//! The machine has every form that may be suggested, and some that are wrong: it does not know of
//! forbidden forms or of the checks on compounds. The verdict filters its results.

mod dawg;
mod emit;
mod endings;
mod forms;
mod layout;
mod paradigms;
mod pieces;
mod roles;
#[cfg(feature = "train")]
mod selection;
mod weights;

pub(crate) use layout::LexiconOptions;
#[cfg(feature = "train")]
pub(super) use selection::likeliest_forms;

use super::source::Source;
use super::tables::Dictionary;
use crate::Result;
use crate::fst::Fst;
use dawg::Node;
use emit::Emitter;
use layout::{lay_out, spelling};
use pieces::{Junction, Piece};
use weights::Weights;

pub(crate) struct LexiconMachine {
    pub(crate) fst: Fst,
    /// The cost of a simple form that was not counted.
    pub(crate) uncounted_cost: f64,
}

/// Fails if the affixes combine in so many ways that the machine would not fit in memory.
pub(super) fn lexicon(
    source: &Source,
    dictionary: &Dictionary,
    options: LexiconOptions<'_>,
) -> Result<LexiconMachine> {
    let (mut dawg, pieces) = lay_out(source, dictionary, options)?;
    let marks = if options.is_for_speller { joining_marks(dictionary) } else { Vec::new() };
    let marks = marks.into_iter().map(|mark| dawg.prepend(mark, Node::EMPTY_WORD)).collect();
    let marks = dawg.union(marks);

    let weights = Weights::new(source, dictionary, options.counts);
    let priced: Vec<_> = pieces.into_iter().flat_map(|it| weights.price(it, &mut dawg)).collect();
    let mut emitter = Emitter::new(&dawg);
    for (piece, cost) in priced {
        emitter.piece(piece, cost);
    }
    if marks != Node::NOTHING {
        emitter.piece(Piece { from: Junction::END, words: marks, to: Junction::START }, 0.0);
    }
    let respell = |word: &str| word.chars().map(|it| spelling(it, dictionary, options)).collect();
    emitter.list(weights.listed.iter().map(|(word, cost)| (respell(word), *cost)));
    Ok(LexiconMachine { fst: emitter.finish()?, uncounted_cost: weights.other_form })
}

fn joining_marks(dictionary: &Dictionary) -> Vec<&str> {
    let marks = dictionary.settings.breaks.iter().map(String::as_str);
    marks.filter(|mark| mark.chars().count() == 1).chain([" "]).collect()
}

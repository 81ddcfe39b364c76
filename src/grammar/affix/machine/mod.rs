//! A dictionary as a weighted acceptor, after Pirinen and Lindén (2010).
//!
//! The machine has every form that may be suggested, and some that are wrong: it does not know of
//! forbidden forms or of the checks on compounds. The verdict filters its results.

mod dawg;
mod emit;
mod endings;
mod forms;
mod paradigms;
mod pieces;
mod roles;
mod weights;

use hashbrown::HashSet;

use super::source::Source;
use super::tables::Dictionary;
use crate::fst::Fst;
use crate::{Error, Result};
use dawg::{Dawg, Node};
use emit::Emitter;
use forms::{Forms, Layout};
use pieces::{Junction, Piece};
use weights::Weights;

/// The layouts in the order in which they are tried, each with the work that it may take and the
/// arcs that it may have. An arc comes to some 60 bytes of a model, with the search's tables.
const LAYOUTS: [(Layout, usize, usize); 3] = [
    (Layout::Merged, 30_000_000, 700_000),
    (Layout::Linked, 60_000_000, 700_000),
    (Layout::SharedStems, 150_000_000, usize::MAX),
];

/// What a lexicon is to be like.
#[derive(Clone, Copy, Default)]
pub(crate) struct LexiconOptions<'a> {
    /// Words with their counts, which are finite and not negative. May be empty.
    pub(crate) counts: &'a [(String, f64)],
    /// Whether all its letters are small ones.
    pub(crate) folds_case: bool,
    /// Whether it goes with the dictionary's own editor. It then also accepts several words, joined
    /// by spaces or as `BREAK` allows, and it keeps the letters that `ICONV` makes.
    pub(crate) is_for_speller: bool,
}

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

/// The pieces in the first layout that is small enough.
fn lay_out(
    source: &Source,
    dictionary: &Dictionary,
    options: LexiconOptions<'_>,
) -> Result<(Dawg, Vec<Piece>)> {
    let mut smallest: Option<(usize, Dawg, Vec<Piece>)> = None;
    for (layout, most_work, most_arcs) in LAYOUTS {
        let mut forms = Forms::new((source, dictionary), layout, Dawg::new(most_work));
        let mut pieces = pieces::pieces(&mut forms, &dictionary.settings);
        let mut dawg = forms.dawg;
        for piece in pieces.iter_mut().filter(|_| !options.is_for_speller) {
            piece.words = dawg.respell(piece.words, |letter| spelling(letter, dictionary, options));
        }
        let pieces = merge_parallel(pieces, &mut dawg);
        let arcs = arc_count(&dawg, &pieces);
        if !dawg.is_exhausted() && smallest.as_ref().is_none_or(|(fewest, ..)| arcs < *fewest) {
            smallest = Some((arcs, dawg, pieces));
            if arcs <= most_arcs {
                break;
            }
        }
    }
    let too_large = || Error::limit("its affixes combine in too many ways to be compiled");
    smallest.map(|(_, dawg, pieces)| (dawg, pieces)).ok_or_else(too_large)
}

/// How a letter is written in the lexicon. For another editor than its own, a dictionary's private
/// letter, as the Dutch `ĳ`, becomes the letters that a text has.
fn spelling(letter: char, dictionary: &Dictionary, options: LexiconOptions<'_>) -> String {
    let mut text = letter.to_string();
    if !options.is_for_speller {
        let written = dictionary.output_conversions.convert(&text);
        if written.chars().count() > 1 && dictionary.internal(&written) == text {
            text = written.into_owned();
        }
    }
    if options.folds_case { dictionary.settings.casing().lower(&text) } else { text }
}

/// Leaves one piece at most between any two junctions.
fn merge_parallel(mut pieces: Vec<Piece>, dawg: &mut Dawg) -> Vec<Piece> {
    pieces.sort_by_key(|piece| (piece.from.0, piece.to.0));
    let parallel = pieces.chunk_by(|a, b| (a.from, a.to) == (b.from, b.to));
    let merge = |same: &[Piece]| Piece {
        words: dawg.union(same.iter().map(|piece| piece.words).collect()),
        ..same[0]
    };
    parallel.map(merge).collect()
}

/// Pieces share their states only if they end at the same junction.
fn arc_count(dawg: &Dawg, pieces: &[Piece]) -> usize {
    let exits: HashSet<Junction> = pieces.iter().map(|piece| piece.to).collect();
    let nodes = exits.into_iter().flat_map(|exit| {
        dawg.reachable(pieces.iter().filter(|piece| piece.to == exit).map(|piece| piece.words))
    });
    nodes.map(|node| dawg.branches(node).len()).sum()
}

fn joining_marks(dictionary: &Dictionary) -> Vec<&str> {
    let marks = dictionary.settings.breaks.iter().map(String::as_str);
    marks.filter(|mark| mark.chars().count() == 1).chain([" "]).collect()
}

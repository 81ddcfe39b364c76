//! Choosing how the pieces of a lexicon are laid out, by trying.

use hashbrown::HashSet;

use super::dawg::Dawg;
use super::forms::{Forms, Layout};
use super::pieces::{self, Junction, Piece};
use crate::grammar::affix::source::Source;
use crate::grammar::affix::tables::Dictionary;
use crate::{Error, Result};

/// The layouts in the order in which they are tried, each with the work that it may take and the
/// arcs that it may have. An arc comes to some 50 bytes of a model, with the search's tables.
const LAYOUTS: [(Layout, usize, usize); 3] = [
    (Layout::Merged, 20_000_000, 1_050_000),
    (Layout::Linked, 60_000_000, 1_050_000),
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

/// The pieces in the first layout that is small enough.
pub(super) fn lay_out(
    source: &Source,
    dictionary: &Dictionary,
    options: LexiconOptions<'_>,
) -> Result<(Dawg, Vec<Piece>)> {
    let mut smallest: Option<(usize, Dawg, Vec<Piece>)> = None;
    for (layout, most_work, most_arcs) in LAYOUTS {
        if layout == Layout::SharedStems && source.prefixes.is_empty() && smallest.is_some() {
            break;
        }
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
pub(super) fn spelling(
    letter: char,
    dictionary: &Dictionary,
    options: LexiconOptions<'_>,
) -> String {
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

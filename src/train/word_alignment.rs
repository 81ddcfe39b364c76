//! Which words of a line belong to which words of its modernization.
//!
//! It is an edit distance over words. A *link* takes up to three words from one side and one from
//! the other, and costs the letters in which they differ once spaces, case and accents are gone.
//! A word may also be left without a partner. So "to morrow , & tis" beside "tomorrow , and it is"
//! gives to morrow → tomorrow, & → and, tis → it is. The table is filled row by row, and only near
//! its cheapest cell, so that long lines take linear time.

use std::ops::Range;

/// How many words a link may take from each side.
const SHAPES: [(usize, usize); 7] = [(1, 1), (2, 1), (1, 2), (3, 1), (1, 3), (1, 0), (0, 1)];
/// In quarters of a letter. A lone word costs less than joining it to a neighbour that has no use
/// for its letters, and two lone words cost more than linking them.
const DIFFERENT_LETTER: u32 = 4;
/// A little more, so that of two words the one that its parts spell better is split.
const DIFFERENT_LETTER_IN_PHRASE: u32 = 5;
const FURTHER_WORD: u32 = 4;
const LONE_WORD: u32 = 3;
const LONE_LETTER: u32 = 3;
/// A row keeps the cells within the cost of so many average lone words, and of one more for each
/// word that one side has beyond the other, up to a bound.
const BEAM_WORDS: usize = 5;
const MOST_BEAM_WORDS: usize = 200;
/// Only so many letters of a word are compared.
const MOST_LETTERS: usize = 48;

/// A word as it is compared.
pub(super) struct Word {
    pub(super) letters: Vec<char>,
    /// Whether nothing but a space stands between it and the word before.
    pub(super) follows_space: bool,
    /// A sign such as & may stand for any word, and differs from it by one letter.
    pub(super) is_sign: bool,
}

/// Words of the two sides that belong together. One side may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Link {
    pub(super) source: Range<usize>,
    pub(super) target: Range<usize>,
    /// Whether the two sides have at least half of their letters in common.
    pub(super) is_alike: bool,
}

#[derive(Clone, Copy)]
struct Cell {
    cost: u32,
    /// The shape of the last link on the cheapest way here.
    shape: (usize, usize),
}

/// The cells for some number of source words, from `first` target words on.
struct Row {
    first: usize,
    cells: Vec<Cell>,
}

impl Row {
    fn get(&self, column: usize) -> Option<Cell> {
        self.cells.get(column.checked_sub(self.first)?).copied()
    }
}

/// The cheapest links, in order. Every word is in exactly one.
pub(super) fn align(source: &[Word], target: &[Word]) -> Vec<Link> {
    let beam_words = (BEAM_WORDS + source.len().abs_diff(target.len())).min(MOST_BEAM_WORDS);
    let lone_costs =
        source.chunks(1).chain(target.chunks(1)).filter_map(|word| link_cost(word, &[], u32::MAX));
    let average =
        lone_costs.map(u64::from).sum::<u64>() / (source.len() + target.len()).max(1) as u64;
    let mut table =
        Table { source, target, rows: Vec::new(), beam: beam_words as u32 * average as u32 };
    for _ in 0..=source.len() {
        table.add_row();
    }
    let (mut links, mut row, mut column) = (Vec::new(), source.len(), target.len());
    while let Some(Cell { shape: shape @ ((1.., _) | (_, 1..)), .. }) = table.rows[row].get(column)
    {
        let (read, written) = (row - shape.0..row, column - shape.1..column);
        let (left, right) = (letters(&source[read.clone()]), letters(&target[written.clone()]));
        let is_alike = is_spelled_out(&source[read.clone()], &target[written.clone()])
            || 2 * distance(&left, &right) as usize <= left.len().max(right.len());
        (row, column) = (read.start, written.start);
        links.push(Link { source: read, target: written, is_alike });
    }
    links.reverse();
    links
}

struct Table<'a> {
    source: &'a [Word],
    target: &'a [Word],
    rows: Vec<Row>,
    beam: u32,
}

impl Table<'_> {
    fn add_row(&mut self) {
        let (row, is_last) = (self.rows.len(), self.rows.len() == self.source.len());
        let above = self.rows.last().map_or(0..0, |row| row.first..row.first + row.cells.len());
        self.rows.push(Row { first: above.start, cells: Vec::new() });
        let mut least = u32::MAX - self.beam;
        for column in above.start..=self.target.len() {
            let cell = self.cheapest(row, column);
            // The last row must reach the corner, however dear that is.
            if column > above.end && !is_last && cell.cost > least + self.beam {
                break;
            }
            least = least.min(cell.cost);
            self.rows[row].cells.push(cell);
        }
        if !is_last {
            let (own, is_near) =
                (&mut self.rows[row], |cell: &Cell| cell.cost <= least + self.beam);
            own.cells.truncate(own.cells.iter().rposition(is_near).map_or(0, |last| last + 1));
            own.first += own.cells.drain(..own.cells.iter().position(is_near).unwrap_or(0)).len();
        }
    }

    /// The origin has no link, and every other cell has the one from above or from the left.
    fn cheapest(&self, row: usize, column: usize) -> Cell {
        let mut best: Option<Cell> = None;
        for shape in SHAPES.into_iter().filter(|shape| shape.0 <= row && shape.1 <= column) {
            let Some(before) = self.rows[row - shape.0].get(column - shape.1) else { continue };
            let budget = best.map_or(u32::MAX, |best| best.cost.saturating_sub(before.cost));
            let (read, written) =
                (&self.source[row - shape.0..row], &self.target[column - shape.1..column]);
            if let Some(cost) = link_cost(read, written, budget) {
                best = Some(Cell { cost: before.cost + cost, shape });
            }
        }
        best.unwrap_or(Cell { cost: 0, shape: (0, 0) })
    }
}

/// `None` if the words cannot be linked for less than `budget`.
fn link_cost(source: &[Word], target: &[Word], budget: u32) -> Option<u32> {
    let length = |words: &[Word]| {
        words.iter().map(|word| word.letters.len().min(MOST_LETTERS) as u32).sum::<u32>()
    };
    let is_phrase = |words: &[Word]| words.iter().skip(1).all(|word| word.follows_space);
    let cost = if source.is_empty() || target.is_empty() {
        LONE_WORD + LONE_LETTER * (length(source) + length(target))
    } else if is_spelled_out(source, target) {
        DIFFERENT_LETTER
    } else {
        let further = FURTHER_WORD * (source.len() + target.len() - 2) as u32;
        let at_least = further + DIFFERENT_LETTER * length(source).abs_diff(length(target));
        if at_least >= budget || !is_phrase(source) || !is_phrase(target) {
            return None;
        }
        let per_letter = if further > 0 { DIFFERENT_LETTER_IN_PHRASE } else { DIFFERENT_LETTER };
        further + per_letter * distance(&letters(source), &letters(target))
    };
    (cost < budget).then_some(cost)
}

fn is_spelled_out(source: &[Word], target: &[Word]) -> bool {
    matches!((source, target), ([sign], [word]) if sign.is_sign && !word.is_sign)
}

fn letters(words: &[Word]) -> Vec<char> {
    words.iter().flat_map(|word| word.letters.iter().take(MOST_LETTERS)).copied().collect()
}

fn distance(left: &Vec<char>, right: &Vec<char>) -> u32 {
    if left == right { 0 } else { strsim::generic_levenshtein(left, right) as u32 }
}

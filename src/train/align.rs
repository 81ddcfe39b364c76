//! Aligning the letters of word pairs by expectation-maximization.
//!
//! Each source letter is paired with any number of target letters. All alignments of a pair thus
//! have the same number of parts, which spares the estimate a bias towards few long ones. Groups
//! of source letters, as in `sz` to `ß`, come out as a letter that writes and others that are silent.

use hashbrown::HashMap;

use crate::fst::Label;
use crate::grammar::Token;

/// Longer words are remembered, but not aligned.
pub(super) const MAX_LETTERS: usize = 48;
/// The most that a letter writes, unless the target is too long for that.
const USUAL_OUTPUT: usize = 3;
/// How far an alignment may stray beyond the difference of the lengths.
const SLACK: usize = 3;
/// How much the prior still counts once there are data.
const PRIOR_POWER: f64 = 0.25;
/// What the prior is multiplied by for a letter that is lost, and for each letter more than one.
const PRIOR_OF_AN_EDIT: f64 = 0.1;
/// A long output must stay possible, since it may be the only way to align a pair.
const LEAST_PRIOR: f64 = 1e-6;
const ITERATIONS: usize = 6;

/// A source letter and what is written for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Graphone {
    pub(super) input: char,
    pub(super) output: Box<[char]>,
}

impl Graphone {
    pub(super) fn is_copy(&self) -> bool {
        *self.output == [self.input]
    }

    /// How plausible the graphone is before any data.
    fn prior(&self) -> f64 {
        let kept = if self.output.contains(&self.input) { 1.0 } else { PRIOR_OF_AN_EDIT };
        kept * PRIOR_OF_AN_EDIT.powi(self.output.len().saturating_sub(1) as i32)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct GraphoneId(u32);

impl GraphoneId {
    /// Tokens below this are the n-gram model's own.
    const FIRST_TOKEN: usize = 2;

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    pub(super) fn token(self) -> Token {
        Token::symbol(Label::from_index(self.index() + Self::FIRST_TOKEN))
    }

    pub(super) fn from_token(token: Token) -> Option<Self> {
        Some(Self(token.label()?.index().checked_sub(Self::FIRST_TOKEN)? as u32))
    }
}

pub(super) struct Alignments {
    pub(super) graphones: Vec<Graphone>,
    /// One for each pair; empty if it is too long.
    pub(super) paths: Vec<Vec<GraphoneId>>,
}

/// A graphone between two cells of a pair's grid.
#[derive(Clone, Copy)]
struct Edge {
    from: u16,
    to: u16,
    graphone: GraphoneId,
}

/// All alignments of one pair. An edge comes after all edges into its first cell.
struct Grid(Vec<Edge>);

#[derive(Default)]
struct Inventory<'a> {
    graphones: Vec<Graphone>,
    ids: HashMap<(char, &'a [char]), GraphoneId>,
}

pub(super) fn align<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> Alignments {
    let letters = |text: &str| text.chars().collect::<Vec<_>>();
    let pairs: Vec<_> = pairs.map(|(source, target)| (letters(source), letters(target))).collect();
    let mut inventory = Inventory::default();
    let grids: Vec<_> =
        pairs.iter().map(|(source, target)| inventory.grid(source, target)).collect();
    let graphones = inventory.graphones;

    let mut weights: Vec<f64> = graphones.iter().map(Graphone::prior).collect();
    for _ in 0..ITERATIONS {
        let mut counts = vec![0.0; weights.len()];
        grids.iter().for_each(|grid| grid.add_expected_counts(&weights, &mut counts));
        weights = reestimate(&graphones, &counts);
    }
    Alignments { paths: grids.iter().map(|grid| grid.best_path(&weights)).collect(), graphones }
}

/// The probability of each output given its input, leaning towards the prior so that a rare
/// letter does not soak up whatever stands beside it.
fn reestimate(graphones: &[Graphone], counts: &[f64]) -> Vec<f64> {
    let mut totals: HashMap<char, f64> = HashMap::new();
    for (graphone, count) in graphones.iter().zip(counts) {
        *totals.entry(graphone.input).or_insert(1.0) += count;
    }
    let weight = |(graphone, count): (&Graphone, &f64)| {
        let prior = graphone.prior().max(LEAST_PRIOR);
        (count + prior) / totals[&graphone.input] * prior.powf(PRIOR_POWER)
    };
    graphones.iter().zip(counts).map(weight).collect()
}

impl<'a> Inventory<'a> {
    fn intern(&mut self, input: char, output: &'a [char]) -> GraphoneId {
        *self.ids.entry((input, output)).or_insert_with(|| {
            self.graphones.push(Graphone { input, output: output.into() });
            GraphoneId(self.graphones.len() as u32 - 1)
        })
    }

    fn grid(&mut self, source: &[char], target: &'a [char]) -> Grid {
        if source.is_empty() || source.len().max(target.len()) > MAX_LETTERS {
            return Grid(Vec::new());
        }
        let longest = USUAL_OUTPUT.max(target.len().div_ceil(source.len()));
        let slack = if source == target { 0 } else { SLACK };
        let behind = source.len().saturating_sub(target.len()) + slack;
        let ahead = target.len().saturating_sub(source.len()) + slack;
        // How much of the target may be written once so many letters are read.
        let written_after = |read: usize| {
            let least = target.len().saturating_sub((source.len() - read) * longest);
            least.max(read.saturating_sub(behind))
                ..=target.len().min(read * longest).min(read + ahead)
        };
        let cell = |read: usize, written: usize| (read * (target.len() + 1) + written) as u16;
        let mut edges = Vec::new();
        for (read, &input) in source.iter().enumerate() {
            for start in written_after(read) {
                for end in
                    written_after(read + 1).filter(|end| (start..=start + longest).contains(end))
                {
                    let graphone = self.intern(input, &target[start..end]);
                    edges.push(Edge { from: cell(read, start), to: cell(read + 1, end), graphone });
                }
            }
        }
        Grid(edges)
    }
}

impl Grid {
    fn last_cell(&self) -> usize {
        self.0.last().map_or(0, |edge| edge.to.into())
    }

    fn add_expected_counts(&self, weights: &[f64], counts: &mut [f64]) {
        let last = self.last_cell();
        let (mut forward, mut backward) = (vec![0.0; last + 1], vec![0.0; last + 1]);
        forward[0] = 1.0;
        for edge in &self.0 {
            forward[edge.to as usize] +=
                forward[edge.from as usize] * weights[edge.graphone.index()];
        }
        if !forward[last].is_normal() {
            return;
        }
        backward[last] = 1.0 / forward[last];
        for edge in self.0.iter().rev() {
            let onward = weights[edge.graphone.index()] * backward[edge.to as usize];
            backward[edge.from as usize] += onward;
            counts[edge.graphone.index()] += forward[edge.from as usize] * onward;
        }
    }

    fn best_path(&self, weights: &[f64]) -> Vec<GraphoneId> {
        // Rounding must not choose between equal alignments, such as the two of `ff` to `f`.
        const CLEARLY_BETTER: f64 = 1.0 + 1e-9;
        let mut best: Vec<(f64, Option<Edge>)> = vec![(0.0, None); self.last_cell() + 1];
        best[0].0 = 1.0;
        for &edge in &self.0 {
            let weight = best[edge.from as usize].0 * weights[edge.graphone.index()];
            if weight * CLEARLY_BETTER > best[edge.to as usize].0 {
                best[edge.to as usize] = (weight, Some(edge));
            }
        }
        let edges =
            std::iter::successors(best[self.last_cell()].1, |edge| best[edge.from as usize].1);
        let mut path: Vec<_> = edges.map(|edge| edge.graphone).collect();
        path.reverse();
        path
    }
}

//! The share of one output in a lattice's sum.

use std::time::Instant;

use hashbrown::HashMap;

use super::chain_walk::ChainWalk;
use super::composed::Transition;
use super::{Algorithm, ComposedLattice, Lattice, LatticeBuilder};
use crate::fst::Label;
use crate::semiring::{FromCost, Semiring, WideReal};
use crate::{Error, Result};

/// The relative error of a probability in a cyclic lattice, for each component.
const TOLERANCE: f64 = 1e-10;
/// The most states that the paths of one output may have, about a gigabyte.
const MAX_STATES: usize = 5_000_000;

impl ComposedLattice {
    /// The sum of exp(−cost) over all paths, cyclic or not.
    pub(crate) fn total(&self, deadline: Option<Instant>) -> Result<WideReal> {
        sum_of(&self.weighted(), deadline)
    }

    /// The same sum over the paths that write `output`, however its symbols are cut. With
    /// `restore`, it is over the paths whose text that makes into `output` by changing its case.
    pub(crate) fn total_of(
        &self,
        output: &str,
        restore: Option<&dyn Fn(String) -> String>,
        deadline: Option<Instant>,
    ) -> Result<WideReal> {
        let (lattice, mut walk) = (&self.lattice, ChainWalk::default());
        let mut prefixes = Prefixes::new(output, restore.is_some());
        let mut builder = LatticeBuilder::new();
        let mut ids: HashMap<_, _> =
            HashMap::from([((lattice.start, Prefix::EMPTY), builder.add_state())]);
        let mut agenda = vec![(lattice.start, Prefix::EMPTY)];
        while let Some((state, prefix)) = agenda.pop() {
            let source = ids[&(state, prefix)];
            let weigh = |weight: &Transition| WideReal::from_cost(weight.cost);
            lattice.for_each_reading(state, &mut walk, weigh, |reading| {
                let step = lattice.shape.steps[reading.step];
                let transition = &lattice.weights[step.arc.index()];
                let symbol = self.names.of(transition.output);
                let Some(longer) = prefixes.extend(prefix, self.names.separator(), &symbol) else {
                    return;
                };
                let target = *ids.entry((step.target, longer)).or_insert_with(|| {
                    agenda.push((step.target, longer));
                    builder.add_state()
                });
                builder.add_arc(
                    source,
                    Label::EPSILON,
                    reading.detour.times(&weigh(transition)),
                    target,
                );
            });
            if let Some(end) = lattice.final_weight(state)
                && let Some(text) = prefixes.complete_text(prefix)
                && restore.is_none_or(|restore| restore(text) == output)
            {
                builder.set_final(source, weigh(end));
            }
            if ids.len() > MAX_STATES {
                return Err(Error::limit(format!(
                    "the paths of one output have more than {MAX_STATES} states"
                )));
            }
        }
        sum_of(&builder.build()?, deadline)
    }
}

fn sum_of(lattice: &Lattice<WideReal>, deadline: Option<Instant>) -> Result<WideReal> {
    let for_cycles = Algorithm::ShortestDistance { tolerance: TOLERANCE };
    let algorithm = if lattice.shape.order().is_acyclic() { Algorithm::Auto } else { for_cycles };
    lattice.pathsum_before(deadline, algorithm)
}

/// A node of the trie in [`Prefixes`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Prefix(usize);

impl Prefix {
    const EMPTY: Self = Self(0);
}

/// The texts written so far that begin the wanted one. Unless case is ignored, they form a line.
struct Prefixes {
    wanted: Vec<char>,
    ignores_case: bool,
    nodes: Vec<OutputPrefix>,
    children: HashMap<(Prefix, char), Prefix>,
}

struct OutputPrefix {
    /// How much of `wanted` the text covers.
    covered: usize,
    last: Option<(Prefix, char)>,
}

impl Prefixes {
    fn new(output: &str, ignores_case: bool) -> Self {
        let wanted = if ignores_case {
            output.chars().flat_map(caseless).collect()
        } else {
            output.chars().collect()
        };
        Self {
            wanted,
            ignores_case,
            nodes: vec![OutputPrefix { covered: 0, last: None }],
            children: HashMap::new(),
        }
    }

    fn extend(&mut self, prefix: Prefix, separator: &str, symbol: &str) -> Option<Prefix> {
        let separator = if prefix == Prefix::EMPTY || symbol.is_empty() { "" } else { separator };
        separator
            .chars()
            .chain(symbol.chars())
            .try_fold(prefix, |prefix, next| self.push(prefix, next))
    }

    fn push(&mut self, prefix: Prefix, next: char) -> Option<Prefix> {
        let advance = |at: usize, letter| (self.wanted.get(at) == Some(&letter)).then_some(at + 1);
        let covered = self.nodes[prefix.0].covered;
        let covered = if self.ignores_case {
            caseless(next).try_fold(covered, advance)?
        } else {
            advance(covered, next)?
        };
        Some(*self.children.entry((prefix, next)).or_insert_with(|| {
            self.nodes.push(OutputPrefix { covered, last: Some((prefix, next)) });
            Prefix(self.nodes.len() - 1)
        }))
    }

    /// The text of `prefix`, if it covers all that is wanted.
    fn complete_text(&self, prefix: Prefix) -> Option<String> {
        let node = &self.nodes[prefix.0];
        (node.covered == self.wanted.len()).then(|| {
            let steps = std::iter::successors(node.last, |(shorter, _)| self.nodes[shorter.0].last);
            let backwards: Vec<char> = steps.map(|(_, letter)| letter).collect();
            backwards.into_iter().rev().collect()
        })
    }
}

/// The same letters for all cases of a letter: ẞ, ß and SS all become ss.
fn caseless(letter: char) -> impl Iterator<Item = char> {
    letter.to_lowercase().flat_map(char::to_uppercase).flat_map(char::to_lowercase)
}

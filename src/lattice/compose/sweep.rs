//! The sum over a word's paths without a lattice, for a cascade that ends in a finite lexicon.
//!
//! A state of the lattice would be a node of the head (the input and all stages but the last)
//! together with a state of the lexicon. The head is small, and is kept whole. The lexicon is swept
//! once in topological order. When a state's turn comes, every path into it has been added to its
//! vector of forward weights, one for each node. The vector is passed on along the state's arcs and
//! then dropped, so memory goes only to the states that have been reached and await their turn.
//!
//! With the words `ab` and `cb`, the start passes its vector on along `a` and along `c`, the two
//! are added up in the state before `b`, and that state passes their sum on once.

use std::collections::BTreeMap;

use super::head::{Head, LONGEST_LOOKAHEAD};
use super::head_graph::{HeadGraph, NodeId};
use super::input::InputLattice;
use super::limits::Limits;
use crate::Result;
use crate::cascade::Stage;
use crate::fst::{Arc, ArcIter, Cost, Fst, Label, LabelMask, Properties, StateId};
use crate::search::Engine;
use crate::semiring::{Semiring, sum};

/// The forward weights of the nodes that have one.
type Sparse<W> = Vec<(NodeId, W)>;

/// The paths of one input, ready to be summed.
pub(crate) struct Sweep<'a> {
    head: HeadGraph,
    lexicon: &'a Fst,
    /// Of the lexicon's states, in topological order.
    ranks: &'a [u32],
    limits: Limits,
}

impl<'a> Sweep<'a> {
    /// `None` if the cascade has another form, or the head is too large or has a silent cycle.
    pub(crate) fn new(engine: &'a Engine, input: &InputLattice, limits: Limits) -> Option<Self> {
        let (_, above) = engine.cascade().stages().split_last()?;
        // A head with a language model in it is far larger than what the lexicon lets a word reach.
        let is_small =
            |stage: &Stage| stage.stored().is_some_and(|fst| !fst.is(Properties::HAS_FALLBACK));
        if !above.get(1..)?.iter().all(is_small) {
            return None;
        }
        let (lexicon, ranks) = engine.finite_last_stage()?;
        let head = HeadGraph::new(Head::new(engine, &input.lattice, above.len(), &limits).ok()?)?;
        Some(Self { head, lexicon, ranks, limits })
    }

    /// The sum over all paths, where `weigh` gives the weight of a cost. It fails if more weights
    /// wait at once than a lattice may have arcs, or when the time is up.
    pub(crate) fn sum<W: Semiring>(&self, weigh: fn(Cost) -> W) -> Result<W> {
        let Self { head, lexicon, ranks, limits } = self;
        let weights = head.moves().iter().map(|step| weigh(step.cost)).collect();
        let mut pass =
            Pass { head, lexicon, weigh, weights, vector: Accumulator::new(head.node_count()) };
        let key = |state: StateId| (ranks[state.index()], state);
        let mut waiting = BTreeMap::from([(key(lexicon.start()), vec![(head.start(), W::one())])]);
        let (mut total, mut held, mut closed) = (W::zero(), 1, Vec::new());
        while let Some(((_, state), arrived)) = waiting.pop_first() {
            held -= arrived.len();
            pass.close(arrived, &mut closed);
            total = total.plus(&pass.end(&closed, lexicon.final_cost(state)));
            for arc in lexicon.arcs(state).filter(|arc| arc.cost.is_finite()) {
                pass.read(&closed, arc);
                if !pass.vector.is_empty() {
                    let target = waiting.entry(key(arc.target)).or_default();
                    held -= target.len();
                    pass.vector.merge_into(target);
                    held += target.len();
                }
            }
            limits.check(held)?;
        }
        Ok(total)
    }
}

/// One sweep in one semiring.
struct Pass<'a, W> {
    head: &'a HeadGraph,
    lexicon: &'a Fst,
    weigh: fn(Cost) -> W,
    /// Of each move of the head, alone.
    weights: Vec<W>,
    vector: Accumulator<W>,
}

impl<W: Semiring> Pass<'_, W> {
    /// The sum over the paths with `weights` that end here, where the lexicon charges `cost`.
    fn end(&self, weights: &Sparse<W>, cost: Cost) -> W {
        if !cost.is_finite() {
            return W::zero();
        }
        let ends =
            weights.iter().map(|(node, weight)| (weight, self.head.final_cost(*node) + cost));
        sum(ends
            .filter(|(_, end)| end.is_finite())
            .map(|(weight, end)| weight.times(&(self.weigh)(end))))
    }

    /// Fills `closed` with the weights that have `arrived` and those that silent moves add.
    fn close(&mut self, arrived: Sparse<W>, closed: &mut Sparse<W>) {
        closed.clear();
        arrived.into_iter().for_each(|(node, weight)| self.vector.add(node, weight));
        // Silent moves lead to later nodes only.
        while let Some((node, weight)) = self.vector.pop_first() {
            for index in self.head.silent_moves(node) {
                self.vector
                    .add(self.head.moves()[index].target, weight.times(&self.weights[index]));
            }
            closed.push((node, weight));
        }
    }

    /// False if the head has no choice but to write what the lexicon refuses. An editor that has used
    /// up its edits can only copy, so most of its paths end here.
    #[inline]
    fn may_go_on(&self, mut node: NodeId, mut state: StateId) -> bool {
        let lexicon = self.lexicon;
        for _ in (0..LONGEST_LOOKAHEAD).take_while(|_| lexicon.is(Properties::DETERMINISTIC)) {
            let Some(step) = self.head.forced_move(node) else { break };
            if step.output != Label::EPSILON {
                let Some(arc) = lexicon.only_arc(state, step.output) else { return false };
                state = arc.target;
            }
            node = step.target;
        }
        let wanted = self.head.next_labels(node);
        wanted.intersects(lexicon.inputs(state))
            || (wanted.intersects(LabelMask::END) && lexicon.final_cost(state).is_finite())
    }

    /// Adds to the vector what `weights` become by the moves that write what `arc` reads.
    fn read(&mut self, weights: &Sparse<W>, arc: Arc) {
        for (node, weight) in weights {
            for index in self.head.moves_writing(*node, arc.input) {
                let step = &self.head.moves()[index];
                if self.may_go_on(step.target, arc.target) {
                    let product = match arc.cost {
                        Cost::ZERO => weight.times(&self.weights[index]),
                        cost => weight.times(&(self.weigh)(step.cost + cost)),
                    };
                    self.vector.add(step.target, product);
                }
            }
        }
    }
}

/// A vector to which weights are added in any order, and from which they are taken by node.
struct Accumulator<W> {
    weights: Vec<Option<W>>,
    /// A bit for each weight that is there.
    present: Vec<u64>,
    count: usize,
    /// No word of `present` before this one has a bit.
    first_word: usize,
}

const WORD_BITS: usize = u64::BITS as usize;

impl<W: Semiring> Accumulator<W> {
    fn new(size: usize) -> Self {
        let present = vec![0; size.div_ceil(WORD_BITS)];
        Self { weights: vec![None; size], first_word: present.len(), present, count: 0 }
    }

    fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline]
    fn add(&mut self, node: NodeId, weight: W) {
        match &mut self.weights[node.index()] {
            Some(sum) => *sum = sum.plus(&weight),
            vacant => {
                *vacant = Some(weight);
                self.present[node.index() / WORD_BITS] |= 1 << (node.index() % WORD_BITS);
                self.first_word = self.first_word.min(node.index() / WORD_BITS);
                self.count += 1;
            }
        }
    }

    #[inline]
    fn pop_first(&mut self) -> Option<(NodeId, W)> {
        self.count = self.count.checked_sub(1)?;
        self.first_word += self.present[self.first_word..].iter().position(|&word| word != 0)?;
        let word = &mut self.present[self.first_word];
        let index = self.first_word * WORD_BITS + word.trailing_zeros() as usize;
        *word &= *word - 1;
        Some((NodeId::from_index(index), self.weights[index].take()?))
    }

    /// Adds this vector to `other`, and leaves it empty.
    fn merge_into(&mut self, other: &mut Sparse<W>) {
        other.drain(..).for_each(|(node, weight)| self.add(node, weight));
        other.reserve_exact(self.count);
        other.extend(std::iter::from_fn(|| self.pop_first()));
    }
}

//! What the lexicon itself charges for a word. The indexes give only lower bounds.

use super::index::LONGEST_CHAIN;
use crate::fst::{ArcIter, Cost, Fst, Label, LabelMask, StateId};

/// States with the least cost of reaching each.
type Reached = Vec<(StateId, Cost)>;

/// The cost of the cheapest path for `word`; infinite if there is none.
pub(crate) fn price(lexicon: &Fst, word: &[Label]) -> Cost {
    let (mut reached, mut next) = (vec![(lexicon.start(), Cost::ZERO)], Reached::new());
    for &label in word {
        follow_links(lexicon, &mut reached, label, &mut next);
        step(lexicon, &reached, label, &mut next);
        keep_cheapest(&mut next);
        std::mem::swap(&mut reached, &mut next);
    }
    follow_links(lexicon, &mut reached, Label::EPSILON, &mut next);
    let totals = reached.into_iter().map(|(state, cost)| cost + lexicon.final_cost(state));
    totals.min().unwrap_or(Cost::INFINITY)
}

/// Adds the states that links lead to, one link further in each pass, unless they are of no use
/// for reading `label`. With ε the word ends.
fn follow_links(lexicon: &Fst, reached: &mut Reached, label: Label, scratch: &mut Reached) {
    let mut done = 0;
    for _ in 0..LONGEST_CHAIN {
        step(lexicon, &reached[done..], Label::EPSILON, scratch);
        let useful = LabelMask::of(label) | LabelMask::of(Label::EPSILON);
        scratch.retain(|&(state, _)| {
            label == Label::EPSILON || lexicon.inputs(state).intersects(useful)
        });
        keep_cheapest(scratch);
        if scratch.is_empty() {
            return;
        }
        done = reached.len();
        reached.append(scratch);
    }
}

fn step(lexicon: &Fst, from: &[(StateId, Cost)], label: Label, to: &mut Reached) {
    to.clear();
    for &(state, cost) in from {
        let arcs = lexicon.own_arcs(state, label).iter();
        to.extend(arcs.map(|arc| (arc.target, cost + arc.cost.get())));
    }
}

fn keep_cheapest(reached: &mut Reached) {
    reached.sort_unstable();
    reached.dedup_by_key(|&mut (state, _)| state);
}

//! φ-intersection (§3.1), extended to transducers and to ε and ρ arcs.

use hashbrown::HashMap;

use super::blocker;
use crate::fst::{Arc, ArcIter, Cost, Fst, FstBuilder, Label, StateId, StoredArc};
use crate::{Error, Result};

/// About two gigabytes while the machine is built.
const MAX_ARCS: usize = 50_000_000;

impl Fst {
    /// One machine that does what this one followed by `next` does; for two acceptors, their
    /// intersection. Each pair of paths becomes exactly one path, so sums are kept as well as costs.
    ///
    /// The result keeps the φ arcs of this machine, and those of `next` are followed. It is not
    /// [trimmed](Self::trimmed). `next` must have no flag diacritics.
    ///
    /// # Errors
    ///
    /// If `next` has flag diacritics, or the result would pass the limit on arcs.
    #[doc(alias = "intersection")]
    pub fn composed(&self, next: &Self) -> Result<Self> {
        if !next.flags().is_empty() {
            return Err(Error::usage(
                "the second machine of a composition must have no flag diacritics",
            ));
        }
        let mut composition = Composition::new(self, next);
        composition.id(Pair {
            first: self.start(),
            second: next.start(),
            second_moved_last: false,
        });
        while let Some((id, pair)) = composition.agenda.pop() {
            composition.expand(id, pair)?;
            if composition.arc_count > MAX_ARCS {
                return Err(Error::limit(format!("the composition has more than {MAX_ARCS} arcs")));
            }
        }
        composition.builder.build()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    first: StateId,
    second: StateId,
    /// The ε filter: once the second machine has moved alone, the first may not.
    second_moved_last: bool,
}

struct Composition<'a> {
    first: &'a Fst,
    second: &'a Fst,
    /// It has the labels of the first machine, and more for the second's other symbols.
    builder: FstBuilder,
    /// The result's label for each of the second machine's, and the reverse.
    from_second: Vec<Label>,
    to_second: HashMap<Label, Label>,
    ids: HashMap<Pair, StateId>,
    agenda: Vec<(StateId, Pair)>,
    arc_count: usize,
}

impl<'a> Composition<'a> {
    fn new(first: &'a Fst, second: &'a Fst) -> Self {
        let mut builder = FstBuilder::like(first);
        let mut from_second = vec![Label::EPSILON, Label::RHO];
        from_second.extend(second.symbols().iter().map(|(_, name)| builder.symbol(name)));
        let to_second = from_second.iter().copied().zip((0..).map(Label::from_index)).collect();
        let (ids, agenda) = (HashMap::new(), Vec::new());
        Self { first, second, builder, from_second, to_second, ids, agenda, arc_count: 0 }
    }

    fn id(&mut self, pair: Pair) -> StateId {
        *self.ids.entry(pair).or_insert_with(|| {
            let id = self.builder.add_state();
            self.agenda.push((id, pair));
            id
        })
    }

    fn expand(&mut self, id: StateId, pair: Pair) -> Result<()> {
        let (first, second) = (self.first, self.second);
        self.builder.set_final(id, first.final_cost(pair.first) + second.final_cost(pair.second));
        if let Some((fallback, cost)) = first.fallback(pair.first) {
            let target = self.id(Pair { first: fallback, ..pair });
            self.builder.set_fallback(id, target, cost)?;
        }
        for arc in second.matching_arcs(pair.second, Label::EPSILON) {
            let target = Pair { second: arc.target, second_moved_last: true, ..pair };
            self.add(id, Label::EPSILON, self.from_second[arc.output.index()], arc.cost, target);
        }
        for run in first.stored_arcs(pair.first).chunk_by(|left, right| left.input == right.input) {
            self.read(id, pair, run[0].input, run);
            if run.iter().any(|arc| arc.output == Label::RHO) {
                // The second machine tells these symbols apart from all others that ρ copies.
                let mut named = second.labels_down_the_chain(pair.second);
                named.extend(second.closed_alphabet());
                named.sort_unstable();
                named.dedup();
                for label in named {
                    let input = self.from_second[label.index()];
                    if first.own_arcs(pair.first, input).is_empty() && first.rho_reads(input) {
                        self.read(id, pair, input, run);
                    }
                }
            }
        }
        Ok(())
    }

    /// Adds the arcs for `input`, which the first machine reads by `arcs`. If the second accepts
    /// none of them, the input is still taken: otherwise a φ or ρ arc would come alive for it.
    fn read(&mut self, id: StateId, pair: Pair, input: Label, arcs: &[StoredArc]) {
        let (second, count_before) = (self.second, self.arc_count);
        for arc in arcs.iter().map(StoredArc::unpack).filter(|arc| arc.cost.is_finite()) {
            let written = if arc.output == Label::RHO { input } else { arc.output };
            if written == Label::EPSILON || written.as_flag().is_some() {
                if !pair.second_moved_last {
                    self.add(id, input, written, arc.cost, Pair { first: arc.target, ..pair });
                }
                continue;
            }
            let read = self.to_second.get(&written).copied().unwrap_or(Label::foreign(0));
            for next in second.matching_arcs(pair.second, read) {
                let output = if next.output == read {
                    written
                } else {
                    self.from_second[next.output.index()]
                };
                let target =
                    Pair { first: arc.target, second: next.target, second_moved_last: false };
                self.add(id, input, output, arc.cost + next.cost, target);
            }
        }
        let has_default = self.first.fallback(pair.first).is_some()
            || (input != Label::RHO && !self.first.own_arcs(pair.first, Label::RHO).is_empty());
        if self.arc_count == count_before && input != Label::EPSILON && has_default {
            self.builder.add_arc(id, blocker(input, id));
            self.arc_count += 1;
        }
    }

    fn add(&mut self, source: StateId, input: Label, output: Label, cost: Cost, target: Pair) {
        let target = self.id(target);
        self.builder.add_arc(source, Arc::new(input, output, cost, target));
        self.arc_count += 1;
    }
}

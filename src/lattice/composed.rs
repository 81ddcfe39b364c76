//! The lattice of an input through a model.

use std::borrow::Cow;
use std::fmt;

use super::{Algorithm, ArcId, Lattice};
use crate::cascade::Cascade;
use crate::fst::{Arc, Cost, Fst, FstBuilder, Label, SymbolTable};
use crate::semiring::FromCost;
use crate::{Result, Tokens};

/// Every choice of one path per stage for an input, each exactly once. It comes from
/// [`Model::lattice`](crate::Model::lattice) and has no states that lead nowhere.
///
/// Where that saves arcs, it has the φ arcs of the model's last stage that has any.
#[derive(Clone)]
pub struct ComposedLattice {
    pub(super) lattice: Lattice<Transition>,
    pub(super) names: Names,
    is_pruned: bool,
}

impl ComposedLattice {
    pub(super) fn new(lattice: Lattice<Transition>, names: Names, is_pruned: bool) -> Self {
        Self { lattice, names, is_pruned }
    }

    /// Whether a cutoff has removed anything that might have been on a path. If not, sums are
    /// those of the whole lattice.
    pub fn is_pruned(&self) -> bool {
        self.is_pruned
    }

    /// The sum over all paths. See [`Lattice::pathsum`].
    ///
    /// # Errors
    ///
    /// As [`Lattice::pathsum`].
    pub fn pathsum<W: FromCost>(&self, algorithm: Algorithm) -> Result<W> {
        self.weighted().pathsum(algorithm)
    }

    /// The lattice with its costs as weights.
    pub fn weighted<W: FromCost>(&self) -> Lattice<W> {
        self.lattice.map(|transition| W::from_cost(transition.cost))
    }

    /// The symbol that an arc of [`weighted`](Self::weighted) reads of the input; empty for ε.
    pub fn input(&self, arc: ArcId) -> Cow<'_, str> {
        self.names.of(self.lattice.weights[arc.index()].input)
    }

    /// The symbol that the last stage writes on an arc; empty for ε.
    pub fn output(&self, arc: ArcId) -> Cow<'_, str> {
        self.names.of(self.lattice.weights[arc.index()].output)
    }

    /// The lattice as a transducer with the same state numbers, to save, draw or use as a stage.
    ///
    /// It writes the model's outputs. Without φ arcs it reads the input. With them it reads what
    /// their stage reads, since that is what decides whether a φ arc is taken, and a blocked symbol
    /// is an arc to one more state, which leads nowhere.
    ///
    /// # Errors
    ///
    /// If the lattice has a cycle of negative cost that reads nothing.
    pub fn to_fst(&self) -> Result<Fst> {
        let (lattice, has_fallbacks) = (&self.lattice, self.lattice.shape.has_fallbacks());
        let mut builder = FstBuilder::new();
        for state in lattice.states() {
            builder.add_state();
            builder.set_final(
                state,
                lattice.final_weight(state).map_or(Cost::INFINITY, |end| end.cost),
            );
            if let Some((target, weight)) = lattice.fallback(state) {
                builder.set_fallback(state, target, weight.cost)?;
            }
        }
        let mut dead_end = None;
        for state in lattice.states() {
            for arc in lattice.arcs(state) {
                let Transition { input, output, cost } = lattice.weights[arc.id.index()];
                let input = if has_fallbacks { arc.label } else { input };
                let [input, output] =
                    [input, output].map(|label| builder.symbol(&self.names.of(label)));
                builder.add_arc(state, Arc::new(input, output, cost, arc.target));
            }
            for label in lattice.blocked(state) {
                let symbol = builder.symbol(&self.names.of(label));
                let target = *dead_end.get_or_insert_with(|| builder.add_state());
                builder.add_arc(state, Arc::new(symbol, symbol, Cost::ZERO, target));
            }
        }
        builder.set_start(lattice.start());
        builder.build()
    }
}

impl fmt::Debug for ComposedLattice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lattice.fmt(f)
    }
}

/// The texts of a lattice's labels.
#[derive(Clone)]
pub(super) struct Names {
    cascade: Cascade,
    /// The words of the input that no stage knows.
    unknown_words: SymbolTable,
}

impl Names {
    pub(super) fn new(cascade: &Cascade) -> Self {
        Self { cascade: cascade.clone(), unknown_words: SymbolTable::new() }
    }

    /// What stands between two symbols of an output.
    pub(super) fn separator(&self) -> &'static str {
        if self.cascade.tokens() == Tokens::Words { " " } else { "" }
    }

    pub(super) fn unknown_word(&mut self, word: &str) -> Label {
        Label::foreign(self.unknown_words.intern(word).index())
    }

    pub(super) fn of(&self, label: Label) -> Cow<'_, str> {
        let name = match label.as_foreign() {
            Some(index) => self.unknown_words.name(Label::from_index(index)),
            None => self.cascade.symbols().name(label),
        };
        name.map_or_else(
            || self.cascade.symbols().character(label).into_iter().collect(),
            Cow::Borrowed,
        )
    }
}

/// The weight of a composed lattice's arc. φ arcs and ends read and write ε.
#[derive(Clone, Copy, Debug)]
pub(super) struct Transition {
    /// What is read of the input.
    pub(super) input: Label,
    /// What the last stage writes.
    pub(super) output: Label,
    pub(super) cost: Cost,
}

impl Transition {
    pub(super) fn silent(cost: Cost) -> Self {
        Self { input: Label::EPSILON, output: Label::EPSILON, cost }
    }
}

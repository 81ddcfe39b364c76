//! What goes into a cascade: a word, or a lattice of alternatives.

use super::Limits;
use crate::cascade::{Cascade, Input};
use crate::fst::{ArcIter, Cost, Fst, Label, Properties, StateId};
use crate::lattice::composed::Names;
use crate::lattice::{Lattice, LatticeBuilder};
use crate::{Error, Result};

/// An acceptor over the cascade's labels, without φ or ρ arcs.
pub(crate) struct InputLattice {
    pub(super) lattice: Lattice<Cost>,
    pub(super) names: Names,
}

impl InputLattice {
    pub(crate) fn of_word(cascade: &Cascade, word: &str) -> Result<Self> {
        let (mut builder, mut names) = (LatticeBuilder::new(), Names::new(cascade));
        let (start, end) = (builder.add_state(), builder.add_state());
        add_path(&mut builder, start, &cut(cascade, word, &mut names)?, Cost::ZERO, end);
        builder.set_final(end, Cost::ZERO);
        Ok(Self { lattice: builder.build()?, names })
    }

    /// Each label of `acceptor` is a text, which is `prepare`d and cut into symbols as a word is.
    /// A ρ arc is a wild card.
    pub(crate) fn of_acceptor(
        cascade: &Cascade,
        acceptor: &Fst,
        prepare: impl Fn(&str) -> String,
        limits: &Limits,
    ) -> Result<Self> {
        if !acceptor.is(Properties::ACCEPTOR) {
            return Err(Error::invalid(
                "an input lattice must be an acceptor: each arc writes what it reads",
            ));
        }
        let (acceptor, mut names) = (acceptor.spelled_out()?, Names::new(cascade));
        let mut spellings = vec![Vec::new(); acceptor.symbols().label_bound()];
        for (label, name) in acceptor.symbols().iter() {
            spellings[label.index()] = cut(cascade, &prepare(name), &mut names)?;
        }
        let wild_cards = wild_cards(cascade, &acceptor);
        let (mut builder, mut size) = (LatticeBuilder::new(), 0);
        for state in acceptor.states() {
            builder.add_state();
            if acceptor.final_cost(state).is_finite() {
                builder.set_final(state, acceptor.final_cost(state));
            }
        }
        for state in acceptor.states() {
            for arc in acceptor.arcs(state).filter(|arc| arc.cost.is_finite()) {
                if arc.input == Label::RHO {
                    for &symbol in &wild_cards {
                        builder.add_arc(state, symbol, arc.cost, arc.target);
                    }
                    size += wild_cards.len();
                } else {
                    add_path(
                        &mut builder,
                        state,
                        &spellings[arc.input.index()],
                        arc.cost,
                        arc.target,
                    );
                    size += spellings[arc.input.index()].len();
                }
                limits.check(size)?;
            }
        }
        builder.set_start(acceptor.start());
        Ok(Self { lattice: builder.build()?, names })
    }
}

fn cut(cascade: &Cascade, text: &str, names: &mut Names) -> Result<Vec<Label>> {
    let mut input = Input::default();
    cascade.tokenize(text, &mut input)?;
    let known = |&label: &Label| match label.as_foreign() {
        Some(_) => names.unknown_word(input.long_name(cascade.symbols(), label)),
        None => label,
    };
    Ok(input.labels.iter().map(known).collect())
}

fn add_path(
    builder: &mut LatticeBuilder<Cost>,
    mut source: StateId,
    labels: &[Label],
    cost: Cost,
    target: StateId,
) {
    let (last, leading) = labels.split_last().unwrap_or((&Label::EPSILON, &[]));
    for &label in leading {
        let next = builder.add_state();
        builder.add_arc(source, label, Cost::ZERO, next);
        source = next;
    }
    builder.add_arc(source, *last, cost, target);
}

/// The model's symbols that the ρ arcs of `acceptor` stand for.
fn wild_cards(cascade: &Cascade, acceptor: &Fst) -> Vec<Label> {
    let is_open = |name| acceptor.symbols().label(name).is_none_or(|own| acceptor.rho_reads(own));
    cascade.symbols().iter().filter(|(_, name)| is_open(name)).map(|(label, _)| label).collect()
}

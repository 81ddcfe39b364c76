//! The names of the search strategies on the command line.

use clap::builder::PossibleValue;

use crate::Strategy;

impl clap::ValueEnum for Strategy {
    fn value_variants<'a>() -> &'a [Self] {
        &[
            Self::Dijkstra,
            Self::AStar,
            Self::PartialExpansion,
            Self::Lookahead,
            Self::Dominance,
            Self::Fastest,
        ]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (shown, hidden) = (PossibleValue::new, |name| PossibleValue::new(name).hide(true));
        Some(match self {
            Self::Dijkstra => shown("dijkstra")
                .help("Plain Dijkstra over pairs of a state and a string, as in Jurish's paper: the baseline"),
            Self::AStar => hidden("a-star"),
            Self::PartialExpansion => hidden("partial-expansion"),
            Self::Lookahead => hidden("lookahead"),
            Self::Dominance => hidden("dominance"),
            Self::Fastest => shown("fastest").help("Every technique that the model's machines allow"),
        })
    }
}

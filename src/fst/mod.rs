//! Single machines: symbols, costs, the stored transducer, its builder, and the [`ArcIter`] trait
//! that makes anything a stage of a cascade.

mod arc;
mod builder;
mod compact;
mod cost;
mod cycles;
mod distance;
mod flag;
mod label_set;
mod machine;
mod minimal;
pub(crate) mod phi_ops;
mod project;
mod sections;
mod symbols;
mod transform;

pub use arc::{Arc, ArcIter, StateId};
pub use builder::FstBuilder;
pub use cost::Cost;
pub use label_set::LabelSet;
pub use machine::Fst;
pub use project::Side;
pub use symbols::{Label, SymbolTable};

pub(crate) use cost::PackedCost;
pub(crate) use cycles::{fallbacks_first, targets_first};
pub(crate) use distance::{Edge, NegativeCycle, ShortestDistances};
pub(crate) use flag::{FeatureId, Flag, FlagTable, FlagValue};
pub(crate) use machine::{Properties, StoredArc};
pub(crate) use minimal::{Branch, MinimalAcceptor, StringSet};
#[cfg(feature = "formats")]
pub(crate) use project::ArcBudget;
pub(crate) use symbols::{LabelMask, is_greek, only_char};
